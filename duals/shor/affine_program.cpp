#include "duals/shor/affine_program.hpp"

#include <algorithm>

#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

/// Where the kept entries stand in a program: dense blocks in order, then one diagonal block for all the scalars.
class Placement {
 public:
  struct Place {
    bool is_diagonal() const { return block >= 0 && row == column; }

    int block = -1;
    int row = 0;
    int column = 0;
    /// The program's entry is 2^exponent times the slot.
    long exponent = 0;
  };

  explicit Placement(const AffineBlocks& blocks) : blocks_(blocks), places_(blocks.slot_count()) {
    std::vector<int> scalars;
    for (int block = 0; block < blocks.block_count(); ++block) {
      const std::vector<int> rows = blocks.kept_rows(block);
      const std::vector<long>& exponents = blocks.exponents(block);
      for (int i = 0; i < count(rows); ++i) {
        for (int j = 0; j <= i; ++j)
          places_[blocks.entry(block, rows[i], rows[j])] = {count(sizes_), j, i,
                                                            exponents[rows[i]] + exponents[rows[j]]};
      }
      if (rows.size() == 1) scalars.push_back(blocks.entry(block, rows[0], rows[0]));
      if (rows.size() > 1) sizes_.push_back(count(rows));
    }
    for (int k = 0; k < count(scalars); ++k) places_[scalars[k]] = {count(sizes_), k, k, places_[scalars[k]].exponent};
    if (!scalars.empty() || sizes_.empty()) sizes_.push_back(-std::max(count(scalars), 1));
  }

  const Place& operator[](int slot) const { return places_[slot]; }
  SemidefiniteProgram empty_program() const { return {{}, sizes_, {}}; }

  void append(SemidefiniteProgram& program, int matrix, int slot, const Rational& value) const {
    const Place& place = places_[slot];
    if (place.block >= 0 && value != 0)
      program.entries.push_back({matrix, place.block, place.row, place.column, value});
  }

  void append_identity(SemidefiniteProgram& program, int matrix, const Rational& factor) const {
    for (int slot = 0; slot < count(places_); ++slot) {
      if (places_[slot].is_diagonal()) append(program, matrix, slot, factor);
    }
  }

  /// A slot's entry in a matrix that is stored as SdpSolution::dual is.
  template <class Matrix>
  auto& entry(Matrix& matrix, int slot) const {
    const Place& place = places_[slot];
    return matrix[place.block][sizes_[place.block] < 0 ? 0 : place.row][place.column];
  }

  std::vector<Eigen::MatrixXd> by_block(const std::vector<Rows>& matrix) const {
    std::vector<Eigen::MatrixXd> result;
    for (int block = 0; block < blocks_.block_count(); ++block) {
      const std::vector<int> rows = blocks_.kept_rows(block);
      result.emplace_back(Eigen::MatrixXd::NullaryExpr(count(rows), count(rows), [&](Eigen::Index i, Eigen::Index j) {
        return entry(matrix, blocks_.entry(block, rows[i], rows[j]));
      }));
    }
    return result;
  }

 private:
  const AffineBlocks& blocks_;
  std::vector<Place> places_;
  std::vector<int> sizes_;
};

Rational times_power_of_two(const Rational& value, long exponent) {
  return exponent == 0 ? value : value * power_of_two(exponent);
}

/// The unknowns are the program's x, and the blocks its matrix inequality.
SemidefiniteProgram inequality_form(const AffineBlocks& blocks, const Placement& places, const Rational& margin) {
  SemidefiniteProgram program = places.empty_program();
  for (const auto& [slot, value] : blocks.constant())
    places.append(program, 0, slot, times_power_of_two(-value, places[slot].exponent));
  places.append_identity(program, 0, margin);
  for (const AffineBlocks::Column& column : blocks.columns()) {
    program.cost.push_back(column.contains(AffineBlocks::objective) ? -column.at(AffineBlocks::objective)
                                                                    : Rational(0));
    for (const auto& [slot, value] : column)
      places.append(program, count(program.cost), slot, times_power_of_two(value, places[slot].exponent));
  }
  return program;
}

/// The scaled blocks less the margin are the program's Y. Each entry that is no unknown gives an equation, whose
/// multiplier is a moment.
SemidefiniteProgram equation_form(const AffineBlocks& blocks, const Placement& places, const Rational& margin) {
  SemidefiniteProgram program = places.empty_program();
  const auto add_term = [&](int matrix, int slot, const Rational& factor) {
    places.append(program, matrix, slot, places[slot].is_diagonal() ? factor : factor / 2);
    if (matrix > 0 && places[slot].is_diagonal()) program.cost[matrix - 1] -= factor * margin;
  };
  std::vector<int> equations(blocks.slot_count(), 0);
  for (const int slot : blocks.own_slots()) equations[slot] = -1;
  for (int slot = 0; slot < blocks.slot_count(); ++slot) {
    if (places[slot].block < 0 || equations[slot] < 0) continue;
    program.cost.push_back(times_power_of_two(blocks.constant_at(slot), places[slot].exponent));
    equations[slot] = count(program.cost);
    add_term(equations[slot], slot, 1);
  }
  for (int unknown = 0; unknown < count(blocks.columns()); ++unknown) {
    const int own = blocks.own_slots()[unknown];
    for (const auto& [slot, value] : blocks.columns()[unknown]) {
      if (slot == AffineBlocks::objective) add_term(0, own, times_power_of_two(value, -places[own].exponent));
      if (equations[slot] > 0)
        add_term(equations[slot], own, times_power_of_two(-value, places[slot].exponent - places[own].exponent));
    }
  }
  return program;
}

/// The upper triangle of sum x_i F_i - F_0, stored as the dual is.
std::vector<Rows> slack_at(const SemidefiniteProgram& program, const std::vector<Rational>& x) {
  std::vector<double> factors{-1};
  std::ranges::transform(x, std::back_inserter(factors), to_double);
  std::vector<Rows> slack;
  slack.reserve(program.block_sizes.size());
  for (const int size : program.block_sizes) slack.emplace_back(std::max(size, 1), std::vector<double>(std::abs(size)));
  for (const SemidefiniteProgram::Entry& entry : program.entries)
    slack[entry.block][program.block_sizes[entry.block] < 0 ? 0 : entry.row][entry.column] +=
        factors[entry.matrix] * to_double(entry.value);
  return slack;
}

AffineSolution solve_inequality_form(const SemidefiniteProgram& program, const Placement& places,
                                     const SdpSettings& settings, Watch& watch) {
  SdpOutcome outcome = solve_program(program, settings, watch);
  if (outcome.dual.empty()) return {outcome.status};
  return {outcome.status, outcome.error(), std::move(outcome.x), places.by_block(outcome.dual)};
}

}  // namespace

SemidefiniteProgram inequality_program(const AffineBlocks& blocks) {
  return inequality_form(blocks, Placement(blocks), 0);
}

AffineSolution maximize_objective(const AffineBlocks& blocks, const Rational& margin, SdpSettings settings,
                                  Watch& watch) {
  const Placement places(blocks);
  const double offset = to_double(blocks.constant_at(AffineBlocks::objective));
  settings.value_offset = blocks.own_slots().empty() ? -offset : offset;
  if (blocks.own_slots().empty())
    return solve_inequality_form(inequality_form(blocks, places, margin), places, settings, watch);

  settings.keep_exact_dual = true;
  const SemidefiniteProgram program = equation_form(blocks, places, margin);
  const SdpOutcome outcome = solve_program(program, settings, watch);
  AffineSolution solution{outcome.status};
  if (outcome.status == SdpStatus::primal_infeasible) solution.status = SdpStatus::dual_infeasible;
  if (outcome.status == SdpStatus::dual_infeasible) solution.status = SdpStatus::primal_infeasible;
  if (outcome.dual.empty()) return solution;
  solution.error = outcome.error();
  for (const int slot : blocks.own_slots()) {
    const Rational& entry = places.entry(outcome.exact_dual, slot);
    solution.unknowns.push_back(
        times_power_of_two(places[slot].is_diagonal() ? entry + margin : entry, -places[slot].exponent));
  }
  solution.duals = places.by_block(slack_at(program, outcome.x));
  return solution;
}

AffineSolution maximize_margin(const AffineBlocks& blocks, const SdpSettings& settings, Watch& watch) {
  const Placement places(blocks);
  SemidefiniteProgram program = inequality_form(blocks, places, 0);
  std::ranges::fill(program.cost, Rational(0));
  program.cost.emplace_back(-1);
  places.append_identity(program, count(program.cost), -1);
  for (const int matrix : {0, count(program.cost)})
    program.entries.push_back({matrix, count(program.block_sizes), 0, 0, -1});
  program.block_sizes.push_back(1);
  return solve_inequality_form(program, places, settings, watch);
}

}  // namespace atomopt
