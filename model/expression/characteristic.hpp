// Characteristic polynomials and adjugates, by Faddeev and LeVerrier's recurrence, which divides only by whole numbers.
#pragma once

#include "model/numbers/numbers.hpp"

namespace atomopt {

template <class Entry>
using SquareRows = std::vector<std::vector<Entry>>;

/// With M_1 = I, e_k = tr(G M_k) / k and M_(k+1) = e_k I - G M_k. Then det(tI + G) is the sum of e_k t^(n-k), with
/// e_0 = 1, and its adjugate that of M_k t^(n-k). Returns e_1, ..., e_n, and gives each M_k to `visit`.
template <class Entry, class Visit>
std::vector<Entry> characteristic_coefficients(const SquareRows<Entry>& g, Visit visit) {
  const int size = count(g);
  std::vector<Entry> coefficients;
  SquareRows<Entry> m(size, std::vector<Entry>(size));
  for (int i = 0; i < size; ++i) m[i][i] = 1;
  for (int k = 1; k <= size; ++k) {
    visit(m);
    SquareRows<Entry> next(size, std::vector<Entry>(size));
    Entry trace = 0;
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        for (int l = 0; l < size && (k < size || i == j); ++l) next[i][j] = next[i][j] - g[i][l] * m[l][j];
      }
      trace = trace - next[i][i];
    }
    coefficients.push_back(trace * Entry(Rational(1, k)));
    for (int i = 0; i < size; ++i) next[i][i] = next[i][i] + coefficients.back();
    m = std::move(next);
  }
  return coefficients;
}

}  // namespace atomopt
