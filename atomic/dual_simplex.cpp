#include "atomic/dual_simplex.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/support/vector_units.hpp"
#include "sdp/schur.hpp"

namespace atomopt {
namespace {

/// Relative errors: of a slack at a vertex, of a weight, and of a share that is taken for 0.
constexpr double slack_noise = 1e-13;
constexpr double weight_noise = 1e-15;
constexpr double least_pivot = 1e-11;
/// Of the violation that a row was listed with. Below this, its neighbour has done its work.
constexpr double least_remaining_violation = 0.25;

/// matrix -= column * row'
ATOMOPT_VECTOR_CLONES void subtract_outer_product(double* matrix, const double* column, const double* row,
                                                  Eigen::Index size) {
  for (Eigen::Index j = 0; j < size; ++j) {
    const double factor = row[j];
    for (Eigen::Index i = 0; i < size; ++i) matrix[j * size + i] -= column[i] * factor;
  }
}

}  // namespace

void DualSimplex::start_from(const std::vector<int>& basis, const Eigen::MatrixXd& rows) {
  basis_.clear();
  for (const int row : basis) basis_.push_back({row});
  invert(rows);
}

void DualSimplex::invert(const Eigen::MatrixXd& rows) {
  const int size = count(basis_);
  Eigen::MatrixXd members(size, size);
  for (int k = 0; k < size; ++k) members.row(k) = (basis_[k].is_flipped ? -1 : 1) * rows.col(basis_[k].row).transpose();
  inverse_ = divided_by(std::move(members), Eigen::MatrixXd::Identity(size, size));
  pivots_since_inversion_ = 0;
}

void DualSimplex::flip_negative(const Eigen::VectorXd& cost) {
  const Eigen::VectorXd weights = inverse_.transpose() * cost;
  const double noise = 64 * weight_noise * weights.lpNorm<1>();
  for (int k = 0; k < count(basis_); ++k) {
    if (weights(k) >= -noise - 64 * weight_noise * inverse_.col(k).cwiseAbs().dot(cost.cwiseAbs())) continue;
    basis_[k].is_flipped = !basis_[k].is_flipped;
    inverse_.col(k) *= -1;
  }
}

void DualSimplex::unflip() {
  for (int k = 0; k < count(basis_); ++k) {
    if (std::exchange(basis_[k].is_flipped, false)) inverse_.col(k) *= -1;
  }
}

bool DualSimplex::has_flipped() const { return std::ranges::any_of(basis_, &Member::is_flipped); }

void DualSimplex::renumber(const std::vector<int>& new_rows) {
  for (Member& member : basis_) member.row = new_rows[member.row];
}

void DualSimplex::find_vertex(const LinearProgram& program) {
  if (pivots_since_inversion_ > count(basis_) / 2) invert(program.rows);
  Eigen::VectorXd slacks(basis_.size());
  for (int k = 0; k < count(basis_); ++k) slacks(k) = basis_[k].is_flipped ? 1 : program.slacks(basis_[k].row);
  step_ = -(inverse_ * slacks);
  weights_ = (inverse_.transpose() * program.cost).cwiseMax(0.0);
}

std::vector<std::pair<double, int>> DualSimplex::violated_rows(const LinearProgram& program,
                                                               const Eigen::VectorXd& sizes) const {
  Eigen::VectorXd slacks = program.slacks + program.rows.transpose() * step_;
  for (const Member& member : basis_) slacks(member.row) = member.is_flipped ? slacks(member.row) : 0;
  const double noise = slack_noise * step_.norm();
  std::vector<std::pair<double, int>> violated;
  for (int i = 0; i < slacks.size(); ++i) {
    if (slacks(i) < -program.slop - noise * sizes(i)) violated.emplace_back(slacks(i), i);
  }
  std::ranges::sort(violated);
  return violated;
}

// By Harris's rule: of those whose weights reach 0 first, up to rounding, the one with the largest share.
std::optional<int> DualSimplex::leaving_member(const Eigen::VectorXd& shares) const {
  const double least = least_pivot * shares.lpNorm<Eigen::Infinity>();
  const double noise = weight_noise * weights_.lpNorm<Eigen::Infinity>();
  double reach = HUGE_VAL;
  for (int k = 0; k < shares.size(); ++k) {
    if (shares(k) > least) reach = std::min(reach, (weights_(k) + noise) / shares(k));
  }
  std::optional<int> leaving;
  for (int k = 0; k < shares.size(); ++k) {
    if (shares(k) > (leaving ? shares(*leaving) : least) && weights_(k) / shares(k) <= reach) leaving = k;
  }
  return leaving;
}

void DualSimplex::pivot(int entering, int leaving, const Eigen::VectorXd& shares, double slack) {
  const Eigen::VectorXd edge = inverse_.col(leaving) / shares(leaving);
  const double weight = weights_(leaving) / shares(leaving);
  step_ -= slack * edge;
  weights_ = (weights_ - weight * shares).cwiseMax(0.0);
  weights_(leaving) = weight;
  subtract_outer_product(inverse_.data(), edge.data(), shares.data(), edge.size());
  inverse_.col(leaving) = edge;
  basis_[leaving] = {entering};
  ++pivots_since_inversion_;
}

// One pricing of all rows serves many pivots, as in Remez's exchange of all points at once.
std::optional<DualSimplex::Conflict> DualSimplex::solve(const LinearProgram& program, Watch& watch) {
  const Eigen::VectorXd sizes = program.rows.colwise().norm();
  const int most_passes = 400 + 8 * count(basis_);
  for (int pass = 0; pass < most_passes; ++pass) {
    find_vertex(program);
    const std::vector<std::pair<double, int>> violated = violated_rows(program, sizes);
    if (violated.empty()) return std::nullopt;
    for (const auto& [listed, row] : violated) {
      const bool is_first = row == violated.front().second;
      const double slack = program.slacks(row) + program.rows.col(row).dot(step_);
      if (!is_first && slack > least_remaining_violation * listed) continue;
      watch.poll();
      const Eigen::VectorXd shares = inverse_.transpose() * program.rows.col(row);
      const std::optional<int> leaving = leaving_member(shares);
      if (leaving) pivot(row, *leaving, shares, slack);
      if (leaving || !is_first) continue;
      Conflict conflict{{row, 1.0}};
      for (int k = 0; k < count(basis_); ++k) {
        if (-shares(k) > least_pivot * shares.lpNorm<Eigen::Infinity>())
          conflict.emplace_back(basis_[k].row, -shares(k));
      }
      return conflict;
    }
  }
  throw Stopped{StopReason::stalled, "the exchange of atoms did not come to an end"};
}

}  // namespace atomopt
