// Exact tests of semidefiniteness.
#pragma once

#include <atomopt/problem.hpp>

#include "model/numbers/numbers.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

enum class Definiteness { indefinite, semidefinite, definite };

/// Of the symmetric matrix with this lower triangle. "indefinite" is any matrix with a negative eigenvalue.
Definiteness definiteness(const RationalRows& lower);
Definiteness definiteness_at(const PolynomialMatrix& matrix, const Rational& x);

/// Polynomials that are all nonnegative exactly where the matrix is semidefinite, and all positive exactly where it
/// is definite. For each diagonal block G of size n that a permutation reveals, in the order of their first rows, they
/// are the coefficients of t^(n-1), ..., t^0 in det(tI + G).
std::vector<Polynomial> invariants(const PolynomialMatrix& matrix, Watch& watch);

/// v' G v.
Polynomial quadratic_form(const PolynomialMatrix& matrix, const std::vector<Polynomial>& vector);

}  // namespace atomopt
