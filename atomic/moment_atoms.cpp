#include "atomic/moment_atoms.hpp"

#include <algorithm>

#include "atomic/minimize.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/multivariate.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

constexpr int most_atoms = 64;
/// Moments have about half the digits of the solver's value.
constexpr double least_eigenvalue_share = 1e-4;
constexpr double most_fitting_work = 3e5;

int rows_up_to(const MomentMatrix& moments, int degree) {
  return static_cast<int>(
      std::ranges::count_if(moments.basis, [&](const Monomial& monomial) { return count(monomial) <= degree; }));
}

int rank_of(const Eigen::VectorXd& ascending) {
  return static_cast<int>((ascending.array() > least_eigenvalue_share * ascending.maxCoeff()).count());
}

/// The joint eigenvectors of multiplication by each variable, on the first rows whose multiples the basis holds.
MomentAtoms joint_eigenvectors(const MomentMatrix& moments, int rows, int variables, Random& random) {
  std::map<Monomial, int> places;
  for (const Monomial& monomial : moments.basis) places.emplace(monomial, count(places));
  std::vector<int> base;
  std::vector<std::vector<int>> multiples(variables);
  for (int row = 0; row < rows; ++row) {
    std::vector<int> found;
    for (int k = 0; k < variables && places.contains(times(moments.basis[row], {k})); ++k)
      found.push_back(places.at(times(moments.basis[row], {k})));
    if (count(found) < variables) continue;
    base.push_back(row);
    for (int k = 0; k < variables; ++k) multiples[k].push_back(found[k]);
  }
  const Spectrum gram = spectrum(moments.values(base, base));
  const int rank = std::min(rank_of(gram.values), most_atoms);
  const Eigen::MatrixXd whitening =
      gram.vectors.rightCols(rank) * gram.values.tail(rank).cwiseSqrt().cwiseInverse().asDiagonal();
  Eigen::MatrixXd mixture = Eigen::MatrixXd::Zero(count(base), count(base));
  for (const std::vector<int>& shifted : multiples) mixture += random.next() * moments.values(base, shifted);
  // Each column is the polynomial that vanishes at all atoms but one, with the mean square 1.
  const Eigen::MatrixXd pickers = whitening * spectrum(whitening.transpose() * mixture * whitening).vectors;
  MomentAtoms atoms{Eigen::MatrixXd(variables, rank), (pickers.transpose() * moments.values(base, 0)).cwiseAbs2()};
  for (int k = 0; k < variables; ++k)
    atoms.positions.row(k) =
        (Eigen::MatrixXd(moments.values(base, multiples[k])) * pickers).cwiseProduct(pickers).colwise().sum();
  return atoms;
}

/// |sum_j a_j^2 z(u_j) z(u_j)' - M|^2 over the first rows, for parameters that hold each u_j followed by its a_j.
double misfit(const MomentMatrix& moments, int rows, int variables, std::span<const double> parameters,
              std::span<double> gradient) {
  const int stride = variables + 1;
  const int atoms = count(parameters) / stride;
  const auto term = [&](int row, int atom, int without) {
    double product = 1;
    for (int k = 0; k < count(moments.basis[row]); ++k)
      product *= k == without ? 1 : parameters[atom * stride + moments.basis[row][k]];
    return product;
  };
  Eigen::MatrixXd columns(rows, atoms);
  for (int atom = 0; atom < atoms; ++atom) {
    for (int row = 0; row < rows; ++row)
      columns(row, atom) = parameters[atom * stride + variables] * term(row, atom, -1);
  }
  const Eigen::MatrixXd residual = columns * columns.transpose() - moments.values.topLeftCorner(rows, rows);
  const Eigen::MatrixXd slopes = 4 * residual * columns;
  std::ranges::fill(gradient, 0);
  for (int atom = 0; atom < atoms; ++atom) {
    for (int row = 0; row < rows; ++row) {
      gradient[atom * stride + variables] += slopes(row, atom) * term(row, atom, -1);
      for (int k = 0; k < count(moments.basis[row]); ++k)
        gradient[atom * stride + moments.basis[row][k]] +=
            slopes(row, atom) * parameters[atom * stride + variables] * term(row, atom, k);
    }
  }
  return residual.squaredNorm();
}

/// Fills the atoms up to `wanted` from the cloud, and fits them all.
void fit(const MomentMatrix& moments, int rows, int wanted, MomentAtoms& atoms, Random& random, Watch& watch) {
  const auto variables = static_cast<int>(atoms.positions.rows());
  const MomentCloud cloud(moments, variables);
  Eigen::MatrixXd parameters(variables + 1, wanted);
  for (int atom = 0; atom < wanted; ++atom) {
    const bool is_known = atom < atoms.positions.cols();
    parameters.col(atom) << (is_known ? Eigen::VectorXd(atoms.positions.col(atom)) : cloud.draw(random)),
        std::sqrt(is_known ? atoms.weights(atom) : 0.1 / wanted);
  }
  const auto cost = [&](std::span<const double> point, std::span<double> gradient) {
    watch.poll();
    return misfit(moments, rows, variables, point, gradient);
  };
  atoms.iterations += minimize(cost, {parameters.data(), parameters.data() + parameters.size()}, {150, 1e-6, 1e-8});
  atoms.positions = parameters.topRows(variables);
  atoms.weights = parameters.row(variables).cwiseAbs2();
}

}  // namespace

MomentAtoms atoms_of(const MomentMatrix& moments, int variables, Random& random, Watch& watch) {
  int degree = 0;
  int rank = 1;
  bool is_flat = false;
  while (!is_flat && degree < count(moments.basis.back())) {
    const int rows = rows_up_to(moments, ++degree);
    const int higher = rank_of(eigenvalues(moments.values.topLeftCorner(rows, rows)));
    is_flat = higher <= std::exchange(rank, higher);
  }
  MomentAtoms atoms = joint_eigenvectors(moments, rows_up_to(moments, std::max(degree - 1, 0)), variables, random);
  atoms.is_flat = (is_flat || degree == 0) && atoms.positions.cols() == rank;
  // Second moments alone leave the atoms undetermined.
  const int rows = rows_up_to(moments, degree);
  if (!atoms.is_flat && degree > 1 && rank <= most_atoms && 1.0 * rows * rows * rank <= most_fitting_work)
    fit(moments, rows, rank, atoms, random, watch);
  return atoms;
}

MomentCloud::MomentCloud(const MomentMatrix& moments, int variables) : mean_(Eigen::VectorXd::Zero(variables)) {
  if (moments.empty() || variables == 0) return;
  mean_ = moments.values.col(0).segment(1, variables);
  const Spectrum covariance = spectrum(moments.values.block(1, 1, variables, variables) - mean_ * mean_.transpose());
  is_point_ = covariance.values.maxCoeff() < 1e-7;
  spread_ = covariance.vectors * covariance.values.cwiseMax(1e-6).cwiseSqrt().asDiagonal();
}

Eigen::VectorXd MomentCloud::draw(Random& random) const {
  Eigen::VectorXd normal(mean_.size());
  for (double& entry : normal) entry = random.next() + random.next() + random.next();
  return mean_ + (spread_.size() > 0 ? Eigen::VectorXd(spread_ * normal) : normal);
}

}  // namespace atomopt
