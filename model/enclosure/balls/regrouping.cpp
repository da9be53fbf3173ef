#include "model/enclosure/balls/regrouping.hpp"

namespace atomopt {
namespace {

constexpr int most_regrouped_degree = 24;
/// Factors with more pairs of terms are folded first, and so is a long sum up to the second number.
constexpr int most_product_terms = 36;
constexpr int most_folded_terms = 200;
/// As log2 of a term's size: from where on it is small toward an anchor, and on a segment whose series it would spoil.
constexpr int small_toward_anchor = -3;
constexpr int small_beside_series = -40;

Segment without_regrouping(Segment segment) {
  segment.accuracy.regroups = false;
  return segment;
}

}  // namespace

Regrouping::Regrouping(const Tape& original, const Segment& segment, Watch& watch, const Assumption& assumption)
    : original_(original),
      segment_(segment),
      tape_(original.powers(), original.sums()),
      assumption_(imported(assumption)),
      evaluator_(tape_, without_regrouping(segment), watch, assumption_),
      writer_(tape_, evaluator_, segment, watch),
      variable_(variable_at_anchor()) {
  if (assumption_.node == no_node) return;
  const Symbolic condition = writer_.as_leaf(assumption_.node);
  if (std::optional<Symbolic> solved = variable_where(assumption_.node, condition)) variable_ = std::move(*solved);
  forms_[assumption_.node] = condition;
}

int Regrouping::imported(int node) {
  const auto copy = [&](int index) {
    imported_[index] = tape_.add_with_operands(original_[index], [&](int operand) { return imported_.at(operand); });
  };
  compute_missing(
      original_, node, [&](int index) { return imported_.contains(index); }, copy);
  return imported_.at(node);
}

Assumption Regrouping::imported(Assumption assumption) {
  if (assumption.node != no_node) assumption.node = imported(assumption.node);
  for (const auto& [node, sign] : std::exchange(assumption.implied, {})) assumption.implied[imported(node)] = sign;
  return assumption;
}

Symbolic Regrouping::variable_at_anchor() {
  if (segment_.is_point()) return segment_.from;
  const Symbolic start = segment_.anchor != Anchor::none && segment_.ray() == 0 ? segment_.anchor_end() : Place();
  return start + writer_.as_leaf(tape_.add(Combination(Polynomial::variable()) - writer_.written(start)));
}

/// Undoes a chain of steps that are one to one.
std::optional<Symbolic> Regrouping::variable_where(int node, const Symbolic& value) {
  const TapeNode step = tape_[node];
  if (value.is_long()) return std::nullopt;
  if (step.operation == Primitive::polynomial) {
    if (step.polynomial.degree() != 1) return std::nullopt;
    return Rational(1 / step.polynomial.coefficient(1)) * (value - step.polynomial.coefficient(0));
  }
  const auto moves = [&](int operand) { return !tape_[operand].is_constant; };
  const auto moving = std::ranges::find_if(step.operands, moves);
  if (step.operation == Primitive::function && step.function->name() == "log")
    return variable_where(step.operands[0], of_function(elementary("exp"), value));
  if (std::ranges::count_if(step.operands, moves) != 1) return std::nullopt;
  if (step.operation == Primitive::function && step.function->name() == "exp" && sign_of(value) == 1)
    return variable_where(*moving, of_function(elementary("log"), value));
  if (step.operation == Primitive::power && sign_of(value) == 1 && !evaluator_.signs(*moving).negative)
    return variable_where(*moving, of_power(value, 1 / step.exponent));
  const bool is_scaled =
      step.operation == Primitive::product || (step.operation == Primitive::quotient && moves(step.operands[0]));
  if (is_scaled) {
    const Symbolic factor = form_of(step.operands[moves(step.operands[0]) ? 1 : 0]);
    if (sign_of(factor).value_or(0) == 0) return std::nullopt;
    return variable_where(*moving, value * power(factor, step.operation == Primitive::product ? -1 : 1));
  }
  if (step.operation != Primitive::sum || step.weights[moving - step.operands.begin()] == 0) return std::nullopt;
  Symbolic rest = value;
  for (int k = 0; k < count(step.operands); ++k) {
    if (!moves(step.operands[k])) rest = rest - step.weights[k] * form_of(step.operands[k]);
  }
  return variable_where(*moving, Rational(1 / step.weights[moving - step.operands.begin()]) * rest);
}

int Regrouping::regrouped(int node, const Enclosure& plain) {
  const int own = imported(node);
  if (plain.copied != no_node && !forms_.contains(own)) {
    Symbolic copy = plain.copied_sign * form_of(tape_[own].operands[plain.copied]);
    forms_[own] = std::move(copy);
  }
  return writer_.node_of(form_of(own));
}

const Symbolic& Regrouping::form_of(int node) {
  const auto find = [&](int index) {
    Symbolic form = form_from_operands(index);
    if (form.is_long() && tape_[index].operation == Primitive::sum && count(form.terms()) <= most_folded_terms)
      form = folded(form);
    forms_[index] = form.is_long() ? as_one_leaf(index) : std::move(form);
  };
  compute_missing(
      tape_, node, [&](int index) { return forms_.contains(index); }, find);
  return forms_.at(node);
}

Symbolic Regrouping::folded(const Symbolic& sum) {
  if (sum.terms().size() < 2) return sum;
  const Symbolic lead = writer_.leading_term(sum);
  return lead * writer_.as_leaf(writer_.node_of(sum * power(lead, -1)));
}

Symbolic Regrouping::as_one_leaf(int node) {
  const TapeNode step = tape_[node];
  return writer_.as_leaf(
      tape_.add_with_operands(step, [&](int operand) { return writer_.node_of(forms_.at(operand)); }));
}

Symbolic Regrouping::form_from_operands(int index) {
  // A copy, since the tape grows below.
  const TapeNode node = tape_[index];
  const auto operand = [&](int k) -> const Symbolic& { return forms_.at(node.operands[k]); };
  Symbolic sum;
  switch (node.operation) {
    case Primitive::polynomial:
      if (node.polynomial.degree() > most_regrouped_degree) break;
      for (int k = node.polynomial.degree(); k >= 0 && !sum.is_long(); --k)
        sum = sum * variable_ + node.polynomial.coefficient(k);
      return sum;
    case Primitive::pi:
      return Place(0, 1);
    case Primitive::sum:
      for (int k = 0; k < count(node.operands); ++k) sum = std::move(sum) + node.weights[k] * operand(k);
      return sum;
    case Primitive::product:
      return count(operand(0).terms()) * count(operand(1).terms()) > most_product_terms
                 ? folded(operand(0)) * folded(operand(1))
                 : operand(0) * operand(1);
    case Primitive::quotient:
      if (operand(1).is_zero()) break;
      return operand(0) * of_power(operand(1), -1);
    case Primitive::power:
      return of_power(operand(0), node.exponent);
    case Primitive::cbrt:
      if (const std::optional<int> sign = sign_of(operand(0)))
        return *sign * of_power(*sign * operand(0), Rational(1, 3));
      return as_one_leaf(index);
    case Primitive::function:
      return of_function(*node.function, operand(0));
    case Primitive::floor:
      if (const std::optional<Rational> least = evaluator_.lower(index); least && least == evaluator_.upper(index))
        return *least;
      return operand(0) - writer_.as_leaf(tape_.add(tape_.new_share()));
    case Primitive::abs:
    case Primitive::minimum:
      return as_one_leaf(index);
    case Primitive::real_power:
    case Primitive::choice:
    case Primitive::by_sign:
    case Primitive::share:
    case Primitive::datum:
    case Primitive::data_sum:
      break;
  }
  return writer_.as_leaf(index);
}

Symbolic Regrouping::of_function(const Elementary& function, const Symbolic& u) {
  const Outer outer{[&](const Symbolic& at) { return function.exact_term(at, 0); },
                    [&](const Combination& at) { return function.enclosures().slope(tape_, at, Polynomial(1)); }};
  if (u.is_zero()) return outer.value(u);
  if (function.name() == "exp") {
    const Symbolic small = small_part(u);
    return exp(u - small) * about_bulk(outer, small);
  }
  if (function.name() == "log") {
    const Symbolic lead = writer_.leading_term(u);
    return sign_of(lead) == 1 ? log(lead) + about_bulk(outer, u * power(lead, -1)) : log(u);
  }
  const int argument = writer_.node_of(u);
  const int sign = evaluator_.signs(argument).single().value_or(0);
  const Rational least = (sign > 0 ? evaluator_.lower(argument) : evaluator_.upper(argument)).value_or(0) * sign;
  const std::optional<Rational> most = sign > 0 ? evaluator_.upper(argument) : evaluator_.lower(argument);
  if (least < FarArgument::least_size) return about_bulk(outer, u);
  forms_.try_emplace(argument, u);
  const bool is_wide = !most || abs(*most) > 2 * least;
  const std::optional<Combination> far =
      function.enclosures().far_form(tape_, FarArgument{Combination::of(argument), sign, is_wide, least});
  return far ? form_of(tape_.add(*far)) : about_bulk(outer, u);
}

Symbolic Regrouping::of_power(const Symbolic& base, const Rational& exponent) {
  if (base.terms().size() < 2) return power(base, exponent);
  if (is_integer(exponent) && exponent > 0)
    return power(count(base.terms()) * count(base.terms()) > most_product_terms ? folded(base) : base, exponent);
  const Symbolic lead = writer_.leading_term(base);
  const int sign = sign_of(lead).value_or(0);
  if (sign == 0 || (sign < 0 && !is_integer(exponent))) return power(base, exponent);
  const Outer outer{[&](const Symbolic& at) { return power(at, exponent); },
                    [&](const Combination& at) { return exponent * tape_.power(at, exponent - 1); }};
  return power(lead, exponent) * about_bulk(outer, base * power(lead, -1));
}

Symbolic Regrouping::small_part(const Symbolic& u) {
  const bool has_cases = assumption_.node != no_node;
  const auto is_rough = [&](const auto& factor) {
    return (has_cases && factor.first.kind == Leaf::Kind::node) || writer_.is_rough(factor.first, factor.second);
  };
  const int largest = has_cases || segment_.anchor != Anchor::none ? small_toward_anchor : small_beside_series;
  Symbolic small;
  for (const auto& [product, weight] : u.terms()) {
    if (std::ranges::any_of(product, is_rough) && writer_.size_of(product, weight) <= largest)
      small = std::move(small) + Symbolic::term(product, weight);
  }
  return small;
}

// f(a + e) = f(a) + e f'(a + s e), provided that f' is defined all the way.
Symbolic Regrouping::about_bulk(const Outer& outer, const Symbolic& u) {
  const Symbolic small = small_part(u);
  if (small.is_zero()) return outer.value(u);
  const Symbolic bulk = u - small;
  const int slope =
      tape_.add(outer.slope(writer_.written(bulk) + tape_.product(tape_.new_share(), writer_.written(small))));
  return evaluator_.domain(slope) == Domain::everywhere ? outer.value(bulk) + small * writer_.as_leaf(slope)
                                                        : outer.value(u);
}

}  // namespace atomopt
