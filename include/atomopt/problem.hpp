// Problems: an objective, and scalar or matrix constraints. Each template comes in one and in several variables.
#pragma once

#include <atomopt/polynomial.hpp>
#include <type_traits>

namespace atomopt {

/// A symmetric matrix of polynomials.
template <class Entry>
class SymmetricMatrix {
 public:
  /// Rows that do not form a symmetric square are bad input.
  explicit SymmetricMatrix(const std::vector<std::vector<Entry>>& rows);
  /// value times the identity.
  static SymmetricMatrix scaled_identity(const Entry& value, int size);

  int size() const { return size_; }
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

 private:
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

/// Reads problem text in UTF-8 or UTF-16. `file` is the name that errors give.
Problem parse_problem(std::string_view text, std::string_view file = "<text>");
/// The same, but the objective may be left out, and is then 0.
Problem parse_constraints(std::string_view text, std::string_view file = "<text>");
/// Variables are numbered in the order in which they first appear.
MultivariateProblem parse_multivariate_problem(std::string_view text, std::string_view file = "<text>");

namespace detail {

template <class Side, class Entry>
concept Holds = std::same_as<Side, Entry> || std::same_as<Side, SymmetricMatrix<Entry>>;

template <class Left, class Right, class Entry>
concept EitherHolds = Holds<Left, Entry> || Holds<Right, Entry>;

template <class Left, class Right>
concept Sides = EitherHolds<Left, Right, Polynomial> || EitherHolds<Left, Right, MultivariatePolynomial>;

template <class Entry, class Side>
SymmetricMatrix<Entry> as_matrix(const Side& side) {
  if constexpr (std::same_as<Side, SymmetricMatrix<Entry>>) {
    return side;
  } else {
    return SymmetricMatrix<Entry>::scaled_identity(Entry(side), 1);
  }
}

template <class Left, class Right>
auto compare(const Left& greater, const Right& lesser, Relation relation) {
  using Entry = std::conditional_t<EitherHolds<Left, Right, Polynomial>, Polynomial, MultivariatePolynomial>;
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
// clang-format on

}  // namespace atomopt
