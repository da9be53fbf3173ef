#include "text/builtins.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <atomopt/problem.hpp>
#include <cctype>
#include <numeric>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/support/limits.hpp"
#include "text/lexer.hpp"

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

Rational order_in(const Expression& order) {
  std::optional<Rational> value = rational_value(order);
  if (!value) throw InputError("the order of this function comes first, and must be a number such as 2 or 1/2");
  return std::move(*value);
}

Expression in_radians(const Expression& degrees) { return Expression::pi() * (degrees / 180); }
Expression truncated(const Expression& u) { return where(u < 0, ceil(u), floor(u)); }

/// By factors where k is a whole number, so that any n will do.
Expression choose(const Expression& n, const Expression& k) {
  constexpr int most_factors = 2000;
  const std::optional<Rational> whole = rational_value(k);
  if (!whole || !is_integer(*whole) || *whole > most_factors) return gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1));
  Expression product = (*whole < 0 ? 0 : 1) + 0 * n;
  for (int j = 0; j < *whole; ++j) product = product * ((n - j) / (j + 1));
  return product;
}

/// Of x, or of x with a mean and a standard deviation.
Expression normal(const Arguments& a, Expression (*of_standard)(const Expression& z, const Expression& deviation)) {
  if (a.size() == 2) throw InputError("give both the mean and the standard deviation, or neither");
  if (a.size() == 1) return of_standard(a[0], 1);
  if (rational_value(a[2]).value_or(1) <= 0) throw InputError("the standard deviation must be positive");
  return of_standard((a[0] - a[1]) / a[2], a[2]) + 0 * log(a[2]);
}
Expression normal_share(const Expression& z, const Expression& /*deviation*/) {
  return (1 + erf(z / sqrt(Expression(2)))) / 2;
}
Expression normal_density(const Expression& z, const Expression& deviation) {
  return exp(-pow(z, 2) / 2) / (deviation * sqrt(2 * Expression::pi()));
}

constexpr auto late_compounds = std::to_array<Builtin>({
    {"if where ifelse ", 3, 3, nullptr, Builtin::Kind::branch},
    {"sum ", 1, 4, nullptr, Builtin::Kind::sum},
    {"sign sgn ", 1, 1, [](const Arguments& a) { return sign(a[0]); }},
    {"ceil ceiling ", 1, 1, [](const Arguments& a) { return ceil(a[0]); }},
    {"round ", 1, 1, [](const Arguments& a) { return round(a[0]); }},
    {"trunc ", 1, 1, [](const Arguments& a) { return truncated(a[0]); }},
    {"heaviside ", 1, 2, [](const Arguments& a) { return by_sign(a[0], 0, a.size() == 1 ? Rational(1, 2) : a[1], 1); }},
    {"relu ", 1, 1, [](const Arguments& a) { return max(a[0], 0); }},
    {"mod ", 2, 2, [](const Arguments& a) { return mod(a[0], a[1]); }},
    {"fmod ", 2, 2, [](const Arguments& a) { return a[0] - a[1] * truncated(a[0] / a[1]); }},
    {"digamma psi ", 1, 1, [](const Arguments& a) { return polygamma(0, a[0]); }},
    {"polygamma ", 2, 2, [](const Arguments& a) { return polygamma(order_in(a[0]), a[1]); }},
    {"factorial ", 1, 1, [](const Arguments& a) { return gamma(a[0] + 1); }},
    {"binomial nchoosek ", 2, 2, [](const Arguments& a) { return choose(a[0], a[1]); }},
    {"besselj ", 2, 2, [](const Arguments& a) { return besselj(order_in(a[0]), a[1]); }},
    {"besseli ", 2, 2, [](const Arguments& a) { return besseli(order_in(a[0]), a[1]); }},
    {"sigmoid expit ", 1, 1, [](const Arguments& a) { return 1 / (1 + exp(-a[0])); }},
    {"softplus ", 1, 1, [](const Arguments& a) { return log1p(exp(a[0])); }},
    {"logaddexp ", 2, 2, [](const Arguments& a) { return log(exp(a[0]) + exp(a[1])); }},
    {"normcdf ndtr ", 1, 3, [](const Arguments& a) { return normal(a, normal_share); }},
    {"normpdf ", 1, 3, [](const Arguments& a) { return normal(a, normal_density); }},
    {"atan2 arctan2 ", 2, 2, [](const Arguments& a) { return atan2(a[0], a[1]); }},
    {"angle arg ", 1, 1, nullptr, Builtin::Kind::control},
    {"csch ", 1, 1, [](const Arguments& a) { return 1 / sinh(a[0]); }},
    {"acot arccot ", 1, 1, [](const Arguments& a) { return atan2(1, a[0]) - where(a[0] < 0, Expression::pi(), 0); }},
    {"sind ", 1, 1, [](const Arguments& a) { return sin(in_radians(a[0])); }},
    {"cosd ", 1, 1, [](const Arguments& a) { return cos(in_radians(a[0])); }},
    {"tand ", 1, 1, [](const Arguments& a) { return tan(in_radians(a[0])); }},
    {"degree[] ", 0, 0, [](const Arguments&) { return in_radians(1); }},
});

/// This list is closed: a function that is added takes its name from no released text.
bool is_early(const Elementary& function) {
  return is_one_of(function.name(), {"abs", "sqrt", "cbrt", "exp",  "exp2", "expm1", "log",  "log2", "log10", "log1p",
                                     "sin", "cos",  "tan",  "asin", "acos", "atan",  "sinh", "cosh", "tanh",  "erf"});
}

int edit_distance(std::string_view one, std::string_view other) {
  std::vector<int> row(other.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : one) {
    int diagonal = row[0]++;
    for (int k = 1; k < count(row); ++k)
      diagonal = std::exchange(
          row[k], std::min({row[k] + 1, row[k - 1] + 1,
                            diagonal + int{std::tolower(static_cast<unsigned char>(letter)) != other[k - 1]}}));
  }
  return row.back();
}

/// Of two with one spelling the first counts, so log may have a base.
const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> all = [] {
    std::vector<Builtin> list(compounds.begin(), compounds.end());
    for (const Builtin& compound : late_compounds) list.emplace_back(compound).is_late = true;
    for (const Elementary& function : elementary_functions())
      list.push_back({.spellings = function.spellings, .function = &function, .is_late = !is_early(function)});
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
  // C's modf is another function than mod.
  if ((!word.ends_with('f') && !word.ends_with('l')) || word == "modf") return std::nullopt;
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

std::string unknown_function_message(std::string_view name) {
  name = name.substr(0, 40);
  if (is_one_of(name, {"sinc"}))
    return "sinc has two meanings: write sin(x)/x as SymPy has it, or sin(pi*x)/(pi*x) as NumPy and MATLAB have it";
  if (find_builtin(name))
    return fmt::format("the function '{0}' needs a bracket right after its name, as in {0}(x)", name);
  std::vector<std::string_view> known;
  for (const Builtin& each : builtins()) {
    for (std::string_view rest = each.spellings; each.least_arguments > 0 && !rest.empty();
         rest.remove_prefix(rest.find(' ') + 1)) {
      if (const std::string_view spelling = rest.substr(0, rest.find(' ')); !spelling.ends_with(']'))
        known.push_back(spelling);
    }
  }
  const std::string_view nearest =
      std::ranges::min(known, {}, [&](std::string_view each) { return edit_distance(name, each); });
  const bool is_alike = edit_distance(name, nearest) < count(name) && name.size() > 1;
  return fmt::format("unknown function '{0}'{1}. Define it first with let, or for a variable write {0}*(...)", name,
                     is_alike ? fmt::format("; the nearest known one is '{}'", nearest) : "");
}

}  // namespace atomopt
