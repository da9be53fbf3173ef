#include "atomic/semidefinite_step.hpp"

#include <Eigen/Eigenvalues>
#include <set>

#include "sdp/solver.hpp"

namespace atomopt {
namespace {

/// Of the heaviest: a dual matrix that is lighter gets no cuts.
constexpr double least_dual_trace = 1e-8;
constexpr double finest_sdp_tolerance = 1e-12;
constexpr int most_sdp_digits = 31;

class SampledProgram {
 public:
  SampledProgram(const CutPool& pool, double room) : pool_(pool), room_(room) {
    const Eigen::VectorXd levels = pool.levels();
    unit_ = std::max(levels.lpNorm<Eigen::Infinity>(), std::abs(room));
    std::set<const RowSample*> seen;
    std::vector<int> scalars;
    for (int k = 0; k < pool.size(); ++k) {
      if (!pool.is_movable(k)) continue;
      if (pool[k].vector.size() == 1) {
        scalars.push_back(k);
      } else if (seen.insert(&pool.sample_of(k)).second) {
        add_block(k);
      }
    }
    for (int i = 0; i < count(scalars); ++i) add_entry(i, i, levels(scalars[i]), pool.rows().col(scalars[i]));
    if (!scalars.empty()) program_.block_sizes.push_back(-count(scalars));
  }

  SemidefiniteStep solve(const Eigen::VectorXd& cost, Watch& watch) {
    for (const double entry : cost) program_.cost.push_back(exact(entry / cost.lpNorm<Eigen::Infinity>()));
    SdpSettings settings;
    settings.tolerance = std::clamp(std::abs(room_) / unit_, finest_sdp_tolerance, settings.tolerance);
    settings.gap_unit = 1;
    settings.reduce = false;
    settings.most_digits = most_sdp_digits;
    const SdpOutcome outcome = solve_program(program_, settings, watch);
    SemidefiniteStep found{{}, cuts_for(outcome.dual)};
    const bool is_near = outcome.status == SdpStatus::undecided && outcome.error() < 16 * settings.tolerance;
    if ((outcome.status != SdpStatus::optimal && !is_near) || count(outcome.x) != cost.size()) return found;
    found.step =
        Eigen::VectorXd::NullaryExpr(cost.size(), [&](Eigen::Index j) { return unit_ * to_double(outcome.x[j]); });
    return found;
  }

 private:
  /// To the block that is not yet closed.
  void add_entry(int row, int column, double level, const Eigen::VectorXd& coefficients) {
    const int block = count(program_.block_sizes);
    program_.entries.push_back({0, block, row, column, exact(((row == column ? room_ : 0) - level) / unit_)});
    for (int j = 0; j < coefficients.size(); ++j) {
      if (coefficients(j) != 0) program_.entries.push_back({j + 1, block, row, column, exact(coefficients(j))});
    }
  }

  void add_block(int cut) {
    const RowSample& sample = pool_.sample_of(cut);
    const std::vector<int> all = indices_below(sample.rows.columns());
    const BallMatrix factor(Place(exact(1 / sample.size)));
    std::vector<DesignFrame::Row> entries;
    entries.reserve(sample.rows.rows());
    for (int k = 0; k < sample.rows.rows(); ++k) entries.push_back({factor, sample.rows.picked({k}, all)});
    const Eigen::MatrixXd rows = pool_.frame().rows_of(entries);
    const std::vector<double> values = sample.values.value().clear_midpoints();
    const int size = count(pool_[cut].vector);
    for (int i = 0, k = 0; i < size; ++i) {
      for (int j = 0; j <= i; ++j, ++k) add_entry(i, j, values[k] / sample.size, rows.col(k));
    }
    program_.block_sizes.push_back(size);
    cuts_of_blocks_.push_back(cut);
  }

  std::vector<PointCut> cuts_for(const std::vector<Rows>& dual) const {
    std::vector<Eigen::MatrixXd> matrices;
    double heaviest = 0;
    for (int k = 0; k < std::min(count(cuts_of_blocks_), count(dual)); ++k) {
      matrices.emplace_back(Eigen::MatrixXd::NullaryExpr(
          count(dual[k]), count(dual[k]), [&](Eigen::Index i, Eigen::Index j) { return dual[k][i][j]; }));
      heaviest = std::max(heaviest, matrices.back().trace());
    }
    std::vector<PointCut> cuts;
    for (int k = 0; k < count(matrices); ++k) {
      if (!matrices[k].allFinite() || !(matrices[k].trace() > least_dual_trace * heaviest)) continue;
      const Eigen::MatrixXd vectors = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrices[k]).eigenvectors();
      std::ranges::move(cuts_along(pool_[cuts_of_blocks_[k]], vectors), std::back_inserter(cuts));
    }
    return cuts;
  }

  const CutPool& pool_;
  double room_;
  /// Of the levels, and so of the step.
  double unit_ = 1;
  SemidefiniteProgram program_;
  /// For each matrix block, some cut at its sample.
  std::vector<int> cuts_of_blocks_;
};

}  // namespace

SemidefiniteStep semidefinite_step(const CutPool& pool, const Eigen::VectorXd& cost, double room, Watch& watch) {
  return SampledProgram(pool, room).solve(cost, watch);
}

}  // namespace atomopt
