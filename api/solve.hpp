// solve for callers that already hold a watch.
#pragma once

#include <atomopt/solve.hpp>

#include "check/checker.hpp"
#include "model/support/miscalculation.hpp"
#include "model/support/watch.hpp"
#include "provers/agreement.hpp"

namespace atomopt {

/// Ignores the control in the options.
Solution solve(const Problem& problem, const SolveOptions& options, Watch& watch);
Solution solve(const ExpressionProblem& problem, const SolveOptions& options, Watch& watch);

/// The same by the provers for expressions, even if it has only polynomials. `others` has what other methods said.
Solution solve_as_expressions(const ExpressionProblem& problem, const SolveOptions& options, Watch& watch,
                              Powers powers = Powers::expanded, Agreement* others = nullptr);
/// For a piecewise objective.
Solution solve_by_pieces(const ExpressionProblem& problem, const Rational& tolerance, Watch& watch);

/// Takes the bounds of the minimand.
void set_interval(Solution& solution, const Interval& bounds, Sense sense, const Rational& tolerance);

/// Passes bounds of the minimand to the caller's `interim`, if there is one.
void report_interim(const SolveOptions& options, const Interval& bounds, Sense sense);

/// Runs the work, and notes in the solution what stopped it, if anything.
template <class Work>
void noting_stops(Solution& solution, Watch& watch, Work work) {
  const auto stop = [&](StopReason reason, std::string message) {
    solution.stop_reason = reason;
    solution.reason = std::move(message);
  };
  try {
    const Watch::Scope scope(watch);
    work();
  } catch (const Stopped& stopped) {
    stop(stopped.reason, stopped.message);
  } catch (const Rejected& rejected) {
    stop(StopReason::proof_rejected, std::string("the checker rejected the proof: ") + rejected.what());
  } catch (const Miscalculation& fault) {
    stop(StopReason::proof_rejected, fault.what());
  } catch (const InputError& past_a_limit) {
    stop(StopReason::size_limit, past_a_limit.what());
  }
}

/// Refuses a tolerance that is not positive, or that needs more digits than a number may have.
void require_tolerance(const Rational& tolerance);

}  // namespace atomopt
