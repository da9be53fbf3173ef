// The exact signs of polynomials at a point, and on the parts of a stretch.
#pragma once

#include "check/expression_proof.hpp"
#include "model/problem/fraction_parts.hpp"
#include "model/roots/root_counter.hpp"

namespace atomopt {

/// What the points and stretches of one problem share.
class SignCache {
 public:
  explicit SignCache(Watch& work) : watch(work) {}

  /// Of a polynomial that is not constant.
  RootCounter& counter(const Polynomial& polynomial) {
    return counters_.try_emplace(&polynomial.storage(), polynomial).first->second;
  }
  int sign_at(const Polynomial& polynomial, const Rational& x);

  Watch& watch;
  /// A search would rather cut a stretch than pay for exact algebra on it.
  RootCounter::IfWide if_wide = RootCounter::IfWide::use_algebra;
  /// The polynomials whose signs the last stretch left open.
  std::vector<Polynomial> open;

 private:
  /// Each holds its polynomial, so that the address stays its own.
  std::map<const Polynomial::Storage*, RootCounter> counters_;
};

class PointSigns final : public SignOracle {
 public:
  PointSigns(const Rational& point, SignCache& cache) : point_(point), cache_(cache) {}
  std::optional<int> sign(const Polynomial& polynomial) override { return cache_.sign_at(polynomial, point_); }

 private:
  const Rational& point_;
  SignCache& cache_;
};

/// On the part of a stretch that `side` names. One root cuts it into three parts, and any other leaves a sign open.
class StretchSigns final : public SignOracle {
 public:
  StretchSigns(const SignStretch& stretch, SignCache& cache);

  std::optional<int> sign(const Polynomial& polynomial) override;
  std::optional<int> sign_without_roots(const Polynomial& polynomial) override;
  /// Cuts the stretch at the root of a polynomial whose sign was open, if it has just one. The result changes sign
  /// there, and nowhere else on the stretch. Otherwise it is null.
  RootCounter* cut_at_root_of(const Polynomial& polynomial);

  int side = 0;

 private:
  int sign_inside(const Polynomial& polynomial) const;
  /// 0, 1 for a root that is not at an end of a finite stretch, or else more.
  int roots_of(RootCounter& counter);

  const SignStretch& stretch_;
  SignCache& cache_;
  RootCounter* root_ = nullptr;
  std::map<const RootCounter*, int> counts_;
};

}  // namespace atomopt
