#include "model/expression/affine_forms.hpp"

#include "model/expression/pieces.hpp"
#include "model/expression/series.hpp"

namespace atomopt {

AffineForms::AffineForms(const std::vector<Expression>& expressions, int unknowns) : unknowns_(unknowns) {
  StepsOfNodes known;
  for (const Expression& root : expressions) {
    for (const Expression* part : NodeOrder(root).nodes) {
      const Expression::Node& node = part->node();
      if (node.has_unknown && !known.contains(&node)) known.emplace(&node, add(translated(node, known)));
    }
    roots_.push_back(step_of(root, known));
  }
  if (inside_abs_ && expressions.size() > 1) throw InputError("an unknown cannot stand under abs in a matrix");
}

int AffineForms::add(Step step) {
  steps_.push_back(std::move(step));
  return count(steps_) - 1;
}

int AffineForms::step_of(const Expression& part, StepsOfNodes& known) {
  if (const auto found = known.find(&part.node()); found != known.end()) return found->second;
  return known[&part.node()] = add({Step::Kind::known, tape_.add(with_cosines_summed(as_branches(part)))});
}

AffineForms::Step AffineForms::translated(const Expression::Node& node, StepsOfNodes& known) {
  using Kind = Expression::Node::Kind;
  if (node.unknown) {
    ++involved_;
    return {Step::Kind::unknown, node.unknown->index};
  }
  const auto operand = [&](int k) { return step_of(node.operands[k], known); };
  const auto on_tape = [&](const Expression& part) { return tape_.add(with_cosines_summed(as_branches(part))); };
  const Expression& last = node.operands.back();
  switch (node.kind) {
    case Kind::add:
    case Kind::subtract:
      return {node.kind == Kind::add ? Step::Kind::add : Step::Kind::subtract, 0, {operand(0), operand(1)}};
    case Kind::multiply: {
      const int scaled = last.node().has_unknown ? 1 : 0;
      return {Step::Kind::scale, on_tape(node.operands[1 - scaled]), {operand(scaled)}};
    }
    case Kind::divide:
      return {Step::Kind::scale, on_tape(1 / last), {operand(0)}};
    case Kind::series: {
      Step series{node.basis == Basis::monomial ? Step::Kind::powers : Step::Kind::chebyshev, on_tape(last)};
      for (int k = 0; k + 1 < count(node.operands); ++k)
        series.operands.push_back(rational_value(node.operands[k]) == 0 ? absent : operand(k));
      return series;
    }
    case Kind::by_sign: {
      const auto gate = [&](int k) {
        return add({Step::Kind::gate, on_tape(by_sign(last, int{k == 0}, int{k == 1}, int{k == 2})), {operand(k)}});
      };
      return {Step::Kind::add, 0, {add({Step::Kind::add, 0, {gate(0), gate(1)}}), gate(2)}};
    }
    default:
      if (inside_abs_)
        throw InputError("a constraint may have one abs of unknowns; give each further one an unknown as its bound");
      inside_abs_ = operand(0);
      return {Step::Kind::abs};
  }
}

}  // namespace atomopt
