#include "model/polynomial/framed_series.hpp"

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/flint.hpp"

namespace atomopt {

Polynomial from_framed(FramedSeries framed) {
  if (const FramedSeries* inner = framed_series(framed.series)) {
    const Frame whole{framed.frame.to_x(inner->frame.center), framed.frame.radius * inner->frame.radius};
    return from_framed({inner->series, whole});
  }
  if (framed.frame.radius < 0) framed = {reflected(framed.series), {framed.frame.center, -framed.frame.radius}};
  if (framed.frame == Frame()) return framed.series;
  if (framed.series.degree() < least_framed_degree) return composed(framed.series, framed.frame.t());
  auto storage = std::make_shared<Polynomial::Storage>();
  storage->framed = std::make_unique<const FramedSeries>(std::move(framed));
  return Polynomial(std::move(storage));
}

const FramedSeries* framed_series(const Polynomial& polynomial) { return polynomial.storage().framed.get(); }

bool suits_frame(const Polynomial& polynomial, const Frame& frame) {
  const FramedSeries* own = framed_series(polynomial);
  return (own != nullptr && own->frame == frame) || polynomial.degree() < least_framed_degree;
}

std::optional<Frame> shared_frame(const Polynomial& one, const Polynomial& other) {
  const FramedSeries* framed = framed_series(one) != nullptr ? framed_series(one) : framed_series(other);
  const bool is_shared = framed != nullptr && suits_frame(one, framed->frame) && suits_frame(other, framed->frame);
  return is_shared ? std::optional(framed->frame) : std::nullopt;
}

Polynomial series_in(const Polynomial& polynomial, const Frame& frame) {
  return polynomial.substitute(affine(frame.center, frame.radius));
}

}  // namespace atomopt
