#include "duals/point/dual_at_point.hpp"

#include <cmath>

#include "duals/point/natural_frame.hpp"
#include "model/polynomial/algebra.hpp"
#include "moments/dual_forms.hpp"
#include "moments/reduced_program.hpp"

namespace atomopt {
namespace {

/// Below this order, the sums over nodes save less than they cost.
constexpr int least_nodal_order = 12;

std::vector<double> rounded(const std::vector<Rational>& values) {
  std::vector<double> result(values.size());
  std::ranges::transform(values, result.begin(), to_double);
  return result;
}

Rows rounded(const RationalRows& rows) {
  Rows result;
  for (const std::vector<Rational>& row : rows) result.push_back(rounded(row));
  return result;
}

/// factor * (C (x) I)' Z (C (x) I), where row a of C holds the scaled basis polynomial a in powers of x.
Rows in_powers_of_x(const RationalRows& z, const ScaledProblem& scaled, int size, const Rational& factor) {
  const int rows = count(z);
  std::vector<Polynomial> basis;
  basis.reserve(rows / size);
  for (int a = 0; a < rows / size; ++a) basis.push_back(scaled.in_original_variable(basis_polynomial(scaled.basis, a)));
  const auto convert_and_transpose = [&](const RationalRows& matrix) {
    RationalRows result(rows, std::vector<Rational>(rows));
    for (int p = 0; p < rows; ++p) {
      for (int source = p; source < rows; source += size) {
        const Rational coefficient = basis[source / size].coefficient(p / size);
        for (int q = 0; q < rows; ++q) result[q][p] += coefficient * matrix[source][q];
      }
    }
    return result;
  };
  RationalRows result = convert_and_transpose(convert_and_transpose(z));
  for (std::vector<Rational>& row : result) {
    for (Rational& entry : row) entry *= factor;
  }
  return rounded(result);
}

/// The solver's primal is the moment relaxation.
DualStatus dual_status(SdpStatus status) {
  if (status == SdpStatus::optimal) return DualStatus::solved;
  if (status == SdpStatus::primal_infeasible) return DualStatus::unbounded;
  return status == SdpStatus::dual_infeasible ? DualStatus::infeasible : DualStatus::undecided;
}

/// Z for all the blocks, in powers of x. The rows that trimming took from the solved blocks are zero.
std::vector<Rows> displayed_z(const Blocks& all_blocks, const Blocks& solved, const SdpOutcome& outcome,
                              const ScaledProblem& scaled) {
  std::vector<Rows> result;
  int kept = 0;
  for (const MomentBlock<Polynomial>& block : all_blocks) {
    const bool is_kept =
        kept < count(solved) && solved[kept].constraint == block.constraint && solved[kept].sign == block.sign;
    RationalRows z = is_kept ? outcome.exact_dual[kept++] : RationalRows();
    z.resize(static_cast<std::size_t>(block.order + 1) * block.matrix.size());
    for (std::vector<Rational>& row : z) row.resize(z.size());
    result.push_back(
        in_powers_of_x(z, scaled, block.matrix.size(), scaled.objective_scale / scaled.scale_of(block.constraint)));
  }
  return result;
}

}  // namespace

Blocks blocks_of(const Problem& problem, const DualResult& orders) {
  return moment_blocks(problem, orders.order, [&](int index) { return orders.localizing[index]; });
}

std::vector<int> localizing_orders(const Problem& problem, int order, const std::vector<int>& given) {
  const int constraints = count(problem.constraints());
  if (given.size() > 1 && count(given) != constraints) {
    throw InputError("give one localizing order, or one for each of the " + std::to_string(constraints) +
                     " constraints");
  }
  std::vector<int> orders;
  for (int index = 0; index < constraints; ++index) {
    const int full = std::max(0, order - half_degree(problem.constraints()[index].matrix.degree()));
    orders.push_back(
        chosen_order(given.empty() ? std::nullopt : std::optional(given[given.size() > 1 ? index : 0]), full, 0));
  }
  return orders;
}

DualAtPoint::DualAtPoint(const Problem& problem, int digits, Watch& watch, WorkBudget* budget)
    : problem_(problem), digits_(digits), watch_(watch), budget_(budget) {
  if (digits_ < 1 || digits_ > 100) throw InputError("the digits must be from 1 to the limit of 100");
}

DualResult DualAtPoint::describe(int order, const std::vector<int>& localizing) const {
  DualResult result;
  result.order = order;
  result.localizing = localizing_orders(problem_, order, localizing);
  result.reduced = problem_.objective().degree() > 2 * order;
  for (const MomentBlock<Polynomial>& block : blocks_of(problem_, result))
    result.reduced = result.reduced || 2 * block.order + block.matrix.degree() > 2 * order;
  return result;
}

SdpSettings DualAtPoint::settings_for(const ScaledProblem& scaled, const Rational& value) const {
  SdpSettings settings{std::pow(10.0, -digits_)};
  // The digits are those of max(1, |f|) at the point, but never coarser than the scaled data allow.
  const Rational unit = std::max(abs(value), Rational(1)) / scaled.objective_scale;
  settings.gap_unit = std::clamp(to_double(unit), 1e-100, 8.0);
  if (digits_ > DualOptions().digits) settings.multiprecision_work = SdpSettings::patient_work;
  settings.confirm_infeasibility = true;
  settings.budget = budget_;
  return settings;
}

void DualAtPoint::solve(const Rational& point, bool display, DualResult& result) {
  if (!frame_) frame_ = natural_frame(problem_, watch_);
  // A reduction drops Taylor terms, so it needs powers of x - point. At full order any basis gives the same Z.
  const ScaledProblem scaled =
      result.reduced ? ScaledProblem(problem_, {point, power_of_two(binary_exponent(frame_->radius))}, Basis::monomial)
                     : ScaledProblem(problem_, *frame_, Basis::chebyshev);
  const Blocks all_blocks = blocks_of(scaled.problem, result);
  Blocks blocks = all_blocks;
  const int degree =
      result.reduced ? 2 * result.order : trim_forced_zeros(blocks, problem_.objective().degree(), 2 * result.order);
  display = display && total_rows(all_blocks) <= most_displayed_rows;
  std::optional<SemidefiniteProgram> program;
  if (display) {
    const Blocks shown = blocks_of(problem_, result);
    const std::vector<RationalRows> f = moment_matrices(shown, one_atom(point));
    const DualEquations equations =
        dual_equations(problem_.minimand(), shown, one_atom_directions(point, result.order));
    for (const RationalRows& block : f) result.f.push_back(rounded(block));
    result.a = rounded(equations.a);
    result.b = rounded(equations.b);
    if (result.reduced) program = reduced_program(shown, f, equations, scaled);
  }
  if (!program) program = moment_program(scaled.problem.objective(), blocks, scaled.basis, degree);
  const bool even = is_even(scaled.problem);
  if (even) drop_odd_moments(*program);
  const bool is_nodal = !result.reduced && !even && result.order >= least_nodal_order;
  const std::optional<NodalForm> nodal = is_nodal ? nodal_form(blocks, degree) : std::nullopt;

  const Rational value = problem_.minimand()(point);
  SdpSettings settings = settings_for(scaled, value);
  settings.keep_exact_dual = display;
  settings.nodal_form = nodal ? &*nodal : nullptr;
  const SdpOutcome outcome = solve_program(*program, settings, watch_);
  result.status = dual_status(outcome.status);
  if (result.status == DualStatus::undecided) result.stop_reason = StopReason::stalled;
  if (result.status != DualStatus::solved) return;
  result.rational_gap = value - scaled.objective_offset - scaled.objective_scale * outcome.dual_value;
  result.gap = to_double(result.rational_gap);
  if (display) result.z = displayed_z(all_blocks, blocks, outcome, scaled);
}

}  // namespace atomopt
