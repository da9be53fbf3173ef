// One line of a batch: a JSON object with an id and a problem.
#pragma once

#include <atomopt/problem.hpp>
#include <variant>

namespace atomopt {

/// What an answer repeats from its line.
struct LineLabels {
  /// JSON text.
  std::string id = "null";
  /// The fields that mean nothing here.
  std::vector<std::string> ignored;
};

/// Sets the id as soon as it is read, so that an error can carry it.
std::variant<Problem, ExpressionProblem> parse_batch_line(std::string_view line, LineLabels& labels);

}  // namespace atomopt
