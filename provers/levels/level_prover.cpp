#include "provers/levels/level_prover.hpp"

#include <array>

#include "duals/cover/prover.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/roots/real_root.hpp"
#include "provers/levels/spectral_values.hpp"
#include "provers/signs/rational_prover.hpp"

namespace atomopt {
namespace {

using Parts = std::vector<FeasiblePart>;
using Least = SpectralValues::Least;

/// The digits with which a feasible point is held against a limit.
constexpr long limit_bits = 2048;

bool is_short(const Rational& end) { return round_to_digits(end, 12, Rounding::nearest) == end; }

class LevelProver {
 public:
  LevelProver(const ExpressionProblem& problem, const Rational& tolerance, AtomSearch& primal, Interval& bracket,
              Watch& watch)
      : problem_(problem),
        tolerance_(tolerance),
        share_(candidate_tolerance(tolerance)),
        digits_(digits_for_tolerance(tolerance)),
        primal_(primal),
        bracket_(bracket),
        watch_(watch),
        values_(problem, 96 - 2 * binary_exponent(share_), watch) {}

  ExpressionOutcome run() {
    domain_ = parts_of(spectral_domain(problem_));
    if (domain_.empty()) return prove(spectral_domain(problem_));
    if (std::optional<ExpressionOutcome> unbounded = prove_unbounded()) return std::move(*unbounded);
    close_bracket();
    const Rational lower = bracket_.lower.value();
    const Rational upper = bracket_.upper.value();
    ExpressionOutcome outcome = prove(level_set(problem_, lower, Relation::positive));
    const ExpressionOutcome reached = prove(level_set(problem_, upper, Relation::nonnegative));
    require(outcome.proof.claim == ExpressionProof::Claim::infeasible &&
                reached.proof.claim == ExpressionProof::Claim::optimal,
            "the level sets disagree");
    const auto with_pieces = [&](auto argument) {
      argument.pieces = std::get<decltype(argument)>(outcome.proof.argument).pieces;
      return ExpressionProof{ExpressionProof::Claim::optimal, lower, upper, std::move(argument)};
    };
    const Rational value = lower <= 0 && upper >= 0 ? Rational(0) : std::clamp(best_.value_or(upper), lower, upper);
    return {std::visit(with_pieces, reached.proof.argument), value, locate(value)};
  }

 private:
  Parts parts_of(const ExpressionProblem& set) const { return feasible_parts(ScalarProblem(set, watch_), watch_); }

  /// By exact signs whenever they serve, so that the pieces and the witness have one form.
  ExpressionOutcome prove(const ExpressionProblem& plain) const {
    const ScalarProblem scalar(plain, watch_);
    const std::optional<RationalProblem> rational = RationalProblem::of(scalar);
    Interval unused;
    return rational ? prove_rational(*rational, tolerance_, watch_)
                    : prove_expressions(scalar, tolerance_, primal_, unused, watch_);
  }

  /// Tried only where an estimate runs off: far out, or into a point that the domain leaves out.
  std::optional<ExpressionOutcome> prove_unbounded() const {
    const auto falls_far_out = [&](int direction) {
      const std::optional<Rational> near = values_.at(direction * power_of_two(128));
      const std::optional<Rational> far = values_.at(direction * power_of_two(256));
      return near && far && *far < -2 * abs(*near);
    };
    const bool has_open_end = std::ranges::any_of(domain_, [](const FeasiblePart& part) {
      return (part.from && !part.from_closed) || (part.to && !part.to_closed);
    });
    if (!has_open_end && !(!domain_.front().from && falls_far_out(-1)) && !(!domain_.back().to && falls_far_out(1)))
      return std::nullopt;
    for (const ExpressionProblem& above : bounds_from_above(problem_)) {
      ExpressionOutcome outcome = prove(above);
      if (outcome.proof.claim == ExpressionProof::Claim::unbounded) return outcome;
    }
    return std::nullopt;
  }

  /// True if that gave a better estimate.
  bool search(const Parts& parts) {
    const std::optional<Rational> before = best_;
    for (const FeasiblePart& part : parts) {
      if (const std::optional<Least> least = values_.least_on(part))
        best_ = std::min(best_.value_or(least->value), least->value);
    }
    return best_ && (!before || *best_ < *before - share_ * abs(*before) / 4);
  }

  /// Moves one end of the bracket to the level.
  Parts test(const Rational& level) {
    Parts below = parts_of(level_set(problem_, level, Relation::positive));
    (below.empty() ? bracket_.lower : bracket_.upper) = level;
    if (level == 0 && below.empty() && !parts_of(level_set(problem_, level, Relation::nonnegative)).empty())
      bracket_.upper = level;
    return below;
  }

  bool is_inside(const Rational& level) const {
    return bracket_.lower < level && (!bracket_.upper || level < *bracket_.upper);
  }

  bool is_closed() const {
    const auto& [lower, upper] = bracket_;
    return lower && upper &&
           (*upper - *lower <= 4 * share_ * std::min(abs(*lower), abs(*upper)) ||
            (*lower == 0 && *upper <= least_gap_));
  }

  /// Just below and just above a fresh estimate. Failing that, in strides that grow, and then by halves.
  Rational next_level(Rational& stride) const {
    const auto& [lower, upper] = bracket_;
    const Rational guess = best_.value_or(0);
    if (abs(guess) < share_ && is_inside(0)) return 0;
    for (const int side : {-1, 1}) {
      Rational level =
          round_to_digits(guess + side * share_ * abs(guess) / 4, digits_, side < 0 ? Rounding::down : Rounding::up);
      if (is_inside(level) && abs(guess) > least_gap_) return level;
    }
    if (lower == 0 && is_inside(least_gap_) && guess <= least_gap_) return least_gap_;
    if (lower && upper)
      return is_inside(0) ? Rational(0) : round_to_digits(cut_point(*lower, *upper), digits_, Rounding::nearest);
    const Rational& end = lower ? *lower : upper.value();
    stride = std::max(256 * stride, share_ * abs(end) + least_gap_);
    return round_to_digits(lower ? end + stride : end - stride, digits_, lower ? Rounding::up : Rounding::down);
  }

  void close_bracket() {
    search(domain_);
    Rational stride = 0;
    for (int tests = 0; !is_closed(); ++tests) {
      if (tests > 200 + 4 * digits_ ||
          (bracket_.upper && *bracket_.upper < -power_of_two(200) && !bracket_.lower && tests > 8))
        throw Stopped{
            StopReason::unresolved,
            "the objective seems to have no bound, which could not be proven; give the variable a closed interval"};
      if (search(test(next_level(stride)))) stride = 0;
    }
  }

  /// The end of the domain that this is, with whether it belongs to it.
  std::optional<std::pair<Rational, bool>> domain_end_at(const Rational& x, const Rational& blur) const {
    for (const FeasiblePart& part : domain_) {
      for (const auto& [end, closed] : {std::pair(part.from, part.from_closed), std::pair(part.to, part.to_closed)}) {
        if (end && abs(x - *end) <= (*end == 0 ? blur : abs(*end) * power_of_two(-50))) return std::pair(*end, closed);
      }
    }
    return std::nullopt;
  }

  bool is_level_on(const FeasiblePart& part, const Rational& value) const {
    // At a level of exactly 0 the part holds nothing but minimizers. Above it, small values show nothing.
    if (value == 0) return bracket_.upper == 0 && !part.is_point;
    const Rational end = part.from.value_or(part.to.value_or(0));
    const Rational from = part.from.value_or(end - abs(end) - 1000);
    const Rational to = part.to.value_or(end + abs(end) + 1000);
    const auto is_optimal_at = [&](int share) {
      const std::optional<Rational> inside = values_.at(from + (to - from) * share / 1021);
      return inside && abs(*inside - value) <= abs(value) * power_of_two(-140);
    };
    return to - from > std::max(abs(from), abs(to)) * power_of_two(-40) &&
           std::ranges::all_of(std::array{1, 600, 1020}, is_optimal_at);
  }

  /// Points of the domain that are all but at those open ends, or as far out, as the parts reach.
  std::vector<Rational> beside_limits(const Parts& parts) const {
    std::vector<Rational> points;
    for (const FeasiblePart& part : parts) {
      for (const auto& [end, closed, outward] :
           {std::tuple(part.from, part.from_closed, -1), std::tuple(part.to, part.to_closed, 1)}) {
        if (!end) points.push_back(outward * power_of_two(limit_bits));
        // An end holds 17 digits, and is exact only if it is short.
        if (end && !closed)
          points.push_back(*end -
                           outward * (is_short(*end) ? power_of_two(-limit_bits) : abs(*end) * power_of_two(-50)));
      }
    }
    return points;
  }

  /// A closed end far out on a tail ties with the limit to any usual tolerance, and yet does not attain it.
  bool is_worse_than_a_limit(const Rational& end, const Parts& parts) const {
    const std::vector<Rational> rivals = beside_limits(parts);
    if (rivals.empty() || !is_short(end)) return false;
    const SpectralValues sharp(problem_, limit_bits, watch_);
    const std::optional<Rational> own = sharp.at(end);
    return own && std::ranges::any_of(rivals, [&](const Rational& x) {
             const std::optional<Rational> value = sharp.at(x);
             return value && *value < *own - (abs(*own) + 1) * power_of_two(-limit_bits / 2);
           });
  }

  /// A level far closer to the optimum than the tolerance parts the minimizers from each other.
  Minimizers locate(const Rational& value) const {
    watch_.enter("locating the minimizers");
    const Rational& upper = bracket_.upper.value();
    const Rational close =
        value == 0 ? upper : round_to_digits(value + abs(value) * power_of_two(-72), 24, Rounding::up);
    Parts parts = parts_of(level_set(problem_, std::min(close, upper), Relation::nonnegative));
    if (parts.empty()) parts = parts_of(level_set(problem_, upper, Relation::nonnegative));
    Minimizers where;
    const auto add_point = [&](const Rational& x, bool is_feasible) {
      if (where.points.empty() || where.points.back() != x) where.points.push_back(x);
      where.attained = where.attained || is_feasible;
    };
    for (const FeasiblePart& part : parts) {
      const std::optional<Least> least = values_.least_on(part);
      if (is_level_on(part, value)) {
        where.intervals.push_back(part);
        if (part.from || !part.to) add_point(part.from.value_or(0), true);
        if (part.to) add_point(*part.to, true);
      } else if (!part.from || !part.to) {
        if (!part.from) where.directions.push_back(-1);
        if (!part.to) where.directions.push_back(1);
      } else {
        const Rational found = least ? least->position : *part.from;
        const Rational blur = (*part.to - *part.from) * power_of_two(-20);
        const Rational x = simplest_between(found - blur, found + blur);
        const auto end = domain_end_at(found, blur);
        if (end && end->second && is_worse_than_a_limit(end->first, parts)) continue;
        add_point(end ? end->first : x, !end || end->second);
      }
    }
    return where;
  }

  const ExpressionProblem& problem_;
  const Rational& tolerance_;
  Rational share_;
  int digits_;
  /// An infimum that is above 0 and below this is not told from 0.
  Rational least_gap_ = 1 / power(10, 60);
  AtomSearch& primal_;
  Interval& bracket_;
  Watch& watch_;
  SpectralValues values_;
  Parts domain_;
  std::optional<Rational> best_;
};

}  // namespace

ExpressionOutcome prove_by_levels(const ExpressionProblem& problem, const Rational& tolerance, AtomSearch& primal,
                                  Interval& so_far, Watch& watch) {
  return LevelProver(problem, tolerance, primal, so_far, watch).run();
}

}  // namespace atomopt
