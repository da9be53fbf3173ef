#include "api/bound_ladder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/lifted_plan.hpp"
#include "duals/shor/linear_equalities.hpp"
#include "duals/shor/separation.hpp"
#include "moments/lifting.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

constexpr int extra_orders = 3;
/// A family up to this size is added whole. From a larger one, each round takes at most this many of the most violated.
constexpr int cuts_a_round = 700;
constexpr int most_rounds = 30;
/// A dense program up to this size costs too little to try a sparse one first.
constexpr int small_program = 150;

class Ladder {
 public:
  Ladder(const MultivariateProblem& problem, const VariableFrames& frames, const BoundOptions& options,
         PlanJudge& judge, Watch& watch)
      : problem_(problem),
        frames_(frames),
        options_(options),
        judge_(judge),
        watch_(watch),
        all_(single_clique(frames.variables())) {}

  int climb() {
    const Redundant mode = options_.redundant;
    const int least = least_order(problem_);
    if (least == 1) climb_quadratic();
    if (mode == Redundant::none || (mode == Redundant::products && least == 1)) return 1;
    // Without constraints, the degree of the objective fixes that of the squares.
    int top = options_.order.value_or(mode == Redundant::lift ? std::max(least, 2) : least + extra_orders);
    if (mode == Redundant::products || (mode == Redundant::automatic && problem_.constraints().empty())) top = least;
    top = std::min(top, 1000);
    const Cliques cliques = mode == Redundant::automatic && !judge_.is_finished() ? find_cliques(problem_) : all_;
    for (int order = mode == Redundant::lift ? top : std::max(least, 2); order > 1 && order <= top; ++order) {
      if (judge_.is_finished() || !lift(order, cliques)) break;
    }
    return top;
  }

 private:
  int room(const Plan& plan) const { return room_in(plan, options_.max_multipliers); }

  /// Returns the solver's value.
  std::optional<double> attempt(const std::string& name, const Plan& plan) {
    if (judge_.is_finished()) return std::nullopt;
    const LagrangianBound& found = judge_.attempt(name, plan);
    if (found.proof.lower) moments_ = found.moments;
    return found.proof.lower ? std::optional(to_double(*found.proof.lower)) : std::nullopt;
  }

  /// Extends the plan and solves it, unless the family is empty or too large.
  bool add(const std::string& name, Plan& plan, const std::optional<Consequences>& family) {
    if (judge_.is_finished()) return false;
    if (!family) judge_.skip(name);
    if (!family || family->empty()) return false;
    plan.add(*family);
    attempt(name, plan);
    return true;
  }

  void climb_quadratic() {
    const Redundant mode = options_.redundant;
    std::optional<Plan> squares = plan_squares(problem_, frames_, all_, 1, Localizers::as_given);
    if (!squares || room(*squares) < 0) return judge_.skip("plain");
    Plan& plan = *squares;
    // Leaving constraints out only weakens a bound.
    Consequences own = own_constraints(problem_);
    if (count(own) > room(plan)) judge_.skip("plain");
    own.resize(std::min(count(own), room(plan)));
    plan.add(own);
    if (mode != Redundant::products || !add("products", plan, all_products(plan, options_.max_multipliers)))
      attempt("plain", plan);
    if (mode == Redundant::automatic) {
      add_structure(plan);
      add_cuts_in_rounds(plan);
    }
    if (mode == Redundant::none || mode == Redundant::lift || judge_.is_finished()) return;
    const int most = std::min(room(plan), mode == Redundant::products ? options_.max_multipliers : cuts_a_round);
    add("high products", plan, high_products(problem_, 2, most));
  }

  void add_structure(Plan& plan) {
    if (judge_.is_finished()) return;
    const Consequences columns = column_constraints(problem_);
    add("columns", plan, count(columns) <= room(plan) ? std::optional(columns) : std::nullopt);
    if (judge_.is_finished() || room(plan) <= 0) return;
    add("parity", plan, parity_constraints(problem_, to_rows(moments_.values), std::min(room(plan), cuts_a_round)));
  }

  /// The multiples of the equalities, and the products of two inequalities if there are at most `most_pairs`.
  std::optional<Consequences> all_products(const Plan& plan, int most_pairs) const {
    const int most = std::min(room(plan), options_.max_multipliers);
    std::optional<Consequences> family = equality_multiples(problem_, all_, 2, most);
    const std::optional<Consequences> pairs =
        family ? pair_products(problem_, 2, std::min(most_pairs, most - count(*family))) : std::nullopt;
    if (!pairs) return std::nullopt;
    family->insert(family->end(), pairs->begin(), pairs->end());
    return family;
  }

  void add_cuts_in_rounds(Plan& plan) {
    if (judge_.is_finished()) return;
    const Separation separation(problem_, frames_);
    std::optional<Consequences> first = all_products(plan, cuts_a_round / 2);
    if (!first) {
      first = equality_multiples(problem_, all_, 2, std::min(room(plan), options_.max_multipliers));
      const Consequences sides = separation.own_sides();
      if (first && count(*first) + count(sides) <= room(plan)) first->insert(first->end(), sides.begin(), sides.end());
    }
    if (first) drop_determined_variables(plan, problem_, frames_);
    add("products", plan, first);
    const int lasting = count(plan.cuts);
    double before = -HUGE_VAL;
    for (int round = 0, idle = 0; round < most_rounds && idle < 2 && !moments_.empty() && !judge_.is_finished();
         ++round) {
      const auto is_slack = [&](const Cut& cut) { return separation.is_slack(cut, moments_); };
      plan.cuts.erase(std::remove_if(plan.cuts.begin() + lasting, plan.cuts.end(), is_slack), plan.cuts.end());
      const int most = std::min(room(plan), cuts_a_round);
      const std::vector<Cut> products = separation.products(moments_, std::max(most, 1), watch_);
      const std::vector<Cut> triangles =
          separation.triangles(moments_, count(products) < most / 4 ? most - count(products) : 0, watch_);
      if (most <= 0 && !products.empty()) judge_.skip("products");
      if (most <= 0 || (products.empty() && triangles.empty())) return;
      plan.cuts.insert(plan.cuts.end(), products.begin(), products.end());
      plan.cuts.insert(plan.cuts.end(), triangles.begin(), triangles.end());
      const double bound = attempt(triangles.empty() ? "products" : "triangles", plan).value_or(before);
      idle = bound - before > 0.05 * std::min(judge_.gap(), 1 + std::abs(bound)) ? 0 : idle + 1;
      before = bound;
    }
  }

  /// False if no plan of this order fits.
  bool lift(int order, const Cliques& cliques) {
    const auto plan_for = [&](const Cliques& chosen) {
      return lifted_plan(problem_, frames_, chosen, order,
                         options_.redundant == Redundant::lift ? Localizers::as_given : Localizers::box,
                         options_.max_multipliers);
    };
    const std::optional<Plan> dense = plan_for(all_);
    const std::optional<Plan> sparse =
        cliques.size() > 1 && (!dense || dense->size() > small_program) ? plan_for(cliques) : std::nullopt;
    if (sparse) attempt(fmt::format("sparse lift {}", order), *sparse);
    if (dense) attempt(fmt::format("lift {}", order), *dense);
    if (!dense && !judge_.is_finished()) judge_.skip(fmt::format("lift {}", order));
    return sparse || dense;
  }

  const MultivariateProblem& problem_;
  const VariableFrames& frames_;
  const BoundOptions& options_;
  PlanJudge& judge_;
  Watch& watch_;
  Cliques all_;
  /// Of the last step that gave a bound.
  MomentMatrix moments_;
};

}  // namespace

int climb_ladder(const MultivariateProblem& problem, const VariableFrames& frames, const BoundOptions& options,
                 PlanJudge& judge, Watch& watch) {
  return Ladder(problem, frames, options, judge, watch).climb();
}

}  // namespace atomopt
