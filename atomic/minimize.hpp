// Smooth unconstrained minimization with Ceres. No other file includes Ceres.
#pragma once

#include <functional>
#include <span>

namespace atomopt {

/// Returns the cost, which is not finite outside the domain, and fills the gradient.
using SmoothCost = std::function<double(std::span<const double> parameters, std::span<double> gradient)>;

struct MinimizeSettings {
  int iterations = 100;
  /// Stop when one step changes the cost by less than this share of it.
  double cost_tolerance = 1e-14;
  double gradient_tolerance = 1e-12;
  int line_search_steps = 50;
};

/// Leaves the best point found in `parameters`, and returns the iterations used.
int minimize(const SmoothCost& cost, std::span<double> parameters, const MinimizeSettings& settings);

}  // namespace atomopt
