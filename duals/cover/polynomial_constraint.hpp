// A polynomial constraint as the cover sees it.
#pragma once

#include <memory>

#include "duals/cover/series.hpp"
#include "model/polynomial/definiteness.hpp"

namespace atomopt {

template <class Real>
class MarginFinder;

template <class Real>
class PolynomialConstraint final : public ConstraintFunction<Real> {
 public:
  /// The constraint must outlive this.
  explicit PolynomialConstraint(const Constraint& constraint);
  ~PolynomialConstraint() override;

  int size() const override { return rounded_.size(); }
  Relation relation() const override { return exact_.relation; }

  Jet<Real> jet(int row, int column, const Real& x) const override { return jet_at(rounded_.entry(row, column), x); }
  bool holds(const Real& x) override;
  const Margin<Real>& margin(const Real& x) override;

  TaylorModel<Real> enclose(const Span<Real>& span) const override {
    return TaylorModel<Real>::of(rounded_.entry(), span);
  }
  TaylorModel<Real> enclose(const RoundedMultiplier<Real>& multiplier, const Span<Real>& span) const override {
    return multiplier.enclose(rounded_, span);
  }

  int cost() const override { return rounded_.length(); }

  bool is_active_at(const Rational& x) const override {
    return definiteness_at(exact_.matrix, x) == Definiteness::semidefinite;
  }

 private:
  const Constraint& exact_;
  const RoundedMatrix<Real> rounded_;
  const std::unique_ptr<MarginFinder<Real>> finder_;
};

/// A vector with few bits that probably has v' A v < 0, or an empty one.
std::vector<Rational> negative_direction(const RationalRows& lower);

}  // namespace atomopt
