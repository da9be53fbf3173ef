// Counts roots with Taylor models, which costs the degree where exact algebra costs its cube.
#pragma once

#include "model/enclosure/doubles/taylor_model.hpp"

namespace atomopt {

enum class Screened {
  no_root,
  /// The slope has no root.
  monotone,
  /// Narrower intervals will show more.
  too_wide,
  /// Only more digits would.
  blurred,
};

template <class Real>
class RootScreen {
 public:
  explicit RootScreen(const Polynomial& polynomial) : values_(polynomial), slopes_(polynomial.derivative()) {}

  Series<Real> series() const { return values_.entry(); }

  /// A hasty look spares itself a model of the slope where that of the values bends too much to hope for one sign.
  Screened on(const Rational& from, const Rational& to, bool is_hasty = false) const {
    const Span<Real> span(to_real<Real>(from, Rounding::down), to_real<Real>(to, Rounding::up));
    const auto has_one_sign = [&](const TaylorModel<Real>& model) {
      return model.lower(span) > 0 || model.upper(span) < 0;
    };
    const auto model = TaylorModel<Real>::of(values_.entry(), span);
    if (has_one_sign(model)) return Screened::no_root;
    const bool may_be_monotone = !is_hasty || abs(model.terms[1]) > model.size_from(2);
    if (may_be_monotone && has_one_sign(TaylorModel<Real>::of(slopes_.entry(), span))) return Screened::monotone;
    const auto stands_out = [&](const TaylorModel<Real>& at_center) {
      return abs(at_center.terms[0]) + abs(model.terms[1]) > clear_of_noise * at_center.noise;
    };
    // Where the terms grow by orders of magnitude across the span, its noise says nothing of that inside.
    const bool is_clear =
        isfinite(model.size_from(0)) &&
        (stands_out(model) || stands_out(TaylorModel<Real>::of(values_.entry(), Span<Real>(span.center, span.center))));
    return is_clear && span.radius > clear_of_noise * unit_roundoff<Real>() * span.reach ? Screened::too_wide
                                                                                         : Screened::blurred;
  }

 private:
  static constexpr int clear_of_noise = 1024;

  RoundedMatrix<Real> values_;
  RoundedMatrix<Real> slopes_;
};

}  // namespace atomopt
