// An expression as it was built, and a walk over it that needs no deep call stack.
#pragma once

#include <atomopt/expression.hpp>
#include <optional>
#include <unordered_map>

#include "model/expression/elementary.hpp"
#include "model/numbers/numbers.hpp"

namespace atomopt {

struct DataColumn;
struct DataSum;
struct Pieces;
struct Spectral;

struct UnknownName {
  int index = 0;
  std::string name;
};

struct Expression::Node {
  enum class Kind {
    polynomial,
    pi,
    add,
    subtract,
    multiply,
    divide,
    power,
    minimum,
    maximum,
    /// As the Primitive of that name.
    by_sign,
    /// atan2(y, x).
    angle,
    function,
    spectral,
    piecewise,
    /// The entry of a column in the row at hand. It occurs only in the term of a data_sum.
    datum,
    data_sum,
    /// The operands are the coefficients in `basis`, ascending, and then the argument.
    series,
    /// A number that a design is to find. It counts as constant.
    unknown
  };

  Kind kind = Kind::polynomial;
  Polynomial polynomial = {};
  const Elementary* function = nullptr;
  std::vector<Expression> operands = {};
  bool is_constant = true;
  /// Whether an eigenvalue or the norm of a matrix occurs in it.
  bool has_spectral = false;
  std::shared_ptr<const Spectral> spectral = {};
  /// Those of a piecewise function that occurs in it. All of them have the same breaks.
  std::shared_ptr<const Pieces> pieces = {};
  bool has_datum = false;
  bool has_data_sum = false;
  std::shared_ptr<const DataColumn> column = {};
  std::shared_ptr<const DataSum> sum = {};
  Basis basis = Basis::monomial;
  /// Whether a long Chebyshev series of a cosine occurs in it.
  bool has_cosine_series = false;
  bool has_unknown = false;
  std::shared_ptr<const UnknownName> unknown = {};
};

/// Takes over what occurs in the operands.
Expression make_node(Expression::Node node);
Expression make_node(Expression::Node::Kind kind, std::vector<Expression> operands,
                     const Elementary* function = nullptr);

/// A node with other operands. It is built as from text, so that polynomials stay polynomials.
Expression with_operands(const Expression::Node& node, std::vector<Expression> operands);
Expression by_sign(const Expression& test, const Expression& negative, const Expression& zero,
                   const Expression& positive);

/// The value of a constant polynomial.
std::optional<Rational> rational_value(const Expression& expression);

/// The nodes of an expression, each once and after its operands, with the number of times that each is an operand.
struct NodeOrder {
  /// Refuses an expression past the size limit.
  explicit NodeOrder(const Expression& root);

  std::vector<const Expression*> nodes;
  std::unordered_map<const Expression::Node*, int> uses;
};

/// The root's value, where visit(expression, values of its operands) gives that of each node. The last user of a value
/// gets it moved, so that a long sum takes linear time.
template <class Value, class Visit>
Value fold(const Expression& root, Visit visit) {
  NodeOrder order(root);
  std::unordered_map<const Expression::Node*, Value> values;
  for (const Expression* each : order.nodes) {
    std::vector<Value> operands;
    for (const Expression& operand : each->node().operands) {
      const auto found = values.find(&operand.node());
      const bool is_last_use = --order.uses[&operand.node()] == 0;
      operands.push_back(is_last_use ? std::move(values.extract(found).mapped()) : found->second);
    }
    values.emplace(&each->node(), visit(*each, std::move(operands)));
  }
  return std::move(values.at(&root.node()));
}

}  // namespace atomopt
