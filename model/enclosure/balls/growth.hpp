// How fast an expression grows or decays toward an anchor where it has no series, as x log(x) at 0 and exp(x) - x on a
// ray.
#pragma once

#include "model/enclosure/balls/bounds.hpp"
#include "model/expression/tape.hpp"

namespace atomopt {

/// The function e^(rate (u - 1)) u^degree L^logs (1 + log L)^double_logs of u >= 1, where L = 1 + log u.
struct GrowthScale {
  /// Whether it grows without bound (1), is 1 throughout (0), or tends to 0 (-1).
  int trend() const {
    return rate != 0 ? rate.sign() : degree != 0 ? degree.sign() : logs != 0 ? logs.sign() : double_logs.sign();
  }
  Bounds range() const;

  Rational rate = 0;
  Rational degree = 0;
  Rational logs = 0;
  Rational double_logs = 0;
};

/// The value is a member of `factor` times the scale. On an anchored segment u is 1 / t.
struct Growth {
  Bounds range() const { return factor * scale.range(); }

  Bounds factor;
  GrowthScale scale = {};
};

/// Whether a growth holds for all u, or only for those that are large enough.
enum class Holding { throughout, eventually };

std::optional<Growth> growth_of_exp(const Growth& exponent);
std::optional<Growth> growth_of_log(const Growth& argument, Holding holding);
/// Nothing where the plain range says as much. Kinks other than abs are left to the caller.
std::optional<Growth> growth_of(const TapeNode& node, const std::vector<Growth>& operands, Holding holding);

}  // namespace atomopt
