#include "provers/design/atom_arguments.hpp"

#include "check/proof.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/polynomial/exact_matrix.hpp"

namespace atomopt {
namespace {

/// Exact rows of long series are slow.
constexpr int most_unknowns_for_idle_directions = 200;
/// Of the heaviest atom, and of the width of a range.
constexpr double least_merged_weight = 1e-4;
constexpr long merging_reach = -8;

/// The rational kernel of the rows, in which unlike terms count as unlike numbers.
std::optional<std::vector<SparseMatrix::Row>> idle_directions(const LinearDesign& design,
                                                              const std::vector<WeightedCut>& atoms, bool has_cost,
                                                              Watch& watch) {
  std::vector<SparseMatrix::Row> equations;
  const auto add = [&](const std::vector<Symbolic>& row) {
    std::map<Symbolic::Product, SparseMatrix::Row> by_term;
    for (int j = 0; j < design.unknowns(); ++j) {
      for (const auto& [product, weight] : row[j].terms()) by_term[product][j] = weight;
    }
    for (auto& entry : by_term) equations.push_back(std::move(entry.second));
  };
  for (const WeightedCut& atom : atoms) {
    const std::optional<std::vector<Symbolic>> row = exact_row(design, atom.cut, watch);
    if (!row) return std::nullopt;
    add(*row);
  }
  if (has_cost) {
    const auto rows = exact_rows_at(design.minimand, 0, watch);
    if (!rows) return std::nullopt;
    add(rows->front());
  }
  SparseMatrix matrix(count(equations) + 1, design.unknowns());
  for (int i = 0; i < count(equations); ++i) {
    for (const auto& [j, value] : equations[i]) matrix.add(i, j, value);
  }
  const SparseMatrix kernel = kernel_rows(matrix);
  std::vector<SparseMatrix::Row> directions(kernel.rows());
  for (int k = 0; k < kernel.rows(); ++k) directions[k] = kernel.row(k);
  return directions;
}

/// Independent ones, and heavy ones first, since a correction must leave each weight positive.
void mark_solved(const CutPool& pool, const Measure& measure, int number, std::vector<WeightedCut>& atoms) {
  if (number >= count(atoms)) {
    for (WeightedCut& atom : atoms) atom.is_solved = true;
    return;
  }
  Eigen::MatrixXd rests(pool.rows().rows(), measure.size());
  Eigen::ArrayXd weights(measure.size());
  for (int k = 0; k < count(measure); ++k) {
    rests.col(k) = pool.rows().col(measure[k].first);
    weights(k) = measure[k].second;
  }
  const Eigen::ArrayXd noise = 1e-12 * rests.colwise().norm().transpose();
  for (int done = 0, best = 0; done < number; ++done) {
    Watch::poll_in_scope();
    if (((rests.colwise().norm().transpose().array() - noise).max(0) * weights).maxCoeff(&best) == 0) return;
    atoms[best].is_solved = true;
    const Eigen::VectorXd unit = rests.col(best).normalized();
    const Eigen::RowVectorXd shares = unit.transpose() * rests;
    rests.noalias() -= unit * shares;
  }
}

std::optional<CheckedAtoms> if_accepted(const LinearDesign& design, AtomsArgument argument, bool has_cost,
                                        Watch& watch) {
  try {
    AtomBound bound = (has_cost ? bound_by_atoms : refutation_by_atoms)(design, argument, watch);
    return CheckedAtoms{std::move(argument), std::move(bound)};
  } catch (const Rejected& /*so_another_measure*/) {
    return std::nullopt;
  }
}

std::optional<CheckedAtoms> checked(const LinearDesign& design, const CutPool& pool, const Measure& measure,
                                    bool has_cost, Watch& watch) {
  watch.enter("checking the atoms");
  AtomsArgument argument{pool.bits()};
  for (const auto& [cut, weight] : measure) argument.atoms.push_back({pool[cut], exact(weight / pool.size_of(cut))});
  if (count(measure) - int{!has_cost} < design.unknowns() || pool.frame().has_left_out()) {
    if (design.unknowns() > most_unknowns_for_idle_directions && !pool.frame().has_left_out() && !measure.empty())
      return std::nullopt;
    auto idle = design.unknowns() == 0 ? argument.idle : idle_directions(design, argument.atoms, has_cost, watch);
    if (!idle) return std::nullopt;
    argument.idle = std::move(*idle);
  }
  const int solved = design.unknowns() - count(argument.idle);
  if (solved > count(measure)) return std::nullopt;
  mark_solved(pool, measure, solved, argument.atoms);
  const bool has_edge = std::ranges::any_of(argument.atoms, [&](const WeightedCut& atom) {
    return pool.is_beside_edge(atom.cut.constraint, atom.cut.position);
  });
  // The weights lose as many bits as the frame has gained.
  const long lost = std::max(std::ilogb(pool.frame().growth()) - 24, 0);
  argument.bits = std::min((has_edge ? 3 : 1) * argument.bits + lost, most_atom_bits);
  return if_accepted(design, std::move(argument), has_cost, watch);
}

/// Where the cost is the row of one point, only an atom exactly there will do, and the exchange has a pair around it.
Measure at_short_positions(const LinearDesign& design, CutPool& pool, const Measure& measure) {
  double heaviest = 0;
  for (const auto& entry : measure) heaviest = std::max(heaviest, entry.second);
  std::map<std::tuple<int, Rational, Rational>, double> merged;
  Measure result;
  for (const auto& [index, weight] : measure) {
    if (weight < least_merged_weight * heaviest) continue;
    const PointCut& cut = pool[index];
    if (!design.inequalities[cut.constraint].range || cut.vector.size() > 1) {
      result.emplace_back(index, weight);
      continue;
    }
    const Rational reach = pool.width_of(cut.constraint) * power_of_two(merging_reach);
    merged[{cut.constraint, simplest_between(cut.position - reach, cut.position + reach), cut.vector[0]}] += weight;
  }
  for (const auto& [place, weight] : merged) {
    const auto& [constraint, position, side] = place;
    if (const std::optional<int> first = pool.add_point(constraint, position))
      result.emplace_back(*first + int{side < 0}, weight);
  }
  return result;
}

}  // namespace

std::optional<CheckedAtoms> atoms_for_bound(const LinearDesign& design, Exchange& exchange, const Rational& wanted,
                                            Watch& watch) {
  std::optional<CheckedAtoms> best;
  const auto reaches = [&](const Measure& measure) {
    std::optional<CheckedAtoms> found = checked(design, exchange.pool(), measure, true, watch);
    if (found && (!best || found->bound.lower > best->bound.lower)) best = std::move(found);
    return best && best->bound.lower >= wanted;
  };
  const Measure plain = exchange.measure();
  const Measure guarded = exchange.guarded_measure();
  // Few atoms read better, but need exact rows, which are cheap only for few unknowns.
  constexpr int most_unknowns_for_exact_rows_first = 16;
  const bool is_plain_first =
      count(plain) == design.unknowns() || design.unknowns() <= most_unknowns_for_exact_rows_first;
  if ((is_plain_first && reaches(plain)) || (!guarded.empty() && reaches(guarded)) ||
      (!is_plain_first && reaches(plain)))
    return best;
  if (guarded.empty()) reaches(at_short_positions(design, exchange.pool(), plain));
  return best;
}

std::optional<CheckedAtoms> atoms_for_refutation(const LinearDesign& design, const Exchange& exchange, Watch& watch) {
  std::optional<CheckedAtoms> found = checked(design, exchange.pool(), exchange.measure(), false, watch);
  const Measure guarded = found ? Measure() : exchange.guarded_measure();
  return guarded.empty() ? found : checked(design, exchange.pool(), guarded, false, watch);
}

std::optional<CheckedAtoms> lone_refuting_atom(const LinearDesign& design, int constraint, const Rational& position,
                                               long bits, Watch& watch) {
  PointCut cut{constraint, position};
  cut.vector.resize(design.inequalities[constraint].size);
  AtomsArgument argument{bits};
  argument.atoms.push_back({std::move(cut), 1});
  for (int j = 0; j < design.unknowns(); ++j) argument.idle.push_back({{j, 1}});
  return if_accepted(design, std::move(argument), false, watch);
}

}  // namespace atomopt
