// Finds P and L that leave a given diagonal as the slack of a pencil. That is a Riccati equation. The Hamiltonian
// matrix gives a start, and Newton's method in the form of Wilson's spectral factorization gives the digits.
#pragma once

#include "duals/storage/doubles.hpp"
#include "sdp/schur.hpp"

namespace atomopt {

struct RoughStorage {
  Eigen::MatrixXd form;
  Eigen::MatrixXd squares;
};

class Riccati {
 public:
  explicit Riccati(Pencil pencil);

  /// A in terms of the state V z. Its eigenvalues are the poles, with heights as their imaginary parts.
  Eigen::MatrixXd state_matrix() const { return dynamics_.leftCols(u_.rows()); }
  /// The start for a pencil without inputs and outputs, from the Schur form of that matrix, for the slack I.
  RoughStorage lyapunov_solution(const Schur& of_state_matrix) const;

  /// The Hamiltonian at one level of the gain.
  class Level {
   public:
    Level(const Riccati& equation, double level, const Eigen::VectorXd& slack);

    /// The heights at which the gain crosses the level, or comes near it. One of two conjugate poles will do.
    std::vector<double> close_heights(const Eigen::VectorXcd& poles) const;
    /// Nothing unless its eigenvalues part into two halves.
    std::optional<RoughStorage> solution() &&;

   private:
    const Riccati& equation_;
    /// The inequality's cross term, and the Cholesky factor of its part for the inputs.
    Eigen::MatrixXd cross_;
    Eigen::MatrixXd root_;
    double scale_ = 1;
    Schur schur_{Eigen::MatrixXd()};
  };

  /// Nothing if the steps do not converge. The level may lie below that of the start. The result has no scales.
  std::optional<Storage> refined(RoughStorage start, const Rational& level, const Eigen::VectorXd& slack) const;

 private:
  /// outputs' outputs - level^2 inputs' inputs + slack
  Eigen::MatrixXd demand(double level, const Eigen::VectorXd& slack) const;
  Eigen::MatrixXd flow(const Eigen::MatrixXd& form) const;
  RoughStorage newton_step(const Eigen::MatrixXd& squares, const Eigen::MatrixXd& error) const;

  Pencil pencil_;
  Eigen::MatrixXd u_;
  Eigen::MatrixXd v_;
  Eigen::MatrixXd outputs_;
  Eigen::MatrixXd inputs_;
  /// z in terms of the state V z and the input.
  Eigen::MatrixXd basis_;
  /// [A B] in those terms.
  Eigen::MatrixXd dynamics_;
};

/// Enough for the checker's balls to see every bit of the storage.
long bits_for(const Storage& storage);

}  // namespace atomopt
