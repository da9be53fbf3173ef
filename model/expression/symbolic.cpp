#include "model/expression/symbolic.hpp"

#include <algorithm>
#include "model/expression/elementary.hpp"

namespace atomopt {
namespace {

/// In leaves and terms, or in 256 bits of a weight.
constexpr long most_symbolic_length = 512;
constexpr int most_symbolic_exponent = 5000;
constexpr long most_power_bits = 1 << 16;
/// Of a power of a sum that is multiplied out, before equal ones meet.
constexpr double most_multiplied_terms = 256;
constexpr int largest_trial_divisor = 100;

Leaf leaf_of(Leaf::Kind kind, bool is_positive, Symbolic argument) {
  return {kind, is_positive, std::make_shared<const Symbolic>(std::move(argument))};
}

/// A positive number as powers of small primes, and of what is left of it.
std::vector<std::pair<Rational, long>> small_factors(const Rational& value) {
  std::vector<std::pair<Rational, long>> factors;
  for (const int sign : {1, -1}) {
    Integer rest = sign > 0 ? numerator(value) : denominator(value);
    for (Integer divisor = 2; rest > 1 && divisor <= largest_trial_divisor; ++divisor) {
      const mp_bitcnt_t times = mpz_remove(rest.backend().data(), rest.backend().data(), divisor.backend().data());
      if (times > 0) factors.emplace_back(Rational(divisor), sign * static_cast<long>(times));
    }
    if (rest > 1) factors.emplace_back(Rational(rest), sign);
  }
  return factors;
}

/// Whether it is one term, none of whose factors is negative unless the whole is. Roots and logarithms then split.
bool has_positive_factors(const Symbolic& value) {
  if (value.terms().size() != 1) return false;
  const auto& [product, weight] = *value.terms().begin();
  const auto is_in_doubt = [](const auto& factor) { return !factor.first.is_positive && is_integer(factor.second); };
  const auto doubt = std::ranges::find_if(product, is_in_doubt);
  return weight > 0 &&
         (doubt == product.end() || (doubt->second == 1 && std::ranges::count_if(product, is_in_doubt) == 1));
}

bool is_short_power(const Rational& base, const Rational& exponent) {
  return abs(exponent) * height_bits(base) <= most_power_bits;
}

/// Nothing where the power of a base leaf stays as it is.
std::optional<Symbolic> multiplied_out(const Leaf& leaf, const Rational& exponent) {
  const Symbolic& base = *leaf.argument;
  if (const std::optional<Rational> number = base.rational()) {
    if (*number < 0 || !is_short_power(*number, exponent)) return std::nullopt;
    if (const std::optional<Rational> value = exact_power(*number, exponent)) return *value;
    const Rational whole = round_to_grid(exponent, 0, Rounding::down);
    if (whole == 0) return std::nullopt;
    return Symbolic::term({{leaf, exponent - whole}}, power(*number, whole.convert_to<long>()));
  }
  const double terms = std::max(count(base.terms()), 2);
  if (!is_integer(exponent) || exponent < 0 || std::pow(terms, to_double(exponent) - 1) > most_multiplied_terms)
    return std::nullopt;
  Symbolic result = base;
  for (int k = 1; k < exponent; ++k) result = result * base;
  return result;
}

Symbolic logarithm_of(const Leaf& leaf) {
  if (leaf.kind == Leaf::Kind::exp) return *leaf.argument;
  return leaf.kind == Leaf::Kind::base ? log(*leaf.argument)
                                       : Symbolic(leaf_of(Leaf::Kind::log, false, Symbolic(leaf)));
}

}  // namespace

bool operator<(const Leaf& one, const Leaf& other) {
  const auto head = [](const Leaf& leaf) {
    return std::tuple(leaf.kind, leaf.index, leaf.function != nullptr ? leaf.function->key() : Elementary::Key());
  };
  if (one.kind != other.kind || one.index != other.index || one.function != other.function)
    return head(one) < head(other);
  return one.argument != other.argument && one.argument->terms() < other.argument->terms();
}

Symbolic::Symbolic(const Rational& value) { add({}, value); }

Symbolic::Symbolic(const Place& place) : Symbolic(place.rational) {
  if (place.pis != 0) add({{Leaf(), 1}}, place.pis);
}

Symbolic Symbolic::term(Product product, Rational weight) {
  std::erase_if(product, [](const auto& factor) { return factor.second == 0; });
  for (auto factor = product.begin(); factor != product.end(); ++factor) {
    const std::optional<Symbolic> opened =
        factor->first.kind == Leaf::Kind::base ? multiplied_out(factor->first, factor->second) : std::nullopt;
    if (!opened) continue;
    product.erase(factor);
    return term(std::move(product), std::move(weight)) * *opened;
  }
  Symbolic result;
  result.add(product, weight);
  return result;
}

Symbolic Symbolic::call(const Elementary& function, const Symbolic& argument, int coefficient) {
  return Symbolic(Leaf{Leaf::Kind::call, false, std::make_shared<const Symbolic>(argument), coefficient, &function});
}

void Symbolic::add(const Product& product, const Rational& weight) {
  if (weight == 0) return;
  const auto [entry, is_new] = terms_.try_emplace(product, weight);
  if (!is_new && (entry->second += weight) == 0) terms_.erase(entry);
}

std::optional<Rational> Symbolic::rational() const {
  if (is_zero()) return Rational(0);
  return terms_.size() == 1 && terms_.begin()->first.empty() ? std::optional(terms_.begin()->second) : std::nullopt;
}

Rational Symbolic::pis() const {
  const auto found = terms_.find({{Leaf(), 1}});
  return found != terms_.end() ? found->second : Rational(0);
}

std::optional<Place> Symbolic::place() const {
  const std::optional<Rational> rest = (*this - Place(0, pis())).rational();
  return rest ? std::optional(Place(*rest, pis())) : std::nullopt;
}

long Symbolic::length() const {
  long sum = 0;
  for (const auto& [product, weight] : terms_) {
    sum += 1 + height_bits(weight) * most_symbolic_length / most_power_bits;
    for (const auto& [leaf, exponent] : product) {
      if (leaf.kind != Leaf::Kind::exp && abs(exponent) > most_symbolic_exponent) sum += most_symbolic_length;
      sum += 1 + (leaf.argument ? leaf.argument->length() : 0);
    }
  }
  return sum;
}

bool Symbolic::is_long() const { return length() > most_symbolic_length; }

Symbolic operator+(Symbolic left, const Symbolic& right) {
  for (const auto& [product, weight] : right.terms_) left.add(product, weight);
  return left;
}

Symbolic operator*(const Symbolic& left, const Symbolic& right) {
  Symbolic result;
  for (const auto& [first, first_weight] : left.terms_) {
    for (const auto& [second, second_weight] : right.terms_) {
      if (first.empty() || second.empty()) {
        result.add(first.empty() ? second : first, first_weight * second_weight);
        continue;
      }
      Symbolic::Product product = first;
      for (const auto& [leaf, exponent] : second) product[leaf] += exponent;
      result = std::move(result) + Symbolic::term(std::move(product), first_weight * second_weight);
    }
  }
  return result;
}

Symbolic power(const Symbolic& base, const Rational& exponent) {
  if (base.is_zero() || exponent == 1) return base;
  const auto& [product, weight] = *base.terms().begin();
  const bool is_whole = is_integer(exponent) && base.terms().size() == 1 && is_short_power(weight, exponent);
  if (!is_whole && !has_positive_factors(base)) {
    // The size of the first weight comes out, so that multiples of one sum share a leaf.
    const Rational size = abs(weight);
    return power(Symbolic(size), exponent) *
           Symbolic::term({{leaf_of(Leaf::Kind::base, false, Rational(1 / size) * base), exponent}});
  }
  Symbolic::Product raised = product;
  for (auto& factor : raised) factor.second *= exponent;
  if (is_whole) return Symbolic::term(std::move(raised), power(weight, exponent.convert_to<long>()));
  for (const auto& [prime, times] : small_factors(weight))
    raised[leaf_of(Leaf::Kind::base, true, prime)] += exponent * times;
  return Symbolic::term(std::move(raised));
}

Symbolic exp(const Symbolic& exponent) {
  Symbolic result = 1;
  for (const auto& [product, weight] : exponent.terms()) {
    const bool is_logarithm =
        product.size() == 1 && product.begin()->first.kind == Leaf::Kind::log && product.begin()->second == 1;
    result =
        result * (is_logarithm ? power(*product.begin()->first.argument, weight)
                               : Symbolic::term({{leaf_of(Leaf::Kind::exp, true, Symbolic::term(product)), weight}}));
  }
  return result;
}

Symbolic log(const Symbolic& argument) {
  const auto& [product, weight] = *argument.terms().begin();
  Symbolic sum;
  for (const auto& [prime, times] : small_factors(abs(weight)))
    sum = std::move(sum) + Symbolic::term({{leaf_of(Leaf::Kind::log, true, prime), 1}}, times);
  if (!has_positive_factors(argument))
    return sum + Symbolic(leaf_of(Leaf::Kind::log, false, Rational(1 / abs(weight)) * argument));
  for (const auto& [leaf, exponent] : product) sum = std::move(sum) + exponent * logarithm_of(leaf);
  return sum;
}

}  // namespace atomopt
