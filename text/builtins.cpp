#include "text/builtins.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

using Arguments = Builtin::Arguments;

/// To the nearest number of this type, with ties to even, as C does.
template <class Real>
Rational rounded_as(const Rational& value) {
  using Limits = std::numeric_limits<Real>;
  if (value == 0) return value;
  long exponent = binary_exponent(value);
  if (abs(value) < power_of_two(exponent)) --exponent;
  const long grid = std::max<long>(exponent, Limits::min_exponent - 1) - (Limits::digits - 1);
  Rational nearest = round_to_grid(value, grid, Rounding::nearest);
  if (abs(nearest - value) == power_of_two(grid - 1)) nearest = round_to_grid(value, grid + 1, Rounding::nearest);
  if (abs(nearest) >= power_of_two(Limits::max_exponent))
    throw InputError("this number is past the limit of the type, and would be stored as infinity");
  return nearest;
}

template <class Real>
Expression as_stored(const Expression& argument) {
  if (!argument.node().is_constant)
    throw InputError("float and double round constants only; rounding of the variable is not modelled");
  if (const std::optional<Rational> value = rational_value(argument)) return rounded_as<Real>(*value);
  constexpr long bits = 1024;
  Tape tape;
  const int node = tape.add(argument);
  Watch watch;
  Evaluator evaluator(tape, {Place(), Place(), Anchor::none, {1, bits}}, watch);
  const std::optional<Rational> lower = evaluator.lower(node);
  const std::optional<Rational> upper = evaluator.upper(node);
  if (evaluator.domain(node) != Domain::everywhere || !lower || !upper ||
      rounded_as<Real>(*lower) != rounded_as<Real>(*upper))
    throw InputError("this constant is undefined, or too near a tie to round; write its stored value");
  return rounded_as<Real>(*lower);
}

/// An odd root is real for negative numbers too.
Expression real_root(const Expression& radicand, const Expression& index) {
  const std::optional<Rational> whole = rational_value(index);
  if (whole && is_integer((*whole - 1) / 2) && *whole != 1)
    throw InputError("of the odd roots only the cube root is known; for a radicand that is not negative write x^(1/5)");
  return pow(radicand, 1 / index);
}

Expression extreme_of(const Arguments& values, Expression (*choose)(const Expression&, const Expression&)) {
  return std::accumulate(values.begin() + 1, values.end(), values.front(), choose);
}

constexpr int any_number = limits::degree;

/// Those that are formulas in the elementary functions, or that take more than one number.
constexpr auto compounds = std::to_array<Builtin>({
    {"cot ", 1, 1, [](const Arguments& a) { return cos(a[0]) / sin(a[0]); }},
    {"sec ", 1, 1, [](const Arguments& a) { return 1 / cos(a[0]); }},
    {"csc ", 1, 1, [](const Arguments& a) { return 1 / sin(a[0]); }},
    {"sech ", 1, 1, [](const Arguments& a) { return 1 / cosh(a[0]); }},
    {"coth ", 1, 1, [](const Arguments& a) { return 1 / tanh(a[0]); }},
    {"erfc ", 1, 1, [](const Arguments& a) { return 1 - erf(a[0]); }},
    {"asinh arcsinh ", 1, 1, [](const Arguments& a) { return log(a[0] + sqrt(pow(a[0], 2) + 1)); }},
    {"acosh arccosh ", 1, 1, [](const Arguments& a) { return log(a[0] + sqrt(pow(a[0], 2) - 1)); }},
    {"atanh arctanh ", 1, 1, [](const Arguments& a) { return (log1p(a[0]) - log1p(-a[0])) / 2; }},
    {"square ", 1, 1, [](const Arguments& a) { return pow(a[0], 2); }},
    {"integer sympify ", 1, 1, [](const Arguments& a) { return a[0]; }},
    {"float single float32 ", 1, 1, [](const Arguments& a) { return as_stored<float>(a[0]); }},
    {"double float64 ", 1, 1, [](const Arguments& a) { return as_stored<double>(a[0]); }},
    {"pi π m_pi ", 0, 0, [](const Arguments&) { return Expression::pi(); }},
    {"m_pi_2 ", 0, 0, [](const Arguments&) { return Expression::pi() / 2; }},
    {"m_pi_4 ", 0, 0, [](const Arguments&) { return Expression::pi() / 4; }},
    {"m_e ", 0, 0, [](const Arguments&) { return exp(Expression(1)); }},
    {"m_ln2 ", 0, 0, [](const Arguments&) { return log(Expression(2)); }},
    {"m_ln10 ", 0, 0, [](const Arguments&) { return log(Expression(10)); }},
    {"m_sqrt2 ", 0, 0, [](const Arguments&) { return sqrt(Expression(2)); }},
    {"log ", 1, 2, [](const Arguments& a) { return a.size() == 1 ? log(a[0]) : log(a[0]) / log(a[1]); }},
    {"log[] ", 1, 2, [](const Arguments& a) { return a.size() == 1 ? log(a[0]) : log(a[1]) / log(a[0]); }},
    {"root[] ", 2, 2, [](const Arguments& a) { return real_root(a[0], a[1]); }},
    {"hypot ", 2, 2, [](const Arguments& a) { return sqrt(pow(a[0], 2) + pow(a[1], 2)); }},
    {"fma ", 3, 3, [](const Arguments& a) { return a[0] * a[1] + a[2]; }},
    {"min minimum fmin ", 2, any_number, [](const Arguments& a) { return extreme_of(a, min); }},
    {"max maximum fmax ", 2, any_number, [](const Arguments& a) { return extreme_of(a, max); }},
    {"pow power ", 2, 2, nullptr, Builtin::Kind::power},
    {"rational fraction ", 2, 2, nullptr, Builtin::Kind::quotient},
    {"chebyshevt ", 2, 2, nullptr, Builtin::Kind::chebyshev},
    {"polyval ", 2, 2, nullptr, Builtin::Kind::polyval},
    {"chebval ", 2, 2, nullptr, Builtin::Kind::chebval},
    {"bezier ", 2, 2, nullptr, Builtin::Kind::bezier},
    {"piecewise ", 3, 3, nullptr, Builtin::Kind::piecewise},
    {"diff ", 2, 3, nullptr, Builtin::Kind::derivative},
    {"0[] ", 0, 0, [](const Arguments&) { return Expression(); }},
    {"1i ", 0, 0, nullptr, Builtin::Kind::control},
    {"real re ", 1, 1, nullptr, Builtin::Kind::control},
    {"imag im ", 1, 1, nullptr, Builtin::Kind::control},
    {"conj conjugate ", 1, 1, nullptr, Builtin::Kind::control},
    {"eye identitymatrix ", 1, 1, nullptr, Builtin::Kind::control},
    {"inv inverse ", 1, 1, nullptr, Builtin::Kind::control},
    {"eigmin lambda_min ", 1, 1, nullptr, Builtin::Kind::control},
    {"eigmax lambda_max ", 1, 1, nullptr, Builtin::Kind::control},
    {"norm ", 1, 1, nullptr, Builtin::Kind::control},
    {"stable ", 2, 2, nullptr, Builtin::Kind::control},
    {"stable_discrete ", 2, 2, nullptr, Builtin::Kind::control},
});

/// Of two with one spelling the first counts, so log may have a base.
const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> all = [] {
    std::vector<Builtin> list(compounds.begin(), compounds.end());
    for (const Elementary& function : elementary_functions())
      list.push_back({.spellings = function.spellings, .function = &function});
    return list;
  }();
  return all;
}

std::optional<std::uint16_t> find_spelling(std::string_view lower_case) {
  for (std::size_t code = 0; code < builtins().size(); ++code) {
    for (std::string_view rest = builtins().at(code).spellings; !rest.empty(); rest.remove_prefix(rest.find(' ') + 1)) {
      if (rest.substr(0, rest.find(' ')) == lower_case) return static_cast<std::uint16_t>(code);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::uint16_t> find_builtin(std::string_view name) {
  if (name.size() < 2) return std::nullopt;
  std::string word(name);
  std::ranges::transform(word, word.begin(),
                         [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  if (const std::optional<std::uint16_t> code = find_spelling(word)) return code;
  if (!word.ends_with('f') && !word.ends_with('l')) return std::nullopt;
  const std::optional<std::uint16_t> code = find_spelling(std::string_view(word).substr(0, word.size() - 1));
  return code && builtin(*code).least_arguments > 0 ? code : std::nullopt;
}

Expression whole_if_it_is(const Expression& value) {
  if (!value.node().is_constant) return value;
  Tape tape;
  const int node = tape.add(value);
  Watch watch;
  Evaluator evaluator(tape, {Place(), Place(), Anchor::none, {}}, watch);
  const std::optional<Symbolic> known =
      evaluator.domain(node) == Domain::everywhere ? evaluator.exact_value(node) : std::nullopt;
  const std::optional<Rational> number = known ? known->rational() : std::nullopt;
  return number && is_integer(*number) ? *number : value;
}

const Builtin& builtin(int code) { return builtins().at(code); }

}  // namespace atomopt
