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
  /// A search would rather cut: it leaves a sign open if exact algebra is dear, or if a linear root lies inside.
  bool is_searching = false;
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
  /// Whether a stretch that names no root takes that of the first polynomial that has just one.
  enum class Root { as_given, first_found };

  StretchSigns(const SignStretch& stretch, SignCache& cache, Root choice = Root::as_given);

  std::optional<int> sign(const Polynomial& polynomial) override;
  std::optional<int> sign_without_roots(const Polynomial& polynomial) override;
  /// Changes sign at the root, and nowhere else on the stretch. Null if there is none.
  RootCounter* root() const { return root_; }

  int side = 0;

 private:
  enum class Found { no_root, only_the_root, unknown };

  int sign_inside(const Polynomial& polynomial) const;
  Found roots_of(RootCounter& counter);

  const SignStretch& stretch_;
  SignCache& cache_;
  Root choice_;
  RootCounter* root_ = nullptr;
  std::map<const RootCounter*, Found> known_;
};

}  // namespace atomopt
