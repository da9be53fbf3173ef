// The line, cut at the ends that the linear constraints set.
#include "provers/balls/cutting.hpp"

#include <array>

namespace atomopt {
namespace {

/// Just outside the root, if that is not exact.
Place outer_place(const Cutter::AffineRoot& root, int outward) {
  if (root.is_exact) return root.place;
  const long grid = root.place.exponent() - 80;
  return round_to_grid(root.place.rational, grid, Rounding::nearest) + outward * power_of_two(grid);
}

}  // namespace

Segments first_segments(const ScalarProblem& problem, const Cutter& cutter) {
  Segment box{Place::infinity(-1), Place::infinity(1)};
  std::array<bool, 2> is_exact{};
  for (const SignCases& cases : problem.constraints) {
    if (cases.size() != 1) continue;
    for (const auto& [node, allowed] : cases.front()) {
      const std::optional<Cutter::AffineRoot> root = cutter.affine_root(node);
      if (root && !allowed.holds(-root->slope) && outer_place(*root, -1) > box.from)
        std::tie(box.from, is_exact[0]) = std::pair(outer_place(*root, -1), root->is_exact);
      if (root && !allowed.holds(root->slope) && outer_place(*root, 1) < box.to)
        std::tie(box.to, is_exact[1]) = std::pair(outer_place(*root, 1), root->is_exact);
    }
  }
  if (box.to < box.from) box.to = box.from;
  Segments parts = segments_between(box.from, box.to, cutter.first_accuracy());
  const Accuracy linear{order_outside_the_box, cutter.first_accuracy().bits};
  if (box.from.infinite == 0) {
    const Place far = beyond(box.from, -1);
    parts.insert(parts.begin(), {{Place::infinity(-1), far, Anchor::from, linear},
                                 {far, box.from, is_exact[0] ? Anchor::to : Anchor::none, linear}});
  }
  if (box.to.infinite == 0) {
    const Place far = beyond(box.to, 1);
    parts.insert(parts.end(), {{box.to, far, is_exact[1] ? Anchor::from : Anchor::none, linear},
                               {far, Place::infinity(1), Anchor::to, linear}});
  }
  return parts;
}

}  // namespace atomopt
