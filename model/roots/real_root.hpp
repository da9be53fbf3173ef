// Real algebraic numbers, by isolating intervals.
#pragma once

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/frame.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// The only root of a squarefree polynomial in the open interval (from, to). The ends are not roots.
class RealRoot {
 public:
  RealRoot(Polynomial squarefree, Rational from, Rational to);

  const Polynomial& polynomial() const { return polynomial_; }
  const Rational& from() const { return from_; }
  const Rational& to() const { return to_; }
  Rational width() const { return to_ - from_; }
  /// The root itself, once it is known to be rational.
  const std::optional<Rational>& exact_value() const { return exact_value_; }

  /// The sign of root - x. The interval no longer holds x afterwards, unless x is the root.
  int compare(const Rational& x);
  /// Shrinks the interval by at least a quarter, and quadratically once secants aim well.
  void refine();
  /// The root to this many significant bits, or exactly if it is a short rational.
  Rational approximate(long bits, Watch& watch);

  /// The same for the x whose t this is.
  Rational approximate(const Frame& frame, long bits, Watch& watch);

  /// Whether `other` is zero here. If so, the defining polynomial becomes the common factor.
  bool is_root_of(const Polynomial& other);
  /// The same for a factor of the defining polynomial.
  bool is_root_of_factor(const Polynomial& factor);
  /// Shrinks the defining polynomial h until other = h^m q with q nonzero at the root.
  void adapt_to(Polynomial other);

 private:
  void settle(const Rational& value);

  Polynomial polynomial_;
  Rational from_;
  Rational to_;
  int sign_before_ = 0;
  long secant_bits_ = 2;
  std::optional<Rational> exact_value_;
};

/// The sign of one - other. Distinct roots end with disjoint intervals.
int compare_roots(RealRoot& one, RealRoot& other, Watch& watch);

/// Descartes' bound on the roots in the open interval, with multiplicity, or less where floating point shows that. It
/// is exact when it is 0 or 1.
int sign_variations(const Polynomial& polynomial, const Rational& from, const Rational& to);

/// The roots in (from, to) in ascending order. The polynomial must not be zero at the ends.
std::vector<RealRoot> isolate_roots(const Polynomial& squarefree, const Rational& from, const Rational& to,
                                    Watch& watch);

/// All of them, each once.
std::vector<RealRoot> real_roots(const Polynomial& polynomial, Watch& watch);

/// A factor of the source, perhaps scaled. It stays a Chebyshev series where floating point is to work on it.
Polynomial conditioned_like(const Polynomial& factor, const Polynomial& source);

/// Where to cut (from, to): at 0, else in the middle, on a logarithmic scale if the ends differ widely in size.
Rational cut_point(const Rational& from, const Rational& to);

/// The same, but never a root. It moves into the wider side, so that both sides of a root shrink in turn.
template <class IsRoot>
Rational cut_beside_roots(Rational from, Rational to, IsRoot is_root) {
  for (;;) {
    Rational cut = cut_point(from, to);
    if (!is_root(cut)) return cut;
    (cut - from > to - cut ? to : from) = std::move(cut);
  }
}

/// A power of two above the size of every complex root.
Rational root_bound(const Polynomial& polynomial);

}  // namespace atomopt
