#include "text/kept_steps.hpp"

namespace atomopt {
namespace {

using KeepingStack = ValueStack<ExpressionSum>;

void keep_matrix(KeepingStack& stack, int rows, int columns) {
  if (std::max(rows, columns) > limits::model_size) throw NoResponse();
  SparseMatrix matrix(rows, columns);
  const std::vector<ExpressionSum> entries = stack.take_scalars(rows * columns);
  for (int k = 0; k < count(entries); ++k) {
    std::optional<Rational> value = entries[k].constant();
    if (!value) throw NoResponse();
    matrix.add(k / columns, k % columns, std::move(*value));
  }
  stack.push(ExpressionSum(KeptMatrix(std::move(matrix))));
}

bool call_on_kept(std::string_view name, KeepingStack& stack) {
  if (name == "eye") {
    const Rational size = stack.scalar(0, "the size of eye").constant().value_or(0);
    if (!is_integer(size) || size < 2) throw NoResponse();
    if (size > limits::model_size) throw InputError("this model is past the limit of 500 states");
    stack.pop();
    stack.push(ExpressionSum(KeptMatrix(SparseMatrix::identity(size.convert_to<int>()))));
    return true;
  }
  if (!is_one_of(name, {"inv", "norm", "abs"}) || stack.shape() != KeepingStack::Shape()) return false;
  ExpressionSum& argument = stack.scalar(0, "the argument");
  if (!argument.is_kept()) return false;
  name == "inv" ? argument.kept().invert() : argument.kept().take_gain(name == "abs");
  return true;
}

}  // namespace

bool may_be_peak_gain(const ParsedText& parsed) {
  const auto inverts = [](const std::vector<Step>& steps) {
    return std::ranges::any_of(steps, [](const Step& step) {
      return step.operation == Operation::call && builtin(static_cast<int>(step.argument)).name() == "inv";
    });
  };
  return parsed.sense == Sense::maximize &&
         (inverts(parsed.steps) || std::ranges::any_of(parsed.definitions, inverts, &Definition::steps));
}

bool run_on_kept(const Step& step, KeepingStack& stack) {
  const auto argument = static_cast<int>(step.argument);
  if (step.operation == Operation::index) throw NoResponse();
  if (step.operation == Operation::call) {
    // These would give several entries, or take a kept matrix for a list of one.
    if (builtin(argument).name().starts_with("stable") || builtin(argument).kind == Builtin::Kind::sum)
      throw NoResponse();
    return call_on_kept(builtin(argument).name(), stack);
  }
  if (step.operation == Operation::matrix && step.argument * step.count > 1) {
    keep_matrix(stack, argument, static_cast<int>(step.count));
    return true;
  }
  if (step.operation == Operation::matrix && stack.scalar(0, "an entry").is_kept()) throw NoResponse();
  if (step.operation != Operation::transpose) return false;
  stack.scalar(0, "what is transposed").kept().transpose();
  return true;
}

}  // namespace atomopt
