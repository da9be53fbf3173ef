// Design problems: numbers to be chosen so that inequalities hold throughout ranges.
#pragma once

#include <atomopt/problem.hpp>

namespace atomopt {

/// The values that an unknown may take: any, or those that C's double or float can store.
enum class NumberType { real, binary64, binary32 };

/// One name after `find`.
struct Unknowns {
  enum class Shape { number, list, matrix, symmetric };

  /// A symmetric matrix counts its lower triangle.
  int size() const { return shape == Shape::symmetric ? rows * (rows + 1) / 2 : rows * columns; }
  /// The place of an entry among all the numbers of the problem. A list is one row.
  int index(int row, int column) const;
  /// A value of an entry, exactly. A stored one is a decimal however long, which C reads as it stands.
  std::string text_of(const Rational& value) const;

  std::string name;
  Shape shape = Shape::number;
  int rows = 1;
  int columns = 1;
  NumberType type = NumberType::real;
  int first = 0;
};

/// The ends are constants.
struct DesignRange {
  Expression from;
  Expression to;
  bool includes_from = true;
  bool includes_to = true;
  /// For reports.
  std::string variable = "x";
};

struct DesignConstraint {
  ExpressionConstraint relation;
  std::optional<DesignRange> range = {};
};

/// Unknowns are expressions. Arithmetic that is not affine in them is bad input, but for one abs in a constraint.
class DesignProblem {
 public:
  Expression find(std::string name, NumberType type = NumberType::real);
  std::vector<Expression> find_list(std::string name, int length, NumberType type = NumberType::real);
  ExpressionMatrix find_symmetric(std::string name, int size, NumberType type = NumberType::real);
  /// Of any shape. It sets `first`, and returns the entries row by row.
  std::vector<Expression> find(Unknowns unknowns);

  /// Without an objective, the problem asks only for feasibility.
  DesignProblem& minimize(Expression objective) { return optimize(Sense::minimize, std::move(objective)); }
  DesignProblem& maximize(Expression objective) { return optimize(Sense::maximize, std::move(objective)); }
  DesignProblem& optimize(Sense sense, Expression objective);
  /// A constraint with the variable needs a range. Points at which it is undefined are left out. An equality needs
  /// rational data.
  DesignProblem& subject_to(ExpressionConstraint relation, std::optional<DesignRange> range = {});
  DesignProblem& subject_to(ExpressionConstraint relation, Expression from, Expression to) {
    return subject_to(std::move(relation), DesignRange{std::move(from), std::move(to)});
  }

  const std::vector<Unknowns>& unknowns() const { return unknowns_; }
  /// How many numbers are to be found.
  int size() const { return unknowns_.empty() ? 0 : unknowns_.back().first + unknowns_.back().size(); }
  Sense sense() const { return sense_; }
  const Expression& objective() const { return objective_; }
  /// The objective, negated for a maximum.
  Expression minimand() const { return sense_ == Sense::minimize ? objective_ : -objective_; }
  const std::vector<DesignConstraint>& constraints() const { return constraints_; }
  /// Problem text that reads back as this problem.
  std::string to_string() const;
  /// The text that this was read from, if it has not been changed since; else to_string().
  std::string as_written() const { return written_ ? *written_ : to_string(); }
  /// Internal.
  void remember_text(std::shared_ptr<const std::string> text) { written_ = std::move(text); }

 private:
  void require_own_unknowns(const Expression& expression) const;

  std::shared_ptr<const std::string> written_;
  std::vector<Unknowns> unknowns_;
  /// By their indices.
  std::vector<Expression> numbers_;
  Sense sense_ = Sense::minimize;
  Expression objective_;
  std::vector<DesignConstraint> constraints_;
};

/// Reads a text that has `find`. `file` is the name that errors give.
DesignProblem parse_design(std::string_view text, std::string_view file = "<text>");

}  // namespace atomopt
