// The atom-space primal as one smooth cost, with its analytic gradient.
#pragma once

#include <atomopt/relaxation.hpp>
#include <memory>

#include "duals/cover/function.hpp"

namespace atomopt {

/// cost = sum p_a (f(x_a) - offset) / scale + barrier * (sum over the blocks of tr phi(M) + sum t_a^2),
/// with the localizing matrices M = sum p_a B(x_a) B(x_a)' (x) G(x_a) in a Chebyshev basis B.
/// phi is -log above a knee and continues as a parabola below it, so infeasible atoms and equalities need no other
/// care. t_a is the position in that basis; its square keeps light atoms from running off where log det M has no bound.
/// The parameters are the positions in units of `stride`, then numbers w with p_a = w_a^2 / sum w^2.
class AtomCost {
 public:
  struct Geometry {
    /// B is the Chebyshev basis of [center - radius, center + radius].
    double center = 0;
    double radius = 1;
    double stride = 1;
    double offset = 0;
    double scale = 1;
  };

  /// The objective must outlive this.
  AtomCost(const Function<double>& objective, const Geometry& geometry);
  ~AtomCost();

  /// Adds the localizing matrix of factor * G. `matrix` must outlive this.
  void add_block(const ConstraintFunction<double>& matrix, int order, double factor);
  /// With a knee of 0, the cost is infinite at infeasible atoms.
  void set_barrier(double barrier, double knee) {
    barrier_ = barrier;
    knee_ = knee;
  }

  double evaluate(std::span<const double> parameters, std::span<double> gradient);
  /// How far the least eigenvalue of any block was below 0 in the last evaluation.
  double violation() const { return violation_; }
  /// For each atom of the last evaluation, the rate at which the cost changes as weight moves to it.
  const std::vector<double>& prices() const { return prices_; }

  std::vector<double> encode(const std::vector<Atom>& atoms) const;
  std::vector<Atom> decode(std::span<const double> parameters) const;

 private:
  struct Block;

  void decode_into(std::span<const double> parameters, std::vector<Atom>& atoms) const;
  double penalize(Block& block);

  const Function<double>& objective_;
  Geometry geometry_;
  std::vector<Block> blocks_;
  double barrier_ = 1;
  double knee_ = 1;
  double violation_ = 0;
  std::vector<Atom> atoms_;
  std::vector<double> prices_;
};

}  // namespace atomopt
