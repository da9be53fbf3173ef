#include "duals/cover/polynomial_constraint.hpp"

#include <Eigen/Eigenvalues>

#include "duals/cover/constraint_blocks.hpp"
#include "sdp/spectrum.hpp"

// NOLINTBEGIN(readability-identifier-naming): Eigen and the standard library fix these names.
template <>
struct std::numeric_limits<atomopt::Float> : std::numeric_limits<double> {
  static atomopt::Float min() { return atomopt::underflow_bound<atomopt::Float>(); }
  static atomopt::Float max() { return ldexp(atomopt::Float(1), mpfr_get_emax() - 2); }
  static atomopt::Float lowest() { return -max(); }
  static atomopt::Float epsilon() { return 2 * atomopt::unit_roundoff<atomopt::Float>(); }
};

template <>
struct Eigen::NumTraits<atomopt::Float> : Eigen::GenericNumTraits<atomopt::Float> {
  enum { RequireInitialization = 1, ReadCost = 8, AddCost = 32, MulCost = 64 };
  static atomopt::Float dummy_precision() { return 1024 * epsilon(); }
};
// NOLINTEND(readability-identifier-naming)

namespace atomopt {

/// Evaluates one matrix many times, in work space of its own.
template <class Real>
class MarginFinder {
 public:
  explicit MarginFinder(const RoundedMatrix<Real>& matrix);

  bool holds(const Real& x);
  const Margin<Real>& margin(const Real& x);

 private:
  struct Workspace;

  const RoundedMatrix<Real>& matrix_;
  /// Only for a size above 1.
  std::unique_ptr<Workspace> workspace_;
  /// The last result, and where it holds.
  Margin<Real> margin_;
  std::optional<Real> position_;
};

template <class Real>
struct MarginFinder<Real>::Workspace {
  using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
  using Vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

  Workspace(int size, int length)
      : value(size, size),
        slope(size, size),
        magnitude(size, size),
        scaled(Matrix::Zero(size, size)),
        scale(size),
        push(size),
        vectors(size, size),
        values(size),
        basis(length),
        solver(size) {}

  void evaluate(const RoundedMatrix<Real>& matrix, const Real& x) {
    basis_at<Real>(matrix.basis(), x, basis);
    for (int i = 0; i < matrix.size(); ++i) {
      for (int j = 0; j <= i; ++j) {
        Real sum = 0;
        Real rate = 0;
        Real size = 0;
        const std::span<const Real> coefficients = matrix.entry(i, j).coefficients;
        for (int k = 0; k < matrix.length(); ++k) {
          const Real term = coefficients[k] * basis[k].value;
          sum += term;
          size += abs(term);
          rate += coefficients[k] * basis[k].slope;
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
    for (Eigen::Index j = 0; j < size; ++j) {
      for (Eigen::Index i = j; i < size; ++i) scaled(i, j) = scale(i) * value(i, j) * scale(j);
    }
  }

  /// One rotation settles a 2 by 2 matrix.
  void decompose() {
    if (scaled.rows() > 2) {
      solver.compute(scaled);
      vectors = solver.eigenvectors();
      values = solver.eigenvalues();
      return;
    }
    const Real half_gap = (scaled(1, 1) - scaled(0, 0)) / 2;
    const Real& corner = scaled(1, 0);
    const Real radius = sqrt(half_gap * half_gap + corner * corner);
    values << (scaled(0, 0) + scaled(1, 1)) / 2 - radius, (scaled(0, 0) + scaled(1, 1)) / 2 + radius;
    const Real along = radius > 0 ? abs(half_gap) + radius : Real(1);
    const Real length = sqrt(along * along + corner * corner);
    const Real first = (half_gap >= 0 ? along : -corner) / length;
    const Real second = (half_gap >= 0 ? -corner : along) / length;
    vectors << first, -second, second, first;
  }

  /// The eigenvector of the least eigenvalue, and its derivative by first-order perturbation.
  void least_direction(RoundedMultiplier<Real>& direction) {
    equilibrate();
    decompose();
    const int size = count(direction.vector);
    for (int i = 0; i < size; ++i) direction.vector[i] = vectors(i, 0) * scale(i);
    push = slope.lazyProduct(Eigen::Map<Vector>(direction.vector.data(), size)).cwiseProduct(scale);
    for (int j = 1; j < size; ++j) {
      // A move toward another direction that is not positive would gain nothing.
      constexpr int clear_of_noise = 1024;
      if (!(values(j) > clear_of_noise * size * unit_roundoff<Real>())) continue;
      const Real share = vectors.col(j).dot(push) / (values(j) + abs(values(0)));
      for (int i = 0; i < size; ++i) direction.slope[i] -= share * vectors(i, j) * scale(i);
    }
  }

  /// The same from the block with the least margin, mapped back.
  void least_direction_by_blocks(const Real& x, RoundedMultiplier<Real>& direction) {
    int least = 0;
    for (int b = 1; b < count(parts); ++b) least = parts[b].margin(x).value < parts[least].margin(x).value ? b : least;
    const RoundedMultiplier<Real>& local = parts[least].margin(x).direction;
    for (int i = 0; i < count(direction.vector); ++i) {
      for (int j = 0; j < count(local.vector); ++j) {
        direction.vector[i] += blocks[least].columns[i][j] * local.vector[j];
        direction.slope[i] += blocks[least].columns[i][j] * local.slope[j];
      }
    }
  }

  Matrix value;
  Matrix slope;
  /// The sum of the sizes of the terms in each entry.
  Matrix magnitude;
  Matrix scaled;
  Vector scale;
  Vector push;
  Matrix vectors;
  Vector values;
  std::vector<Jet<Real>> basis;
  Eigen::SelfAdjointEigenSolver<Matrix> solver;
  /// Only in doubles, which is the accuracy of the split.
  std::vector<ConstraintBlock> blocks;
  std::vector<MarginFinder> parts;
};

template <class Real>
MarginFinder<Real>::MarginFinder(const RoundedMatrix<Real>& matrix) : matrix_(matrix) {
  if (matrix.size() == 1) return;
  workspace_ = std::make_unique<Workspace>(matrix.size(), matrix.length());
  if constexpr (std::same_as<Real, double>) {
    workspace_->blocks = split_constraint(matrix);
    for (const ConstraintBlock& block : workspace_->blocks) workspace_->parts.emplace_back(block.matrix);
  }
}

template <class Real>
bool MarginFinder<Real>::holds(const Real& x) {
  if (!workspace_) return sum_series(matrix_.entry(), x, Real(0)) > 0;
  if (!workspace_->parts.empty())
    return std::ranges::all_of(workspace_->parts, [&](MarginFinder& part) { return part.holds(x); });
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
const Margin<Real>& MarginFinder<Real>::margin(const Real& x) {
  if (position_ == x) return margin_;
  position_ = x;
  const int size = matrix_.size();
  margin_.direction.vector.assign(size, size == 1 ? 1 : 0);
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
  if (work.parts.empty()) {
    work.least_direction(margin_.direction);
  } else {
    work.least_direction_by_blocks(x, margin_.direction);
  }
  // Measured on the matrix itself, where an error in the direction counts only to second order.
  margin_.value = margin_.slope = margin_.noise = 0;
  const std::vector<Real>& v = margin_.direction.vector;
  for (int j = 0; j < size; ++j) {
    std::array<Real, 3> column{};
    for (int i = 0; i < size; ++i) {
      column[0] += v[i] * work.value(i, j);
      column[1] += v[i] * work.slope(i, j);
      column[2] += abs(v[i]) * work.magnitude(i, j);
    }
    margin_.value += v[j] * column[0];
    margin_.slope += v[j] * column[1];
    margin_.noise += abs(v[j]) * column[2];
  }
  margin_.noise = unit_roundoff<Real>() * (size + matrix_.length() + 4) * (margin_.noise + unit_roundoff<Real>());
  return margin_;
}

template <class Real>
PolynomialConstraint<Real>::PolynomialConstraint(const Constraint& constraint)
    : exact_(constraint), rounded_(constraint.matrix), finder_(std::make_unique<MarginFinder<Real>>(rounded_)) {}

template <class Real>
PolynomialConstraint<Real>::~PolynomialConstraint() = default;

template <class Real>
bool PolynomialConstraint<Real>::holds(const Real& x) {
  return finder_->holds(x);
}

template <class Real>
const Margin<Real>& PolynomialConstraint<Real>::margin(const Real& x) {
  return finder_->margin(x);
}

template class PolynomialConstraint<double>;
template class PolynomialConstraint<long double>;
template class PolynomialConstraint<Float>;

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
