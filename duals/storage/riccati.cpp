#include "duals/storage/riccati.hpp"

#include <algorithm>
#include <array>

#include "model/numbers/float.hpp"
#include "sdp/dense.hpp"

namespace atomopt {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int most_newton_steps = 60;
constexpr int most_rises_in_a_row = 3;
/// On a flat passband a step answers the slightest rounding with a large dL. So the sums keep these bits until the end.
constexpr int bits_kept_until_the_end = 28;
/// Of a product of two matrices, relative to that of their sizes.
constexpr double product_error = 0x1p-51;

MatrixXd inner(const MatrixXd& left, const MatrixXd& right) { return product(MatrixXd(left.transpose()), right); }
MatrixXd with_transpose(const MatrixXd& matrix) { return matrix + matrix.transpose(); }
MatrixXd inverse_of(const MatrixXd& matrix) {
  return divided_by(matrix, MatrixXd::Identity(matrix.rows(), matrix.rows()));
}
double largest_entry(const MatrixXd& matrix) { return matrix.size() == 0 ? 0 : matrix.cwiseAbs().maxCoeff(); }

double distance_to(const Eigen::VectorXcd& points, std::complex<double> point) {
  return points.size() == 0 ? INFINITY : std::sqrt((points.array() - point).abs2().minCoeff());
}

/// Sizes in the units in which the slack is I. Below 1, an error leaves it dominant.
class SlackUnits {
 public:
  explicit SlackUnits(const VectorXd& slack) : weights_(slack.cwiseSqrt().cwiseInverse()) {}

  double of(const MatrixXd& error) const { return (error.cwiseAbs() * weights_).cwiseProduct(weights_).maxCoeff(); }
  /// Of left' X right and its transpose, for any X with entries up to 1.
  double of_product(const MatrixXd& left, const MatrixXd& right) const {
    const VectorXd one = left.cwiseAbs().colwise().sum().transpose().cwiseProduct(weights_);
    const VectorXd other = right.cwiseAbs().colwise().sum().transpose().cwiseProduct(weights_);
    return one.maxCoeff() * other.sum() + other.maxCoeff() * one.sum();
  }

 private:
  VectorXd weights_;
};

BinaryMatrix on_final_grid(BinaryMatrix matrix) {
  for (Integer& entry : matrix.entries) entry >>= bits_kept_until_the_end;
  matrix.exponent += bits_kept_until_the_end;
  return matrix;
}

/// Near a peak the equation has all but a double root, to which Newton's steps go only half the way. A step of t times
/// the length leaves the error (1 - t) E - t^2 dL' dL.
double best_stretch(const SlackUnits& units, const MatrixXd& error, const MatrixXd& square) {
  if (units.of(error + 4 * square) > units.of(error) / 2) return 1;
  constexpr std::array stretches{1.0, 1.25, 1.5, 1.75, 1.9};
  return *std::ranges::min_element(stretches, {}, [&](double t) { return units.of((1 - t) * error - t * t * square); });
}

}  // namespace

long bits_for(const Storage& storage) {
  std::size_t longest = 0;
  for (const BinaryMatrix* matrix : {&storage.form, &storage.squares}) {
    for (const Integer& entry : matrix->entries) longest = std::max(longest, mpz_sizeinbase(entry.backend().data(), 2));
  }
  return std::max(Float::bits(), static_cast<long>(longest) + 32);
}

Riccati::Riccati(Pencil pencil)
    : pencil_(std::move(pencil)),
      u_(in_doubles(pencil_.u)),
      v_(in_doubles(pencil_.v)),
      outputs_(in_doubles(pencil_.outputs)),
      inputs_(in_doubles(pencil_.inputs)),
      basis_(inverse_of(stacked(v_, inputs_))),
      dynamics_(product(u_, basis_)) {}

RoughStorage Riccati::lyapunov_solution(const Schur& of_state_matrix) const {
  return {of_state_matrix.solve_lyapunov(-inner(basis_, basis_)), MatrixXd(0, u_.cols())};
}

MatrixXd Riccati::demand(double level, const VectorXd& slack) const {
  MatrixXd sum = inner(outputs_, outputs_) - level * level * inner(inputs_, inputs_);
  sum.diagonal() += slack;
  return sum;
}

MatrixXd Riccati::flow(const MatrixXd& form) const { return with_transpose(inner(u_, product(form, v_))); }

// With the demand [Q S; S' -R], the equation is A'P + P A + Q + (P B + S) R^-1 (P B + S)' = 0.
Riccati::Level::Level(const Riccati& equation, double level, const VectorXd& slack) : equation_(equation) {
  const Eigen::Index states = equation.u_.rows();
  const Eigen::Index inputs = equation.inputs_.rows();
  const MatrixXd demand = inner(equation.basis_, product(equation.demand(level, slack), equation.basis_));
  cross_ = demand.bottomLeftCorner(inputs, states);
  root_ = -demand.bottomRightCorner(inputs, inputs);
  if (!factor_in_place(root_)) {
    root_.resize(0, 0);
    return;
  }
  if (states == 0) return;
  MatrixXd b = equation.dynamics_.rightCols(inputs).transpose();
  MatrixXd s = cross_;
  divide_by_factor(root_, b);
  divide_by_factor(root_, s);
  const MatrixXd a = equation.dynamics_.leftCols(states) + inner(b, s);
  const MatrixXd g = inner(b, b);
  const MatrixXd q = demand.topLeftCorner(states, states) + inner(s, s);
  if (largest_entry(g) > 0) scale_ = std::sqrt(largest_entry(q)) / std::sqrt(largest_entry(g));
  MatrixXd hamiltonian(2 * states, 2 * states);
  hamiltonian << a, scale_ * g, -q / scale_, -a.transpose();
  schur_ = Schur(std::move(hamiltonian));
}

std::vector<double> Riccati::Level::close_heights(const Eigen::VectorXcd& poles) const {
  std::vector<double> heights;
  for (const std::complex<double>& value : schur_.values) {
    if (8 * std::abs(value.real()) < distance_to(poles, {0, std::abs(value.imag())})) heights.push_back(value.imag());
  }
  return heights;
}

std::optional<RoughStorage> Riccati::Level::solution() && {
  const Eigen::Index states = equation_.u_.rows();
  std::vector<int> is_stable;
  for (const std::complex<double>& value : schur_.values) is_stable.push_back(int{value.real() < 0});
  if (root_.size() == 0 || schur_.bring_forward(std::move(is_stable)) != states) return std::nullopt;
  const MatrixXd half = divided_by(schur_.vectors.topLeftCorner(states, states).transpose(),
                                   schur_.vectors.bottomLeftCorner(states, states).transpose());
  MatrixXd form = scale_ / 2 * with_transpose(half);
  MatrixXd on_state = -inner(equation_.dynamics_.rightCols(root_.rows()), form) - cross_;
  if (states > 0) divide_by_factor(root_, on_state);
  return RoughStorage{std::move(form),
                      product(on_state, equation_.v_) + inner(root_.triangularView<Eigen::Lower>(), equation_.inputs_)};
}

// Solves flow(dP) + L' dL + dL' L = error. With [K J] = [V; L]^-1, it is a Lyapunov equation on the columns of K.
RoughStorage Riccati::newton_step(const MatrixXd& squares, const MatrixXd& error) const {
  // Small rows come last as pivots.
  const double weight = 0x1p-10 / largest_entry(squares);
  const MatrixXd inverse = inverse_of(stacked(v_, weight * squares));
  const MatrixXd k = inverse.leftCols(u_.rows());
  const MatrixXd j = weight * inverse.rightCols(squares.rows());
  MatrixXd form = Schur(product(u_, k)).solve_lyapunov(inner(k, product(error, k)));
  const MatrixXd rest = inner(j, error) - inner(product(form, product(u_, j)), v_);
  return {std::move(form), product(product(rest, k), v_) + product(product(rest, j), squares) / 2};
}

// The error follows each step in doubles. Once their rounding may matter, the checker's balls renew it.
std::optional<Storage> Riccati::refined(RoughStorage start, const Rational& level, const VectorXd& slack) const {
  const SlackUnits units(slack);
  const double flow_size = units.of_product(u_, v_);
  const MatrixXd ones = MatrixXd::Ones(1, u_.cols());
  const double rounding = std::ldexp(1.0, -5 - bits_kept_until_the_end);
  Storage storage{{},
                  zeros_on_grid(u_.rows(), u_.rows(), rounding / flow_size),
                  zeros_on_grid(inputs_.rows(), u_.cols(), rounding / units.of_product(start.squares, ones))};
  MatrixXd squares = MatrixXd::Zero(inputs_.rows(), u_.cols());
  MatrixXd error = -demand(to_double(level), slack);
  double noise = product_error * (units.of(error) + units.of(inner(outputs_.cwiseAbs(), outputs_.cwiseAbs())));
  double last_size = INFINITY;
  RoughStorage step = std::move(start);
  for (int steps = 0, rises = 0; steps < most_newton_steps && rises < most_rises_in_a_row; ++steps) {
    add_on_grid(storage.form, step.form);
    add_on_grid(storage.squares, step.squares);
    const MatrixXd midway = squares + step.squares / 2;
    error -= flow(step.form) + with_transpose(inner(midway, step.squares));
    squares += step.squares;
    noise += product_error *
             (flow_size * largest_entry(step.form) + 2 * units.of(inner(midway.cwiseAbs(), step.squares.cwiseAbs())));
    if (4 * noise > std::max(units.of(error), 1.0)) {
      const Float::Precision precision(bits_for(storage));
      error = in_doubles(slack_of(pencil_, level, BallMatrix(storage.form), BallMatrix(storage.squares)));
      error.diagonal() -= slack;
      noise = product_error * units.of(error);
    }
    const double size = units.of(error);
    if (size + noise < 0.75)
      return Storage{{}, on_final_grid(std::move(storage.form)), on_final_grid(std::move(storage.squares))};
    rises = size < std::exchange(last_size, size) ? 0 : rises + 1;
    step = newton_step(squares, error);
    const double stretch = best_stretch(units, error, inner(step.squares, step.squares));
    step.form *= stretch;
    step.squares *= stretch;
  }
  return std::nullopt;
}

}  // namespace atomopt
