// Estimates of the gain of a model, each in n^2 steps for one input.
#pragma once

#include "duals/storage/doubles.hpp"
#include "sdp/schur.hpp"

namespace atomopt {

struct GainSample {
  double gain = 0;
  /// By the frequency.
  double slope = 0;
  /// A bound on |x|^2 for inputs of length 1.
  double squared_state = 0;
  /// The one that has this gain.
  Eigen::VectorXcd input = {};
};

class FrequencyResponse {
 public:
  /// It is faster with no more inputs than outputs.
  FrequencyResponse(const StateSpace& system, std::vector<int> scales);

  bool is_discrete() const { return is_discrete_; }
  const std::vector<int>& scales() const { return scales_; }
  const Pencil& pencil() const { return pencil_; }

  /// In continuous time, a frequency that stands for infinity.
  double last_frequency() const { return last_frequency_; }
  double height_of(double frequency) const;
  double frequency_of(double height) const { return is_discrete_ ? 2 * std::atan(height) : height; }

  /// In discrete time their logarithms, so that the imaginary part is a frequency and the real part a damping.
  std::vector<std::complex<double>> poles() const;
  /// In discrete time (s - 1) / (s + 1), so that the imaginary part is a height.
  Eigen::VectorXcd pencil_poles() const;
  /// The distance to the nearest pole as a share of the size of A. Doubles lose that many digits there.
  double clearance(double frequency) const;

  GainSample at(double frequency) const;
  /// The solution of the pencil for this input, refined to nearly the thread's Float::bits().
  BallMatrix solution(const Rational& height, const Eigen::VectorXcd& input) const;

 private:
  std::complex<double> point_at(double frequency) const;
  /// Applies (s I - T)^-1 for the Schur form T.
  void resolve(std::complex<double> point, Eigen::Ref<Eigen::VectorXcd> vector) const;

  bool is_discrete_;
  std::vector<int> scales_;
  Pencil pencil_;
  Schur schur_;
  /// In the basis of the Schur form.
  Eigen::MatrixXd b_;
  Eigen::MatrixXd c_;
  Eigen::MatrixXd d_;
  double size_ = 0;
  double last_frequency_ = 0;
};

}  // namespace atomopt
