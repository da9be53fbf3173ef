#include "atomic/exchange.hpp"

#include <Eigen/LU>

#include "atomic/interior_start.hpp"
#include "atomic/semidefinite_step.hpp"
#include "model/numbers/float.hpp"
#include "model/numbers/real.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/support/random.hpp"

namespace atomopt {
namespace {

/// An optimum of 0 is enclosed this narrowly, as by `solve`.
constexpr double least_gap = 1e-51;
/// Of the largest weight: all guards together, and a weight that is told from 0.
constexpr double first_guard = 0x1p-24;
constexpr double least_clear_weight = 1e-13;
/// Of the first levels: the room for a design that has no cost, and the room that is taken for none.
constexpr double room_without_cost = 1.0 / 16;
constexpr double least_possible_room = 0x1p-180;
constexpr long bits_below_the_room = 48;
/// Of the weights that the anchors would need.
constexpr double most_edge_weight = 1e6;
constexpr int most_side_changes = 4;
/// A growth of the contrast between the natural units that calls for a new frame.
constexpr double most_new_contrast = 1e7;
constexpr int most_frames = 200;
/// They settle the scale of a design with matrices, and often the whole of a small one.
constexpr int rounds_on_cuts_alone = 3;
constexpr int most_corrections = 24;
constexpr int most_rounds_for_a_direction = 60;
/// A new frame is cheap for few unknowns, and a last resort for many.
constexpr int most_often_framed_unknowns = 48;
constexpr double most_condition_if_few = 1e5;
constexpr double most_condition_if_many = 1e8;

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
      has_matrices_(std::ranges::any_of(
          design.inequalities,
          [](const LinearDesign::Inequality& each) { return each.size > 1 && each.forms.involved() > 0; })),
      point_(column_of(std::vector<Rational>(design.unknowns()), 1)) {
  const Float::Precision precision(std::max(pool_.bits(), 512L));
  if (has_cost_) cost_row_ = BallMatrix::rows_at(design.minimand, 0, watch).value();
  find_cost();
  has_cost_ = has_cost_ && (!cost_.isZero(0) || pool_.frame().misses(cost_row_));
  first_cost_size_ = cost_.lpNorm<1>();
  // Their differences also keep the pivots from cycling.
  Random random;
  const double guard = has_cost_ ? first_guard * cost_.lpNorm<Eigen::Infinity>() / count(cost_) : 1;
  guards_ = Eigen::VectorXd::NullaryExpr(cost_.size(), [&] { return guard * (1 + random.next() / 2); });
  levels_ = pool_.measure(point_);
  start_from(pool_.anchors());
  if (!levels_.isZero(0)) scale_ = levels_.lpNorm<Eigen::Infinity>();
}

void Exchange::find_cost() { cost_ = pool_.frame().rows_of({{BallMatrix(Place(1)), cost_row_}}); }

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

void Exchange::measure_if_need_be() {
  const Float::Precision precision(pool_.bits());
  if (levels_.size() != pool_.size()) levels_ = pool_.measure(point_);
}

void Exchange::start_from(std::vector<int> basis) {
  for (int tries = 0; tries < most_side_changes; ++tries) {
    simplex_.start_from(basis, pool_.rows());
    const Eigen::VectorXd weights = simplex_.inverse().transpose() * guarded_cost();
    // With all sides turned, a negative bound on an error becomes a positive one.
    const bool turns_all = (weights.array() >= 0).all() && weights.dot(levels_(basis)) > 0 && !has_moved();
    Eigen::MatrixXd changed(basis.size(), basis.size());
    for (int k = 0; k < count(basis); ++k) {
      if (weights(k) < 0 || turns_all) basis[k] = pool_.opposite_of(basis[k]).value_or(basis[k]);
      changed.col(k) = pool_.rows().col(basis[k]).normalized();
    }
    if (basis == members() || !(changed.partialPivLu().rcond() > 1 / most_condition_if_many)) return;
    if (turns_all) return simplex_.start_from(basis, pool_.rows());
  }
}

bool Exchange::start_from_interior() {
  measure_if_need_be();
  const std::optional<std::vector<int>> basis = basis_from_interior({pool_.rows(), guarded_cost(), levels_});
  if (!basis) return false;
  simplex_.start_from(*basis, pool_.rows());
  if (simplex_.condition() > most_condition_if_many) change_frame();
  start_from(*basis);
  return true;
}

// A filter's stopband may lie 1e15 below the limit on its gain, and their weights as far apart the other way. But a
// small weight may also be a guard's, so the largest level of the member's constraint must agree.
Eigen::VectorXd Exchange::natural_units() const {
  const std::vector<int> rows = members();
  Eigen::VectorXd units = Eigen::VectorXd::Ones(count(rows));
  if (!has_moved() || rows.empty()) return units;
  std::map<int, double> spreads;
  for (int k = 0; k < levels_.size(); ++k) {
    double& own = spreads[pool_[k].constraint];
    own = std::max(own, std::abs(levels_(k)));
  }
  int heaviest = 0;
  const double most_weight = simplex_.weights().maxCoeff(&heaviest);
  const double least_spread = std::max(spreads[pool_[rows[heaviest]].constraint], std::abs(room_));
  for (int k = 0; k < count(rows); ++k) {
    const double spread = std::max(spreads[pool_[rows[k]].constraint] / least_spread, 1.0);
    units(k) = simplex_.weights()(k) * spread > most_weight ? most_weight / simplex_.weights()(k) : spread;
  }
  return units;
}

void Exchange::change_frame() {
  const Eigen::VectorXd units = natural_units();
  framed_contrast_ = units.maxCoeff();
  pool_.change_frame(simplex_.inverse() * units.asDiagonal());
  const Float::Precision precision(pool_.bits());
  find_cost();
  simplex_.take_fresh_frame(pool_.rows());
}

std::optional<DualSimplex::End> Exchange::pivot(const Eigen::VectorXd& slacks, double slop) {
  const double most = cost_.size() <= most_often_framed_unknowns ? most_condition_if_few : most_condition_if_many;
  for (int frames = 0; frames < most_frames; ++frames) {
    const DualSimplex::End end = simplex_.solve({pool_.rows(), guarded_cost(), slacks, slop}, watch_);
    const bool is_optimum = end == DualSimplex::End::optimum;
    if (end == DualSimplex::End::conflict || (is_optimum && simplex_.condition() < most)) {
      return end;
    }
    const bool is_lost = !is_optimum && (frames > 0 || !has_moved());
    if (is_lost && std::exchange(may_restart_, false) && start_from_interior()) return std::nullopt;
    change_frame();
  }
  throw Stopped{StopReason::stalled, "the exchange of atoms is too ill-conditioned"};
}

bool Exchange::find_bounded_basis() {
  for (int round = 0; round < most_rounds_for_a_direction; ++round) {
    simplex_.flip_negative(guarded_cost());
    if (!simplex_.has_flipped()) break;
    if (!pivot(Eigen::VectorXd::Zero(pool_.size()), 0)) continue;
    if (!simplex_.has_flipped()) break;
    const Float::Precision precision(pool_.bits());
    pool_.measure(pool_.frame().step_for(simplex_.step()));
    const double guard = has_cost_ ? guards_.cwiseAbs().minCoeff() / plain_weights().lpNorm<1>() : first_guard;
    const int added = pool_.add_violated(0, std::max(guard / 64, least_clear_weight));
    levels_.resize(0);
    if (added == 0) break;
  }
  const bool is_bounded = !simplex_.has_flipped();
  simplex_.unflip();
  return is_bounded;
}

Eigen::Array<bool, Eigen::Dynamic, 1> Exchange::clear_members() const {
  const Eigen::VectorXd weights = plain_weights().cwiseProduct(simplex_.lengths());
  return weights.array() > least_clear_weight * weights.lpNorm<Eigen::Infinity>();
}

double Exchange::allowed_gap(double tolerance) const { return std::max(tolerance * std::abs(value_), least_gap); }

// Holding each cut to a level costs that level times the sum of the weights.
void Exchange::choose_room(double tolerance, bool may_grow) {
  const double affordable =
      has_cost_ ? allowed_gap(tolerance) / (4 * simplex_.weights().sum()) : room_without_cost * scale_;
  const double wanted = std::min({std::max(affordable, least_room_), scale_, most_room_});
  const double before = std::abs(room_);
  if (before > wanted || (before < wanted / 4 && may_grow)) room_ = wanted / 2;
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
  double beside_edges = 0;
  for (const auto& [cut, factor] : conflict) {
    sum += factor * levels_(cut);
    size += factor * std::abs(levels_(cut));
    movable += pool_.is_movable(cut) ? factor : 0;
    beside_edges += pool_.is_beside_edge(pool_[cut].constraint, pool_[cut].position) ? factor : 0;
  }
  const double noise = 1e-9 * size;
  const bool is_contradiction = sum < -noise || (movable == 0 && sum < 0);
  if (!is_contradiction && movable > 0)
    most_room_ = std::min(most_room_, std::max(sum / movable, std::abs(room_) * 1e-9));
  // Nearer to an edge there would be still less room.
  const bool is_from_edge = beside_edges > movable * (1 - 1e-3) && !allows_violations_;
  if (!is_contradiction && !is_from_edge && most_room_ > least_possible_room * scale_) return std::nullopt;
  conflict_ = conflict;
  return is_contradiction ? End::conflict : End::no_room;
}

std::optional<Exchange::End> Exchange::move_to_optimum() {
  if (!find_bounded_basis()) {
    // There may be a direction that costs nothing. Guards of the other sign then choose among the optima.
    if (guards_.size() > 0 && guards_(0) > 0) guards_ = -guards_;
    if (!find_bounded_basis()) return End::falls;
  }
  measure_if_need_be();
  if (natural_units().lpNorm<Eigen::Infinity>() > most_new_contrast * framed_contrast_) change_frame();
  Eigen::VectorXd slacks = levels_;
  for (int k = 0; k < pool_.size(); ++k) slacks(k) -= pool_.is_movable(k) ? room_ : 0;
  const std::optional<DualSimplex::End> end = pivot(slacks, std::abs(room_) / 16);
  if (!end) return move_to_optimum();
  may_restart_ = true;
  const Float::Precision precision(pool_.bits());
  move_to(point_ + pool_.frame().step_for(simplex_.step()));
  return end == DualSimplex::End::optimum ? judge_edges() : judge(simplex_.conflict());
}

// Cuts on both sides of a pole all but cancel, and any room between them costs dearly.
std::optional<Exchange::End> Exchange::judge_edges() {
  Measure pinching;
  for (int k = 0; k < count(simplex_.basis()) && has_cost_ && !allows_violations_; ++k) {
    const int cut = simplex_.basis()[k].row;
    if (simplex_.weights()(k) > most_edge_weight * first_cost_size_ && pool_.is_at_edge(cut))
      pinching.emplace_back(cut, simplex_.weights()(k));
  }
  if (pinching.size() < 2) return std::nullopt;
  conflict_ = std::move(pinching);
  return End::no_room;
}

void Exchange::move_to(const BallMatrix& point) {
  point_ = point.centers();
  value_ = (cost_row_ * point_).midpoints().front();
  levels_ = pool_.measure(point_);
  if (!std::isfinite(value_) || !levels_.allFinite())
    throw Stopped{StopReason::size_limit, "the design has values beyond 1e308; scale the unknowns"};
}

// Each guard costs its weight times the level of its anchor, unless the basis is optimal without them.
bool Exchange::lighten_guards(double share, double tolerance) {
  if (!has_cost_ || clear_members().all()) return false;
  double loss = 0;
  for (int k = 0; k < guards_.size(); ++k) loss += std::abs(guards_(k) * levels_(pool_.anchors()[k]));
  if (loss <= allowed_gap(share) / 4) return false;
  const double each = allowed_gap(tolerance) / (16 * static_cast<double>(guards_.size()));
  Random random;
  for (int k = 0; k < guards_.size(); ++k) {
    const double most = each * (1 + random.next() / 2) / std::abs(levels_(pool_.anchors()[k]));
    guards_(k) = std::copysign(std::min(std::abs(guards_(k)), most), guards_(k));
  }
  return true;
}

std::optional<Exchange::End> Exchange::settle(double tolerance) {
  for (int correction = 0; correction < most_corrections; ++correction) {
    if (const std::optional<End> end = move_to_optimum()) return end;
    const long bits = pool_.bits();
    const double before = room_;
    // The weights depend on the room, so the two could chase each other for ever.
    choose_room(tolerance, correction < most_corrections / 4);
    bool is_settled = bits == pool_.bits() && room_ == before;
    for (int k = 0; k < pool_.size() && is_settled; ++k)
      is_settled = levels_(k) >= (pool_.is_movable(k) ? room_ : 0) - std::abs(room_) / 4;
    for (const int member : members()) is_settled = is_settled && levels_(member) <= room_ + std::abs(room_) / 4;
    if (is_settled) break;
    if (bits != pool_.bits()) levels_.resize(0);
  }
  return std::nullopt;
}

std::optional<Exchange::End> Exchange::settle_with_matrices(double tolerance) {
  measure_if_need_be();
  const Float::Precision precision(pool_.bits());
  const double room = room_;
  SemidefiniteStep found = semidefinite_step(pool_, guarded_cost(), room, watch_);
  const std::optional<BallMatrix> target =
      found.step ? std::optional(point_ + pool_.frame().step_for(*found.step)) : std::nullopt;
  pool_.add_cuts(std::move(found.cuts));
  if (const std::optional<End> end = settle(tolerance)) return end;
  if (target && room == room_) move_to(*target);
  return std::nullopt;
}

Exchange::End Exchange::run(double tolerance, int most_rounds) {
  watch_.enter("exchanging atoms");
  conflict_.reset();
  if (has_cost_ && pool_.frame().misses(cost_row_)) return End::falls;
  for (int round = 0; round < most_rounds; ++round) {
    const std::optional<End> end =
        has_matrices_ && round >= rounds_on_cuts_alone ? settle_with_matrices(tolerance) : settle(tolerance);
    if (end) return *end;
    const Float::Precision precision(pool_.bits());
    measure_if_need_be();
    const bool is_feasible = pool_.add_violated(room_, std::abs(room_) / 2) == 0;
    if (!lighten_guards(is_feasible ? tolerance : 1, tolerance) && is_feasible) return End::solved;
    simplex_.renumber(pool_.prune(members()));
    levels_ = pool_.levels();
  }
  return End::unfinished;
}

bool Exchange::sharpen() {
  const Float::Precision precision(pool_.bits());
  if (!pool_.sharpen_rows()) return false;
  find_cost();
  simplex_.invert(pool_.rows());
  return true;
}

void Exchange::allow_violations() {
  allows_violations_ = true;
  most_room_ = HUGE_VAL;
  room_ = -first_guard * scale_;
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
  const auto is_clear = clear_members();
  for (int k = 0; k < weights.size(); ++k) {
    if (is_clear(k)) atoms.emplace_back(simplex_.basis()[k].row, weights(k));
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
