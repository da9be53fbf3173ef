// Polynomials whose coefficients are ranges.
#pragma once

#include <span>

#include "model/enclosure/doubles/double_jet.hpp"

namespace atomopt {

/// Replaces p(t) by p(center + t).
void shift_by(std::span<DoubleRange> terms, double center);
/// Of a polynomial that has at least one term.
DoubleRange value_at(std::span<const DoubleRange> terms, double x);
/// For |t| <= radius.
DoubleRange centered_range(std::span<const DoubleRange> terms, double radius);
/// The same with derivatives, which overwrite the terms.
DoubleJet centered_jet(std::span<DoubleRange> terms, double radius);

}  // namespace atomopt
