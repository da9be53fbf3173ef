#include "check/responses.hpp"

#include "check/proof.hpp"
#include "model/numbers/float.hpp"

namespace atomopt {
namespace {

constexpr long least_response_bits = 128;

BallMatrix with_shape(const BinaryMatrix& matrix, int rows, int columns) {
  require(matrix.rows == rows && (matrix.columns == columns || rows == 0),
          "a matrix of the proof does not fit the model");
  return rows == 0 ? BallMatrix::zeros(0, columns) : BallMatrix(matrix);
}

BallMatrix form_on(const Pencil& pencil, const Storage& storage) {
  return with_shape(storage.form, pencil.u.rows(), pencil.u.rows()).mirrored();
}

BallMatrix required_dominance(const BallMatrix& slack) {
  std::optional<BallMatrix> weights = slack.dominance();
  if (!weights) throw Rejected{"the matrix inequality is not shown to hold"};
  return std::move(*weights);
}

/// With one end heeded, the height stands for `to` times the unit, or for `from` over it.
bool stands_for_band(const Rational& height, const Heights& heeded, const Extent& band) {
  if (!heeded.from && !heeded.to) return height >= band.from && (!band.to || height <= band.to);
  const Rational unit = abs(2 * height / (1 + height * height));
  return (heeded.from && heeded.to) || !band.to || unit * *band.to >= band.from;
}

// A definite slack leaves no solution without an input, so some e without one makes z + e an exact solution. On e, the
// inequality says |outputs e|^2 <= 2 Re (V' P r)* e - |weights e|^2, for the residual r of z.
void verify_witness(const Pencil& pencil, const BallMatrix& form, const BallMatrix& weights,
                    const ResponseProof& proof) {
  const BallMatrix z = with_shape(proof.witness, pencil.u.columns(), 2);
  const BallMatrix pull = pencil.v.transposed() * (form * residual_of(pencil, z, proof.height));
  const BallMatrix input = (pencil.inputs * z).norm();
  const BallMatrix excess =
      (pencil.outputs * z).norm() - pull.over(weights).norm() + input.times(BallMatrix(proof.upper));
  require(proof.upper >= 0 || (input.bound(Rounding::down) > 0 && excess.bound(Rounding::down) >= 0),
          "the witness does not reach the bound");
}

}  // namespace

std::optional<Extent> height_within(const std::vector<AxisFactor>& factors, const Extent& heights, Watch& watch) {
  for (const AxisFactor& each : factors) {
    if (each.heights.empty() && !heights.to) return Extent();
    for (RealRoot root : each.heights) {
      if (root.compare(heights.from.value()) < 0 || (heights.to && root.compare(*heights.to) > 0)) continue;
      const Rational height = root.approximate(64, watch);
      return Extent{height, height};
    }
  }
  return std::nullopt;
}

void verify(const ExpressionProblem& problem, const ResponseProof& proof, Watch& watch) {
  const std::optional<Band> band = band_of(problem);
  if (!band) throw Rejected{"this is a proof for the peak gain of a state-space model over a band"};
  const StateSpace& given = problem.response()->system;
  const Float::Precision precision(std::max(proof.bits, least_response_bits));
  const Heights heights(band->folded(given.is_discrete), given.is_discrete);
  const Extent inside = heights.inside();
  if (proof.status == Status::unbounded)
    return require(
        height_within(shown_in_response(given, axis_factors(given, watch), watch), inside, watch).has_value(),
        "no pole of the response is shown to lie in the band");
  std::optional<StateSpace> reduced;
  for (const SparseMatrix& rows : proof.hidden)
    reduced = without_unobservable(reduced ? *reduced : given, rows).transposed();
  Pencil pencil = pencil_of(reduced ? *reduced : given, proof.storage.scales);
  const Heights heeded = heights.heeding(proof.heeds_from, proof.heeds_to);
  if (heeded.from || heeded.to) pencil = spread_over_axis(on_unit_band(pencil, heeded));
  require(stands_for_band(proof.height, heeded, inside), "the witness is not in the band");
  require(proof.lower < 0 && proof.lower <= proof.upper, "the bounds are not those of a gain");
  const BallMatrix form = form_on(pencil, proof.storage);
  const BallMatrix squares = with_shape(proof.storage.squares, proof.storage.squares.rows, pencil.u.columns());
  verify_witness(pencil, form, required_dominance(slack_of(pencil, -proof.lower, form, squares)), proof);
}

// On an eigenvector, U x = s V x, the slack is -2 Re(s) (V x)* P (V x). So P has as many negative eigenvalues as there
// are poles to the right.
bool verified_stability(const StateSpace& system, const StabilityProof& proof) {
  const Float::Precision precision(std::max(proof.bits, least_response_bits));
  const int states = system.states();
  require(proof.direction ? proof.shift >= 0 : proof.shift == 0, "the shift does not fit the claim");
  const Pencil pencil = free_pencil_of(system, proof.storage.scales, proof.shift);
  const BallMatrix form = form_on(pencil, proof.storage);
  required_dominance(slack_of(pencil, 0, form, BallMatrix::zeros(0, states)));
  if (proof.direction) {
    const BallMatrix direction = with_shape(*proof.direction, states, 1);
    require((direction.transposed() * (form * direction)).bound(Rounding::up) < 0, "the form is not negative there");
    return false;
  }
  const BallMatrix squares = with_shape(proof.storage.squares, states, states);
  required_dominance(form - squares.transposed() * squares);
  return true;
}

}  // namespace atomopt
