#include "check/stretch_signs.hpp"

#include "check/proof.hpp"
#include "model/polynomial/algebra.hpp"

namespace atomopt {

int SignCache::sign_at(const Polynomial& polynomial, const Rational& x) {
  return polynomial.degree() > most_plain_degree ? counter(polynomial).sign_at(x) : atomopt::sign_at(polynomial, x);
}

StretchSigns::StretchSigns(const SignStretch& stretch, SignCache& cache, Root choice)
    : stretch_(stretch), cache_(cache), choice_(choice) {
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
  const auto [entry, is_new] = known_.try_emplace(&counter, Found::unknown);
  if (is_new) entry->second = roots_of(counter);
  if (is_new && entry->second == Found::unknown) cache_.open.push_back(polynomial);
  if (entry->second == Found::unknown) return std::nullopt;
  if (entry->second == Found::no_root) return sign_inside(polynomial);
  return side == 0 ? 0 : counter.sign_at((side < 0 ? stretch_.from : stretch_.to).value());
}

std::optional<int> StretchSigns::sign_without_roots(const Polynomial& polynomial) {
  return root_ != nullptr ? sign(polynomial) : sign_inside(polynomial);
}

int StretchSigns::sign_inside(const Polynomial& polynomial) const {
  if (!stretch_.from || !stretch_.to) return sign_at_infinity(polynomial, stretch_.from ? 1 : -1);
  const int at_start = cache_.sign_at(polynomial, *stretch_.from);
  return at_start != 0 ? at_start : cache_.sign_at(polynomial, (*stretch_.from + *stretch_.to) / 2);
}

StretchSigns::Found StretchSigns::roots_of(RootCounter& counter) {
  cache_.watch.poll();
  const auto& [from, to, given] = stretch_;
  const int roots = counter.roots_between(
      from, to, cache_.is_searching ? RootCounter::IfWide::give_up : RootCounter::IfWide::use_algebra);
  if (roots == 0) return Found::no_root;
  if (roots > 1 || !from || !to || counter.sign_at(*from) * counter.sign_at(*to) == 0) return Found::unknown;
  if (root_ != nullptr)
    return &counter == root_ || counter.shares_root(*root_, *from, *to) ? Found::only_the_root : Found::unknown;
  if (choice_ == Root::as_given || (cache_.is_searching && counter.polynomial().degree() == 1)) return Found::unknown;
  root_ = &counter.simplest();
  return Found::only_the_root;
}

}  // namespace atomopt
