#include "provers/design/design_prover.hpp"

#include <fmt/format.h>

#include "check/designs.hpp"
#include "duals/cover/prover.hpp"
#include "model/support/miscalculation.hpp"
#include "provers/design/atom_arguments.hpp"
#include "provers/design/pins.hpp"
#include "provers/route.hpp"

namespace atomopt {
namespace {

using End = Exchange::End;

constexpr double rough_tolerance = 1e-2;
constexpr int rounds_in_a_run = 40;
constexpr int most_runs = 40;
/// After this many runs that end with the interval still too wide.
constexpr int most_wide_endings = 3;
/// A value below this counts as 0, where the design may be made of short numbers.
constexpr double least_clear_optimum = 1e-44;

struct Violation {
  int constraint = 0;
  std::optional<Rational> position = {};
  /// False if the margin is only too near to 0 to tell.
  bool is_certain = true;
  /// Whether the exchange has its point already.
  bool is_mended = false;
};

[[noreturn]] void give_up(std::string why) { throw Stopped{StopReason::unresolved, std::move(why)}; }

bool has_stored_unknowns(const DesignProblem& problem) {
  return std::ranges::any_of(problem.unknowns(), [](const Unknowns& each) { return each.type != NumberType::real; });
}

std::variant<MetConstraints, Violation> proven_margins(const DesignProblem& problem,
                                                       const std::vector<Rational>& values, Watch& watch) {
  const std::vector<DesignMargin> margins = margins_at(problem, values);
  for (const DesignMargin& margin : margins) {
    if (margin.plainly_holds == false) return Violation{margin.constraint};
  }
  MetConstraints met{values};
  for (const DesignMargin& margin : margins) {
    if (margin.plainly_holds) continue;
    Effort effort;
    Request request{SolveOptions().tolerance, effort, watch};
    request.needs_places = false;
    request.may_drop_bounds = false;
    request.needs_only_sign = !margin.is_strict;
    Outcome outcome = prove(margin.problem, request);
    if (!margin.follows_from(outcome.claim())) {
      const std::vector<Rational>& points = outcome.where.points;
      return Violation{margin.constraint, points.empty() ? std::nullopt : std::optional(points[points.size() / 2]),
                       outcome.claim().bounds.upper < Rational(0) || margin.is_strict};
    }
    met.margins.emplace_back(std::make_shared<Proof::Content>(std::move(outcome.content)));
  }
  return met;
}

class DesignProver {
 public:
  DesignProver(const DesignProblem& problem, bool has_cost, const DesignRequest& request, DesignFindings& found)
      : problem_(problem), has_cost_(has_cost), request_(request), watch_(request.watch), found_(found) {}

  /// Returns `solved` once there is a design, `conflict` for a proven one, or `falls`.
  End run() {
    try {
      return search({});
    } catch (const Stopped& stopped) {
      // Stored values promise no narrow interval, so any proven one will do.
      if (is_interruption(stopped.reason) || !has_stored_unknowns(problem_) || !found_.lower || !found_.upper) throw;
      return End::solved;
    }
  }

  bool is_closed() const {
    if (!found_.lower || !found_.upper) return false;
    const Rational allowed = request_.tolerance * std::min(abs(*found_.lower), abs(*found_.upper));
    return *found_.upper - *found_.lower <= std::max(allowed, 1 / power(10, 50));
  }

 private:
  End search(Equations pins) {
    watch_.enter("sampling the constraints");
    DesignSearch own(problem_, std::move(pins), has_cost_, points_, watch_);
    if (!own.pins.empty() && !own.design.is_consistent)
      give_up("the equalities that the constraints seem to force contradict each other");
    double aim = std::min(to_double(request_.tolerance), rough_tolerance);
    if (own.pins.empty() && meets(pins_for_redundant(problem_, own)) && is_closed()) return End::solved;
    if (own.pins.empty() && has_cost_) secure_rough_design(own);
    for (int runs = 0, wide_endings = 0; runs < most_runs && wide_endings < most_wide_endings; ++runs) {
      const End end = advance(own, aim);
      if (end == End::falls) return end;
      if (end == End::conflict || end == End::no_room) return without_room(own, end, aim);
      const bool is_zero = has_cost_ && std::abs(own.exchange.value()) < least_clear_optimum;
      if (end == End::solved || runs % 4 == 0) raise_lower(own, aim);
      if (end == End::unfinished || is_zero) try_simplest(own, end == End::solved ? 1e-30 : 1e-7);
      if (is_closed()) return End::solved;
      if (end == End::unfinished) continue;
      if (const std::optional<Violation> violation = realize(own)) {
        if (own.pins.empty() &&
            refute(lone_refuting_atom(own.design, violation->constraint, violation->position.value_or(0),
                                      own.exchange.pool().bits(), watch_)))
          return End::conflict;
        if (std::optional<Equations> more = mend(own, *violation)) return search_with_pins(own, std::move(*more), aim);
      } else if (is_closed() || !own.pins.empty() || !has_cost_ || (has_stored_unknowns(problem_) && found_.lower)) {
        return End::solved;
      } else {
        ++wide_endings;
        if (!own.exchange.sharpen()) aim /= 8;
      }
    }
    if (found_.upper) return End::solved;
    throw Stopped{StopReason::stalled, "the exchange of atoms did not settle on a design"};
  }

  void secure_rough_design(DesignSearch& own) {
    if (watch_.seconds() < request_.patience_in_seconds) return;
    if (advance(own, rough_tolerance) != End::solved) return;
    offer(nearest_stored(problem_, found_.estimate));
    raise_lower(own, rough_tolerance);
  }

  /// Where inequalities force an equality, the bound comes from the whole design and the values from one with pins.
  End without_room(DesignSearch& own, End end, double aim) {
    if (own.pins.empty() && refute(atoms_for_refutation(own.design, own.exchange, watch_))) return End::conflict;
    if (end == End::conflict && own.pins.empty() && has_cost_) {
      DesignFindings plain;
      if (DesignProver(problem_, false, request_, plain).run() == End::conflict) {
        found_ = std::move(plain);
        return End::conflict;
      }
    }
    Equations more = own.pins;
    for (const auto& [cut, weight] : end == End::no_room ? own.exchange.measure() : Measure()) {
      if (auto pin = pin_for_cut(own.design, own.exchange.pool(), cut, watch_)) more.push_back(std::move(*pin));
    }
    if (more.size() == own.pins.size())
      give_up(
          end == End::conflict && own.pins.empty()
              ? "the constraints seem to contradict each other, but no atoms were found that prove it"
              : "the constraints leave no room around a design; loosen one, or state what they force as an equality");
    if (own.pins.empty() && has_cost_) {
      own.exchange.allow_violations();
      if (own.exchange.run(aim, 4 * rounds_in_a_run) == End::solved) raise_lower(own, aim);
    }
    return search_with_pins(own, std::move(more), aim);
  }

  /// The two searches share the tolerance, so the bound may have to get sharper afterwards.
  End search_with_pins(DesignSearch& own, Equations pins, double aim) {
    const End end = search(std::move(pins));
    if (end == End::solved && own.pins.empty() && has_cost_ && !is_closed() &&
        own.exchange.run(aim / 16, rounds_in_a_run) == End::solved)
      raise_lower(own, aim / 16);
    return end;
  }

  /// Adds the point to the exchange. Beside an edge no point is near enough, and it gives pins instead.
  std::optional<Equations> mend(DesignSearch& own, const Violation& violation) {
    if (violation.is_mended) return std::nullopt;
    const auto known = [&](const PointCut& point) {
      return point.constraint == violation.constraint && point.position == violation.position;
    };
    const bool is_new = violation.is_certain && violation.position && std::ranges::none_of(points_, known);
    const std::optional<int> cut =
        is_new ? own.exchange.add_point(violation.constraint, *violation.position) : std::nullopt;
    if (!cut)
      give_up(fmt::format("no design was found that is shown to meet constraint {}{}", violation.constraint,
                          violation.position ? " near " + to_decimal(*violation.position, 12) : ""));
    const CutPool& pool = own.exchange.pool();
    points_.push_back({violation.constraint, *violation.position});
    if (!pool.is_at_edge(*cut)) return std::nullopt;
    std::optional<SparseMatrix::Row> pin = pin_for_cut(own.design, pool, *cut, watch_);
    if (!pin) return std::nullopt;
    Equations more = own.pins;
    more.push_back(std::move(*pin));
    return more;
  }

  bool seem_feasible(DesignSearch& own, const std::vector<Rational>& values) const {
    std::vector<Rational> free;
    for (const int j : own.design.free) free.push_back(values[j]);
    return own.design.all_values(free) == values && own.exchange.seem_feasible(free);
  }

  bool meets(const std::optional<Equations>& pins) {
    try {
      return pins && search(*pins) == End::solved;
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
      return false;
    }
  }

  /// Turns the values of the exchange into a proven design.
  std::optional<Violation> realize(DesignSearch& own) {
    const std::vector<Rational> values = own.values();
    const std::vector<Rational> stored = nearest_stored(problem_, values);
    if (stored == values || seem_feasible(own, stored)) return offer(stored);
    const int known = count(points_);
    bool is_met = meets(pins_for_storing(problem_, own, points_, false, watch_)) ||
                  meets(pins_for_storing(problem_, own, points_, true, watch_));
    if (!is_closed() && meets(pins_from_lattice(problem_, own))) is_met = true;
    // The stages were chosen without these points, so they start again.
    for (const PointCut& point : std::span(points_).subspan(known))
      own.exchange.add_point(point.constraint, point.position);
    if (count(points_) > known) return Violation{points_.back().constraint, {}, true, true};
    if (!is_met)
      give_up("real values seem to meet the constraints, but none were found that float or double can store");
    return std::nullopt;
  }

  void try_simplest(DesignSearch& own, double share) {
    const std::vector<Rational> values =
        nearest_stored(problem_, own.design.all_values(own.exchange.simplest_values(share)));
    try {
      if (seem_feasible(own, values)) offer(values);
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
    }
  }

  std::optional<Violation> offer(const std::vector<Rational>& values) {
    const Rational upper = round_to_digits(minimand_at(problem_, values).second, digits(), Rounding::up);
    if (found_.upper && *found_.upper <= upper) return std::nullopt;
    auto proven = proven_margins(problem_, values, watch_);
    if (const auto* violation = std::get_if<Violation>(&proven)) return *violation;
    found_.proof.design = std::move(std::get<MetConstraints>(proven));
    found_.upper = upper;
    publish();
    return std::nullopt;
  }

  void raise_lower(DesignSearch& own, double aim) {
    if (!own.pins.empty() || !has_cost_) return;
    const double value = own.exchange.value();
    std::optional<CheckedAtoms> atoms =
        atoms_for_bound(own.design, own.exchange, exact(value - std::max(aim * std::abs(value), 5e-51)), watch_);
    if (!atoms || (found_.lower && *found_.lower >= atoms->bound.lower)) return;
    found_.lower = round_to_digits(atoms->bound.lower, digits(), Rounding::down);
    keep(std::move(*atoms));
    publish();
  }

  bool refute(std::optional<CheckedAtoms> atoms) {
    if (!atoms) return false;
    confirm(!found_.upper, "whether there is a design");
    keep(std::move(*atoms));
    return true;
  }

  void keep(CheckedAtoms atoms) {
    found_.proof.atoms = std::move(atoms.argument);
    found_.weights = std::move(atoms.bound.weights);
  }

  End advance(DesignSearch& own, double aim) {
    const auto note_estimate = [&] {
      if (own.exchange.has_moved()) found_.estimate = own.values();
    };
    try {
      const End end = own.exchange.run(aim, rounds_in_a_run);
      if (end == End::solved || end == End::unfinished) note_estimate();
      publish();
      return end;
    } catch (const Stopped& /*and_what_there_is_still_counts*/) {
      note_estimate();
      throw;
    }
  }

  void publish() const {
    confirm(!found_.lower || !found_.upper || *found_.lower <= *found_.upper, "the optimum");
    if (request_.interim) request_.interim();
  }

  int digits() const { return digits_for_tolerance(request_.tolerance); }

  const DesignProblem& problem_;
  bool has_cost_;
  const DesignRequest& request_;
  Watch& watch_;
  DesignFindings& found_;
  /// Where the provers have found a margin to fail.
  std::vector<PointCut> points_;
};

/// A likely reason why no design was found: what is left of a constraint without its unknowns falls without bound.
std::optional<Stopped> pole_of_a_constraint(const DesignProblem& problem, Watch& watch) {
  for (const DesignMargin& margin : margins_at(problem, std::vector<Rational>(problem.size()))) {
    if (margin.plainly_holds) continue;
    Effort effort;
    Request request{exact(rough_tolerance), effort, watch};
    request.needs_places = false;
    try {
      const Outcome outcome = prove(margin.problem, request);
      if (outcome.claim().status == Status::unbounded && !outcome.where.points.empty())
        return Stopped{
            StopReason::unresolved,
            fmt::format(
                "constraint {} has a term without a bound near {}, and no design was found that makes up for it; "
                "keep the range away from there",
                margin.constraint, to_decimal(outcome.where.points.front(), 12))};
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
    }
  }
  return std::nullopt;
}

void decide_design(const DesignProblem& problem, const DesignRequest& request, DesignFindings& found) {
  const bool has_cost = problem.objective().node().has_unknown;
  if (!has_cost) found.lower = minimand_at(problem, std::vector<Rational>(problem.size())).first;
  DesignProver prover(problem, has_cost, request, found);
  End end = prover.run();
  DesignProof& proof = found.proof;
  if (end == End::falls) {
    found = {};
    end = DesignProver(problem, false, request, found).run();
    if (end == End::solved) {
      const DesignProblem far = direction_problem(problem);
      DesignFindings along;
      if (DesignProver(far, false, {request.tolerance, request.watch}, along).run() != End::solved)
        give_up("the objective seems to have no bound, but no direction was found that proves it");
      proof.direction = std::move(along.proof.design);
      proof.status = DesignStatus::unbounded;
      return;
    }
  }
  if (end == End::conflict) {
    proof.status = DesignStatus::infeasible;
    return;
  }
  if (!found.lower || !found.upper) give_up("a design is proven, but no atoms were found that bound the optimum");
  proof.lower = round_to_digits(*found.lower, digits_for_tolerance(request.tolerance), Rounding::down);
  proof.upper = *found.upper;
  if (!prover.is_closed() && !has_stored_unknowns(problem))
    give_up("a design is proven, but the bounds stay wider than the tolerance");
  proof.status = prover.is_closed() ? DesignStatus::optimal : DesignStatus::feasible;
}

}  // namespace

void prove_design(const DesignProblem& problem, const DesignRequest& request, DesignFindings& found) {
  try {
    decide_design(problem, request, found);
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason) || found.upper) throw;
    throw pole_of_a_constraint(problem, request.watch).value_or(stopped);
  }
}

}  // namespace atomopt
