// The reports of atoms, dual and export.
#include "api/report/page.hpp"
#include "model/numbers/numbers.hpp"
#include "text/json.hpp"

namespace atomopt {
namespace {

void print_dual(Page& page, const DualResult& dual, int digits) {
  page.print("dual of order {} with localizing orders {} ({}): {}\n", dual.order, json::of(dual.localizing),
             dual.reduced ? "reduced" : "full", to_string(dual.status));
  if (dual.status == DualStatus::solved)
    page.print("  gap tr F Z = {} (an estimate)\n", to_decimal(dual.rational_gap, digits));
  if (dual.status == DualStatus::infeasible)
    page.print("  No Z exists: the relaxation at these orders has no lower bound. --plot shows why.\n");
  if (dual.status == DualStatus::unbounded) page.print("  The relaxation at these orders has no feasible moments.\n");
  if (dual.status == DualStatus::undecided)
    page.print("  The solver stalled or was stopped. Try fewer --digits or a lower --order.\n");
  page.print(
      "{}\n",
      dual.reduced
          ? "A zero gap of a reduced dual proves nothing, not even a local minimum: it sees only Taylor truncations."
          : "A zero gap at a feasible point shows a global minimizer, up to rounding. A positive gap may only mean\n"
            "that the order is too low.");
  page.print("`atomopt certify` gives a proof.\n");
  for (int block = 0; block < count(dual.f); ++block)
    page.print_matrix(fmt::format("F block {}", block + 1), dual.f[block]);
  for (int block = 0; block < count(dual.z); ++block)
    page.print_matrix(fmt::format("Z block {}", block + 1), dual.z[block]);
  if (dual.a.empty()) return page.print("F, Z, A and b are given only when F has at most 64 rows.\n");
  if (dual.a.front().size() <= 15) page.print_matrix("A", dual.a);
  page.print_matrix("b", {dual.b});
}

void print_scan(Page& page, const std::vector<DualResult>& table) {
  page.print("the gap (an estimate) by moment order K and localizing order L\n{:>4}", "K\\L");
  for (int k = 0; k < count(table) && table[k].order == table[0].order; ++k) page.print("{:>13}", k);
  for (int k = 0; k < count(table); ++k) {
    if (k == 0 || table[k].order != table[k - 1].order) page.print("\n{:>4}", table[k].order);
    page.print("{:>12}{}", gap_text(table[k]), table[k].reduced ? '*' : ' ');
  }
  page.print(
      "\n* reduced: a zero gap there proves nothing. Elsewhere, at a feasible point, it shows a global minimizer up to "
      "rounding.\n");
}

}  // namespace

std::string report(const Problem& problem, const AtomsResult& result) {
  Page page;
  page.print_problem(problem.as_written());
  for (const AtomsResult::Step& step : result.trace) {
    page.print("barrier {:g}: value {:.10g}\n", step.barrier, step.value);
    page.print_atoms(step.atoms);
  }
  page.print("order {}: value {:.8g} (an estimate) after {} iterations\n", result.order, result.value,
             result.iterations);
  page.print_atoms(result.atoms);
  if (!result.converged)
    page.print(
        "The atoms did not settle at a feasible relaxation. Try another --order; `atomopt solve` decides the "
        "problem.\n");
  return page.text();
}

std::string report(const Problem& problem, const DualResult& result, int digits) {
  Page page;
  page.print_problem(problem.as_written());
  print_dual(page, result, digits);
  return page.text();
}

std::string report(const Problem& problem, const std::vector<DualResult>& scan) {
  Page page;
  page.print_problem(problem.as_written());
  print_scan(page, scan);
  return page.text();
}

std::string report(const ExportedRelaxation& result) {
  return fmt::format("{}\n{} variables, blocks {}\n", result.description, result.program.cost.size(),
                     json::of(result.program.block_sizes));
}

}  // namespace atomopt
