#include "atomic/reduced_primal.hpp"

#include <algorithm>

#include "atomic/atom_cost.hpp"
#include "atomic/minimize.hpp"
#include "atomic/samples.hpp"
#include "model/problem/multivariate.hpp"
#include "model/support/watch.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {
namespace {

/// The atoms only have to reach the basin in which Newton's method takes over.
constexpr MinimizeSettings search_settings{3, 5e-2, 5e-2, 6};
/// Against a cost that falls by about 1 in a stride, this keeps an atom a fiftieth of a stride inside the boundary.
constexpr double barrier = 0.02;
/// Two samples for each turn of the objective, and some to spare at low degrees.
constexpr int samples_in_a_cell = 8;
constexpr int turns_in_a_cell = 4;
/// Testing feasibility is dear, and the sweep finds what the lowest samples miss.
constexpr int most_samples_tested = 200;
/// Samples this many strides apart count as lying in different basins.
constexpr int strides_in_a_basin = 3;
/// Beyond these, an exact change of the variable costs more than the atoms save.
constexpr int most_rescaled_degree = 100;
constexpr long most_rescaled_bits = 4096;

/// One over the size of a constraint's entries at x, or 1 if that is no usable number.
double unit_factor(const ConstraintFunction<double>& matrix, double x) {
  double size = 0;
  for (int i = 0; i < matrix.size(); ++i) size += std::abs(matrix.jet(i, i, x).value);
  return std::isnormal(matrix.size() / size) ? matrix.size() / size : 1;
}

/// About how much the objective can fall within one stride of x.
double fall_within(const WindowProblem<double>& window, double x, double stride) {
  const Jet<double> jet = window.objective().jet(x);
  return stride * (std::abs(jet.slope) + stride * std::abs(jet.curvature));
}

/// The best feasible sample, and a second one from elsewhere if it is near enough in value to win.
std::vector<Sample> pick_seeds(WindowProblem<double>& window, std::vector<Sample>& samples, double stride) {
  std::ranges::sort(samples, {}, &Sample::value);
  std::vector<Sample> seeds;
  double reach = HUGE_VAL;
  for (int k = 0; k < std::min(count(samples), most_samples_tested) && seeds.size() < 2 && samples[k].value <= reach;
       ++k) {
    const bool is_neighbour =
        !seeds.empty() && std::abs(samples[k].position - seeds.front().position) < strides_in_a_basin * stride;
    if (is_neighbour || !window.looks_feasible(samples[k].position)) continue;
    seeds.push_back(samples[k]);
    reach = samples[k].value + fall_within(window, samples[k].position, stride) / 2;
  }
  return seeds;
}

/// Whether the constraint fails a few strides downhill of a seed. The others would only cost time.
bool is_in_the_way(WindowProblem<double>& window, int constraint, const std::vector<Sample>& seeds, double stride) {
  return std::ranges::any_of(seeds, [&](const Sample& seed) {
    const double step = std::copysign(stride, -window.objective().jet(seed.position).slope);
    return !window.constraint(constraint).holds(seed.position + step) ||
           !window.constraint(constraint).holds(seed.position + strides_in_a_basin * step);
  });
}

}  // namespace

int ReducedPrimal::samples_for(const Function<double>& objective) {
  return samples_in_a_cell * (objective.cost() / turns_in_a_cell + 2);
}

std::vector<double> ReducedPrimal::atoms(WindowProblem<double>& window, double from, double to,
                                         std::optional<double> hint) {
  const Watch clock;
  const int number = hint ? samples_in_a_cell : samples_for(window.objective());
  std::vector<Sample> samples = sample(window.objective(), from, to, number);
  if (hint) samples.push_back({*hint, window.objective().jet(*hint).value});
  const double stride = (to - from) / number;
  const std::vector<Sample> seeds = pick_seeds(window, samples, stride);
  if (seeds.empty()) return {};

  const Sample& best = seeds.front();
  const double scale = fall_within(window, best.position, stride);
  if (!std::isnormal(scale) || motion_ == Motion::none) return {best.position};
  AtomCost cost(window.objective(), {(from + to) / 2, (to - from) / 2, stride, best.value, scale});
  cost.set_barrier(barrier, 0);
  for (const int index : window.curved()) {
    const ConstraintFunction<double>& matrix = window.constraint(index);
    if (is_in_the_way(window, index, seeds, stride))
      cost.add_block(matrix, count(seeds) - 1, unit_factor(matrix, best.position));
  }
  std::vector<Atom> start;
  start.reserve(seeds.size());
  for (const Sample& seed : seeds)
    start.push_back({seed.position, 1 / (1 + std::pow((seed.value - best.value) / scale, 2))});
  std::vector<double> parameters = cost.encode(start);
  // The window needs no barrier: an atom that leaves it is held at its edge.
  const double edge = number / 2.0;
  std::vector<double> held;
  const auto within_window = [&](std::span<const double> point, std::span<double> gradient) {
    held.assign(point.begin(), point.end());
    for (int a = 0; a < count(seeds); ++a) held[a] = std::clamp(point[a], -edge, edge);
    const double value = cost.evaluate(held, gradient);
    for (int a = 0; a < count(seeds); ++a) gradient[a] *= held[a] == point[a] ? 1 : 0;
    return value;
  };
  effort_.atom_iterations += minimize(within_window, parameters, search_settings);
  ++effort_.atom_searches;

  std::vector<Atom> found = cost.decode(parameters);
  std::ranges::sort(found, std::greater(), &Atom::weight);
  std::vector<double> positions;
  positions.reserve(found.size());
  for (const Atom& atom : found) positions.push_back(std::clamp(atom.position, from, to));
  // An atom may have walked into a narrow gap of a constraint that was left out.
  if (!window.looks_feasible(positions.front())) positions.push_back(best.position);
  effort_.search_seconds += clock.seconds();
  return positions;
}

std::vector<double> ReducedPrimal::rescaled_atoms(const Problem& problem, const Rational& from, const Rational& to) {
  if (std::max(height_bits(from), height_bits(to)) > most_rescaled_bits || from >= to) return {};
  const auto shares_in = [&](const Problem& rescaled, const Rational& left, const Rational& right) {
    const Box box(rescaled);
    WindowProblem<double> window(rescaled, box, left, right);
    std::vector<double> shares = atoms(window, window.from(), window.to(), std::nullopt);
    for (double& share : shares) share = (share - window.from()) / (window.to() - window.from());
    std::erase_if(shares, [](double share) { return !std::isfinite(share); });
    return shares;
  };
  // Without rescaling, the atoms search wherever doubles do not overflow.
  if (highest_degree(problem) > most_rescaled_degree) return shares_in(problem, from, to);
  return shares_in(ScaledProblem(problem, {(from + to) / 2, (to - from) / 2}, Basis::chebyshev).problem, -1, 1);
}

}  // namespace atomopt
