// What a search for a chart is asked, and what it gives back.
#pragma once

#include "check/chart.hpp"
#include "check/periods.hpp"
#include "model/support/watch.hpp"

#include <atomopt/problem.hpp>

namespace atomopt {

struct ChartRequest {
  Topic topic = Topic::feasible;
  /// Disjoint and ascending. The rest of the line stays open.
  std::vector<Extent> windows = {Extent()};
  /// The significant bits of a bracket. Doubles may stop at 41, unless more than the default are asked for.
  long bits = default_bits;
  /// For enclosures. As log2 of a relative width, where a segment is given up; and how many are examined at most.
  long last_width = -200;
  int most_segments = 400'000;
  /// Whether the polynomials are known to be cheap to expand, so that exact signs come first.
  bool is_expanded = false;

  static constexpr long default_bits = 64;
};

/// A bracket is also this many times narrower than its distance from the ends of its piece, so that the middles of two
/// brackets show how far their points are apart.
inline constexpr int widths_from_an_end = 1 << 16;

struct ChartFindings {
  /// The checker has made its claim.
  ChartProof proof;
  /// The reason to give if something in the windows is open.
  std::optional<Stopped> doubt = {};
  std::optional<Period> period = {};
};

/// How the route finds a chart.
using FindChart = ChartFindings (*)(const ExpressionProblem&, const ChartRequest&, Watch&);

}  // namespace atomopt
