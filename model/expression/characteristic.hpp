// Characteristic polynomials and adjugates, by Faddeev and LeVerrier's recurrence, which divides only by whole numbers.
#pragma once

#include "model/numbers/numbers.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

template <class Entry>
using SquareRows = std::vector<std::vector<Entry>>;

enum class Symmetry { none, symmetric };

/// With M_1 = I, e_k = tr(G M_k) / k and M_(k+1) = e_k I - G M_k. Then det(tI + G) is the sum of e_k t^(n-k), with
/// e_0 = 1, and its adjugate that of M_k t^(n-k). Returns e_1, ..., e_n, and gives each M_k to `visit`.
template <class Entry, class Visit, class Multiply = std::multiplies<>>
std::vector<Entry> characteristic_coefficients(const SquareRows<Entry>& g, Visit visit,
                                               Symmetry symmetry = Symmetry::none, Multiply times = {}) {
  const int size = count(g);
  std::vector<Entry> coefficients;
  SquareRows<Entry> m(size, std::vector<Entry>(size));
  for (int i = 0; i < size; ++i) m[i][i] = Entry(1);
  SquareRows<Entry> product = g;
  for (int k = 1;; ++k) {
    visit(m);
    Entry trace{};
    for (int i = 0; i < size; ++i) trace = std::move(trace) + product[i][i];
    coefficients.push_back(Rational(1, k) * std::move(trace));
    if (k == size) return coefficients;
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) m[i][j] = (i == j ? coefficients.back() : Entry()) - product[i][j];
    }
    for (int index = 0; index < size * size; ++index) {
      const int i = index / size;
      const int j = index % size;
      // The last step needs only the trace.
      if ((j > i && symmetry == Symmetry::symmetric) || (j != i && k + 1 == size)) continue;
      Watch::poll_in_scope();
      product[i][j] = Entry();
      for (int l = 0; l < size; ++l) product[i][j] = std::move(product[i][j]) + times(g[i][l], m[l][j]);
      if (symmetry == Symmetry::symmetric) product[j][i] = product[i][j];
    }
  }
}

}  // namespace atomopt
