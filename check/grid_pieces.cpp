#include "check/taylor_pieces.hpp"

#include "model/enclosure/doubles/rounded.hpp"

namespace atomopt {
namespace {

/// The cell that holds acos(x), or the one beside it on the side of the rounding.
int cell_at(const WaveTable& table, const Rational& x, Rounding rounding) {
  const bool is_up = rounding == Rounding::up;
  const Float::Precision precision(128);
  Float angle = to_real<Float>(x, is_up ? Rounding::down : Rounding::up);
  mpfr_acos(angle.get(), angle.get(), MPFR_RNDN);
  const DoubleRange cells =
      table.in_cells(DoubleRange::widened(static_cast<double>(angle), static_cast<double>(angle)));
  return static_cast<int>(std::lround(is_up ? cells.upper : cells.lower));
}

}  // namespace

WaveTable cosine_table(const Polynomial& polynomial) {
  const RoundedMatrix<double> rounded(polynomial.in_basis(Basis::chebyshev));
  std::vector<WaveTable::Wave> waves;
  for (const double coefficient : rounded.entry().coefficients) waves.push_back({coefficient});
  return {waves, 1};
}

void verify_grid_pieces(const Problem& problem, const std::vector<Piece>& pieces, const Rational* lower, Watch& watch,
                        Lows* lows) {
  std::optional<WaveTable> table;
  for (int index = 0; index < count(pieces); ++index) {
    const auto* piece = std::get_if<GridPiece>(&pieces[index]);
    if (piece == nullptr) continue;
    watch.poll();
    require_within_limit(works_as_declared<double>(), "doubles on this machine do not follow IEEE 754");
    within_piece(index, [&] {
      require(lower != nullptr, "a proof of infeasibility cannot rest on the objective");
      require(-1 <= piece->from && piece->from <= piece->to && piece->to <= 1, "a grid reaches only from -1 to 1");
      if (!table) table = cosine_table(problem.minimand());
      const auto stays_above = [&](double level) {
        const int last = cell_at(*table, piece->from, Rounding::up);
        for (int cell = cell_at(*table, piece->to, Rounding::down); cell <= last; ++cell) {
          if (!table->stays_above(cell, level)) return false;
        }
        return true;
      };
      if (lows != nullptr && stays_above(std::nextafter(to_real<double>(lows->upper, Rounding::up), HUGE_VAL))) return;
      require(stays_above(to_real<double>(*lower, Rounding::up)),
              "the grid does not show the objective above the bound");
      if (lows != nullptr) lows->add({piece->from, piece->to}, true);
    });
  }
}

}  // namespace atomopt
