#include "provers/local_values.hpp"

#include "check/segments.hpp"
#include "model/expression/pieces.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/fixed_point.hpp"
#include "provers/balls/turns.hpp"

namespace atomopt {
namespace {

constexpr int order_on_tiny_intervals = 6;
/// A few more than a double has.
constexpr long estimate_bits = 64;

template <class ValueAt>
Interval sampled(const Rational& from, const Rational& to, ValueAt value_at) {
  Interval bounds;
  for (const Rational& x : from == to ? std::vector{from} : std::vector{from, (from + to) / 2, to}) {
    const std::optional<Rational> value = value_at(x);
    if (value) bounds = {std::min(bounds.lower.value_or(*value), *value), std::max(bounds.upper, value)};
  }
  return bounds;
}

}  // namespace

const ExpressionProblem& LocalValues::problem_at(const Rational& x) {
  const Pieces* pieces = pieces_of(problem_);
  if (pieces == nullptr) return problem_;
  if (const int index = pieces->index_at(x); std::exchange(index_, index) != index) {
    piece_ = on_piece(problem_, index);
    scalar_.reset();
    minimand_.reset();
  }
  return piece_.value();
}

const ScalarProblem& LocalValues::scalar_at(const Rational& x) {
  const ExpressionProblem& problem = problem_at(x);
  return scalar_ ? *scalar_
                 : scalar_.emplace(has_spectral_objective(problem) ? spectral_domain(problem) : problem, watch_);
}

Interval LocalValues::between(const Rational& from, const Rational& to, long bits) {
  const ExpressionProblem& problem = problem_at(from);
  if (has_spectral_objective(problem)) {
    const SpectralValues& values = estimates_ ? *estimates_ : estimates_.emplace(problem, estimate_bits, watch_);
    return sampled(from, to, [&](const Rational& x) { return values.at(x); });
  }
  if (const Polynomial* objective = problem.objective().polynomial();
      objective != nullptr && objective->degree() > most_plain_degree)
    return sampled(from, to, [&](const Rational& x) { return approximate_value(*objective, x, estimate_bits); })
        .in_sense(problem.sense());
  if (!minimand_) {
    Tape own;
    const int root = own.add(problem.minimand());
    minimand_.emplace(std::move(own), root);
  }
  const auto& [tape, node] = *minimand_;
  Evaluator evaluator(tape, {from, to, Anchor::none, {order_on_tiny_intervals, bits}}, watch_);
  return evaluator.domain(node) == Domain::nowhere ? Interval()
                                                   : Interval{evaluator.lower(node), evaluator.upper(node)};
}

Domain LocalValues::feasibility(const Rational& from, const Rational& to, long bits) {
  const ScalarProblem& scalar = scalar_at(from);
  Evaluator evaluator(scalar.tape, {from, to, Anchor::none, {order_on_tiny_intervals, bits}}, watch_);
  return SegmentChecker(scalar, watch_).feasibility(evaluator).domain;
}

bool LocalValues::oscillates_between(const Rational& from, const Rational& to) {
  return oscillates_within(scalar_at(from).tape,
                           {from, to, Anchor::none, {order_on_tiny_intervals, Accuracy().bits + height_bits(from)}},
                           watch_);
}

}  // namespace atomopt
