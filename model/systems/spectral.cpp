#include "model/systems/spectral.hpp"

#include "model/expression/characteristic.hpp"
#include "model/expression/fraction.hpp"
#include "model/expression/pieces.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/definiteness.hpp"
#include "model/polynomial/matrix_parts.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

using SpectralKind = Spectral::Kind;

/// det(tI + G) is the product over the blocks, each of which has its own invariants.
std::vector<Expression> whole_invariants(const PolynomialMatrix& matrix) {
  Watch watch;
  const std::vector<Polynomial> of_blocks = invariants(matrix, watch);
  std::vector<Polynomial> whole{1};
  auto block = of_blocks.begin();
  for (const std::vector<int>& rows : diagonal_blocks(matrix, &Polynomial::is_zero)) {
    std::vector<Polynomial> next = whole;
    next.resize(whole.size() + rows.size());
    for (int k = 1; k <= count(rows); ++k, ++block) {
      for (int j = 0; j < count(whole); ++j) next[j + k] = next[j + k] + whole[j] * *block;
    }
    whole = std::move(next);
  }
  return {whole.begin() + 1, whole.end()};
}

std::vector<Expression> real_coefficients(const SquareRows<ComplexExpression>& rows) {
  if (count(rows) == 2)
    return {real(rows[0][0]) + real(rows[1][1]), real(rows[0][0]) * real(rows[1][1]) - rows[0][1].squared_size()};
  std::vector<Expression> coefficients;
  for (const ComplexExpression& each : characteristic_coefficients(rows, [](const auto& /*adjugate*/) {}))
    coefficients.push_back(real(each));
  return coefficients;
}

/// Over a common denominator, so that each comes out as one fraction. Holes in the entries may cancel.
std::optional<std::vector<Expression>> rational_invariants(SquareRows<ComplexExpression> rows) {
  const int size = count(rows);
  std::vector<Fraction> parts;
  Polynomial common = 1;
  for (int k = 0; k < 2 * size * size; ++k) {
    const ComplexExpression& entry = rows[k / 2 / size][k / 2 % size];
    std::optional<Fraction> part = as_fraction(k % 2 == 0 ? real(entry) : imag(entry));
    if (!part) return std::nullopt;
    common = common * reduced(part->bottom, common).top;
    parts.push_back(std::move(*part));
  }
  const auto numerator_of = [&](int k) { return parts[k].top * divide_exactly(common, parts[k].bottom).value(); };
  for (int k = 0; k < size * size; ++k) rows[k / size][k % size] = {numerator_of(2 * k), numerator_of(2 * k + 1)};
  std::vector<Expression> invariants = real_coefficients(rows);
  for (int k = 0; k < size; ++k) {
    const Fraction whole = reduced(*invariants[k].polynomial(), pow(common, k + 1));
    invariants[k] = Expression(whole.top) / whole.bottom;
  }
  return invariants;
}

std::vector<Expression> hermitian_invariants(const ComplexMatrix& matrix) {
  const int size = matrix.rows();
  SquareRows<ComplexExpression> rows(size);
  bool is_polynomial = true;
  for (int k = 0; k < size * size; ++k) {
    const ComplexExpression& entry = rows[k / size].emplace_back(matrix(k / size, k % size));
    is_polynomial = is_polynomial && entry.is_real() && real(entry).polynomial() != nullptr;
  }
  if (size > (is_polynomial ? limits::resolvent_size : limits::general_matrix_size))
    throw InputError(
        "the matrix of an eigenvalue or a norm is past the size limit of 40, or of 12 if it is not a real polynomial");
  if (is_polynomial) return whole_invariants(as_polynomials(matrix.symmetric()).value());
  std::optional<std::vector<Expression>> of_fractions = rational_invariants(rows);
  return of_fractions ? std::move(*of_fractions) : real_coefficients(rows);
}

Expression spectral_node(SpectralKind kind, const ComplexMatrix& argument, const ComplexMatrix& k) {
  Spectral spectral{kind, argument, hermitian_invariants(k), {}};
  for (int i = 0; i < k.rows(); ++i) spectral.diagonal.push_back(real(k(i, i)));
  for (int index = 0; index < argument.rows() * argument.columns(); ++index) {
    const ComplexExpression& entry = argument(index / argument.columns(), index % argument.columns());
    spectral.invariants.back() = spectral.invariants.back() + 0 * imag(entry);
  }
  require_no_pieces(spectral.invariants.back());
  Expression::Node node{Expression::Node::Kind::spectral};
  node.is_constant = false;
  node.has_spectral = true;
  node.spectral = std::make_shared<const Spectral>(std::move(spectral));
  return Expression(std::make_shared<const Expression::Node>(std::move(node)));
}

ComplexMatrix as_complex(const ExpressionMatrix& matrix) {
  SquareRows<ComplexExpression> rows(matrix.size());
  for (int k = 0; k < matrix.size() * matrix.size(); ++k)
    rows[k / matrix.size()].emplace_back(matrix(k / matrix.size(), k % matrix.size()));
  return ComplexMatrix(std::move(rows));
}

[[noreturn]] void refuse_spectral_use() {
  throw InputError(
      "eigmin, eigmax and the norm of a matrix serve only as the objective, or as one side of a scalar constraint "
      "whose other side is free of them");
}

SpectralForm form_of_node(const Expression& part, std::vector<SpectralForm> operands) {
  using Kind = Expression::Node::Kind;
  const Expression::Node& node = part.node();
  if (!node.has_spectral) return {nullptr, 0, part};
  if (node.kind == Kind::spectral) return {node.spectral, 1};
  SpectralForm& a = operands.front();
  SpectralForm& b = operands.back();
  if (a.spectral && b.spectral) refuse_spectral_use();
  if (node.kind == Kind::add) return {a.spectral ? a.spectral : b.spectral, a.weight + b.weight, a.rest + b.rest};
  if (node.kind == Kind::subtract) return {a.spectral ? a.spectral : b.spectral, a.weight - b.weight, a.rest - b.rest};
  if (node.kind == Kind::multiply && b.spectral) std::swap(a, b);
  std::optional<Rational> factor = b.spectral ? std::nullopt : rational_value(b.rest);
  if (!factor || *factor == 0 || (node.kind != Kind::multiply && node.kind != Kind::divide)) refuse_spectral_use();
  if (node.kind == Kind::divide) factor = 1 / *factor;
  return {a.spectral, *factor * a.weight, *factor * a.rest};
}

/// Those of K - shift I, by Horner's rule for the shift of det(tI + K).
std::vector<Expression> shifted_invariants(const Spectral& spectral, const Expression& shift) {
  std::vector<Expression> shifted{1};
  shifted.insert(shifted.end(), spectral.invariants.begin(), spectral.invariants.end());
  for (int last = count(shifted) - 1; last > 0; --last) {
    for (int k = 1; k <= last; ++k) shifted[k] = shifted[k] - shift * shifted[k - 1];
  }
  return {shifted.begin() + 1, shifted.end()};
}

ExpressionConstraint sign_of(const Expression& value, Relation relation) {
  return {ExpressionMatrix::scaled_identity(value, 1), relation};
}

/// side * (L - bound) has this relation to 0. L >= bound where no invariant of K - bound I is negative, and L > bound
/// where all are positive.
Alternatives least_compared(const Spectral& spectral, int side, const Expression& bound, Relation relation) {
  const std::vector<Expression> invariants = shifted_invariants(spectral, bound);
  if (side > 0 || relation == Relation::zero) {
    Alternatives all = sign_of(invariants.back(), relation);
    for (int k = 0; k + 1 < count(invariants); ++k)
      all = all && sign_of(invariants[k], relation == Relation::zero ? Relation::nonnegative : relation);
    return all;
  }
  Alternatives any = sign_of(-invariants.back(), relation);
  for (int k = 0; k + 1 < count(invariants); ++k)
    any = std::move(any) || sign_of(-invariants[k] + 0 * invariants.back(), relation);
  return any;
}

}  // namespace

Expression eigmin(const ExpressionMatrix& matrix) {
  return matrix.size() == 1 ? matrix(0, 0)
                            : spectral_node(SpectralKind::eigmin, as_complex(matrix), as_complex(matrix));
}

Expression eigmax(const ExpressionMatrix& matrix) {
  return matrix.size() == 1 ? matrix(0, 0)
                            : spectral_node(SpectralKind::eigmax, as_complex(matrix), as_complex(-1 * matrix));
}

Expression norm(const ComplexMatrix& matrix) {
  if (matrix.rows() > 1 && matrix.columns() > 1) {
    const ComplexMatrix square = matrix.rows() < matrix.columns() ? matrix * adjoint(matrix) : adjoint(matrix) * matrix;
    return spectral_node(SpectralKind::norm, matrix, ComplexExpression(-1) * square);
  }
  if (matrix.rows() * matrix.columns() == 1) return abs(matrix(0, 0));
  Expression sum;
  for (int k = 0; k < matrix.rows() * matrix.columns(); ++k)
    sum = sum + matrix(k / matrix.columns(), k % matrix.columns()).squared_size();
  return sqrt(sum);
}

SpectralForm spectral_form(const Expression& expression) {
  return expression.node().has_spectral ? fold<SpectralForm>(expression, form_of_node)
                                        : SpectralForm{nullptr, 0, expression};
}

Alternatives without_spectral(const ExpressionConstraint& constraint) {
  bool has_spectral = false;
  for_each_entry(constraint.matrix,
                 [&](const Expression& entry) { has_spectral = has_spectral || entry.node().has_spectral; });
  if (!has_spectral) return constraint;
  if (constraint.matrix.size() > 1) refuse_spectral_use();
  const auto [spectral, weight, rest] = spectral_form(constraint.matrix(0, 0));
  const Expression bound = rest * (-1 / weight);
  const int side = weight.sign();
  const Relation relation = constraint.relation;
  if (spectral->kind == SpectralKind::eigmin) return least_compared(*spectral, side, bound, relation);
  if (spectral->kind == SpectralKind::eigmax) return least_compared(*spectral, -side, -bound, relation);
  const Alternatives of_squares = least_compared(*spectral, -side, -(bound * bound), relation);
  if (side > 0 && relation != Relation::zero)
    return of_squares || sign_of(-bound + 0 * spectral->invariants.back(), relation);
  return of_squares && sign_of(bound, Relation::nonnegative);
}

ExpressionProblem spectral_domain(const ExpressionProblem& problem) {
  const SpectralForm form = spectral_form(problem.objective());
  ExpressionProblem domain = ExpressionProblem::minimize(0 * form.rest + 0 * form.spectral->invariants.back());
  for (const Alternatives& constraint : problem.constraints()) domain.subject_to(constraint);
  return domain;
}

ExpressionProblem level_set(const ExpressionProblem& problem, const Expression& level, Relation relation) {
  return spectral_domain(problem).subject_to(sign_of(level - problem.minimand(), relation));
}

// The eigenvalues of a rational Hermitian matrix grow like whole powers, so one that falls far out passes a shallow
// line. And the least eigenvalue is at most each entry of the diagonal.
std::vector<ExpressionProblem> bounds_from_above(const ExpressionProblem& problem) {
  const auto minimizing = [](const Expression& objective, const ExpressionProblem& constrained) {
    ExpressionProblem result = ExpressionProblem::minimize(objective + constrained.objective());
    for (const Alternatives& constraint : constrained.constraints()) result.subject_to(constraint);
    return result;
  };
  const Expression line = -abs(Expression::variable()) * power_of_two(-64);
  std::vector<ExpressionProblem> found{minimizing(line, level_set(problem, line, Relation::nonnegative))};
  const auto [spectral, weight, rest] = spectral_form(problem.minimand());
  if ((weight > 0) != (spectral->kind == SpectralKind::eigmin)) return found;
  for (const Expression& entry : spectral->diagonal) {
    const Expression value = spectral->kind == SpectralKind::eigmin   ? entry
                             : spectral->kind == SpectralKind::eigmax ? -entry
                                                                      : sqrt(-entry);
    found.push_back(minimizing(weight * value + rest, spectral_domain(problem)));
  }
  return found;
}

}  // namespace atomopt
