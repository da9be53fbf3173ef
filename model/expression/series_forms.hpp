// Sums given by lists of coefficients, for expressions and for polynomials in several variables.
#pragma once

#include "model/numbers/numbers.hpp"
#include "model/support/limits.hpp"

namespace atomopt {

template <class Entry>
void require_coefficients(const std::vector<Entry>& list) {
  if (list.empty()) throw InputError("the list of coefficients is empty");
  if (count(list) > limits::degree + 1) throw InputError("this list is past the degree limit of 20,000");
}

/// A sum of one term does not depend on x, but is defined only where x is.
template <class Entry>
Entry only_term(const std::vector<Entry>& list, const Entry& x) {
  return list.front() + Entry(0) * x;
}

template <class Entry>
Entry horner_sum(const std::vector<Entry>& descending, const Entry& x) {
  require_coefficients(descending);
  if (descending.size() == 1) return only_term(descending, x);
  Entry sum = descending.front();
  for (int k = 1; k < count(descending); ++k) sum = sum * x + descending[k];
  return sum;
}

template <class Entry>
Entry clenshaw_sum(const std::vector<Entry>& ascending, const Entry& x) {
  require_coefficients(ascending);
  if (ascending.size() == 1) return only_term(ascending, x);
  const Entry doubled = 2 * x;
  Entry newer = ascending.back();
  Entry older = 0;
  for (int k = count(ascending) - 2; k >= 0; --k)
    older = std::exchange(newer, (k > 0 ? doubled : x) * newer - older + ascending[k]);
  return newer;
}

/// The sum of C(n, k) t^k (1 - t)^(n - k) points[k], by Horner's rule in 1 - t.
template <class Entry>
Entry bernstein_sum(const std::vector<Entry>& points, const Entry& t) {
  require_coefficients(points);
  if (points.size() == 1) return only_term(points, t);
  const Entry rest = 1 - t;
  Entry sum = points.front();
  Entry weight = 1;
  for (int k = 1; k < count(points); ++k) {
    weight = weight * t * Entry(Rational(count(points) - k, k));
    sum = sum * rest + weight * points[k];
  }
  return sum;
}

/// By doubling: T_2n = 2 T_n^2 - 1 and T_2n+1 = 2 T_n T_n+1 - T_1.
template <class Entry>
Entry chebyshev_of(int degree, const Entry& x) {
  Entry low = 1;
  Entry high = x;
  for (int bit = 1 << 14; bit > 0; bit /= 2) {
    if (bit > degree) continue;
    Entry middle = 2 * (low * high) - x;
    if ((degree & bit) == 0) {
      low = 2 * (low * low) - 1;
      high = std::move(middle);
    } else {
      high = 2 * (high * high) - 1;
      low = std::move(middle);
    }
  }
  return low;
}

}  // namespace atomopt
