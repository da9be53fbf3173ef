#include "provers/rows/row_prover.hpp"

#include "duals/cover/descent.hpp"
#include "duals/cover/series_function.hpp"

namespace atomopt {
namespace {

/// Each restart comes from a lower value, which the samples missed.
constexpr int most_row_restarts = 8;
constexpr int most_row_halvings = 24;
constexpr int most_home_halvings = 12;
constexpr double row_position_accuracy = 4e-11;

class RowProver {
 public:
  RowProver(std::span<const double> ascending, double from, double to, double tolerance)
      : window_(std::make_unique<SeriesFunction>(ascending), from, to),
        f_(window_.objective()),
        tolerance_(tolerance) {}

  std::optional<RowProof> run() {
    const double width = window_.to() - window_.from();
    better_ = lowest_sample();
    for (int restarts = 0; better_ && restarts < most_row_restarts; ++restarts) {
      const std::optional<StationaryPoint<double>> point =
          descend(window_, *std::exchange(better_, {}), width / (2 * f_.cost()));
      const std::optional<RowProof::Piece> home = point ? piece_around(*point) : std::nullopt;
      if (!home) break;
      proof_.pieces.clear();
      proof_.pieces.reserve(16);
      if (!cover(window_.from(), home->from, 0)) continue;
      proof_.pieces.push_back(*home);
      if (cover(home->to, window_.to(), 0)) return std::move(proof_);
    }
    return std::nullopt;
  }

 private:
  double lowest_sample() const {
    const int steps = f_.cost() + 2;
    std::vector<double> points(steps + 1, window_.to());
    for (int k = 0; k < steps; ++k) points[k] = window_.from() + (window_.to() - window_.from()) * k / steps;
    const std::vector<double> values = f_.values(points);
    return points[std::ranges::min_element(values) - values.begin()];
  }

  /// Whether the point is the only local minimizer in the span, to the promised accuracy.
  bool is_alone(const StationaryPoint<double>& point, const Span<double>& span) const {
    const TaylorModel<double> slope = f_.enclose_slope(span);
    if (point.downhill != 0) return point.downhill < 0 ? slope.lower(span) > 0 : slope.upper(span) < 0;
    // A root of f' has |t| (terms[1] - higher terms) <= |terms[0]| + noise.
    const double steepness = slope.terms[1] - slope.size_from(2);
    return span.radius * (abs(slope.terms[0]) + slope.noise) < steepness * row_position_accuracy * abs(point.position);
  }

  /// Also sets the bounds.
  std::optional<RowProof::Piece> piece_around(const StationaryPoint<double>& point) {
    const double x = proof_.witness = point.position;
    const Span<double> witness(x, x, x);
    proof_.upper = f_.enclose(witness).upper(witness);
    double radius = (window_.to() - window_.from()) / 2;
    for (int halvings = 0; halvings < most_home_halvings; ++halvings, radius /= 2) {
      const RowProof::Piece piece{std::max(x - radius, window_.from()), x, std::min(x + radius, window_.to())};
      const Span<double> span(piece.from, piece.to, x);
      proof_.lower = f_.enclose(span).lower(span);
      const double allowed = tolerance_ * std::min(abs(proof_.lower), abs(proof_.upper));
      if (isfinite(allowed) && proof_.upper - proof_.lower <= allowed && is_alone(point, span)) return piece;
    }
    return std::nullopt;
  }

  /// False at a tie, or at a better point.
  bool cover(double from, double to, int halvings) {
    if (from == to) return true;
    const Span<double> span(from, to);
    const TaylorModel<double> model = f_.enclose(span);
    if (model.lower(span) > proof_.upper) {
      proof_.pieces.push_back({from, span.center, to});
      return true;
    }
    if (model.terms[0] + model.noise < proof_.lower) better_ = span.center;
    return !better_ && halvings < most_row_halvings && cover(from, span.center, halvings + 1) &&
           cover(span.center, to, halvings + 1);
  }

  WindowProblem<double> window_;
  const Function<double>& f_;
  double tolerance_;
  RowProof proof_;
  std::optional<double> better_;
};

}  // namespace

std::optional<RowProof> prove_row(std::span<const double> ascending, double from, double to, double tolerance) {
  if (!(from < to) || !isfinite(to - from)) return std::nullopt;
  return RowProver(ascending, from, to, tolerance).run();
}

}  // namespace atomopt
