#include "check/segments.hpp"

namespace atomopt {
namespace {

/// The branches of one that is a constant minus an abs, or plus a minimum.
std::vector<Branch> parts_of(const Tape& tape, const Branch& whole) {
  Combination sum = tape.opened(whole.node);
  std::erase_if(sum.terms, [](const auto& term) { return term.second == 0; });
  if (sum.terms.size() != 1 || sum.polynomial.degree() > 0) return {};
  const TapeNode& kink = tape[sum.terms.begin()->first];
  const Rational weight = whole.weight * sum.terms.begin()->second;
  const Rational shift = whole.shift + whole.weight * sum.polynomial.coefficient(0);
  if (kink.operation == Primitive::abs && weight < 0)
    return {{kink.operands[0], weight, shift}, {kink.operands[0], -weight, shift}};
  if (kink.operation == Primitive::minimum && weight > 0)
    return {{kink.operands[0], weight, shift}, {kink.operands[1], weight, shift}};
  return {};
}

void include_condition(Feasibility& all, const Feasibility& one) {
  if (all.domain == Domain::everywhere) all.obstacle = one.obstacle;
  all.domain = std::max(all.domain, one.domain);
}

Feasibility where_holds(const SignCondition& condition, Evaluator& evaluator) {
  Feasibility found{evaluator.domain(condition.node), evaluator.obstacle(condition.node)};
  if (found.domain == Domain::nowhere) return found;
  const SignSet signs = evaluator.signs(condition.node);
  if (!signs.meets(condition.allowed)) return {Domain::nowhere};
  if (!signs.is_within(condition.allowed))
    include_condition(found,
                      {condition.allowed.zero ? Domain::closed_edge : Domain::open_edge,
                       evaluator.jump(condition.node) != no_node ? evaluator.jump(condition.node) : condition.node});
  return found;
}

Feasibility where_holds(const SignCases& cases, Evaluator& evaluator) {
  Feasibility any{Domain::nowhere};
  for (const std::vector<SignCondition>& conditions : cases) {
    Feasibility all;
    for (auto next = conditions.begin(); next != conditions.end() && all.domain != Domain::nowhere; ++next)
      include_condition(all, where_holds(*next, evaluator));
    if (all.domain == Domain::everywhere) return all;
    if (all.domain < any.domain) any = all;
  }
  return any;
}

/// Between two values of t.
void add_low_span(const Segment& segment, std::pair<double, double> span, Lows& lows) {
  constexpr double least_loose_width = 0.125;
  const auto place_at = [&](double t) {
    return t == 0 && segment.ray() != 0 ? segment.anchor_end() : segment.at(exact(t));
  };
  const Place one = place_at(span.first);
  const Place other = place_at(span.second);
  lows.add(outer_extent(std::min(one, other), std::max(one, other)), span.second - span.first >= least_loose_width);
}

}  // namespace

std::optional<Rational> Branch::floor(Evaluator& evaluator) const {
  const std::optional<Rational> end = weight > 0 ? evaluator.lower(node) : evaluator.upper(node);
  return end ? std::optional(shift + weight * *end) : std::nullopt;
}

std::optional<SeriesFloor> Branch::series(Evaluator& evaluator) const {
  std::optional<ScaledSeries> found = evaluator.series(node);
  return found ? std::optional(SeriesFloor(std::move(*found), weight, shift)) : std::nullopt;
}

SegmentChecker::SegmentChecker(const ScalarProblem& problem, Watch& watch)
    : problem_(problem), watch_(watch), branches_{{problem.minimand}} {
  constexpr int most_branches = 1000;
  for (int k = 0; k < count(branches_) && count(branches_) < most_branches;) {
    const std::vector<Branch> parts = parts_of(problem.tape, branches_[k]);
    if (parts.empty()) {
      ++k;
    } else {
      branches_[k] = parts.front();
      branches_.push_back(parts.back());
    }
  }
}

Feasibility SegmentChecker::feasibility(Evaluator& evaluator) const {
  Feasibility all;
  for (const SignCases& cases : problem_.constraints) {
    include_condition(all, where_holds(cases, evaluator));
    if (all.domain == Domain::nowhere) return all;
  }
  include_condition(all, {evaluator.domain(problem_.minimand), evaluator.obstacle(problem_.minimand)});
  return all;
}

Domain SegmentChecker::feasibility_at(const Place& point, long bits) const {
  Evaluator evaluator(problem_.tape, {point, point, Anchor::none, {1, bits}}, watch_);
  return feasibility(evaluator).domain;
}

bool SegmentChecker::rules_out(Evaluator& evaluator, const std::optional<Rational>& lower) const {
  if (feasibility(evaluator).domain == Domain::nowhere) return true;
  if (!lower) return false;
  return evaluator.lower(problem_.minimand) >= *lower || std::ranges::all_of(branches_, [&](const Branch& branch) {
           if (branch.floor(evaluator) >= *lower) return true;
           const std::optional<SeriesFloor> series = branch.series(evaluator);
           return series && !series->find_dip(*lower);
         });
}

bool SegmentChecker::rules_out(Evaluator& evaluator, const Segment& segment, const Rational& lower, Lows& lows) const {
  if (feasibility(evaluator).domain == Domain::nowhere) return true;
  const std::optional<Rational> whole_floor = evaluator.lower(problem_.minimand);
  if (whole_floor > lows.upper || (lows.upper <= 0 && evaluator.signs(problem_.minimand).single() == 1)) return true;
  return std::ranges::all_of(branches_, [&](const Branch& branch) {
    const std::optional<Rational> floor = std::max(whole_floor, branch.floor(evaluator));
    if (floor > lows.upper) return true;
    const std::optional<SeriesFloor> series = branch.series(evaluator);
    if (!series || segment.is_point()) {
      lows.add(outer_extent(segment.from, segment.to), true);
    } else {
      const std::vector<std::pair<double, double>> spans = series->low_spans(lows.upper, lower);
      if (spans.empty()) return true;
      for (const std::pair<double, double>& span : spans) add_low_span(segment, span, lows);
    }
    return floor >= lower || (series && !series->find_dip(lower));
  });
}

bool SegmentChecker::rules_out(const EnclosedPiece& piece, const std::optional<Rational>& lower, Lows* lows) const {
  const std::optional<int> node = piece.by_cases ? pivot(piece.segment) : std::nullopt;
  for (int sign = node ? -1 : 1; sign <= 1; ++sign) {
    Evaluator evaluator(problem_.tape, piece.segment, watch_, {node.value_or(no_node), sign});
    if (!(lows != nullptr && lower ? rules_out(evaluator, piece.segment, *lower, *lows) : rules_out(evaluator, lower)))
      return false;
  }
  return true;
}

std::optional<int> SegmentChecker::pivot(const Segment& segment) const {
  if (segment.anchor != Anchor::none) return std::nullopt;
  Evaluator evaluator(problem_.tape, segment, watch_);
  const Feasibility found = feasibility(evaluator);
  if (found.domain == Domain::nowhere || found.obstacle == no_node) return std::nullopt;
  int node = evaluator.vanishing_factor(found.obstacle);
  // Regrouping can tell the sign of a node from the side of a kink inside it.
  while (segment.accuracy.regroups && evaluator.obstacle(node) != no_node && evaluator.obstacle(node) != node)
    node = evaluator.vanishing_factor(evaluator.obstacle(node));
  return evaluator.domain(node) == Domain::everywhere && evaluator.jump(node) == no_node ? std::optional(node)
                                                                                         : std::nullopt;
}

// A pivot is continuous, so it has a root here, and tends to 0 from either sign.
std::optional<int> SegmentChecker::crossing(const Segment& segment) const {
  const std::optional<int> node = pivot(segment);
  if (!node) return std::nullopt;
  const auto sign_at_end = [&](const Place& end) {
    return Evaluator(problem_.tape, {end, end, Anchor::none, segment.accuracy}, watch_)
        .signs(*node)
        .single()
        .value_or(0);
  };
  return sign_at_end(segment.from) * sign_at_end(segment.to) < 0 ? node : std::nullopt;
}

bool SegmentChecker::meets_constraints(const Segment& segment) const {
  Evaluator evaluator(problem_.tape, segment, watch_);
  return std::ranges::all_of(problem_.constraints, [&](const SignCases& cases) {
    return where_holds(cases, evaluator).domain == Domain::everywhere;
  });
}

std::optional<Rational> SegmentChecker::ceiling(const EnclosedPiece& witness) const {
  const std::optional<int> node = witness.by_cases ? crossing(witness.segment) : std::nullopt;
  Evaluator evaluator(problem_.tape, witness.segment, watch_, {node.value_or(no_node), 0});
  if (feasibility(evaluator).domain != Domain::everywhere) return std::nullopt;
  return witness.segment.accuracy.regroups ? evaluator.limits(problem_.minimand).second
                                           : evaluator.upper(problem_.minimand);
}

bool SegmentChecker::shows_unbounded(const EnclosedPiece& witness) const {
  const std::optional<int> node = witness.by_cases ? crossing(witness.segment) : std::nullopt;
  for (int sign = node ? -1 : 1; sign <= 1; sign += 2) {
    Evaluator evaluator(problem_.tape, witness.segment, watch_, {node.value_or(no_node), sign});
    if (feasibility(evaluator).domain == Domain::everywhere && evaluator.falls_without_bound(problem_.minimand))
      return true;
  }
  return false;
}

}  // namespace atomopt
