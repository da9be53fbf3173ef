// Builds a design problem, and refuses what is no part of one.
#include <fmt/format.h>

#include "model/design/linear_design.hpp"
#include "model/enclosure/balls/ball_matrix.hpp"
#include "model/expression/pieces.hpp"
#include "model/expression/unknowns.hpp"
#include "model/numbers/float.hpp"
#include "model/numbers/numbers.hpp"
#include "model/polynomial/matrix_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

constexpr long bits_for_objective = 256;

}  // namespace

int Unknowns::index(int row, int column) const {
  if (shape != Shape::symmetric) return first + row * columns + column;
  return first + std::max(row, column) * (std::max(row, column) + 1) / 2 + std::min(row, column);
}

std::string Unknowns::text_of(const Rational& value) const {
  return type == NumberType::real ? to_exact_text(value) : to_full_decimal(value);
}

std::vector<Expression> DesignProblem::find(Unknowns unknowns) {
  using Shape = Unknowns::Shape;
  const int rows = unknowns.rows;
  const int columns = unknowns.columns;
  if (rows < 1 || columns < 1) throw InputError("a list or a matrix of unknowns needs at least one entry");
  if (unknowns.shape == Shape::symmetric && rows != columns) throw InputError("a symmetric matrix must be square");
  if ((unknowns.shape <= Shape::list && rows > 1) || (unknowns.shape == Shape::number && columns > 1))
    throw InputError("a number has one entry, and a list one row");
  if (std::max(rows, columns) > limits::unknowns || size() + unknowns.size() > limits::unknowns)
    throw InputError("this design is past the limit of 2,000 unknown numbers");
  if (std::ranges::count(unknowns_, unknowns.name, &Unknowns::name) > 0)
    throw InputError(fmt::format("two unknowns have the name '{}'", unknowns.name));
  unknowns.first = size();
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < (unknowns.shape == Shape::symmetric ? i + 1 : columns); ++j) {
      const std::string place = unknowns.shape == Shape::list ? fmt::format("[{}]", j) : fmt::format("[{}, {}]", i, j);
      numbers_.push_back(unknown(count(numbers_), unknowns.name + (unknowns.shape == Shape::number ? "" : place)));
    }
  }
  std::vector<Expression> entries(static_cast<std::size_t>(rows) * columns);
  for (int k = 0; k < count(entries); ++k) entries[k] = numbers_[unknowns.index(k / columns, k % columns)];
  unknowns_.push_back(std::move(unknowns));
  written_.reset();
  return entries;
}

Expression DesignProblem::find(std::string name, NumberType type) {
  return find(Unknowns{std::move(name), Unknowns::Shape::number, 1, 1, type}).front();
}

std::vector<Expression> DesignProblem::find_list(std::string name, int length, NumberType type) {
  return find(Unknowns{std::move(name), Unknowns::Shape::list, 1, length, type});
}

ExpressionMatrix DesignProblem::find_symmetric(std::string name, int size, NumberType type) {
  const std::vector<Expression> entries = find(Unknowns{std::move(name), Unknowns::Shape::symmetric, size, size, type});
  std::vector<std::vector<Expression>> rows(size);
  for (int k = 0; k < count(entries); ++k) rows[k / size].push_back(entries[k]);
  return ExpressionMatrix(rows);
}

void DesignProblem::require_own_unknowns(const Expression& expression) const {
  for (const Expression* part : NodeOrder(expression).nodes) {
    const std::shared_ptr<const UnknownName>& name = part->node().unknown;
    if (name && (name->index >= size() || numbers_[name->index].node().unknown != name))
      throw InputError(fmt::format("the unknown {} belongs to another design", name->name));
  }
}

DesignProblem& DesignProblem::optimize(Sense sense, Expression objective) {
  const StandardArithmetic arithmetic;
  require_own_unknowns(objective);
  if (!objective.node().is_constant)
    throw InputError("the objective of a design has no variable; minimize a bound d, and require f(x) <= d for all x");
  const AffineForms forms({objective}, size());
  if (forms.has_abs()) throw InputError("the objective must be linear; minimize a bound d, and require abs(e) <= d");
  const Float::Precision precision(bits_for_objective);
  Watch watch;
  if (!BallMatrix::rows_at(forms, 0, watch)) throw InputError("the objective is undefined");
  sense_ = sense;
  objective_ = std::move(objective);
  written_.reset();
  return *this;
}

DesignProblem& DesignProblem::subject_to(ExpressionConstraint relation, std::optional<DesignRange> range) {
  const StandardArithmetic arithmetic;
  for_each_entry(relation.matrix, [&](const Expression& entry) {
    require_own_unknowns(entry);
    if (entry.node().has_spectral)
      throw InputError("a design takes no eigenvalue or norm; write a matrix inequality, such as P <= t*eye(2)");
    if (!range && !entry.node().is_constant) throw InputError("this constraint has the variable, and so needs a range");
    if (range && relation.matrix.size() > limits::expression_matrix_size)
      throw InputError("a matrix with a range is past its size limit of 10");
  });
  const Rational inside = range ? point_inside(*range) : Rational(0);
  DesignConstraint constraint{{relation.matrix.transformed(as_branches), relation.relation}, std::move(range)};
  // Both calls throw if the constraint is not of a kind that a design takes.
  if (relation.relation == Relation::zero) {
    equations_of(constraint, size());
  } else {
    Watch watch;
    BallMatrix::rows_at(AffineForms(entries_of(constraint.relation.matrix), size()), inside, watch);
  }
  constraints_.push_back(std::move(constraint));
  written_.reset();
  return *this;
}

}  // namespace atomopt
