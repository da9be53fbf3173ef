#include "check/pencil.hpp"

#include <algorithm>

#include "check/proof.hpp"

namespace atomopt {
namespace {

BallMatrix zeros_like(const BallMatrix& matrix) { return BallMatrix::zeros(matrix.rows(), matrix.columns()); }
BallMatrix negative(const BallMatrix& matrix) { return zeros_like(matrix) - matrix; }

BallMatrix twice_on_diagonal(const BallMatrix& block) {
  return above(beside(block, zeros_like(block)), beside(zeros_like(block), block));
}

BallMatrix widened(const BallMatrix& matrix, int columns) {
  return beside(matrix, BallMatrix::zeros(matrix.rows(), columns));
}

}  // namespace

// With K the rows as columns, the states that are left are those of x - K x[pivots].
StateSpace without_unobservable(const StateSpace& system, const SparseMatrix& rows) {
  if (rows.rows() == 0) return system;
  require(rows.columns() == system.states(), "a hidden vector does not have one entry for each state");
  std::vector<int> pivots;
  std::vector<int> rest = indices_below(system.states());
  for (int k = 0; k < rows.rows(); ++k) {
    require(!rows.row(k).empty(), "a hidden vector is 0");
    pivots.push_back(rows.row(k).rbegin()->first);
    require(std::erase(rest, pivots.back()) == 1, "two hidden vectors end at the same state");
  }
  const SparseMatrix basis = rows.transposed();
  const std::vector<int> vectors = indices_below(rows.rows());
  const SparseMatrix image = system.a * basis;
  require(basis.picked(pivots, vectors) == SparseMatrix::identity(rows.rows()),
          "the hidden vectors are not in echelon form");
  require((system.c * basis).is_zero() && image == basis * image.picked(pivots, vectors),
          "the hidden vectors show in the output");
  const SparseMatrix minus_rest = Rational(-1) * basis.picked(rest, vectors);
  const auto projected = [&](const SparseMatrix& matrix, const std::vector<int>& columns) {
    return matrix.picked(rest, columns) + minus_rest * matrix.picked(pivots, columns);
  };
  return {projected(system.a, rest), projected(system.b, indices_below(system.inputs())),
          system.c.picked(indices_below(system.outputs()), rest), system.d, system.is_discrete};
}

// A x + B u = s x. With s = (1 + i v) / (1 - i v), that is (A x + B u) - x = i v ((A x + B u) + x).
Pencil pencil_of(const StateSpace& system, const std::vector<int>& scales) {
  require(count(scales) == system.states(), "the proof does not have one scale for each state");
  std::vector<int> inverse(scales.size());
  std::ranges::transform(scales, inverse.begin(), std::negate());
  const BallMatrix next =
      beside(BallMatrix(system.a).scaled(inverse, scales), BallMatrix(system.b).scaled(inverse, {}));
  const BallMatrix state = widened(BallMatrix(SparseMatrix::identity(system.states())), system.inputs());
  return {
      system.is_discrete ? next - state : next, system.is_discrete ? next + state : state,
      beside(BallMatrix(system.c).scaled({}, scales), BallMatrix(system.d)),
      beside(BallMatrix::zeros(system.inputs(), system.states()), BallMatrix(SparseMatrix::identity(system.inputs())))};
}

Pencil free_pencil_of(const StateSpace& system, const std::vector<int>& scales, const Rational& shift) {
  Pencil pencil = pencil_of({system.a, {system.states(), 0}, {0, system.states()}, {}, system.is_discrete}, scales);
  if (shift != 0) pencil.u = pencil.u - pencil.v.times(BallMatrix(shift));
  return pencil;
}

Heights::Heights(const Band& folded, bool is_discrete) : folded_(folded), is_discrete_(is_discrete) {
  const auto height = [&](const Place& end) {
    return is_discrete ? BallMatrix::tangent(Rational(1, 2) * end) : BallMatrix(end);
  };
  if (!folded.from.is_zero()) from = height(folded.from);
  if (folded.to != (is_discrete ? Place(0, 1) : Place::infinity(1))) to = height(folded.to);
}

Heights Heights::heeding(bool heeds_from, bool heeds_to) const {
  Heights wider = *this;
  if (!heeds_from) wider.from.reset();
  if (!heeds_to) wider.to.reset();
  return wider;
}

Extent Heights::inside() const {
  const auto inward = [&](const Place& end, const BallMatrix& height, Rounding side) {
    return !is_discrete_ && end.pis == 0 ? end.rational : height.bound(side);
  };
  return {from ? inward(folded_.from, *from, Rounding::up) : Rational(0),
          to ? std::optional(inward(folded_.to, *to, Rounding::down)) : std::nullopt};
}

Pencil on_unit_band(const Pencil& pencil, const Heights& band) {
  const auto& [u, v, outputs, inputs] = pencil;
  if (!band.from) return {u.over(band.to.value()), v, outputs, inputs};
  if (!band.to) return {v, u.over(*band.from), outputs, inputs};
  // For halves z1 and z2, z1 + i z2 is a solution at the center plus the height, and z1 - i z2 at minus the center plus
  // the height.
  const BallMatrix half(Rational(1, 2));
  const BallMatrix turn = v.times((*band.to + *band.from).times(half));
  return {above(beside(u, turn), beside(negative(turn), u)).over((*band.to - *band.from).times(half)),
          twice_on_diagonal(v), twice_on_diagonal(outputs), twice_on_diagonal(inputs)};
}

// U z = i v (V z + w) and w - V z = i v U z give (1 + v^2) U z = 2 i v V z.
Pencil spread_over_axis(const Pencil& on_unit) {
  const auto& [u, v, outputs, inputs] = on_unit;
  const int more = u.rows();
  const BallMatrix identity(SparseMatrix::identity(more));
  return {above(widened(u, more), beside(negative(v), identity)), above(beside(v, identity), widened(u, more)),
          widened(outputs, more), widened(inputs, more)};
}

BallMatrix slack_of(const Pencil& pencil, const Rational& level, const BallMatrix& form, const BallMatrix& squares) {
  const BallMatrix flow = pencil.u.transposed() * (form * pencil.v);
  const BallMatrix allowed = pencil.inputs.times(BallMatrix(level));
  const BallMatrix spent = above(pencil.outputs, squares);
  return allowed.transposed() * allowed - spent.transposed() * spent - flow - flow.transposed();
}

BallMatrix times_imaginary(const BallMatrix& vector, const Rational& height) {
  SparseMatrix turn(2, 2);
  turn.add(0, 1, height);
  turn.add(1, 0, -height);
  return vector * BallMatrix(turn);
}

BallMatrix residual_of(const Pencil& pencil, const BallMatrix& vector, const Rational& height) {
  return pencil.u * vector - times_imaginary(pencil.v * vector, height);
}

}  // namespace atomopt
