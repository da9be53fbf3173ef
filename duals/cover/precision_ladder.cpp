#include "duals/cover/precision_ladder.hpp"

#include <algorithm>

#include "duals/cover/framed_sweep.hpp"
#include "model/multivariate.hpp"
#include "model/problem_parts.hpp"

namespace atomopt {
namespace {

bool share_a_root(const Polynomial& one, const Polynomial& other) {
  return one.degree() > 0 && other.degree() > 0 && gcd(one, other).degree() > 0;
}

/// Whether the problem has the repeated or shared roots, or the boundary at 0, that no amount of precision resolves.
bool is_degenerate(const Problem& problem, SignChecker& signs) {
  const Polynomial objective = problem.minimand().in_basis(Basis::monomial);
  const Polynomial slope = objective.derivative();
  if (share_a_root(objective, slope) || share_a_root(slope, slope.derivative())) return true;
  constexpr int cheap_invariants_size = 10;
  std::vector<Polynomial> earlier{objective, slope};
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const Constraint& constraint = problem.constraints()[index];
    if (constraint.matrix.size() > cheap_invariants_size || constraint.matrix.degree() < 1) continue;
    for (const Polynomial& invariant : signs.invariants_of(index)) {
      const auto meets_invariant = [&](const Polynomial& other) { return share_a_root(invariant, other); };
      if (constraint.relation == Relation::zero || (sign_at(invariant, 0) == 0 && !is_linear(constraint)) ||
          meets_invariant(invariant.derivative()) || std::ranges::any_of(earlier, meets_invariant)) {
        return true;
      }
      if (earlier.size() < 32) earlier.push_back(invariant.in_basis(Basis::monomial));
    }
  }
  return false;
}

/// Below the order of the Taylor models nothing is truncated, so digits alone cure cancellation. A long Chebyshev
/// series is well conditioned as it stands, and dear to convert.
bool gains_from_frames(const Problem& problem, int degree) {
  if (degree < TaylorModel<double>::order || degree > most_framed_degree) return false;
  bool gains = degree <= 100;
  for_each_entry(problem,
                 [&](const Polynomial& entry) { gains |= entry.basis() == Basis::monomial && entry.degree() > 100; });
  return gains;
}

class PrecisionLadder {
 public:
  PrecisionLadder(const SweepTask& task, SignChecker& signs, Findings& findings)
      : task_(task), signs_(signs), findings_(findings), degree_(highest_degree(task.problem)) {}

  long climb() {
    constexpr long narrow = std::numeric_limits<double>::digits;
    constexpr long extended = std::numeric_limits<long double>::digits;
    const bool fits = fits_doubles(task_.problem.minimand(), std::max(abs(task_.window_from), abs(task_.window_to)));
    pass(fits ? narrow : extended, false);
    // The higher the degree, the more exact signs cost, and the more passes come first to narrow their work.
    if (is_finished(30)) return bits_;
    const bool framed = gains_from_frames(task_.problem, degree_);
    if (fits && !findings_.stuck && (!framed || findings_.needs_digits)) pass(extended, false);
    for (int zoom = 0; framed && zoom < 4 && !findings_.open.empty(); ++zoom) {
      const Rational before = open_width();
      pass(narrow, true);
      if (4 * open_width() > before) break;
    }
    if (is_finished(100) || (degree_ > 100 && !findings_.needs_digits)) return bits_;
    const long first = 128 - binary_exponent(task_.tolerance);
    const long last = 2 * (first + height_bits(task_.problem.minimand()) + 2L * degree_);
    for (long bits = first; bits <= last && !findings_.stuck; bits *= 2) {
      pass(bits, framed);
      if (is_finished(degree_)) break;
    }
    return bits_;
  }

 private:
  void pass(long bits, bool framed) {
    findings_.stuck = findings_.needs_digits = false;
    (framed ? sweep_in_frames : sweep)(task_, bits, findings_);
    bits_ = std::max(bits_, bits);
  }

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
