#include "api/report/identity.hpp"

#include <fmt/format.h>

#include "text/writer.hpp"

namespace atomopt {

std::string identity_text(const Problem& problem, const std::vector<WeightedSquare>& squares, const Rational* lower) {
  const std::string name = variable_name(problem);
  std::string text = (lower != nullptr ? problem.minimand() - *lower : Polynomial(-1)).to_string(name) + " =";
  for (const WeightedSquare& square : squares) {
    text += fmt::format("\n  {} {} * ", &square == &squares.front() ? ' ' : '+', to_exact_text(square.weight));
    const std::string constraint =
        square.constraint == no_constraint ? "" : matrix_text(problem.constraints()[square.constraint].matrix, {name});
    if (square.vector.size() == 1) {
      text += fmt::format("({})^2", square.vector[0].to_string(name)) +
              (constraint.empty() ? "" : " * (" + constraint + ")");
      continue;
    }
    std::string vector;
    for (const Polynomial& entry : square.vector) vector += (vector.empty() ? "" : "; ") + entry.to_string(name);
    text += fmt::format("v' * {} * v, where v = [{}]", constraint, vector);
  }
  return text;
}

}  // namespace atomopt
