// Problems: an objective, and scalar or matrix constraints. Each template comes in one and in several variables.
#pragma once

#include <atomopt/expression.hpp>
#include <optional>
#include <type_traits>

namespace atomopt {

/// A symmetric matrix of polynomials or expressions.
template <class Entry>
class SymmetricMatrix {
 public:
  /// Rows that do not form a symmetric square are bad input.
  explicit SymmetricMatrix(const std::vector<std::vector<Entry>>& rows);
  /// value times the identity.
  static SymmetricMatrix scaled_identity(const Entry& value, int size);

  int size() const { return size_; }
  /// The entries must be polynomials.
  int degree() const;
  const Entry& operator()(int row, int column) const { return entries_[row * size_ + column]; }

  /// The matrix of change(entry).
  template <class Change>
  SymmetricMatrix transformed(Change change) const {
    SymmetricMatrix result = *this;
    for (int row = 0; row < size_; ++row) {
      for (int column = 0; column <= row; ++column) result.set(row, column, change((*this)(row, column)));
    }
    return result;
  }

  /// left - right, where a 1x1 side c stands for c times the identity.
  static SymmetricMatrix difference(const SymmetricMatrix& left, const SymmetricMatrix& right);
  friend SymmetricMatrix operator-(const SymmetricMatrix& left, const SymmetricMatrix& right) {
    return difference(left, right);
  }
  friend SymmetricMatrix operator+(const SymmetricMatrix& left, const SymmetricMatrix& right) {
    return difference(left, -1 * right);
  }
  friend SymmetricMatrix operator*(const Entry& factor, const SymmetricMatrix& matrix) {
    return matrix.transformed([&](const Entry& entry) { return factor * entry; });
  }

 private:
  SymmetricMatrix() = default;
  void set(int row, int column, const Entry& value) {
    entries_[row * size_ + column] = entries_[column * size_ + row] = value;
  }

  int size_ = 0;
  std::vector<Entry> entries_;
};

/// For a matrix: positive semidefinite, positive definite, or zero in every entry.
enum class Relation { nonnegative, positive, zero };

/// Made by comparing polynomials, matrices and numbers with >=, <=, >, < or ==. A scalar is a 1x1 matrix.
template <class Entry>
struct BasicConstraint {
  SymmetricMatrix<Entry> matrix;
  Relation relation = Relation::nonnegative;
};

enum class Sense { minimize, maximize };

template <class Entry>
class BasicProblem {
 public:
  static BasicProblem minimize(Entry objective) { return BasicProblem(Sense::minimize, std::move(objective)); }
  static BasicProblem maximize(Entry objective) { return BasicProblem(Sense::maximize, std::move(objective)); }
  BasicProblem(Sense sense, Entry objective);

  /// Appends a constraint. A matrix equality becomes one scalar equality for each entry of its lower triangle.
  BasicProblem& subject_to(BasicConstraint<Entry> constraint);
  /// Names the variables for reports.
  BasicProblem& with_names(std::vector<std::string> names);

  Sense sense() const { return sense_; }
  const Entry& objective() const { return objective_; }
  /// The objective, negated for a maximum.
  const Entry& minimand() const { return minimand_; }
  const std::vector<BasicConstraint<Entry>>& constraints() const { return constraints_; }
  const std::vector<std::string>& names() const { return names_; }
  /// Problem text that reads back as this problem.
  std::string to_string() const;
  /// The text that this was read from, if it has not been changed since; else to_string().
  std::string as_written() const { return written_ ? *written_ : to_string(); }
  /// Internal.
  void remember_text(std::shared_ptr<const std::string> text) { written_ = std::move(text); }

 private:
  std::shared_ptr<const std::string> written_;
  Sense sense_;
  Entry objective_;
  Entry minimand_;
  std::vector<BasicConstraint<Entry>> constraints_;
  std::vector<std::string> names_;
};

using PolynomialMatrix = SymmetricMatrix<Polynomial>;
using Constraint = BasicConstraint<Polynomial>;
using Problem = BasicProblem<Polynomial>;
using MultivariateMatrix = SymmetricMatrix<MultivariatePolynomial>;
using MultivariateConstraint = BasicConstraint<MultivariatePolynomial>;
using MultivariateProblem = BasicProblem<MultivariatePolynomial>;
using ExpressionMatrix = SymmetricMatrix<Expression>;
using ExpressionConstraint = BasicConstraint<Expression>;

/// Holds where all the constraints of some case are defined and hold. Made with || and && from scalar constraints.
struct Alternatives {
  Alternatives(ExpressionConstraint constraint) : cases{{std::move(constraint)}} {}
  Alternatives(const Constraint& constraint);

  std::vector<std::vector<ExpressionConstraint>> cases;
};

Alternatives operator||(Alternatives one, const Alternatives& other);
Alternatives operator&&(const Alternatives& one, const Alternatives& other);
/// `then` where the condition holds, and `otherwise` where it fails. Only that one need be defined. The comparisons are
/// scalar, and are made from left to right until the outcome is known.
Expression where(const Alternatives& condition, const Expression& then, const Expression& otherwise);

/// Internal: the gain of a state-space model.
class Response;

/// A problem in one variable with any expressions. A point at which the objective or a constraint is undefined is not
/// feasible.
class ExpressionProblem {
 public:
  static ExpressionProblem minimize(Expression objective) { return {Sense::minimize, std::move(objective)}; }
  static ExpressionProblem maximize(Expression objective) { return {Sense::maximize, std::move(objective)}; }
  ExpressionProblem(Sense sense, Expression objective);

  /// A single case becomes a constraint for each of its parts, and a matrix equality one for each entry.
  ExpressionProblem& subject_to(Alternatives constraint);
  /// Names the variable for reports.
  ExpressionProblem& with_names(std::vector<std::string> names);

  Sense sense() const { return sense_; }
  /// The gain of a state-space model is kept as matrices until this is called, which a large model is too large for.
  const Expression& objective() const;
  /// The objective, negated for a maximum.
  Expression minimand() const { return sense_ == Sense::minimize ? objective() : -objective(); }
  const std::vector<Alternatives>& constraints() const { return constraints_; }
  const std::vector<std::string>& names() const { return names_; }
  /// The same problem, if it has only polynomials and no choice of cases. Calls then take that path.
  std::optional<Problem> polynomial() const;
  /// Problem text that reads back as this problem.
  std::string to_string() const;
  /// The text that this was read from, if it has not been changed since; else to_string().
  std::string as_written() const { return written_ ? *written_ : to_string(); }
  /// Internal.
  void remember_text(std::shared_ptr<const std::string> text) { written_ = std::move(text); }
  explicit ExpressionProblem(std::shared_ptr<const Response> gain)
      : response_(std::move(gain)), sense_(Sense::maximize) {}
  const Response* response() const { return response_.get(); }

 private:
  /// In place of the objective.
  std::shared_ptr<const Response> response_;
  std::shared_ptr<const std::string> written_;
  Sense sense_;
  Expression objective_;
  std::vector<Alternatives> constraints_;
  std::vector<std::string> names_;
};

/// Reads problem text in UTF-8 or UTF-16. `file` is the name that errors give.
ExpressionProblem parse_expression_problem(std::string_view text, std::string_view file = "<text>");
/// The same, but the objective may be left out, and is then 0.
ExpressionProblem parse_expression_constraints(std::string_view text, std::string_view file = "<text>");
/// A function and its constraints, as `extrema` takes them. The word of an objective may stand before it.
ExpressionProblem parse_function(std::string_view text, std::string_view file = "<text>");
/// The same for `roots`, where the function may be an equation. It is then the left side less the right.
ExpressionProblem parse_equation(std::string_view text, std::string_view file = "<text>");
/// These three take polynomials only.
Problem parse_problem(std::string_view text, std::string_view file = "<text>");
Problem parse_constraints(std::string_view text, std::string_view file = "<text>");
/// Variables are numbered in the order in which they first appear.
MultivariateProblem parse_multivariate_problem(std::string_view text, std::string_view file = "<text>");

namespace detail {

template <class Side, class Entry>
concept Holds = std::same_as<Side, Entry> || std::same_as<Side, SymmetricMatrix<Entry>>;

template <class Left, class Right, class Entry>
concept EitherHolds = Holds<Left, Entry> || Holds<Right, Entry>;

template <class Left, class Right>
concept Sides = EitherHolds<Left, Right, Polynomial> || EitherHolds<Left, Right, MultivariatePolynomial> ||
    EitherHolds<Left, Right, Expression>;

ExpressionMatrix as_expressions(const PolynomialMatrix& matrix);

template <class Entry, class Side>
SymmetricMatrix<Entry> as_matrix(const Side& side) {
  if constexpr (std::same_as<Side, SymmetricMatrix<Entry>>) {
    return side;
  } else if constexpr (std::same_as<Side, PolynomialMatrix>) {
    return as_expressions(side);
  } else {
    return SymmetricMatrix<Entry>::scaled_identity(Entry(side), 1);
  }
}

template <class Left, class Right>
auto compare(const Left& greater, const Right& lesser, Relation relation) {
  using PolynomialEntry = std::conditional_t<EitherHolds<Left, Right, Polynomial>, Polynomial, MultivariatePolynomial>;
  using Entry = std::conditional_t<EitherHolds<Left, Right, Expression>, Expression, PolynomialEntry>;
  return BasicConstraint<Entry>{SymmetricMatrix<Entry>::difference(as_matrix<Entry>(greater), as_matrix<Entry>(lesser)),
                                relation};
}

}  // namespace detail

// clang-format off
template <class Left, class Right> requires detail::Sides<Left, Right>
auto operator>=(const Left& left, const Right& right) { return detail::compare(left, right, Relation::nonnegative); }
template <class Left, class Right> requires detail::Sides<Left, Right>
auto operator<=(const Left& left, const Right& right) { return detail::compare(right, left, Relation::nonnegative); }
template <class Left, class Right> requires detail::Sides<Left, Right>
auto operator>(const Left& left, const Right& right) { return detail::compare(left, right, Relation::positive); }
template <class Left, class Right> requires detail::Sides<Left, Right>
auto operator<(const Left& left, const Right& right) { return detail::compare(right, left, Relation::positive); }
template <class Left, class Right> requires detail::Sides<Left, Right>
auto operator==(const Left& left, const Right& right) { return detail::compare(left, right, Relation::zero); }
template <class Left, class Right> requires detail::Sides<Left, Right>
ExpressionConstraint operator!=(const Left& left, const Right& right) { return abs(Expression(left) - right) > 0; }
// clang-format on

}  // namespace atomopt
