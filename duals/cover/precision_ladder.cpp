#include "duals/cover/precision_ladder.hpp"

#include <algorithm>

#include "model/polynomial/writing.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

/// The higher the degree, the more the test for degeneracy costs. Up to here it comes after the first sweep, and
/// otherwise after all those in hardware.
constexpr int exact_at_once_degree = 500;
/// Another sweep of so many costs more than that test at any degree.
constexpr int many_regions = 16;
constexpr int few_open_cells = 8;
/// Up to here MPFR is tried on whatever stays open, and beyond only on a minimizer that lacks digits.
constexpr int mpfr_for_all_degree = 100;
/// A Chebyshev series of higher degree is well conditioned as it stands, and dear to convert.
constexpr int most_reframed_series_degree = 100;
/// Each zoom must leave at most a quarter open, or the cause is not cancellation.
constexpr int most_zooms = 4;
constexpr int least_zoom_gain = 4;
/// The first sweep in MPFR has this many bits beyond those of the tolerance.
constexpr long spare_bits = 128;
/// The test for degeneracy is only a guide, and must stay cheaper than a sweep.
constexpr int most_tested_matrix_size = 10;
constexpr std::size_t most_compared_polynomials = 32;

bool share_a_root(const Polynomial& one, const Polynomial& other) {
  return one.degree() > 0 && other.degree() > 0 && gcd(one, other).degree() > 0;
}

/// Whether the problem has the repeated or shared roots, or the boundary at 0, that no amount of precision resolves.
bool is_degenerate(const Problem& problem, SignChecker& signs) {
  const Polynomial objective = problem.minimand().in_basis(Basis::monomial);
  const Polynomial slope = objective.derivative();
  if (share_a_root(objective, slope) || share_a_root(slope, slope.derivative())) return true;
  std::vector<Polynomial> earlier{objective, slope};
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const Constraint& constraint = problem.constraints()[index];
    if (constraint.matrix.size() > most_tested_matrix_size || constraint.matrix.degree() < 1) continue;
    for (const Polynomial& invariant : signs.invariants_of(index)) {
      const auto meets_invariant = [&](const Polynomial& other) { return share_a_root(invariant, other); };
      if (constraint.relation == Relation::zero || (sign_at(invariant, 0) == 0 && !is_linear(constraint)) ||
          meets_invariant(invariant.derivative()) || std::ranges::any_of(earlier, meets_invariant)) {
        return true;
      }
      if (earlier.size() < most_compared_polynomials) earlier.push_back(invariant.in_basis(Basis::monomial));
    }
  }
  return false;
}

/// Below the order of the Taylor models nothing is truncated, so digits alone cure cancellation.
bool gains_from_frames(const Problem& problem, int degree) {
  if (degree < TaylorModel<double>::order || degree > most_framed_degree) return false;
  bool gains = degree <= most_reframed_series_degree;
  for_each_entry(problem, [&](const Polynomial& entry) {
    gains |= entry.basis() == Basis::monomial && entry.degree() > most_reframed_series_degree;
  });
  return gains;
}

class PrecisionLadder {
 public:
  PrecisionLadder(const SweepTask& task, SignChecker& signs, Findings& findings)
      : task_(task), signs_(signs), findings_(findings), degree_(highest_degree(task.problem)) {}

  long climb() {
    // Expanded powers cancel so badly that sweeps would close little.
    if (has_structure(task_.problem.minimand()) && writing_of(task_.problem.minimand()) != nullptr &&
        is_finished(degree_))
      return bits_;
    const bool fits = fits_doubles(task_.problem.minimand(), std::max(abs(task_.window_from), abs(task_.window_to)));
    screen_on_grid(task_, findings_);
    bits_ = fits ? precision_bits<double>() : precision_bits<long double>();
    // Where only the roots of a constraint are feasible, the lowest few are all that the exact stage needs.
    sweep(task_, bits_, findings_, Seeds::atoms,
          degree_ <= exact_at_once_degree ? std::optional(few_open_cells) : std::nullopt);
    if (findings_.stuck && !findings_.ceiling && !is_finished(exact_at_once_degree)) pass(bits_, Frames::none);
    if (!findings_.open.empty()) task_.watch.enter("raising the precision");
    if (is_finished(count(findings_.open) > many_regions ? degree_ : exact_at_once_degree)) return bits_;

    const Frames frames = gains_from_frames(task_.problem, degree_) ? Frames::on_open_regions : Frames::none;
    if (fits && !findings_.stuck && (frames == Frames::none || findings_.needs_digits))
      pass(precision_bits<long double>(), Frames::none);
    if (frames != Frames::none) zoom();
    if (is_finished(degree_)) return bits_;
    if (degree_ <= mpfr_for_all_degree || findings_.needs_digits) double_the_precision(frames);
    return bits_;
  }

 private:
  enum class Frames { none, on_open_regions };

  void pass(long bits, Frames frames) {
    findings_.stuck = false;
    findings_.needs_digits = false;
    frames == Frames::none ? sweep(task_, bits, findings_) : sweep_in_frames(task_, bits, findings_);
    bits_ = std::max(bits_, bits);
  }

  void zoom() {
    for (int zooms = 0; zooms < most_zooms && !findings_.open.empty(); ++zooms) {
      const Rational before = open_width();
      pass(precision_bits<double>(), Frames::on_open_regions);
      if (least_zoom_gain * open_width() > before) return;
    }
  }

  void double_the_precision(Frames frames) {
    const long first = spare_bits - binary_exponent(task_.tolerance);
    // Ordinary cancellation takes the bits of the coefficients, and two for each degree.
    const long last = 2 * (first + height_bits(task_.problem.minimand()) + 2L * degree_);
    for (long bits = first; bits <= last && !findings_.stuck; bits *= 2) {
      pass(bits, frames);
      if (is_finished(degree_)) return;
    }
  }

  /// Whether nothing is open, or the problem is degenerate and within this degree.
  bool is_finished(int cheap_exact_degree) {
    if (findings_.open.empty()) return true;
    if (degree_ > cheap_exact_degree) return false;
    if (!degenerate_) degenerate_ = is_degenerate(task_.problem, signs_);
    return *degenerate_;
  }

  Rational open_width() const {
    Rational width;
    for (const Region& region : findings_.open) width += region.to - region.from;
    return width;
  }

  const SweepTask& task_;
  SignChecker& signs_;
  Findings& findings_;
  int degree_;
  long bits_ = 0;
  std::optional<bool> degenerate_;
};

}  // namespace

long run_sweeps(const SweepTask& task, SignChecker& signs, Findings& findings) {
  return PrecisionLadder(task, signs, findings).climb();
}

}  // namespace atomopt
