// solve for a piecewise objective: each piece is proven and checked on its own, and the best ones make the answer.
#include "api/solve.hpp"
#include "duals/cover/profile.hpp"
#include "model/expression/pieces.hpp"

namespace atomopt {
namespace {

/// Of the minimand.
Interval bounds_of(const Solution& solution, Sense sense) {
  return Interval{solution.rational_lower, solution.rational_upper}.in_sense(sense);
}

Interval least_bounds(const std::vector<Solution>& parts, Sense sense) {
  Interval least;
  for (const Solution& part : parts) {
    const auto [lower, upper] = bounds_of(part, sense);
    if (lower) least.lower = std::min(least.lower.value_or(*lower), *lower);
    if (upper) least.upper = std::min(least.upper.value_or(*upper), *upper);
  }
  return least;
}

void add_effort(Effort& total, const Effort& part) {
  total.atom_searches += part.atom_searches;
  total.atom_iterations += part.atom_iterations;
  total.dual_pieces += part.dual_pieces;
  total.exact_pieces += part.exact_pieces;
  total.precision_bits = std::max(total.precision_bits, part.precision_bits);
  total.search_seconds += part.search_seconds;
  total.proof_seconds += part.proof_seconds;
  total.check_seconds += part.check_seconds;
  total.fallbacks += part.fallbacks;
}

/// Those that tie to the tolerance. But a point that is worse than a limit does not attain the optimum, unless the
/// difference is no more than a spline in doubles jumps at a break.
std::vector<int> best_parts(const std::vector<Solution>& parts, const Interval& bounds, Sense sense) {
  constexpr long rounding_exponent = -46;
  const auto value_of = [&](int index) { return (sense == Sense::minimize ? 1 : -1) * parts[index].rational_value; };
  std::vector<int> best;
  std::optional<Rational> least_limit;
  for (int index = 0; index < count(parts); ++index) {
    if (parts[index].status != Status::optimal || bounds_of(parts[index], sense).lower > bounds.upper) continue;
    best.push_back(index);
    if (!parts[index].attained) least_limit = std::min(least_limit.value_or(value_of(index)), value_of(index));
  }
  std::erase_if(best, [&](int index) {
    return least_limit && parts[index].attained &&
           value_of(index) - *least_limit > abs(*least_limit) * power_of_two(rounding_exponent);
  });
  return best;
}

/// Gathers the minimizers of the pieces that tie, from left to right.
class TiedPieces {
 public:
  TiedPieces(Solution& whole, const Pieces& pieces, Sense sense)
      : whole_(whole), breaks_(pieces.breaks), sign_(sense == Sense::minimize ? 1 : -1) {}

  void add(int index, const Solution& part) {
    std::vector<Rational>& points = whole_.rational_points;
    auto first = part.rational_points.begin();
    if (last_ != nullptr && are_one_across(index, points.back(), *first)) {
      if (is_better(part, *last_)) points.back() = *first;
      ++first;
    }
    points.insert(points.end(), first, part.rational_points.end());
    for (const FeasiblePart& interval : part.optimal_intervals) append_joined(whole_.optimal_intervals, interval);
    if (last_ == nullptr || sign_ * part.rational_value < sign_ * whole_.rational_value)
      whole_.rational_value = part.rational_value;
    whole_.attained = whole_.attained || part.attained;
    whole_.more_points = whole_.more_points || part.more_points;
    whole_.isolated_matrix_point = whole_.isolated_matrix_point || part.isolated_matrix_point;
    last_ = &part;
  }

  void finish() {
    std::erase_if(whole_.rational_points, [&](const Rational& point) {
      return std::ranges::any_of(whole_.optimal_intervals, [&](const FeasiblePart& level) {
        return level.from.value() + blur_of(level) < point && point < level.to.value() - blur_of(level);
      });
    });
    for (const Rational& point : whole_.rational_points) whole_.points.push_back(to_double(point));
    whole_.value = to_double(whole_.rational_value);
  }

 private:
  /// The ends of an interval are rounded to 17 digits.
  static Rational blur_of(const FeasiblePart& level) {
    return std::max(abs(level.from.value()), abs(level.to.value())) * power_of_two(-50);
  }

  /// Beside a smooth minimizer near a break, the break itself ties. Values agree to the tolerance within about its
  /// root.
  bool are_one_across(int index, const Rational& left, const Rational& right) const {
    constexpr int widths_apart = 30'000;
    return (right - left) * widths_apart <
           std::min(breaks_[index] - breaks_[index - 1], breaks_[index + 1] - breaks_[index]);
  }

  bool is_better(const Solution& one, const Solution& other) const {
    return one.attained != other.attained ? one.attained : sign_ * one.rational_value < sign_ * other.rational_value;
  }

  Solution& whole_;
  const std::vector<Rational>& breaks_;
  int sign_;
  const Solution* last_ = nullptr;
};

}  // namespace

Solution solve_by_pieces(const ExpressionProblem& problem, const Rational& tolerance, Watch& watch) {
  const Pieces& pieces = *pieces_of(problem);
  Solution whole;
  std::vector<Solution> parts;
  PiecewiseProof proof;
  noting_stops(whole, watch, [&] {
    for (int index = 0; index < count(pieces.functions); ++index) {
      const ExpressionProblem piece = on_piece(problem, index);
      // A constant polynomial would give one point in place of its interval.
      const Solution& part =
          parts.emplace_back(piece.objective().node().is_constant ? solve_as_expressions(piece, {tolerance}, watch)
                                                                  : solve(piece, {tolerance}, watch));
      add_effort(whole.effort, part.effort);
      if (part.status == Status::undecided) throw Stopped{part.stop_reason, part.reason};
      proof.parts.push_back(part.proof);
    }
  });
  const Interval bounds = least_bounds(parts, problem.sense());
  if (whole.stop_reason != StopReason::none) {
    set_interval(whole, {std::nullopt, bounds.upper}, problem.sense(), tolerance);
    return whole;
  }
  whole.proof = Proof(std::make_shared<Proof::Content>(Proof::Content{std::move(proof)}));
  if (const auto fall = std::ranges::find(parts, Status::unbounded, &Solution::status); fall != parts.end()) {
    whole.status = Status::unbounded;
    whole.at = fall->at;
    return whole;
  }
  whole.status = bounds.upper ? Status::optimal : Status::infeasible;
  set_interval(whole, bounds, problem.sense(), tolerance);
  TiedPieces ties(whole, pieces, problem.sense());
  for (const int index : best_parts(parts, bounds, problem.sense())) ties.add(index, parts[index]);
  ties.finish();
  return whole;
}

}  // namespace atomopt
