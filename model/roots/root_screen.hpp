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

  /// 0 unless it is shown.
  int sign_at(const Rational& x) const {
    const Span<Real> span(to_real<Real>(x, Rounding::down), to_real<Real>(x, Rounding::up));
    const auto model = TaylorModel<Real>::of(values_.entry(), span);
    return model.lower(span) > 0 ? 1 : -int{model.upper(span) < 0};
  }

  Screened on(const Rational& from, const Rational& to) const {
    const Span<Real> span(to_real<Real>(from, Rounding::down), to_real<Real>(to, Rounding::up));
    const auto has_one_sign = [&](const TaylorModel<Real>& model) {
      return model.lower(span) > 0 || model.upper(span) < 0;
    };
    const auto model = TaylorModel<Real>::of(values_.entry(), span);
    if (has_one_sign(model)) return Screened::no_root;
    if (has_one_sign(TaylorModel<Real>::of(slopes_.entry(), span))) return Screened::monotone;
    // Where the terms grow by orders of magnitude across the span, the tail says nothing of the noise inside.
    const auto center = TaylorModel<Real>::of(values_.entry(), Span<Real>(span.center, span.center));
    const bool is_clear =
        isfinite(model.size_from(0)) && abs(center.terms[0]) + abs(model.terms[1]) > clear_of_noise * center.noise;
    return is_clear && span.radius > clear_of_noise * unit_roundoff<Real>() * span.reach ? Screened::too_wide
                                                                                         : Screened::blurred;
  }

 private:
  static constexpr int clear_of_noise = 1024;

  RoundedMatrix<Real> values_;
  RoundedMatrix<Real> slopes_;
};

}  // namespace atomopt
