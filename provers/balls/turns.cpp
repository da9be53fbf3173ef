#include "provers/balls/turns.hpp"

#include <fmt/format.h>

#include "check/segments.hpp"

namespace atomopt {
namespace {

constexpr int cuts_toward_a_crowd = 64;
/// Each doubles the turns to follow, and these make more than a proof may have pieces.
constexpr int most_forks = 16;
/// As log2 of a relative width.
constexpr long width_of_a_place = -32;
constexpr double angle_beyond_a_series = 64;

/// Toward 0 each cut squares the width, so a descent has to end long before its last cut.
bool has_run_into_zero(const Segment& segment) {
  constexpr long least_width = -1024;
  return (segment.to - segment.from).exponent() < least_width;
}

/// The nodes that only serve branches which are not taken, as the sine in gamma's reflection does for positive x.
std::vector<bool> idle_nodes(const Tape& tape, Evaluator& evaluator) {
  std::vector<bool> is_idle(tape.size());
  std::vector<bool> is_needed(tape.size());
  for (int index = tape.size() - 1; index >= 0; --index) {
    const TapeNode& node = tape[index];
    is_idle[index] = is_idle[index] && !is_needed[index];
    std::vector<int> needed = indices_below(is_idle[index] ? 0 : count(node.operands));
    if (node.selects() && !is_idle[index]) {
      needed = node.selected(evaluator.signs(node.operands.back()));
      needed.push_back(count(node.operands) - 1);
    }
    for (const int operand : node.operands) is_idle[operand] = true;
    for (const int k : needed) is_needed[node.operands[k]] = true;
  }
  return is_idle;
}

}  // namespace

double widest_angle(const Tape& tape, const Segment& segment, Watch& watch) {
  Evaluator evaluator(tape, segment, watch);
  const std::vector<bool> is_idle = idle_nodes(tape, evaluator);
  double widest = 0;
  for (int index = 0; index < tape.size(); ++index) {
    if (tape[index].is_wave() && !is_idle[index])
      widest = std::max(widest, change_of(tape[index].operands.front(), evaluator));
  }
  return widest;
}

bool has_too_many_turns(const Tape& tape, const Segment& segment, Watch& watch) {
  return widest_angle(tape, segment, watch) > std::ldexp(angle_beyond_a_series, most_forks - 2);
}

bool oscillates_within(const Tape& tape, const Segment& extent, Watch& watch) {
  if (extent.is_point()) return false;
  Evaluator evaluator(tape, extent, watch);
  for (int index = 0; index < tape.size(); ++index) {
    const TapeNode& node = tape[index];
    if (!node.is_wave()) continue;
    const int angle = node.operands.front();
    if (!tape[angle].is_affine && change_of(angle, evaluator) > 1) return true;
  }
  return false;
}

bool turns_without_end(const Tape& tape, Evaluator& evaluator) {
  for (int index = 0; index < tape.size(); ++index) {
    if (!tape[index].is_wave() || evaluator.domain(index) == Domain::nowhere) continue;
    const int angle = tape[index].operands.front();
    if (!evaluator.lower(angle) || !evaluator.upper(angle)) return true;
  }
  return false;
}

std::optional<Segment> crowded_part(const Tape& tape, Segment segment, Watch& watch) {
  const auto is_crowded = [&](const Segment& part) {
    Evaluator evaluator(tape, part, watch);
    return turns_without_end(tape, evaluator);
  };
  if (segment.is_point() || !is_crowded(segment)) return std::nullopt;
  for (int cuts = 0; cuts < cuts_toward_a_crowd; ++cuts) {
    const Segments parts = halves(segment);
    const auto found = std::ranges::find_if(parts, is_crowded);
    if (found == parts.end() || has_run_into_zero(*found)) return std::nullopt;
    segment = *found;
  }
  return segment;
}

bool needs_too_many_pieces(const ScalarProblem& problem, Segment segment, const Rational& level, Watch& watch) {
  if (!has_too_many_turns(problem.tape, segment, watch)) return false;
  const SegmentChecker checker(problem, watch);
  for (int cuts = 0, forks = 0; cuts < cuts_toward_a_crowd && !has_run_into_zero(segment); ++cuts) {
    std::multimap<double, Segment> open;
    for (const Segment& half : halves(segment)) {
      Evaluator evaluator(problem.tape, half, watch);
      if (checker.feasibility(evaluator).domain == Domain::nowhere || evaluator.lower(problem.minimand) >= level)
        continue;
      if (const double angle = widest_angle(problem.tape, half, watch); angle > angle_beyond_a_series)
        open.emplace(angle, half);
    }
    if (open.empty()) return false;
    if (open.size() > 1 && ++forks == most_forks) return true;
    segment = open.rbegin()->second;
  }
  return false;
}

Stopped too_many_turns(const Segment& segment, std::string_view question) {
  if (relative_width(segment) < width_of_a_place) return unresolved_at(segment, question);
  return {StopReason::unresolved,
          fmt::format("{} could not be decided between {} and {}, where a wave turns too often; narrow the interval",
                      question, to_decimal(segment.from.approximate(128), 12),
                      to_decimal(segment.to.approximate(128), 12))};
}

}  // namespace atomopt
