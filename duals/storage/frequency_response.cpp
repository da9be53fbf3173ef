#include "duals/storage/frequency_response.hpp"

#include <numbers>

#include "model/numbers/float.hpp"
#include "sdp/dense.hpp"

namespace atomopt {
namespace {

/// So many times beyond the scale of a model, its gain is that of D to any tolerance that doubles lead to.
constexpr double all_but_infinite = 0x1p80;
constexpr int most_refinements = 40;

/// [A B] in the scaled states.
Eigen::MatrixXd dynamics_of(const Pencil& pencil, bool is_discrete) {
  return is_discrete ? (in_doubles(pencil.u) + in_doubles(pencil.v)) / 2 : in_doubles(pencil.u);
}

Eigen::MatrixXcd real_times(const Eigen::MatrixXd& left, const Eigen::MatrixXcd& right) {
  Eigen::MatrixXcd image(left.rows(), right.cols());
  image.real() = product(left, Eigen::MatrixXd(right.real()));
  image.imag() = product(left, Eigen::MatrixXd(right.imag()));
  return image;
}

BallMatrix as_two_columns(const Eigen::VectorXcd& vector) {
  SparseMatrix parts(count(vector), 2);
  if (!vector.allFinite()) give_up_in_doubles();
  for (int k = 0; k < count(vector); ++k) {
    parts.add(k, 0, exact(vector(k).real()));
    parts.add(k, 1, exact(vector(k).imag()));
  }
  return BallMatrix(parts);
}

}  // namespace

FrequencyResponse::FrequencyResponse(const StateSpace& system, std::vector<int> scales)
    : is_discrete_(system.is_discrete),
      scales_(std::move(scales)),
      pencil_(pencil_of(system, scales_)),
      schur_(Eigen::MatrixXd()) {
  const Eigen::MatrixXd dynamics = dynamics_of(pencil_, is_discrete_);
  const Eigen::MatrixXd outputs = in_doubles(pencil_.outputs);
  schur_ = Schur(dynamics.leftCols(system.states()));
  b_ = schur_.vectors.transpose() * dynamics.rightCols(system.inputs());
  c_ = outputs.leftCols(system.states()) * schur_.vectors;
  d_ = outputs.rightCols(system.inputs());
  size_ = schur_.form.size() == 0 ? 1 : schur_.form.cwiseAbs().maxCoeff();
  const double crossover = d_.norm() > 0 ? b_.norm() * c_.norm() / d_.norm() : 0;
  last_frequency_ = is_discrete_ ? std::numbers::pi : all_but_infinite * std::max({size_, crossover, 1.0});
}

double FrequencyResponse::height_of(double frequency) const {
  if (!is_discrete_) return frequency;
  return frequency < std::numbers::pi ? std::tan(frequency / 2) : all_but_infinite;
}

std::complex<double> FrequencyResponse::point_at(double frequency) const {
  if (!is_discrete_) return {0, frequency};
  return frequency < std::numbers::pi ? std::polar(1.0, frequency) : -1;
}

std::vector<std::complex<double>> FrequencyResponse::poles() const {
  std::vector<std::complex<double>> upper;
  for (const std::complex<double>& pole : schur_.values) {
    if (pole.imag() >= 0 && !(is_discrete_ && pole == 0.0)) upper.push_back(is_discrete_ ? std::log(pole) : pole);
  }
  return upper;
}

Eigen::VectorXcd FrequencyResponse::pencil_poles() const {
  return is_discrete_ ? Eigen::VectorXcd((schur_.values.array() - 1) / (schur_.values.array() + 1)) : schur_.values;
}

double FrequencyResponse::clearance(double frequency) const {
  if (schur_.values.size() == 0) return 1;
  const double distance = (schur_.values.array() - point_at(frequency)).abs().minCoeff();
  return distance == 0 ? 0 : distance / (is_discrete_ ? size_ + 1 : size_);
}

void FrequencyResponse::resolve(std::complex<double> point, Eigen::Ref<Eigen::VectorXcd> vector) const {
  const Eigen::MatrixXd& t = schur_.form;
  Watch::poll_in_scope();
  for (Eigen::Index last = t.rows() - 1; last >= 0;) {
    const Eigen::Index first = last > 0 && t(last, last - 1) != 0 ? last - 1 : last;
    const std::complex<double> shifted = point - t(last, last);
    if (first == last) {
      vector(last) /= shifted;
    } else {
      const std::complex<double> determinant = (point - schur_.values(first)) * (point - schur_.values(last));
      const std::complex<double> top = vector(first);
      vector(first) = (shifted * top + t(first, last) * vector(last)) / determinant;
      vector(last) = (t(last, first) * top + (point - t(first, first)) * vector(last)) / determinant;
    }
    for (; last >= first; --last) vector.head(first) += t.col(last).head(first) * vector(last);
  }
}

// The slope of a singular value is Re(y* G' u), and G' = -s' C (s I - A)^-2 B.
GainSample FrequencyResponse::at(double frequency) const {
  const std::complex<double> point = point_at(frequency);
  Eigen::MatrixXcd states = b_.cast<std::complex<double>>();
  for (Eigen::Index k = 0; k < states.cols(); ++k) resolve(point, states.col(k));
  const Eigen::MatrixXcd response = real_times(c_, states) + d_.cast<std::complex<double>>();
  GainSample sample{.squared_state = states.squaredNorm(), .input = leading_input(response)};
  const Eigen::VectorXcd output = response * sample.input;
  sample.gain = output.norm();
  Eigen::VectorXcd change = states * sample.input;
  resolve(point, change);
  const std::complex<double> turn = std::complex<double>(0, -1) * (is_discrete_ ? point : 1);
  if (sample.gain > 0) sample.slope = (turn * output.dot(real_times(c_, change).col(0))).real() / sample.gain;
  return sample;
}

// In discrete time the residual is (1 - i v) (A x + B u - s x).
BallMatrix FrequencyResponse::solution(const Rational& height, const Eigen::VectorXcd& input) const {
  const Eigen::Index states = b_.rows();
  const std::complex<double> point = point_at(frequency_of(to_double(height)));
  const std::complex<double> factor(1, is_discrete_ ? -to_double(height) : 0);
  const Eigen::MatrixXd back = schur_.vectors.transpose();
  Eigen::VectorXcd change(states + input.size());
  change << Eigen::VectorXcd::Zero(states), input;
  BallMatrix z = as_two_columns(change);
  change.setZero();
  double least_change = 0;
  double last_change = INFINITY;
  for (int step = 0; step < most_refinements && last_change > least_change; ++step) {
    const Eigen::MatrixXd parts = in_doubles(residual_of(pencil_, z, height));
    Eigen::VectorXcd residual(states);
    residual.real() = parts.col(0);
    residual.imag() = parts.col(1);
    Eigen::VectorXcd turned = real_times(back, residual / factor);
    resolve(point, turned);
    if (step > 1 && !(turned.norm() < last_change / 2)) break;
    change.head(states) = real_times(schur_.vectors, turned);
    z = z + as_two_columns(change);
    last_change = turned.norm();
    if (step == 0) least_change = std::ldexp(last_change, static_cast<int>(40 - Float::bits()));
  }
  return z;
}

}  // namespace atomopt
