#include "atomic/cut_pool.hpp"

#include "model/numbers/float.hpp"

namespace atomopt {
namespace {

constexpr long first_pool_bits = 128;
/// Rows keep this many bits in the frame.
constexpr long bits_after_growth = 80;
constexpr long most_bits_for_a_frame = 1024;
/// A best design turns about once for each unknown, and this many samples see each turn.
constexpr int samples_for_an_unknown = 3;
constexpr int least_grid_points = 24;
constexpr int most_grid_density = 4;
/// Above this, every other cut of a grid is enough to fit a frame.
constexpr int most_unknowns_on_all_cuts = 100;
constexpr int most_shared_points = 32;
constexpr int most_idle_rounds = 2;

}  // namespace

// A direction that no cut feels may be one of dependent unknowns, or a sign of too few bits or samples.
CutPool::CutPool(const LinearDesign& design, const std::vector<PointCut>& points, Watch& watch)
    : design_(design), watch_(watch), bits_(first_pool_bits) {
  for (int density = 1;; density *= 2) {
    const Float::Precision precision(bits_);
    lay_grids(density, points);
    fit_frame();
    const bool lacks_bits = frame_.has_doubtful() && bits_ < most_bits_for_a_frame;
    if (!lacks_bits && (!frame_.has_left_out() || density >= most_grid_density)) break;
    if (lacks_bits) bits_ *= 2;
  }
  raise_bits(std::ilogb(frame_.growth()) + bits_after_growth);
  const Float::Precision precision(bits_);
  find_rows(0);
}

void CutPool::lay_grids(int density, const std::vector<PointCut>& points) {
  cuts_.clear();
  constraints_.clear();
  std::optional<std::pair<Rational, Rational>> hull;
  for (int k = 0; k < count(design_.inequalities); ++k) {
    const SampledConstraint& added = constraints_.emplace_back(design_, k, watch_);
    if (!design_.inequalities[k].range) continue;
    const auto [from, to] = hull.value_or(std::pair(added.from(), added.to()));
    hull = {std::min(from, added.from()), std::max(to, added.to())};
  }
  std::vector<Rational> ends;
  for (int k = 0; k < count(constraints_) && count(ends) < most_shared_points; ++k) {
    if (design_.inequalities[k].range) ends.insert(ends.end(), {constraints_[k].from(), constraints_[k].to()});
  }
  double covered = 0;
  for (const SampledConstraint& constraint : constraints_) covered += constraint.width();
  if (hull) covered = std::min(covered, to_double(hull->second - hull->first));
  for (int k = 0; k < count(constraints_); ++k) {
    const LinearDesign::Inequality& inequality = design_.inequalities[k];
    const double share = covered > 0 ? constraints_[k].width() / covered : 0;
    const double turns =
        share * (inequality.forms.involved() + count(design_.bound)) / (inequality.size * inequality.size);
    constraints_[k].lay_grid(
        std::min(density, most_grid_density) * (least_grid_points + static_cast<int>(samples_for_an_unknown * turns)),
        ends);
  }
  set_scales();
  for (const PointCut& point : points) constraints_[point.constraint].add_point(point.position, vantage_);
  for (SampledConstraint& constraint : constraints_) {
    constraint.set_sizes(vantage_);
    for (const auto& entry : constraint.samples()) {
      for (PointCut& cut : constraint.spanning_cuts(entry.first)) add(std::move(cut), std::nullopt);
    }
  }
}

void CutPool::set_scales() {
  const int unknowns = design_.unknowns();
  Eigen::VectorXd largest = Eigen::VectorXd::Zero(unknowns);
  for (const SampledConstraint& constraint : constraints_) {
    for (const auto& [position, sample] : constraint.samples()) {
      if (constraint.is_beside_edge(position)) continue;
      const std::vector<double> entries = sample.rows.clear_midpoints();
      const Eigen::Map<const Eigen::MatrixXd> rows(entries.data(), sample.rows.rows(), unknowns);
      largest = largest.cwiseMax(rows.cwiseAbs().colwise().maxCoeff().transpose());
    }
  }
  vantage_ = {BallMatrix::zeros(unknowns + 1, 1), largest.unaryExpr([](double size) {
                return std::isnormal(size) ? std::ldexp(1.0, -std::ilogb(size)) : 1.0;
              })};
}

void CutPool::fit_frame() {
  std::vector<int> some = indices_below(size());
  // The sides of an abs take turns.
  if (design_.unknowns() > most_unknowns_on_all_cuts) {
    std::erase_if(some, [&](int k) {
      const LinearDesign::Inequality& inequality = design_.inequalities[cuts_[k].cut.constraint];
      return inequality.range && inequality.forms.has_abs() && (k % 4 == 1 || k % 4 == 2);
    });
  }
  frame_ = DesignFrame(vantage_.scales);
  anchors_ = frame_.fit(rows_for(some));
  for (int& anchor : anchors_) anchor = some[anchor];
}

void CutPool::raise_bits(long bits) {
  if (bits <= bits_) return;
  bits_ = (bits + 63) / 64 * 64;
  const Float::Precision precision(bits_);
  for (SampledConstraint& constraint : constraints_) constraint.enclose_again();
}

void CutPool::add(PointCut cut, std::optional<int> idle_rounds) {
  RowSample& sample = constraints_[cut.constraint].samples().at(cut.position);
  ++sample.uses;
  std::vector<Rational> factors = design_.inequalities[cut.constraint].factors_for(cut.vector).value();
  const Rational unit = exact(1 / sample.size);
  for (Rational& factor : factors) factor *= unit;
  cuts_.push_back({std::move(cut), &sample, BallMatrix::row_of(factors), idle_rounds});
}

std::optional<int> CutPool::opposite_of(int index) const {
  const PooledCut& own = cuts_[index];
  if (own.idle_rounds || !design_.inequalities[own.cut.constraint].forms.has_abs()) return std::nullopt;
  return index + own.cut.vector[0].sign();
}

BallMatrix CutPool::row_of(int index) const { return cuts_[index].factors * cuts_[index].sample->rows; }

std::vector<DesignFrame::Row> CutPool::rows_for(const std::vector<int>& indices) const {
  std::vector<DesignFrame::Row> rows;
  rows.reserve(indices.size());
  for (const int index : indices) rows.push_back({cuts_[index].factors, cuts_[index].sample->rows});
  return rows;
}

void CutPool::find_rows(int first) {
  std::vector<int> added = indices_below(size());
  added.erase(added.begin(), added.begin() + first);
  rows_.conservativeResize(frame_.size(), size());
  rows_.rightCols(count(added)) = frame_.rows_of(rows_for(added));
}

void CutPool::change_frame(const Eigen::MatrixXd& change) {
  frame_.use_balls();
  frame_.change_by(change);
  raise_bits(std::ilogb(frame_.growth()) + bits_after_growth);
  const Float::Precision precision(bits_);
  find_rows(0);
}

bool CutPool::sharpen_rows() {
  const bool were_rough = frame_.use_balls();
  if (were_rough) find_rows(0);
  return were_rough;
}

Eigen::VectorXd CutPool::measure(BallMatrix point) {
  vantage_.point = std::move(point);
  for (SampledConstraint& constraint : constraints_) constraint.measure(vantage_);
  return levels();
}

Eigen::VectorXd CutPool::levels() const {
  Eigen::VectorXd levels(size());
  for (int k = 0; k < size(); ++k) {
    const auto& [cut, sample, factors, idle_rounds] = cuts_[k];
    levels(k) = cut.vector.size() == 1 ? sample->levels[cut.vector[0] < 0 ? 1 : 0]
                                       : (factors * sample->values.value()).clear_midpoints().front();
  }
  return levels;
}

int CutPool::add_violated(double room, double slop) {
  std::vector<PointCut> cuts;
  for (SampledConstraint& constraint : constraints_)
    std::ranges::move(constraint.violated_cuts(vantage_, room, slop), std::back_inserter(cuts));
  const int added = count(cuts);
  add_cuts(std::move(cuts));
  for (SampledConstraint& constraint : constraints_) constraint.drop_unused();
  return added;
}

void CutPool::add_cuts(std::vector<PointCut> cuts) {
  const int first = size();
  for (PointCut& cut : cuts) add(std::move(cut), 0);
  find_rows(first);
}

std::optional<int> CutPool::add_point(int constraint, const Rational& position) {
  const Float::Precision precision(bits_);
  const std::optional<Rational> added = constraints_[constraint].add_point(position, vantage_);
  if (!added) return std::nullopt;
  const int first = size();
  for (PointCut& cut : constraints_[constraint].spanning_cuts(*added)) add(std::move(cut), std::nullopt);
  find_rows(first);
  return first;
}

std::vector<int> CutPool::prune(const std::vector<int>& in_use) {
  for (const int index : in_use) {
    if (cuts_[index].idle_rounds) cuts_[index].idle_rounds = -1;
  }
  std::vector<int> new_indices(size(), -1);
  int kept = 0;
  for (int k = 0; k < size(); ++k) {
    std::optional<int>& idle_rounds = cuts_[k].idle_rounds;
    if (idle_rounds && ++*idle_rounds > most_idle_rounds) {
      --cuts_[k].sample->uses;
      continue;
    }
    rows_.col(kept) = rows_.col(k);
    if (kept < k) cuts_[kept] = std::move(cuts_[k]);
    new_indices[k] = kept++;
  }
  cuts_.erase(cuts_.begin() + kept, cuts_.end());
  rows_.conservativeResize(Eigen::NoChange, kept);
  return new_indices;
}

}  // namespace atomopt
