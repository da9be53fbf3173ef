// Expressions as a list of a few primitive operations, in which equal parts are one node.
#pragma once

#include <algorithm>
#include <map>

#include "model/expression/node.hpp"
#include "model/numbers/sign_set.hpp"

namespace atomopt {

enum class Primitive {
  polynomial,
  pi,
  /// The operands times their weights. One of weight 0 only restricts the domain.
  sum,
  product,
  quotient,
  /// To the positive rational `exponent`.
  power,
  /// Operands exp(b log a), a and b: the first of them, and 0 where a = 0 and b > 0.
  real_power,
  cbrt,
  abs,
  /// Operands a, b and a - b.
  minimum,
  /// Operands a, b and d: a where d <= 0, and b where d >= 0. Either will do at 0, as for the slope at a kink.
  choice,
  /// Operands a, b, c and d: a where d < 0, b where d = 0, and c where d > 0. Only that one need be defined.
  by_sign,
  /// Operands u and sin(pi u), whose roots are the steps.
  floor,
  /// An elementary function of u. Operands u, then the distances of u from the upper and the lower end of its domain.
  function,
  /// Some number from 0 to 1 that may depend on x, as in the mean value theorem. `exponent` tells one from another.
  share,
  /// The entry of `column` in some row.
  datum,
  /// The sum of `rows`.
  data_sum,
};

struct FractionTurns;
struct RowTape;

struct TapeNode {
  bool is_sine() const;
  /// Whether it is a sine or a cosine.
  bool is_wave() const;
  /// Whether the sign of the last operand says which of the others counts.
  bool selects() const { return operation == Primitive::choice || operation == Primitive::by_sign; }
  /// The index among the operands of those that count at these signs.
  std::vector<int> selected(const SignSet& signs) const;

  Primitive operation = Primitive::polynomial;
  /// Earlier nodes.
  std::vector<int> operands = {};
  std::vector<Rational> weights = {};
  /// In powers of x.
  Polynomial polynomial = {};
  Rational exponent = {};
  const Elementary* function = nullptr;
  std::shared_ptr<const DataColumn> column = {};
  std::shared_ptr<const RowTape> rows = {};

  bool is_constant = false;
  /// Whether it is a x + b for real constants a and b.
  bool is_affine = false;
  /// Whether it is a real power whose exponent is free of the variable.
  bool has_constant_exponent = false;
  /// Whether it needs only arithmetic, abs and min.
  bool is_rational = false;
  /// Whether it is a long sum of nothing but sines and cosines of affine arguments, which is enclosed in one step.
  bool is_wave_sum = false;
  /// A node of whose derivative this is a multiple. Its series shows which terms of this one's cancel.
  std::optional<int> slope_of = {};
  /// What the enclosures have worked out about a quotient, and keep for the next segment.
  mutable std::shared_ptr<const FractionTurns> turns = {};
};

/// A polynomial plus weighted nodes. Sums stay in this form until something else is applied to them.
struct Combination {
  Combination(Polynomial start = {}) : polynomial(std::move(start)) {}
  static Combination of(int node, Rational weight = 1);

  std::optional<Rational> rational_value() const;
  friend Combination operator+(Combination left, Combination right);
  friend Combination operator*(const Rational& factor, Combination combination);
  friend Combination operator-(Combination left, Combination right) {
    return std::move(left) + Rational(-1) * std::move(right);
  }

  Polynomial polynomial;
  std::map<int, Rational> terms;
};

/// Whether a polynomial is enclosed in powers of x, or as it was written.
enum class Powers { expanded, kept };

/// Whether a sum over data is written out, or is one node, which is enclosed in doubles.
enum class Sums { written_out, kept };

class Tape {
 public:
  explicit Tape(Powers powers = Powers::expanded, Sums sums = Sums::written_out) : powers_(powers), sums_(sums) {}

  const TapeNode& operator[](int node) const { return nodes_[node]; }
  Powers powers() const { return powers_; }
  Sums sums() const { return sums_; }
  int size() const { return count(nodes_); }
  /// Without one, every node is continuous on its domain, but for the slope at a kink.
  bool has_branch() const;

  /// Each returns the node of its argument.
  int add(const Expression& expression) { return add(lowered(expression)); }
  int add(const Combination& combination);
  int add(TapeNode node);
  void mark_as_slope(int node, int of) { nodes_[node].slope_of = of; }

  Combination lowered(const Expression& expression);
  /// A node as a combination, with its sums and polynomials opened.
  Combination opened(int node) const;
  Combination product(Combination left, Combination right);
  Combination quotient(Combination top, Combination bottom);
  Combination power(Combination base, const Rational& exponent);
  Combination real_power(const Combination& base, const Combination& exponent);
  Combination absolute(Combination argument);
  Combination by_sign(const Combination& test, const Combination& negative, const Combination& zero,
                      const Combination& positive) {
    return call(Primitive::by_sign, {negative, zero, positive, test});
  }
  Combination floor(const Combination& u);
  Combination new_share();
  Combination sum_of_rows(RowTape rows);
  /// A node of this tape or another, with other operands.
  int add_with_operands(const TapeNode& old, const std::function<int(int)>& replaced);
  Combination call(Primitive operation, const std::vector<Combination>& operands);
  Combination call(const Elementary& function, const Combination& u);
  Combination call(std::string_view function, const Combination& u) { return call(elementary(function), u); }

 private:
  Combination from_polynomial(const Polynomial& polynomial);
  bool expands_to(int degree) const;
  Combination joined(Primitive operation, Combination left, Combination right);
  Combination angle(const Combination& y, const Combination& x);
  Combination from_data(const Expression::Node& node);
  void group_waves(TapeNode& sum);
  static Rational take_weight(Combination& combination);
  std::optional<int> inside(const Combination& combination, Primitive operation) const;

  Powers powers_;
  Sums sums_;
  std::map<std::shared_ptr<const DataSum>, Combination> lowered_sums_;
  std::vector<TapeNode> nodes_;
  std::unordered_multimap<std::size_t, int> by_hash_;
};

/// Calls compute(node) for the root and all that it depends on, operands first, wherever is_known(node) is false.
template <class IsKnown, class Compute>
void compute_missing(const Tape& tape, int root, IsKnown is_known, Compute compute) {
  if (is_known(root)) return;
  for (std::vector<int> pending{root}; !pending.empty();) {
    const int node = pending.back();
    const std::size_t before = pending.size();
    if (!is_known(node)) std::ranges::remove_copy_if(tape[node].operands, std::back_inserter(pending), is_known);
    if (pending.size() > before) continue;
    pending.pop_back();
    if (!is_known(node)) compute(node);
  }
}

/// Adds the derivative of a node. It may be undefined where a root of 0 is taken.
int add_slope(Tape& tape, int node);
/// The same function, with p u + q u written as (p + q) u for polynomials p and q. Their common roots then show.
int with_factors_collected(Tape& tape, int node);

}  // namespace atomopt
