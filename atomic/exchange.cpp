#include "atomic/exchange.hpp"

#include "model/numbers/float.hpp"
#include "model/numbers/real.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/support/random.hpp"

namespace atomopt {
namespace {

/// An optimum of 0 is enclosed this narrowly, as by `solve`.
constexpr double least_gap = 1e-51;
/// Of the largest weight.
constexpr double first_guard = 0x1p-24;
constexpr double least_clear_weight = 1e-13;
/// Of the first levels: the room for a design that has no cost, and the room that is taken for none.
constexpr double room_without_cost = 1.0 / 16;
constexpr double least_possible_room = 0x1p-180;
constexpr long bits_below_the_room = 48;
constexpr int most_corrections = 24;
constexpr int most_rounds_for_a_direction = 60;
/// A new frame is cheap for few unknowns, and a last resort for many.
constexpr int most_often_framed_unknowns = 128;
constexpr double most_inverse_if_few = 1e5;
constexpr double most_inverse_if_many = 1e9;

BallMatrix column_of(std::vector<Rational> values, int last) {
  values.emplace_back(last);
  return BallMatrix::row_of(values).transposed();
}

}  // namespace

Exchange::Exchange(const LinearDesign& design, bool has_cost, const std::vector<PointCut>& points, Watch& watch)
    : watch_(watch),
      pool_(design, points, watch),
      cost_row_(BallMatrix::zeros(1, design.unknowns() + 1)),
      has_cost_(has_cost && design.minimand.involved() > 0),
      point_(column_of(std::vector<Rational>(design.unknowns()), 1)) {
  const Float::Precision precision(std::max(pool_.bits(), 512L));
  if (has_cost_) cost_row_ = BallMatrix::rows_at(design.minimand, 0, watch).value();
  find_cost();
  has_cost_ = has_cost_ && (!cost_.isZero(0) || pool_.frame().misses(cost_row_));
  // Their differences also keep the pivots from cycling.
  Random random;
  const double guard = has_cost_ ? first_guard * cost_.lpNorm<Eigen::Infinity>() : 1;
  guards_ = Eigen::VectorXd::NullaryExpr(cost_.size(), [&] { return guard * (1 + random.next() / 2); });
  simplex_.start_from(pool_.anchors(), pool_.rows());
  levels_ = pool_.measure(point_);
  if (!levels_.isZero(0)) scale_ = levels_.lpNorm<Eigen::Infinity>();
}

void Exchange::find_cost() {
  cost_ = pool_.frame().rows_of({0}, [&](int /*cut*/) { return cost_row_; });
}

Eigen::VectorXd Exchange::guarded_cost() const {
  Eigen::VectorXd cost = cost_;
  for (int k = 0; k < guards_.size(); ++k) cost -= guards_(k) * pool_.rows().col(pool_.anchors()[k]);
  return cost;
}

std::vector<int> Exchange::members() const {
  std::vector<int> rows;
  for (const DualSimplex::Member& member : simplex_.basis()) rows.push_back(member.row);
  return rows;
}

void Exchange::keep_well_conditioned() {
  const double most = cost_.size() <= most_often_framed_unknowns ? most_inverse_if_few : most_inverse_if_many;
  if (simplex_.inverse().size() == 0 || simplex_.inverse().lpNorm<Eigen::Infinity>() < most) return;
  pool_.change_frame(simplex_.inverse());
  const Float::Precision precision(pool_.bits());
  find_cost();
  simplex_.start_from(members(), pool_.rows());
}

bool Exchange::find_bounded_basis() {
  for (int round = 0; round < most_rounds_for_a_direction; ++round) {
    const Float::Precision precision(pool_.bits());
    simplex_.flip_negative(guarded_cost());
    if (!simplex_.has_flipped()) break;
    simplex_.solve({pool_.rows(), guarded_cost(), Eigen::VectorXd::Zero(pool_.size())}, watch_);
    if (!simplex_.has_flipped()) break;
    pool_.measure(pool_.frame().step_for(simplex_.step()));
    const double guard = has_cost_ ? guards_.cwiseAbs().minCoeff() / plain_weights().lpNorm<1>() : first_guard;
    const int added = pool_.add_violated(0, std::max(guard / 64, least_clear_weight));
    if (added > 0) keep_well_conditioned();
    levels_.resize(0);
    if (added == 0) break;
  }
  const bool is_bounded = !simplex_.has_flipped();
  simplex_.unflip();
  return is_bounded;
}

double Exchange::allowed_gap(double tolerance) const { return std::max(tolerance * std::abs(value_), least_gap); }

// Holding each cut to a level costs that level times the sum of the weights.
void Exchange::choose_room(double tolerance) {
  const double affordable =
      has_cost_ ? allowed_gap(tolerance) / (4 * simplex_.weights().sum()) : room_without_cost * scale_;
  const double wanted = std::min({std::max(affordable, least_room_), scale_, most_room_});
  const double before = std::abs(room_);
  if (before > wanted || before < wanted / 4) room_ = wanted / 2;
  room_ = std::copysign(room_, allows_violations_ ? -1 : 1);
  const std::vector<double> entries = point_.midpoints();
  const Eigen::Map<const Eigen::VectorXd> unknowns(entries.data(), pool_.scales().size());
  const double size = std::max(scale_, unknowns.cwiseQuotient(pool_.scales()).lpNorm<1>());
  pool_.raise_bits(std::ilogb(size) - std::ilogb(room_) + bits_below_the_room);
}

std::optional<Exchange::End> Exchange::judge(const DualSimplex::Conflict& conflict) {
  double sum = 0;
  double size = 0;
  double movable = 0;
  for (const auto& [cut, factor] : conflict) {
    sum += factor * levels_(cut);
    size += factor * std::abs(levels_(cut));
    movable += pool_.is_movable(cut) ? factor : 0;
  }
  const double noise = 1e-9 * size;
  const bool is_contradiction = sum < -noise || (movable == 0 && sum < 0);
  if (!is_contradiction && movable > 0)
    most_room_ = std::min(most_room_, std::max(sum / movable, std::abs(room_) * 1e-9));
  if (!is_contradiction && most_room_ > least_possible_room * scale_) return std::nullopt;
  conflict_ = conflict;
  return is_contradiction ? End::conflict : End::no_room;
}

std::optional<Exchange::End> Exchange::move_to_optimum() {
  if (!find_bounded_basis()) {
    // There may be a direction that costs nothing. Guards of the other sign then choose among the optima.
    if (guards_.size() > 0 && guards_(0) > 0) guards_ = -guards_;
    if (!find_bounded_basis()) return End::falls;
  }
  const Float::Precision precision(pool_.bits());
  if (levels_.size() != pool_.size()) levels_ = pool_.measure(point_);
  Eigen::VectorXd slacks = levels_;
  for (int k = 0; k < pool_.size(); ++k) slacks(k) -= pool_.is_movable(k) ? room_ : 0;
  const std::optional<DualSimplex::Conflict> conflict =
      simplex_.solve({pool_.rows(), guarded_cost(), std::move(slacks), std::abs(room_) / 16}, watch_);
  point_ = (point_ + pool_.frame().step_for(simplex_.step())).centers();
  value_ = (cost_row_ * point_).midpoints().front();
  levels_ = pool_.measure(point_);
  if (!std::isfinite(value_) || !levels_.allFinite())
    throw Stopped{StopReason::size_limit, "the design has values beyond 1e308; scale the unknowns"};
  return conflict ? judge(*conflict) : std::nullopt;
}

// Each guard costs its weight times the level of its anchor, unless the basis is optimal without them.
bool Exchange::lighten_guards(double tolerance) {
  const Eigen::VectorXd weights = plain_weights();
  if (!has_cost_ || weights.size() == 0 || weights.minCoeff() > least_clear_weight * weights.maxCoeff()) return false;
  double loss = 0;
  for (int k = 0; k < guards_.size(); ++k) loss += std::abs(guards_(k) * levels_(pool_.anchors()[k]));
  const double allowed = allowed_gap(tolerance) / 4;
  if (loss <= allowed) return false;
  const double share = allowed / (4 * static_cast<double>(guards_.size()));
  Random random;
  for (int k = 0; k < guards_.size(); ++k) {
    const double most = share * (1 + random.next() / 2) / std::abs(levels_(pool_.anchors()[k]));
    guards_(k) = std::copysign(std::min(std::abs(guards_(k)), most), guards_(k));
  }
  return true;
}

Exchange::End Exchange::run(double tolerance, int most_rounds) {
  watch_.enter("exchanging atoms");
  conflict_.reset();
  if (has_cost_ && pool_.frame().misses(cost_row_)) return End::falls;
  for (int round = 0; round < most_rounds; ++round) {
    for (int correction = 0; correction < most_corrections; ++correction) {
      if (const std::optional<End> end = move_to_optimum()) return *end;
      keep_well_conditioned();
      const long bits = pool_.bits();
      const double before = room_;
      choose_room(tolerance);
      bool is_settled = bits == pool_.bits() && room_ == before;
      for (int k = 0; k < pool_.size() && is_settled; ++k)
        is_settled = levels_(k) >= (pool_.is_movable(k) ? room_ : 0) - std::abs(room_) / 4;
      for (const int member : members()) is_settled = is_settled && levels_(member) <= room_ + std::abs(room_) / 4;
      if (is_settled) break;
      if (bits != pool_.bits()) levels_.resize(0);
    }
    const Float::Precision precision(pool_.bits());
    if (levels_.size() != pool_.size()) levels_ = pool_.measure(point_);
    if (pool_.add_violated(room_, std::abs(room_) / 2) == 0 && !lighten_guards(tolerance)) return End::solved;
    simplex_.renumber(pool_.prune(members()));
    levels_ = pool_.levels();
  }
  return End::unfinished;
}

bool Exchange::sharpen() {
  const Float::Precision precision(pool_.bits());
  if (!pool_.sharpen_rows()) return false;
  find_cost();
  simplex_.start_from(members(), pool_.rows());
  return true;
}

void Exchange::allow_violations() {
  allows_violations_ = true;
  most_room_ = HUGE_VAL;
}

void Exchange::keep_room_for(const std::vector<double>& changes) {
  least_room_ = 0;
  for (int j = 0; j < count(changes); ++j) least_room_ += 8 * changes[j] / pool_.scales()(j);
}

std::vector<Rational> Exchange::values() const {
  const Float::Precision precision(pool_.bits());
  const double share = std::abs(room_) / (16 * std::sqrt(static_cast<double>(pool_.scales().size())));
  std::vector<Rational> values;
  for (int j = 0; j < pool_.scales().size(); ++j) {
    const double allowed = std::max(share * pool_.scales()(j), 1e-300);
    const Rational grain = power(10, std::lround(std::floor(std::log10(allowed))));
    values.push_back(grain * round_to_grid(point_(j, 0).bound(Rounding::down) / grain, 0, Rounding::nearest));
  }
  return values;
}

std::vector<Rational> Exchange::simplest_values(double share) const {
  const Float::Precision precision(pool_.bits());
  std::vector<Rational> values;
  for (int j = 0; j < pool_.scales().size(); ++j) {
    const Rational value = point_(j, 0).bound(Rounding::down);
    const Rational reach = exact(share) * exact(scale_) * exact(pool_.scales()(j));
    values.push_back(simplest_between(value - reach, value + reach));
  }
  return values;
}

bool Exchange::seem_feasible(const std::vector<Rational>& values) {
  const Float::Precision precision(pool_.bits());
  levels_.resize(0);
  return (pool_.measure(column_of(values, 1)).array() >= 0).all();
}

Measure Exchange::measure() const {
  if (conflict_) return *conflict_;
  Measure atoms;
  const Eigen::VectorXd weights = plain_weights();
  for (int k = 0; k < weights.size(); ++k) {
    if (weights(k) > least_clear_weight * weights.maxCoeff()) atoms.emplace_back(simplex_.basis()[k].row, weights(k));
  }
  return atoms;
}

// A conflict may be added any number of times, and enough of it makes the bound of the cost 0 positive.
Measure Exchange::guarded_measure() const {
  if (guards_.size() == 0 || guards_(0) < 0 || (conflict_ && has_cost_)) return {};
  std::map<int, double> weights;
  for (int k = 0; k < guards_.size(); ++k) {
    weights[pool_.anchors()[k]] += guards_(k);
    weights[simplex_.basis()[k].row] += simplex_.weights()(k);
  }
  if (conflict_) {
    double surplus = 0;
    double shortfall = 0;
    for (const auto& [cut, weight] : weights) surplus += weight * std::abs(levels_(cut));
    for (const auto& [cut, factor] : *conflict_) shortfall -= factor * levels_(cut);
    if (!(shortfall > 0)) return {};
    for (const auto& [cut, factor] : *conflict_) weights[cut] += factor * (1 + 2 * surplus / shortfall);
  }
  Measure atoms;
  for (const auto& [cut, weight] : weights) {
    if (weight > 0) atoms.emplace_back(cut, weight);
  }
  return atoms;
}

}  // namespace atomopt
