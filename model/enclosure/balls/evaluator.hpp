// Rigorous enclosures of the nodes of a tape on one segment, each computed when it is first asked for.
#pragma once

#include <map>
#include <memory>

#include "model/expression/tape.hpp"
#include "model/numbers/place.hpp"
#include "model/numbers/sign_set.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

/// Where something is known to be defined, or to hold. At an edge that is not known; an open edge is not part of the
/// set.
enum class Domain { everywhere, closed_edge, open_edge, nowhere };

struct Enclosure;

inline constexpr int no_node = -1;

/// A series in doubles, which keeps its digits through an exact offset and scale: the function lies within
/// noise + tail |t|^order of offset + 2^exponent * (the sum of terms[k] t^k), where noise and tail have that scale too.
/// Each term is within 2 unit roundoffs, and none exceeds 1.
struct ScaledSeries {
  Rational offset;
  long exponent = 0;
  std::vector<double> terms = {};
  double noise = 0;
  double tail = 0;
  int order = 0;
  /// t runs from here to 1.
  double start = -1;
};

/// Confines an evaluation to the points at which a node has this sign.
struct Assumption {
  int node = no_node;
  int sign = 0;
  /// The signs that other nodes have there.
  std::map<int, int> implied = {};
};

/// Whatever it says of a node's values holds at the points of the segment where that node is defined.
class Evaluator {
 public:
  /// The segment must be well formed, and without an anchor if there is an assumption. The tape must outlive this, and
  /// may grow.
  Evaluator(const Tape& tape, const Segment& segment, Watch& watch, Assumption assumption = {});
  ~Evaluator();
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  Domain domain(int node);
  SignSet signs(int node);
  /// Nothing where there is no finite bound.
  std::optional<Rational> lower(int node);
  std::optional<Rational> upper(int node);
  /// For this folder.
  const Enclosure& enclosure(int node);
  /// Nothing unless the node is smooth and bounded here.
  std::optional<ScaledSeries> series(int node);
  bool has_series(int node);
  /// Bounds of all that the node comes near toward the anchor.
  std::pair<std::optional<Rational>, std::optional<Rational>> limits(int node);
  /// Whether the node tends to minus infinity at the anchor, or wherever the assumed node tends to 0.
  bool falls_without_bound(int node);
  /// At a point, or as the limit at the anchor.
  std::optional<Symbolic> exact_value(int node);

  /// The node whose zero may lie here and so leaves the domain open or the series missing, if there is one.
  int obstacle(int node);
  /// Unless the node is continuous on its domain here, one at whose roots it may jump.
  int jump(int node);
  /// The factor of a node that makes it vanish, or the node itself.
  int vanishing_factor(int node);

 private:
  class Nodes;
  std::unique_ptr<Nodes> nodes_;
};

}  // namespace atomopt
