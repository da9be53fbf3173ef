#include "duals/natural_frame.hpp"

#include <atomopt/relaxation.hpp>
#include <atomopt/solve.hpp>

#include "duals/proof/landscape.hpp"
#include "duals/proof/window.hpp"
#include "moments/blocks.hpp"

namespace atomopt {

namespace {

/// The part of the window from its first feasible point to its last, roughly; all of it if none is found.
std::pair<Rational, Rational> feasible_hull(const Problem& problem, const Box& box, const Window& window,
                                            Watch& watch) {
  Landscape<long double> land(problem, box, window.from, window.to);
  constexpr int samples = 256;
  std::optional<std::pair<int, int>> feasible;
  for (int k = 0; k <= samples; ++k) {
    watch.poll();
    if (!land.violated_at(land.from + (land.to - land.from) * k / samples))
      feasible = {feasible ? feasible->first : k, k};
  }
  const auto sample = [&](int k) {
    return window.from + (window.to - window.from) * std::clamp(k, 0, samples) / samples;
  };
  if (feasible) return {sample(feasible->first - 1), sample(feasible->second + 1)};
  // A set that slips between the samples is a degenerate one, and takes exact signs.
  const auto is_small = [](const Constraint& constraint) {
    return constraint.matrix.size() * constraint.matrix.degree() <= 64;
  };
  const std::vector<FeasiblePart> parts =
      std::ranges::all_of(problem.constraints(), is_small) ? feasible_set(problem).parts : std::vector<FeasiblePart>();
  if (parts.empty()) return {window.from, window.to};
  return {std::max(window.from, parts.front().from.value_or(window.from)),
          std::min(window.to, parts.back().to.value_or(window.to))};
}

}  // namespace

int least_order(const Problem& problem) { return std::max(1, half_degree(highest_degree(problem))); }

int chosen_order(std::optional<int> order, int fallback, int least) {
  const int chosen = order.value_or(fallback);
  if (chosen < least) throw InputError("the order must be at least " + std::to_string(least) + " here");
  if (chosen > 1000) throw InputError("order " + std::to_string(chosen) + " is past the limit of 1,000");
  return chosen;
}

Frame natural_frame(const Problem& problem, Watch& watch) {
  const Box box(problem);
  if (box.is_void()) return Frame::around(box.to->position, box.from->position);
  // Without a minimizer, frame the feasible points nearest to 0.
  Problem nearest = Problem::minimize(pow(Polynomial::variable(), 2));
  for (const Constraint& constraint : problem.constraints()) nearest.subject_to(constraint);
  SignChecker signs(problem, watch);
  Window window = find_window(problem.objective().degree() < 1 ? nearest : problem, box, signs, watch);
  if (window.unbounded_direction != 0) {
    SignChecker nearest_signs(nearest, watch);
    window = find_window(nearest, box, nearest_signs, watch);
  }
  if (window.from >= window.to) return Frame::around(window.to, window.from);

  const auto [from, to] = feasible_hull(problem, box, window, watch);
  return is_even(problem) ? Frame::around(-std::max(abs(from), abs(to)), std::max(abs(from), abs(to)))
                          : Frame::around(from, to);
}

}  // namespace atomopt
