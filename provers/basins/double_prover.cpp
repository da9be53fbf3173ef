#include "provers/basins/double_prover.hpp"

#include "check/segments.hpp"
#include "duals/cover/prover.hpp"
#include "model/numbers/short_numbers.hpp"
#include "provers/balls/cutting.hpp"
#include "provers/basins/basins.hpp"

namespace atomopt {
namespace {

constexpr Accuracy in_doubles{3, double_bits};
/// Below this, rounding alone takes up the tolerance.
constexpr double least_double_tolerance = 1e-12;
/// Relative. Minima closer than this may be ties, whatever the tolerance.
constexpr double tie_margin = 1e-8;

/// Whether a fraction or a decimal within reach is too short to lie there by chance.
bool looks_short(const Rational& value, const Rational& reach) {
  constexpr long odds_bits = 10;
  const long short_bits = binary_exponent(value) - binary_exponent(reach) - odds_bits;
  const Rational guess = simplest_between(value - reach, value + reach);
  const int short_digits = static_cast<int>(std::min(short_bits, double_bits) * 3 / 10);
  return binary_exponent(Rational(numerator(guess) * denominator(guess))) < short_bits ||
         abs(round_to_digits(value, short_digits, Rounding::nearest) - value) <= reach;
}

class DoubleProver {
 public:
  DoubleProver(const ScalarProblem& problem, DoubleTape& tape, const Rational& tolerance, Watch& watch)
      : problem_(problem), tape_(tape), tolerance_(tolerance), watch_(watch), checker_(problem, watch) {}

  DoubleFindings run() {
    const std::optional<BasinCover> cover = start() ? find_basins(tape_, start_, tie_margin, watch_) : std::nullopt;
    if (!cover || cover->basins.empty()) return {};
    DoubleFindings found{to_double(tolerance_) >= least_double_tolerance ? outcome_of(*cover) : std::nullopt};
    if (found.outcome) return found;
    for (const Segment& segment : outside_) found.screened.push_back({segment});
    for (const DoubleCell& cell : cover->high)
      found.screened.push_back({segment_of(cell.from, cell.to), exact(cell.floor)});
    for (const Basin& basin : cover->basins)
      found.screened.push_back({segment_of(basin.front().from, basin.back().to)});
    return found;
  }

 private:
  std::optional<Outcome> outcome_of(const BasinCover& cover) {
    std::vector<BasinBottom> bottoms;
    for (const Basin& basin : cover.basins) bottoms.push_back(bottom_of(tape_, basin));
    const BasinBottom& best =
        *std::ranges::min_element(bottoms, {}, [](const BasinBottom& each) { return each.value.upper; });
    std::optional<Outcome> outcome = best.error ? outcome_at(best) : std::nullopt;
    if (!outcome) return std::nullopt;
    auto& proof = std::get<ExpressionProof>(outcome->content.proof);
    const double lower = to_real<double>(proof.lower, Rounding::up);
    const double beyond_ties = to_double(outcome->value + exact(tie_margin) * abs(outcome->value));
    for (int k = 0; k < count(bottoms); ++k) {
      if (!close(cover.basins[k], bottoms[k].position, &bottoms[k] == &best ? lower : beyond_ties)) return std::nullopt;
    }
    for (const DoubleCell& cell : cover.high) pieces_.push_back({segment_of(cell.from, cell.to)});
    for (const Segment& segment : outside_) pieces_.push_back({segment});
    std::ranges::sort(pieces_, {}, [](const EnclosedPiece& piece) -> const Place& { return piece.segment.from; });
    std::get<EnclosuresArgument>(proof.argument).pieces = std::move(pieces_);
    return outcome;
  }

  /// Sets aside what lies outside the box, and makes cells of the rest.
  bool start() {
    for (Segment& segment : first_segments(problem_, Cutter(problem_.tape, tolerance_, watch_))) {
      const DoubleCell cell{outer_double(segment.from, Rounding::down), outer_double(segment.to, Rounding::up)};
      if (segment.accuracy.order == order_outside_the_box) {
        if (!checker_.rules_out({segment}, std::nullopt)) return false;
        outside_.push_back(std::move(segment));
        continue;
      }
      if (segment.is_point() || isfinite(cell.to - cell.from) != (segment.ray() == 0)) return false;
      if (start_.empty()) box_.from = segment.from;
      box_.to = segment.to;
      start_.push_back(cell);
    }
    return true;
  }

  /// With the witness, but no pieces yet.
  std::optional<Outcome> outcome_at(const BasinBottom& bottom) const {
    const Rational x = exact(bottom.position);
    const Segment witness{x, x, Anchor::none, {}};
    const std::optional<Rational> ceiling = checker_.ceiling({witness});
    if (!ceiling || *ceiling == 0 || looks_short(x, 2 * exact(bottom.error.value())) ||
        looks_short(*ceiling, abs(*ceiling) * power_of_two(-54)))
      return std::nullopt;
    const int digits = digits_for_tolerance(tolerance_);
    const Rational slack =
        std::min(candidate_tolerance(tolerance_) / 2 * abs(*ceiling), 4 * exact(bottom.value.width()));
    Outcome outcome{
        {ExpressionProof{Status::optimal, round_to_digits(*ceiling - slack, digits, Rounding::down),
                         round_to_digits(*ceiling, digits, Rounding::up), EnclosuresArgument{{}, {witness}}}},
        *ceiling};
    outcome.where.points = {x};
    outcome.where.attained = true;
    return outcome;
  }

  /// A cut at the bottom puts it at the end of a piece, where the floor is sharp.
  bool close(const Basin& basin, double bottom, double level) {
    const auto close_part = [&](double from, double to) {
      if (from >= to) return true;
      pieces_.push_back({segment_of(from, to)});
      return floor_reaching(tape_, from, to, level).has_value();
    };
    return std::ranges::all_of(basin, [&](const DoubleCell& cell) {
      const double cut = std::clamp(bottom, cell.from, cell.to);
      return close_part(cell.from, cut) && close_part(cut, cell.to);
    });
  }

  Segment segment_of(double from, double to) const {
    const Anchor at_end = isfinite(to) ? Anchor::none : Anchor::to;
    return {from == start_.front().from ? box_.from : Place(exact(from)),
            to == start_.back().to ? box_.to : Place(exact(to)), isfinite(from) ? at_end : Anchor::from, in_doubles};
  }

  const ScalarProblem& problem_;
  DoubleTape& tape_;
  const Rational& tolerance_;
  Watch& watch_;
  SegmentChecker checker_;
  Segment box_;
  Segments outside_;
  std::vector<DoubleCell> start_;
  std::vector<EnclosedPiece> pieces_;
};

}  // namespace

DoubleFindings prove_in_doubles(const ScalarProblem& problem, const Rational& tolerance, Watch& watch) {
  if (!works_as_declared<double>()) return {};
  std::optional<DoubleTape> tape = DoubleTape::of(problem.tape, problem.minimand);
  if (!tape) return {};
  watch.enter("covering the line");
  return DoubleProver(problem, *tape, tolerance, watch).run();
}

}  // namespace atomopt
