// Between the checker's matrices and the doubles in which their entries are found.
#pragma once

#include <Eigen/Core>

#include "check/pencil.hpp"

namespace atomopt {

Eigen::MatrixXd in_doubles(const BallMatrix& matrix);
Eigen::MatrixXd stacked(const Eigen::MatrixXd& top, const Eigen::MatrixXd& bottom);

/// Zeros, to which multiples of a power of two that is at most `step` can be added.
BinaryMatrix zeros_on_grid(Eigen::Index rows, Eigen::Index columns, double step);
/// Rounds the change to the grid of the sum, and adds it.
void add_on_grid(BinaryMatrix& sum, Eigen::MatrixXd& change);
/// To this many bits of the largest entry.
BinaryMatrix as_binary(Eigen::MatrixXd matrix, int bits);

[[noreturn]] void give_up_in_doubles();

}  // namespace atomopt
