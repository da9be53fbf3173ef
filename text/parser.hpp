// Turns problem text into steps for a stack machine, so that limits can be checked before anything is expanded.
#pragma once

#include <atomopt/design_problem.hpp>

#include "text/lexer.hpp"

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
  matrix,     // argument: its rows; count: its columns; takes the entries row by row
  objective,  // takes one value
  relate,     // argument: the Symbol; takes two values and leaves the right one, for a chain
  discard,    // ends a chain, which becomes a formula
  either,     // takes two formulas
  both,
  require,  // takes a formula
  infinity,
  transpose,
  root_variable,
  call,       // argument: the builtin; count: its arguments
  parameter,  // argument: its place
  use,        // argument: the definition, which takes its parameters
  index,      // count: the indices; argument: 1 + the definition that is the list, or 0 if it lies below them
  unknowns,   // argument: which of them; count: the sizes that it takes
  range,      // takes two ends; argument: the variable; count: 1 if the first end is left out, plus 2 for the second
  point,      // the same for a single value
  // A branch is: condition, the steps of a formula, then, those of a value, otherwise, those of a value, end_branch.
  condition,
  then,
  otherwise,
  end_branch,
  // A sum is: term, the steps of a value with one more parameter, end_term, those of the first and last index, sum.
  term,
  end_term,
  sum,
};

struct Step {
  Operation operation = Operation::discard;
  std::uint32_t count = 0;
  std::uint32_t offset = 0;
  std::uint32_t argument = 0;
};

struct Definition {
  int parameters = 0;
  std::vector<Step> steps = {};
};

struct ParsedText {
  Sense sense = Sense::minimize;
  Dialect dialect = Dialect::narrow;
  Vocabulary vocabulary = Vocabulary::first;
  std::vector<Step> steps;
  std::vector<Definition> definitions;
  std::vector<std::string> names;
  /// Where each name first appears.
  std::vector<std::uint32_t> name_offsets;
  /// Of a design, without their sizes.
  std::vector<Unknowns> unknowns;
};

enum class Variables { one, several };
/// What a text starts with, unless it has an objective.
enum class Opening { objective, constraint, function, equation, unknowns };

/// In the narrow dialect if that reads the text with no more variables than are wanted, and else in the wide one. That
/// also serves where it alone finds a single variable, or a keyword among the several.
ParsedText parse_steps(const Source& source, Variables variables, Vocabulary vocabulary,
                       Opening opening = Opening::objective);

/// In the wide dialect with the full vocabulary, since no design is older than those.
ParsedText parse_design_steps(const Source& source);

template <class Read>
auto in_some_vocabulary(Read read) {
  try {
    return read(Vocabulary::first);
  } catch (const InputError& /*the_full_one_says_what_is_wrong*/) {
    return read(Vocabulary::full);
  }
}

/// Refuses degrees and powers past the limits, from bounds that need no expansion. For the narrow dialect.
void refuse_past_limits(const Source& source, const ParsedText& parsed);

/// The value of a number or superscript step.
Rational literal_value(const Source& source, const Step& step);

}  // namespace atomopt
