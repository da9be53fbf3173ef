#include "duals/point/natural_frame.hpp"

#include <atomopt/relaxation.hpp>

#include "duals/cover/feasible.hpp"
#include "duals/cover/window.hpp"
#include "duals/cover/window_problem.hpp"
#include "model/problem/problem_parts.hpp"
#include "moments/blocks.hpp"

namespace atomopt {

namespace {

constexpr int sample_steps = 256;

/// The part of the window from its first feasible point to its last, roughly; all of it if none is found.
std::pair<Rational, Rational> feasible_hull(const Problem& problem, const Window& window, Watch& watch) {
  std::vector<FeasiblePart> parts = sampled_parts(problem, window.from, window.to, watch);
  const Rational slack = parts.empty() ? Rational(0) : (window.to - window.from) / sample_steps;
  // A set that slips between the samples is a degenerate one, and takes exact signs.
  if (parts.empty() && has_cheap_boundary(problem)) parts = feasible_parts(problem, watch);
  if (parts.empty()) return {window.from, window.to};
  return {std::max(window.from, parts.front().from.value_or(window.from) - slack),
          std::min(window.to, parts.back().to.value_or(window.to) + slack)};
}

}  // namespace

std::vector<FeasiblePart> sampled_parts(const Problem& problem, const Rational& from, const Rational& to,
                                        Watch& watch) {
  const Box box(problem);
  WindowProblem<long double> window(problem, box, from, to);
  std::vector<FeasiblePart> parts;
  bool in_run = false;
  for (int k = 0; k <= sample_steps; ++k) {
    watch.poll();
    const Rational x = from + (to - from) * k / sample_steps;
    const bool feasible = box.closure_holds(x) && window.looks_feasible(to_real<long double>(x));
    if (feasible && !in_run) parts.push_back({x, x, true, true});
    if (feasible) parts.back().to = x;
    in_run = feasible;
  }
  return parts;
}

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
  const Problem nearest = with_minimand(problem, pow(Polynomial::variable(), 2));
  SignChecker signs(problem, watch);
  Window window = find_window(problem.objective().degree() < 1 ? nearest : problem, box, signs, watch);
  if (window.unbounded_direction != 0) {
    SignChecker nearest_signs(nearest, watch);
    window = find_window(nearest, box, nearest_signs, watch);
  }
  if (window.from >= window.to) return Frame::around(window.to, window.from);

  const auto [from, to] = feasible_hull(problem, window, watch);
  return is_even(problem) ? Frame::around(-std::max(abs(from), abs(to)), std::max(abs(from), abs(to)))
                          : Frame::around(from, to);
}

}  // namespace atomopt
