#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomopt/problem.hpp>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/expression/pieces.hpp"
#include "model/expression/unknowns.hpp"
#include "model/numbers/numbers.hpp"
#include "model/support/limits.hpp"
#include "model/support/random.hpp"

namespace atomopt {
namespace {

void require_matrix_size(int size) {
  if (size < 1) throw InputError("a matrix needs at least one row");
  if (size > limits::matrix_size) throw InputError(fmt::format("matrix size {} is past the limit of 200", size));
}

void require_degree(int degree) {
  if (degree > limits::degree) throw InputError(fmt::format("degree {} is past the limit of 20,000", degree));
}

template <class Entry>
bool are_alike(const Entry& one, const Entry& other) {
  return (one - other).is_zero();
}

/// The entries of A' P + P A are built in different orders, so their forms cannot be compared.
bool agree_at_probes(const Expression& one, const Expression& other) {
  if (&one.node() == &other.node()) return true;
  static const std::vector<Expression> probes = [] {
    Random random;
    std::vector<Expression> values(limits::unknowns);
    for (Expression& value : values) value = random.between(1, 1 << 20);
    return values;
  }();
  Tape tape;
  const int difference = tape.add(as_branches(substituted(one - other, {probes})));
  Watch watch;
  return std::ranges::all_of(std::array{-1279, -41, 59, 1283}, [&](int top) {
    Evaluator evaluator(tape, {Rational(top, 107), Rational(top, 107)}, watch);
    return evaluator.domain(difference) != Domain::everywhere || evaluator.signs(difference).zero;
  });
}

bool are_alike(const Expression& one, const Expression& other) {
  if (one.polynomial() != nullptr && other.polynomial() != nullptr)
    return are_alike(*one.polynomial(), *other.polynomial());
  if (one.node().has_unknown || other.node().has_unknown) return agree_at_probes(one, other);
  Tape tape;
  return tape.add(one) == tape.add(other);
}

}  // namespace

template <class Entry>
SymmetricMatrix<Entry>::SymmetricMatrix(const std::vector<std::vector<Entry>>& rows) : size_(count(rows)) {
  require_matrix_size(size_);
  for (int i = 0; i < size_; ++i) {
    if (count(rows[i]) != size_) {
      throw InputError(fmt::format("a matrix must be square, but it has {} rows and row {} has {} entries", size_,
                                   i + 1, rows[i].size()));
    }
    entries_.insert(entries_.end(), rows[i].begin(), rows[i].end());
    for (int j = 0; j < i; ++j) {
      if (!are_alike(rows[i][j], rows[j][i])) {
        throw InputError(
            fmt::format("the matrix is not symmetric: entries ({0}, {1}) and ({1}, {0}) differ; "
                        "make them equal",
                        j + 1, i + 1));
      }
      // Probes prove nothing, but v' G v is the same for G and for its symmetric part.
      if constexpr (std::same_as<Entry, Expression>) {
        if ((rows[i][j].node().has_unknown || rows[j][i].node().has_unknown) &&
            &rows[i][j].node() != &rows[j][i].node())
          set(i, j, Rational(1, 2) * (rows[i][j] + rows[j][i]));
      }
    }
  }
}

template <class Entry>
SymmetricMatrix<Entry> SymmetricMatrix<Entry>::scaled_identity(const Entry& value, int size) {
  require_matrix_size(size);
  SymmetricMatrix result;
  result.size_ = size;
  result.entries_.resize(static_cast<std::size_t>(size) * size);
  for (int i = 0; i < size; ++i) result.set(i, i, value);
  return result;
}

template <class Entry>
int SymmetricMatrix<Entry>::degree() const {
  int result = -1;
  for (const Entry& entry : entries_) {
    if constexpr (std::same_as<Entry, Expression>) {
      if (entry.polynomial() == nullptr) throw InputError("only a matrix of polynomials has a degree");
      result = std::max(result, entry.polynomial()->degree());
    } else {
      result = std::max(result, entry.degree());
    }
  }
  return result;
}

template <class Entry>
SymmetricMatrix<Entry> SymmetricMatrix<Entry>::difference(const SymmetricMatrix& left, const SymmetricMatrix& right) {
  if (left.size_ != right.size_) {
    if (left.size_ == 1) return difference(scaled_identity(left(0, 0), right.size_), right);
    if (right.size_ == 1) return difference(left, scaled_identity(right(0, 0), left.size_));
    throw InputError(fmt::format("matrices of sizes {} and {} cannot be compared", left.size_, right.size_));
  }
  SymmetricMatrix result = left;
  for (int i = 0; i < left.size_; ++i) {
    for (int j = 0; j <= i; ++j) result.set(i, j, left(i, j) - right(i, j));
  }
  return result;
}

template <class Entry>
BasicProblem<Entry>::BasicProblem(Sense sense, Entry objective)
    : sense_(sense), objective_(std::move(objective)), minimand_(sense == Sense::minimize ? objective_ : -objective_) {
  require_degree(objective_.degree());
}

template <class Entry>
BasicProblem<Entry>& BasicProblem<Entry>::subject_to(BasicConstraint<Entry> constraint) {
  require_degree(constraint.matrix.degree());
  written_.reset();
  if (constraint.relation != Relation::zero) {
    constraints_.push_back(std::move(constraint));
    return *this;
  }
  for (int i = 0; i < constraint.matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      constraints_.push_back({SymmetricMatrix<Entry>::scaled_identity(constraint.matrix(i, j), 1), Relation::zero});
    }
  }
  return *this;
}

template <class Entry>
BasicProblem<Entry>& BasicProblem<Entry>::with_names(std::vector<std::string> names) {
  written_.reset();
  names_ = std::move(names);
  return *this;
}

template class SymmetricMatrix<Polynomial>;
template class SymmetricMatrix<MultivariatePolynomial>;
template class SymmetricMatrix<Expression>;
template class BasicProblem<Polynomial>;
template class BasicProblem<MultivariatePolynomial>;

}  // namespace atomopt
