// Coefficients in doubles as the cover sees them.
#pragma once

#include "duals/cover/series.hpp"

namespace atomopt {

/// In powers of the variable. The terms must outlive it.
class SeriesFunction final : public Function<double> {
 public:
  explicit SeriesFunction(std::span<const double> terms) : series_{Basis::monomial, terms}, slope_(terms.size()) {
    for (int k = 1; k < count(terms); ++k) slope_[k - 1] = k * terms[k];
  }

  Jet<double> jet(const double& t) const override { return jet_at(series_, t); }
  std::vector<double> values(const std::vector<double>& points) const override {
    std::vector<double> result(points.size());
    std::ranges::transform(points, result.begin(), [&](double t) { return sum_series(series_, t, 0.0); });
    return result;
  }
  TaylorModel<double> enclose(const Span<double>& span) const override {
    return TaylorModel<double>::of(series_, span);
  }
  TaylorModel<double> enclose_slope(const Span<double>& span) const override {
    return TaylorModel<double>::of({Basis::monomial, slope_}, span);
  }
  int cost() const override { return count(series_.coefficients); }
  std::optional<Rational> exact_value(const Rational& /*t*/) const override { return std::nullopt; }
  std::optional<int> exact_slope_sign(const Rational& /*t*/) const override { return std::nullopt; }

 private:
  Series<double> series_;
  std::vector<double> slope_;
};

}  // namespace atomopt
