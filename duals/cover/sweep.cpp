#include "duals/cover/sweep.hpp"

#include "duals/cover/cell_cuts.hpp"
#include "duals/cover/screening.hpp"
#include "duals/cover/seeding.hpp"

namespace atomopt {
namespace {

/// Generous for any problem that bisection suits, which needs a few cells for each turn of a function.
constexpr long cells_for_any_problem = 1000;
constexpr long cells_for_each_turn = 64;
/// Beyond doubles, only the cell budget and the width of a cell end the halving.
constexpr int most_wide_halvings = 64;
/// A constraint that is noise on three levels in a row is singular there, and not just at one center.
constexpr int most_blind_levels = 2;

/// A best-first search: the cell with the lowest floor is examined next.
template <class Real>
class Sweep {
 public:
  Sweep(const SweepTask& task, Findings& findings, Seeds seeds)
      : watch_(task.watch),
        is_seeded_(seeds == Seeds::atoms),
        findings_(findings),
        problem_(task.problem, task.box, task.window_from, task.window_to),
        dual_(problem_, task.tolerance, task.origin, findings),
        queue_(findings.open),
        seeding_(task, problem_, dual_, queue_, findings) {
    long turns = problem_.objective().cost();
    for (const int index : problem_.curved())
      turns += problem_.constraint(index).cost() * problem_.constraint(index).size();
    cells_left_ = cells_for_any_problem + cells_for_each_turn * turns;
    // n turns lie no closer than about 1 / n^2. Whatever needs cells 64 times narrower is left to later passes.
    if (std::same_as<Real, double>) most_halvings_ = 2 * std::ilogb(cells_left_ / cells_for_each_turn) + 6;
  }

  void run(std::optional<int> most_open) {
    if (!isfinite(problem_.to() - problem_.from())) return;
    const std::vector<Region> regions = std::exchange(findings_.open, {});
    for (const Region& region : regions) {
      queue_.push({to_real<Real>(region.from, Rounding::down), to_real<Real>(region.to, Rounding::up),
                   region.floor ? to_real<Real>(*region.floor, Rounding::down) : -infinity<Real>(), problem_.curved()});
    }
    std::optional<Cell<Real>> in_hand;
    try {
      if (is_seeded_ && findings_.candidates.empty()) seeding_.start(regions);
      for (; !queue_.empty() && cells_left_ > 0; --cells_left_) {
        watch_.poll();
        examine(in_hand.emplace(queue_.pop()));
        in_hand.reset();
        if (most_open && left_open_ >= *most_open && !findings_.ceiling) break;
      }
    } catch (const Stopped&) {
      if (in_hand) queue_.push(std::move(*in_hand));
      queue_.leave_all_open();
      throw;
    }
    findings_.stuck = !queue_.empty();
    queue_.leave_all_open();
  }

 private:
  void examine(Cell<Real>& cell) {
    if (queue_.trim(cell)) return;
    const Span<Real> span(cell.from, cell.to);
    const TaylorModel<Real> objective = problem_.objective().enclose(span);
    const Real lower = objective.lower(span);
    cell.floor = std::max(cell.floor, lower);
    if (lower > dual_.ceiling()) {
      findings_.pieces.emplace_back(make_piece(cell.from, cell.to));
      return;
    }
    Screening<Real> screening(problem_, cell, span);
    if (screening.exclusion) {
      findings_.pieces.emplace_back(std::move(*screening.exclusion));
      return;
    }
    if (is_seeded_ && cell.wait == 0 && isfinite(lower) &&
        seeding_.search(cell, span, objective, screening.center_feasible)) {
      queue_.push(std::move(cell));
      return;
    }
    // Halving helps while the objective still varies above its noise, or a constraint may yet exclude a part.
    const bool flat =
        isfinite(lower) ? objective.size_from(1) <= 4 * objective.noise : cell.to - cell.from < span.reach;
    cell.blind_levels = screening.blind ? cell.blind_levels + 1 : 0;
    const bool stays_blind = cell.blind_levels > most_blind_levels && !(objective.upper(span) > dual_.ceiling());
    const bool halving_helps = (!flat || screening.may_exclude) && !stays_blind;
    if (halving_helps && split(cell)) return;
    queue_.leave_open(cell.from, cell.to, cell.floor);
    ++left_open_;
  }

  bool split(Cell<Real>& cell) {
    const std::optional<Real> cut = choose_cut(cell, most_halvings_);
    if (!cut) return false;
    cell.wait = std::max(cell.wait - 1, 0);
    queue_.push(cell.part(cell.from, *cut));
    cell.from = *cut;
    queue_.push(std::move(cell));
    return true;
  }

  Watch& watch_;
  bool is_seeded_;
  Findings& findings_;
  WindowProblem<Real> problem_;
  ReducedDual<Real> dual_;
  CellQueue<Real> queue_;
  Seeding<Real> seeding_;
  long cells_left_ = 0;
  int left_open_ = 0;
  int most_halvings_ = most_wide_halvings;
};

}  // namespace

void sweep(const SweepTask& task, long bits, Findings& findings, Seeds seeds, std::optional<int> most_open) {
  with_precision(bits, [&]<class Real>(const Real& /*type*/) { Sweep<Real>(task, findings, seeds).run(most_open); });
}

}  // namespace atomopt
