#include "duals/storage/peak_search.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/toms748_solve.hpp>

namespace atomopt {
namespace {

/// A sample this far below the top is not beside a higher peak, unless the Hamiltonian says so.
constexpr double least_climbed_share = 0.6;
/// As relative sizes: what doubles may have lost of a gain, and the differences that count as none.
constexpr double rough_error = 1e-4;
constexpr double tie_error = 0x1p-40;
/// As relative distances of frequencies: where a climb ends, and how far the noise of a slope may reach.
constexpr double narrowest_bracket = 0x1p-48;
constexpr double same_peak = 0x1p-36;
constexpr int most_climbing_rounds = 60;
/// With many inputs a sample costs n^3, so fewer poles get one.
constexpr int least_samples = 10;
constexpr int samples_for_one_input = 4000;
/// A symmetry makes the slope 0 at 0 and at pi, so it is taken this near, as a share of the distance to a pole.
constexpr double beside_an_end = 0x1p-10;

/// Between the first and the last frequency and the poles.
std::array<double, 2> beside_the_ends(const FrequencyResponse& response) {
  const std::complex<double> last(0, response.last_frequency());
  double nearest = response.last_frequency();
  double nearest_to_last = 1;
  double farthest = 0;
  for (const std::complex<double>& pole : response.poles()) {
    nearest = std::min(nearest, abs(pole));
    nearest_to_last = std::min(nearest_to_last, abs(pole - last));
    farthest = std::max(farthest, abs(pole));
  }
  return {beside_an_end * nearest,
          response.is_discrete() ? last.imag() - beside_an_end * nearest_to_last : farthest / beside_an_end};
}

}  // namespace

PeakSearch::PeakSearch(const FrequencyResponse& response, double from, double to)
    : response_(response), from_(from), to_(to), highest_{from} {
  const int inputs = count(sample(from).input);
  sample(to);
  for (const double frequency : beside_the_ends(response)) sample(std::clamp(frequency, from, to));
  std::vector<std::complex<double>> poles = response.poles();
  std::ranges::sort(poles, {}, [](const std::complex<double>& pole) { return std::abs(pole.real()); });
  const int most_samples = std::max(least_samples, samples_for_one_input / inputs / inputs);
  for (const std::complex<double>& pole : poles) {
    const double resonance = pole.imag() > std::abs(pole.real()) ? pole.imag() : abs(pole);
    if (count(samples_) < most_samples && resonance > from && resonance < to) sample(resonance);
  }
  climb();
}

const GainSample& PeakSearch::sample(double frequency) {
  const auto known = samples_.find(frequency);
  return known != samples_.end() ? known->second : samples_.emplace(frequency, response_.at(frequency)).first->second;
}

double PeakSearch::rough_top() const {
  double top = 0;
  for (const auto& [frequency, each] : samples_) top = std::max(top, each.gain);
  return top;
}

void PeakSearch::visit(std::vector<double> frequencies) {
  for (double& frequency : frequencies) frequency = std::clamp(frequency, from_, to_);
  std::ranges::sort(frequencies);
  for (int k = 0; k < count(frequencies); ++k) {
    sample(frequencies[k]);
    if (k > 0) sample((frequencies[k - 1] + frequencies[k]) / 2);
  }
  climb();
}

bool PeakSearch::climb_between(double left, double right, double floor) {
  const GainSample& before = sample(left);
  const GainSample& after = sample(right);
  const bool rises = before.slope > 0 && left != 0;
  const bool falls = after.slope < 0 && right != response_.last_frequency();
  if (std::max(before.gain, after.gain) < floor || right - left <= narrowest_bracket * right) return false;
  if (rises && falls) {
    std::uintmax_t most_steps = 200;
    const auto slope_at = [&](double frequency) { return sample(frequency).slope; };
    tops_.insert(boost::math::tools::toms748_solve(slope_at, left, right, boost::math::tools::eps_tolerance<double>(),
                                                   most_steps)
                     .first);
    return true;
  }
  const double drop = (before.gain - after.gain) / std::max(before.gain, after.gain);
  const bool hides_a_peak = (rises && drop > rough_error) || (falls && -drop > rough_error);
  if (hides_a_peak) sample(right > 16 * left && left > 0 ? std::sqrt(left) * std::sqrt(right) : (left + right) / 2);
  return hides_a_peak;
}

void PeakSearch::climb() {
  bool has_moved = true;
  for (int round = 0; has_moved && round < most_climbing_rounds; ++round) {
    const double floor = least_climbed_share * rough_top();
    std::vector<double> known;
    for (const auto& [frequency, each] : samples_) known.push_back(frequency);
    has_moved = false;
    for (int k = 1; k < count(known); ++k) {
      if (tops_.contains(known[k - 1]) || tops_.contains(known[k])) continue;
      has_moved = climb_between(known[k - 1], known[k], floor) || has_moved;
    }
  }
  std::vector<double> tops(tops_.begin(), tops_.end());
  tops.insert(tops.end(), {from_, to_});
  const double top = rough_top();
  for (const double frequency : tops) {
    if (sample(frequency).gain >= (1 - rough_error) * top) note_peak(frequency);
  }
  // A slope that is 0 or all noise brackets nothing.
  const double best = std::ranges::max_element(samples_, {}, [](const auto& each) { return each.second.gain; })->first;
  if (std::ranges::none_of(tops, [&](double frequency) {
        return sample(frequency).gain >= (1 - tie_error) * top || std::abs(frequency - best) <= same_peak * best;
      }))
    note_peak(best);
}

void PeakSearch::note_peak(double frequency) {
  if (peaks_.contains(frequency)) return;
  const Pencil& pencil = response_.pencil();
  const BallMatrix z = response_.solution(exact(response_.height_of(frequency)), sample(frequency).input);
  const Rational gain = (pencil.outputs * z).norm().over((pencil.inputs * z).norm()).bound(Rounding::up);
  if (gain > highest_.gain) highest_ = {frequency, gain};
  peaks_.emplace(frequency, gain);
}

std::vector<double> PeakSearch::ties() const {
  const auto is_level_between = [&](double left, double right) {
    const double floor = (1 - tie_error) * std::min(samples_.at(left).gain, samples_.at(right).gain);
    return response_.at(left + (right - left) * 0.382).gain >= floor &&
           std::all_of(samples_.find(left), samples_.find(right),
                       [&](const auto& each) { return each.second.gain >= floor; });
  };
  std::vector<double> listed;
  for (const auto& [frequency, gain] : peaks_) {
    if (gain < exact(1 - tie_error) * highest_.gain) continue;
    const bool is_joined = !listed.empty() && is_level_between(listed.back(), frequency);
    if (is_joined && frequency == to_ && listed.back() != from_) listed.pop_back();
    if (!is_joined || frequency == to_) listed.push_back(frequency);
  }
  return listed;
}

bool PeakSearch::is_level() const {
  const double floor = (1 - tie_error) * rough_top();
  return std::ranges::all_of(samples_, [&](const auto& each) { return each.second.gain >= floor; });
}

}  // namespace atomopt
