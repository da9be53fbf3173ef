#include "provers/basins/basins.hpp"

#include <map>

#include "duals/cover/descent.hpp"

namespace atomopt {
namespace {

using Shape = DoubleCell::Shape;

/// Enough for a filter of 20,000 taps whose ripples all tie.
constexpr int most_cells = 200'000;
/// The first few may lie above a minimum that has yet to be found.
constexpr int most_flat_lows = 64;
/// More than these are a sign of terms that cancel, as in the margin of an approximation.
constexpr int most_rough_cells = 500;
/// Relative to the ends.
constexpr double least_cell_width = 0x1p-40;
/// Cells keep between this and its reciprocal, so that a low at 0 or at infinity ends the search soon.
constexpr double furthest_cut = 0x1p60;
/// Ranges are blurred by 2^-500.
constexpr double least_clear_value = 0x1p-440;
/// A value that rounding blurs by more than this share calls for exact shifts.
constexpr double most_blur = 0x1p-10;

double cut_of(const DoubleCell& cell) {
  if (!isfinite(cell.to)) return cell.from * std::max(cell.from, 4.0);
  if (!isfinite(cell.from)) return cell.to * std::max(-cell.to, 4.0);
  const double ratio = cell.to / cell.from;
  const bool is_wide = ratio > 0 && isfinite(ratio) && (ratio > 16 || ratio < 1.0 / 16);
  return is_wide ? ldexp(cell.from, std::ilogb(ratio) / 2) : (cell.from + cell.to) / 2;
}

Shape shape_of(const DoubleJet& jet) {
  if (!jet.is_smooth) return Shape::unknown;
  if (jet.slope.sign() != 0) return jet.slope.sign() < 0 ? Shape::falling : Shape::rising;
  return jet.curvature.sign() > 0 ? Shape::convex : Shape::unknown;
}

class BasinSearch {
 public:
  BasinSearch(DoubleTape& tape, double margin) : tape_(tape), margin_(margin) {}

  std::optional<BasinCover> run(const std::vector<DoubleCell>& start, Watch& watch) {
    for (const DoubleCell& cell : start) enqueue(cell);
    for (int done = 0; !open_.empty() && !is_high(open_.begin()->second); ++done) {
      watch.poll();
      DoubleCell cell = open_.extract(open_.begin()).mapped();
      if (isfinite(cell.to - cell.from)) examine(cell);
      if (is_high(cell) || cell.shape != Shape::unknown) {
        settled_.push_back(cell);
      } else if (flat_lows_ > most_flat_lows || done > most_cells ||
                 std::max(abs(ceiling_), abs(cell.floor)) < least_clear_value || !split(cell)) {
        return std::nullopt;
      }
    }
    for (const auto& entry : open_) settled_.push_back(entry.second);
    return grouped();
  }

 private:
  bool is_high(const DoubleCell& cell) const { return cell.floor > ceiling_ + margin_ * abs(ceiling_); }

  static void raise_floor(DoubleCell& cell, double floor) { cell.floor = std::max(cell.floor, floor); }

  /// The narrowest of equals comes first, so that a pole is met soon.
  void enqueue(DoubleCell cell) {
    const bool is_ray = !isfinite(cell.to - cell.from);
    raise_floor(cell, is_ray ? tape_.range_on_ray(isfinite(cell.from) ? cell.from : cell.to).lower
                             : tape_.range(cell.from, cell.to, cell.shift).lower);
    open_.emplace(std::pair(cell.floor, cell.to - cell.from), cell);
  }

  /// No cell around such a point gets a shape, however small it is, as in the passband of a Butterworth filter.
  bool is_flat_low(double x, const DoubleRange& value, Shift shift) {
    if (value.lower > ceiling_ + margin_ * abs(ceiling_)) return false;
    const DoubleJet jet = tape_.jet(x, x, shift);
    return jet.is_smooth && shape_of(jet) == Shape::unknown && jet.curvature.sign() == 0;
  }

  void examine(DoubleCell& cell) {
    const double middle = (cell.from + cell.to) / 2;
    const DoubleRange sample = tape_.range(middle, middle, cell.shift);
    ceiling_ = std::min(ceiling_, sample.upper);
    const bool is_clear = sample.is_finite() && sample.width() <= most_blur * std::max(sample.size(), abs(ceiling_));
    if (!is_clear) cell.shift = Shift::exact;
    flat_lows_ += int{is_flat_low(middle, sample, cell.shift)};
    // Derivatives gain nothing until the plain range is of the size of the values, unless terms cancel.
    const bool is_rough = ceiling_ - cell.floor > std::max(sample.size(), abs(ceiling_));
    if (is_high(cell) || (is_rough && ++rough_cells_ <= most_rough_cells)) return;
    const DoubleJet whole = tape_.jet(cell.from, cell.to, cell.shift);
    cell.shape = shape_of(whole);
    const bool falls = whole.slope.middle() < 0;
    raise_floor(cell,
                floor_from_end(tape_, falls ? cell.to : cell.from, falls ? cell.from : cell.to, whole, cell.shift));
  }

  bool split(const DoubleCell& cell) {
    const double cut = cut_of(cell);
    const double width = cell.to - cell.from;
    if (abs(cut) > furthest_cut || width < std::max(least_cell_width * abs(cut), 1 / furthest_cut)) return false;
    enqueue({cell.from, cut, -infinity<double>(), cell.shift});
    enqueue({cut, cell.to, -infinity<double>(), cell.shift});
    return true;
  }

  std::optional<BasinCover> grouped() {
    std::ranges::sort(settled_, {}, &DoubleCell::from);
    BasinCover cover;
    for (const DoubleCell& cell : settled_) {
      if (is_high(cell)) {
        cover.high.push_back(cell);
      } else if (cover.basins.empty() || cover.basins.back().back().to != cell.from ||
                 cover.basins.back().back().shape > cell.shape) {
        cover.basins.push_back({cell});
      } else {
        cover.basins.back().push_back(cell);
      }
    }
    return cover;
  }

  DoubleTape& tape_;
  double margin_;
  double ceiling_ = infinity<double>();
  int flat_lows_ = 0;
  int rough_cells_ = 0;
  std::multimap<std::pair<double, double>, DoubleCell> open_;
  std::vector<DoubleCell> settled_;
};

}  // namespace

std::optional<BasinCover> find_basins(DoubleTape& tape, const std::vector<DoubleCell>& start, double margin,
                                      Watch& watch) {
  return BasinSearch(tape, margin).run(start, watch);
}

BasinBottom bottom_of(DoubleTape& tape, const Basin& basin) {
  const double from = basin.front().from;
  const double to = basin.back().to;
  Shift shift = std::ranges::max(basin, {}, &DoubleCell::shift).shift;
  for (const auto& [end, inward] : {std::pair(from, 1), std::pair(to, -1)}) {
    const DoubleJet jet = tape.jet(end, end, shift);
    if (jet.slope.sign() == inward) return {end, jet.value};
  }
  BasinBottom bottom;
  const auto look_at = [&](double x) {
    const DoubleJet jet = tape.jet(x, x, shift);
    const double distance = jet.slope.size() / jet.curvature.lower;
    // The last test keeps the value to the last digit of a double.
    const bool is_sharp = jet.is_smooth && jet.value.is_finite() && distance >= 0 && distance <= 0x1p-40 * abs(x) &&
                          distance * jet.slope.size() <= 0x1p-56 * jet.value.size();
    bottom = {x, jet.value};
    if (is_sharp) bottom = {x - jet.slope.middle() / jet.curvature.middle(), jet.value, distance + 0x1p-52 * abs(x)};
    return jet;
  };
  bracketed_root(to, from, (from + to) / 2, [&](double x) {
    DoubleJet jet = look_at(x);
    if (!bottom.error && jet.slope.sign() == 0 && std::exchange(shift, Shift::exact) != Shift::exact) jet = look_at(x);
    const bool is_last = bottom.error || !jet.is_smooth || jet.slope.sign() == 0;
    return std::array{is_last ? 0 : jet.slope.middle(), jet.curvature.middle(), 0.0};
  });
  return bottom;
}

}  // namespace atomopt
