#include "atomic/full_primal.hpp"

#include <algorithm>

#include "atomic/atom_cost.hpp"
#include "atomic/minimize.hpp"
#include "atomic/samples.hpp"
#include "duals/cover/window_problem.hpp"
#include "moments/blocks.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {
namespace {

/// Feasible samples from left to right; all samples if none is feasible.
std::vector<Sample> usable_samples(const Problem& scaled, int order) {
  const Box box(scaled);
  WindowProblem<double> window(scaled, box, -1, 1);
  const std::vector<Sample> all = sample(window.objective(), -1, 1, 32 * (order + 8));
  std::vector<Sample> feasible = all;
  std::erase_if(feasible, [&](const Sample& each) {
    return window.violated_at(each.position) || !box.closure_holds(exact(each.position));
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
    atoms.push_back({seed.position + 1e-9 * static_cast<double>(a),
                     1 / (1 + 100 * (seed.value - geometry.offset) / geometry.scale)});
  }
  return atoms;
}

class FullPrimal {
 public:
  FullPrimal(const Problem& problem, const Frame& frame, bool trace, AtomsResult& result, Watch& watch)
      : problem_(problem),
        trace_(trace),
        result_(result),
        watch_(watch),
        scaled_(problem, frame, Basis::chebyshev),
        rounded_(scaled_.problem) {}

  void run() {
    const std::vector<Sample> samples = usable_samples(scaled_.problem, result_.order);
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), &Sample::value);
    std::ranges::sort(values);
    // The low part of the graph sets the scale, since far from the minimizers a polynomial is huge.
    AtomCost::Geometry geometry{0, 1, 1.0 / (result_.order + 1), values.front(),
                                values[values.size() / 8] - values.front()};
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
    // The knee acts as a cap on the multipliers. Where it lets the atoms through, it moves down.
    double knee_share = 1e-3;
    for (int stage = 2; stage <= 10; ++stage) {
      const double barrier = std::pow(10.0, -stage);
      State state;
      for (double last_violation = HUGE_VAL;; knee_share /= 100) {
        cost.set_barrier(barrier, knee_share * barrier);
        state = descend(cost, atoms, barrier);
        if (state.violation <= 10 * knee_share * barrier || state.violation > last_violation / 2 || knee_share < 1e-8)
          break;
        last_violation = state.violation;
      }
      for (int exchange = 0; exchange <= result_.order; ++exchange) {
        const std::optional<std::vector<Atom>> moved = with_cheapest_point(cost, state.atoms, barrier);
        const State next = moved ? descend(cost, *moved, barrier) : state;
        if (!(next.cost < state.cost - barrier)) break;
        state = next;
      }
      atoms = state.atoms;
      result_.converged = state.violation <= 1e-6;
      record(atoms, barrier);
    }
    const auto is_near = [](const Atom& atom) { return atom.weight < 1e-3 || std::abs(atom.position) < 100; };
    result_.converged = result_.converged && std::ranges::all_of(atoms, is_near);
  }

 private:
  struct State {
    std::vector<Atom> atoms;
    double cost = 0;
    double violation = 0;
  };

  State descend(AtomCost& cost, const std::vector<Atom>& start, double barrier) {
    std::vector<double> parameters = cost.encode(start);
    const auto evaluate = [&](std::span<const double> point, std::span<double> slopes) {
      watch_.poll();
      return cost.evaluate(point, slopes);
    };
    result_.iterations += minimize(evaluate, parameters, {200 + 40 * result_.order, 1e-13, 1e-2 * barrier});
    std::vector<double> gradient(parameters.size());
    const double value = cost.evaluate(parameters, gradient);
    return {cost.decode(parameters), value, cost.violation()};
  }

  /// An atom without weight feels no force. The cost is convex in the measure, so the atoms are stuck only if weight
  /// would pay somewhere else: this moves the lightest atom there.
  static std::optional<std::vector<Atom>> with_cheapest_point(AtomCost& cost, std::vector<Atom> atoms, double barrier) {
    constexpr int probes = 300;
    std::vector<Atom> probed = atoms;
    for (int k = 0; k <= probes; ++k) probed.push_back({3.0 * k / probes - 1.5, 0});
    std::vector<double> gradient(2 * probed.size());
    if (!std::isfinite(cost.evaluate(cost.encode(probed), gradient))) return std::nullopt;
    const auto cheapest = std::min_element(cost.prices().begin() + count(atoms), cost.prices().end());
    if (!(*cheapest < -10 * barrier)) return std::nullopt;
    Atom& lightest = *std::ranges::min_element(atoms, {}, &Atom::weight);
    lightest = {probed[cheapest - cost.prices().begin()].position, std::max(lightest.weight, barrier)};
    return atoms;
  }

  void record(const std::vector<Atom>& atoms, double barrier) {
    Rational value;
    result_.atoms.clear();
    for (const Atom& atom : atoms) {
      const Rational position = scaled_.frame.to_x(exact(atom.position));
      value += exact(atom.weight) * problem_.objective()(position);
      result_.atoms.push_back({to_double(position), atom.weight});
    }
    std::ranges::sort(result_.atoms, {}, &Atom::position);
    result_.value = to_double(value);
    if (trace_) result_.trace.push_back({barrier, result_.value, result_.atoms});
  }

  const Problem& problem_;
  bool trace_;
  AtomsResult& result_;
  Watch& watch_;
  const ScaledProblem scaled_;
  const RoundedProblem<double> rounded_;
};

}  // namespace

void run_full_primal(const Problem& problem, const Frame& frame, bool trace, AtomsResult& result, Watch& watch) {
  watch.enter("moving atoms");
  FullPrimal(problem, frame, trace, result, watch).run();
}

}  // namespace atomopt
