// The data of a semidefinite program at one precision: x -> sum x_i F_i, its adjoint, and the Schur complement.
#pragma once

#include <algorithm>
#include <atomopt/sdp.hpp>
#include <numeric>

#include "sdp/block_matrix.hpp"
#include "sdp/nodal_form.hpp"

namespace atomopt {

inline void assign(double& target, const Rational& value) { target = to_double(value); }

template <class Scalar>
class LinearMap {
 public:
  using Matrix = DenseMatrix<Scalar>;
  using Vector = DenseVector<Scalar>;

  /// Where a block of the program lies: a dense block, or a stretch of the diagonal.
  struct Place {
    int dense = -1;
    int offset = 0;
  };

  LinearMap(const SemidefiniteProgram& program, const NodalForm* nodal) : cost(count(program.cost)) {
    for (int i = 0; i < count(program.cost); ++i) assign(cost(i), program.cost[i]);
    if constexpr (std::same_as<Scalar, double>) {
      if (nodal != nullptr) nodal_ = {to_matrix(nodal->transform), to_matrix(nodal->factor), to_matrix(nodal->basis)};
    }
    int diagonal_size = 0;
    for (const int size : program.block_sizes) {
      const bool dense = size > 1 || nodal_;
      places.push_back({dense ? count(constant.dense) : -1, diagonal_size});
      if (dense) constant.dense.push_back(Matrix::Zero(size, size));
      if (!dense) diagonal_size += std::abs(size);
    }
    constant.diagonal = Vector::Zero(diagonal_size);
    zero_ = constant;
    diagonal_rows_.resize(diagonal_size);
    blocks_.resize(constant.dense.size());
    read_entries(program);
  }

  /// sum x_i F_i
  BlockMatrix<Scalar> apply(const Vector& x) const {
    BlockMatrix<Scalar> sum = zero_;
    for (int b = 0; b < count(blocks_); ++b) {
      for (const Part& part : blocks_[b]) {
        for (const Entry& entry : part.entries) sum.dense[b](entry.row, entry.column) += x(part.variable) * entry.value;
      }
    }
    for (int row = 0; row < count(diagonal_rows_); ++row) {
      for (const auto& [variable, value] : diagonal_rows_[row]) sum.diagonal(row) += x(variable) * value;
    }
    return std::move(sum.symmetrize());
  }

  /// tr F_i Y for each i. Y need not be symmetric.
  Vector adjoint(const BlockMatrix<Scalar>& y) const {
    Vector traces = Vector::Zero(cost.size());
    for (int b = 0; b < count(blocks_); ++b) {
      Matrix symmetric = y.dense[b];
      symmetric += y.dense[b].transpose();
      for (const Part& part : blocks_[b]) traces(part.variable) += trace(part, symmetric) / 2;
    }
    for (int row = 0; row < count(diagonal_rows_); ++row) {
      for (const auto& [variable, value] : diagonal_rows_[row]) traces(variable) += value * y.diagonal(row);
    }
    return traces;
  }

  /// Sets the lower triangle of [tr F_i W F_j Y].
  void schur(const BlockMatrix<Scalar>& w, const BlockMatrix<Scalar>& y, Matrix& result) const {
    result.setZero(cost.size(), cost.size());
    if constexpr (std::same_as<Scalar, double>) {
      if (nodal_) return nodal_schur(w, y, result);
    }
    for (int b = 0; b < count(blocks_); ++b) add_block_schur(blocks_[b], w.dense[b], y.dense[b], result);
    add_diagonal_schur(w.diagonal.cwiseProduct(y.diagonal), result);
  }

  Vector cost;
  BlockMatrix<Scalar> constant;
  /// The Frobenius norm of each F_i, or 1 if it is zero.
  Vector norms;
  std::vector<Place> places;

 private:
  /// In the upper triangle, with the value doubled off the diagonal.
  struct Entry {
    int row;
    int column;
    Scalar value;
  };

  /// One F_i within one dense block.
  struct Part {
    int variable;
    std::vector<Entry> entries;
    /// The rows that are not zero.
    std::vector<int> support;
  };

  struct Nodal {
    Eigen::MatrixXd transform;
    Eigen::MatrixXd factor;
    Eigen::MatrixXd basis;
  };

  void read_entries(const SemidefiniteProgram& program) {
    std::vector<std::vector<const SemidefiniteProgram::Entry*>> by_matrix(cost.size() + 1);
    for (const SemidefiniteProgram::Entry& entry : program.entries) by_matrix[entry.matrix].push_back(&entry);
    norms = Vector::Zero(cost.size());
    const auto place = [](const SemidefiniteProgram::Entry* entry) {
      return std::tuple(entry->block, std::max(entry->row, entry->column), std::min(entry->row, entry->column));
    };
    Scalar sum = 0;
    Scalar value = 0;
    for (int matrix = 0; matrix < count(by_matrix); ++matrix) {
      auto& entries = by_matrix[matrix];
      if (!std::ranges::is_sorted(entries, {}, place)) std::ranges::sort(entries, {}, place);
      for (int k = 0; k < count(entries); ++k) {
        assign(value, entries[k]->value);
        sum += value;
        if (k + 1 < count(entries) && place(entries[k + 1]) == place(entries[k])) continue;
        const auto [block, column, row] = place(entries[k]);
        if (sum != 0) store(matrix - 1, places[block], row, column, sum);
        sum = Scalar(0);
      }
    }
    constant.symmetrize();
    using std::sqrt;
    for (Scalar& norm : norms) norm = norm > 0 ? Scalar(sqrt(norm)) : Scalar(1);
    for (std::vector<Part>& parts : blocks_) {
      for (Part& part : parts) {
        for (const Entry& entry : part.entries) part.support.insert(part.support.end(), {entry.row, entry.column});
        std::ranges::sort(part.support);
        part.support.erase(std::unique(part.support.begin(), part.support.end()), part.support.end());
      }
      std::ranges::stable_sort(parts, std::greater(), [](const Part& part) { return part.entries.size(); });
    }
  }

  /// Variable -1 is F_0.
  void store(int variable, const Place& place, int row, int column, const Scalar& value) {
    const Scalar doubled = row == column ? value : value * 2;
    if (variable >= 0) norms(variable) += value * doubled;
    if (place.dense < 0) {
      if (variable < 0) constant.diagonal(place.offset + row) = value;
      if (variable >= 0) diagonal_rows_[place.offset + row].emplace_back(variable, value);
    } else if (variable < 0) {
      constant.dense[place.dense](row, column) = doubled;
    } else {
      std::vector<Part>& parts = blocks_[place.dense];
      if (parts.empty() || parts.back().variable != variable) parts.push_back({variable, {}, {}});
      parts.back().entries.push_back({row, column, doubled});
    }
  }

  static Scalar trace(const Part& part, const Matrix& symmetric) {
    Scalar sum = 0;
    for (const Entry& entry : part.entries) sum += entry.value * symmetric(entry.row, entry.column);
    return sum;
  }

  /// W F Y plus its transpose, using only the rows of F that are not zero.
  static void sandwich(const Part& part, const Matrix& w, const Matrix& y, Matrix& result) {
    const Eigen::Index size = w.rows();
    const int rank = count(part.support);
    std::vector<int> position(size);
    Matrix left(size, rank);
    for (int k = 0; k < rank; ++k) {
      position[part.support[k]] = k;
      left.col(k) = w.col(part.support[k]);
    }
    Matrix right = Matrix::Zero(size, rank);
    if (6 * count(part.entries) > size * size) {
      Matrix full = Matrix::Zero(size, rank);
      for (const Entry& entry : part.entries) {
        full(entry.row, position[entry.column]) += entry.value * 0.5;
        full(entry.column, position[entry.row]) += entry.value * 0.5;
      }
      right = product(y, full);
    } else {
      for (const Entry& entry : part.entries) {
        const Scalar half = entry.value * 0.5;
        add_multiple(&right(0, position[entry.row]), &y(0, entry.column), half, size);
        add_multiple(&right(0, position[entry.column]), &y(0, entry.row), half, size);
      }
    }
    result = product(left, Matrix(right.transpose()));
    for (Eigen::Index j = 0; j < size; ++j) {
      for (Eigen::Index i = 0; i <= j; ++i) result(i, j) += result(j, i);
    }
  }

  /// Four times tr F W G Y, entry by entry.
  static Scalar sparse_trace(const Part& one, const Part& other, const Matrix& w, const Matrix& y) {
    Scalar sum = 0;
    for (const auto& [p, q, first] : one.entries) {
      Scalar inner = 0;
      for (const auto& [r, s, second] : other.entries) {
        inner += second * (w(r, p) * y(s, q) + w(s, p) * y(r, q) + w(r, q) * y(s, p) + w(s, q) * y(r, p));
      }
      sum += first * inner;
    }
    return sum;
  }

  /// The parts come densest first, and each is paired with those after it in whichever way is cheaper.
  static void add_block_schur(const std::vector<Part>& parts, const Matrix& w, const Matrix& y, Matrix& result) {
    double remaining = 0;
    for (const Part& part : parts) remaining += count(part.entries);
    const auto area = static_cast<double>(w.size());
    Matrix sandwiched;
    for (int p = 0; p < count(parts); ++p) {
      if (remaining > 500) Watch::poll_in_scope();
      const double entries = count(parts[p].entries);
      const bool dense = 5 * entries * remaining > area * (0.4 * count(parts[p].support) + 1) + remaining + 100;
      if (dense) sandwich(parts[p], w, y, sandwiched);
      for (int q = p; q < count(parts); ++q) {
        const auto [column, row] = std::minmax(parts[p].variable, parts[q].variable);
        result(row, column) +=
            dense ? trace(parts[q], sandwiched) * 0.5 : sparse_trace(parts[p], parts[q], w, y) * 0.25;
      }
      remaining -= entries;
    }
  }

  /// A sum of outer products. The long rows go through one product of matrices.
  void add_diagonal_schur(const Vector& weights, Matrix& result) const {
    std::vector<int> long_rows;
    for (int row = 0; row < count(diagonal_rows_); ++row) {
      const auto& terms = diagonal_rows_[row];
      if (std::same_as<Scalar, double> && count(terms) > 16 + cost.size() / 6) {
        long_rows.push_back(row);
        continue;
      }
      if (count(terms) > 100) Watch::poll_in_scope();
      for (int p = 0; p < count(terms); ++p) {
        const Scalar weight = weights(row) * terms[p].second;
        for (int q = p; q < count(terms); ++q) result(terms[q].first, terms[p].first) += weight * terms[q].second;
      }
    }
    if (long_rows.empty()) return;
    Matrix rows = Matrix::Zero(count(long_rows), cost.size());
    for (int k = 0; k < count(long_rows); ++k) {
      for (const auto& [variable, value] : diagonal_rows_[long_rows[k]]) rows(k, variable) = value;
    }
    result += product(Matrix(rows.transpose() * weights(long_rows).asDiagonal()), rows);
  }

  /// With rank-one matrices at the nodes, tr (p p') W (q q') Y = (p' W q)(p' Y q).
  void nodal_schur(const BlockMatrix<Scalar>& w, const BlockMatrix<Scalar>& y, Matrix& result) const {
    const Nodal& nodal = nodal_.value();
    const Eigen::Index nodes = nodal.basis.rows();
    Matrix sum = Matrix::Zero(nodes, nodes);
    Matrix first = sum;
    Matrix second = sum;
    for (int b = 0; b < count(blocks_); ++b) {
      const auto basis = nodal.basis.leftCols(w.dense[b].rows());
      const Matrix weighted = nodal.factor.row(b).asDiagonal() * basis;
      first.template triangularView<Eigen::Lower>() = (weighted * w.dense[b]) * weighted.transpose();
      second.template triangularView<Eigen::Lower>() = (basis * y.dense[b]) * basis.transpose();
      sum += first.cwiseProduct(second);
    }
    result.template triangularView<Eigen::Lower>() =
        (nodal.transform * sum.template selfadjointView<Eigen::Lower>()) * nodal.transform.transpose();
  }

  std::vector<std::vector<Part>> blocks_;
  std::vector<std::vector<std::pair<int, Scalar>>> diagonal_rows_;
  BlockMatrix<Scalar> zero_;
  std::optional<Nodal> nodal_;
};

}  // namespace atomopt
