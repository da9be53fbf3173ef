// Writes symbolic forms as nodes of a tape, with the largest term of each sum taken out.
#pragma once

#include "model/enclosure/balls/evaluator.hpp"
#include "model/expression/symbolic.hpp"

namespace atomopt {

/// For one segment. So exp(2x) - 3 exp(x) becomes exp(2x) (1 - 3 exp(-x)) toward infinity, whose sign intervals show.
/// Which term is the largest is only estimated, at one point near the anchor: the node has the same values either way.
class TermWriter {
 public:
  /// The evaluator is that of the tape on the segment.
  TermWriter(Tape& tape, Evaluator& evaluator, const Segment& segment, Watch& watch);

  Combination written(const Symbolic& value);
  int node_of(const Symbolic& value) { return tape_.add(written(value)); }
  /// A node as one leaf, which is a positive one if its sign is known.
  Symbolic as_leaf(int node);

  /// The largest term, less those of its factors that may vanish. The value must not be 0.
  Symbolic leading_term(const Symbolic& value);
  /// An estimate of log2 of its size.
  Rational size_of(const Symbolic::Product& product, const Rational& weight);
  /// Whether this power of it varies in a way that series do not follow well.
  bool is_rough(const Leaf& leaf, const Rational& exponent);

 private:
  int node_of(const Leaf& leaf);
  Combination written(const Symbolic::Product& product);
  Combination written_anew(const Symbolic::Product& product);
  std::optional<Combination> without_double_logarithm(Symbolic::Product product);
  const Rational& size_of(const Leaf& leaf);

  Tape& tape_;
  Evaluator& evaluator_;
  Evaluator sample_;
  bool is_anchored_;
  std::map<Leaf, int> nodes_;
  std::map<Leaf, Rational> sizes_;
  std::map<Symbolic::Product, Combination> products_;
};

}  // namespace atomopt
