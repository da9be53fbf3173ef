// Signs and counts of roots of one polynomial on many intervals, with what they share prepared once.
#pragma once

#include <map>
#include <memory>
#include "model/polynomial/frame.hpp"
#include "model/roots/root_screen.hpp"

namespace atomopt {

class RootCounter {
 public:
  /// For an interval on which doubles would do if it were narrower.
  enum class IfWide { use_algebra, give_up };

  /// The polynomial must not be constant.
  explicit RootCounter(Polynomial polynomial);

  const Polynomial& polynomial() const { return polynomial_; }
  /// The same in the t of the frame, which is x unless the polynomial is a framed series.
  const Polynomial& series() const { return series_; }
  const Frame& frame() const { return frame_; }
  /// Null at low degrees, where exact algebra is as fast.
  const RootScreen<double>* screen() const { return screen_ ? &*screen_ : nullptr; }

  int sign_at(const Rational& x) const;
  /// At least the number of distinct roots in the open interval, and exact if it is 0 or 1. A missing end is infinite.
  int roots_between(const std::optional<Rational>& from, const std::optional<Rational>& to, IfWide if_wide);
  /// Changes sign at each root that has been counted as the only one of its interval.
  RootCounter& simplest() { return simple_ ? *simple_ : *this; }
  /// Whether this vanishes at the only root of `other` in the interval. Neither may vanish at an end.
  bool shares_root(const RootCounter& other, const Rational& from, const Rational& to);

 private:
  Rational to_t(const Rational& x) const { return is_framed_ ? frame_.to_t(x) : x; }
  RootCounter* without_repeats();
  int by_descartes(const std::optional<Rational>& from, const std::optional<Rational>& to);

  Polynomial polynomial_;
  bool is_framed_;
  Polynomial series_;
  Frame frame_;
  std::optional<RootScreen<double>> screen_;
  /// The squarefree part, if that has been looked for and is another polynomial.
  std::unique_ptr<RootCounter> simple_;
  bool has_looked_for_repeats_ = false;
  /// At degree 1, the root and the sign after it.
  std::optional<std::pair<Rational, int>> linear_;
  /// The last interval that Descartes' rule cleared. It would clear each part of that too.
  std::optional<std::pair<Rational, Rational>> root_free_;
  /// Null where there is no common factor.
  std::map<const RootCounter*, std::unique_ptr<RootCounter>> common_factors_;
};

}  // namespace atomopt
