#include "provers/balls/proposals.hpp"

#include "duals/cover/descent.hpp"
#include "duals/cover/series_function.hpp"

namespace atomopt {

Proposal propose(const ScaledSeries& series, std::optional<double> hint, AtomSearch& primal) {
  WindowProblem<double> window(std::make_unique<SeriesFunction>(series.terms), series.start, 1);
  const Function<double>& function = window.objective();
  std::vector<double> starts = primal.atoms(window, series.start, 1, hint);
  if (hint) starts.push_back(*hint);
  Proposal best{1, function.jet(1).value};
  for (const double start : starts) {
    const std::optional<StationaryPoint<double>> point = descend(window, start, 0.5 / function.cost());
    const double t = point ? point->position : start;
    if (function.jet(t).value < best.value) best = {t, function.jet(t).value};
  }
  return best;
}

std::vector<std::pair<double, double>> low_spans(const SeriesFloor& floor, const Rational& level,
                                                 const Rational& ceiling) {
  constexpr int most_spans = 4000;
  const double top = floor.in_units(level);
  const double margin = top - floor.in_units(ceiling);
  std::vector<std::pair<double, double>> found;
  std::vector<std::pair<double, double>> pending{{floor.series().start, 1.0}};
  for (int visited = 0; !pending.empty(); ++visited) {
    const auto [from, to] = pending.back();
    pending.pop_back();
    const Span<double> span(from, to);
    const TaylorModel<double> model = floor.model(span);
    const double error = floor.error(span.reach);
    if (model.lower(span) - 2 * error > top) continue;
    if (model.size_from(1) > 8 * (margin + error + model.noise) && to - from > 0x1p-24 && visited < most_spans) {
      pending.emplace_back(span.center, to);
      pending.emplace_back(from, span.center);
    } else if (!found.empty() && found.back().second == from) {
      found.back().second = to;
    } else {
      found.emplace_back(from, to);
    }
  }
  return found;
}

}  // namespace atomopt
