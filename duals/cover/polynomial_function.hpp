// A polynomial as the cover sees it.
#pragma once

#include <Eigen/Core>

#include "duals/cover/series.hpp"

namespace atomopt {

template <class Real>
class PolynomialFunction final : public Function<Real> {
 public:
  explicit PolynomialFunction(const Polynomial& polynomial)
      : exact_(polynomial), exact_slope_(polynomial.derivative()), rounded_(exact_), slope_(exact_slope_) {}

  Jet<Real> jet(const Real& x) const override { return jet_at(rounded_.entry(), x); }

  std::vector<Real> values(const std::vector<Real>& points) const override {
    std::vector<Real> result(points.size());
    int done = 0;
    if constexpr (std::same_as<Real, double>) {
      // Several points at once become vector instructions.
      constexpr int lanes = 8;
      using Lanes = Eigen::Array<double, lanes, 1>;
      for (; done + lanes <= count(points); done += lanes)
        Lanes::Map(&result[done]) =
            sum_series(rounded_.entry(), Lanes(Lanes::Map(&points[done])), Lanes(Lanes::Zero()));
    }
    for (; done < count(points); ++done) result[done] = sum_series(rounded_.entry(), points[done], Real(0));
    return result;
  }

  TaylorModel<Real> enclose(const Span<Real>& span) const override {
    return TaylorModel<Real>::of(rounded_.entry(), span);
  }
  TaylorModel<Real> enclose_slope(const Span<Real>& span) const override {
    return TaylorModel<Real>::of(slope_.entry(), span);
  }

  int cost() const override { return rounded_.length(); }

  std::optional<Rational> exact_value(const Rational& x) const override { return exact_(x); }
  std::optional<int> exact_slope_sign(const Rational& x) const override { return sign_at(exact_slope_, x); }

 private:
  Polynomial exact_;
  Polynomial exact_slope_;
  RoundedMatrix<Real> rounded_;
  RoundedMatrix<Real> slope_;
};

}  // namespace atomopt
