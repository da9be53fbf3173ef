// Proven answers for problems in one variable.
#pragma once

#include <atomopt/check.hpp>
#include <atomopt/control.hpp>
#include <atomopt/relaxation.hpp>
#include <cstddef>
#include <iosfwd>

namespace atomopt {

enum class Status { undecided, optimal, infeasible, unbounded };
std::string_view to_string(Status status);

/// A cover of the line by pieces, which always exists, or one identity in weighted squares, which may not.
enum class ProofForm { cover, sos };

/// cover closes the line piece by piece, and is the faster by far. moments follows Pozdyayev's paper: k + 1 atoms, the
/// duals at their candidates, and the full dual's Z as the proof. Where no order closes, the cover finishes for it.
enum class Method { cover, moments };

struct Solution;

struct SolveOptions {
  /// upper - lower <= tolerance * |optimum|. Any positive number.
  Rational tolerance = Rational(1, 1000000000);
  ProofForm proof_form = ProofForm::cover;
  Control control = {};
  Method method = Method::cover;
  /// Gets an undecided solution with the bounds so far, before each stage of the work. One exact step on huge numbers
  /// cannot be stopped, and a program that will not wait for it can report the last of these.
  std::function<void(const Solution&)> interim = {};
};

/// What one call of solve did.
struct Effort {
  int atom_searches = 0;
  int atom_iterations = 0;
  /// Pieces closed by a dual or a multiplier, and pieces that needed exact signs. Rays are neither.
  int dual_pieces = 0;
  int exact_pieces = 0;
  int precision_bits = 0;
  double search_seconds = 0;
  double proof_seconds = 0;
  double check_seconds = 0;
  /// 1 if the checker did not accept a first proof, so that exact signs had to start again. That is a fault in atomopt.
  /// If the two answers differ, the status is undecided.
  int fallbacks = 0;
};

/// The first of global, local, not_minimum and infeasible that is true; undecided when the call was stopped.
enum class Verdict { undecided, global, local, not_minimum, infeasible };
std::string_view to_string(Verdict verdict);

/// A local minimizer that the atoms led to, with its duality intervals.
struct MomentCandidate {
  Rational point;
  /// Of the objective.
  Rational value;
  /// Of the atoms that led here. A global minimizer that they missed has none.
  double weight = 0;
  Verdict verdict = Verdict::undecided;
  /// From the cheapest reduced order up to the last full one. The reduced ones come with F, Z, A and b.
  std::vector<DualResult> duals = {};
};

/// The steps of Method::moments. Only the verdicts in it are proven.
struct MomentSteps {
  /// The last order tried, or the least order if even that is too large.
  int order = 0;
  /// Whether the full dual of that order gave the proof.
  bool closed = false;
  AtomsResult atoms;
  /// Ascending.
  std::vector<MomentCandidate> candidates;
};

struct Solution {
  /// Anything but undecided has passed the checker.
  Status status = Status::undecided;
  /// Why the status is undecided, or why Method::moments gave way to the cover.
  std::string reason;
  /// Decimals, rounded outward, that enclose the optimum in the problem's own sense. Empty where nothing is proven.
  std::string lower;
  std::string upper;
  /// Those bounds before rounding.
  std::optional<Rational> rational_lower;
  std::optional<Rational> rational_upper;
  /// The optimum, and every global minimizer in ascending order to 1e-10 relative. With strict constraints these are
  /// the infimum and its limit points.
  double value = 0;
  std::vector<double> points;
  /// The same, for numbers beyond the range of doubles and for points so close that their doubles are equal. A point
  /// that is a short rational is exact here.
  Rational rational_value;
  std::vector<Rational> rational_points;
  /// Whether one of the points is feasible.
  bool attained = false;
  /// Whether a minimizer is an isolated feasible point at which a matrix inequality is singular.
  bool isolated_matrix_point = false;
  Proof proof;
  /// For a proof in squares, the identity as text.
  std::string identity;
  Effort effort;
  /// `reason` for programs.
  StopReason stop_reason = StopReason::none;
  std::optional<MomentSteps> moments;
  /// For an unbounded problem, the pole that the objective falls into.
  std::optional<Rational> at;
  /// The directions, -1 and 1, in which the optimum is approached or the objective is unbounded.
  std::vector<int> at_infinity;
  /// Intervals on which an expression is optimal throughout. Of those, `points` has the ends.
  std::vector<FeasiblePart> optimal_intervals;
  /// Whether `points` may be only part of the minimizers: they crowd toward some place without end, or a rival could
  /// not be told from them.
  bool more_points = false;
  /// The name of the method that gave the proof. It is for people: the names may change with the methods.
  std::string route;
  /// The problem repeats with this period, which need not be the least. The points and intervals are then those of the
  /// one that starts at 0, or at the end of the ray.
  std::optional<Rational> period;
  /// Whether only the value is proven, as for the peak gain of a large model. The points are then those that a search
  /// in doubles found.
  bool estimated_points = false;
};

Solution solve(const Problem& problem, const SolveOptions& options = {});
/// Method::moments and ProofForm::sos need polynomials, and are otherwise bad input.
Solution solve(const ExpressionProblem& problem, const SolveOptions& options = {});

/// The object that `atomopt solve --json` prints.
std::string to_json(const Solution& solution);

struct Certification;

struct CertifyOptions {
  /// How far from the candidate to look. By default max(1e-4 |candidate|, 1e-9).
  std::optional<Rational> within = {};
  Rational tolerance = Rational(1, 1000000000);
  Control control = {};
  /// Also solve the duals at the candidate.
  bool duals = false;
  /// As in SolveOptions.
  std::function<void(const Certification&)> interim = {};
};

struct Certification {
  Verdict verdict = Verdict::undecided;
  Rational within;
  /// How much worse the candidate's value is than the proven bound, when there is a bound.
  std::optional<Rational> gap;
  /// The minimizer near the candidate; for not_minimum, the best point near it.
  std::optional<Rational> refined_point;
  /// A feasible point that is better than the candidate or than all feasible points near it. It is a decimal beside the
  /// nearest global minimizer, or that minimizer itself if it is an isolated feasible point.
  std::optional<Rational> better_point;
  /// For local, an interval in which no feasible point is better than the refined point.
  std::optional<std::pair<Rational, Rational>> minimum_on;
  /// The global answer, with its proof.
  Solution solution;
  /// Whether a local minimizer lies within the distance. The verdict can be global without one, where a feasible point
  /// is merely optimal to the tolerance.
  bool minimizer_nearby = false;
  /// If asked for: from the cheapest reduced order up to the first full one that reaches the optimum. Estimates.
  std::optional<std::vector<DualResult>> duals;
};

Certification certify(const Problem& problem, const Rational& candidate, const CertifyOptions& options = {});
/// `duals` needs polynomials.
Certification certify(const ExpressionProblem& problem, const Rational& candidate, const CertifyOptions& options = {});
/// These take a double exactly, and an integer too.
template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
Certification certify(const Problem& problem, Number candidate, const CertifyOptions& options = {}) {
  return certify(problem, Polynomial(candidate).coefficient(0), options);
}
template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
Certification certify(const ExpressionProblem& problem, Number candidate, const CertifyOptions& options = {}) {
  return certify(problem, Polynomial(candidate).coefficient(0), options);
}

struct FeasibleOptions {
  Control control = {};
};

struct FeasibleSet {
  /// False when the call was stopped, or a part of the line stays in doubt.
  bool decided = false;
  /// Disjoint and ascending.
  std::vector<FeasiblePart> parts;
  StopReason stop_reason = StopReason::none;
  /// Why it is not decided.
  std::string reason = {};
  /// What the proof leaves in doubt. If the set is decided all the same, these are slivers, and that each holds one end
  /// is an estimate.
  std::vector<Extent> open = {Extent()};
  /// Empty if the call was stopped.
  Proof proof = {};
  /// As in Solution.
  std::optional<Rational> period = {};
};

FeasibleSet feasible_set(const Problem& problem, const FeasibleOptions& options = {});
/// A point at which the objective is undefined is not feasible.
FeasibleSet feasible_set(const ExpressionProblem& problem, const FeasibleOptions& options = {});

struct BatchOptions {
  /// 0 means one for each core.
  int threads = 0;
  Rational tolerance = Rational(1, 1000000000);
  /// In seconds, for each line.
  std::optional<double> time_limit = {};
  /// Return true to stop reading. Called from several threads.
  std::function<bool()> cancelled = {};
};

struct BatchSummary {
  std::size_t answered = 0;
  std::size_t undecided = 0;
  std::size_t errors = 0;
};

/// Solves JSON Lines from `input` and writes one answer for each, in order and in constant memory.
BatchSummary solve_batch(std::istream& input, std::ostream& output, const BatchOptions& options = {});

}  // namespace atomopt
