#include "model/roots/root_counter.hpp"

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/framed_series.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {
namespace {

constexpr int many_roots = 2;

/// Whether no coefficient of p(start + direction * s) opposes the leading one.
bool keeps_sign_on_ray(const Polynomial& polynomial, const Rational& start, int direction) {
  const Polynomial outward = polynomial.substitute(affine(start, direction)).in_basis(Basis::monomial);
  for (int k = 0; k < outward.degree(); ++k) {
    if (outward.coefficient(k).sign() == -sign_at_infinity(outward, 1)) return false;
  }
  return true;
}

}  // namespace

RootCounter::RootCounter(Polynomial polynomial)
    : polynomial_(std::move(polynomial)),
      is_framed_(framed_series(polynomial_) != nullptr),
      series_(is_framed_ ? framed_series(polynomial_)->series : polynomial_),
      frame_(is_framed_ ? framed_series(polynomial_)->frame : Frame()) {
  if (frame_.radius < 0) {
    series_ = reflected(series_);
    frame_.radius = -frame_.radius;
  }
  if (polynomial_.degree() == 1) linear_ = {linear_root(polynomial_), sign_at_infinity(polynomial_, 1)};
  if (series_.degree() > most_plain_degree && works_as_declared<double>()) screen_.emplace(series_);
}

int RootCounter::sign_at(const Rational& x) const {
  if (linear_) return linear_->second * (int{x > linear_->first} - int{x < linear_->first});
  if (!screen_) return atomopt::sign_at(polynomial_, x);
  // No number is copied in the usual case, which has no frame.
  const auto in_doubles = [&](const Rational& t) {
    const double rounded = to_real<double>(t, Rounding::down);
    return rounded == to_real<double>(t, Rounding::up) ? shown_sign(screen_->series(), rounded) : 0;
  };
  const int sign = is_framed_ ? in_doubles(frame_.to_t(x)) : in_doubles(x);
  return sign != 0 ? sign : atomopt::sign_at(polynomial_, x);
}

int RootCounter::roots_between(const std::optional<Rational>& from, const std::optional<Rational>& to, IfWide if_wide) {
  if (from && to && linear_) return int{sign_at(*from) * sign_at(*to) < 0};
  if (screen_ && from && to) {
    const bool is_hasty = if_wide == IfWide::give_up;
    const Screened found =
        is_framed_ ? screen_->on(to_t(*from), to_t(*to), is_hasty) : screen_->on(*from, *to, is_hasty);
    if (found == Screened::no_root) return 0;
    if (found == Screened::monotone) return int{sign_at(*from) * sign_at(*to) < 0};
    // Beyond 1 the terms grow so fast that models need as many cuts as the degree, and Descartes' rule mostly none.
    if (found == Screened::too_wide && is_hasty && to_t(*from) < 1 && to_t(*to) > -1)
      return simple_ ? simple_->roots_between(from, to, if_wide) : many_roots;
  }
  // At low degrees the rule costs less than the look for repeated roots, and at high degrees more.
  const int first = screen_ && without_repeats() != nullptr ? many_roots : by_descartes(from, to);
  if (first <= 1 || without_repeats() == nullptr) return first;
  const int distinct = simple_->roots_between(from, to, if_wide);
  return distinct > 1 && screen_ && if_wide == IfWide::use_algebra ? by_descartes(from, to) : distinct;
}

bool RootCounter::shares_root(const RootCounter& other, const Rational& from, const Rational& to) {
  if (&other == this || &other == simple_.get()) return true;
  const auto [entry, is_new] = common_factors_.try_emplace(&other);
  if (is_new) {
    const Polynomial factor = squarefree_part(gcd(polynomial_, other.polynomial_));
    if (factor.degree() > 0) entry->second = std::make_unique<RootCounter>(conditioned_like(factor, polynomial_));
  }
  return entry->second && entry->second->sign_at(from) != entry->second->sign_at(to);
}

RootCounter* RootCounter::without_repeats() {
  if (std::exchange(has_looked_for_repeats_, true)) return simple_.get();
  const Polynomial part = squarefree_part(series_);
  if (part.degree() == series_.degree()) return nullptr;
  const Polynomial conditioned = conditioned_like(part, series_);
  simple_ = std::make_unique<RootCounter>(is_framed_ ? from_framed({conditioned, frame_}) : conditioned);
  simple_->has_looked_for_repeats_ = true;
  return simple_.get();
}

int RootCounter::by_descartes(const std::optional<Rational>& from, const std::optional<Rational>& to) {
  if (!from || !to) return keeps_sign_on_ray(series_, to_t(from ? *from : to.value()), from ? 1 : -1) ? 0 : many_roots;
  if (root_free_ && root_free_->first <= *from && *to <= root_free_->second) return 0;
  const int variations = sign_variations(series_, to_t(*from), to_t(*to));
  if (variations == 0 && !screen_) root_free_ = {*from, *to};
  return variations;
}

}  // namespace atomopt
