// F(y), A_x and b_x as Pozdyayev writes them: exact, and in powers of x.
#pragma once

#include <functional>

#include "model/polynomial/definiteness.hpp"
#include "moments/relaxation.hpp"

namespace atomopt {

/// A vector of moments, or a direction in moment space, as the linear map that puts moments in for powers.
using Moments = std::function<Rational(const Polynomial&)>;

/// y_0(x) = (1, x, x^2, ...), differentiated `times` times.
Moments one_atom(const Rational& x, int times = 0);

/// The blocks of F(y), each as full rows.
std::vector<RationalRows> moment_matrices(const Blocks& blocks, const Moments& moments);

/// A z = b, where z runs over the lower triangle of the whole of Z, column by column.
struct DualEquations {
  RationalRows a;
  std::vector<Rational> b;
};

/// One row for each direction d: tr F(d) Z = f(d). The reduced forms take fewer directions and smaller blocks.
DualEquations dual_equations(const Polynomial& objective, const Blocks& blocks, const std::vector<Moments>& directions);

/// The derivatives of y_0 at x, of orders 1 to 2 * order.
std::vector<Moments> one_atom_directions(const Rational& x, int order);
/// The moves of each atom, and the moves of weight from the last atom to each other one.
std::vector<Moments> atom_directions(const std::vector<Rational>& positions, const std::vector<Rational>& weights);
/// The moments y_1 to y_(2 * order).
std::vector<Moments> moment_directions(int order);

}  // namespace atomopt
