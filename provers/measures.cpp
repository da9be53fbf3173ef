#include "model/support/limits.hpp"
#include "provers/attempts.hpp"

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/writing.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {

bool has_only_structured_powers(const Problem& problem) {
  bool has_any = false;
  bool are_all_fit = true;
  for_each_entry(problem, [&](const Polynomial& entry) {
    const bool is_structured = has_structure(entry);
    has_any = has_any || is_structured;
    are_all_fit = are_all_fit && (is_structured || entry.degree() <= most_plain_degree);
  });
  if (!has_any || !are_all_fit || problem.objective().degree() < 1) return false;
  return std::ranges::all_of(problem.constraints(), [](const Constraint& constraint) {
    return constraint.matrix.size() == 1 && constraint.relation != Relation::zero;
  });
}

bool is_written_as_square(const Polynomial& polynomial) {
  const Expression* writing = writing_of(polynomial);
  return writing != nullptr && fold<bool>(*writing, [](const Expression& part, const std::vector<bool>& are_squares) {
           const Expression::Node& node = part.node();
           if (node.kind == Expression::Node::Kind::multiply) return are_squares[0] && are_squares[1];
           if (node.kind == Expression::Node::Kind::power)
             return is_integer(rational_value(node.operands[1]).value() / 2);
           return rational_value(part) > 0;
         });
}

double fraction_degree(const Tape& tape) {
  std::vector<std::pair<double, double>> degrees;
  double most = 0;
  for (int index = 0; index < tape.size(); ++index) {
    const TapeNode& node = tape[index];
    double top = std::max(node.polynomial.degree(), 0);
    double bottom = 0;
    for (int k = 0; k < count(node.operands); ++k) {
      auto [up, down] = degrees[node.operands[k]];
      if (node.operation == Primitive::quotient && k == 1) std::swap(up, down);
      top = node.operation == Primitive::product || node.operation == Primitive::quotient
                ? top + up
                : std::max(top + down, up + bottom);
      bottom += down;
    }
    const double factor = node.operation == Primitive::power ? std::max(1.0, to_double(node.exponent)) : 1;
    degrees.emplace_back(top * factor, bottom * factor);
    most = std::max(most, (top + bottom) * factor);
  }
  return most;
}

bool has_formula(const StateSpace& system) {
  return system.states() <= limits::resolvent_size &&
         std::min(system.inputs(), system.outputs()) <= limits::general_matrix_size &&
         std::max(system.inputs(), system.outputs()) <= limits::matrix_size;
}

bool has_wave_sum(const Tape& tape) {
  for (int index = 0; index < tape.size(); ++index) {
    if (tape[index].is_wave_sum) return true;
  }
  return false;
}

bool has_long_polynomial(const Tape& tape) {
  for (int index = 0; index < tape.size(); ++index) {
    if (tape[index].polynomial.degree() > most_plain_degree) return true;
  }
  return false;
}

}  // namespace atomopt
