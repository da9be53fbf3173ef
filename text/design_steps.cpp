#include "text/design_steps.hpp"

#include "model/design/linear_design.hpp"

namespace atomopt {

bool DesignSteps::run(const Step& step, ValueStack<ExpressionSum>& stack) {
  switch (step.operation) {
    case Operation::unknowns:
      declare(step, stack);
      break;
    case Operation::objective:
      problem_.optimize(parsed_.sense, stack.scalar(0, "the objective").finish());
      stack.pop();
      break;
    case Operation::relate:
      relate(static_cast<Symbol>(step.argument), stack);
      break;
    case Operation::discard:
      stack.pop();
      break;
    case Operation::range:
    case Operation::point:
      take_range(step, stack);
      break;
    case Operation::require:
      require();
      break;
    case Operation::either:
      throw InputError("a design cannot choose between constraints; solve one design for each choice");
    case Operation::both:
      break;
    default:
      return false;
  }
  return true;
}

void DesignSteps::declare(const Step& step, ValueStack<ExpressionSum>& stack) {
  const auto take_size = [&] {
    return std::clamp<Rational>(stack.take_whole("a size"), 0, limits::unknowns + 1).convert_to<int>();
  };
  Unknowns declared = parsed_.unknowns[step.argument];
  if (step.count > 0) declared.columns = take_size();
  if (step.count > 1) declared.rows = take_size();
  ValueStack<ExpressionSum>::Value value{{declared.rows, declared.columns}, {}};
  for (const Expression& entry : problem_.find(std::move(declared))) value.entries.emplace_back(entry);
  stack.push(value);
}

void DesignSteps::relate(Symbol symbol, ValueStack<ExpressionSum>& stack) {
  if (symbol == Symbol::not_equal) throw InputError("a design takes no 'not equal'; write < or >");
  const int greater = symbol == Symbol::at_most || symbol == Symbol::less ? 0 : 1;
  const Relation relation = symbol == Symbol::equal                               ? Relation::zero
                            : symbol == Symbol::greater || symbol == Symbol::less ? Relation::positive
                                                                                  : Relation::nonnegative;
  if (relation != Relation::zero && stack.shape(greater).infinity > stack.shape(1 - greater).infinity)
    return stack.pop_second();
  if (!stack.shape(0).is_list() && !stack.shape(1).is_list()) {
    relations_.push_back({stack.side(greater) - stack.side(1 - greater), relation});
    return stack.pop_second();
  }
  // Lists are compared entry by entry.
  const auto right = stack.take();
  stack.push(right);
  stack.negate();
  stack.add();
  for (const ExpressionSum& entry : stack.take().entries)
    relations_.push_back({ExpressionMatrix({{greater == 1 ? entry.finish() : -entry.finish()}}), relation});
  stack.push(right);
}

void DesignSteps::take_range(const Step& step, ValueStack<ExpressionSum>& stack) {
  const auto take_end = [&] {
    if (stack.shape().infinity != 0)
      throw InputError("the range of a design must be finite; give it two numbers as ends");
    Expression end = stack.scalar(0, "the end of a range").finish();
    stack.pop();
    return end;
  };
  const Expression to = take_end();
  const Expression from = step.operation == Operation::point ? to : take_end();
  ranges_.push_back({from, to, (step.count & 1U) == 0, (step.count & 2U) == 0, parsed_.names[step.argument]});
  point_inside(ranges_.back());
}

void DesignSteps::require() {
  for (const ExpressionConstraint& relation : relations_) {
    if (ranges_.empty()) problem_.subject_to(relation);
    for (const DesignRange& range : ranges_) problem_.subject_to(relation, range);
  }
  relations_.clear();
  ranges_.clear();
}

}  // namespace atomopt
