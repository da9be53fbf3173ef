// The public calls for the atom-space primal alone, in one variable and in several.
#include <atomopt/relaxation.hpp>

#include "api/lifted_plan.hpp"
#include "atomic/full_primal.hpp"
#include "atomic/minimizer_set.hpp"
#include "atomic/moment_atoms.hpp"
#include "duals/point/natural_frame.hpp"
#include "duals/shor/lagrangian.hpp"
#include "model/support/arithmetic.hpp"
#include "moments/lifting.hpp"

namespace atomopt {
namespace {

constexpr int atom_orders = 4;
/// Where the moments are not flat a fit can miss an atom, so it is repeated from other starts.
constexpr int fits = 4;

class SeveralAtoms {
 public:
  SeveralAtoms(const MultivariateProblem& problem, const AtomsOptions& options)
      : problem_(problem),
        options_(options),
        watch_(options.control),
        frames_(problem),
        atoms_(problem, frames_),
        sign_(problem.sense() == Sense::maximize ? -1 : 1) {}

  MultivariateAtomsResult run() {
    const int least = least_order(problem_);
    const int first = result_.order = chosen_order(options_.order, least, least);
    const int last = options_.order || problem_.constraints().empty() ? first : first + atom_orders - 1;
    try {
      for (int order = first; order <= last && !try_order(order); ++order) continue;
      result_.converged = !atoms_.members().empty() && has_moments_;
      if (!result_.converged && result_.stop_reason == StopReason::none) result_.stop_reason = StopReason::stalled;
      if (result_.converged) result_.stop_reason = StopReason::none;
    } catch (const Stopped& stopped) {
      result_.stop_reason = stopped.reason;
    }
    double total = 0;
    for (const MinimizerSet::Member& member : atoms_.members()) total += member.weight;
    for (const MinimizerSet::Member& member : atoms_.members()) {
      const double weight = total > 0 ? member.weight / total : 1.0 / count(atoms_.members());
      result_.atoms.push_back({member.x, weight});
      result_.value += weight * sign_ * member.value;
    }
    result_.iterations += atoms_.search().iterations();
    return std::move(result_);
  }

 private:
  /// True if no higher order is of use.
  bool try_order(int order) {
    const auto plan_for = [&](const Cliques& cliques) {
      return lifted_plan(problem_, frames_, cliques, order, Localizers::box, BoundOptions().max_multipliers);
    };
    std::optional<Plan> plan = plan_for(single_clique(frames_.variables()));
    if (!plan && order > 1) plan = plan_for(find_cliques(problem_));
    if (!plan) {
      result_.stop_reason = StopReason::size_limit;
      return true;
    }
    result_.order = order;
    const LagrangianBound relaxation = Lagrangian(problem_, frames_, problem_.minimand(), *plan).solve(false, watch_);
    if (relaxation.moments.empty()) return relaxation.status == BoundStatus::infeasible;
    has_moments_ = true;
    watch_.enter("moving the atoms");
    atoms_.clear_weights();
    bool is_flat = false;
    for (int fit = 0; fit < fits && !is_flat; ++fit) {
      const MomentAtoms start = atoms_of(relaxation.moments, frames_.variables(), random_, watch_);
      result_.iterations += start.iterations;
      is_flat = start.is_flat;
      if (options_.trace && fit == 0) trace(start, relaxation);
      for (int k = 0; k < start.weights.size(); ++k)
        atoms_.descend_from(start.positions.col(k), start.weights(k), watch_);
    }
    if (atoms_.members().empty() || (order == 1 && !is_flat)) return false;
    const double value = atoms_.best().value;
    return value - relaxation.estimate.value_or(-HUGE_VAL) <= 1e-6 * std::max(1.0, std::abs(value));
  }

  void trace(const MomentAtoms& start, const LagrangianBound& relaxation) {
    MultivariateAtomsResult::Step& step = result_.trace.emplace_back();
    step.value = sign_ * relaxation.estimate.value_or(NAN);
    for (int k = 0; k < start.weights.size(); ++k) {
      MultivariateAtom& atom = step.atoms.emplace_back(MultivariateAtom{{}, start.weights(k)});
      for (int i = 0; i < frames_.variables(); ++i)
        atom.position.push_back(to_double(frames_.x_at(i, start.positions(i, k))));
    }
  }

  const MultivariateProblem& problem_;
  const AtomsOptions& options_;
  Watch watch_;
  VariableFrames frames_;
  MinimizerSet atoms_;
  int sign_;
  Random random_;
  bool has_moments_ = false;
  MultivariateAtomsResult result_;
};

}  // namespace

MultivariateAtomsResult find_atoms(const MultivariateProblem& problem, const AtomsOptions& options) {
  const StandardArithmetic arithmetic;
  return SeveralAtoms(problem, options).run();
}

AtomsResult find_atoms(const Problem& problem, const AtomsOptions& options) {
  const StandardArithmetic arithmetic;
  AtomsResult result;
  result.order = chosen_order(options.order, least_order(problem), 0);
  Watch watch(options.control);
  try {
    run_full_primal(problem, natural_frame(problem, watch), options.trace, result, watch);
    if (!result.converged) result.stop_reason = StopReason::stalled;
  } catch (const Stopped& stopped) {
    result.converged = false;
    result.stop_reason = stopped.reason;
  }
  return result;
}

}  // namespace atomopt
