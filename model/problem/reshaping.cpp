#include "model/problem/reshaping.hpp"

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/residue.hpp"
#include "model/problem/problem_parts.hpp"

namespace atomopt {
namespace {

/// The columns that are no constant combination of earlier ones.
std::vector<int> independent_columns(const PolynomialMatrix& matrix) {
  const int size = matrix.size();
  const int length = std::max(matrix.degree(), 0) + 1;
  FlintMatrix stacked(size * length, size);
  FlintInteger common;
  FlintInteger factor;
  for (int i = 0; i < size; ++i) {
    Watch::poll_in_scope();
    std::vector<Polynomial> row;
    fmpz_one(common);
    for (int j = 0; j < size; ++j)
      fmpz_lcm(common, common, flint(row.emplace_back(matrix(i, j).in_basis(Basis::monomial)))->den);
    for (int j = 0; j < size; ++j) {
      fmpz_divexact(factor, common, flint(row[j])->den);
      for (int k = 0; k <= row[j].degree(); ++k) fmpz_mul(stacked(k * size + i, j), flint(row[j])->coeffs + k, factor);
    }
  }
  FlintMatrix echelon(size * length, size);
  std::vector<int> pivots(fmpz_mat_rref(echelon, factor, stacked));
  // The matrix is its pivot columns times echelon / factor.
  const std::vector<Residue> shares = rows_at_fresh_point(echelon);
  std::vector<Residue> in_kernel(size);
  for (int j = 0; j < size; ++j) in_kernel[j] = Residue::of(factor) * fresh_point.raised(j);
  for (int row = 0; row < count(pivots); ++row) {
    while (fmpz_is_zero(echelon(row, pivots[row])) != 0) ++pivots[row];
    in_kernel[pivots[row]] = in_kernel[pivots[row]] - shares[row];
  }
  confirm(times(stacked, in_kernel) == std::vector<Residue>(shares.size()), "the kernel of a matrix");
  return pivots;
}

/// G = P' H P for the part H in those columns and a constant P of full row rank. So G is semidefinite exactly where H
/// is, and never definite.
Constraint without_kernel(const Constraint& constraint) {
  if (constraint.matrix.size() == 1) return constraint;
  const std::vector<int> kept = independent_columns(constraint.matrix);
  if (count(kept) == constraint.matrix.size()) return constraint;
  if (kept.empty() || constraint.relation == Relation::positive)
    return {PolynomialMatrix::scaled_identity(0, 1), constraint.relation};
  std::vector<std::vector<Polynomial>> rows(kept.size());
  for (int i = 0; i < count(kept); ++i) {
    for (const int column : kept) rows[i].push_back(constraint.matrix(kept[i], column));
  }
  return {PolynomialMatrix(rows), constraint.relation};
}

/// Whether the first terms of the entries, at some point, make a matrix that is singular modulo a prime.
bool looks_singular(const PolynomialMatrix& matrix, slong terms) {
  constexpr ulong prime = 2'147'483'647;
  constexpr ulong anywhere = 1'234'567'891;
  const int size = matrix.size();
  Owned<nmod_mat_struct, nmod_mat_clear> residues(nmod_mat_init, size, size, prime);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      const fmpq_poly_struct* entry = flint(matrix(i, j));
      ulong newer = 0;
      ulong older = 0;
      for (slong k = std::min(entry->length, terms) - 1; k >= 0; --k) {
        const bool is_clenshaw = matrix(i, j).basis() == Basis::chebyshev;
        const ulong step = (is_clenshaw && k > 0 ? 2 : 1) * anywhere * newer + (is_clenshaw ? prime - older : 0);
        older = std::exchange(newer, (step + fmpz_fdiv_ui(entry->coeffs + k, prime)) % prime);
      }
      const ulong divisor = fmpz_fdiv_ui(entry->den, prime);
      nmod_mat_entry(residues, i, j) = nmod_mat_entry(residues, j, i) =
          divisor <= 1 ? newer : newer * n_invmod(divisor, prime) % prime;
    }
  }
  return nmod_mat_rank(residues) < size;
}

}  // namespace

Reshaping Reshaping::suited_to(const Problem& problem) {
  Reshaping suited;
  for_each_entry(problem, [&](const Polynomial& entry) {
    if (framed_series(entry) != nullptr) suited.frame = framed_series(entry)->frame;
  });
  // The minimizer of a constant objective is the feasible point nearest to x = 0.
  bool is_shared = suited.frame && problem.objective().degree() > 0;
  if (is_shared)
    for_each_entry(problem,
                   [&](const Polynomial& entry) { is_shared = is_shared && suits_frame(entry, suited.frame.value()); });
  if (!is_shared) suited.frame.reset();
  // Smaller matrices are quick enough with exact signs.
  constexpr int least_reduced_size = 5;
  suited.drops_kernels = std::ranges::any_of(problem.constraints(), [](const Constraint& constraint) {
    const PolynomialMatrix& matrix = constraint.matrix;
    return matrix.size() >= least_reduced_size && looks_singular(matrix, 1) &&
           looks_singular(matrix, matrix.degree() + 1);
  });
  return suited;
}

Problem Reshaping::applied_to(Problem problem) const {
  if (frame) problem = transformed(problem, [&](const Polynomial& entry) { return series_in(entry, *frame); });
  if (!drops_kernels) return problem;
  Problem reduced(problem.sense(), problem.objective());
  for (const Constraint& constraint : problem.constraints()) reduced.subject_to(without_kernel(constraint));
  return reduced;
}

Problem in_frame(const Problem& problem, const Frame& frame, Basis basis) {
  const Polynomial x = affine(frame.center, frame.radius);
  const auto moved = [&](const Polynomial& polynomial) { return polynomial.substitute(x).in_basis(basis); };
  return transformed(with_minimand(problem, problem.minimand()), moved);
}

}  // namespace atomopt
