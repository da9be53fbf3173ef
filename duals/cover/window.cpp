#include "duals/cover/window.hpp"

#include <algorithm>

#include "duals/cover/polynomial_constraint.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {
namespace {

/// A root bound is usually within a factor 16 of the last root, and a test costs as much as a few cells.
constexpr int most_distance_halvings = 4;
/// Exact feasibility is dear, so only the search that must succeed goes on beyond this many points.
constexpr int cheap_feasibility_tries = 3;
/// Bits of the objective's growth across a window, beyond which doubles resolve little of it.
constexpr long far_growth_bits = 100;

/// The ray from direction * distance on.
struct Tail {
  Rational distance;
  Reason reason;
};

/// A short distance beyond which the polynomial rises, and is positive too if that is asked.
/// The leading coefficient must be positive.
Rational rise_distance(const Polynomial& polynomial, bool positive) {
  const auto passes = [&](const Rational& x) {
    return rises_beyond(polynomial, x) && (!positive || sign_at(polynomial, x) > 0);
  };
  Rational good = root_bound(polynomial);
  while (!passes(good)) good *= 2;
  Rational step = good / 2;
  for (int halving = 0; halving < most_distance_halvings && passes(step); ++halving, step /= 2) good = step;
  // At degree n, a window wider by the share s costs about n s more pieces.
  for (int share = polynomial.degree() / 16; share > 0; share /= 2) {
    step /= 2;
    if (passes(good - step)) good -= step;
  }
  return good;
}

class TailFinder {
 public:
  TailFinder(const Problem& problem, int direction, SignChecker& signs, Watch& watch)
      : problem_(problem), direction_(direction), signs_(signs), watch_(watch) {}

  /// From the signs that cost little: diagonal entries, leading matrices and a rising objective.
  std::optional<Tail> cheap_tail() {
    for (int index = 0; index < count(problem_.constraints()); ++index) {
      const Constraint& constraint = problem_.constraints()[index];
      if (is_linear(constraint)) continue;
      if (constraint.matrix.size() == 1) consider({index, 0}, constraint.matrix(0, 0));
    }
    for (int index = 0; !best_ && index < count(problem_.constraints()); ++index) {
      if (problem_.constraints()[index].matrix.size() > 1) consider_vectors(index);
    }
    if (!best_ || is_far(best_->distance)) consider_objective(cheap_feasibility_tries);
    return best_;
  }

  /// Nothing only if the problem is unbounded.
  std::optional<Tail> any_tail() {
    if (cheap_tail()) return best_;
    if (signs_.is_feasible_far_out(direction_)) {
      consider_objective(std::numeric_limits<int>::max());
      return best_;
    }
    for (int index = 0; !best_ && index < count(problem_.constraints()); ++index) {
      const std::vector<Polynomial>& all = signs_.invariants_of(index);
      for (int k = 0; k < count(all); ++k) consider({index, k}, all[k]);
    }
    return best_;
  }

  /// Whether a window out to here would span so many magnitudes of the objective that a nearer end is worth a search.
  bool is_far(const Rational& distance) const {
    return binary_exponent(distance) * problem_.minimand().degree() > far_growth_bits;
  }

 private:
  Polynomial outward(const Polynomial& polynomial) const { return direction_ < 0 ? reflected(polynomial) : polynomial; }

  void keep(Rational distance, Reason reason) {
    if (!best_ || distance < best_->distance) best_ = Tail{std::move(distance), std::move(reason)};
  }

  void consider(Reason reason, const Polynomial& polynomial) {
    watch_.poll();
    const int sign = sign_at_infinity(polynomial, direction_);
    if (meets(problem_.constraints()[reason.constraint].relation, sign)) return;
    keep(sign == 0 ? Rational(0) : rise_distance(outward(sign < 0 ? -polynomial : polynomial), true),
         std::move(reason));
  }

  void consider_vectors(int index) {
    const PolynomialMatrix& matrix = problem_.constraints()[index].matrix;
    for (int i = 0; i < matrix.size(); ++i) {
      if (sign_at_infinity(matrix(i, i), direction_) >= 0) continue;
      Reason unit{index, 0, std::vector<Rational>(matrix.size())};
      unit.vector[i] = 1;
      consider(std::move(unit), matrix(i, i));
      return;
    }
    Reason least{index, 0, negative_direction(leading_matrix(matrix, direction_))};
    if (least.vector.empty()) return;
    const Polynomial form = signs_.polynomial_of(least, nullptr);
    consider(std::move(least), form);
  }

  /// Past a feasible point from which the objective rises, nothing is better than the optimum.
  void consider_objective(int tries) {
    if (sign_at_infinity(problem_.minimand(), direction_) < 0) return;
    Rational distance = rise_distance(outward(problem_.minimand()), false);
    // Strictly beyond the last minimizer.
    distance += distance / power_of_two(binary_exponent(problem_.minimand().degree()) + 2);
    for (long stride = 2; tries > 0; --tries, stride *= 2) {
      watch_.poll();
      if (is_feasible(problem_, direction_ * distance)) return keep(std::move(distance), {});
      distance *= power_of_two(stride);
    }
  }

  const Problem& problem_;
  int direction_;
  SignChecker& signs_;
  Watch& watch_;
  std::optional<Tail> best_;
};

}  // namespace

Window find_window(const Problem& problem, const Box& box, SignChecker& signs, Watch& watch) {
  Window window;
  for (const int direction : {-1, 1}) {
    TailFinder finder(problem, direction, signs, watch);
    const std::optional<Box::End>& end = box.end(direction);
    std::optional<Tail> tail;
    if (!end) {
      tail = finder.any_tail();
      if (!tail) return {0, 0, {}, direction};
    } else if (!box.is_void() && end->position.sign() == direction && finder.is_far(end->position)) {
      tail = finder.cheap_tail();
    }
    Rational& edge = direction < 0 ? window.from : window.to;
    if (tail && (!end || tail->distance < direction * end->position)) {
      edge = direction * tail->distance;
      window.rays.emplace_back(RayPiece{edge, direction, std::move(tail->reason)});
    } else if (end) {
      edge = end->position;
    }
  }
  return window;
}

}  // namespace atomopt
