// Covers the open regions with Taylor pieces at one precision, and leaves open what that precision cannot close.
#pragma once

#include "duals/cover/findings.hpp"
#include "duals/cover/window_problem.hpp"

namespace atomopt {

/// The primal search, as the duals see it.
class AtomSearch {
 public:
  virtual ~AtomSearch() = default;
  /// Promising points of [from, to], best first. `hint` is a feasible point there that beats all found so far.
  virtual std::vector<double> atoms(WindowProblem<double>& window, double from, double to,
                                    std::optional<double> hint) = 0;
  /// The same where doubles cannot hold the problem as it stands. The points are shares of the way from `from` to `to`.
  virtual std::vector<double> rescaled_atoms(const Problem& problem, const Rational& from, const Rational& to) = 0;
};

struct SweepTask {
  const Problem& problem;
  const Box& box;
  const Rational& window_from;
  const Rational& window_to;
  /// The relative width that a candidate's enclosure must reach.
  const Rational& tolerance;
  AtomSearch& primal;
  Watch& watch;
  /// Where the user's variable is 0, since the accuracy of a position is relative to that.
  Rational origin = 0;
};

/// Without seeds it finds no candidates, and only closes what lies above the ceiling.
enum class Seeds { atoms, none };

/// If it is stopped, the findings still account for the whole window.
/// With `most_open`, it ends once it has left that many cells open without meeting a feasible point.
void sweep(const SweepTask& task, long bits, Findings& findings, Seeds seeds = Seeds::atoms,
           std::optional<int> most_open = {});

}  // namespace atomopt
