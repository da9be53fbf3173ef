// The atom-space primal at a chosen order, followed along a path of falling barrier weights.
#include <algorithm>
#include <atomopt/relaxation.hpp>

#include "atomic/atom_cost.hpp"
#include "atomic/minimize.hpp"
#include "atomic/samples.hpp"
#include "duals/natural_frame.hpp"
#include "duals/proof/landscape.hpp"
#include "moments/blocks.hpp"

namespace atomopt {
namespace {

/// Feasible samples from left to right; all samples if none is feasible.
std::vector<Sample> usable_samples(const Problem& scaled, int order) {
  const Box box(scaled);
  Landscape<double> landscape(scaled, box, -1, 1);
  const std::vector<Sample> all = sample(landscape.objective(), -1, 1, 32 * (order + 8));
  std::vector<Sample> feasible = all;
  std::erase_if(feasible, [&](const Sample& each) {
    return landscape.violated_at(each.position) || (box.from && each.position < to_double(box.from->position)) ||
           (box.to && each.position > to_double(box.to->position));
  });
  return feasible.empty() ? all : feasible;
}

/// Atoms spread over the samples, one of them at the best. Each starts lighter the worse it is.
std::vector<Atom> spread_atoms(const std::vector<Sample>& samples, int number, const AtomCost::Geometry& geometry) {
  const auto best = std::ranges::min_element(samples, {}, &Sample::value) - samples.begin();
  std::vector<Atom> atoms;
  for (long a = 0; a < number; ++a) {
    const bool holds_best = best * number / count(samples) == a;
    const Sample& seed = samples[holds_best ? best : (2 * a + 1) * count(samples) / (2L * number)];
    atoms.push_back({seed.position + 1e-9 * static_cast<double>(a), 1 / (1 + 100 * (seed.value - geometry.offset) / geometry.scale)});
  }
  return atoms;
}

class Search {
 public:
  Search(const Problem& problem, const AtomsOptions& options, AtomsResult& result, Watch& watch)
      : problem_(problem), options_(options), result_(result), watch_(watch),
        scaled_(problem, natural_frame(problem, watch), Basis::chebyshev), rounded_(scaled_.problem) {}

  void run() {
    const std::vector<Sample> samples = usable_samples(scaled_.problem, result_.order);
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), &Sample::value);
    std::ranges::sort(values);
    // The low part of the graph sets the scale, since far from the minimizers a polynomial is huge.
    AtomCost::Geometry geometry{0, 1, 1.0 / (result_.order + 1), values.front(), values[values.size() / 8] - values.front()};
    if (!(geometry.scale > 1e-14)) geometry.scale = std::max(values.back() - values.front(), 1e-14);
    AtomCost cost(rounded_.objective.entry(), geometry);
    for (int index = 0; index < count(rounded_.constraints); ++index) {
      const Constraint& constraint = problem_.constraints()[index];
      const int order = std::max(0, result_.order - half_degree(constraint.matrix.degree()));
      require_relaxation_size((order + 1.0) * constraint.matrix.size(), 0);
      cost.add_block(rounded_.constraints[index], order, 1);
      if (constraint.relation == Relation::zero) cost.add_block(rounded_.constraints[index], order, -1);
    }

    std::vector<Atom> atoms = spread_atoms(samples, result_.order + 1, geometry);
    std::vector<double> gradient(2 * atoms.size());
    for (int stage = 3; stage <= 10; ++stage) {
      const double barrier = std::pow(10.0, -stage);
      cost.set_barrier(barrier, 1e-3 * barrier);
      std::vector<double> parameters = cost.encode(atoms);
      const auto evaluate = [&](std::span<const double> point, std::span<double> slopes) {
        watch_.poll();
        return cost.evaluate(point, slopes);
      };
      result_.iterations += minimize(evaluate, parameters, {200 + 40 * result_.order, 1e-13, 1e-2 * barrier});
      cost.evaluate(parameters, gradient);
      atoms = cost.decode(parameters);
      record(atoms, barrier);
    }
    const auto is_near = [](const Atom& atom) { return atom.weight < 1e-3 || std::abs(atom.position) < 100; };
    result_.converged = cost.violation() <= 1e-6 && std::ranges::all_of(atoms, is_near);
  }

 private:
  void record(const std::vector<Atom>& atoms, double barrier) {
    Rational value;
    result_.atoms.clear();
    for (const Atom& atom : atoms) {
      const Rational position = scaled_.frame.center + scaled_.frame.radius * exact(atom.position);
      value += exact(atom.weight) * problem_.objective()(position);
      result_.atoms.push_back({to_double(position), atom.weight});
    }
    std::ranges::sort(result_.atoms, {}, &Atom::position);
    result_.value = to_double(value);
    if (options_.trace) result_.trace.push_back({barrier, result_.value, result_.atoms});
  }

  const Problem& problem_;
  const AtomsOptions& options_;
  AtomsResult& result_;
  Watch& watch_;
  const ScaledProblem scaled_;
  const RoundedProblem<double> rounded_;
};

}  // namespace

AtomsResult find_atoms(const Problem& problem, const AtomsOptions& options) {
  AtomsResult result;
  result.order = chosen_order(options.order, least_order(problem), 0);
  Watch watch(options.control);
  try {
    watch.enter("moving atoms");
    Search(problem, options, result, watch).run();
  } catch (const Stopped&) {
    result.converged = false;
  }
  return result;
}

}  // namespace atomopt
