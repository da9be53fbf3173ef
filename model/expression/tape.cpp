#include "model/expression/tape.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

#include "model/expression/data_sum.hpp"
#include "model/expression/series.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/writing.hpp"
#include "model/support/limits.hpp"

namespace atomopt {
namespace {

/// A higher power of a polynomial is cheaper as it stands than expanded.
constexpr int most_merged_exponent = 64;

constexpr int least_waves_in_a_sum = 8;

bool is_plain_wave(const TapeNode& node, const std::vector<TapeNode>& nodes) {
  return node.is_wave() && !node.is_constant && nodes[node.operands.front()].is_affine;
}

std::size_t hash_of(const TapeNode& node) {
  std::size_t hash = boost::hash_value(node.operands);
  boost::hash_combine(hash, static_cast<int>(node.operation));
  if (node.operation == Primitive::polynomial) {
    boost::hash_combine(hash, node.polynomial.coefficient(0));
    boost::hash_combine(hash, node.polynomial.coefficient(node.polynomial.degree()));
  }
  for (const Rational& weight : node.weights) boost::hash_combine(hash, weight);
  return hash;
}

bool are_equal(const TapeNode& one, const TapeNode& other) {
  return one.operation == other.operation && one.operands == other.operands && one.weights == other.weights &&
         one.exponent == other.exponent && one.function == other.function && one.column == other.column &&
         one.rows == other.rows && (one.polynomial - other.polynomial).is_zero();
}

void classify(TapeNode& node, const std::vector<TapeNode>& earlier) {
  const auto all = [&](bool TapeNode::*property) {
    return std::ranges::all_of(node.operands, [&](int operand) { return earlier[operand].*property; });
  };
  const auto is_constant = [&](int operand) { return earlier[node.operands[operand]].is_constant; };
  node.is_constant = node.polynomial.degree() < 1 && all(&TapeNode::is_constant);
  switch (node.operation) {
    case Primitive::polynomial:
    case Primitive::sum:
      node.is_affine = node.polynomial.degree() < 2 && all(&TapeNode::is_affine);
      node.is_rational = all(&TapeNode::is_rational);
      break;
    case Primitive::product:
    case Primitive::quotient:
      node.is_affine =
          all(&TapeNode::is_affine) && (is_constant(1) || (node.operation == Primitive::product && is_constant(0)));
      node.is_rational = all(&TapeNode::is_rational);
      break;
    case Primitive::power:
    case Primitive::abs:
    case Primitive::minimum:
      node.is_rational = is_integer(node.exponent) && all(&TapeNode::is_rational);
      break;
    case Primitive::real_power:
      node.has_constant_exponent = is_constant(2);
      break;
    case Primitive::share:
      node.is_constant = false;
      break;
    case Primitive::data_sum:
      node.is_constant = node.rows->tape[node.rows->term].is_constant;
      break;
    case Primitive::datum:
    case Primitive::pi:
    case Primitive::cbrt:
    case Primitive::choice:
    case Primitive::by_sign:
    case Primitive::floor:
    case Primitive::function:
      break;
  }
  node.is_affine = node.is_affine || node.is_constant;
  node.is_wave_sum =
      count(node.weights) >= least_waves_in_a_sum &&
      std::ranges::all_of(node.operands, [&](int operand) { return is_plain_wave(earlier[operand], earlier); });
}

}  // namespace

bool TapeNode::is_sine() const { return function != nullptr && function->name() == "sin"; }
bool TapeNode::is_wave() const { return function != nullptr && (function->name() == "cos" || is_sine()); }

std::vector<int> TapeNode::selected(const SignSet& signs) const {
  if (operation == Primitive::choice)
    return signs.negative && signs.positive ? std::vector{0, 1} : std::vector{signs.negative ? 0 : 1};
  std::vector<int> found;
  for (int k = 0; k < 3; ++k) {
    const auto is_same = [&](int other) { return operands[other] == operands[k]; };
    if (signs.holds(k - 1) && std::ranges::none_of(found, is_same)) found.push_back(k);
  }
  return found;
}

Combination Combination::of(int node, Rational weight) {
  Combination result;
  result.terms.emplace(node, std::move(weight));
  return result;
}

std::optional<Rational> Combination::rational_value() const {
  return terms.empty() && polynomial.degree() < 1 ? std::optional(polynomial.coefficient(0)) : std::nullopt;
}

Combination operator+(Combination left, Combination right) {
  if (left.terms.size() < right.terms.size()) std::swap(left, right);
  left.polynomial = left.polynomial + right.polynomial;
  for (const auto& [node, weight] : right.terms) left.terms[node] += weight;
  return left;
}

Combination operator*(const Rational& factor, Combination combination) {
  if (!combination.polynomial.is_zero()) combination.polynomial = combination.polynomial * factor;
  for (auto& term : combination.terms) term.second *= factor;
  return combination;
}

int Tape::add(TapeNode node) {
  const std::size_t hash = hash_of(node);
  for (auto [known, end] = by_hash_.equal_range(hash); known != end; ++known) {
    if (are_equal(nodes_[known->second], node)) return known->second;
  }
  classify(node, nodes_);
  nodes_.push_back(std::move(node));
  by_hash_.emplace(hash, size() - 1);
  return size() - 1;
}

// The first weight is taken out, so that g and -g share a node and what is known of one sign holds for both.
int Tape::add(const Combination& combination) {
  const auto polynomial_node = [&](const Polynomial& polynomial) {
    return add(TapeNode{Primitive::polynomial, {}, {}, polynomial.in_basis(Basis::monomial)});
  };
  if (combination.terms.empty()) {
    const Polynomial& whole = combination.polynomial;
    const bool is_negated = whole.degree() > 1 && whole.coefficient(whole.degree()) < 0;
    return is_negated ? add(TapeNode{Primitive::sum, {polynomial_node(-whole)}, {-1}}) : polynomial_node(whole);
  }
  const Rational& first = combination.terms.begin()->second;
  const Rational factor = first == 0 ? Rational(1) : first;
  TapeNode sum{Primitive::sum};
  for (const auto& [node, weight] : combination.terms) {
    sum.operands.push_back(node);
    sum.weights.push_back(weight / factor);
  }
  if (!combination.polynomial.is_zero()) {
    sum.operands.push_back(polynomial_node(combination.polynomial / factor));
    sum.weights.emplace_back(1);
  }
  group_waves(sum);
  const int inner = sum.operands.size() == 1 && first != 0 ? sum.operands.front() : add(std::move(sum));
  return factor == 1 ? inner : add(TapeNode{Primitive::sum, {inner}, {factor}});
}

/// Gives many waves among other terms a sum of their own.
void Tape::group_waves(TapeNode& sum) {
  if (count(sum.operands) <= least_waves_in_a_sum) return;
  TapeNode waves{Primitive::sum};
  TapeNode rest{Primitive::sum};
  for (int k = 0; k < count(sum.operands); ++k) {
    TapeNode& part = is_plain_wave(nodes_[sum.operands[k]], nodes_) ? waves : rest;
    part.operands.push_back(sum.operands[k]);
    part.weights.push_back(sum.weights[k]);
  }
  if (count(waves.operands) < least_waves_in_a_sum || rest.operands.empty()) return;
  rest.operands.push_back(add(std::move(waves)));
  rest.weights.emplace_back(1);
  sum = std::move(rest);
}

Combination Tape::opened(int node) const {
  const TapeNode& whole = nodes_[node];
  if (whole.operation == Primitive::polynomial) return whole.polynomial;
  if (whole.operation != Primitive::sum) return Combination::of(node);
  Combination sum;
  for (int k = 0; k < count(whole.operands); ++k) sum = std::move(sum) + whole.weights[k] * opened(whole.operands[k]);
  return sum;
}

Combination Tape::floor(const Combination& u) {
  return call(Primitive::floor, {u, call("sin", product(call(Primitive::pi, {}), u))});
}

// By the tangent of half the angle, from the right or from the left. The two agree on the axis between them.
Combination Tape::angle(const Combination& y, const Combination& x) {
  const Combination radius = power(power(x, 2) + power(y, 2), Rational(1, 2));
  const Combination pi = call(Primitive::pi, {});
  const Combination left = by_sign(y, Rational(-1) * pi, pi, pi) - Rational(2) * call("atan", quotient(y, radius - x));
  return call(Primitive::choice, {left, Rational(2) * call("atan", quotient(y, radius + x)), x});
}

bool Tape::has_branch() const {
  return std::ranges::any_of(nodes_, [](const TapeNode& node) {
    return node.operation == Primitive::by_sign || node.operation == Primitive::floor;
  });
}

Combination Tape::new_share() { return Combination::of(add(TapeNode{Primitive::share, {}, {}, {}, size()})); }

int Tape::add_with_operands(const TapeNode& old, const std::function<int(int)>& replaced) {
  TapeNode node{old.operation, old.operands, old.weights, old.polynomial,
                old.exponent,  old.function, old.column,  old.rows};
  for (int& operand : node.operands) operand = replaced(operand);
  return add(std::move(node));
}

Combination Tape::call(Primitive operation, const std::vector<Combination>& operands) {
  TapeNode node{operation};
  for (const Combination& operand : operands) node.operands.push_back(add(operand));
  if (operation == Primitive::product) std::ranges::sort(node.operands);
  return Combination::of(add(std::move(node)));
}

/// Makes a single weighted node a plain one, and returns the weight.
Rational Tape::take_weight(Combination& combination) {
  if (combination.terms.size() != 1 || !combination.polynomial.is_zero() || combination.terms.begin()->second == 0)
    return 1;
  return std::exchange(combination.terms.begin()->second, 1);
}

/// The operand, if the combination is just one node with this operation.
std::optional<int> Tape::inside(const Combination& combination, Primitive operation) const {
  if (combination.terms.size() != 1 || !combination.polynomial.is_zero()) return std::nullopt;
  const auto& [node, weight] = *combination.terms.begin();
  return weight == 1 && nodes_[node].operation == operation ? std::optional(nodes_[node].operands.front())
                                                            : std::nullopt;
}

/// |a| |b| and |a| / |b| become |a b| and |a / b|, in which zeros can cancel.
Combination Tape::joined(Primitive operation, Combination left, Combination right) {
  const Rational left_weight = take_weight(left);
  const Rational right_weight = take_weight(right);
  const Rational weight = operation == Primitive::product ? left_weight * right_weight : left_weight / right_weight;
  const std::optional<int> first = inside(left, Primitive::abs);
  const std::optional<int> second = inside(right, Primitive::abs);
  if (first && second) return weight * absolute(joined(operation, opened(*first), opened(*second)));
  if (operation == Primitive::product && add(left) == add(right)) return weight * power(std::move(left), 2);
  return weight * call(operation, {std::move(left), std::move(right)});
}

bool Tape::expands_to(int degree) const { return powers_ == Powers::expanded || degree <= most_expanded_degree; }

Combination Tape::product(Combination left, Combination right) {
  if (left.terms.empty() && right.terms.empty() && expands_to(left.polynomial.degree() + right.polynomial.degree()))
    return left.polynomial * right.polynomial;
  if (const std::optional<Rational> factor = left.rational_value()) return *factor * std::move(right);
  if (const std::optional<Rational> factor = right.rational_value()) return *factor * std::move(left);
  return joined(Primitive::product, std::move(left), std::move(right));
}

Combination Tape::quotient(Combination top, Combination bottom) {
  const std::optional<Rational> divisor = bottom.rational_value();
  if (divisor && *divisor != 0) return 1 / *divisor * std::move(top);
  return joined(Primitive::quotient, std::move(top), std::move(bottom));
}

Combination Tape::power(Combination base, const Rational& exponent) {
  if (abs(exponent) > limits::degree) throw InputError("this exponent is past the limit of 20,000");
  if (exponent == 1) return base;
  if (exponent == 0) return Rational(0) * std::move(base) + Polynomial(1);
  if (exponent < 0) return quotient(Polynomial(1), power(std::move(base), -exponent));
  if (is_integer(exponent) && base.terms.empty() &&
      expands_to(base.polynomial.degree() * static_cast<int>(to_double(exponent))))
    return pow(base.polynomial, static_cast<int>(to_double(exponent)));
  if (const std::optional<int> radicand = inside(base, Primitive::power)) {
    // The square of sqrt(u) is u, wherever the root is defined.
    const Rational inner = nodes_[base.terms.begin()->first].exponent;
    if (!is_integer(inner) && is_integer(inner * exponent) && inner * exponent <= most_merged_exponent)
      return power(opened(*radicand), inner * exponent) + Rational(0) * std::move(base);
  }
  return Combination::of(add(TapeNode{Primitive::power, {add(base)}, {}, {}, exponent}));
}

Combination Tape::absolute(Combination argument) {
  if (const std::optional<Rational> value = argument.rational_value()) return Polynomial(abs(*value));
  const Rational weight = abs(take_weight(argument));
  return weight *
         (inside(argument, Primitive::abs) ? std::move(argument) : call(Primitive::abs, {std::move(argument)}));
}

Combination Tape::real_power(const Combination& base, const Combination& exponent) {
  Combination inside_domain = call("exp", product(exponent, call("log", base)));
  return base.rational_value() > 0 ? inside_domain : call(Primitive::real_power, {inside_domain, base, exponent});
}

Combination Tape::call(const Elementary& function, const Combination& u) {
  if (const auto* rewriting = std::get_if<Rewriting>(&function.bounds)) return rewriting->on_tape(*this, u);
  TapeNode node{Primitive::function, {add(u)}, {}, {}, {}, &function};
  const FunctionDomain domain = function.domain;
  if (domain.to) node.operands.push_back(add(Combination(*domain.to) - u));
  if (domain.from) node.operands.push_back(*domain.from == 0 ? node.operands[0] : add(Combination(-*domain.from) + u));
  return Combination::of(add(std::move(node)));
}

Combination Tape::from_polynomial(const Polynomial& polynomial) {
  if (powers_ == Powers::expanded || !has_structure(polynomial)) return polynomial;
  if (const Expression* writing = writing_of(polynomial)) return lowered(*writing);
  Combination sum;
  for (int k = 0; k <= polynomial.degree(); ++k) {
    if (coefficient_exponent(polynomial, k))
      sum = std::move(sum) + polynomial.coefficient(k) * power(Polynomial::variable(), k);
  }
  return sum;
}

Combination Tape::sum_of_rows(RowTape rows) {
  return Combination::of(
      add(TapeNode{.operation = Primitive::data_sum, .rows = std::make_shared<const RowTape>(std::move(rows))}));
}

Combination Tape::from_data(const Expression::Node& node) {
  if (node.column) return Combination::of(add(TapeNode{.operation = Primitive::datum, .column = node.column}));
  if (const auto known = lowered_sums_.find(node.sum); known != lowered_sums_.end()) return known->second;
  Combination total;
  if (sums_ == Sums::kept) {
    RowTape rows{Tape(powers_, sums_), 0, node.sum->rows};
    rows.term = rows.tape.add(node.sum->term);
    total = sum_of_rows(std::move(rows));
  }
  for (int row = 0; sums_ == Sums::written_out && row < node.sum->rows; ++row)
    total = std::move(total) + lowered(node.sum->term_at(row));
  return lowered_sums_[node.sum] = std::move(total);
}

Combination Tape::lowered(const Expression& expression) {
  if (const Polynomial* polynomial = expression.polynomial()) return from_polynomial(*polynomial);
  return fold<Combination>(expression, [&](const Expression& part, std::vector<Combination> operands) -> Combination {
    using Kind = Expression::Node::Kind;
    const auto a = [&] { return std::move(operands.front()); };
    const auto b = [&] { return std::move(operands.back()); };
    switch (part.node().kind) {
      case Kind::polynomial:
        return from_polynomial(part.node().polynomial);
      case Kind::pi:
        return call(Primitive::pi, {});
      case Kind::add:
        return a() + b();
      case Kind::subtract:
        return a() - b();
      case Kind::multiply:
        return product(a(), b());
      case Kind::divide:
        return quotient(a(), b());
      case Kind::power: {
        const std::optional<Rational> exponent = operands.back().rational_value();
        return exponent ? power(a(), *exponent) : real_power(a(), b());
      }
      case Kind::minimum:
        return call(Primitive::minimum, {operands[0], operands[1], operands[0] - operands[1]});
      case Kind::maximum:
        return Rational(-1) * call(Primitive::minimum,
                                   {Rational(-1) * operands[0], Rational(-1) * operands[1], operands[1] - operands[0]});
      case Kind::by_sign:
        return call(Primitive::by_sign, operands);
      case Kind::angle:
        return angle(a(), b());
      case Kind::function:
        return call(*part.node().function, a());
      case Kind::datum:
      case Kind::data_sum:
        return from_data(part.node());
      case Kind::series:
        return lowered(nested_sum(part.node().basis, part.node().operands));
      case Kind::unknown:
        throw InputError("an unknown of a design cannot stand here");
      case Kind::spectral:
        throw InputError("an eigenvalue or the norm of a matrix cannot stand here");
      case Kind::piecewise:
        break;
    }
    throw InputError("a piecewise function cannot stand here");
  });
}

}  // namespace atomopt
