#include "atomic/dual_simplex.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/support/vector_units.hpp"
#include "sdp/schur.hpp"

namespace atomopt {
namespace {

/// Relative errors: of a slack at a vertex, of a weight, and of a share, in any frame and in a fresh one.
constexpr double slack_noise = 1e-13;
constexpr double weight_noise = 1e-15;
constexpr double least_share = 1e-12;
constexpr double least_fresh_share = 1e-26;
/// Of the largest share: a pivot that is safe in any frame, and one that is taken while other rows could enter.
constexpr double least_safe_pivot = 1e-8;
constexpr double least_welcome_pivot = 1e-3;
constexpr double most_condition = 1e11;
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
  weights_ = Eigen::VectorXd::Ones(count(basis));
  invert(rows);
}

void DualSimplex::take_fresh_frame(const Eigen::MatrixXd& rows) {
  invert(rows);
  is_frame_fresh_ = true;
}

void DualSimplex::invert(const Eigen::MatrixXd& rows) {
  const int size = count(basis_);
  Eigen::MatrixXd members(size, size);
  lengths_.resize(size);
  for (int k = 0; k < size; ++k) {
    lengths_(k) = rows.col(basis_[k].row).norm();
    members.row(k) = (basis_[k].is_flipped ? -1 : 1) / lengths_(k) * rows.col(basis_[k].row).transpose();
  }
  inverse_ = divided_by(std::move(members), lengths_.cwiseInverse().asDiagonal());
  pivots_since_inversion_ = 0;
  is_frame_fresh_ = false;
}

double DualSimplex::condition() const { return (inverse_ * lengths_.asDiagonal()).lpNorm<Eigen::Infinity>(); }

void DualSimplex::flip_negative(const Eigen::VectorXd& cost) {
  const Eigen::VectorXd weights = inverse_.transpose() * cost;
  const double noise = 64 * weight_noise * weights.cwiseProduct(lengths_).lpNorm<1>();
  for (int k = 0; k < count(basis_); ++k) {
    if (weights(k) >= -noise / lengths_(k) - 64 * weight_noise * inverse_.col(k).cwiseAbs().dot(cost.cwiseAbs()))
      continue;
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
  for (int k = 0; k < count(basis_); ++k)
    slacks(k) = basis_[k].is_flipped ? lengths_(k) : program.slacks(basis_[k].row);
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
    if (slacks(i) < -program.slop - noise * sizes(i))
      violated.emplace_back(sizes(i) > 0 ? slacks(i) / sizes(i) : -HUGE_VAL, i);
  }
  std::ranges::sort(violated);
  return violated;
}

// By Harris's rule: of those whose weights reach 0 first, up to rounding, the one with the largest share.
std::optional<int> DualSimplex::leaving_member(const Eigen::VectorXd& shares) const {
  const Eigen::VectorXd parts = shares.cwiseProduct(lengths_);
  const Eigen::VectorXd weights = weights_.cwiseProduct(lengths_);
  const double least = is_frame_fresh_ ? 0 : least_share * parts.lpNorm<Eigen::Infinity>();
  const double noise = weight_noise * weights.lpNorm<Eigen::Infinity>();
  double reach = HUGE_VAL;
  for (int k = 0; k < parts.size(); ++k) {
    if (parts(k) > least) reach = std::min(reach, (weights(k) + noise) / parts(k));
  }
  std::optional<int> leaving;
  for (int k = 0; k < parts.size(); ++k) {
    if (parts(k) > (leaving ? parts(*leaving) : least) && weights(k) / parts(k) <= reach) leaving = k;
  }
  return leaving;
}

Eigen::VectorXd DualSimplex::clear_shares(const Eigen::VectorXd& row) const {
  const Eigen::VectorXd shares = inverse_.transpose() * row;
  const Eigen::VectorXd sizes = (least_share * row.cwiseAbs()).array() + least_fresh_share * row.norm();
  return (shares.array().abs() > (inverse_.cwiseAbs().transpose() * sizes).array()).select(shares, 0);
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
  is_frame_fresh_ = false;
}

std::optional<DualSimplex::End> DualSimplex::enter(const LinearProgram& program, int row, double slack, bool may_wait) {
  const Eigen::VectorXd shares = is_frame_fresh_ ? clear_shares(program.rows.col(row))
                                                 : Eigen::VectorXd(inverse_.transpose() * program.rows.col(row));
  const std::optional<int> leaving = leaving_member(shares);
  const double largest = shares.cwiseProduct(lengths_).lpNorm<Eigen::Infinity>();
  const double share = leaving ? shares(*leaving) * lengths_(*leaving) / largest : 0;
  if (may_wait && share < least_welcome_pivot) return std::nullopt;
  if (share < least_safe_pivot && largest > 0 && !is_frame_fresh_) return End::needs_frame;
  if (!leaving) {
    conflict_ = {{row, 1.0}};
    for (int k = 0; k < count(basis_); ++k) {
      if (shares(k) < 0) conflict_.emplace_back(basis_[k].row, -shares(k));
    }
    return End::conflict;
  }
  pivot(row, *leaving, shares, slack);
  lengths_(*leaving) = program.rows.col(row).norm();
  const bool is_lost = inverse_.col(*leaving).lpNorm<Eigen::Infinity>() * lengths_(*leaving) > most_condition;
  return is_lost ? std::optional(End::needs_frame) : std::nullopt;
}

// One pricing of all rows serves many pivots, as in Remez's exchange of all points at once.
DualSimplex::End DualSimplex::solve(const LinearProgram& program, Watch& watch) {
  const Eigen::VectorXd sizes = program.rows.colwise().norm();
  const int most_passes = 400 + 8 * count(basis_);
  for (int pass = 0; pass < most_passes; ++pass) {
    find_vertex(program);
    const std::vector<std::pair<double, int>> violated = violated_rows(program, sizes);
    if (violated.empty()) return End::optimum;
    for (const auto& [listed, row] : violated) {
      const bool is_first = row == violated.front().second;
      const double slack = program.slacks(row) + program.rows.col(row).dot(step_);
      if (!is_first && !(slack < least_remaining_violation * listed * sizes(row))) continue;
      watch.poll();
      if (const std::optional<End> end = enter(program, row, slack, !is_first)) return *end;
    }
  }
  throw Stopped{StopReason::stalled, "the exchange of atoms did not come to an end"};
}

}  // namespace atomopt
