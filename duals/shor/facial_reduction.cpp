#include "duals/shor/facial_reduction.hpp"

#include <algorithm>

#include "duals/shor/affine_program.hpp"
#include "model/numbers/short_numbers.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

constexpr int most_reductions = 12;
constexpr double reduction_work = 2e7;

/// The least eigenvalue above the first wide gap.
double rank_threshold(const std::vector<Spectrum>& spectra) {
  std::vector<double> values;
  for (const Spectrum& each : spectra) values.insert(values.end(), each.values.begin(), each.values.end());
  std::ranges::sort(values, std::greater());
  const auto gap = std::ranges::adjacent_find(values, [](double high, double low) { return low < 1e-3 * high; });
  return gap == values.end() ? 0 : *gap;
}

/// Imposes the span of the columns, in the reduced echelon form, which is rational if the span is.
void impose_span(AffineBlocks& blocks, int block, Eigen::MatrixXd span, double accuracy) {
  const std::vector<int> rows = blocks.kept_rows(block);
  std::vector<Eigen::Index> pivots(span.cols());
  for (Eigen::Index k = 0; k < span.cols(); ++k) {
    Eigen::Index column = 0;
    span.rightCols(span.cols() - k).cwiseAbs().maxCoeff(&pivots[k], &column);
    span.col(k).swap(span.col(k + column));
    const Eigen::VectorXd unit = span.col(k) / span(pivots[k], k);
    span -= unit * Eigen::RowVectorXd(span.row(pivots[k]));
    span.col(k) = unit;
  }
  const std::vector<long>& exponents = blocks.exponents(block);
  for (Eigen::Index k = 0; k < span.cols(); ++k) {
    AffineBlocks::Column vector;
    for (int i = 0; i < count(rows); ++i) {
      const Rational scale = power_of_two(exponents[rows[i]] - exponents[rows[pivots[k]]]);
      const Rational entry =
          simplest_between(exact(span(i, k) - accuracy) * scale, exact(span(i, k) + accuracy) * scale);
      if (entry != 0) vector[rows[i]] = entry;
    }
    blocks.impose_kernel(block, vector, rows[pivots[k]]);
  }
}

}  // namespace

bool reduce_to_face(AffineBlocks& blocks, int digits, Watch& watch) {
  SdpSettings settings{std::pow(10.0, -digits)};
  settings.multiprecision_work = reduction_work;
  settings.most_digits = digits < 20 ? 31 : 95;
  for (int reductions = 0; reductions < most_reductions; ++reductions) {
    // At the margin 0, the multiplier is orthogonal to every semidefinite choice of the blocks.
    const AffineSolution widest = maximize_margin(blocks, settings, watch);
    if (widest.duals.empty()) return false;
    const double error = std::max(widest.error, settings.tolerance);
    if (to_double(widest.unknowns.back()) > 100 * error) return reductions > 0;
    if (error > 1e-10) return false;
    // On a face within a face, a kernel has only a fraction of the digits of the solution.
    const double accuracy = std::max(std::pow(error, 0.25), 1e-13);
    std::vector<Spectrum> spectra;
    spectra.reserve(widest.duals.size());
    for (const Eigen::MatrixXd& dual : widest.duals) spectra.push_back(dual.size() > 0 ? spectrum(dual) : Spectrum());
    const double threshold = rank_threshold(spectra);
    for (int block = 0; block < count(spectra); ++block)
      impose_span(blocks, block, spectra[block].vectors.rightCols((spectra[block].values.array() >= threshold).count()),
                  accuracy);
    if (!blocks.presolve(watch)) return false;
  }
  return true;
}

}  // namespace atomopt
