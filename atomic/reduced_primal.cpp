#include "atomic/reduced_primal.hpp"

#include <algorithm>

#include "atomic/atom_cost.hpp"
#include "atomic/minimize.hpp"
#include "atomic/samples.hpp"
#include "model/multivariate.hpp"
#include "model/watch.hpp"
#include "moments/frame.hpp"

namespace atomopt {
namespace {

/// The atoms only have to reach the basin in which Newton's method takes over.
constexpr MinimizeSettings search_settings{4, 1e-2, 1e-2};
constexpr double barrier = 1e-3;
constexpr int most_rescaled_degree = 100;

/// The best feasible sample, and the best one that is not its neighbour. `samples` ends up sorted by value.
std::vector<Sample> pick_seeds(Landscape<double>& landscape, std::vector<Sample>& samples, double spacing) {
  std::ranges::sort(samples, {}, &Sample::value);
  std::vector<Sample> seeds;
  for (int k = 0; k < std::min(count(samples), 200) && seeds.size() < 2; ++k) {
    if (!seeds.empty() && std::abs(samples[k].position - seeds.front().position) < spacing) continue;
    if (!landscape.violated_at(samples[k].position)) seeds.push_back(samples[k]);
  }
  return seeds;
}

}  // namespace

std::vector<double> ReducedPrimal::atoms(Landscape<double>& landscape, double from, double to, std::optional<double> hint) {
  const Watch clock;
  const int length = landscape.rounded.objective.length();
  const int number = hint ? 8 : 8 * (length / 4 + 2);
  std::vector<Sample> samples = sample(landscape.objective(), from, to, number);
  if (hint) samples.push_back({*hint, jet_at(landscape.objective(), *hint).value});
  const double stride = (to - from) / number;
  const std::vector<Sample> seeds = pick_seeds(landscape, samples, 3 * stride);
  if (seeds.empty()) return {};

  const Sample& best = seeds.front();
  const Jet<double> jet = jet_at(landscape.objective(), best.position);
  const double scale = stride * (std::abs(jet.slope) + stride * std::abs(jet.curvature));
  if (!std::isnormal(scale)) return {best.position};
  AtomCost cost(landscape.objective(), {(from + to) / 2, (to - from) / 2, stride, best.value, scale});
  cost.set_barrier(barrier, 1e-3 * barrier * barrier);
  for (const int index : landscape.curved) {
    const RoundedMatrix<double>& matrix = landscape.rounded.constraints[index];
    cost.add_block(matrix, count(seeds) - 1, unit_factor(matrix, best.position));
  }
  std::vector<Atom> start;
  start.reserve(seeds.size());
  for (const Sample& seed : seeds) start.push_back({seed.position, 1 / (1 + std::pow((seed.value - best.value) / scale, 2))});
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
  effort_.search_seconds += clock.seconds();
  return positions;
}

std::vector<double> ReducedPrimal::rescaled_atoms(const Problem& problem, const Rational& from, const Rational& to) {
  const long bits = std::max(height_bits(from), height_bits(to));
  if (highest_degree(problem) > most_rescaled_degree || bits > 4096 || from >= to) return {};
  const ScaledProblem scaled(problem, {(from + to) / 2, (to - from) / 2}, Basis::chebyshev);
  const Box box(scaled.problem);
  Landscape<double> landscape(scaled.problem, box, -1, 1);
  std::vector<double> shares = atoms(landscape, -1, 1, std::nullopt);
  for (double& share : shares) share = (share + 1) / 2;
  return shares;
}

}  // namespace atomopt
