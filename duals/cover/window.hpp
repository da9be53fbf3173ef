// Closes the two far ends of the line, and leaves a finite window.
#pragma once

#include "check/box.hpp"
#include "check/signs.hpp"

namespace atomopt {

struct Window {
  /// Every minimizer lies in [from, to]; the problem is infeasible if from > to.
  Rational from;
  Rational to;
  /// They hold for any bound up to the optimum.
  std::vector<Piece> rays;
  /// +1 or -1 if the problem is unbounded, and then nothing else is set.
  int unbounded_direction = 0;
};

/// The objective must not be constant.
Window find_window(const Problem& problem, const Box& box, SignChecker& signs, Watch& watch);

}  // namespace atomopt
