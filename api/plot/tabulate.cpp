#include "api/plot/tabulate.hpp"

#include "model/enclosure/balls/evaluator.hpp"
#include "model/enclosure/doubles/taylor_model.hpp"
#include "model/polynomial/framed_series.hpp"
#include "model/polynomial/writing.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

/// Nothing if rounding noise would show in a picture.
template <class Real>
std::optional<std::vector<Rational>> tabulate_with(const Polynomial& polynomial, const Rational& from,
                                                   const Rational& to, int steps) {
  const RoundedMatrix<Real> rounded(polynomial);
  const Real start = to_real<Real>(from);
  const Real step = to_real<Real>((to - from) / steps);
  if (!(step > 64 * unit_roundoff<Real>() * abs(start))) return std::nullopt;
  std::vector<Rational> values;
  Real previous = 0;
  int blurred = 0;
  for (int k = 0; k <= steps; ++k) {
    const Real x = start + step * k;
    const auto model = TaylorModel<Real>::of(rounded.entry(), Span<Real>(x, x));
    blurred += static_cast<int>(model.noise > abs(model.terms[0] - std::exchange(previous, model.terms[0])));
    if (!isfinite(model.terms[0]) || blurred > steps / 16) return std::nullopt;
    values.push_back(to_rational(model.terms[0]));
  }
  return values;
}

/// Nothing if a value is too large for balls.
std::optional<std::vector<Rational>> tabulate_as_written(const Polynomial& polynomial, const Rational& from,
                                                         const Rational& to, int steps) {
  Tape tape(Powers::kept);
  const int node = tape.add(Expression(polynomial));
  const Accuracy accuracy{1, 256};
  Watch watch;
  std::vector<Rational> values;
  for (int k = 0; k <= steps; ++k) {
    const Rational x = from + (to - from) * k / steps;
    std::optional<Rational> value = Evaluator(tape, {x, x, Anchor::none, accuracy}, watch).lower(node);
    if (!value) return std::nullopt;
    values.push_back(std::move(*value));
  }
  return values;
}

}  // namespace

std::vector<Rational> tabulate(const Polynomial& polynomial, const Rational& from, const Rational& to, int steps) {
  if (const FramedSeries* framed = framed_series(polynomial))
    return tabulate(framed->series, framed->frame.to_t(from), framed->frame.to_t(to), steps);
  if (auto written = has_structure(polynomial) ? tabulate_as_written(polynomial, from, to, steps) : std::nullopt)
    return std::move(*written);
  std::vector<Rational> values(steps + 1, polynomial.coefficient(0));
  for (long bits = precision_bits<long double>(); polynomial.degree() > 0 && bits < 1L << 23; bits *= 4) {
    auto found = with_precision(
        bits, [&]<class Real>(const Real& /*type*/) { return tabulate_with<Real>(polynomial, from, to, steps); });
    if (found) return std::move(*found);
  }
  return values;
}

std::vector<Rational> tabulate(const PolynomialMatrix& matrix, const Rational& from, const Rational& to, int steps) {
  if (matrix.size() == 1) return tabulate(matrix(0, 0), from, to, steps);
  std::vector<Rational> values;
  for (int k = 0; k <= steps; ++k) {
    const Rational x = from + (to - from) * k / steps;
    Eigen::MatrixXd lower = Eigen::MatrixXd::Zero(matrix.size(), matrix.size());
    for (int i = 0; i < matrix.size(); ++i) {
      for (int j = 0; j <= i; ++j) lower(i, j) = std::clamp(to_double(matrix(i, j)(x)), -1e150, 1e150);
    }
    values.push_back(exact(eigenvalues(lower)(0)));
  }
  return values;
}

}  // namespace atomopt
