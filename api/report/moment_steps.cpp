#include "api/report/moment_steps.hpp"

#include <algorithm>

#include "model/polynomial/algebra.hpp"
#include "moments/blocks.hpp"
#include "text/json.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

/// What fits a terminal.
constexpr int most_written_rows = 5;
constexpr int most_written_columns = 10;
constexpr int most_table_columns = 6;
constexpr std::size_t widest_block = 110;

/// The polynomial with y1, y2, ... put in for its powers.
std::string in_moments(const Polynomial& polynomial) {
  const Polynomial powers = polynomial.in_basis(Basis::monomial);
  std::string sum;
  for (int k = powers.degree(); k >= 0; --k) {
    if (powers.coefficient(k) != 0)
      append_term(sum, to_exact_text(powers.coefficient(k)), k == 0 ? "" : fmt::format("y{}", k));
  }
  return sum.empty() ? "0" : sum;
}

/// Empty if it is too large to read.
std::string block_text(const MomentBlock<Polynomial>& block) {
  const int size = block.matrix.size();
  const int rows = size * (block.order + 1);
  if (rows > most_written_rows) return "";
  std::string text;
  for (int p = 0; p < rows; ++p) {
    for (int q = 0; q < rows; ++q) {
      if (p + q > 0) text += q == 0 ? "; " : ", ";
      text += in_moments(basis_polynomial(Basis::monomial, p / size + q / size) * block.matrix(p % size, q % size));
    }
  }
  return text.size() > widest_block ? "" : "[" + text + "]";
}

void print_blocks(Page& page, const Problem& problem, int order) {
  page.print("F(y) of order {}, where yj stands for {}^j, has the blocks\n", order, variable_name(problem));
  std::vector<std::string> texts;
  for (const MomentBlock<Polynomial>& block : blocks_up_to_degree(problem, 2 * order)) {
    const std::string name = block.constraint < 0 ? "moments" : fmt::format("constraint {}", block.constraint + 1);
    const std::string entries = block_text(block);
    texts.push_back(fmt::format(
        "{}: {}", name, entries.empty() ? fmt::format("{} rows", block.matrix.size() * (block.order + 1)) : entries));
  }
  page.print("  {}\n\n", joined(texts, "\n  ", most_table_columns));
}

void print_candidates(Page& page, const std::vector<MomentCandidate>& candidates,
                      const std::vector<std::string>& points) {
  page.print("\n{}\n", candidates.empty() ? "No atom lies near a local optimum." : "candidates");
  for (int k = 0; k < count(candidates); ++k) {
    page.print("  {:>16}   value {:>16}   weight {:.6f}   {}\n", points[k], to_decimal(candidates[k].value, 10),
               candidates[k].weight, to_string(candidates[k].verdict));
  }
}

void print_cheapest_equations(Page& page, const MomentCandidate& candidate) {
  if (candidate.duals.empty()) return;
  const DualResult& cheapest = candidate.duals.front();
  if (cheapest.a.empty() || count(cheapest.a.front()) > most_written_columns) return;
  page.print("\nthe dual of order {} at {} solves A z = b, with\n", cheapest.order, to_decimal(candidate.point, 10));
  page.print_matrix("A", cheapest.a);
  page.print_matrix("b", {cheapest.b});
}

}  // namespace

void print_duality_intervals(Page& page, const std::vector<std::string>& points,
                             const std::vector<const std::vector<DualResult>*>& duals) {
  if (duals.empty() || duals.front()->empty()) return;
  const int columns = std::min(count(duals), most_table_columns);
  page.print("\nduality intervals (estimates)\n  order  localizing  kind   ");
  for (int k = 0; k < columns; ++k) page.print(" {:>16}", points[k]);
  for (int row = 0; row < count(*duals.front()); ++row) {
    const DualResult& first = duals.front()->at(row);
    page.print("\n  {:>5}  {:<10}  {:<7}", first.order, json::of(first.localizing), first.reduced ? "reduced" : "full");
    for (int k = 0; k < columns; ++k) page.print(" {:>16}", row < count(*duals[k]) ? gap_text(duals[k]->at(row)) : "");
  }
  page.print("\n");
  if (columns < count(duals)) page.print("  and {} more points (--json lists all)\n", count(duals) - columns);
  if (duals.front()->front().reduced) page.print("A reduced interval of 0 proves nothing.\n");
}

void print_moment_steps(Page& page, const Problem& problem, const MomentSteps& steps) {
  if (steps.atoms.atoms.empty()) return;
  print_blocks(page, problem, steps.order);
  page.print("{} atoms: value {:.8g} (an estimate) after {} iterations\n", steps.atoms.atoms.size(), steps.atoms.value,
             steps.atoms.iterations);
  page.print_atoms(steps.atoms.atoms);
  std::vector<Rational> positions;
  std::vector<const std::vector<DualResult>*> duals;
  for (const MomentCandidate& candidate : steps.candidates) {
    positions.push_back(candidate.point);
    duals.push_back(&candidate.duals);
  }
  const std::vector<std::string> points = distinct_decimals(positions, 10);
  print_candidates(page, steps.candidates, points);
  if (!steps.candidates.empty())
    print_cheapest_equations(page, *std::ranges::max_element(steps.candidates, {}, &MomentCandidate::weight));
  print_duality_intervals(page, points, duals);
  page.print("\n");
}

}  // namespace atomopt
