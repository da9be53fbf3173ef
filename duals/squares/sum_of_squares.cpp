#include "duals/squares/sum_of_squares.hpp"

#include "model/polynomial/algebra.hpp"

namespace atomopt {
namespace {

/// Divides out the largest square, and returns its root.
Polynomial take_square_factor(Polynomial& polynomial) {
  Polynomial root = 1;
  while (polynomial.degree() > 1) {
    const Polynomial repeated = squarefree_part(gcd(polynomial, polynomial.derivative()));
    if (repeated.degree() < 1) break;
    root = root * repeated;
    polynomial = divide_exactly(polynomial, repeated * repeated).value();
  }
  return root;
}

/// A target that is a constraint times a constant touches 0 on the boundary, where no rounding would survive.
std::optional<Squares> as_constraint_multiple(const Problem& problem, const Polynomial& target) {
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const PolynomialMatrix& matrix = problem.constraints()[index].matrix;
    const std::optional<Polynomial> ratio = matrix.size() == 1 ? divide_exactly(target, matrix(0, 0)) : std::nullopt;
    if (ratio && ratio->degree() == 0 && ratio->coefficient(0) > 0) return Squares{{index, ratio->coefficient(0), {1}}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Squares> find_squares(const Problem& problem, const Rational* lower, const Rational& tolerance,
                                    const IdentityLimits& limits, Watch& watch) {
  if (lower == nullptr) return search_identity(problem, -1, 1, limits, watch);
  Polynomial target = problem.minimand() - *lower;
  if (*lower != 0) return search_identity(problem, target, abs(*lower) * tolerance / 1000, limits, watch);
  // At an optimum of exactly 0 every square must vanish at the minimizers, so that factor is set aside first.
  if (std::optional<Squares> squares = as_constraint_multiple(problem, target)) return squares;
  const Polynomial root = take_square_factor(target);
  std::optional<Squares> squares = as_constraint_multiple(problem, target);
  if (!squares)
    squares =
        search_identity(problem, target, Rational(1, 1000000000000), {limits.most_degree, 1, limits.budget}, watch);
  if (!squares) return std::nullopt;
  for (WeightedSquare& square : *squares) {
    for (Polynomial& entry : square.vector) entry = entry * root;
  }
  return squares;
}

void leave_room_for_rounding(Optimum& optimum, const Rational& tolerance, int digits) {
  const Rational room =
      std::min(tolerance, Rational(1, 1000)) * std::min(abs(optimum.lower), abs(optimum.upper)) * 9 / 10;
  optimum.lower = std::min(optimum.lower, round_to_digits(optimum.upper - room, digits, Rounding::up));
}

}  // namespace atomopt
