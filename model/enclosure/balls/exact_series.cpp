#include "model/enclosure/balls/exact_series.hpp"

#include <algorithm>
#include <array>

namespace atomopt {
namespace {

using ExactTerms = std::vector<ExactTerm>;

/// Longer numbers count as unknown.
constexpr long most_exact_bits = 1 << 16;

bool is_zero_term(const ExactTerm& term) { return term && term->is_zero(); }

ExactTerm term_sum(const ExactTerm& one, const ExactTerm& other) {
  return one && other ? ExactTerm(*one + *other) : std::nullopt;
}

ExactTerm term_product(const ExactTerm& one, const ExactTerm& other) {
  if (is_zero_term(one) || is_zero_term(other)) return Place();
  if (!one || !other || height_bits(one->rational) + height_bits(other->rational) > most_exact_bits)
    return std::nullopt;
  return product(*one, *other);
}

/// The divisor is known not to be 0.
ExactTerm term_quotient(const ExactTerm& top, const ExactTerm& bottom) {
  if (is_zero_term(top)) return Place();
  return top && bottom ? quotient(*top, *bottom) : std::nullopt;
}

ExactTerm term_power(const ExactTerm& base, const Rational& exponent) {
  if (!base || base->pis != 0 || abs(exponent) * height_bits(base->rational) > most_exact_bits) return std::nullopt;
  if (base->is_zero()) return exponent > 0 ? base : std::nullopt;
  if (base->rational < 0 && !is_integer(exponent)) return std::nullopt;
  const std::optional<Rational> value = exact_power(base->rational, exponent);
  return value ? ExactTerm(*value) : std::nullopt;
}

ExactTerms terms_of(const ExactSeries& series, int first, int length) {
  ExactTerms terms(length);
  for (int k = 0; k < length; ++k) terms[k] = series.term(first + k);
  return terms;
}

/// Adds the sum of left[j] right[index - j] over j >= first.
ExactTerm convolved(ExactTerm sum, const ExactTerms& left, const ExactTerms& right, int index, int first) {
  for (int j = first; j <= index; ++j) {
    if (!is_zero_term(left[j]) && !is_zero_term(right[index - j]))
      sum = term_sum(sum, term_product(left[j], right[index - j]));
  }
  return sum;
}

ExactTerms series_product(const ExactTerms& left, const ExactTerms& right) {
  ExactTerms result(left.size());
  for (int k = 0; k < count(result); ++k) result[k] = convolved(Place(), left, right, k, 0);
  return result;
}

ExactTerms series_quotient(const ExactTerms& top, const ExactTerms& bottom) {
  ExactTerms result(top.size());
  const ExactTerms negated = (Rational(-1) * ExactSeries{0, bottom}).terms;
  for (int k = 0; k < count(result); ++k)
    result[k] = term_quotient(convolved(top[k], negated, result, k, 1), bottom[0]);
  return result;
}

/// The sum of outer[j] inner^j.
ExactTerms horner(const ExactTerms& outer, const ExactTerms& inner) {
  ExactTerms result(inner.size(), Place());
  for (int j = count(outer) - 1; j >= 0; --j) {
    result = series_product(inner, result);
    result[0] = term_sum(result[0], outer[j]);
  }
  return result;
}

/// sin(angle + quarters pi / 2), where that is rational.
ExactTerm exact_sine(const ExactTerm& angle, int quarters) {
  if (!angle || angle->rational != 0 || !is_integer(6 * angle->pis)) return std::nullopt;
  const int sixths = (Integer(numerator(6 * angle->pis) % 12).convert_to<int>() + 12 + 3 * quarters) % 12;
  constexpr std::array<int, 6> halves{0, 1, -1, 2, -1, 1};
  if (halves.at(sixths % 6) < 0) return std::nullopt;
  return Place(Rational(halves.at(sixths % 6) * (sixths < 6 ? 1 : -1), 2));
}

Rational binomial(const Rational& top, int index) {
  Rational result = 1;
  for (int j = 0; j < index; ++j) result *= (top - j) / (j + 1);
  return result;
}

/// Of an odd function at 0.
bool vanishes_by_parity(const ExactTerm& at, int j) { return is_zero_term(at) && j % 2 == 0; }

ExactTerm arcsine_term(const ExactTerm& at, int j) {
  if (is_zero_term(at)) return vanishes_by_parity(at, j) ? Place() : Place(abs(binomial(Rational(-1, 2), j / 2)) / j);
  if (j > 0 || !at || at->pis != 0) return std::nullopt;
  if (abs(at->rational) == 1) return Place(0, at->rational / 2);
  return 2 * abs(at->rational) == 1 ? ExactTerm(Place(0, at->rational / 3)) : std::nullopt;
}

ExactTerm arctangent_term(const ExactTerm& at, int j) {
  if (is_zero_term(at)) return vanishes_by_parity(at, j) ? Place() : Place(binomial(-1, j / 2) / j);
  if (j > 0 || !at || at->pis != 0) return std::nullopt;
  return abs(at->rational) == 1 ? ExactTerm(Place(0, at->rational / 4)) : std::nullopt;
}

/// The j-th Taylor coefficient of the node's function.
ExactTerm taylor_term(const TapeNode& node, const ExactTerm& at, int j) {
  Rational factorial = 1;
  for (int k = 2; k <= j; ++k) factorial *= k;
  switch (node.operation) {
    case Primitive::power:
      if (is_integer(node.exponent) && node.exponent <= j) return Place(node.exponent == j ? 1 : 0);
      return term_product(Place(binomial(node.exponent, j)), term_power(at, node.exponent - j));
    case Primitive::exp:
      return is_zero_term(at) ? ExactTerm(1 / factorial) : std::nullopt;
    case Primitive::log:
      if (j == 0) return at == Place(1) ? ExactTerm(Place()) : std::nullopt;
      return term_product(Place(binomial(-1, j - 1) / j), term_power(at, -j));
    case Primitive::sin:
      return term_product(Place(1 / factorial), exact_sine(at, j));
    case Primitive::cos:
      return term_product(Place(1 / factorial), exact_sine(at, j + 1));
    case Primitive::asin:
      return arcsine_term(at, j);
    case Primitive::atan:
      return arctangent_term(at, j);
    case Primitive::erf:
      return vanishes_by_parity(at, j) ? ExactTerm(Place()) : std::nullopt;
    case Primitive::polynomial:
    case Primitive::pi:
    case Primitive::sum:
    case Primitive::product:
    case Primitive::quotient:
    case Primitive::real_power:
    case Primitive::cbrt:
    case Primitive::abs:
    case Primitive::minimum:
    case Primitive::choice:
      break;
  }
  return std::nullopt;
}

ExactTerms composed(const TapeNode& node, ExactTerms argument) {
  ExactTerms outer(argument.size());
  for (int j = 0; j < count(outer); ++j) outer[j] = taylor_term(node, argument[0], j);
  argument[0] = Place();
  return horner(outer, argument);
}

ExactSeries exact_polynomial(const Polynomial& polynomial, const Segment& segment, int length) {
  const int degree = std::max(polynomial.degree(), 0);
  ExactSeries result{0, ExactTerms(length, Place())};
  if (segment.ray() != 0) {
    result.power = -degree;
    for (int k = 0; k < std::min(length, degree + 1); ++k)
      result.terms[k] = polynomial.coefficient(degree - k) * power(segment.ray(), degree - k);
    return result;
  }
  ExactTerms outer(degree + 1);
  for (int k = 0; k <= degree; ++k) outer[k] = polynomial.coefficient(k);
  ExactTerms x = std::move(result.terms);
  x[0] = segment.anchor_end();
  if (length > 1) x[1] = Place(segment.anchor == Anchor::to ? -1 : 1);
  return {0, horner(outer, x)};
}

ExactSeries exact_sum(const std::vector<Rational>& weights, const std::vector<ExactSeries>& operands, int length) {
  ExactSeries total{std::ranges::min_element(operands, {}, &ExactSeries::power)->power, ExactTerms(length, Place())};
  for (int index = 0; index < count(operands); ++index) {
    for (int k = 0; k < length; ++k)
      total.terms[k] =
          term_sum(total.terms[k], term_product(Place(weights[index]), operands[index].term(total.power + k)));
  }
  return total;
}

ExactSeries exact_raised(const ExactSeries& base, const Rational& exponent, int length) {
  return {(exponent * base.power).convert_to<int>(),
          composed({Primitive::power, {}, {}, {}, exponent}, terms_of(base, base.power, length))};
}

}  // namespace

ExactTerm ExactSeries::term(int exponent) const {
  if (exponent < power) return Place();
  return exponent - power < count(terms) ? terms[exponent - power] : std::nullopt;
}

ExactSeries ExactSeries::from(int exponent) const { return {exponent, terms_of(*this, exponent, count(terms))}; }

ExactSeries operator*(const Rational& factor, ExactSeries series) {
  for (ExactTerm& term : series.terms) term = term_product(Place(factor), term);
  return series;
}

ExactSeries exact_series(const TapeNode& node, const std::vector<ExactSeries>& operands, const Segment& segment,
                         int length) {
  const auto leading = [&](int index) { return terms_of(operands[index], operands[index].power, length); };
  switch (node.operation) {
    case Primitive::polynomial:
      return exact_polynomial(node.polynomial, segment, length);
    case Primitive::pi: {
      ExactSeries pi{0, ExactTerms(length, Place())};
      pi.terms[0] = Place(0, 1);
      return pi;
    }
    case Primitive::sum:
      return exact_sum(node.weights, operands, length);
    case Primitive::product:
      return {operands[0].power + operands[1].power, series_product(leading(0), leading(1))};
    case Primitive::quotient:
      return {operands[0].power - operands[1].power, series_quotient(leading(0), leading(1))};
    case Primitive::power:
      return exact_raised(operands[0], node.exponent, length);
    case Primitive::cbrt: {
      const int sign = leading(0)[0].value_or(Place()) < Place() ? -1 : 1;
      return Rational(sign) * exact_raised(Rational(sign) * operands[0], Rational(1, 3), length);
    }
    case Primitive::exp:
    case Primitive::log:
    case Primitive::sin:
    case Primitive::cos:
    case Primitive::asin:
    case Primitive::atan:
    case Primitive::erf:
      return {0, composed(node, terms_of(operands[0], 0, length))};
    case Primitive::real_power:
    case Primitive::abs:
    case Primitive::minimum:
    case Primitive::choice:
      break;
  }
  return {};
}

}  // namespace atomopt
