#include "provers/balls/turns.hpp"

namespace atomopt {
namespace {

constexpr int cuts_toward_a_crowd = 64;

}  // namespace

bool oscillates_within(const Tape& tape, const Segment& extent, Watch& watch) {
  if (extent.is_point()) return false;
  Evaluator evaluator(tape, extent, watch);
  for (int index = 0; index < tape.size(); ++index) {
    const TapeNode& node = tape[index];
    if (!node.is_wave()) continue;
    const int angle = node.operands.front();
    if (tape[angle].is_affine || evaluator.domain(angle) == Domain::nowhere) continue;
    const std::optional<Rational> least = evaluator.lower(angle);
    const std::optional<Rational> most = evaluator.upper(angle);
    if (!least || !most || *most - *least > 1) return true;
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
    if (found == parts.end()) return std::nullopt;
    segment = *found;
  }
  return segment;
}

}  // namespace atomopt
