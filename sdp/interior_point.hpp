// An infeasible primal-dual interior-point method with the HKM direction and Mehrotra's corrector.
// Primal: min c'x with S = sum x_i F_i - F_0 >= 0. Dual: max tr F_0 Y with tr F_i Y = c_i and Y >= 0.
#pragma once

#include "sdp/linear_map.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

template <class Scalar>
struct Iterate {
  DenseVector<Scalar> x;
  BlockMatrix<Scalar> s;
  BlockMatrix<Scalar> y;
};

struct Checkpoint : Iterate<double> {};

template <class Scalar>
class InteriorPoint {
 public:
  InteriorPoint(const SemidefiniteProgram& program, const SdpSettings& settings, Watch& watch)
      : program_(program),
        settings_(settings),
        watch_(watch),
        map_(program, settings.nodal_form),
        constant_norm_(norm(map_.constant)),
        cost_norm_(scaled_norm(map_.cost)) {
    if (settings.dual_target) assign(dual_target_.emplace(), *settings.dual_target);
  }

  SdpOutcome run() {
    StopReason stop_reason = StopReason::none;
    SdpStatus status = SdpStatus::undecided;
    try {
      const Watch::Scope scope(watch_);
      start();
      status = iterate();
    } catch (const Stopped& stopped) {
      if (!settings_.returns_when_stopped) throw;
      stop_reason = stopped.reason;
    }
    SdpOutcome result = outcome(status);
    result.stop_reason = stop_reason;
    return result;
  }

 private:
  using Matrix = DenseMatrix<Scalar>;
  using Vector = DenseVector<Scalar>;
  using Blocks = BlockMatrix<Scalar>;
  using Point = Iterate<Scalar>;
  static constexpr int digits = std::numeric_limits<Scalar>::digits10;

  struct Measures {
    double error() const { return std::max({primal, dual, gap}); }

    double primal = HUGE_VAL;
    double dual = HUGE_VAL;
    double gap = HUGE_VAL;
    /// How nearly Y proves the primal infeasible, and x the dual.
    double primal_ray = HUGE_VAL;
    double dual_ray = HUGE_VAL;
    double progress = HUGE_VAL;
    bool target_reached = false;
  };

  static double size_of(const Scalar& value) { return std::abs(rounded(value)); }
  static double norm(const Blocks& matrix) { return std::sqrt(size_of(matrix.dot(matrix))); }
  double scaled_norm(const Vector& traces) const {
    return std::sqrt(size_of(traces.cwiseQuotient(map_.norms).squaredNorm()));
  }

  double growth(const Vector& x) const {
    return size_of(x.cwiseAbs().dot(map_.norms)) / (constant_norm_ > 0 ? constant_norm_ : 1);
  }

  SdpStatus iterate() {
    constexpr int patience = 10;
    double best_progress = HUGE_VAL;
    const int most_iterations = std::min(60 + 4 * digits, settings_.most_iterations);
    for (int idle = 0; idle < patience && iterations_ < most_iterations; ++iterations_) {
      watch_.poll();
      const Measures measures = measure();
      if (!std::isfinite(measures.primal + measures.dual + measures.gap)) break;
      const SdpStatus status = verdict(measures);
      if (measures.error() < best_measures_.error() || status != SdpStatus::undecided) keep(measures);
      if (status != SdpStatus::undecided) return status;
      // Any residual that still shrinks, or a certificate that still sharpens, is progress.
      const double progress = std::log(measures.progress);
      idle = progress < best_progress - 0.2 ? 0 : idle + (best_measures_.error() <= settings_.tolerance ? 4 : 1);
      best_progress = std::min(best_progress, progress);
      if (!step()) break;
    }
    if (dual_target_) return SdpStatus::undecided;
    if (best_measures_.error() <= settings_.tolerance) return SdpStatus::optimal;
    // After a stall, a certificate that is a hundred times blunter is still the best evidence there is.
    const Measures last = measure();
    const SdpStatus ray = ray_verdict(last, 100);
    if (ray != SdpStatus::undecided) keep(last);
    return ray;
  }

  void keep(const Measures& measures) {
    best_ = now_;
    best_measures_ = measures;
    if constexpr (std::same_as<Scalar, double>) {
      // The last iterates before a stall lie too near the boundary to go on from.
      if (settings_.nodal_form != nullptr || measures.error() > milestone_error_ / 30) return;
      checkpoint_ = std::exchange(milestone_, std::make_shared<Checkpoint>(Checkpoint{now_}));
      milestone_error_ = measures.error();
    }
  }

  void start() {
    Blocks identity = map_.constant;
    identity.diagonal.setOnes();
    for (Matrix& block : identity.dense) block.setIdentity();
    size_ = size_of(identity.dot(identity));
    const auto or_one = [](double value) { return value > 0 ? value : 1; };
    now_ = {Vector::Zero(map_.cost.size()), identity, identity};
    // A start smaller than the solution is a common cause of a stall, so more digits also start further out.
    const double reach = 10 * settings_.start_scale * std::pow(10.0, std::min((digits - 15) / 3, 20));
    now_.s.scale(reach * or_one(constant_norm_) * (1 + 10 / std::sqrt(size_)));
    now_.y.scale(reach * or_one(cost_norm_) * std::sqrt(size_));
    if (const Checkpoint* given = settings_.start)
      now_ = {given->x.cast<Scalar>(), given->s.cast<Scalar>(), given->y.cast<Scalar>()};
    s_factor_ = now_.s.factor().value_or(identity);
    y_factor_ = now_.y.factor().value_or(identity);
  }

  Measures measure() {
    primal_residual_ = map_.apply(now_.x);
    primal_residual_.add(-1, now_.s);
    const double ray_residual = norm(primal_residual_);
    primal_residual_.add(-1, map_.constant);
    const Vector traces = map_.adjoint(now_.y);
    dual_residual_ = map_.cost - traces;
    const Scalar value = map_.cost.dot(now_.x);
    const Scalar dual_value = map_.constant.dot(now_.y);
    complementarity_ = now_.s.dot(now_.y);

    Measures measures;
    // Where x is huge, rounding hides a part of the residual.
    measures.primal = norm(primal_residual_) / (constant_norm_ > 0 ? constant_norm_ : 1) +
                      std::pow(10.0, -1 - digits) * growth(now_.x);
    measures.dual = scaled_norm(dual_residual_) / (cost_norm_ > 0 ? cost_norm_ : 1);
    // value - dual_value is the sum of these three. They are added by size so that they cannot hide each other.
    const double gap =
        size_of(complementarity_) + size_of(now_.x.dot(dual_residual_)) + size_of(primal_residual_.dot(now_.y));
    const double least_unit = constant_norm_ * cost_norm_ > 0 ? std::min(1.0, constant_norm_ * cost_norm_) : 1;
    const double level = size_of(value + settings_.value_offset) / 2 + size_of(dual_value + settings_.value_offset) / 2;
    measures.gap = gap / settings_.gap_unit.value_or(least_unit + level);
    if (dual_value > 0) measures.primal_ray = scaled_norm(traces) * constant_norm_ / size_of(dual_value);
    if (value < 0) measures.dual_ray = ray_residual * cost_norm_ / size_of(value);
    const double floor = std::pow(10.0, 3 - digits);
    measures.progress =
        std::cbrt(measures.primal + floor) * std::cbrt(measures.dual + floor) * size_of(complementarity_);
    best_ray_ = std::min({best_ray_, measures.primal_ray, measures.dual_ray});
    measures.progress *= std::pow(best_ray_, 3);
    measures.target_reached = dual_target_ && dual_value > *dual_target_ && measures.dual < std::pow(10.0, 8 - digits);
    return measures;
  }

  SdpStatus verdict(const Measures& measures) const {
    if (measures.target_reached || measures.error() <= settings_.aim()) return SdpStatus::optimal;
    return ray_verdict(measures, 1);
  }

  SdpStatus ray_verdict(const Measures& measures, double leniency) const {
    const double certain = leniency * std::pow(10.0, -std::min(digits / 2 + 2, 24));
    if (measures.primal_ray < certain && !dual_target_) return SdpStatus::primal_infeasible;
    return measures.dual_ray < certain ? SdpStatus::dual_infeasible : SdpStatus::undecided;
  }

  /// Factors the Schur complement, with the least shift of its diagonal that lets that succeed.
  bool factor_schur() {
    map_.schur(s_inverse_, now_.y, schur_);
    const Vector diagonal = schur_.diagonal();
    double shift = 0;
    for (int attempt = 0; attempt < 6; ++attempt, shift = std::pow(10.0, 2 * attempt - 2 - digits)) {
      for (Eigen::Index i = 0; i < diagonal.size(); ++i)
        schur_(i, i) = diagonal(i) > 0 ? diagonal(i) + diagonal(i) * shift : Scalar(1e-30);
      schur_factor_ = schur_;
      if (factor_in_place(schur_factor_)) return true;
    }
    return false;
  }

  /// Solves dS = sum dx_i F_i + primal residual, dY = aim - Y - S^-1 dS Y, tr F_i dY = dual residual.
  /// `aim` holds the centering and second-order terms, and `carried` is S^-1 (primal residual) Y.
  Point direction(const Blocks& aim, const Blocks& carried, int refinements) const {
    Point move{Vector::Zero(map_.cost.size()), primal_residual_, aim};
    move.y.add(-1, now_.y).add(-1, carried);
    Vector excess = map_.adjoint(move.y) - dual_residual_;
    for (int round = 0; round <= refinements; ++round) {
      const Vector change = solve_by_factor(schur_factor_, excess);
      const Blocks slack = map_.apply(change);
      Blocks y = move.y;
      y.add(-1, s_inverse_ * slack * now_.y);
      Vector left_over = refinements > 0 ? Vector(map_.adjoint(y) - dual_residual_) : excess;
      if (round > 0 && !(scaled_norm(left_over) < scaled_norm(excess))) break;
      move.x += change;
      move.s.add(1, slack);
      move.y = std::move(y);
      excess = std::move(left_over);
      const double harmless = 1e-2 * settings_.aim() * cost_norm_ + 0.01 * scaled_norm(dual_residual_);
      if (scaled_norm(excess) <= harmless) break;
    }
    move.y.symmetrize();
    return move;
  }

  /// Moves as far as `length`, or less if the matrix would not stay definite. Returns the length taken.
  static double advance(Blocks& matrix, Blocks& factor, const Blocks& move, double length) {
    for (int attempt = 0; attempt < 12; ++attempt, length *= attempt < 3 ? 0.9 : 0.5) {
      Blocks moved = matrix;
      if (std::optional<Blocks> lower = moved.add(length, move).factor()) {
        matrix = std::move(moved);
        factor = std::move(*lower);
        return length;
      }
    }
    return 0;
  }

  bool step() {
    s_inverse_ = s_factor_.inverse_from_factor();
    if (!factor_schur()) return false;
    Blocks aim = s_inverse_;
    aim.scale(0);
    // A residual at the level of rounding is not worth two products.
    const bool feasible = norm(primal_residual_) < std::pow(10.0, -digits) * (constant_norm_ + norm(now_.s));
    if (feasible) primal_residual_ = aim;
    const Blocks carried = feasible ? aim : s_inverse_ * primal_residual_ * now_.y;

    const Point predictor = direction(aim, carried, 0);
    const double primal_reach = std::min(1.0, s_factor_.longest_step(predictor.s));
    const double dual_reach = std::min(1.0, y_factor_.longest_step(predictor.y));
    const Scalar predicted = complementarity_ + predictor.s.dot(now_.y) * primal_reach +
                             now_.s.dot(predictor.y) * dual_reach +
                             predictor.s.dot(predictor.y) * primal_reach * dual_reach;
    const double reach = std::min(primal_reach, dual_reach);
    const double centering =
        std::clamp(std::pow(size_of(predicted / complementarity_), std::max(1.0, 3 * reach * reach)), 1e-3, 1.0);
    aim.add(complementarity_ * (centering / size_), s_inverse_).add(-1, s_inverse_ * predictor.s * predictor.y);

    const Point move = direction(aim, carried, 3);
    const double share = 0.9 + 0.08 * reach;
    const double primal_length =
        advance(now_.s, s_factor_, move.s, std::min(1.0, share * s_factor_.longest_step(move.s)));
    const double dual_length =
        advance(now_.y, y_factor_, move.y, std::min(1.0, share * y_factor_.longest_step(move.y)));
    now_.x += move.x * Scalar(primal_length);
    return std::max(primal_length, dual_length) > 1e-6;
  }

  template <class Number, class Convert>
  std::vector<std::vector<std::vector<Number>>> dual_blocks(const Blocks& y, Convert convert) const {
    std::vector<std::vector<std::vector<Number>>> blocks;
    for (int b = 0; b < count(map_.places); ++b) {
      const auto& place = map_.places[b];
      const int size = std::abs(program_.block_sizes[b]);
      auto& rows = blocks.emplace_back(place.dense < 0 ? 1 : size);
      for (int i = 0; i < count(rows); ++i) {
        for (int j = 0; j < size; ++j)
          rows[i].push_back(convert(place.dense < 0 ? y.diagonal(place.offset + j) : y.dense[place.dense](i, j)));
      }
    }
    return blocks;
  }

  SdpOutcome outcome(SdpStatus status) const {
    SdpOutcome result;
    result.status = status;
    result.primal_residual = best_measures_.primal;
    result.dual_residual = best_measures_.dual;
    result.gap = best_measures_.gap;
    result.iterations = iterations_;
    result.working_digits = digits;
    result.checkpoint = checkpoint_;
    if (!std::isfinite(best_measures_.error())) return result;
    result.value = exact(Scalar(map_.cost.dot(best_.x)));
    result.dual_value = exact(map_.constant.dot(best_.y));
    for (const Scalar& value : best_.x) result.x.push_back(exact(value));
    result.x_growth = growth(best_.x);
    result.dual = dual_blocks<double>(best_.y, [](const Scalar& value) { return rounded(value); });
    if (settings_.keep_exact_dual)
      result.exact_dual = dual_blocks<Rational>(best_.y, [](const Scalar& value) { return exact(value); });
    return result;
  }

  const SemidefiniteProgram& program_;
  const SdpSettings& settings_;
  Watch& watch_;
  const LinearMap<Scalar> map_;
  const double constant_norm_;
  const double cost_norm_;
  std::optional<Scalar> dual_target_;
  /// The rows of all blocks together.
  double size_ = 0;
  double best_ray_ = 1;
  Point now_;
  Blocks s_factor_;
  Blocks y_factor_;
  Blocks s_inverse_;
  Blocks primal_residual_;
  Vector dual_residual_;
  Scalar complementarity_ = 0;
  Matrix schur_;
  Matrix schur_factor_;
  int iterations_ = 0;
  Point best_;
  Measures best_measures_;
  std::shared_ptr<const Checkpoint> milestone_;
  double milestone_error_ = HUGE_VAL;
  std::shared_ptr<const Checkpoint> checkpoint_;
};

}  // namespace atomopt
