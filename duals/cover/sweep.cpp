#include "duals/cover/sweep.hpp"

#include <map>

#include "duals/cover/reduced_dual.hpp"

namespace atomopt {
namespace {

template <class Real>
struct Cell {
  Real from;
  Real to;
  Real floor;
  /// The curved constraints that may fail here.
  std::vector<int> doubtful;
  /// Halvings at about this distance from 0, and cuts toward 0 itself.
  int depth = 0;
  int zero_cuts = 0;
  /// Levels to go before another descent is worth a try.
  int wait = 0;
  /// Levels in a row at which a constraint was lost in rounding noise.
  int blind = 0;
};

template <class Real>
bool comes_later(const Cell<Real>& one, const Cell<Real>& other) {
  return one.floor > other.floor;
}

/// A best-first search: the cell with the lowest floor is examined next.
template <class Real>
class Sweep {
 public:
  Sweep(const SweepTask& task, Findings& findings)
      : task_(task),
        findings_(findings),
        problem_(task.problem, task.box, task.window_from, task.window_to),
        judge_(problem_, task.tolerance, task.origin, findings) {
    // Generous for any problem that bisection suits, which needs a few cells for each oscillation.
    budget_ = 1000 + 64L * problem_.rounded.objective.length();
    for (const RoundedMatrix<Real>& matrix : problem_.rounded.constraints)
      budget_ += 64L * matrix.length() * matrix.size();
    // Oscillations lie no closer than about 1 / degree^2. Whatever needs more halvings than that is left to later
    // passes.
    if (std::same_as<Real, double>) most_halvings_ = 2 * std::ilogb(budget_ / 64) + 6;
  }

  void run() {
    if (!isfinite(problem_.to - problem_.from)) return;
    const std::vector<Region> regions = std::exchange(findings_.open, {});
    for (const Region& region : regions) {
      push({to_real<Real>(region.from, Rounding::down), to_real<Real>(region.to, Rounding::up),
            region.floor ? to_real<Real>(*region.floor, Rounding::down) : -infinity<Real>(), problem_.curved});
    }
    try {
      if (findings_.candidates.empty()) seed(regions);
      while (!queue_.empty() && budget_-- > 0) {
        task_.watch.poll();
        std::ranges::pop_heap(queue_, comes_later<Real>);
        current_ = std::move(queue_.back());
        queue_.pop_back();
        examine(*current_);
        current_.reset();
      }
      findings_.stuck = !queue_.empty();
    } catch (const Stopped&) {
      leave_open();
      throw;
    }
    leave_open();
  }

 private:
  void push(Cell<Real> cell) {
    queue_.push_back(std::move(cell));
    std::ranges::push_heap(queue_, comes_later<Real>);
  }

  void defer(const Real& from, const Real& to, const Real& floor) {
    findings_.open.push_back(
        {to_rational(from), to_rational(to), isfinite(floor) ? std::optional(to_rational(floor)) : std::nullopt});
  }

  void leave_open() {
    if (current_) queue_.push_back(std::move(*current_));
    for (const Cell<Real>& cell : queue_) defer(cell.from, cell.to, cell.floor);
    merge_regions(findings_.open);
  }

  /// The first candidates come from the atoms.
  void seed(const std::vector<Region>& regions) {
    if constexpr (std::same_as<Real, double>) {
      settle_atoms(task_.primal.atoms(problem_, problem_.from, problem_.to, std::nullopt), problem_.to - problem_.from);
    } else {
      const Region& lowest =
          *std::ranges::min_element(regions, [](const Region& a, const Region& b) { return a.floor < b.floor; });
      const Real from = to_real<Real>(lowest.from);
      const Real width = to_real<Real>(lowest.to) - from;
      std::vector<Real> atoms;
      for (const double share : task_.primal.rescaled_atoms(task_.problem, lowest.from, lowest.to))
        atoms.push_back(from + width * share);
      settle_atoms(atoms, width);
    }
  }

  bool settle_atoms(const std::vector<Real>& atoms, const Real& width) {
    bool settled = false;
    for (const Real& atom : atoms) {
      const Real x = std::clamp(atom, problem_.from, problem_.to);
      if (is_settled(x) || problem_.violated_at(x) || jet_at(problem_.objective(), x).value > judge_.ceiling())
        continue;
      settled |= settle(x, width / (2 * problem_.rounded.objective.length()),
                        width / std::max(2, problem_.rounded.objective.length() / 2));
    }
    return settled;
  }

  bool is_settled(const Real& x) const {
    const auto after = settled_.upper_bound(x);
    return after != settled_.begin() && x <= std::prev(after)->second;
  }

  bool is_site_at_zero(const StationaryPoint<Real>& site) const {
    if (site.kind == StationaryPoint<Real>::Kind::critical) return jet_at(problem_.slope.entry(), Real(0)).value == 0;
    return site.kind == StationaryPoint<Real>::Kind::boundary &&
           definiteness_at(task_.problem.constraints()[site.constraint].matrix, 0) == Definiteness::semidefinite;
  }

  /// Descends from a feasible point and carves a piece around the site that it reaches.
  bool settle(const Real& start, const Real& stride, const Real& radius) {
    const std::optional<StationaryPoint<Real>> found = problem_.descend(start, stride);
    if (!found || is_settled(found->position)) return false;
    StationaryPoint<Real> site = *found;
    // Relative accuracy at 0 takes exactly 0.
    const bool near_zero =
        abs(site.position) < 1024 * unit_roundoff<Real>() * radius && problem_.from <= 0 && 0 <= problem_.to;
    if (near_zero && is_site_at_zero(site)) site.position = 0;
    const std::optional<DualInterval<Real>> carving = judge_.carve(site, radius);
    if (!carving) return false;
    if (!carving->closed) defer(carving->from, carving->to, carving->floor);
    // No number of digits shows that a boundary is exactly at 0.
    const bool needs_exact_signs =
        site.kind == StationaryPoint<Real>::Kind::boundary && site.position == 0 && task_.origin == 0;
    findings_.needs_digits = findings_.needs_digits || (!carving->closed && !needs_exact_signs);
    Real from = carving->from;
    Real to = carving->to;
    for (auto after = settled_.upper_bound(to); after != settled_.begin() && std::prev(after)->second >= from;) {
      from = std::min(from, std::prev(after)->first);
      to = std::max(to, std::prev(after)->second);
      after = settled_.erase(std::prev(after));
    }
    settled_.emplace(std::move(from), std::move(to));
    return true;
  }

  /// Requeues the parts of the cell outside the first settled interval that it meets.
  bool trim(const Cell<Real>& cell) {
    auto met = settled_.upper_bound(cell.from);
    if (met != settled_.begin() && std::prev(met)->second > cell.from) --met;
    if (met == settled_.end() || met->first >= cell.to) return false;
    if (cell.from < met->first) push(part(cell, cell.from, met->first));
    if (met->second < cell.to) push(part(cell, met->second, cell.to));
    return true;
  }

  static Cell<Real> part(Cell<Real> cell, const Real& from, const Real& to) {
    cell.from = from;
    cell.to = to;
    return cell;
  }

  void examine(Cell<Real>& cell) {
    if (trim(cell)) return;
    const Span<Real> span(cell.from, cell.to);
    const auto objective = TaylorModel<Real>::of(problem_.objective(), span);
    const Real lower = objective.lower(span);
    cell.floor = std::max(cell.floor, lower);
    if (lower > judge_.ceiling()) {
      findings_.pieces.emplace_back(make_piece(cell.from, cell.to));
      return;
    }
    const Screening screening = screen(cell, span);
    if (screening.excluded) return;
    if (cell.wait == 0 && isfinite(lower) && seek(cell, span, objective, screening.center_feasible)) {
      push(std::move(cell));
      return;
    }
    // Halving helps while the objective still varies above its noise, or a constraint may yet exclude a part.
    const bool flat =
        isfinite(lower) ? objective.size_from(1) <= 4 * objective.noise : cell.to - cell.from < span.reach;
    const bool below_ceiling = !(objective.upper(span) > judge_.ceiling());
    cell.blind = screening.blind ? cell.blind + 1 : 0;
    if ((flat && !screening.may_exclude) || (cell.blind > 2 && below_ceiling) || !split(cell))
      defer(cell.from, cell.to, cell.floor);
  }

  struct Screening {
    bool excluded = false;
    bool center_feasible = true;
    bool may_exclude = false;
    bool blind = false;
  };

  /// Looks for a constraint that excludes the cell, and forgets those that hold on all of it.
  Screening screen(Cell<Real>& cell, const Span<Real>& span) {
    Screening result;
    std::erase_if(cell.doubtful, [&](int index) {
      if (result.excluded) return false;
      return problem_.rounded.constraints[index].size() == 1 ? screen_scalar(index, cell, span, result)
                                                             : screen_matrix(index, cell, span, result);
    });
    return result;
  }

  bool screen_scalar(int index, const Cell<Real>& cell, const Span<Real>& span, Screening& result) {
    const bool equality = task_.problem.constraints()[index].relation == Relation::zero;
    const auto model = TaylorModel<Real>::of(problem_.rounded.constraints[index].entry(), span);
    const bool positive = model.terms[0] > 0;
    const bool one_sign = positive ? model.lower(span) > 0 : model.upper(span) < 0;
    if (one_sign && positive && !equality) return true;
    if (one_sign && exclude(cell, span, index, {positive ? -1.0 : 1.0, {1}, {}})) result.excluded = true;
    // A simple root of an equality is a job for exact signs.
    const bool blind =
        !(model.size_from(0) > 4 * model.noise) || (equality && abs(model.terms[1]) > 8 * model.size_from(2));
    result.center_feasible &= positive && !equality;
    result.blind |= blind && isfinite(model.noise);
    result.may_exclude |= !blind;
    return false;
  }

  bool screen_matrix(int index, const Cell<Real>& cell, const Span<Real>& span, Screening& result) {
    if (problem_.gauges[index].holds(span.center) && cell.depth < 8) return false;
    const Margin<Real>& margin = problem_.gauges[index].margin(span.center);
    result.center_feasible &= margin.value > margin.noise;
    result.blind |= abs(margin.value) <= margin.noise;
    if (!(margin.value < -margin.noise)) return false;
    result.may_exclude = true;
    result.excluded =
        exclude(cell, span, index, {1, margin.direction.vector, {}}) || exclude(cell, span, index, margin.direction);
    return false;
  }

  bool exclude(const Cell<Real>& cell, const Span<Real>& span, int index, const RoundedMultiplier<Real>& multiplier) {
    if (!(multiplier.enclose(problem_.rounded.constraints[index], span).upper(span) < 0)) return false;
    TaylorPiece piece = make_piece(cell.from, cell.to, index, multiplier);
    piece.excludes = true;
    findings_.pieces.emplace_back(std::move(piece));
    return true;
  }

  /// Looks for a minimizer in a cell that stays open. True if that settled or improved something.
  bool seek(Cell<Real>& cell, const Span<Real>& span, const TaylorModel<Real>& objective, bool center_feasible) {
    const Real width = cell.to - cell.from;
    const auto& terms = objective.terms;
    const Real ceiling = judge_.ceiling();
    bool settled = false;
    if (center_feasible && terms[0] + 4 * objective.noise < ceiling) {
      if constexpr (std::same_as<Real, double>) {
        settled = settle_atoms(task_.primal.atoms(problem_, cell.from, cell.to, span.center), width);
      }
      if (!(judge_.ceiling() <= terms[0])) settled |= settle(span.center, width / 4, width);
      judge_.offer(to_rational(span.center),
                   terms[0] + 2 * objective.noise + 4 * unit_roundoff<Real>() * abs(terms[0]));
    } else if (const std::optional<Real> start = tying_start(cell, span, objective, center_feasible)) {
      settled = settle(*start, width / 2, width);
    } else {
      return false;
    }
    cell.wait = settled ? 0 : 3;
    return settled || judge_.ceiling() < ceiling;
  }

  /// A feasible point of a cell in which the objective has a simple shape and comes down to the ceiling.
  std::optional<Real> tying_start(const Cell<Real>& cell, const Span<Real>& span, const TaylorModel<Real>& objective,
                                  bool center_feasible) {
    const auto& terms = objective.terms;
    const bool monotone = abs(terms[1]) > 3 * objective.size_from(2);
    const bool convex = terms[2] > 4 * objective.size_from(3);
    if (!monotone && !convex) return std::nullopt;
    if (center_feasible) return span.center;
    const Real& uphill = terms[1] > 0 ? cell.to : cell.from;
    return monotone && !is_settled(uphill) && !problem_.violated_at(uphill) ? std::optional(uphill) : std::nullopt;
  }

  /// Cuts at 0, on a logarithmic scale where the ends differ widely in size, or in the middle.
  bool split(Cell<Real>& cell) {
    const Real near = std::min<Real>(abs(cell.from), abs(cell.to));
    const Real far = std::max<Real>(abs(cell.from), abs(cell.to));
    const int side = cell.from < 0 ? -1 : 1;
    Real cut = cell.from / 2 + cell.to / 2;
    if (cell.from < 0 && cell.to > 0) {
      cut = 0;
    } else if (near == 0) {
      if (++cell.zero_cuts > most_zero_cuts) return false;
      cut = side * ldexp(far, -(1 << std::max(cell.zero_cuts - 5, 0)));
    } else if (far > 64 * near) {
      cut = side * sqrt(near) * sqrt(far);
    } else if (++cell.depth > most_halvings_ || cell.to - cell.from < 256 * unit_roundoff<Real>() * far) {
      return false;
    }
    if (!(cell.from < cut && cut < cell.to)) return false;
    cell.wait = std::max(cell.wait - 1, 0);
    push(part(cell, cell.from, cut));
    cell.from = cut;
    push(std::move(cell));
    return true;
  }

  static constexpr int most_zero_cuts = std::same_as<Real, double> ? 11 : 17;

  const SweepTask& task_;
  Findings& findings_;
  WindowProblem<Real> problem_;
  ReducedDual<Real> judge_;
  std::vector<Cell<Real>> queue_;
  std::optional<Cell<Real>> current_;
  /// Disjoint intervals around sites, from their left ends to their right ends.
  std::map<Real, Real> settled_;
  long budget_ = 0;
  int most_halvings_ = 64;
};

}  // namespace

void sweep(const SweepTask& task, long bits, Findings& findings) {
  with_precision(bits, [&]<class Real>(const Real& /*type*/) { Sweep<Real>(task, findings).run(); });
}

}  // namespace atomopt
