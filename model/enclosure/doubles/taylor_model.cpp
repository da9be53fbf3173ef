// The prover uses these bounds too, so checking a proof cannot expose a mistake in them. Each is derived where it
// stands. Throughout, u is the unit roundoff and w the underflow bound: one operation errs by at most u |result| + w.
// A count of n roundings stands for n u; the terms in u^2 fall within the margin that each count leaves.
#include "model/enclosure/doubles/taylor_model.hpp"

#include <algorithm>

#include "model/support/vector_units.hpp"

namespace atomopt {
namespace {

/// An error bound is itself rounded. It is made of sums and products of nonnegative numbers, at most 2 roundings for
/// each of 20,001 coefficients and 30 more, so with u <= 2^-53 it is too low by a share below 1e-11.
constexpr double inflation = 1.001;

/// A number with |B_k(x)| <= growth^k for all k and |x| <= reach.
template <class Real>
Real basis_growth(Basis basis, const Real& reach) {
  if (basis == Basis::monomial) return reach;
  if (reach <= 1) return 1;
  // |T_k(x)| <= (|x| + sqrt(x^2 - 1))^k. The root halves the 3 roundings under it, and 3 follow: 4.5 <= 8.
  return (reach + sqrt((reach - 1) * (reach + 1))) * (1 + 8 * unit_roundoff<Real>());
}

// Horner's or Clenshaw's recurrence on truncated polynomials in t. Whatever step k loses, to rounding or to truncation,
// acts exactly as a change in coefficient k, and so changes the result by at most its size times growth^k.
template <class Real>
[[gnu::always_inline]] inline TaylorModel<Real> expanded(const Series<Real>& series, const Span<Real>& span,
                                                         std::span<const Real> slack) {
  constexpr int order = TaylorModel<Real>::order;
  const bool chebyshev = series.basis == Basis::chebyshev;
  const Real roundoff = unit_roundoff<Real>();
  // In one step: 4 operations on each of the 8 terms, the coefficient, and 14 operations on noise and tail: 47 <= 64.
  // What the tail loses so is counted as noise, which |t| <= 1 allows.
  const Real underflow = 64 * underflow_bound<Real>();
  const Real growth = basis_growth(series.basis, span.reach);
  Real center = chebyshev ? 2 * span.center : span.center;
  Real radius = chebyshev ? 2 * span.radius : span.radius;
  const Real step_size = abs(center) + radius;

  std::array<Real, order> newer{};
  std::array<Real, order> older{};
  Real newer_size = 0;
  Real older_size = 0;
  Real noise = 0;
  Real tail = 0;
  for (int k = count(series.coefficients) - 1; k >= 0; --k) {
    if (k == 0) {
      center = span.center;
      radius = span.radius;
    }
    const Real& coefficient = series.coefficients[k];
    // A term of `newer` meets a product, a sum and a difference, and one of `older` only the last: at most 3 <= 4.
    // The coefficient comes with 6 roundings and meets the sum and the difference: 8 <= 11.
    Real lost = roundoff * (4 * (step_size * newer_size + older_size) + 11 * abs(coefficient)) + underflow;
    if (!slack.empty()) lost += slack[k];
    noise = noise * growth + lost;
    tail = tail * growth + radius * abs(newer[order - 1]);

    std::array<Real, order> next;
    next[0] = center * newer[0] + coefficient;
#pragma GCC unroll 8
    for (int j = 1; j < order; ++j) next[j] = center * newer[j] + radius * newer[j - 1];
    if (chebyshev) {
#pragma GCC unroll 8
      for (int j = 0; j < order; ++j) next[j] -= older[j];
      older = std::move(newer);
      older_size = newer_size;
    }
    newer = std::move(next);
    newer_size = ((abs(newer[0]) + abs(newer[1])) + (abs(newer[2]) + abs(newer[3]))) +
                 ((abs(newer[4]) + abs(newer[5])) + (abs(newer[6]) + abs(newer[7])));
  }
  static_assert(order == 8, "the sum above names every term");
  return {std::move(newer), noise * inflation, tail * inflation};
}

ATOMOPT_VECTOR_CLONES TaylorModel<double> expanded_in_doubles(const Series<double>& series, const Span<double>& span,
                                                              std::span<const double> slack) {
  return expanded(series, span, slack);
}

/// left' G right as one series, with the errors of its coefficients in `slack`.
template <class Real>
TaylorModel<Real> bilinear_form(const RoundedMatrix<Real>& matrix, const std::vector<Real>& left,
                                const std::vector<Real>& right, const Span<Real>& span) {
  const int size = matrix.size();
  const int length = matrix.length();
  std::vector<Real> storage(2 * length);
  const std::span<Real> values = std::span(storage).first(length);
  const std::span<Real> slack = std::span(storage).last(length);
  Real largest = 1;
  for (int i = 0; i < size; ++i) {
    largest = std::max<Real>({largest, abs(left[i]), abs(right[i])});
    for (int k = 0; k < length; ++k) {
      Real row = 0;
      Real row_size = 0;
      for (int j = 0; j < size; ++j) {
        const Real product = matrix.entry(i, j).coefficients[k] * right[j];
        row += product;
        row_size += abs(product);
      }
      values[k] += left[i] * row;
      slack[k] += abs(left[i]) * row_size;
    }
  }
  // Each of the size^2 terms takes w from its coefficient and from at most 4 operations, and later factors enlarge that
  // by at most largest^2. The slack's own 2 operations make 7 <= 8.
  const Real underflow = underflow_bound<Real>() * largest * largest * (8 * size * size);
  // A term has the 6 roundings of its coefficient, 2 products, and size - 1 in each of two sums: 2 size + 6.
  for (Real& bound : slack) bound = bound * (unit_roundoff<Real>() * (2 * size + 8)) + underflow;
  return TaylorModel<Real>::of({matrix.basis(), values}, span, slack);
}

}  // namespace

template <class Real>
Span<Real>::Span(const Real& from, const Real& to, const Real& middle)
    : center(middle), reach(std::max<Real>(abs(from), abs(to))) {
  if (from == to) return;
  // The radius has 3 roundings. So have low and high, whose size is at most 1.
  const Real pad = 4 * unit_roundoff<Real>();
  radius = std::max<Real>(center - from, to - center) * (1 + pad) + underflow_bound<Real>();
  low = std::max<Real>((from - center) / radius - pad, -1);
  high = std::min<Real>((to - center) / radius + pad, 1);
}

template <class Real>
TaylorModel<Real> TaylorModel<Real>::of(const Series<Real>& series, const Span<Real>& span,
                                        std::span<const Real> slack) {
  if constexpr (std::same_as<Real, double>) return expanded_in_doubles(series, span, slack);
  return expanded(series, span, slack);
}

template <class Real>
TaylorModel<Real> TaylorModel<Real>::operator+(const TaylorModel& other) const {
  TaylorModel sum;
  for (int j = 0; j < order; ++j) sum.terms[j] = terms[j] + other.terms[j];
  // Each of the 8 terms is rounded once, and noise and tail take 7 operations: 15 <= 16.
  sum.noise =
      (noise + other.noise + unit_roundoff<Real>() * sum.size_from(0) + 16 * underflow_bound<Real>()) * inflation;
  sum.tail = (tail + other.tail) * inflation;
  return sum;
}

template <class Real>
TaylorModel<Real> TaylorModel<Real>::operator-() const {
  TaylorModel negated = *this;
  for (Real& term : negated.terms) term = -term;
  return negated;
}

template <class Real>
TaylorModel<Real> TaylorModel<Real>::times(const Real& constant, const Real& linear) const {
  const Real size = abs(constant) + abs(linear);
  TaylorModel product;
  product.terms[0] = constant * terms[0];
  for (int j = 1; j < order; ++j) product.terms[j] = constant * terms[j] + linear * terms[j - 1];
  // Each old term meets a product and a sum, under each of the two factors. The w beside it stands for an underflow of
  // that bound. There are 22 operations on terms, and 8 more on noise and tail: 30 <= 32.
  product.noise = (size * (noise + 2 * unit_roundoff<Real>() * size_from(0) + underflow_bound<Real>()) +
                   32 * underflow_bound<Real>()) *
                  inflation;
  product.tail = (size * tail + abs(linear * terms[order - 1])) * inflation;
  return product;
}

template <class Real>
Real TaylorModel<Real>::size_from(int first) const {
  Real size = tail;
  for (int j = first; j < order; ++j) size += abs(terms[j]);
  return size;
}

// For |t| <= 1 the model is at least terms[0] + slope t + bend t^2 - noise, where bend gives way to all higher terms.
template <class Real>
Real TaylorModel<Real>::lower(const Span<Real>& span) const {
  const Real size = size_from(0);
  // No number below is larger than 4 (size + noise), so after this test nothing overflows.
  if (!isfinite(16 * (size + noise + span.radius))) return -infinity<Real>();
  const Real& slope = terms[1];
  Real bend = terms[2] - tail;
  for (int j = 3; j < order; ++j) {
    if (j % 2 == 1 || terms[j] < 0) bend -= abs(terms[j]);
  }
  const bool vertex_inside = slope + 2 * bend * span.low < 0 && slope + 2 * bend * span.high > 0;
  const Real least = vertex_inside
                         ? -slope * (slope / (4 * bend))
                         : std::min<Real>(span.low * (slope + bend * span.low), span.high * (slope + bend * span.high));
  // In units of size_from(1): 6 roundings in bend, 3 in least, and 2 in the last line, which also act on terms[0].
  // If rounding hides a vertex, the slope at that end is wrong by at most 2, over a width of at most 2. So 15 <= 24,
  // and 2 <= 4. A vertex that is only believed inside has bend > 0, and so still gives a lower bound.
  // All of this takes at most 26 operations that can underflow.
  const Real rounding = unit_roundoff<Real>() * (4 * abs(terms[0]) + 24 * size_from(1)) + 32 * underflow_bound<Real>();
  return terms[0] + least - (noise + rounding) * inflation;
}

// Any vector v is sound, so the rounded one needs no error term.
template <class Real>
TaylorModel<Real> RoundedMultiplier<Real>::enclose(const RoundedMatrix<Real>& matrix, const Span<Real>& span) const {
  if (matrix.size() == 1) return applied_to(TaylorModel<Real>::of(matrix.entry(), span), span);
  TaylorModel<Real> form = bilinear_form(matrix, vector, vector, span);
  if (!slope.empty()) {
    std::vector<Real> turn = slope;
    for (Real& entry : turn) entry *= span.radius;
    form = form + bilinear_form(matrix, vector, turn, span).times(0, 2) +
           bilinear_form(matrix, turn, turn, span).times(0, 1).times(0, 1);
  }
  return form.times(weight, 0);
}

template <class Real>
TaylorModel<Real> RoundedMultiplier<Real>::applied_to(const TaylorModel<Real>& scalar, const Span<Real>& span) const {
  const Real turn = slope.empty() ? Real(0) : slope[0] * span.radius;
  return scalar.times(vector[0], turn).times(vector[0], turn).times(weight, 0);
}

// The recurrence of `expanded` with a radius of 0, and so with its error bound.
int shown_sign(const Series<double>& series, double x) {
  const bool chebyshev = series.basis == Basis::chebyshev;
  const double growth = basis_growth(series.basis, abs(x));
  const double factor = chebyshev ? 2 * x : x;
  double newer = 0;
  double older = 0;
  double noise = 0;
  for (int k = count(series.coefficients) - 1; k >= 0; --k) {
    const double coefficient = series.coefficients[k];
    noise =
        noise * growth + (unit_roundoff<double>() * (4 * (abs(factor * newer) + abs(older)) + 11 * abs(coefficient)) +
                          64 * underflow_bound<double>());
    const double next = (k > 0 ? factor : x) * newer + (coefficient - older);
    if (chebyshev) older = newer;
    newer = next;
  }
  return isfinite(newer) && abs(newer) > noise * inflation ? int{newer > 0} - int{newer < 0} : 0;
}

template struct Span<double>;
template struct Span<long double>;
template struct Span<Float>;
template struct TaylorModel<double>;
template struct TaylorModel<long double>;
template struct TaylorModel<Float>;
template struct RoundedMultiplier<double>;
template struct RoundedMultiplier<long double>;
template struct RoundedMultiplier<Float>;

}  // namespace atomopt
