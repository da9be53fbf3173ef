// The peak gain of a state-space model: bounded by a storage, or else unbounded at a pole.
#include "check/responses.hpp"
#include "duals/storage/hidden_modes.hpp"
#include "duals/storage/peak_bound.hpp"
#include "provers/attempts.hpp"

namespace atomopt {
namespace {

constexpr int most_listed_turns = 1000;

Rational approximated(const Place& place) { return place.approximate(128); }

/// From frequencies in the folded band to the values of the variable.
class Unfolding {
 public:
  Unfolding(const Response& response, Band band) : response_(response), band_(std::move(band)) {
    const Place turn(0, 2);
    if (!is_discrete() || (band_.from.infinite == 0 && band_.to.infinite == 0)) return;
    where_.period = variable_at(turn);
    if (band_.from.infinite != 0 && band_.to.infinite != 0) band_.from = Place();
    const bool starts = band_.from.infinite == 0;
    (starts ? band_.to : band_.from) = starts ? band_.from + turn : band_.to - turn;
    repeated_end_ = starts ? band_.to : band_.from;
  }

  void add(const Place& folded, bool is_defined) {
    for (const int side : {-1, 1}) {
      if (folded.infinite != 0) {
        if ((side < 0 ? band_.from : band_.to).infinite != 0) where_.directions.push_back(side);
        continue;
      }
      Place frequency = Rational(side) * folded;
      if (is_discrete())
        frequency.pis +=
            2 * round_to_grid(approximated(band_.from - frequency) / approximated({0, 2}), 0, Rounding::down);
      for (int turns = 0; turns <= (is_discrete() ? most_listed_turns : 0) && frequency <= band_.to; ++turns) {
        add_point(frequency, is_defined);
        frequency.pis += 2;
        where_.has_more = where_.has_more || turns == most_listed_turns;
      }
    }
  }

  void add_whole_band() {
    const auto end = [&](const Place& place) {
      return place.infinite != 0 ? std::nullopt : std::optional(variable_at(place));
    };
    where_.intervals.push_back({end(band_.from), end(band_.to), band_.from.infinite == 0 && !band_.is_from_open,
                                band_.to.infinite == 0 && !band_.is_to_open});
    where_.attained = true;
    where_.directions.clear();
  }

  Minimizers finish() && {
    std::ranges::sort(where_.points);
    where_.points.erase(std::unique(where_.points.begin(), where_.points.end()), where_.points.end());
    return std::move(where_);
  }

 private:
  bool is_discrete() const { return response_.system.is_discrete; }
  Rational variable_at(const Place& frequency) const { return approximated(frequency) / approximated(response_.rate); }

  void add_point(const Place& frequency, bool is_defined) {
    if (frequency < band_.from) return;
    const bool is_left_out =
        (frequency == band_.from && band_.is_from_open) || (frequency == band_.to && band_.is_to_open);
    where_.attained = where_.attained || (is_defined && !is_left_out);
    if (frequency != repeated_end_) where_.points.push_back(variable_at(frequency));
  }

  const Response& response_;
  Band band_;
  std::optional<Place> repeated_end_;
  Minimizers where_;
};

Place frequency_at(const Extent& height, const Band& folded, bool is_discrete) {
  if (!height.from) return {0, 1};
  const Place frequency = is_discrete ? exact(2 * std::atan(to_double(*height.from))) : *height.from;
  return std::clamp(frequency, folded.from, folded.to);
}

/// Whether the inverse in the text has no value there, although the response has one.
bool is_hole(const Place& frequency, const std::vector<AxisFactor>& hidden, bool is_discrete, Watch& watch) {
  if (frequency.infinite != 0 || hidden.empty()) return false;
  if (is_discrete && frequency == Place(0, 1))
    return std::ranges::any_of(hidden, [](const AxisFactor& each) { return each.heights.empty(); });
  const Rational height =
      is_discrete ? exact(std::tan(to_double(approximated(frequency)) / 2)) : approximated(frequency);
  const Rational blur = height * power_of_two(-40);
  return height_within(hidden, {height - blur, height + blur}, watch).has_value();
}

}  // namespace

Outcome prove_by_storage(const ExpressionProblem& problem, Request& request) {
  const StateSpace& given = problem.response()->system;
  const Band band = band_of(problem).value();
  const Band folded = band.folded(given.is_discrete);
  Watch& watch = request.watch;
  Unfolding unfolding(*problem.response(), band);
  ReducedModel reduced(given);
  std::optional<PeakBound> bound;
  try {
    bound = bound_peak(reduced.system(), folded, request.tolerance, watch);
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason)) throw;
    watch.enter("looking for poles on the axis");
    std::vector<AxisFactor> factors = axis_factors(reduced.system(), watch);
    const std::vector<AxisFactor> shown = shown_in_response(reduced.system(), factors, watch);
    if (const std::optional<Extent> pole = height_within(shown, Heights(folded, given.is_discrete).inside(), watch)) {
      unfolding.add(frequency_at(*pole, folded, given.is_discrete), false);
      return {{ResponseProof{Status::unbounded}}, 0, std::move(unfolding).finish()};
    }
    for (const AxisFactor& pole : shown)
      std::erase_if(factors, [&](const AxisFactor& each) { return (each.factor - pole.factor).is_zero(); });
    if (factors.empty()) throw;
    reduced.drop(factors);
    bound = bound_peak(reduced.system(), folded, request.tolerance, watch);
  }
  bound->proof.hidden = reduced.steps();
  const std::vector<AxisFactor> hidden =
      reduced.system().states() < given.states() ? axis_factors(given, watch) : std::vector<AxisFactor>();
  for (const Place& frequency : bound->frequencies)
    unfolding.add(frequency, !is_hole(frequency, hidden, given.is_discrete, watch));
  if (bound->is_level) unfolding.add_whole_band();
  Outcome outcome{{std::move(bound->proof)}, -bound->gain, std::move(unfolding).finish()};
  outcome.where.is_estimate = true;
  return outcome;
}

}  // namespace atomopt
