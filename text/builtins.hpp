// The functions and constants that problem text knows by name.
#pragma once

#include <atomopt/expression.hpp>
#include <cstdint>
#include <optional>

#include "model/expression/elementary.hpp"

namespace atomopt {

struct Builtin {
  /// The reader treats all but `general` itself, since they also serve polynomials in several variables or take lists.
  enum class Kind {
    general,
    power,
    quotient,
    chebyshev,
    polyval,
    chebval,
    bezier,
    piecewise,
    derivative,
    control,
    branch,
    sum
  };
  using Arguments = std::vector<Expression>;

  /// In lower case, with a space after each.
  std::string_view spellings;
  int least_arguments = 1;
  int most_arguments = 1;
  Expression (*apply)(const Arguments&) = nullptr;
  Kind kind = Kind::general;
  /// In place of `apply`.
  const Elementary* function = nullptr;
  /// Whether only Vocabulary::full has it.
  bool is_late = false;

  std::string_view name() const { return spellings.substr(0, spellings.find(' ')); }
};

/// In any case, and also with the suffix f or l of C's library.
std::optional<std::uint16_t> find_builtin(std::string_view name);
const Builtin& builtin(int code);
/// For a name that is called and has no meaning.
std::string unknown_function_message(std::string_view name);

/// A constant such as 2 sin(pi/2) as the whole number that it is shown to be. Anything else stays as it is.
Expression whole_if_it_is(const Expression& value);

}  // namespace atomopt
