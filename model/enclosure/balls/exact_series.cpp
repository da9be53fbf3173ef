#include "model/enclosure/balls/exact_series.hpp"

#include <algorithm>
#include <array>

namespace atomopt {
namespace {

using ExactTerms = std::vector<ExactTerm>;

ExactTerm if_short(Symbolic term) { return term.is_long() ? std::nullopt : ExactTerm(std::move(term)); }

ExactTerm term_sum(const ExactTerm& one, const ExactTerm& other) {
  return one && other ? ExactTerm(*one + *other) : std::nullopt;
}

ExactTerm term_product(const ExactTerm& one, const ExactTerm& other) {
  if (is_zero_term(one) || is_zero_term(other)) return Symbolic();
  return one && other && !one->is_long() && !other->is_long() ? if_short(*one * *other) : std::nullopt;
}

ExactTerm term_power(const ExactTerm& base, const Rational& exponent) {
  return base && (exponent > 0 || !base->is_zero()) ? if_short(power(*base, exponent)) : std::nullopt;
}

/// The divisor is known not to be 0.
ExactTerm term_quotient(const ExactTerm& top, const ExactTerm& bottom) {
  if (top && bottom && !top->is_zero() && bottom->terms().size() > 1) {
    const Rational ratio = top->terms().begin()->second / bottom->terms().begin()->second;
    if (ratio * *bottom == *top) return ratio;
  }
  return term_product(top, term_power(bottom, -1));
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
  for (int k = 0; k < count(result); ++k) result[k] = convolved(Symbolic(), left, right, k, 0);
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
  ExactTerms result(inner.size(), Symbolic());
  for (int j = count(outer) - 1; j >= 0; --j) {
    result = series_product(inner, result);
    result[0] = term_sum(result[0], outer[j]);
  }
  return result;
}

/// taylor_term(at, j) is the j-th Taylor coefficient of the outer function.
template <class TaylorTerm>
ExactTerms composed(const TaylorTerm& taylor_term, ExactTerms argument) {
  ExactTerms outer(argument.size());
  for (int j = 0; j < count(outer); ++j) outer[j] = taylor_term(argument[0], j);
  argument[0] = Symbolic();
  return horner(outer, argument);
}

ExactSeries exact_polynomial(const Polynomial& polynomial, const Segment& segment, int length) {
  const int degree = std::max(polynomial.degree(), 0);
  ExactSeries result{0, ExactTerms(length, Symbolic())};
  if (segment.ray() != 0) {
    result.power = -degree;
    for (int k = 0; k < std::min(length, degree + 1); ++k)
      result.terms[k] = Symbolic(polynomial.coefficient(degree - k) * power(Rational(segment.ray()), degree - k));
    return result;
  }
  ExactTerms outer(degree + 1);
  for (int k = 0; k <= degree; ++k) outer[k] = polynomial.coefficient(k);
  ExactTerms x = std::move(result.terms);
  x[0] = segment.anchor_end();
  if (length > 1) x[1] = Symbolic(segment.anchor == Anchor::to ? -1 : 1);
  return {0, horner(outer, x)};
}

ExactSeries exact_sum(const std::vector<Rational>& weights, const std::vector<ExactSeries>& operands, int length) {
  ExactSeries total{std::ranges::min_element(operands, {}, &ExactSeries::power)->power, ExactTerms(length, Symbolic())};
  for (int index = 0; index < count(operands); ++index) {
    for (int k = 0; k < length; ++k)
      total.terms[k] =
          term_sum(total.terms[k], term_product(Symbolic(weights[index]), operands[index].term(total.power + k)));
  }
  return total;
}

ExactSeries exact_raised(const ExactSeries& base, const Rational& exponent, int length) {
  const auto taylor_term = [&](const ExactTerm& at, int j) -> ExactTerm {
    if (is_integer(exponent) && exponent <= j) return Symbolic(exponent == j ? 1 : 0);
    return term_product(Symbolic(binomial(exponent, j)), term_power(at, exponent - j));
  };
  return {(exponent * base.power).convert_to<int>(), composed(taylor_term, terms_of(base, base.power, length))};
}

}  // namespace

bool is_zero_term(const ExactTerm& term) { return term && term->is_zero(); }

Rational binomial(const Rational& top, int index) {
  Rational result = 1;
  for (int j = 0; j < index; ++j) result *= (top - j) / (j + 1);
  return result;
}

ExactTerm ExactSeries::term(int exponent) const {
  if (exponent < power) return Symbolic();
  return exponent - power < count(terms) ? terms[exponent - power] : std::nullopt;
}

ExactSeries ExactSeries::from(int exponent) const { return {exponent, terms_of(*this, exponent, count(terms))}; }

ExactSeries operator*(const Rational& factor, ExactSeries series) {
  for (ExactTerm& term : series.terms) term = term_product(Symbolic(factor), term);
  return series;
}

ExactSeries exact_series(const TapeNode& node, const std::vector<ExactSeries>& operands, const Segment& segment,
                         int length) {
  const auto leading = [&](int index) { return terms_of(operands[index], operands[index].power, length); };
  switch (node.operation) {
    case Primitive::polynomial:
      return exact_polynomial(node.polynomial, segment, length);
    case Primitive::pi: {
      ExactSeries pi{0, ExactTerms(length, Symbolic())};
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
      const std::optional<Rational> start = leading(0)[0].value_or(Place(0, 1)).rational();
      if (!start) break;
      const int sign = *start < 0 ? -1 : 1;
      return Rational(sign) * exact_raised(Rational(sign) * operands[0], Rational(1, 3), length);
    }
    case Primitive::function: {
      const auto taylor_term = [&](const ExactTerm& at, int j) {
        return at ? if_short(node.function->exact_term(*at, j)) : std::nullopt;
      };
      return {0, composed(taylor_term, terms_of(operands[0], 0, length))};
    }
    case Primitive::real_power:
    case Primitive::abs:
    case Primitive::minimum:
    case Primitive::choice:
    case Primitive::by_sign:
    case Primitive::floor:
    case Primitive::share:
    case Primitive::datum:
    case Primitive::data_sum:
      break;
  }
  return {};
}

}  // namespace atomopt
