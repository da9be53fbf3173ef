// Turns problem text into steps for a stack machine, so that limits can be checked before anything is expanded.
#pragma once

#include <atomopt/problem.hpp>

#include "model/text/lexer.hpp"

namespace atomopt {

enum class Operation : std::uint8_t {
  number,       // argument: the length of the literal
  superscript,  // the same, for a raised exponent
  variable,     // argument: its index
  negate,
  add,
  subtract,
  multiply,
  divide,
  power,
  chebyshev,
  matrix,     // argument: its size; takes the entries row by row
  objective,  // takes one value
  relate,     // argument: the Symbol; takes two values and leaves the right one, for a chain
  discard,
};

struct Step {
  Operation operation = Operation::discard;
  std::uint32_t offset = 0;
  std::uint32_t argument = 0;
};

struct ParsedText {
  Sense sense = Sense::minimize;
  std::vector<Step> steps;
  std::vector<std::string> names;
  /// Where each name first appears.
  std::vector<std::uint32_t> name_offsets;
};

ParsedText parse_steps(const Source& source, bool needs_objective = true);

/// Refuses degrees and powers past the limits, from bounds that need no expansion.
void refuse_past_limits(const Source& source, const ParsedText& parsed);

/// The value of a number or superscript step.
Rational literal_value(const Source& source, const Step& step);

}  // namespace atomopt
