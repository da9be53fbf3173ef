#include "atomic/full_primal.hpp"

#include <algorithm>
#include <deque>

#include "atomic/atom_cost.hpp"
#include "atomic/minimize.hpp"
#include "atomic/samples.hpp"
#include "duals/cover/polynomial_constraint.hpp"
#include "duals/cover/polynomial_function.hpp"
#include "duals/cover/window_problem.hpp"
#include "moments/blocks.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {
namespace {

/// The barrier weights are these powers of ten. The cost has a scale of 1, so the last is near what doubles resolve.
constexpr int first_barrier_exponent = -2;
constexpr int last_barrier_exponent = -10;
/// The knee as a share of the barrier weight, which is one over the largest multiplier that it allows.
constexpr double first_knee_share = 1e-3;
constexpr double least_knee_share = 1e-8;
constexpr double feasibility_tolerance = 1e-6;
/// In radii of the frame. Weight that goes this far is following an unbounded relaxation.
constexpr double far_position = 100;

/// Feasible samples from left to right; all samples if none is feasible.
std::vector<Sample> usable_samples(const Problem& scaled, int order) {
  const Box box(scaled);
  WindowProblem<double> window(scaled, box, -1, 1);
  const std::vector<Sample> all = sample(window.objective(), -1, 1, 32 * (order + 8));
  std::vector<Sample> feasible = all;
  std::erase_if(feasible, [&](const Sample& each) {
    return !window.looks_feasible(each.position) || !box.closure_holds(exact(each.position));
  });
  return feasible.empty() ? all : feasible;
}

/// The low part of the graph sets the scale, since far from the minimizers a polynomial is huge.
AtomCost::Geometry geometry_for(const std::vector<Sample>& samples, int order) {
  constexpr double noise = 1e-14;
  std::vector<double> values(samples.size());
  std::ranges::transform(samples, values.begin(), &Sample::value);
  std::ranges::sort(values);
  const double low_part = values[values.size() / 8] - values.front();
  return {.stride = 1.0 / (order + 1),
          .offset = values.front(),
          .scale = low_part > noise ? low_part : std::max(values.back() - values.front(), noise)};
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
        objective_(scaled_.problem.objective()) {}

  void run() {
    const std::vector<Sample> samples = usable_samples(scaled_.problem, result_.order);
    const AtomCost::Geometry geometry = geometry_for(samples, result_.order);
    AtomCost cost(objective_, geometry);
    add_localizing_blocks(cost);
    State state{spread_atoms(samples, result_.order + 1, geometry)};
    for (int exponent = first_barrier_exponent; exponent >= last_barrier_exponent; --exponent) {
      const double barrier = std::pow(10.0, exponent);
      state = exchange_atoms(cost, descend_behind_knee(cost, state.atoms, barrier), barrier);
      result_.converged = state.violation <= feasibility_tolerance;
      record(state.atoms, barrier);
    }
    const auto has_run_off = [](const Atom& atom) {
      return atom.weight >= heavy_weight && std::abs(atom.position) >= far_position;
    };
    if (std::ranges::any_of(state.atoms, has_run_off)) result_.converged = false;
  }

 private:
  struct State {
    std::vector<Atom> atoms;
    double cost = 0;
    double violation = 0;
  };

  void add_localizing_blocks(AtomCost& cost) {
    for (const Constraint& constraint : scaled_.problem.constraints()) {
      const int order = std::max(0, result_.order - half_degree(constraint.matrix.degree()));
      require_relaxation_size((order + 1.0) * constraint.matrix.size(), 0);
      cost.add_block(constraints_.emplace_back(constraint), order, 1);
      if (constraint.relation == Relation::zero) cost.add_block(constraints_.back(), order, -1);
    }
  }

  /// The knee acts as a cap on the multipliers. Where it lets the atoms through, it moves down for as long as that
  /// helps.
  State descend_behind_knee(AtomCost& cost, const std::vector<Atom>& atoms, double barrier) {
    for (double last_violation = HUGE_VAL;; knee_share_ /= 100) {
      const double knee = knee_share_ * barrier;
      cost.set_barrier(barrier, knee);
      State state = descend(cost, atoms, barrier);
      const bool is_held_back = state.violation <= 10 * knee;
      if (is_held_back || state.violation > last_violation / 2 || knee_share_ < least_knee_share) return state;
      last_violation = state.violation;
    }
  }

  State exchange_atoms(AtomCost& cost, State state, double barrier) {
    for (int exchange = 0; exchange <= result_.order; ++exchange) {
      const std::optional<std::vector<Atom>> moved = with_cheapest_point(cost, state.atoms, barrier);
      if (!moved) break;
      State next = descend(cost, *moved, barrier);
      if (!(next.cost < state.cost - barrier)) break;
      state = std::move(next);
    }
    return state;
  }

  State descend(AtomCost& cost, const std::vector<Atom>& start, double barrier) {
    std::vector<double> parameters = cost.encode(start);
    const auto evaluate = [&](std::span<const double> point, std::span<double> slopes) {
      watch_.poll();
      return cost.evaluate(point, slopes);
    };
    // BFGS needs some steps for each parameter, and the barrier itself moves the minimum more than such a gradient
    // does.
    const MinimizeSettings settings{
        .iterations = 200 + 40 * result_.order, .cost_tolerance = 1e-13, .gradient_tolerance = barrier / 100};
    result_.iterations += minimize(evaluate, parameters, settings);
    std::vector<double> gradient(parameters.size());
    const double value = cost.evaluate(parameters, gradient);
    return {cost.decode(parameters), value, cost.violation()};
  }

  /// An atom without weight feels no force. The cost is convex in the measure, so the atoms are stuck only if weight
  /// would pay somewhere else: this moves the lightest atom there.
  static std::optional<std::vector<Atom>> with_cheapest_point(AtomCost& cost, std::vector<Atom> atoms, double barrier) {
    // The frame, and half its radius beyond each end.
    constexpr int probes = 300;
    constexpr double reach = 1.5;
    std::vector<Atom> probed = atoms;
    for (int k = 0; k <= probes; ++k) probed.push_back({reach * (2.0 * k / probes - 1), 0});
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
  double knee_share_ = first_knee_share;
  const ScaledProblem scaled_;
  const PolynomialFunction<double> objective_;
  std::deque<PolynomialConstraint<double>> constraints_;
};

}  // namespace

void run_full_primal(const Problem& problem, const Frame& frame, bool trace, AtomsResult& result, Watch& watch) {
  watch.enter("moving atoms");
  FullPrimal(problem, frame, trace, result, watch).run();
}

}  // namespace atomopt
