// What the two plots show, and which part of the line they frame.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomopt/plot.hpp>

#include "api/plot/panel.hpp"
#include "api/plot/tabulate.hpp"
#include "atomic/full_primal.hpp"
#include "duals/cover/feasible.hpp"
#include "duals/point/natural_frame.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/problem/reshaping.hpp"
#include "model/roots/real_root.hpp"
#include "model/support/arithmetic.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

int steps_for(int degree) { return std::clamp(6 * degree, 480, 4000); }

Curve curve(const Polynomial& polynomial, const Range& x) {
  return tabulate(polynomial, x.from, x.to, steps_for(polynomial.degree()));
}

Range range_of(const std::vector<Rational>& values) {
  const auto [least, most] = std::ranges::minmax_element(values);
  return {*least, *most};
}

/// The natural frame, and the feasible set: exact where that is cheap, else sampled around the frame.
struct Scene {
  explicit Scene(const Problem& problem) {
    Watch watch;
    const Reshaping reshaping = Reshaping::suited_to(problem);
    const Frame outer = reshaping.frame.value_or(Frame());
    const Frame inner = natural_frame(reshaping.applied_to(problem), watch);
    frame = {outer.to_x(inner.center), outer.radius * inner.radius};
    parts = has_cheap_boundary(problem) ? feasible_parts(problem, watch)
                                        : sampled_parts(problem, frame.to_x(-2), frame.to_x(2), watch);
  }

  Frame frame;
  std::vector<FeasiblePart> parts;
};

std::string shade_label(const Problem& problem, std::string_view meaning) {
  return std::string(meaning) + (has_cheap_boundary(problem) ? "" : " (sampled)");
}

/// Widens the range to the ends of feasible parts, nearest first, while they lie within `widths` widths of it.
void include_near_ends(Range& range, const std::vector<FeasiblePart>& parts, int widths) {
  std::vector<Rational> ends;
  for (const FeasiblePart& part : parts) {
    if (part.from) ends.push_back(*part.from);
    if (part.to) ends.push_back(*part.to);
  }
  const Range reach = range.padded(widths).padded(range.from == range.to ? widths : 0);
  for (const Rational& end : ends) {
    if (reach.from <= end && end <= reach.to) range.include(end);
  }
}

/// The given points, the turning points of the objective in the natural frame, and the feasible ends near those.
Range interesting_range(const Problem& problem, const std::vector<Rational>& points, const Scene& scene) {
  const auto& [frame, parts] = scene;
  Range whole{frame.from(), frame.to()};
  // Without a minimizer the frame says little, so take in every turning point.
  if (points.empty()) {
    const Rational reach = root_bound(problem.objective().derivative());
    whole.include(-reach);
    whole.include(reach);
  }
  Range view = whole;
  Range range = points.empty() ? Range::of(frame.center) : range_of(points);
  // A huge frame hides the turning points between two samples, so look closer until they spread out.
  for (int zoom = 0; zoom < 8; ++zoom) {
    const Curve values = curve(problem.objective(), view);
    range = points.empty() ? Range::of((view.from + view.to) / 2) : range_of(points);
    for (int k = 1; k + 1 < count(values); ++k) {
      if ((values[k] > values[k - 1]) != (values[k + 1] > values[k]))
        range.include(view.from + view.width() * k / (count(values) - 1));
    }
    if (64 * range.width() > view.width()) break;
    view = {range.from - view.width() / 64, range.to + view.width() / 64};
    if (zoom == 7) range = points.empty() ? whole : range_of(points);
  }
  if (range.width() * 1000000000000 < whole.width() && range.width() < 1) range = Range::of(range.from);
  include_near_ends(range, parts, 12);
  if (range.from != range.to) return range;
  const Rational reach = std::min(frame.radius, range.from == 0 ? frame.radius : abs(range.from) / 3);
  return {range.from - reach, range.to + reach};
}

/// A light atom may have drifted far off, and would then squeeze the rest of the picture.
void include_atoms(Range& range, const std::vector<Atom>& atoms) {
  const Range near = range.padded(1);
  for (const Atom& atom : atoms) {
    if (!std::isfinite(atom.position)) continue;
    const Rational position = exact(atom.position);
    if (atom.weight >= heavy_weight || (near.from <= position && position <= near.to)) range.include(position);
  }
}

Panel weight_panel(const Problem& problem, const Range& x, const std::vector<FeasiblePart>& parts,
                   const std::vector<Atom>& atoms) {
  std::vector<std::pair<Rational, Rational>> stems;
  for (const Atom& atom : atoms) {
    if (std::isfinite(atom.position)) stems.emplace_back(exact(atom.position), exact(atom.weight));
  }
  Panel panel(x, Range{0, 1}.padded(Rational(1, 12)), variable_name(problem));
  panel.shade(parts, "");
  panel.stems(stems, constraint_colors[1], fmt::format("{} atoms and their weights", atoms.size()));
  return panel;
}

std::string headline(const Problem& problem, const Solution& solution) {
  const std::string objective =
      problem.objective().degree() <= 12 ? problem.objective().to_string(variable_name(problem)) : "";
  return fmt::format("{} {}: {}", problem.sense() == Sense::minimize ? "minimize" : "maximize",
                     objective.empty() || objective.size() > 50
                         ? fmt::format("a polynomial of degree {}", problem.objective().degree())
                         : objective,
                     to_string(solution.status));
}

}  // namespace

std::string plot_solution(const Problem& problem, const Solution& solution) {
  const StandardArithmetic arithmetic;
  const Scene scene(problem);
  Range core = interesting_range(problem, solution.rational_points, scene);
  const std::vector<Atom> atoms = solution.moments ? solution.moments->atoms.atoms : std::vector<Atom>();
  include_atoms(core, atoms);
  const Range x = core.padded(Rational(1, 8));
  Range y = range_of(curve(problem.objective(), core));
  if (!solution.rational_points.empty()) y.include(solution.rational_value);

  Panel panel(x, y.padded(Rational(1, 8)), variable_name(problem));
  panel.shade(scene.parts, scene.parts.empty() ? "" : shade_label(problem, "feasible"));
  panel.draw(curve(problem.objective(), x), {objective_color}, "objective");
  panel.show_optimum(solution, problem.sense());
  std::vector<Panel> panels{panel};
  if (!atoms.empty()) panels.push_back(weight_panel(problem, x, scene.parts, atoms));
  return to_svg(headline(problem, solution), panels);
}

std::string plot_truncation(const Problem& problem, const Rational& point, int order) {
  const StandardArithmetic arithmetic;
  chosen_order(order, order, 1);
  const auto truncate = [&](const Polynomial& polynomial) {
    if (polynomial.degree() <= 2 * order) return polynomial;
    return truncated(polynomial.substitute(affine(point, 1)), 2 * order).substitute(affine(-point, 1));
  };
  const Problem reduced = transformed(problem, truncate);
  const std::vector<FeasiblePart> parts = Scene(reduced).parts;
  const Range core = interesting_range(problem, {point}, Scene(problem));
  Range wide = core;
  include_near_ends(wide, parts, 12);
  const Range x = wide.padded(Rational(1, 8));
  const bool is_reduced = least_order(problem) > order;

  Range y = range_of(curve(problem.objective(), core));
  for (const Rational& value : curve(reduced.objective(), wide)) y.include(value);
  std::vector<Panel> panels{{x, y.padded(Rational(1, 4)), variable_name(problem)}};
  panels[0].shade(parts, shade_label(reduced, is_reduced ? "feasible after truncation" : "feasible"));
  panels[0].draw(curve(problem.objective(), x), {objective_color}, "objective f");
  if (problem.objective().degree() > 2 * order)
    panels[0].draw(curve(reduced.objective(), x), {objective_color, true}, "f truncated");
  panels[0].mark({{point, problem.objective()(point)}}, "the point");

  const int drawn = std::min(count(problem.constraints()), count(constraint_colors));
  Range heights = Range::of(0);
  for (int k = 0; k < drawn; ++k) {
    for (const Rational& value : tabulate(reduced.constraints()[k].matrix, wide.from, wide.to, 120))
      heights.include(value);
  }
  if (drawn > 0) panels.emplace_back(x, heights.padded(Rational(1, 4)), variable_name(problem)).shade(parts, "");
  for (int k = 0; k < drawn; ++k) {
    const PolynomialMatrix& matrix = problem.constraints()[k].matrix;
    const std::string name = fmt::format("{}{}", matrix.size() > 1 ? "least eigenvalue of G" : "g", k + 1);
    panels[1].draw(tabulate(matrix, x.from, x.to, steps_for(matrix.degree())), {constraint_colors.at(k)}, name);
    if (matrix.degree() <= 2 * order) continue;
    panels[1].draw(tabulate(reduced.constraints()[k].matrix, x.from, x.to, steps_for(2 * order)),
                   {constraint_colors.at(k), true}, k == 0 ? "truncated" : "");
  }
  return to_svg(is_reduced ? fmt::format("Taylor truncations of degree {} at {} = {}", 2 * order,
                                         variable_name(problem), to_decimal(point, 6))
                           : "The objective and the constraints",
                panels);
}

}  // namespace atomopt
