// The plot of design: the margin of each constraint on its range, with its atoms.
#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <atomopt/design.hpp>

#include "api/plot/sampling.hpp"
#include "model/design/linear_design.hpp"
#include "model/enclosure/balls/ball_matrix.hpp"
#include "model/numbers/float.hpp"
#include "model/support/arithmetic.hpp"

namespace atomopt {
namespace {

constexpr std::size_t most_design_panels = 8;
constexpr long bits_for_margins = 384;
/// They leave room for the atoms at its ends.
constexpr int steps_beside_band = 8;

/// Under an abs: its argument, and the bound on that. Otherwise the margin or the least eigenvalue, and 0.
class MarginCurve {
 public:
  MarginCurve(const DesignConstraint& constraint, std::vector<Rational> values)
      : forms_(entries_of(constraint.relation.matrix), count(values)), size_(constraint.relation.matrix.size()) {
    values.emplace_back(1);
    point_ = BallMatrix::row_of(values).transposed();
  }

  bool has_abs() const { return forms_.has_abs(); }

  std::optional<std::array<Rational, 2>> at(const Rational& x) const {
    Watch watch;
    const std::optional<BallMatrix> rows = BallMatrix::rows_at(forms_, x, watch);
    const std::vector<double> values = rows ? (*rows * point_).clear_midpoints() : std::vector<double>{HUGE_VAL};
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) return std::nullopt;
    if (has_abs()) return std::array{exact(-values[1]), exact(values[0])};
    Eigen::MatrixXd matrix(size_, size_);
    for (int i = 0, k = 0; i < size_; ++i) {
      for (int j = 0; j <= i; ++j) matrix(i, j) = matrix(j, i) = values[k++];
    }
    return std::array{exact(Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix).eigenvalues()(0)), Rational(0)};
  }

 private:
  AffineForms forms_;
  int size_;
  BallMatrix point_ = BallMatrix::zeros(1, 1);
};

Panel margin_panel(const DesignProblem& problem, const Design& result, int index, const Range& band) {
  const Range x = band.padded(Rational(steps_beside_band, plot_steps - 2 * steps_beside_band));
  const DesignConstraint& constraint = problem.constraints()[index];
  Panel panel(x, Range{0, 1}, constraint.range.value().variable);
  std::vector<std::pair<Rational, Rational>> dots;
  for (const DesignAtom& atom : result.atoms) {
    if (atom.constraint == index) dots.emplace_back(atom.position.value(), atom.weight);
  }
  if (result.values.empty()) {
    Range y = Range::of(0);
    for (const auto& [position, weight] : dots) y.include(weight);
    panel = Panel(x, y.padded(Rational(1, 8)), constraint.range.value().variable);
    panel.stems(dots, mark_color, fmt::format("weights of constraint {}", index));
    return panel;
  }
  const MarginCurve curve(constraint, result.values);
  std::array<Table, 3> tables;
  for (int k = 0; k <= plot_steps; ++k) {
    const bool is_inside = std::min(k, plot_steps - k) >= steps_beside_band;
    const auto found = is_inside ? curve.at(x.at(Rational(k, plot_steps))) : std::nullopt;
    for (int line = 0; line < count(tables); ++line)
      tables.at(line).values.push_back(found ? std::optional(line == 2 ? -(*found)[1] : found->at(line))
                                             : std::nullopt);
  }
  Range y = Range::of(0);
  for (auto& [position, height] : dots) {
    height = curve.at(position).value_or(std::array<Rational, 2>()).front();
    pass_through(tables[0], x, position, height);
  }
  for (const std::optional<Rational>& height : tables[0].values) y.include(height.value_or(0));
  panel = Panel(x, y.padded(Rational(1, 6)), constraint.range.value().variable);
  panel.draw_broken(tables[1].values, {constraint_colors[0], true}, "bound");
  if (curve.has_abs()) panel.draw_broken(tables[2].values, {constraint_colors[0], true}, "");
  panel.draw_broken(tables[0].values, {objective_color},
                    fmt::format("{} of constraint {}", curve.has_abs() ? "error" : "margin", index));
  panel.mark(dots, "atom");
  return panel;
}

}  // namespace

std::string plot_solution(const DesignProblem& problem, const Design& result) {
  const StandardArithmetic arithmetic;
  const Float::Precision precision(bits_for_margins);
  std::vector<Panel> panels;
  for (int k = 0; k < count(problem.constraints()) && panels.size() < most_design_panels; ++k) {
    const std::optional<DesignRange>& range = problem.constraints()[k].range;
    const auto ends = range ? inner_ends({range->from, range->to}, 128) : std::nullopt;
    if (ends && ends->first < ends->second)
      panels.push_back(margin_panel(problem, result, k, {ends->first, ends->second}));
  }
  return to_svg(result.rational_upper && result.rational_lower
                    ? fmt::format("design: {}, with the value {:.7g}", to_string(result.status), result.value)
                    : fmt::format("design: {}", to_string(result.status)),
                panels);
}

}  // namespace atomopt
