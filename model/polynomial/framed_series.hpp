// Polynomials of high degree in a shifted and scaled variable, such as a Chebyshev series on its own interval. In
// powers of x they would be long and ill conditioned.
#pragma once

#include "model/polynomial/frame.hpp"

namespace atomopt {

/// series(t), where x = frame.center + frame.radius * t.
struct FramedSeries {
  Polynomial series;
  Frame frame;
};

/// Below this, a polynomial is expanded at once.
inline constexpr int least_framed_degree = 32;

/// The same polynomial in x.
Polynomial from_framed(FramedSeries framed);
/// Null unless it was made that way.
const FramedSeries* framed_series(const Polynomial& polynomial);

/// Whether it has this frame, or is cheap to move there.
bool suits_frame(const Polynomial& polynomial, const Frame& frame);
/// The frame of one of them, if the other suits it.
std::optional<Frame> shared_frame(const Polynomial& one, const Polynomial& other);
/// The polynomial in t.
Polynomial series_in(const Polynomial& polynomial, const Frame& frame);

}  // namespace atomopt
