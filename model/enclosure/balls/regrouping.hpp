// A second form of each node on one segment, in which large terms have cancelled exactly.
#pragma once

#include <unordered_map>
#include "model/enclosure/balls/node_rules.hpp"
#include "model/enclosure/balls/term_writer.hpp"

namespace atomopt {

/// Tails cancel because each term is bounded alone. Here a node is multiplied out into a Symbolic, in which equal terms
/// meet, and each function is expanded about the bulk of its argument, as in Gruntz's algorithm for limits. The mean
/// value theorem stands for the rest: toward infinity, log(1 + exp(x)) - x becomes exp(-x) / (1 + s exp(-x)) with 0 <=
/// s <= 1.
///
/// Where a condition is assumed to have a sign, x is written in terms of that condition, which is then the small term.
/// So (log(x) - 1) / (x - e) loses its hole, though e is no Place.
class Regrouping {
 public:
  Regrouping(const Tape& original, const Segment& segment, Watch& watch, const Assumption& assumption);

  /// A node of the tape of evaluator(), which equals this one wherever both are defined. `plain` says which way a kink
  /// goes. The operands that it needs must have come before.
  int regrouped(int node, const Enclosure& plain);
  Evaluator& evaluator() { return evaluator_; }

 private:
  /// Of a function: its value, and its derivative on the tape.
  struct Outer {
    std::function<Symbolic(const Symbolic&)> value;
    std::function<Combination(const Combination&)> slope;
  };

  int imported(int node);
  Assumption imported(Assumption assumption);
  Symbolic variable_at_anchor();
  std::optional<Symbolic> variable_where(int node, const Symbolic& value);

  const Symbolic& form_of(int node);
  Symbolic form_from_operands(int index);
  /// Its leading term times one leaf.
  Symbolic folded(const Symbolic& sum);
  Symbolic as_one_leaf(int node);
  Symbolic of_function(const Elementary& function, const Symbolic& u);
  Symbolic of_power(const Symbolic& base, const Rational& exponent);
  Symbolic about_bulk(const Outer& outer, const Symbolic& u);
  /// The terms that are small, and that series would not cancel.
  Symbolic small_part(const Symbolic& u);
  std::optional<int> sign_of(const Symbolic& value) { return evaluator_.signs(writer_.node_of(value)).single(); }

  const Tape& original_;
  Segment segment_;
  Tape tape_;
  std::unordered_map<int, int> imported_;
  Assumption assumption_;
  Evaluator evaluator_;
  TermWriter writer_;
  Symbolic variable_;
  /// By the nodes of tape_.
  std::unordered_map<int, Symbolic> forms_;
};

}  // namespace atomopt
