#include "api/probe.hpp"

#include <deque>

#include "check/segments.hpp"
#include "check/signs.hpp"
#include "model/expression/pieces.hpp"
#include "model/numbers/real.hpp"
#include "model/polynomial/fixed_point.hpp"
#include "provers/balls/cutting.hpp"

namespace atomopt {
namespace {

/// A few more than a double has.
constexpr long value_bits = 60;
constexpr long value_bits_in_rows = 36;

Tape tape_for(const ExpressionProblem& problem) {
  return Tape(Powers::expanded, problem.objective().node().has_data_sum ? Sums::kept : Sums::written_out);
}

std::optional<bool> holds_at_point(const ScalarProblem& constraints, const Rational& x, Watch& watch) {
  const Domain domain = SegmentChecker(constraints, watch).feasibility_at(x, Accuracy().bits);
  if (domain != Domain::everywhere && domain != Domain::nowhere) return std::nullopt;
  return domain == Domain::everywhere;
}

std::optional<double> value_at_point(const Tape& tape, int node, const Rational& x, Watch& watch) {
  constexpr long most_bits = 8192;
  for (long bits = 128; bits <= most_bits; bits *= 8) {
    Evaluator evaluator(tape, {x, x, Anchor::none, {1, bits}}, watch);
    if (evaluator.domain(node) == Domain::nowhere) return std::numeric_limits<double>::quiet_NaN();
    const std::optional<Rational> lower = evaluator.lower(node);
    const std::optional<Rational> upper = evaluator.upper(node);
    if (evaluator.domain(node) != Domain::everywhere || !lower || !upper) continue;
    const long wanted = tape.sums() == Sums::kept ? value_bits_in_rows : value_bits;
    if (*upper - *lower <= abs(*upper) * power_of_two(-wanted) + power_of_two(-1000))
      return to_double((*lower + *upper) / 2);
  }
  return std::nullopt;
}

/// The objective on one tape, with each piece of a piecewise one added when it is first needed.
class ObjectiveValues {
 public:
  explicit ObjectiveValues(const ExpressionProblem& problem) : problem_(problem), tape_(tape_for(problem)) {}

  std::optional<double> at(const Rational& x, Watch& watch) {
    const Pieces* pieces = pieces_of(problem_);
    if (pieces != nullptr && (x < pieces->breaks.front() || x > pieces->breaks.back()))
      return std::numeric_limits<double>::quiet_NaN();
    const int index = pieces != nullptr ? pieces->index_at(x) : 0;
    const Expression objective = pieces != nullptr ? on_piece(problem_, index).objective() : problem_.objective();
    // A tape would expand a long series.
    if (const Polynomial* polynomial = objective.polynomial())
      return to_double(approximate_value(*polynomial, x, value_bits));
    if (!nodes_.contains(index)) nodes_.emplace(index, tape_.add(objective));
    return value_at_point(tape_, nodes_.at(index), x, watch);
  }

 private:
  const ExpressionProblem& problem_;
  Tape tape_;
  std::map<int, int> nodes_;
};

Place end_at(double end) { return isfinite(end) ? Place(exact(end)) : Place::infinity(end < 0 ? -1 : 1); }

/// Off the middle, where coincidences gather.
double inner_point(const Segment& segment) { return to_double(segment.at(Rational(41, 107)).approximate(64)); }

}  // namespace

std::vector<Probe> probe(const ExpressionProblem& problem, const std::vector<double>& points, Watch& watch) {
  // Polynomials are taken as they are, which spares a matrix its invariants.
  ExpressionProblem others = ExpressionProblem::minimize(0);
  Problem polynomials = Problem::minimize(0);
  for (const Alternatives& constraint : problem.constraints()) {
    const std::optional<Problem> plain = ExpressionProblem::minimize(0).subject_to(constraint).polynomial();
    if (plain) polynomials.subject_to(plain->constraints().front());
    if (!plain) others.subject_to(constraint);
  }
  const ScalarProblem constraints(others, watch);
  ObjectiveValues values(problem);
  std::vector<Probe> probes;
  for (const double point : points) {
    const Rational x = exact(point);
    probes.push_back(
        {is_feasible(polynomials, x) ? holds_at_point(constraints, x, watch) : false, values.at(x, watch)});
  }
  return probes;
}

std::vector<double> undefined_places(const ExpressionProblem& problem, double from, double to, Watch& watch) {
  constexpr int most_places = 6;
  const int most_segments = problem.objective().node().has_data_sum ? 12 : 100;
  constexpr int most_enclosed_nodes = 20'000;
  if (pieces_of(problem) != nullptr || !(from < to)) return {};
  Tape tape = tape_for(problem);
  std::vector<int> roots;
  const auto add_root = [&](const Expression& part) {
    if (part.polynomial() == nullptr) roots.push_back(tape.add(part));
  };
  add_root(problem.objective());
  for (const Alternatives& constraint : problem.constraints()) {
    for (const std::vector<ExpressionConstraint>& parts : constraint.cases) {
      for (const ExpressionConstraint& part : parts) add_root(part.matrix(0, 0));
    }
  }
  if (roots.empty()) return {};
  std::vector<double> places;
  const Segments first = segments_between(end_at(from), end_at(to), {4, 64});
  std::deque<Segment> open(first.begin(), first.end());
  for (int left = std::clamp(most_enclosed_nodes / tape.size(), count(first), most_segments);
       left > 0 && !open.empty() && count(places) < most_places; --left, open.pop_front()) {
    Evaluator evaluator(tape, open.front(), watch);
    Domain worst = Domain::everywhere;
    for (const int root : roots) worst = std::max(worst, evaluator.domain(root));
    const double inside = inner_point(open.front());
    if (worst == Domain::everywhere || !isfinite(inside)) continue;
    if (worst == Domain::nowhere) places.push_back(inside);
    if (worst != Domain::nowhere) std::ranges::move(halves(open.front()), std::back_inserter(open));
  }
  return places;
}

}  // namespace atomopt
