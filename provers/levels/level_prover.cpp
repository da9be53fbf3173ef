#include "provers/levels/level_prover.hpp"

#include <array>

#include "duals/cover/prover.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/roots/real_root.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/levels/spectral_values.hpp"

namespace atomopt {
namespace {

using Parts = std::vector<FeasiblePart>;
using Least = SpectralValues::Least;

/// A minimizer has half the digits of its value, so estimates get twice those of the tolerance and these.
constexpr long spare_estimate_bits = 96;
/// As log2 of relative sizes: the error of an end with 17 digits, the width below which a part is a point, the height
/// above the optimum at which minimizers are told apart, and how far values on a level stretch may differ.
constexpr long end_accuracy = -50;
constexpr long least_interval = -40;
constexpr long parting_level = -72;
constexpr long level_accuracy = -140;
/// As log2: the distance at which a fall is looked for, and the depth from which it is taken to be endless.
constexpr long far_exponent = 128;
constexpr long endless_exponent = 200;
/// A prime, so that samples at such shares of an interval miss its round numbers.
constexpr int odd_shares = 1021;
/// Without an estimate, strides that grow by this factor reach any size in a few dozen tests.
constexpr int stride_growth = 256;
constexpr int most_tests = 200;

bool is_short(const Rational& end) { return round_to_digits(end, 12, Rounding::nearest) == end; }

/// Bisection on the value, guided by estimates. lambda_min(G) >= L is a condition on signs, so each level is tested
/// exactly: the set below it is empty, or it is not. Samples say which levels to test, so that two tests mostly do. The
/// proof is that the set below the lower end is empty, and a witness in the set below the upper end.
class LevelProver {
 public:
  LevelProver(const ExpressionProblem& problem, const PlainMethods& plain, Request& request)
      : problem_(problem),
        plain_(plain),
        share_(candidate_tolerance(request.tolerance)),
        digits_(digits_for_tolerance(request.tolerance)),
        bracket_(request.so_far),
        watch_(request.watch),
        values_(problem, spare_estimate_bits - 2 * binary_exponent(share_), watch_) {}

  Outcome run() {
    domain_ = plain_.feasible_parts(spectral_domain(problem_));
    if (domain_.empty()) return plain_.prove(spectral_domain(problem_));
    if (std::optional<Outcome> unbounded = prove_unbounded()) return std::move(*unbounded);
    close_bracket();
    const Rational lower = bracket_.lower.value();
    const Rational upper = bracket_.upper.value();
    auto below = std::get<ExpressionProof>(plain_.prove(level_set(problem_, lower, Relation::positive)).content.proof);
    const auto reached =
        std::get<ExpressionProof>(plain_.prove(level_set(problem_, upper, Relation::nonnegative)).content.proof);
    confirm(below.status == Status::infeasible && reached.status == Status::optimal, "the level sets");
    const auto with_pieces = [&](auto argument) {
      argument.pieces = std::move(std::get<decltype(argument)>(below.argument).pieces);
      return ExpressionProof{Status::optimal, lower, upper, std::move(argument)};
    };
    const Rational value = value_within(lower, best_.value_or(upper), upper);
    return {{std::visit(with_pieces, reached.argument)}, value, locate(value)};
  }

 private:
  /// Tried only where an estimate runs off: far out, or into a point that the domain leaves out.
  std::optional<Outcome> prove_unbounded() const {
    const auto falls_far_out = [&](int direction) {
      const std::optional<Rational> near = values_.at(direction * power_of_two(far_exponent));
      const std::optional<Rational> far = values_.at(direction * power_of_two(2 * far_exponent));
      return near && far && *far < -2 * abs(*near);
    };
    const bool has_open_end = std::ranges::any_of(domain_, [](const FeasiblePart& part) {
      return (part.from && !part.from_closed) || (part.to && !part.to_closed);
    });
    if (!has_open_end && !(!domain_.front().from && falls_far_out(-1)) && !(!domain_.back().to && falls_far_out(1)))
      return std::nullopt;
    for (const ExpressionProblem& above : bounds_from_above(problem_)) {
      Outcome outcome = plain_.prove(above);
      if (outcome.claim().status == Status::unbounded) return outcome;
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
    Parts below = plain_.feasible_parts(level_set(problem_, level, Relation::positive));
    (below.empty() ? bracket_.lower : bracket_.upper) = level;
    if (level == 0 && below.empty() &&
        !plain_.feasible_parts(level_set(problem_, level, Relation::nonnegative)).empty())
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
    stride = std::max(stride_growth * stride, share_ * abs(end) + least_gap_);
    return round_to_digits(lower ? end + stride : end - stride, digits_, lower ? Rounding::up : Rounding::down);
  }

  void close_bracket() {
    search(domain_);
    Rational stride = 0;
    for (int tests = 0; !is_closed(); ++tests) {
      if (tests > most_tests + 4 * digits_ ||
          (bracket_.upper && *bracket_.upper < -power_of_two(endless_exponent) && !bracket_.lower && tests > 8))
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
        if (end && abs(x - *end) <= (*end == 0 ? blur : abs(*end) * power_of_two(end_accuracy)))
          return std::pair(*end, closed);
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
      const std::optional<Rational> inside = values_.at(from + (to - from) * share / odd_shares);
      return inside && abs(*inside - value) <= abs(value) * power_of_two(level_accuracy);
    };
    return to - from > std::max(abs(from), abs(to)) * power_of_two(least_interval) &&
           std::ranges::all_of(std::array{1, odd_shares / 2, odd_shares - 1}, is_optimal_at);
  }

  /// Points of the domain that are all but at those open ends, or as far out, as the parts reach.
  std::vector<Rational> beside_limits(const Parts& parts) const {
    std::vector<Rational> points;
    for (const FeasiblePart& part : parts) {
      for (const auto& [end, closed, outward] :
           {std::tuple(part.from, part.from_closed, -1), std::tuple(part.to, part.to_closed, 1)}) {
        if (!end) points.push_back(outward * power_of_two(parting_bits));
        // An end holds 17 digits, and is exact only if it is short.
        if (end && !closed)
          points.push_back(
              *end - outward * (is_short(*end) ? power_of_two(-parting_bits) : abs(*end) * power_of_two(end_accuracy)));
      }
    }
    return points;
  }

  /// A closed end far out on a tail ties with the limit to any usual tolerance, and yet does not attain it.
  bool is_worse_than_a_limit(const Rational& end, const Parts& parts) const {
    const std::vector<Rational> rivals = beside_limits(parts);
    if (rivals.empty() || !is_short(end)) return false;
    const SpectralValues sharp(problem_, parting_bits, watch_);
    const std::optional<Rational> own = sharp.at(end);
    return own && std::ranges::any_of(rivals, [&](const Rational& x) {
             const std::optional<Rational> value = sharp.at(x);
             return value && *value < *own - (abs(*own) + 1) * power_of_two(-parting_bits / 2);
           });
  }

  /// A level far closer to the optimum than the tolerance parts the minimizers from each other.
  Minimizers locate(const Rational& value) const {
    watch_.enter("locating the minimizers");
    const Rational& upper = bracket_.upper.value();
    const Rational close =
        value == 0 ? upper : round_to_digits(value + abs(value) * power_of_two(parting_level), 24, Rounding::up);
    Parts parts = plain_.feasible_parts(level_set(problem_, std::min(close, upper), Relation::nonnegative));
    if (parts.empty()) parts = plain_.feasible_parts(level_set(problem_, upper, Relation::nonnegative));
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
  const PlainMethods& plain_;
  Rational share_;
  int digits_;
  Rational least_gap_ = least_told_from_zero();
  Interval& bracket_;
  Watch& watch_;
  SpectralValues values_;
  Parts domain_;
  std::optional<Rational> best_;
};

}  // namespace

Outcome prove_by_levels(const ExpressionProblem& problem, const PlainMethods& plain, Request& request) {
  return LevelProver(problem, plain, request).run();
}

}  // namespace atomopt
