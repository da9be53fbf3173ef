// The one walk behind every exact sign chart.
#pragma once

#include <map>

#include "model/problem/fraction_parts.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {

/// The signs at a point that moves to the right, or just past it. A polynomial joins the walk when its sign is
/// first asked for, so what is asked may depend on the answers.
class MovingSigns final : public SignOracle {
 public:
  /// Gives the roots of a polynomial from where the walk starts to where it ends, and its sign after the last.
  using Isolate = std::function<std::pair<std::vector<RealRoot>, int>(const Polynomial&)>;

  MovingSigns(Isolate isolate, Watch& watch) : isolate_(std::move(isolate)), watch_(watch) {}

  std::optional<int> sign(const Polynomial& polynomial) override {
    if (polynomial.degree() < 1) return polynomial.coefficient(0).sign();
    Zeros& zeros = known_.try_emplace(&polynomial.storage(), polynomial, isolate_).first->second;
    if (zeros.seen_at != step_) catch_up(zeros);
    if (!is_past_) return zeros.is_on_root ? 0 : zeros.signs[zeros.ahead];
    if (zeros.ahead < count(zeros.roots) &&
        (next_ == nullptr ||
         (next_ != &zeros.roots[zeros.ahead] && compare_roots(zeros.roots[zeros.ahead], *next_, watch_) < 0)))
      next_ = &zeros.roots[zeros.ahead];
    return zeros.signs[zeros.ahead];
  }

  /// To the nearest root of all that was asked about the gap. Null at the end of the line.
  RealRoot* move_on() {
    ++step_;
    is_past_ = false;
    return here_ = std::exchange(next_, nullptr);
  }
  void look_past() { is_past_ = true; }

 private:
  struct Zeros {
    Zeros(Polynomial of, const Isolate& isolate) : polynomial(std::move(of)) {
      int last_sign = 0;
      std::tie(roots, last_sign) = isolate(polynomial);
      for (const RealRoot& root : roots) signs.push_back(sign_at(polynomial, root.from()));
      signs.push_back(last_sign);
    }

    Polynomial polynomial;
    std::vector<RealRoot> roots;
    /// Before each root, and after the last.
    std::vector<int> signs;
    /// The first root past the point.
    int ahead = 0;
    bool is_on_root = false;
    int seen_at = 0;
  };

  void catch_up(Zeros& zeros) {
    zeros.seen_at = step_;
    zeros.is_on_root = false;
    while (zeros.ahead < count(zeros.roots) && !zeros.is_on_root) {
      RealRoot& root = zeros.roots[zeros.ahead];
      const int order = &root == here_ ? 0 : compare_roots(root, *here_, watch_);
      if (order > 0) return;
      zeros.is_on_root = order == 0;
      ++zeros.ahead;
    }
  }

  Isolate isolate_;
  Watch& watch_;
  std::map<const Polynomial::Storage*, Zeros> known_;
  RealRoot* here_ = nullptr;
  RealRoot* next_ = nullptr;
  bool is_past_ = true;
  int step_ = 0;
};

}  // namespace atomopt
