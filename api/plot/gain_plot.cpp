#include "api/plot/gain_plot.hpp"

#include <algorithm>

#include "api/plot/sampling.hpp"
#include "duals/storage/balancing.hpp"
#include "duals/storage/frequency_response.hpp"
#include "duals/storage/hidden_modes.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

/// The gain is shown down to this share of its peak.
constexpr double least_shown_gain = 1e-8;
/// Of states^2 inputs for all samples together. Beyond it, fewer are taken.
constexpr double most_plot_work = 3e9;

/// The folded band. An open side ends a decade beyond the poles and the peaks.
Range shown_frequencies(const Band& folded, const std::vector<double>& marks, bool is_discrete) {
  const Rational from = folded.from.approximate(64);
  const Rational to = folded.to.approximate(64);
  const bool is_ray = folded.to.infinite != 0;
  if (is_discrete || (!is_ray && to < 30 * from)) return {from, to};
  Range range{exact(std::ranges::min(marks)) / 10, exact(std::ranges::max(marks)) * 10, true};
  if (from > 0) range = {from, std::max(range.to, 100 * from), true};
  if (!is_ray) range = {from > 0 ? from : std::min(range.from, to / 100), to, true};
  return range;
}

std::optional<Rational> gain_at(const FrequencyResponse& response, double frequency) {
  try {
    const double gain = response.at(frequency).gain;
    return std::isnormal(gain) ? std::optional(exact(gain)) : std::nullopt;
  } catch (const Stopped& /*at_a_pole*/) {
    return std::nullopt;
  }
}

Panel sampled_panel(const ExpressionProblem& problem, const Solution& solution) {
  const ReducedModel reduced(problem.response()->system);
  const StateSpace& system = reduced.system();
  const FrequencyResponse response(system, balancing_scales(system));
  const Rational rate = problem.response()->rate.approximate(64);
  std::vector<double> marks;
  for (const std::complex<double>& pole : response.poles()) marks.push_back(abs(pole));
  // What rounding has made of a double pole at 0 would stretch the axis.
  const double least_mark = marks.empty() ? 0 : 1e-7 * std::ranges::max(marks);
  std::erase_if(marks, [&](double mark) { return !(mark > least_mark); });
  for (const Rational& point : solution.rational_points) {
    if (point != 0) marks.push_back(to_double(abs(point) * rate));
  }
  if (marks.empty()) marks = {1};
  Range x = shown_frequencies(band_of(problem).value().folded(system.is_discrete), marks, system.is_discrete);
  x = {x.from / rate, x.to / rate, x.is_logarithmic};

  const double work = std::pow(system.states() + system.outputs(), 2) * system.inputs();
  int steps = plot_steps;
  while (steps > plot_steps / 32 && steps * work > most_plot_work) steps /= 2;
  std::vector<std::optional<Rational>> gains;
  for (int k = 0; k <= steps; ++k) gains.push_back(gain_at(response, to_double(x.at(Rational(k, steps)) * rate)));
  const auto pass_through_peak = [&](const Rational& point, const std::optional<Rational>& gain) {
    if (point >= x.from && point <= x.to) {
      std::optional<Rational>& nearest = gains[std::lround(x.share_at(point) * steps)];
      nearest = std::max(nearest, gain);
    }
  };
  // A sharp resonance falls between two samples.
  for (const std::complex<double>& pole :
       steps == plot_steps ? response.poles() : std::vector<std::complex<double>>()) {
    if (pole.imag() > 0 && pole.real() != 0)
      pass_through_peak(exact(pole.imag()) / rate, gain_at(response, pole.imag()));
  }
  Solution shown = solution;
  for (Rational& point : shown.rational_points) {
    point = x.is_logarithmic ? std::max(abs(point), x.from) : abs(point);
    pass_through_peak(point, solution.rational_value);
  }

  const Rational top = std::ranges::max(gains).value_or(0);
  Range y = Range::of(top);
  for (const std::optional<Rational>& gain : gains)
    y.include(std::max(gain.value_or(top), top * exact(least_shown_gain)));
  y.is_logarithmic = y.to > 30 * y.from;
  Panel panel(x, y.padded(Rational(1, 8)), variable_name(problem));
  panel.draw_broken(gains, {objective_color}, "gain");
  panel.show_optimum(shown, Sense::maximize);
  return panel;
}

}  // namespace

Panel gain_panel(const ExpressionProblem& problem, const Solution& solution) {
  try {
    return sampled_panel(problem, solution);
  } catch (const Stopped& /*in_doubles*/) {
    throw InputError("this model cannot be plotted, since its entries are beyond the range of doubles");
  }
}

}  // namespace atomopt
