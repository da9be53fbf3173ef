#include "check/stretch_signs.hpp"

#include "check/proof.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/framed_series.hpp"

namespace atomopt {

int SignCache::sign_at(const Polynomial& polynomial, const Rational& x) {
  return polynomial.degree() > 0 ? counter(polynomial).sign_at(x) : atomopt::sign_at(polynomial, x);
}

StretchSigns::StretchSigns(const SignStretch& stretch, SignCache& cache) : stretch_(stretch), cache_(cache) {
  cache.open.clear();
  require(stretch.from || stretch.to, "a piece has no finite end");
  require(!stretch.from || !stretch.to || *stretch.from < *stretch.to, "a piece is empty");
  if (!stretch.root) return;
  require(
      stretch.from && stretch.to &&
          cache.sign_at(*stretch.root, *stretch.from) * cache.sign_at(*stretch.root, *stretch.to) < 0 &&
          cache.counter(*stretch.root).roots_between(stretch.from, stretch.to, RootCounter::IfWide::use_algebra) == 1,
      "the piece does not isolate one root");
  root_ = &cache.counter(*stretch.root);
}

std::optional<int> StretchSigns::sign(const Polynomial& polynomial) {
  if (polynomial.degree() < 1) return sign_at_infinity(polynomial, 1);
  RootCounter& counter = cache_.counter(polynomial);
  const bool is_new = !counts_.contains(&counter);
  const int roots = roots_of(counter);
  if (roots == 0) return sign_inside(polynomial);
  if (roots > 1 || root_ == nullptr || !counter.shares_root(*root_, stretch_.from.value(), stretch_.to.value())) {
    if (is_new) cache_.open.push_back(polynomial);
    return std::nullopt;
  }
  return side == 0 ? 0 : counter.sign_at((side < 0 ? stretch_.from : stretch_.to).value());
}

std::optional<int> StretchSigns::sign_without_roots(const Polynomial& polynomial) {
  return root_ != nullptr ? sign(polynomial) : sign_inside(polynomial);
}

int StretchSigns::sign_inside(const Polynomial& polynomial) const {
  if (!stretch_.from || !stretch_.to)
    return sign_at_infinity(framed_series(polynomial) != nullptr ? cache_.counter(polynomial).series() : polynomial,
                            stretch_.from ? 1 : -1);
  const int at_start = cache_.sign_at(polynomial, *stretch_.from);
  return at_start != 0 ? at_start : cache_.sign_at(polynomial, (*stretch_.from + *stretch_.to) / 2);
}

RootCounter* StretchSigns::cut_at_root_of(const Polynomial& polynomial) {
  RootCounter& counter = cache_.counter(polynomial);
  return root_ = roots_of(counter) == 1 ? &counter.simplest() : nullptr;
}

int StretchSigns::roots_of(RootCounter& counter) {
  const auto [entry, is_new] = counts_.try_emplace(&counter);
  if (!is_new) return entry->second;
  cache_.watch.poll();
  const auto& [from, to, given] = stretch_;
  const int roots = counter.roots_between(from, to, cache_.if_wide);
  const bool has_clear_ends = roots == 1 && from && to && counter.sign_at(*from) * counter.sign_at(*to) != 0;
  return entry->second = roots == 1 && !has_clear_ends ? 2 : roots;
}

}  // namespace atomopt
