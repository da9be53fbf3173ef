// Expressions that are affine in the unknowns of a design, in the form that gives all their coefficients at one point.
#pragma once

#include "model/expression/tape.hpp"

namespace atomopt {

/// A row holds the coefficient of each unknown, and then the constant term. An expression b + s |e| has the two rows b
/// and s e. Any other has one.
class AffineForms {
 public:
  /// Only a single expression may have an abs of unknowns, and only one. Anything more is bad input.
  AffineForms(const std::vector<Expression>& expressions, int unknowns);

  /// It holds the parts that are free of unknowns.
  const Tape& tape() const { return tape_; }
  bool has_abs() const { return inside_abs_.has_value(); }
  /// How many of the unknowns occur.
  int involved() const { return involved_; }

  template <class Number>
  struct Rows {
    std::vector<std::vector<Number>> rows;
    /// The s above.
    Number weight_of_abs = {};
  };

  /// By one backward sweep for each row. value_of(node of the tape) gives an optional Number. Nothing if it fails for a
  /// part that is needed. A Number has +, -, * and is_zero().
  template <class Number, class ValueOf>
  std::optional<Rows<Number>> rows(ValueOf value_of) const {
    Rows<Number> found;
    const auto add_row = [&](int root, Number seed) {
      return sweep(root, std::move(seed), value_of, found.rows.emplace_back(unknowns_ + 1), found.weight_of_abs);
    };
    for (const int root : roots_) {
      if (!add_row(root, Number(1))) return std::nullopt;
    }
    if (inside_abs_ && !add_row(*inside_abs_, found.weight_of_abs)) return std::nullopt;
    return found;
  }

 private:
  struct Step {
    /// `gate` is the operand where a node of the tape is 1, and 0 where that is 0. The operand may be undefined there.
    enum class Kind { known, unknown, add, subtract, scale, gate, powers, chebyshev, abs };

    Kind kind = Kind::known;
    /// Of an unknown, or of a node of the tape.
    int index = 0;
    /// Earlier steps.
    std::vector<int> operands = {};
  };
  /// In place of a coefficient that is 0.
  static constexpr int absent = -1;
  using StepsOfNodes = std::unordered_map<const Expression::Node*, int>;

  int add(Step step);
  int step_of(const Expression& part, StepsOfNodes& known);
  Step translated(const Expression::Node& node, StepsOfNodes& known);

  /// x^k or T_k(x). Doubling keeps the errors of balls from growing with each degree.
  template <class Number>
  static std::vector<Number> basis_values(const Step& series, const Number& x) {
    std::vector<Number> values{Number(1), x};
    values.reserve(series.operands.size() + 1);
    for (int k = 2; k < count(series.operands); ++k) {
      Number product = values[k / 2] * values[k - k / 2];
      values.push_back(series.kind == Step::Kind::powers ? std::move(product) : product + product - values[k % 2]);
    }
    return values;
  }

  /// weights[k] is the factor with which step k enters the root.
  template <class Number, class ValueOf>
  bool sweep(int root, Number seed, ValueOf& value_of, std::vector<Number>& row, Number& weight_of_abs) const {
    using Kind = Step::Kind;
    std::vector<std::optional<Number>> weights(root + 1);
    const auto pass = [&](int operand, Number weight) {
      std::optional<Number>& sum = weights[operand];
      sum = sum ? *sum + weight : std::move(weight);
    };
    weights[root] = std::move(seed);
    for (int k = root; k >= 0; --k) {
      std::optional<Number>& reached = weights[k];
      if (!reached) continue;
      Number& weight = *reached;
      const auto& [kind, index, operands] = steps_[k];
      if (kind == Kind::unknown) {
        row[index] = std::move(weight);
      } else if (kind == Kind::abs) {
        weight_of_abs = std::move(weight);
      } else if (kind == Kind::add || kind == Kind::subtract) {
        pass(operands[0], weight);
        pass(operands[1], kind == Kind::add ? std::move(weight) : Number() - weight);
      } else if (const std::optional<Number> value = value_of(index); !value) {
        return false;
      } else if (kind == Kind::known) {
        row.back() = row.back() + weight * *value;
      } else if (kind == Kind::powers || kind == Kind::chebyshev) {
        const std::vector<Number> values = basis_values(steps_[k], *value);
        for (int j = 0; j < count(operands); ++j) {
          if (operands[j] != absent) pass(operands[j], weight * values[j]);
        }
      } else if (kind == Kind::scale || !value->is_zero()) {
        pass(operands[0], weight * *value);
      }
    }
    return true;
  }

  Tape tape_;
  int unknowns_;
  int involved_ = 0;
  std::vector<Step> steps_;
  std::vector<int> roots_;
  std::optional<int> inside_abs_;
};

}  // namespace atomopt
