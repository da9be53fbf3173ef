#include "model/problem/variable_box.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"

namespace atomopt {
namespace {

constexpr int propagation_passes = 3;

/// a x^2 + b x
struct Parabola {
  Rational at(const Rational& x) const { return (a * x + b) * x; }

  std::optional<Rational> top(const VariableRange& range) const {
    if (a > 0) return range.is_finite() ? std::optional(std::max(at(*range.lower), at(*range.upper))) : std::nullopt;
    if (a == 0) {
      const std::optional<Rational>& end = b > 0 ? range.upper : range.lower;
      return end ? std::optional(at(*end)) : std::nullopt;
    }
    const Rational vertex = -b / (2 * a);
    return at(std::min(std::max(vertex, range.lower.value_or(vertex)), range.upper.value_or(vertex)));
  }

  Rational a;
  Rational b;
};

Rational shortened(const Rational& value, Rounding outwards) {
  return height_bits(value) > 128 ? round_to_grid(value, binary_exponent(value) - 64, outwards) : value;
}

void raise_lower(VariableRange& range, const Rational& value) {
  const Rational end = shortened(value, Rounding::down);
  range.lower = std::max(range.lower.value_or(end), end);
}

void lower_upper(VariableRange& range, const Rational& value) {
  const Rational end = shortened(value, Rounding::up);
  range.upper = std::min(range.upper.value_or(end), end);
}

Rational root_from_above(const Rational& value) {
  if (const std::optional<Rational> root = exact_root(value, 2)) return *root;
  const long shift = 40 - binary_exponent(value) / 2;
  const Integer whole = numerator(round_to_grid(value * power_of_two(2 * shift), 0, Rounding::up));
  return Rational(sqrt(whole) + 1) * power_of_two(-shift);
}

/// Narrows the range to where the parabola plus `rest` is not negative.
void narrow(VariableRange& range, const Parabola& parabola, const Rational& rest) {
  const auto& [a, b] = parabola;
  if (a == 0) return b > 0 ? raise_lower(range, -rest / b) : lower_upper(range, -rest / b);
  const Rational vertex = -b / (2 * a);
  const Rational square = vertex * vertex - rest / a;
  if (a > 0 || square < 0) return;
  const Rational radius = root_from_above(square);
  raise_lower(range, vertex - radius);
  lower_upper(range, vertex + radius);
}

/// By sign * polynomial >= 0.
void narrow(VariableBox& box, const MultivariatePolynomial& polynomial, int sign) {
  std::map<int, Parabola> parts;
  for (const auto& [monomial, value] : polynomial.terms()) {
    if (monomial.empty()) continue;
    if (monomial.size() > 2 || monomial.front() != monomial.back()) return;
    (monomial.size() == 2 ? parts[monomial.front()].a : parts[monomial.front()].b) = sign * value;
  }
  Rational sum = sign * polynomial.coefficient({});
  int endless = 0;
  for (const auto& [variable, parabola] : parts) {
    const std::optional<Rational> top = parabola.top(box[variable]);
    sum += top.value_or(0);
    endless += top ? 0 : 1;
  }
  for (const auto& [variable, parabola] : parts) {
    const std::optional<Rational> top = parabola.top(box[variable]);
    if (endless == (top ? 0 : 1)) narrow(box[variable], parabola, sum - top.value_or(0));
  }
}

/// Each variable of the monomial with its exponent.
std::vector<std::pair<int, int>> powers_in(const Monomial& monomial) {
  std::vector<std::pair<int, int>> powers;
  for (const int variable : monomial) {
    if (powers.empty() || powers.back().first != variable) powers.emplace_back(variable, 0);
    ++powers.back().second;
  }
  return powers;
}

Rational coordinate(const std::vector<Rational>& center, int variable) {
  return variable < count(center) ? center[variable] : Rational(0);
}

}  // namespace

VariableBox implied_box(const MultivariateProblem& problem) {
  VariableBox box(variable_count(problem));
  for (int pass = 0; pass < propagation_passes; ++pass) {
    for (const MultivariateConstraint& constraint : problem.constraints()) {
      for (int i = 0; i < constraint.matrix.size(); ++i) narrow(box, constraint.matrix(i, i), 1);
      if (constraint.relation == Relation::zero) narrow(box, constraint.matrix(0, 0), -1);
    }
  }
  return box;
}

std::optional<MultivariatePolynomial> side_of(const VariableBox& box, int variable, int direction) {
  if (variable < 0 || variable >= count(box) || (direction != 1 && direction != -1)) return std::nullopt;
  const std::optional<Rational>& end = direction > 0 ? box[variable].lower : box[variable].upper;
  if (!end) return std::nullopt;
  MultivariatePolynomial side = Rational(-direction * *end);
  side.add_term({variable}, direction);
  return side;
}

MultivariatePolynomial about_center(const MultivariatePolynomial& polynomial, const std::vector<Rational>& center) {
  if (center.empty()) return polynomial;
  MultivariatePolynomial result;
  for (const auto& [monomial, value] : polynomial.terms()) {
    std::vector<std::pair<Monomial, Rational>> terms{{{}, value}};
    for (const auto& [variable, exponent] : powers_in(monomial)) {
      const Rational shift = coordinate(center, variable);
      for (const auto& [start, coefficient] : std::exchange(terms, {})) {
        // The binomial theorem, from the highest power of t down.
        Rational factor = coefficient;
        for (int k = exponent; k >= 0 && factor != 0; factor *= shift * k / (exponent - k + 1), --k)
          terms.emplace_back(times(start, Monomial(k, variable)), factor);
      }
    }
    for (auto& [term, coefficient] : terms) result.add_term(std::move(term), coefficient);
  }
  return result;
}

double centering_work(const MultivariatePolynomial& polynomial, const std::vector<Rational>& center) {
  double work = 0;
  for (const auto& term : polynomial.terms()) {
    double terms = 1;
    double bits = 0;
    for (const auto& [variable, exponent] : powers_in(term.first)) {
      if (variable >= count(center) || center[variable] == 0) continue;
      terms *= exponent + 1;
      bits += static_cast<double>(exponent * (32 + height_bits(center[variable])));
    }
    work += terms * (1 + bits / 512);
  }
  return work;
}

std::optional<Rational> floor_in_box(const MultivariatePolynomial& centered, const std::vector<Rational>& center,
                                     const VariableBox& box) {
  Rational floor;
  for (const auto& [monomial, value] : centered.terms()) {
    std::pair<Rational, Rational> range(value, value);
    for (const auto& [variable, exponent] : powers_in(monomial)) {
      if (variable >= count(box) || !box[variable].is_finite()) return std::nullopt;
      const Rational from = box[variable].lower.value() - coordinate(center, variable);
      const Rational to = box[variable].upper.value() - coordinate(center, variable);
      // A power is extreme at an end, or at the point nearest to 0.
      const auto [least, most] = std::minmax(
          {power(from, exponent), power(to, exponent), power(std::min(std::max(from, Rational(0)), to), exponent)});
      range = std::minmax({range.first * least, range.first * most, range.second * least, range.second * most});
    }
    floor += range.first;
  }
  return floor;
}

}  // namespace atomopt
