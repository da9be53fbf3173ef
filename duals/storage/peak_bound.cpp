#include "duals/storage/peak_bound.hpp"

#include <fmt/format.h>

#include "duals/cover/prover.hpp"
#include "duals/storage/balancing.hpp"
#include "duals/storage/riccati.hpp"
#include "duals/storage/storage_search.hpp"
#include "model/numbers/float.hpp"

namespace atomopt {
namespace {

/// With a pole nearer than this, as a share of the size of A, doubles have no digit of the gain to refine.
constexpr double least_clearance = 0x1p-48;

/// The witness keeps this share away from an end that the inequality does not heed, so that no rounding takes it
/// across.
constexpr double clear_of_an_end = 0x1p-44;

/// Nothing if the search for a storage fails. The witness lies between the two heights.
std::optional<ResponseProof> proof_of_peak(const StateSpace& system, PeakSearch& search, const CeilingTask& task,
                                           double lowest, double highest) {
  std::optional<Ceiling> ceiling = find_ceiling(system, search, task);
  if (!ceiling) return std::nullopt;
  const FrequencyResponse& response = search.response();
  const BandMap* band = task.band;
  const Peak& peak = search.highest();
  const double own_height = std::min(std::max(response.height_of(peak.frequency), lowest), highest);
  // Toward the Nyquist frequency, the height multiplies the error of the witness.
  const Float::Precision precision(bits_for(ceiling->storage) +
                                   (response.is_discrete() ? std::ilogb(std::max(own_height, 1.0)) : 0));
  const Rational height = band != nullptr ? band->spread_height(own_height) : exact(own_height);
  const BallMatrix z =
      response.solution(band != nullptr ? band->own_height(height) : height, search.samples().at(peak.frequency).input);
  return ResponseProof{
      .lower = -ceiling->level,
      .upper = -round_to_digits(peak.gain * (1 - task.share / 4), task.digits, Rounding::down),
      .bits = Float::bits(),
      .storage = std::move(ceiling->storage),
      .height = height,
      .witness =
          (band != nullptr ? band->spread_solution(response.pencil(), z, height) : z).rounded(2 * Float::bits())};
}

/// The frequency of a pole in the band that is too near the axis for doubles.
std::optional<double> unclear_pole(const FrequencyResponse& response, double from, double to) {
  for (const std::complex<double>& pole : response.poles()) {
    const double nearest = std::clamp(pole.imag(), from, to);
    if (!(response.clearance(nearest) > least_clearance)) return nearest;
  }
  return std::nullopt;
}

PeakBound bound_of(ResponseProof proof, const PeakSearch& search, const Band& folded, std::pair<double, double> ends) {
  PeakBound bound{std::move(proof), search.highest().gain, {}, search.is_level()};
  for (const double tie : search.ties()) {
    if (tie < ends.first || tie > ends.second) continue;
    bound.frequencies.push_back(tie == ends.first ? folded.from : tie == ends.second ? folded.to : exact(tie));
  }
  return bound;
}

}  // namespace

// Each end of a band doubles the size of the inequality. So wider bands with the same peak are tried first.
PeakBound bound_peak(const StateSpace& system, const Band& folded, const Rational& tolerance, Watch& watch) {
  // Whole turns have been taken off a discrete band, and their digits cancel.
  const long cancelled = std::max({0L, binary_exponent(folded.from.pis), binary_exponent(folded.to.pis)});
  const Float::Precision precision(std::clamp(32 - 3 * binary_exponent(tolerance), 128L, 512L) +
                                   std::clamp(cancelled - 8, 0L, 512L));
  watch.enter("searching for the peak");
  const FrequencyResponse response(system, balancing_scales(system));
  const Heights heights(folded, system.is_discrete);
  const double from = to_double(folded.from.approximate(Float::bits()));
  const double to = heights.to ? to_double(folded.to.approximate(Float::bits()))
                               : std::max(response.last_frequency(), system.is_discrete ? 0 : 2 * from);
  if (!(from < to) || !std::isfinite(to)) give_up_in_doubles();
  if (const std::optional<double> pole = unclear_pole(response, from, to))
    throw Stopped{StopReason::stalled,
                  fmt::format("a pole at the frequency {:.6g} has too little damping for doubles", *pole)};
  const Extent inside = heights.inside();
  for (const auto& [heeds_from, heeds_to] : {std::pair(false, false), {true, false}, {false, true}, {true, true}}) {
    const double start = heeds_from ? from : 0;
    const double end = heeds_to ? to : std::max(to, response.last_frequency());
    if ((heeds_from && !heights.from) || (heeds_to && !heights.to) || unclear_pole(response, start, end)) continue;
    PeakSearch search(response, start, end);
    const BandMap band(heights.heeding(heeds_from, heeds_to));
    const auto is_inside = [&] { return search.highest().frequency >= from && search.highest().frequency <= to; };
    if (!is_inside()) continue;
    watch.enter("bounding the gain");
    std::optional<ResponseProof> proof =
        proof_of_peak(system, search,
                      {heeds_from || heeds_to ? &band : nullptr, 2 * candidate_tolerance(tolerance),
                       digits_for_tolerance(tolerance), is_inside},
                      heeds_from ? 0 : to_double(inside.from.value()) * (1 + clear_of_an_end),
                      heeds_to || !inside.to ? INFINITY : to_double(*inside.to) * (1 - clear_of_an_end));
    if (!proof) continue;
    proof->heeds_from = heeds_from;
    proof->heeds_to = heeds_to;
    return bound_of(std::move(*proof), search, folded, {from, to});
  }
  give_up_in_doubles();
}

}  // namespace atomopt
