#include "duals/cover/precision_ladder.hpp"

#include <numbers>

#include "check/signs.hpp"
#include "check/taylor_pieces.hpp"

namespace atomopt {
namespace {

/// Below this many turns of the objective in the window, the sweep alone is as fast.
constexpr int least_screened_turns = 72;
/// Testing feasibility is dear. With so little of the window feasible, the sweep's exclusions do the work.
constexpr int most_tested_centers = 256;

class GridScreen {
 public:
  GridScreen(const SweepTask& task, Findings& findings, Rational from, Rational to)
      : task_(task),
        findings_(findings),
        from_(std::move(from)),
        to_(std::move(to)),
        table_(cosine_table(task.problem.minimand())) {}

  void run() {
    const int first = cell_near(to_);
    const int last = cell_near(from_);
    const std::optional<double> ceiling = offer_lowest_center(first, last);
    if (!ceiling) return;
    findings_.open.clear();
    if (task_.window_from < from_) findings_.open.push_back({task_.window_from, from_});
    if (to_ < task_.window_to) findings_.open.push_back({to_, task_.window_to});
    // A piece ends at the center of a closed cell, so that rounding cannot take the checker into an open one.
    Rational reach = to_;
    std::optional<double> floor;
    for (int cell = first; cell <= last; ++cell) {
      const bool is_closed = cell > first && cell < last && table_.stays_above(cell, *ceiling);
      if (!is_closed && !floor && cell > first) close_down_to(center_of(cell - 1), reach);
      if (!is_closed) floor = std::min(floor.value_or(*ceiling), table_.range(cell).lower);
      if (floor && (is_closed || cell == last)) {
        const Rational end = is_closed ? center_of(cell) : from_;
        findings_.open.push_back(
            {end, std::exchange(reach, end), isfinite(*floor) ? std::optional(exact(*floor)) : std::nullopt});
        floor.reset();
      }
    }
  }

 private:
  int cell_near(const Rational& x) const {
    return static_cast<int>(std::lround(std::acos(to_double(x)) / std::numbers::pi * table_.size() / 2));
  }
  double position_of(int cell) const { return std::cos(2 * std::numbers::pi * cell / table_.size()); }
  Rational center_of(int cell) const {
    return std::clamp(round_to_grid(exact(position_of(cell)), -40, Rounding::nearest), from_, to_);
  }

  void close_down_to(const Rational& end, Rational& reach) {
    if (end < reach) findings_.pieces.emplace_back(GridPiece{end, std::exchange(reach, end)});
  }

  std::optional<double> offer_lowest_center(int first, int last) {
    std::vector<std::pair<double, int>> centers;
    for (int cell = first; cell <= last; ++cell) {
      const double value = table_.center_value(cell).upper;
      if (!isfinite(value)) return std::nullopt;
      centers.emplace_back(value, cell);
    }
    const auto tested = centers.begin() + std::min(count(centers), most_tested_centers);
    std::partial_sort(centers.begin(), tested, centers.end());
    WindowProblem<double> window(task_.problem, task_.box, task_.window_from, task_.window_to);
    for (auto center = centers.begin(); center != tested; ++center) {
      task_.watch.poll();
      const Rational x = center_of(center->second);
      if (!window.looks_feasible(to_double(x)) || !is_feasible(task_.problem, x)) continue;
      const Span<double> span(to_real<double>(x, Rounding::down), to_real<double>(x, Rounding::up));
      const double ceiling = window.objective().enclose(span).upper(span);
      if (!isfinite(ceiling)) break;
      findings_.offer(x, exact(ceiling));
      return ceiling;
    }
    return std::nullopt;
  }

  const SweepTask& task_;
  Findings& findings_;
  Rational from_;
  Rational to_;
  WaveTable table_;
};

}  // namespace

void screen_on_grid(const SweepTask& task, Findings& findings) {
  const Polynomial& objective = task.problem.minimand();
  if (objective.basis() != Basis::chebyshev || objective.degree() < least_screened_turns ||
      !works_as_declared<double>())
    return;
  Rational from = std::max(task.window_from, Rational(-1));
  Rational to = std::min(task.window_to, Rational(1));
  if (from >= to) return;
  const double turns = objective.degree() * (std::acos(to_double(from)) - std::acos(to_double(to))) / std::numbers::pi;
  if (turns >= least_screened_turns) GridScreen(task, findings, std::move(from), std::move(to)).run();
}

}  // namespace atomopt
