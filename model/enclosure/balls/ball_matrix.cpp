#include "model/enclosure/balls/ball_matrix.hpp"

#include "model/enclosure/balls/matrix_entries.hpp"
#include "model/support/miscalculation.hpp"
#include "model/support/random.hpp"
#include "model/support/watch.hpp"

namespace atomopt {
namespace {

/// What one term costs in a loop of our own, against one in Arb's product of whole blocks.
constexpr double sparse_term_cost = 10;
/// Between two polls of the watch.
constexpr long terms_in_one_call = 60'000'000;

void set_entry(arb_ptr entry, const Rational& value) {
  const auto shift = static_cast<slong>(mpz_scan1(mpq_denref(raw(value)), 0));
  if (static_cast<slong>(mpz_sizeinbase(mpq_denref(raw(value)), 2)) != shift + 1) return arb_set(entry, ball_of(value));
  arf_set_mpz(arb_midref(entry), mpq_numref(raw(value)));
  arb_mul_2exp_si(entry, entry, -shift);
}

/// From the leading limb, which is several times faster than rounding.
double clear_midpoint(arb_srcptr ball) {
  const arf_struct* const middle = arb_midref(ball);
  if (arf_is_special(middle) != 0 || !ARF_IS_LAGOM(middle) || !MAG_IS_LAGOM(arb_radref(ball)))
    return arf_get_d(middle, ARF_RND_DOWN);
  if (mag_is_zero(arb_radref(ball)) == 0 && MAG_EXP(arb_radref(ball)) >= ARF_EXP(middle)) return 0;
  mp_limb_t leading = 0;
  ARF_GET_TOP_LIMB(leading, middle);
  const auto exponent = static_cast<int>(std::clamp<slong>(ARF_EXP(middle), -2000, 2000));
  return std::ldexp(ARF_SGNBIT(middle) != 0 ? -static_cast<double>(leading) : static_cast<double>(leading),
                    exponent - FLINT_BITS);
}

/// Arb's product rests on FLINT's for integers, so it is held against the product with one vector.
void confirm_product(const arb_mat_struct* product, const arb_mat_struct* left, const arb_mat_struct* right) {
  const auto times_vector = [](const arb_mat_struct* matrix, const std::vector<Ball>& vector) {
    std::vector<Ball> image(matrix->r);
    for (int i = 0; i < count(image); ++i)
      arb_dot(image[i], nullptr, 0, arb_mat_entry(matrix, i, 0), 1, vector.front(), 1, matrix->c, Float::bits());
    return image;
  };
  static_assert(sizeof(Ball) == sizeof(arb_struct));
  Random random;
  std::vector<Ball> probe(right->c);
  for (Ball& entry : probe) arb_set_d(entry, random.next());
  confirm(std::ranges::equal(times_vector(product, probe), times_vector(left, times_vector(right, probe)),
                             [](const Ball& one, const Ball& other) { return arb_overlaps(one, other) != 0; }),
          "a product of matrices");
}

void set_dense_product(arb_mat_struct* product, const arb_mat_struct* left, const arb_mat_struct* right) {
  using Window = Owned<arb_mat_struct, arb_mat_window_clear>;
  const slong step = std::max(terms_in_one_call / (right->r * right->c), 16L);
  for (slong top = 0; top < left->r; top += step) {
    Watch::poll_in_scope();
    const slong end = std::min(top + step, left->r);
    Window rows(arb_mat_window_init, product, top, 0, end, product->c);
    arb_mat_mul(rows, Window(arb_mat_window_init, left, top, 0, end, left->c), right, Float::bits());
  }
  confirm_product(product, left, right);
}

}  // namespace

BallMatrix::BallMatrix(int rows, int columns) : entries_(std::make_shared<Entries>(rows, columns)) {}

BallMatrix BallMatrix::zeros(int rows, int columns) { return {rows, columns}; }

BallMatrix::BallMatrix(const SparseMatrix& exact) : BallMatrix(exact.rows(), exact.columns()) {
  for (int i = 0; i < exact.rows(); ++i) {
    for (const auto& [j, value] : exact.row(i)) set_entry((*entries_)(i, j), value);
  }
}

BallMatrix::BallMatrix(const BinaryMatrix& exact)
    : BallMatrix(made(exact.rows, exact.columns, [&](arb_ptr entry, int i, int j) {
        arf_set_mpz(arb_midref(entry), exact.entries[i * exact.columns + j].backend().data());
        arb_mul_2exp_si(entry, entry, exact.exponent);
      })) {}

BallMatrix::BallMatrix(const Place& finite) : BallMatrix(1, 1) { arb_set((*entries_)(0, 0), ball_of(finite)); }

BallMatrix BallMatrix::tangent(const Place& angle) {
  return made(1, 1, [&](arb_ptr entry, int, int) { arb_tan(entry, ball_of(angle), Float::bits()); });
}

BallMatrix BallMatrix::of(int rows, int columns, std::span<const double> entries) {
  return made(rows, columns, [&](arb_ptr entry, int i, int j) { arb_set_d(entry, entries[i + j * rows]); });
}

BallMatrix BallMatrix::row_of(const std::vector<Rational>& entries) {
  return made(1, count(entries), [&](arb_ptr entry, int, int j) { set_entry(entry, entries[j]); });
}

BallMatrix BallMatrix::stacked(const std::vector<BallMatrix>& parts, int columns) {
  std::vector<arb_srcptr> rows;
  for (const BallMatrix& part : parts) {
    for (int i = 0; i < part.rows() && columns > 0; ++i) rows.push_back((*part.entries_)(i, 0));
  }
  return made(count(rows), columns, [&](arb_ptr entry, int i, int j) { arb_set(entry, rows[i] + j); });
}

int BallMatrix::rows() const { return static_cast<int>((*entries_)->r); }
int BallMatrix::columns() const { return static_cast<int>((*entries_)->c); }

BallMatrix BallMatrix::transposed() const {
  return made(columns(), rows(), [&](arb_ptr entry, int i, int j) { arb_set(entry, (*entries_)(j, i)); });
}

BallMatrix BallMatrix::picked(const std::vector<int>& rows, const std::vector<int>& columns) const {
  return made(count(rows), count(columns),
              [&](arb_ptr entry, int i, int j) { arb_set(entry, (*entries_)(rows[i], columns[j])); });
}

BallMatrix BallMatrix::mirrored() const {
  return made(rows(), rows(),
              [&](arb_ptr entry, int i, int j) { arb_set(entry, (*entries_)(std::max(i, j), std::min(i, j))); });
}

BallMatrix BallMatrix::scaled(const std::vector<int>& by_row, const std::vector<int>& by_column) const {
  return made(rows(), columns(), [&](arb_ptr entry, int i, int j) {
    arb_mul_2exp_si(entry, (*entries_)(i, j),
                    slong{by_row.empty() ? 0 : by_row[i]} + (by_column.empty() ? 0 : by_column[j]));
  });
}

BallMatrix BallMatrix::times(const BallMatrix& scalar) const {
  return made(rows(), columns(), [&](arb_ptr entry, int i, int j) {
    arb_mul(entry, (*entries_)(i, j), (*scalar.entries_)(0, 0), Float::bits());
  });
}

BallMatrix BallMatrix::over(const BallMatrix& divisors) const {
  return made(rows(), columns(), [&](arb_ptr entry, int i, int j) {
    arb_div(entry, (*entries_)(i, j), (*divisors.entries_)(divisors.rows() == 1 ? 0 : i, 0), Float::bits());
  });
}

BallMatrix BallMatrix::norm() const {
  return made(1, 1, [&](arb_ptr entry, int, int) { arb_mat_frobenius_norm(entry, *entries_, Float::bits()); });
}

// With d the diagonal, 2 |R_ij x_i x_j| <= |R_ij| (d_i x_i^2 + d_j x_j^2) / sqrt(d_i d_j).
std::optional<BallMatrix> BallMatrix::dominance() const {
  std::vector<Size> diagonal(rows());
  std::vector<Size> inverse_roots(rows());
  for (int i = 0; i < rows(); ++i) {
    if (arb_is_positive((*entries_)(i, i)) == 0) return std::nullopt;
    arb_get_mag_lower(diagonal[i], (*entries_)(i, i));
    mag_rsqrt(inverse_roots[i], diagonal[i]);
  }
  BallMatrix weights(rows(), 1);
  for (int i = 0; i < rows(); ++i) {
    Size others;
    for (int j = 0; j < rows(); ++j) {
      if (j != i) mag_addmul(others, size_of((*entries_)(i, j)), inverse_roots[j]);
    }
    Size margin;
    mag_sub_lower(margin, size_of(1), others * inverse_roots[i]);
    mag_mul_lower(margin, margin, diagonal[i]);
    if (mag_is_special(margin) != 0) return std::nullopt;
    mag_sqrt_lower(margin, margin);
    arf_set_mag(arb_midref((*weights.entries_)(i, 0)), margin);
  }
  return weights;
}

Rational BallMatrix::bound(Rounding side) const {
  Dyadic end;
  (side == Rounding::down ? arb_get_lbound_arf : arb_get_ubound_arf)(end, (*entries_)(0, 0), Float::bits());
  std::optional<Rational> value = rational_bound(end, side == Rounding::down ? side : Rounding::up);
  if (!value) throw InputError("a number of the model or of its proof is past the range of the balls");
  return std::move(*value);
}

std::vector<double> BallMatrix::midpoints() const {
  std::vector<double> values;
  values.reserve(static_cast<std::size_t>(rows()) * columns());
  for (int j = 0; j < columns(); ++j) {
    for (int i = 0; i < rows(); ++i) values.push_back(arf_get_d(arb_midref((*entries_)(i, j)), ARF_RND_DOWN));
  }
  return values;
}

std::vector<double> BallMatrix::clear_midpoints() const {
  std::vector<double> values(static_cast<std::size_t>(rows()) * columns());
  for (int i = 0; i < rows(); ++i) {
    for (int j = 0; j < columns(); ++j) values[i + j * rows()] = clear_midpoint((*entries_)(i, j));
  }
  return values;
}

BallMatrix BallMatrix::centers() const {
  return made(rows(), columns(), [&](arb_ptr entry, int i, int j) { arb_get_mid_arb(entry, (*entries_)(i, j)); });
}

BinaryMatrix BallMatrix::rounded(long bits) const {
  BinaryMatrix result{rows(), columns(), binary_exponent(norm().bound(Rounding::up)) - bits};
  FlintInteger whole;
  for (int k = 0; k < rows() * columns(); ++k) {
    arf_get_fmpz_fixed_si(whole, arb_midref((*entries_)(k / columns(), k % columns())), result.exponent);
    fmpz_get_mpz(result.entries.emplace_back().backend().data(), whole);
  }
  return result;
}

BallMatrix operator+(const BallMatrix& left, const BallMatrix& right) {
  return BallMatrix::made(left.rows(), left.columns(), [&](arb_ptr entry, int i, int j) {
    arb_add(entry, (*left.entries_)(i, j), (*right.entries_)(i, j), Float::bits());
  });
}

BallMatrix operator-(const BallMatrix& left, const BallMatrix& right) {
  return BallMatrix::made(left.rows(), left.columns(), [&](arb_ptr entry, int i, int j) {
    arb_sub(entry, (*left.entries_)(i, j), (*right.entries_)(i, j), Float::bits());
  });
}

BallMatrix operator*(const BallMatrix& left, const BallMatrix& right) {
  BallMatrix::Entries& factors = *left.entries_;
  if (right.rows() > 0 && (left.rows() == 1 || right.columns() == 1)) {
    return BallMatrix::made(left.rows(), right.columns(), [&](arb_ptr entry, int i, int j) {
      arb_dot(entry, nullptr, 0, factors(i, 0), 1, (*right.entries_)(0, j), right.columns(), right.rows(),
              Float::bits());
    });
  }
  std::vector<std::vector<int>> filled(right.rows());
  double terms = 0;
  for (int k = 0; k < right.rows(); ++k) {
    for (int j = 0; j < right.columns(); ++j) {
      if (arb_is_zero((*right.entries_)(k, j)) == 0) filled[k].push_back(j);
    }
    for (int i = 0; i < left.rows(); ++i) terms += arb_is_zero(factors(i, k)) == 0 ? count(filled[k]) : 0;
  }
  BallMatrix product(left.rows(), right.columns());
  if (right.rows() > 2 && sparse_term_cost * terms > 1.0 * left.rows() * right.rows() * right.columns()) {
    set_dense_product(*product.entries_, factors, *right.entries_);
    return product;
  }
  for (int i = 0; i < left.rows(); ++i) {
    Watch::poll_in_scope();
    for (int k = 0; k < right.rows(); ++k) {
      if (arb_is_zero(factors(i, k)) != 0) continue;
      for (const int j : filled[k])
        arb_addmul((*product.entries_)(i, j), factors(i, k), (*right.entries_)(k, j), Float::bits());
    }
  }
  return product;
}

BallMatrix beside(const BallMatrix& left, const BallMatrix& right) {
  const int split = left.columns();
  return BallMatrix::made(left.rows(), split + right.columns(), [&](arb_ptr entry, int i, int j) {
    arb_set(entry, j < split ? (*left.entries_)(i, j) : (*right.entries_)(i, j - split));
  });
}

BallMatrix above(const BallMatrix& top, const BallMatrix& bottom) {
  const int split = top.rows();
  return BallMatrix::made(split + bottom.rows(), top.columns(), [&](arb_ptr entry, int i, int j) {
    arb_set(entry, i < split ? (*top.entries_)(i, j) : (*bottom.entries_)(i - split, j));
  });
}

}  // namespace atomopt
