#include "check/jumps.hpp"

namespace atomopt {
namespace {

/// As log2 of the width of the segment beside the point, over its size.
constexpr long width_beside = -96;
constexpr Accuracy accuracy_beside{8, 384};

}  // namespace

std::optional<int> step_beside(const Tape& tape, int node, const Place& point, int side, Watch& watch) {
  const Place beside = point + Place(side * power_of_two((point.is_zero() ? 0 : point.exponent()) + width_beside));
  Segment segment{std::min(point, beside), std::max(point, beside), Anchor::none, accuracy_beside};
  if (Evaluator(tape, segment, watch).jump(node) == no_node) return 0;
  segment.anchor = side < 0 ? Anchor::to : Anchor::from;
  segment.accuracy.regroups = true;
  Evaluator near(tape, segment, watch);
  Evaluator at(tape, {point, point, Anchor::none, accuracy_beside}, watch);
  const auto [least, most] = near.limits(node);
  const std::optional<Rational> lower = at.lower(node);
  const std::optional<Rational> upper = at.upper(node);
  if (!lower || !upper) return std::nullopt;
  if (least > upper) return 1;
  if (most && *most < *lower) return -1;
  if (least == upper && most == lower) return 0;
  const std::optional<Symbolic> limit = near.exact_value(node);
  return limit && limit == at.exact_value(node) ? std::optional(0) : std::nullopt;
}

}  // namespace atomopt
