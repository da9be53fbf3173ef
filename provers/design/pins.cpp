#include "provers/design/pins.hpp"

#include <Eigen/QR>

#include "check/atom_bound.hpp"
#include "check/designs.hpp"
#include "model/numbers/float.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/polynomial/exact_matrix.hpp"

namespace atomopt {
namespace {

/// As log2: how near to an edge a row is taken for its limit, and the errors that it may then have. They are the
/// larger, the less well the edge is known.
constexpr long limit_distance = -520;
constexpr std::array limit_errors{-500L, -100L, -48L};
constexpr double stage_tolerance = 1e-4;
constexpr int rounds_in_a_stage = 60;
/// Of stages times the cube of the unknowns.
constexpr double work_for_stages = 1e6;
/// A reduction cannot be stopped.
constexpr int most_unknowns_in_a_lattice = 64;
/// As log2 of the largest value: a smaller one may have to grow this far.
constexpr long least_value_in_a_lattice = -16;
/// In units of the last stored place: the least that a term must add to the others.
constexpr double least_own_part = 16;

/// For real values, enough to put them first.
int stored_bits(NumberType type) {
  if (type == NumberType::real) return 100;
  return type == NumberType::binary32 ? std::numeric_limits<float>::digits : std::numeric_limits<double>::digits;
}

std::vector<NumberType> types_of(const DesignProblem& problem) {
  std::vector<NumberType> types;
  for (const Unknowns& each : problem.unknowns()) types.insert(types.end(), each.size(), each.type);
  return types;
}

template <class Real>
std::array<Rational, 2> neighbours_as(const Rational& value) {
  constexpr Real largest = std::numeric_limits<Real>::max();
  const auto nearest = static_cast<Real>(std::clamp<double>(to_double(value), -largest, largest));
  return {exact(nearest), exact(std::nextafter(nearest, value > exact(nearest) ? largest : -largest))};
}

/// The nearest, and the one on the other side.
std::array<Rational, 2> stored_neighbours(const Rational& value, NumberType type) {
  return type == NumberType::binary32 ? neighbours_as<float>(value) : neighbours_as<double>(value);
}

/// Scaled so that its largest coefficient is 1. Empty unless it is made of short fractions.
std::vector<Rational> limit_of_row(const LinearDesign& design, const PointCut& cut, const Rational& edge,
                                   Watch& watch) {
  const Float::Precision precision(-6 * limit_distance);
  const LinearDesign::Inequality& inequality = design.inequalities[cut.constraint];
  const Rational nearer = edge + (cut.position - edge) * power_of_two(limit_distance);
  std::optional<BallMatrix> rows = BallMatrix::rows_at(inequality.forms, nearer, watch);
  if (!rows) rows = BallMatrix::rows_at(inequality.forms, cut.position, watch);
  if (!rows) return {};
  const BallMatrix row = BallMatrix::row_of(inequality.factors_for(cut.vector).value()) * *rows;
  std::vector<Rational> entries(row.columns());
  Rational largest;
  for (int j = 0; j < count(entries); ++j) {
    entries[j] = row(0, j).bound(Rounding::down);
    if (j < design.unknowns()) largest = std::max(largest, abs(entries[j]));
  }
  if (largest <= abs(entries.back()) * power_of_two(limit_errors.back())) return {};
  for (const long error : limit_errors) {
    std::vector<Rational> limit;
    for (const Rational& entry : entries) {
      const Rational share = round_to_grid(entry / largest, error - 8, Rounding::nearest);
      Rational guess = simplest_between(share - power_of_two(error), share + power_of_two(error));
      if (height_bits(denominator(guess)) > -error / 2 - 4) break;
      limit.push_back(std::move(guess));
    }
    if (limit.size() == entries.size()) return limit;
  }
  return {};
}

class Storing {
 public:
  Storing(const DesignProblem& problem, const std::vector<PointCut>& points, bool keeps_room, Watch& watch)
      : problem_(problem), points_(points), keeps_room_(keeps_room), watch_(watch), types_(types_of(problem)) {}

  std::optional<Equations> run(const DesignSearch& solved) {
    Equations pins = solved.pins;
    if (!take(solved) || (keeps_room_ && !solve(pins))) return std::nullopt;
    const int stages = std::max(static_cast<int>(work_for_stages / std::pow(problem_.size(), 3)), 1);
    for (const int batch = (count(open_) + stages - 1) / stages; !open_.empty();) {
      const std::vector<std::pair<double, int>> next(open_.end() - std::min(batch, count(open_)), open_.end());
      const std::vector<Rational> before = values_;
      const auto pinned_to = [&](int neighbour) {
        Equations more = pins;
        for (const auto& [effect, j] : next)
          more.push_back({{j, 1}, {problem_.size(), -stored_neighbours(before[j], types_[j]).at(neighbour)}});
        if (!solve(more)) return false;
        pins = std::move(more);
        return true;
      };
      if (!pinned_to(0) && !(batch == 1 && pinned_to(1))) return std::nullopt;
    }
    return pins;
  }

 private:
  double spacing_of(int unknown) const {
    const std::array<Rational, 2> pair = stored_neighbours(values_[unknown], types_[unknown]);
    return to_double(abs(pair[1] - pair[0]));
  }

  bool solve(const Equations& pins) {
    DesignSearch search(problem_, pins, true, points_, watch_);
    if (keeps_room_) {
      std::vector<double> changes;
      for (const int j : search.design.free) changes.push_back(types_[j] == NumberType::real ? 0 : spacing_of(j) / 2);
      search.exchange.keep_room_for(changes);
    }
    return search.design.is_consistent &&
           search.exchange.run(stage_tolerance, rounds_in_a_stage) == Exchange::End::solved && take(search);
  }

  /// False if an equality has forced a value that cannot be stored.
  bool take(const DesignSearch& solved) {
    const std::vector<Rational> values = solved.values();
    for (const auto& [j, row] : solved.design.bound) {
      const bool is_fixed = row.empty() || row.begin()->first == problem_.size();
      if (is_fixed && !is_storable(values[j], types_[j])) return false;
    }
    values_ = values;
    list_open(solved.design, solved.exchange.pool().scales());
    return true;
  }

  /// Of those that an equality ties together, the one with the finest steps in it must be left to meet it.
  void list_open(const LinearDesign& design, const Eigen::VectorXd& scales) {
    std::map<int, double> effects;
    for (int k = 0; k < design.unknowns(); ++k) effects[design.free[k]] = 1 / scales(k);
    for (const auto& [j, row] : design.bound) {
      if (types_[j] == NumberType::real || row.empty() || row.begin()->first == problem_.size()) continue;
      effects[j] = 1;
      for (const auto& [other, coefficient] : row) effects[other] = std::abs(to_double(coefficient));
    }
    open_.clear();
    for (const auto& [j, effect] : effects) {
      if (j < problem_.size() && types_[j] != NumberType::real) open_.emplace_back(effect * spacing_of(j), j);
    }
    std::ranges::sort(open_);
  }

  const DesignProblem& problem_;
  const std::vector<PointCut>& points_;
  bool keeps_room_;
  Watch& watch_;
  std::vector<NumberType> types_;
  std::vector<Rational> values_;
  /// The unknowns that have yet to be fixed, by how much their rounding moves the margins.
  std::vector<std::pair<double, int>> open_;
};

}  // namespace

std::optional<SparseMatrix::Row> pin_for_cut(const LinearDesign& design, const CutPool& pool, int cut, Watch& watch) {
  std::vector<Rational> row;
  if (pool.is_beside_edge(pool[cut].constraint, pool[cut].position)) {
    row = limit_of_row(design, pool[cut], pool.nearest_edge(pool[cut]), watch);
  } else {
    for (const Symbolic& entry : exact_row(design, pool[cut], watch).value_or(std::vector<Symbolic>())) {
      const std::optional<Rational> plain = entry.rational();
      if (!plain) return std::nullopt;
      row.push_back(*plain);
    }
  }
  SparseMatrix::Row pin;
  for (int j = 0; j + 1 < count(row); ++j) {
    if (row[j] != 0) pin[design.free[j]] = row[j];
  }
  if (pin.empty()) return std::nullopt;
  if (row.back() != 0) pin[design.unknowns() + count(design.bound)] = row.back();
  return pin;
}

std::vector<Rational> nearest_stored(const DesignProblem& problem, std::vector<Rational> values) {
  const std::vector<NumberType> types = types_of(problem);
  for (int j = 0; j < count(values); ++j) {
    if (types[j] != NumberType::real) values[j] = stored_neighbours(values[j], types[j]).front();
  }
  return values;
}

std::optional<Equations> pins_for_redundant(const DesignProblem& problem, const DesignSearch& search) {
  const std::vector<NumberType> types = types_of(problem);
  const std::vector<int>& free = search.design.free;
  const CutPool& pool = search.exchange.pool();
  Eigen::VectorXd steps(free.size());
  for (int k = 0; k < count(free); ++k) steps(k) = std::ldexp(1.0, stored_bits(types[free[k]]));
  if (free.empty() || pool.frame().growth() * least_own_part < steps.minCoeff()) return std::nullopt;
  const Float::Precision precision(pool.bits());
  Eigen::MatrixXd rows(pool.anchors().size(), free.size());
  for (int i = 0; i < rows.rows(); ++i) {
    const std::vector<double> row = pool.row_of(pool.anchors()[i]).clear_midpoints();
    for (int k = 0; k < count(free); ++k) rows(i, k) = row[k] * pool.scales()(k) * steps(k);
  }
  const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(rows);
  Equations pins = search.pins;
  for (int k = 0; k < count(free); ++k) {
    const int unknown = free[factors.colsPermutation().indices()(k)];
    const bool is_redundant = k >= rows.rows() || std::abs(factors.matrixR()(k, k)) < least_own_part;
    if (is_redundant && types[unknown] != NumberType::real) pins.push_back({{unknown, 1}});
  }
  return pins.size() > search.pins.size() ? std::optional(std::move(pins)) : std::nullopt;
}

std::optional<Equations> pins_for_storing(const DesignProblem& problem, const DesignSearch& solved,
                                          const std::vector<PointCut>& points, bool keeps_room, Watch& watch) {
  return Storing(problem, points, keeps_room, watch).run(solved);
}

std::optional<Equations> pins_from_lattice(const DesignProblem& problem, const DesignSearch& solved) {
  const std::vector<NumberType> types = types_of(problem);
  std::vector<Rational> values = solved.values();
  std::vector<int> stored = indices_below(problem.size());
  std::erase_if(stored, [&](int j) { return types[j] == NumberType::real; });
  if (count(stored) > most_unknowns_in_a_lattice) return std::nullopt;
  Rational largest;
  for (const int j : stored) largest = std::max(largest, abs(values[j]));
  std::vector<long> grains;
  for (const int j : stored) {
    const Rational reach = std::max(2 * abs(values[j]), largest * power_of_two(least_value_in_a_lattice));
    const std::array<Rational, 2> pair = stored_neighbours(reach, types[j]);
    grains.push_back(binary_exponent(pair[1] - pair[0]));
    values[j] = round_to_grid(values[j], grains.back(), Rounding::nearest);
  }
  // In steps of one grain from these values. An equality with a real unknown is left to that.
  values.emplace_back(1);
  std::vector<SparseMatrix::Row> ties;
  for (auto [bound, row] : solved.design.bound) {
    row[bound] = -1;
    if (std::ranges::none_of(
            row, [&](const auto& term) { return term.first < count(types) && types[term.first] == NumberType::real; }))
      ties.push_back(std::move(row));
  }
  if (ties.empty()) return std::nullopt;
  SparseMatrix equations(count(ties), count(stored) + 1);
  for (int i = 0; i < count(ties); ++i) {
    for (const auto& [j, coefficient] : ties[i]) {
      const int k = static_cast<int>(std::ranges::lower_bound(stored, j) - stored.begin());
      if (k < count(stored)) equations.add(i, k, coefficient * power_of_two(grains[k]));
      equations.add(i, count(stored), coefficient * values[j]);
    }
  }
  std::vector<long> weights = grains;
  for (long& weight : weights) weight -= std::ranges::min(grains);
  const std::optional<std::vector<Rational>> steps = short_whole_solution(equations, weights);
  if (!steps) return std::nullopt;
  Equations pins = solved.pins;
  for (int k = 0; k < count(stored); ++k) {
    const Rational value = values[stored[k]] + (*steps)[k] * power_of_two(grains[k]);
    if (!is_storable(value, types[stored[k]])) return std::nullopt;
    pins.push_back({{stored[k], 1}, {problem.size(), -value}});
  }
  return pins;
}

}  // namespace atomopt
