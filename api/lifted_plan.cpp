#include "api/lifted_plan.hpp"

#include "duals/shor/linear_equalities.hpp"

namespace atomopt {

int room_in(const Plan& plan, int budget) {
  // With the moments as unknowns, a cut is only one more scalar inequality.
  const double room = plan.moments <= budget ? 4.0 * budget - count(plan.cuts) : budget - plan.multipliers();
  return static_cast<int>(std::max(room, -1.0));
}

std::optional<Plan> lifted_plan(const MultivariateProblem& problem, const VariableFrames& frames,
                                const Cliques& cliques, int order, Localizers localizers, int budget) {
  std::optional<Plan> plan = plan_squares(problem, frames, cliques, order, localizers);
  if (!plan) return std::nullopt;
  plan->add(own_constraints(problem));
  const auto room = [&] { return std::min(room_in(*plan, budget), budget); };
  const std::optional<Consequences> multiples =
      room() < 0 ? std::nullopt : equality_multiples(problem, cliques, 2 * order, room());
  if (!multiples) return std::nullopt;
  plan->add(*multiples);
  if (localizers == Localizers::as_given || cliques.size() > 1) return plan;
  drop_determined_variables(*plan, problem, frames);
  if (const Consequences columns = column_constraints(problem); count(columns) <= room()) plan->add(columns);
  plan->add(pair_products(problem, 2 * order, room()).value_or(Consequences()));
  return plan;
}

}  // namespace atomopt
