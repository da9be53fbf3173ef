#include "provers/signs/exact_profile.hpp"

#include "duals/cover/moving_signs.hpp"

namespace atomopt {
namespace {

/// Until their positions show how they differ.
void pull_apart(RealRoot& left, RealRoot& right, Watch& watch) {
  constexpr int widths_between = 1 << 16;
  while (std::max(left.width(), right.width()) * widths_between > right.from() - left.to()) {
    watch.poll();
    (left.width() > right.width() ? left : right).refine();
  }
}

}  // namespace

ExactProfile::ExactProfile(FractionParts& parts, Watch& watch) {
  watch.enter("isolating the kinks, poles and turns");
  MovingSigns signs(
      [&](const Polynomial& each) { return std::pair(real_roots(each, watch), sign_at_infinity(each, 1)); }, watch);
  std::map<const Fraction*, Polynomial> slopes;
  const auto minimand_if_feasible = [&] {
    watch.poll();
    FractionParts::Part part(parts, signs);
    return part.is_feasible() == true ? part.minimand() : nullptr;
  };
  for (;;) {
    const Fraction* f = on_gaps.emplace_back(minimand_if_feasible());
    gaps.push_back({f != nullptr});
    if (f != nullptr) {
      if (!slopes.contains(f)) slopes.emplace(f, f->slope_numerator());
      gaps.back().slope = signs.sign(slopes.at(f)).value();
    }
    const RealRoot* root = signs.move_on();
    if (root == nullptr) break;
    at_points.push_back(minimand_if_feasible());
    roots.push_back(*root);
    signs.look_past();
  }
  for (int k = 1; k < count(roots); ++k) pull_apart(roots[k - 1], roots[k], watch);
  constexpr long position_bits = 70;
  for (int k = 0; k < count(roots); ++k)
    points.push_back({roots[k].approximate(position_bits, watch), at_points[k] != nullptr});
}

}  // namespace atomopt
