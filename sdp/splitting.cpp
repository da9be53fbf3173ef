#include "sdp/splitting.hpp"

#include <numeric>

#include "model/support/components.hpp"
#include "sdp/sdpa.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

using Entry = SemidefiniteProgram::Entry;

/// A rotation makes the data dense, which can cost more in each iteration than the smaller blocks save.
bool pays(const std::vector<int>& sizes, double size, double variables, double entries) {
  double dense = 0;
  for (const double part : sizes) dense += part * part * (part * (4 * variables + 30) + variables * variables / 2);
  const double cube = size * size * size;
  return dense < 30 * cube + std::min(4 * variables * cube + variables * entries, 5 * entries * entries);
}

template <class Number>
void place_block(const std::vector<std::vector<Number>>& part, const std::vector<int>& rows,
                 std::vector<std::vector<Number>>& whole) {
  for (int i = 0; i < count(part); ++i) {
    for (int j = 0; j < count(rows); ++j) whole[rows[i]][rows[j]] = part[i][j];
  }
}

template <class Number>
std::vector<std::vector<std::vector<Number>>> zero_blocks(const std::vector<int>& sizes) {
  std::vector<std::vector<std::vector<Number>>> blocks;
  blocks.reserve(sizes.size());
  for (const int size : sizes) blocks.emplace_back(std::max(size, 1), std::vector<Number>(std::abs(size)));
  return blocks;
}

}  // namespace

Splitting::Splitting(const SemidefiniteProgram& original, Effort effort, double tolerance) : original_(original) {
  find_components();
  trivial_ = components_.size() == original.block_sizes.size();
  const double variables = count(original.cost);
  for (Component& component : components_) {
    const int size = count(component.rows);
    const double entries = count(component.entries);
    if (original.block_sizes[component.block] < 0) {
      found_sizes_.resize(found_sizes_.size() + size, 1);
      continue;
    }
    // Ten equal blocks stand for a good case: if even they would not pay, the search is skipped.
    const bool promising =
        effort == Effort::where_it_pays && size >= 12 && pays(std::vector(10, size / 10), size, variables, entries);
    if (size > 1 && (promising || effort == Effort::finest))
      component.split = find_blocks(family_of(component), tolerance);
    if (component.split.sizes.size() < 2 || (promising && !pays(component.split.sizes, size, variables, entries))) {
      component.split = {{}, {size}, {false}, {}};
    }
    found_sizes_.insert(found_sizes_.end(), component.split.sizes.begin(), component.split.sizes.end());
    residual_ = std::max(residual_, component.split.residual);
    rotated_ = rotated_ || component.split.sizes.size() > 1;
  }
  trivial_ = trivial_ && !rotated_;
  if (trivial_ && effort != Effort::finest) return;
  program_.cost = original.cost;
  double written = 0;
  for (const Component& component : components_) {
    written += component.split.sizes.size() < 2 ? count(component.entries)
                                                : (variables + 1) * dense_entries(component.split.sizes) * 0.6;
  }
  program_.entries.reserve(static_cast<std::size_t>(written));
  for (Component& component : components_) write(component, effort);
}

void Splitting::find_components() {
  std::vector<Components> ties;
  for (const int size : original_.block_sizes) ties.emplace_back(std::max(size, 0));
  for (const Entry& entry : original_.entries) {
    if (entry.row != entry.column && entry.value != 0) ties[entry.block].join(entry.row, entry.column);
  }
  std::vector<std::vector<int>> owners;
  for (int block = 0; block < count(ties); ++block) {
    const int size = original_.block_sizes[block];
    std::vector<std::vector<int>> groups = ties[block].groups();
    if (size < 0) {
      groups.emplace_back(-size);
      std::iota(groups.back().begin(), groups.back().end(), 0);
    }
    positions_.emplace_back(std::abs(size));
    owners.emplace_back(std::abs(size));
    for (std::vector<int>& rows : groups) {
      for (int k = 0; k < count(rows); ++k) {
        positions_.back()[rows[k]] = k;
        owners.back()[rows[k]] = count(components_);
      }
      components_.push_back({block, std::move(rows), {}, {}});
    }
  }
  if (components_.size() == 1) components_.front().entries.reserve(original_.entries.size());
  for (const Entry& entry : original_.entries) {
    if (entry.value != 0) components_[owners[entry.block][entry.row]].entries.push_back(&entry);
  }
}

Family Splitting::family_of(const Component& component) const {
  Family family{count(component.rows), std::vector<std::vector<Family::Entry>>(original_.cost.size() + 1)};
  const std::vector<int>& position = positions_[component.block];
  std::vector<int> sizes(family.members.size());
  for (const Entry* entry : component.entries) ++sizes[entry->matrix];
  for (int member = 0; member < count(sizes); ++member) family.members[member].reserve(sizes[member]);
  for (const Entry* entry : component.entries) {
    family.members[entry->matrix].push_back({position[entry->row], position[entry->column], to_double(entry->value)});
  }
  return family;
}

void Splitting::write(Component& component, Effort effort) {
  component.first_block = count(program_.block_sizes);
  const BlockSplit& split = component.split;
  if (split.sizes.size() < 2) {
    const std::vector<int>& position = positions_[component.block];
    program_.block_sizes.push_back(original_.block_sizes[component.block] < 0 ? -count(component.rows)
                                                                              : count(component.rows));
    for (const Entry* entry : component.entries) {
      program_.entries.push_back(
          {entry->matrix, component.first_block, position[entry->row], position[entry->column], entry->value});
    }
    return;
  }
  for (int part = 0; part < count(split.sizes); ++part) {
    if (split.is_copy[part]) continue;
    const int block = count(program_.block_sizes);
    program_.block_sizes.push_back(split.sizes[part]);
    for (int matrix = 0; matrix < count(split.blocks); ++matrix) {
      const Eigen::MatrixXd& values = split.blocks[matrix][part];
      const double noise = 4e-16 * values.norm();
      for (int column = 0; column < split.sizes[part]; ++column) {
        for (int row = 0; row <= column; ++row) {
          if (!(std::abs(values(row, column)) > noise)) continue;
          // The finest split is for a file, which the further digits of a double would only lengthen.
          Rational value = exact(values(row, column));
          if (effort == Effort::finest) value = round_to_digits(value, 17, Rounding::nearest);
          program_.entries.push_back({matrix, block, row, column, std::move(value)});
        }
      }
    }
  }
}

void Splitting::map_back(SdpOutcome& outcome) const {
  std::vector<Rows> dual = zero_blocks<double>(original_.block_sizes);
  std::vector<RationalRows> exact_dual =
      zero_blocks<Rational>(outcome.exact_dual.empty() ? std::vector<int>() : original_.block_sizes);
  for (const Component& component : components_) {
    const BlockSplit& split = component.split;
    int block = component.first_block;
    if (split.sizes.size() < 2) {
      place_block(outcome.dual[block], component.rows, dual[component.block]);
      if (!exact_dual.empty()) place_block(outcome.exact_dual[block], component.rows, exact_dual[component.block]);
      continue;
    }
    Eigen::MatrixXd whole = Eigen::MatrixXd::Zero(split.h.rows(), split.h.rows());
    for (int part = 0, start = 0; part < count(split.sizes); start += split.sizes[part++]) {
      const auto columns = split.h.middleCols(start, split.sizes[part]);
      if (!split.is_copy[part]) whole += columns * to_matrix(outcome.dual[block++]) * columns.transpose();
    }
    place_block(to_rows(whole), component.rows, dual[component.block]);
  }
  outcome.dual = std::move(dual);
  outcome.exact_dual = std::move(exact_dual);
  if (rotated_ && outcome.status == SdpStatus::optimal) remeasure(outcome);
}

void Splitting::remeasure(SdpOutcome& outcome) const {
  std::vector<double> x{-1};
  for (const Rational& value : outcome.x) x.push_back(to_double(value));
  Eigen::VectorXd traces = Eigen::VectorXd::Zero(count(x));
  Eigen::VectorXd squares = traces;
  std::vector<Rows> slack = zero_blocks<double>(original_.block_sizes);
  for (const Entry& entry : original_.entries) {
    const double value = to_double(entry.value);
    const int row = original_.block_sizes[entry.block] < 0 ? 0 : std::max(entry.row, entry.column);
    const int column = std::min(entry.row, entry.column);
    const double doubled = entry.row == entry.column ? value : 2 * value;
    slack[entry.block][row][column] += x[entry.matrix] * value;
    traces(entry.matrix) += doubled * outcome.dual[entry.block][row][column];
    squares(entry.matrix) += doubled * value;
  }
  const Eigen::VectorXd norms = squares.unaryExpr([](double square) { return square > 0 ? std::sqrt(square) : 1; });
  for (int block = 0; block < count(slack); ++block) {
    if (original_.block_sizes[block] < 2) continue;
    outcome.primal_residual = std::max(outcome.primal_residual, -eigenvalues(to_matrix(slack[block]))(0) / norms(0));
  }
  Eigen::VectorXd cost = traces;
  for (int i = 1; i < count(x); ++i) cost(i) = to_double(original_.cost[i - 1]);
  const double cost_norm = cost.cwiseQuotient(norms).tail(count(x) - 1).norm();
  outcome.dual_residual = (cost - traces).cwiseQuotient(norms).norm() / (cost_norm > 0 ? cost_norm : 1);
}

}  // namespace atomopt
