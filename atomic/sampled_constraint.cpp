#include "atomic/sampled_constraint.hpp"

#include <Eigen/Eigenvalues>
#include <numbers>

#include "atomic/short_poles.hpp"
#include "model/numbers/float.hpp"
#include "model/numbers/short_numbers.hpp"

namespace atomopt {
namespace {

/// As log2 of a share of the range: how near the samples come to an edge, and where they need more bits for what
/// cancels there. Where an edge forces an equality, the bound loses about the root of the first.
constexpr long edge_distance = -96;
constexpr long edge_reach = -10;
/// Where only the terms with unknowns fade, the levels are kept from growing by more than the reciprocal of this.
constexpr double least_size_share = 1e-2;
constexpr int most_probes = 100;
/// A bottom that took more than this many is likely a kink, and its neighbours are kept for the next round.
constexpr int probes_for_a_smooth_bottom = 6;
/// Of its depth: how far the level of a cut may lie above the bottom.
constexpr double depth_accuracy = 1e-3;

/// level + slope s + curvature s^2, through three samples.
struct Parabola {
  Parabola(double step_one, double rise_one, double step_other, double rise_other)
      : curvature((rise_one / step_one - rise_other / step_other) / (step_one - step_other)),
        slope(rise_one / step_one - curvature * step_one) {}

  double rise_at(double step) const { return (slope + curvature * step) * step; }
  double vertex() const { return -slope / (2 * curvature); }

  double curvature;
  double slope;
};

/// With few bits more than the step needs.
Rational stepped(const Rational& position, double step) {
  return round_to_grid(position + exact(step), std::ilogb(step) - 16, Rounding::nearest);
}

std::vector<Rational> short_vector(const Eigen::VectorXd& unit) {
  std::vector<Rational> vector;
  for (const double entry : unit) vector.push_back(round_to_grid(exact(entry), -48, Rounding::nearest));
  return vector;
}

/// Of the terms with unknowns, and of the constant ones.
std::pair<double, double> lengths_of(const RowSample& sample, const Vantage& vantage) {
  const std::vector<double> entries = sample.rows.clear_midpoints();
  const Eigen::Map<const Eigen::MatrixXd> rows(entries.data(), sample.rows.rows(), sample.rows.columns());
  const Eigen::MatrixXd scaled = rows.leftCols(vantage.scales.size()) * vantage.scales.asDiagonal();
  return {scaled.reshaped().stableNorm(), rows.rightCols(1).lpNorm<Eigen::Infinity>()};
}

}  // namespace

std::vector<PointCut> cuts_along(const PointCut& place, const Eigen::MatrixXd& vectors) {
  std::vector<PointCut> cuts;
  for (int i = 0; i < vectors.cols(); ++i) {
    for (int j = 0; j < vectors.cols(); ++j) {
      const Eigen::VectorXd unit = (vectors.col(i) + (i > j ? -1 : 1) * vectors.col(j)).normalized();
      cuts.push_back({place.constraint, place.position, short_vector(unit)});
    }
  }
  return cuts;
}

SampledConstraint::SampledConstraint(const LinearDesign& design, int index, Watch& watch)
    : inequality_(design.inequalities[index]), index_(index), watch_(watch) {
  if (!inequality_.range) return;
  const DesignRange& range = *inequality_.range;
  const auto inner = inner_ends(range, Float::bits());
  if (!inner) {
    from_ = to_ = point_inside(range);
    return;
  }
  // An open end that gives no sample is an edge like any other.
  std::tie(from_, to_) = inner_ends({range.from, range.to}, Float::bits()).value_or(*inner);
  const Rational step = power_of_two(binary_exponent(to_ - from_) + edge_distance);
  for (const auto& [end, inside] : {std::pair(from_, from_ + step), std::pair(to_, to_ - step)}) {
    if (from_ < to_ && height_bits(end) > Float::bits() / 2 && jumps_between(end, inside))
      singular_ends_.push_back(end);
  }
  if (!range.includes_from && sample_at(from_)) from_ = inner->first;
  if (!range.includes_to && sample_at(to_)) to_ = inner->second;
}

bool SampledConstraint::jumps_between(const Rational& one, const Rational& other) const {
  const std::optional<BallMatrix> first = BallMatrix::rows_at(inequality_.forms, one, watch_);
  const std::optional<BallMatrix> second = BallMatrix::rows_at(inequality_.forms, other, watch_);
  return first && second && 2 * (*first - *second).norm().bound(Rounding::down) > second->norm().bound(Rounding::up);
}

bool SampledConstraint::is_beside_edge(const Rational& position) const { return has_edge_within(position, edge_reach); }
bool SampledConstraint::is_at_edge(const Rational& position) const {
  return has_edge_within(position, edge_distance + 4);
}

Rational SampledConstraint::nearest_edge(const Rational& position) const {
  return *std::ranges::min_element(edges_, {}, [&](const Rational& edge) { return abs(position - edge); });
}

bool SampledConstraint::has_edge_within(const Rational& position, long log_share) const {
  return std::ranges::any_of(
      edges_, [&](const Rational& edge) { return abs(position - edge) < (to_ - from_) * power_of_two(log_share); });
}

std::optional<RowSample> SampledConstraint::sample_at(const Rational& position) const {
  if (std::ranges::count(singular_ends_, position) > 0) return std::nullopt;
  const Float::Precision precision(Float::bits() * (is_beside_edge(position) ? 3 : 1));
  std::optional<BallMatrix> rows = BallMatrix::rows_at(inequality_.forms, position, watch_);
  if (!rows) return std::nullopt;
  const std::vector<double> entries = rows->clear_midpoints();
  if (!std::ranges::all_of(entries, [](double entry) { return std::isfinite(entry); }))
    throw Stopped{StopReason::size_limit, "a constraint has values beyond 1e308; scale the variable or the unknowns"};
  const bool is_movable =
      std::any_of(entries.begin(), entries.end() - rows->rows(), [](double entry) { return entry != 0; });
  // Where all terms vanish there is nothing to measure a level by, and the samples beside that point speak for it.
  const bool is_edge = !is_movable && inequality_.forms.involved() > 0 && from_ < to_ &&
                       std::ranges::count(entries, 0.0) == count(entries);
  return is_edge ? std::nullopt : std::optional(RowSample{std::move(*rows), 1, {}, {}, is_movable});
}

void SampledConstraint::lay_grid(int points, const std::vector<Rational>& shared) {
  std::vector<Rational> grid{from_};
  if (from_ < to_) {
    grid.insert(grid.end(), {to_, simplest_between(from_, to_)});
    std::ranges::copy_if(shared, std::back_inserter(grid), [&](const Rational& x) { return from_ < x && x < to_; });
    std::ranges::move(short_poles(inequality_.forms, from_, to_, watch_), std::back_inserter(grid));
    const Rational width = to_ - from_;
    for (int k = 1; k < points; ++k) {
      const double share = std::pow(std::sin(std::numbers::pi * k / (2 * points)), 2);
      const long grain = binary_exponent(width) + std::ilogb(std::min(share, 1 - share) / points) - 6;
      grid.push_back(round_to_grid(from_ + exact(share) * width, grain, Rounding::nearest));
    }
  }
  std::ranges::sort(grid);
  for (const Rational& position : grid) {
    if (samples_.contains(position)) continue;
    if (std::optional<RowSample> sample = sample_at(position))
      samples_.emplace(position, *sample).first->second.uses = 1;
  }
  for (int k = 1; k < count(grid); ++k) {
    const bool has_left = samples_.contains(grid[k - 1]);
    if (has_left != samples_.contains(grid[k]))
      close_in_on_edge(grid[has_left ? k - 1 : k], grid[has_left ? k : k - 1]);
  }
}

void SampledConstraint::close_in_on_edge(Rational inside, Rational outside) {
  const Rational least = power_of_two(binary_exponent(to_ - from_) + edge_distance);
  const auto keeps = [&](const Rational& position) {
    std::optional<RowSample> sample = sample_at(position);
    if (sample) samples_.emplace(position, std::move(*sample)).first->second.uses = 1;
    return sample.has_value();
  };
  // Most edges are single points, and need no bisection.
  edges_.push_back(outside);
  if (abs(inside - outside) <= least || keeps(outside + (inside - outside).sign() * least)) return;
  while (abs(inside - outside) > least) {
    const Rational middle = short_midpoint(std::min(inside, outside), std::max(inside, outside));
    edges_.back() = middle;
    (sample_at(middle) ? inside : outside) = middle;
  }
  keeps(inside);
  const Rational shortest = simplest_between(std::min(inside, outside), std::max(inside, outside));
  keeps(shortest);
}

std::optional<Rational> SampledConstraint::add_point(const Rational& position, const Vantage& vantage) {
  Rational inside = std::clamp(position, from_, to_);
  const Rational step = power_of_two(binary_exponent(to_ - from_) + edge_distance);
  const Rational shortest = simplest_between(std::max(inside - 16 * step, from_), std::min(inside + 16 * step, to_));
  if (!sample_at(shortest)) inside = shortest;
  std::vector<Rational> tries{inside};
  if (!sample_at(inside)) {
    edges_.push_back(inside);
    tries = {std::max(inside - step, from_), std::min(inside + step, to_)};
  }
  std::optional<Rational> added;
  for (const Rational& each : tries) {
    const auto place = probe(each, vantage);
    if (place == samples_.end()) continue;
    ++place->second.uses;
    added = each;
  }
  return added;
}

void SampledConstraint::enclose_again() {
  for (auto& [position, sample] : samples_) {
    if (std::optional<RowSample> sharper = sample_at(position)) sample.rows = std::move(sharper->rows);
  }
}

void SampledConstraint::set_sizes(const Vantage& vantage) {
  double longest = 0;
  double largest_constant = 0;
  for (const auto& [position, sample] : samples_) {
    if (is_beside_edge(position)) continue;
    const auto [length, constant] = lengths_of(sample, vantage);
    longest = std::max(longest, length);
    largest_constant = std::max(largest_constant, constant);
  }
  size_for_constants_ = largest_constant > 0 ? least_size_share * longest / largest_constant : 0;
  for (auto& entry : samples_) set_size(entry.second, vantage);
}

void SampledConstraint::set_size(RowSample& sample, const Vantage& vantage) const {
  const auto [length, constant] = lengths_of(sample, vantage);
  sample.size = sample.is_movable ? std::max(length, size_for_constants_ * constant) : 1;
}

Eigen::MatrixXd SampledConstraint::matrix_at(const RowSample& sample) const {
  const std::vector<double> entries = sample.values.value().clear_midpoints();
  Eigen::MatrixXd matrix(inequality_.size, inequality_.size);
  for (int i = 0, k = 0; i < inequality_.size; ++i) {
    for (int j = 0; j <= i; ++j) matrix(i, j) = matrix(j, i) = entries[k++] / sample.size;
  }
  return matrix;
}

void SampledConstraint::measure(RowSample& sample, const Vantage& vantage) const {
  const BallMatrix& values = sample.values.emplace(sample.rows * vantage.point);
  if (inequality_.size > 1) {
    sample.levels = {
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix_at(sample), Eigen::EigenvaluesOnly).eigenvalues()(0)};
    return;
  }
  static constexpr std::array both_sides{1.0, 1.0, 1.0, -1.0};
  sample.levels = (inequality_.forms.has_abs() ? BallMatrix::of(2, 2, both_sides) * values : values).clear_midpoints();
  for (double& level : sample.levels) level /= sample.size;
}

void SampledConstraint::measure(const Vantage& vantage) {
  for (auto& entry : samples_) measure(entry.second, vantage);
}

SampledConstraint::Place SampledConstraint::probe(const Rational& position, const Vantage& vantage) {
  if (const auto known = samples_.find(position); known != samples_.end()) return known;
  std::optional<RowSample> sample = sample_at(position);
  if (!sample) return samples_.end();
  set_size(*sample, vantage);
  measure(*sample, vantage);
  return samples_.emplace(position, std::move(*sample)).first;
}

std::vector<PointCut> SampledConstraint::spanning_cuts(const Rational& position) const {
  if (inequality_.forms.has_abs()) return {{index_, position, {1}}, {index_, position, {-1}}};
  return cuts_along({index_, position}, Eigen::MatrixXd::Identity(inequality_.size, inequality_.size));
}

/// The bottom may lie between the last two samples.
SampledConstraint::Place SampledConstraint::inward_from_end(Place end, int side, const Vantage& vantage,
                                                            double accuracy) {
  const int inward = end == samples_.begin() ? 1 : -1;
  for (int tries = 0; tries < probes_for_a_smooth_bottom; ++tries) {
    const auto next = std::next(end, inward);
    const auto further = std::next(next, inward);
    const double step = to_double(next->first - end->first);
    const double level = end->second.levels[side];
    const Parabola fit(step, next->second.levels[side] - level, to_double(further->first - end->first),
                       further->second.levels[side] - level);
    if (!(fit.curvature > 0 && fit.vertex() / step > 0 && fit.vertex() / step < 1 &&
          -fit.rise_at(fit.vertex()) > accuracy))
      break;
    const auto found = probe(stepped(end->first, fit.vertex()), vantage);
    if (found == samples_.end() || found == next) break;
    if (found->second.levels[side] < level) return found;
  }
  return end;
}

// By parabolas. Each miss of a prediction shows how far the slope is off, and so what may still be gained.
SampledConstraint::Place SampledConstraint::bottom_near(Place start, int side, const Vantage& vantage, double room,
                                                        double slop) {
  const auto is_end = [&](Place place) { return place == samples_.begin() || std::next(place) == samples_.end(); };
  if (samples_.size() < 3) return start;
  auto best = is_end(start) ? inward_from_end(start, side, vantage, slop / 4) : start;
  int probes = 0;
  for (; probes < most_probes && !is_end(best); ++probes) {
    const auto left = std::prev(best);
    const auto right = std::next(best);
    const double level = best->second.levels[side];
    const double back = to_double(left->first - best->first);
    const double ahead = to_double(right->first - best->first);
    const double left_rise = left->second.levels[side] - level;
    const double right_rise = right->second.levels[side] - level;
    const double accuracy = std::max(slop / 4, depth_accuracy * (room - level));
    // A convex function stays above the lines through its samples.
    const double most_gain = std::max(left_rise * ahead / -back, right_rise * -back / ahead);
    if (!(most_gain > accuracy) || level - most_gain > room) break;
    const Parabola fit(back, left_rise, ahead, right_rise);
    const double wider = ahead > -back ? ahead : back;
    const double least_step = std::min(std::sqrt(accuracy / fit.curvature), std::abs(wider) / 2);
    const bool is_parabolic = probes % 3 != 2;
    double step = is_parabolic ? fit.vertex() : (2 - std::numbers::phi) * wider;
    if (!(std::abs(step) >= least_step)) step = std::copysign(least_step, wider);
    if (!std::isnormal(step)) break;
    Rational position = stepped(best->first, step);
    // Kinks tend to lie at short numbers.
    if (const Rational shortest = is_parabolic ? position : simplest_between(left->first, right->first);
        !samples_.contains(shortest) && probes % 2 == 0)
      position = shortest;
    if (samples_.contains(position) || is_at_edge(position)) break;
    const auto found = probe(position, vantage);
    if (found == samples_.end()) continue;
    const double rise = found->second.levels[side] - level;
    const double slope_error = (rise - fit.rise_at(step)) / step;
    if (rise < 0) best = found;
    if (is_parabolic && slope_error * slope_error < fit.curvature * accuracy) break;
  }
  if (probes > probes_for_a_smooth_bottom && !is_end(best)) {
    for (const auto neighbour : {std::prev(best), best, std::next(best)}) ++neighbour->second.uses;
  }
  return best;
}

void SampledConstraint::add_cuts_at(Place place, int side, double room, std::vector<PointCut>& cuts) const {
  if (inequality_.size == 1) return cuts.push_back({index_, place->first, {side == 0 ? 1 : -1}});
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> spectrum(matrix_at(place->second));
  const auto low = std::clamp<Eigen::Index>((spectrum.eigenvalues().array() < room).count() + 1, 2, inequality_.size);
  std::ranges::move(cuts_along({index_, place->first}, spectrum.eigenvectors().leftCols(low)),
                    std::back_inserter(cuts));
}

std::vector<PointCut> SampledConstraint::violated_cuts(const Vantage& vantage, double room, double slop) {
  std::vector<PointCut> cuts;
  for (int side = 0; side < (inequality_.forms.has_abs() ? 2 : 1); ++side) {
    std::vector<Place> starts;
    for (auto place = samples_.begin(); place != samples_.end(); ++place) {
      const double level = place->second.levels[side];
      if ((place == samples_.begin() || level < std::prev(place)->second.levels[side]) &&
          (std::next(place) == samples_.end() || level <= std::next(place)->second.levels[side]))
        starts.push_back(place);
    }
    for (const auto start : starts) {
      const auto bottom = bottom_near(start, side, vantage, room, slop);
      const bool is_short =
          bottom->second.is_movable ? bottom->second.levels[side] < room - slop : bottom->second.levels[side] < 0;
      if (is_short) add_cuts_at(bottom, side, room, cuts);
    }
  }
  return cuts;
}

void SampledConstraint::drop_unused() {
  std::erase_if(samples_, [](const auto& entry) { return entry.second.uses == 0; });
}

}  // namespace atomopt
