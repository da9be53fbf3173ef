#include "atomic/atom_cost.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "duals/cover/series.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {

struct AtomCost::Block {
  /// Evaluates B and G, with their derivatives in x, for one atom.
  void load(int atom, double x, const Geometry& geometry) {
    jets.resize(order + 1);
    basis_at<double>(Basis::chebyshev, (x - geometry.center) / geometry.radius, jets);
    for (int a = 0; a <= order; ++a) {
      basis(a, atom) = jets[a].value;
      basis_slope(a, atom) = jets[a].slope / geometry.radius;
    }
    const int size = matrix->size();
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j <= i; ++j) {
        const Jet<double> jet = matrix->jet(i, j, x);
        values(i * size + j, atom) = values(j * size + i, atom) = factor * jet.value;
        slopes(i * size + j, atom) = slopes(j * size + i, atom) = factor * jet.slope;
      }
    }
  }

  /// Calls visit(row, column, a, b, entry of G) for the lower triangle of M.
  template <class Visit>
  void for_each_entry(Visit visit) const {
    const int size = matrix->size();
    for (int b = 0, column = 0; b <= order; ++b) {
      for (int j = 0; j < size; ++j, ++column) {
        for (int a = b; a <= order; ++a) {
          for (int i = a == b ? j : 0; i < size; ++i) visit(a * size + i, column, a, b, j * size + i);
        }
      }
    }
  }

  const ConstraintFunction<double>* matrix;
  int order;
  double factor;
  /// One column for each atom.
  Eigen::MatrixXd basis = {};
  Eigen::MatrixXd basis_slope = {};
  Eigen::MatrixXd values = {};
  Eigen::MatrixXd slopes = {};
  /// M and phi'(M), by their lower triangles.
  Eigen::MatrixXd localizing = {};
  Eigen::MatrixXd derivative = {};
  Eigen::MatrixXd work = {};
  std::vector<Jet<double>> jets = {};
};

AtomCost::AtomCost(const Function<double>& objective, const Geometry& geometry)
    : objective_(objective), geometry_(geometry) {}

AtomCost::~AtomCost() = default;

void AtomCost::add_block(const ConstraintFunction<double>& matrix, int order, double factor) {
  blocks_.push_back({&matrix, order, factor});
}

std::vector<double> AtomCost::encode(const std::vector<Atom>& atoms) const {
  std::vector<double> parameters(2 * atoms.size());
  for (int a = 0; a < count(atoms); ++a) {
    parameters[a] = (atoms[a].position - geometry_.center) / geometry_.stride;
    parameters[count(atoms) + a] = std::sqrt(atoms[a].weight);
  }
  return parameters;
}

void AtomCost::decode_into(std::span<const double> parameters, std::vector<Atom>& atoms) const {
  const std::span<const double> roots = parameters.last(parameters.size() / 2);
  const double total = std::inner_product(roots.begin(), roots.end(), roots.begin(), 0.0);
  atoms.resize(roots.size());
  for (int a = 0; a < count(atoms); ++a)
    atoms[a] = {geometry_.center + geometry_.stride * parameters[a], roots[a] * roots[a] / total};
}

std::vector<Atom> AtomCost::decode(std::span<const double> parameters) const {
  std::vector<Atom> atoms;
  decode_into(parameters, atoms);
  return atoms;
}

/// Returns tr phi(M) and sets phi'(M).
double AtomCost::penalize(Block& block) {
  // Above the knee phi'(M) = -M^-1, and tr M^-1 < 1 / knee shows that every eigenvalue is there.
  block.work = block.localizing;
  if (const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factor(block.work); factor.info() == Eigen::Success) {
    block.derivative = -Eigen::MatrixXd::Identity(block.work.rows(), block.work.rows());
    factor.solveInPlace(block.derivative);
    if (-block.derivative.trace() * knee_ < 1) return -2 * block.work.diagonal().array().log().sum();
  }
  if (knee_ == 0 || !block.localizing.allFinite()) return HUGE_VAL;
  Spectrum found = spectrum(block.localizing);
  violation_ = std::max(violation_, -found.values(0));
  double sum = 0;
  for (double& value : found.values) {
    const double depth = std::max(0.0, 1 - value / knee_);
    sum += -std::log(std::max(value, knee_)) + depth + depth * depth / 2;
    value = -(1 + depth) / std::max(value, knee_);
  }
  block.derivative = found.vectors * found.values.asDiagonal() * found.vectors.transpose();
  return sum;
}

// With l(x) = f(x) + barrier * sum <phi'(M), B B' (x) G(x)>, the cost has the derivatives p_a l'(x_a) and l(x_a).
double AtomCost::evaluate(std::span<const double> parameters, std::span<double> gradient) {
  decode_into(parameters, atoms_);
  const int atoms = count(atoms_);
  const std::span<double> slopes = gradient.first(atoms);
  const std::span<double> values = gradient.last(atoms);
  double cost = 0;
  for (int k = 0; k < atoms; ++k) {
    const Jet<double> jet = objective_.jet(atoms_[k].position);
    values[k] = (jet.value - geometry_.offset) / geometry_.scale;
    slopes[k] = jet.slope / geometry_.scale;
    cost += atoms_[k].weight * values[k];
  }
  violation_ = 0;
  for (Block& block : blocks_) {
    const Eigen::Index size = block.matrix->size();
    for (Eigen::MatrixXd* matrix : {&block.basis, &block.basis_slope}) matrix->resize(block.order + 1, atoms);
    for (Eigen::MatrixXd* matrix : {&block.values, &block.slopes}) matrix->resize(size * size, atoms);
    block.localizing.setZero(size * (block.order + 1), size * (block.order + 1));
    for (int k = 0; k < atoms; ++k) {
      block.load(k, atoms_[k].position, geometry_);
      block.for_each_entry([&](int row, int column, int a, int b, int entry) {
        block.localizing(row, column) +=
            atoms_[k].weight * block.basis(a, k) * block.basis(b, k) * block.values(entry, k);
      });
    }
    cost += barrier_ * penalize(block);
    if (!std::isfinite(cost)) return cost;
    for (int k = 0; k < atoms; ++k) {
      block.for_each_entry([&](int row, int column, int a, int b, int entry) {
        const double weight = barrier_ * block.derivative(row, column) * (row == column ? 1 : 2);
        const double pair = block.basis(a, k) * block.basis(b, k);
        const double pair_slope =
            block.basis_slope(a, k) * block.basis(b, k) + block.basis(a, k) * block.basis_slope(b, k);
        values[k] += weight * pair * block.values(entry, k);
        slopes[k] += weight * (pair_slope * block.values(entry, k) + pair * block.slopes(entry, k));
      });
    }
  }
  const std::span<const double> roots = parameters.last(atoms);
  const double total = std::inner_product(roots.begin(), roots.end(), roots.begin(), 0.0);
  prices_.resize(atoms);
  double mean = 0;
  for (int k = 0; k < atoms; ++k) mean += atoms_[k].weight * values[k];
  for (int k = 0; k < atoms; ++k) {
    const double distance = (atoms_[k].position - geometry_.center) / geometry_.radius;
    cost += barrier_ * distance * distance;
    slopes[k] = (atoms_[k].weight * slopes[k] + 2 * barrier_ * distance / geometry_.radius) * geometry_.stride;
    prices_[k] = values[k] - mean;
    values[k] = 2 * roots[k] * prices_[k] / total;
  }
  return cost;
}

}  // namespace atomopt
