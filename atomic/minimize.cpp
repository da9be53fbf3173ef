#include "atomic/minimize.hpp"

#include <ceres/gradient_problem.h>
#include <ceres/gradient_problem_solver.h>
#include <ceres/version.h>

#include <algorithm>
#include <cmath>
#include <vector>

// After 2.2, Ceres logs through Abseil, and takes its cost function as a unique_ptr.
#define ATOMOPT_CERES_HAS_GLOG (CERES_VERSION_MAJOR == 2 && CERES_VERSION_MINOR <= 2)
#if ATOMOPT_CERES_HAS_GLOG
#include <glog/logging.h>
#endif

namespace atomopt {
namespace {

/// Remembers the best point, since Ceres hands back nothing after a failed line search.
class Adapter final : public ceres::FirstOrderFunction {
 public:
  Adapter(const SmoothCost& cost, std::span<double> best) : cost_(cost), best_(best), gradient_(best.size()) {}

  bool Evaluate(const double* parameters, double* cost, double* gradient) const override {
    const std::span<const double> point(parameters, best_.size());
    *cost = cost_(point, gradient_);
    // Far larger numbers overflow inside the line search, which then logs warnings.
    const auto is_tame = [](double value) { return std::abs(value) < 1e100; };
    if (!is_tame(*cost) || !std::ranges::all_of(gradient_, is_tame)) return false;
    if (gradient != nullptr) std::ranges::copy(gradient_, gradient);
    if (*cost < least_) {
      least_ = *cost;
      std::ranges::copy(point, best_.begin());
    }
    return true;
  }

  int NumParameters() const override { return static_cast<int>(best_.size()); }

 private:
  const SmoothCost& cost_;
  std::span<double> best_;
  mutable std::vector<double> gradient_;
  mutable double least_ = HUGE_VAL;
};

#if ATOMOPT_CERES_HAS_GLOG
namespace old_glog {

/// glog 0.4 keeps this query private, and has no version macro. A template loses to glog's own function if there is
/// one.
template <class = void>
bool IsGoogleLoggingInitialized() {  // NOLINT(readability-identifier-naming)
  return false;
}

}  // namespace old_glog
#endif

/// BFGS warns through glog whatever the logging type. A program that has set glog up keeps its own level.
bool silence_warnings() {
#if ATOMOPT_CERES_HAS_GLOG
  using namespace google;
  using namespace old_glog;
  if (!IsGoogleLoggingInitialized()) FLAGS_minloglevel = std::max<int>(FLAGS_minloglevel, GLOG_ERROR);
#endif
  return true;
}

}  // namespace

int minimize(const SmoothCost& cost, std::span<double> parameters, const MinimizeSettings& settings) {
  if (parameters.empty()) return 0;
  [[maybe_unused]] static const bool silenced = silence_warnings();
  ceres::GradientProblemSolver::Options options;
  options.logging_type = ceres::SILENT;
  options.line_search_direction_type = parameters.size() <= 200 ? ceres::BFGS : ceres::LBFGS;
  // Interpolation solves polynomials, which is slower on small problems and logs whatever the logging type.
  options.line_search_interpolation_type = ceres::BISECTION;
  options.max_num_line_search_step_size_iterations = settings.line_search_steps;
  options.min_line_search_step_size = 1e-16;
  options.max_num_iterations = settings.iterations;
  options.function_tolerance = settings.cost_tolerance;
  options.gradient_tolerance = settings.gradient_tolerance;
  options.parameter_tolerance = 1e-15;

  std::vector<double> current(parameters.begin(), parameters.end());
  auto adapter = std::make_unique<Adapter>(cost, parameters);
#if ATOMOPT_CERES_HAS_GLOG
  const ceres::GradientProblem problem(adapter.release());
#else
  const ceres::GradientProblem problem(std::move(adapter));
#endif
  ceres::GradientProblemSolver::Summary summary;
  ceres::Solve(options, problem, current.data(), &summary);
  return std::max(static_cast<int>(summary.iterations.size()) - 1, 1);
}

}  // namespace atomopt
