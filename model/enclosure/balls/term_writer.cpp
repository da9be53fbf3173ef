#include "model/enclosure/balls/term_writer.hpp"

namespace atomopt {
namespace {

/// As log2 of t.
constexpr long sample_depth = 24;
/// As log2: the size of a value that is out of range, or 0.
constexpr long size_past_range = 1L << 19;

Segment sample_point(const Segment& segment) {
  const Place point = segment.at(segment.anchor == Anchor::none ? Rational(0) : power_of_two(-sample_depth));
  return {point, point, Anchor::none, {1, segment.accuracy.bits + 2 * sample_depth}};
}

bool holds_logarithm(const Symbolic& value) {
  return std::ranges::any_of(value.terms(), [](const auto& term) {
    return std::ranges::any_of(term.first, [](const auto& factor) {
      return factor.first.kind == Leaf::Kind::log && !factor.first.argument->rational();
    });
  });
}

}  // namespace

TermWriter::TermWriter(Tape& tape, Evaluator& evaluator, const Segment& segment, Watch& watch)
    : tape_(tape),
      evaluator_(evaluator),
      sample_(tape, sample_point(segment), watch),
      is_anchored_(segment.anchor != Anchor::none) {}

Symbolic TermWriter::as_leaf(int node) {
  const std::optional<int> sign = evaluator_.signs(node).single();
  if (sign == 0) return {};
  const int size = sign == -1 ? tape_.add(Combination::of(node, -1)) : node;
  return sign.value_or(1) * Symbolic(Leaf{Leaf::Kind::node, sign.has_value(), {}, size});
}

int TermWriter::node_of(const Leaf& leaf) {
  if (leaf.kind == Leaf::Kind::node) return leaf.index;
  if (const auto known = nodes_.find(leaf); known != nodes_.end()) return known->second;
  Combination value = leaf.kind == Leaf::Kind::pi ? tape_.call(Primitive::pi, {}) : written(*leaf.argument);
  if (leaf.kind == Leaf::Kind::exp || leaf.kind == Leaf::Kind::log)
    value = tape_.call(leaf.kind == Leaf::Kind::exp ? "exp" : "log", value);
  if (leaf.kind == Leaf::Kind::call) value = tape_.call(*leaf.function, value);
  return nodes_[leaf] = tape_.add(value);
}

bool TermWriter::is_rough(const Leaf& leaf, const Rational& exponent) {
  const int node = node_of(leaf);
  return !tape_[node].is_constant &&
         (leaf.kind == Leaf::Kind::exp || !evaluator_.has_series(node) || (is_anchored_ && !is_integer(exponent)));
}

const Rational& TermWriter::size_of(const Leaf& leaf) {
  if (const auto known = sizes_.find(leaf); known != sizes_.end()) return known->second;
  const bool is_exp = leaf.kind == Leaf::Kind::exp;
  const int node = is_exp ? node_of(*leaf.argument) : node_of(leaf);
  const std::optional<Rational> lower = sample_.lower(node);
  const std::optional<Rational> upper = sample_.upper(node);
  const std::optional<Rational> reach =
      lower && upper ? std::optional(std::max(abs(*lower), abs(*upper))) : std::nullopt;
  Rational size = !reach ? size_past_range : *reach == 0 ? -size_past_range : binary_exponent(*reach);
  // e^u is about 2^(13u/9).
  if (is_exp)
    size =
        Rational(13, 9) * (reach ? *upper : sample_.signs(node).single().value_or(1) * power_of_two(size_past_range));
  return sizes_[leaf] = std::move(size);
}

Rational TermWriter::size_of(const Symbolic::Product& product, const Rational& weight) {
  Rational size = binary_exponent(weight);
  for (const auto& [leaf, exponent] : product) size += exponent * size_of(leaf);
  return size;
}

Symbolic TermWriter::leading_term(const Symbolic& value) {
  std::vector<Rational> sizes;
  for (const auto& [product, weight] : value.terms()) sizes.push_back(size_of(product, weight));
  auto [product, weight] = std::pair<Symbolic::Product, Rational>(
      *std::next(value.terms().begin(), std::ranges::max_element(sizes) - sizes.begin()));
  std::erase_if(product, [&](const auto& factor) {
    return factor.first.kind != Leaf::Kind::exp && evaluator_.signs(node_of(factor.first)).zero;
  });
  return Symbolic::term(std::move(product), std::move(weight));
}

// Growth sees log x as at least 1 + log(x / start), which moving the start out does not improve. So for y = log x >= 1,
// (log y)^p / y^q is written as at most (2p / (e q))^p / y^(q/2).
std::optional<Combination> TermWriter::without_double_logarithm(Symbolic::Product product) {
  for (const auto& [leaf, times] : product) {
    if (!is_anchored_ || leaf.kind != Leaf::Kind::log || times >= 0 || evaluator_.lower(node_of(leaf)) < Rational(1))
      continue;
    const auto outer = product.find(log(Symbolic(leaf)).terms().begin()->first.begin()->first);
    if (outer == product.end() || outer->second < 0) continue;
    const Combination peak = tape_.power(Polynomial(Rational(-3, 4) * outer->second / times), outer->second);
    product.erase(outer);
    product[leaf] /= 2;
    return tape_.product(tape_.product(peak, tape_.new_share()), written(product));
  }
  return std::nullopt;
}

// All exponentials become one. Beside a logarithm in it the powers join it too, so that x^pi / x is exp((pi - 1) log
// x).
Combination TermWriter::written_anew(const Symbolic::Product& product) {
  if (std::optional<Combination> estimate = without_double_logarithm(product)) return std::move(*estimate);
  Symbolic exponent;
  for (const auto& [leaf, times] : product) {
    if (leaf.kind == Leaf::Kind::exp) exponent = std::move(exponent) + times * *leaf.argument;
  }
  const bool takes_powers = holds_logarithm(exponent);
  std::array<Combination, 2> parts{Polynomial(1), Polynomial(1)};
  for (const auto& [leaf, times] : product) {
    if (takes_powers && leaf.kind == Leaf::Kind::node && leaf.is_positive) {
      exponent = std::move(exponent) + times * log(Symbolic(leaf));
    } else if (leaf.kind != Leaf::Kind::exp) {
      Combination& part = parts.at(times < 0 ? 1 : 0);
      part = tape_.product(std::move(part), tape_.power(Combination::of(node_of(leaf)), abs(times)));
    }
  }
  const Combination ratio = tape_.quotient(std::move(parts[0]), std::move(parts[1]));
  return exponent.is_zero() ? ratio : tape_.product(ratio, tape_.call("exp", written(exponent)));
}

Combination TermWriter::written(const Symbolic::Product& product) {
  if (const auto known = products_.find(product); known != products_.end()) return known->second;
  Combination fresh = written_anew(product);
  return products_[product] = std::move(fresh);
}

// Terms with the same rough factors stand together, where the series of their other factors can cancel.
Combination TermWriter::written(const Symbolic& value) {
  if (value.is_zero()) return {};
  if (value.terms().size() == 1) return value.terms().begin()->second * written(value.terms().begin()->first);
  Symbolic::Product scale = leading_term(value).terms().begin()->first;
  std::erase_if(scale, [&](const auto& factor) { return tape_[node_of(factor.first)].is_constant; });
  std::map<Symbolic::Product, Combination> groups;
  for (const auto& [product, weight] : value.terms()) {
    Symbolic::Product share = product;
    for (const auto& [leaf, exponent] : scale) share[leaf] -= exponent;
    std::array<Symbolic::Product, 2> parts;
    for (const auto& [leaf, exponent] : share) {
      if (exponent != 0) parts.at(is_rough(leaf, exponent) ? 1 : 0).emplace(leaf, exponent);
    }
    groups[parts[1]] = std::move(groups[parts[1]]) + weight * written(parts[0]);
  }
  Combination sum;
  for (const auto& [rough, factor] : groups)
    sum = std::move(sum) + tape_.product(Combination::of(tape_.add(factor)), written(rough));
  return tape_.product(written(scale), std::move(sum));
}

}  // namespace atomopt
