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

}  // namespace atomopt
