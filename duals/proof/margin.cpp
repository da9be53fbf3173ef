#include "duals/proof/margin.hpp"

#include <Eigen/Eigenvalues>

#include "duals/proof/float_traits.hpp"
#include "duals/proof/jet.hpp"
#include "duals/sdp/spectrum.hpp"

namespace atomopt {

template <class Real>
struct Gauge<Real>::Workspace {
  using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
  using Vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

  Workspace(int size, int length)
      : value(size, size),
        slope(size, size),
        magnitude(size, size),
        scale(size),
        push(size),
        basis(length),
        basis_slope(length),
        solver(size) {}

  void evaluate(const RoundedMatrix<Real>& matrix, const Real& x) {
    basis_at<Real>(matrix.basis(), x, basis, basis_slope);
    for (int i = 0; i < matrix.size(); ++i) {
      for (int j = 0; j <= i; ++j) {
        Real sum = 0;
        Real rate = 0;
        Real size = 0;
        const std::span<const Real> coefficients = matrix.entry(i, j).coefficients;
        for (int k = 0; k < matrix.length(); ++k) {
          const Real term = coefficients[k] * basis[k];
          sum += term;
          size += abs(term);
          rate += coefficients[k] * basis_slope[k];
        }
        value(i, j) = value(j, i) = sum;
        slope(i, j) = slope(j, i) = rate;
        magnitude(i, j) = magnitude(j, i) = size;
      }
    }
  }

  /// Scales rows and columns alike toward unit size, so that the eigenvectors do not depend on the user's units.
  void equilibrate() {
    const Eigen::Index size = value.rows();
    for (Eigen::Index i = 0; i < size; ++i) scale(i) = magnitude(i, i) > 0 ? 1 / sqrt(magnitude(i, i)) : Real(0);
    for (Eigen::Index i = 0; i < size; ++i) {
      if (scale(i) == 0) scale(i) = 1;
      Real largest = 0;
      for (Eigen::Index j = 0; j < size; ++j) largest = std::max<Real>(largest, scale(i) * magnitude(i, j) * scale(j));
      push(i) = largest > 1 ? 1 / sqrt(largest) : Real(1);
    }
    scale = scale.cwiseProduct(push);
    for (Matrix* matrix : {&value, &slope, &magnitude}) {
      for (Eigen::Index k = 0; k < size * size; ++k) (*matrix)(k) *= scale(k / size) * scale(k % size);
    }
  }

  Matrix value;
  Matrix slope;
  /// The sum of the sizes of the terms in each entry.
  Matrix magnitude;
  Vector scale;
  Vector push;
  std::vector<Real> basis;
  std::vector<Real> basis_slope;
  Eigen::SelfAdjointEigenSolver<Matrix> solver;
};

template <class Real>
Gauge<Real>::Gauge(const RoundedMatrix<Real>& matrix) : matrix_(matrix) {
  if (matrix.size() > 1) workspace_ = std::make_unique<Workspace>(matrix.size(), matrix.length());
}

template <class Real>
Gauge<Real>::Gauge(Gauge&&) noexcept = default;

template <class Real>
Gauge<Real>::~Gauge() = default;

template <class Real>
bool Gauge<Real>::holds(const Real& x) {
  if (!workspace_) return jet_at(matrix_.entry(), x).value > 0;
  workspace_->evaluate(matrix_, x);
  // Symmetric elimination; Eigen's blocked Cholesky costs several times more at these sizes.
  auto& value = workspace_->value;
  for (int k = 0; k < matrix_.size(); ++k) {
    if (!(value(k, k) > 0) || !isfinite(value(k, k))) return false;
    for (int j = k + 1; j < matrix_.size(); ++j) {
      const Real share = value(j, k) / value(k, k);
      for (int i = j; i < matrix_.size(); ++i) value(i, j) -= share * value(i, k);
    }
  }
  return true;
}

template <class Real>
const Margin<Real>& Gauge<Real>::margin(const Real& x) {
  if (position_ == x) return margin_;
  position_ = x;
  const int size = matrix_.size();
  margin_.direction.vector.assign(size, 1);
  margin_.direction.slope.assign(size, 0);
  if (!workspace_) {
    const auto model = TaylorModel<Real>::of(matrix_.entry(), Span<Real>(x, x));
    margin_.value = model.terms[0];
    margin_.slope = jet_at(matrix_.entry(), x).slope;
    margin_.noise = model.noise;
    return margin_;
  }
  Workspace& work = *workspace_;
  work.evaluate(matrix_, x);
  work.equilibrate();
  work.solver.compute(work.value);
  const auto& vectors = work.solver.eigenvectors();
  const auto& values = work.solver.eigenvalues();
  const auto least = vectors.col(0);
  margin_.value = least.dot(work.value.lazyProduct(least));
  work.push = work.slope.lazyProduct(least);
  margin_.slope = least.dot(work.push);
  margin_.noise = unit_roundoff<Real>() * (size + matrix_.length() + 4) *
                  (least.cwiseAbs().dot(work.magnitude.lazyProduct(least.cwiseAbs())) + unit_roundoff<Real>());
  for (int i = 0; i < size; ++i) margin_.direction.vector[i] = least(i) * work.scale(i);
  // First-order perturbation. A move toward another direction that is not positive would gain nothing.
  for (int j = 1; j < size; ++j) {
    if (!(values(j) > 64 * margin_.noise)) continue;
    const Real share = vectors.col(j).dot(work.push) / (values(j) + abs(values(0)));
    for (int i = 0; i < size; ++i) margin_.direction.slope[i] -= share * vectors(i, j) * work.scale(i);
  }
  return margin_;
}

template class Gauge<double>;
template class Gauge<long double>;
template class Gauge<Float>;

std::vector<Rational> negative_direction(const RationalRows& lower) {
  Rows rounded(lower.size());
  for (int i = 0; i < count(lower); ++i) {
    for (const Rational& entry : lower[i]) rounded[i].push_back(to_double(entry));
  }
  const Spectrum found = spectrum(to_matrix(rounded));
  if (!(found.values(0) < 0) || !found.vectors.allFinite()) return {};
  std::vector<Rational> vector;
  for (const double entry : found.vectors.col(0)) vector.emplace_back(std::lround(1024 * entry));
  return vector;
}

}  // namespace atomopt
