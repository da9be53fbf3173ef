#include "model/enclosure/balls/node_rules.hpp"

#include "model/expression/data_sum.hpp"

namespace atomopt {
namespace {

constexpr SignSet nonzero_signs{true, false, true};
constexpr SignSet nonnegative_signs{false, true, true};

class PlainRule {
 public:
  PlainRule(const TapeNode& node, const Operands& operands) : node_(node), operands_(operands) {}

  Enclosure run() {
    if (node_.selects()) return selection();
    // The first operand of a real power is undefined at a base of 0, but the power need not be.
    for (int k = node_.operation == Primitive::real_power ? 1 : 0; k < count(operands_); ++k) {
      const bool is_idle =
          node_.operation == Primitive::sum && node_.weights[k] == 0 && operands_[k]->domain == Domain::everywhere;
      if (!is_idle) note_operand(k);
    }
    if (result_.domain != Domain::nowhere) restrict_domain();
    if (result_.domain != Domain::nowhere) result_.range = range();
    return std::move(result_);
  }

 private:
  const Bounds& range_of(int operand) const { return operands_[operand]->range; }

  /// An edge of the domain comes before a kink.
  void note(Domain domain, int obstacle) {
    if (result_.obstacle == no_node || (result_.domain == Domain::everywhere && domain != Domain::everywhere))
      result_.obstacle = obstacle;
    result_.domain = std::max(result_.domain, domain);
  }

  void note_operand(int operand) {
    note(operands_[operand]->domain, operands_[operand]->obstacle);
    if (result_.jump == no_node) result_.jump = operands_[operand]->jump;
  }

  /// An operand that jumps may change its sign without a root.
  int cause_of_sign(int operand) const {
    return operands_[operand]->jump != no_node ? operands_[operand]->jump : node_.operands[operand];
  }

  Enclosure selection() {
    const int test = count(operands_) - 1;
    const Enclosure& sign = *operands_[test];
    if (sign.domain == Domain::nowhere) return {Domain::nowhere};
    const std::vector<int> taken = node_.selected(sign.range.signs());
    if (sign.domain != Domain::everywhere) note(sign.domain, sign.obstacle);
    if (taken.size() == 1) {
      result_.copied = taken.front();
      note_operand(result_.copied);
      result_.range = range_of(result_.copied);
      return std::move(result_);
    }
    std::optional<Bounds> values;
    Domain worst = Domain::everywhere;
    for (const int k : taken) {
      worst = std::max(worst, operands_[k]->domain);
      if (result_.jump == no_node) result_.jump = operands_[k]->jump;
      if (operands_[k]->domain == Domain::nowhere) continue;
      const bool excludes_zero = !range_of(k).signs().zero && !(values && values->signs().zero);
      values = hull(values.value_or(range_of(k)), range_of(k));
      values->excludes_zero = excludes_zero;
    }
    if (!values) return {Domain::nowhere};
    if (node_.operation == Primitive::by_sign || sign.jump != no_node) result_.jump = cause_of_sign(test);
    note(worst == Domain::everywhere ? worst : Domain::open_edge, cause_of_sign(test));
    result_.range = std::move(*values);
    return std::move(result_);
  }

  /// Beside the whole number k, sin(pi u) has the sign of (-1)^k (u - k).
  Bounds floor_range() {
    Bounds steps = range_of(0);
    arf_floor(steps.lower, steps.lower);
    arf_floor(steps.upper, steps.upper);
    steps.excludes_zero = false;
    const std::optional<Rational> below = rational_bound(steps.lower, Rounding::down);
    if (below && rational_bound(steps.upper, Rounding::up) == *below + 1) {
      const SignSet side = (is_integer(*below / 2) ? -range_of(1) : range_of(1)).signs();
      const bool may_be_whole_below = side.zero && arf_equal(steps.lower, range_of(0).lower) != 0;
      if (!side.negative && !may_be_whole_below) steps.lower = steps.upper;
      if (!side.positive && !side.zero) steps.upper = steps.lower;
    }
    if (arf_equal(steps.lower, steps.upper) != 0) return steps;
    result_.jump = cause_of_sign(1);
    note(Domain::everywhere, result_.jump);
    return steps;
  }

  void need(int operand, const SignSet& allowed) {
    const SignSet signs = range_of(operand).signs();
    if (!signs.is_within(allowed))
      note(!signs.meets(allowed) ? Domain::nowhere
           : allowed.zero        ? Domain::closed_edge
                                 : Domain::open_edge,
           cause_of_sign(operand));
    if (signs.zero) note(Domain::everywhere, node_.operands[operand]);
  }

  /// A constant exponent may be whole though nothing has shown it, and then a negative base is allowed.
  bool may_take_negative_base() const {
    return node_.has_constant_exponent && range_of(1).signs().negative && range_of(2).holds_whole_number();
  }

  void restrict_domain() {
    if (node_.operation == Primitive::quotient) need(1, nonzero_signs);
    if (node_.operation == Primitive::power && !is_integer(node_.exponent)) need(0, nonnegative_signs);
    if (node_.operation == Primitive::cbrt) need(0, SignSet::any());
    for (int k = 1; node_.operation == Primitive::function && k < count(operands_); ++k)
      need(k, node_.function->domain.part.is_closed ? nonnegative_signs : SignSet::only(1));
    if (node_.operation == Primitive::real_power) {
      if (may_take_negative_base()) return note(Domain::open_edge, node_.operands[1]);
      const SignSet exponent = range_of(2).signs();
      if (exponent.single() == 1) return need(1, nonnegative_signs);
      if (exponent.positive && range_of(1).signs().zero) return note(Domain::open_edge, node_.operands[1]);
      need(1, SignSet::only(1));
    }
  }

  /// True if the sign of the operand `test` picks one side.
  bool choose(int test, int if_negative, int sign_if_negative, int if_positive) {
    const SignSet signs = range_of(test).signs();
    if (signs.negative && signs.positive) {
      note(Domain::everywhere, node_.operands[test]);
      return false;
    }
    result_.copied = signs.negative ? if_negative : if_positive;
    result_.copied_sign = signs.negative ? sign_if_negative : 1;
    if (result_.domain == Domain::everywhere) result_.obstacle = operands_[result_.copied]->obstacle;
    return true;
  }

  Bounds real_power_range() {
    if (may_take_negative_base()) return {};
    Bounds zero(Rational(0));
    if (operands_[0]->domain == Domain::nowhere) return zero;
    if (range_of(1).signs().zero) return hull(zero, range_of(0));
    result_.copied = 0;
    return range_of(0);
  }

  Bounds range() {
    switch (node_.operation) {
      case Primitive::polynomial:
      case Primitive::data_sum:
        return {};
      case Primitive::datum:
        return hull(Bounds(node_.column->least), Bounds(node_.column->most));
      case Primitive::pi:
        return Bounds(pi_ball());
      case Primitive::share:
        return hull(Bounds(Rational(0)), Bounds(Rational(1)));
      case Primitive::sum:
        break;
      case Primitive::product:
        return range_of(0) * range_of(1);
      case Primitive::quotient:
        return range_of(0) * reciprocal(range_of(1));
      case Primitive::power:
        return power(range_of(0), node_.exponent);
      case Primitive::real_power:
        return real_power_range();
      case Primitive::cbrt:
        return cbrt(range_of(0));
      case Primitive::abs:
        choose(0, 0, -1, 0);
        return abs(range_of(0));
      case Primitive::minimum:
        return choose(2, 0, 1, 1) ? range_of(result_.copied) : min(range_of(0), range_of(1));
      case Primitive::choice:
      case Primitive::by_sign:
        return {};
      case Primitive::floor:
        return floor_range();
      case Primitive::function:
        return node_.function->enclosures().range(range_of(0));
    }
    Bounds sum({}, {});
    for (int k = 0; k < count(operands_); ++k)
      sum = sum + (node_.weights[k] == 1 ? range_of(k) : Bounds(node_.weights[k]) * range_of(k));
    return sum;
  }

  const TapeNode& node_;
  const Operands& operands_;
  Enclosure result_;
};

std::optional<BallSeries> series_of_sum(const TapeNode& node, const Operands& operands, const SeriesRing& ring) {
  std::vector<std::pair<Ball, const BallSeries*>> weighted;
  for (int k = 0; k < count(operands); ++k) {
    if (node.weights[k] == 0) continue;
    const std::optional<BallSeries>& series = operands[k]->series;
    if (!series) return std::nullopt;
    weighted.emplace_back(ball_of(node.weights[k]), &*series);
  }
  return ring.sum(weighted);
}

}  // namespace

Enclosure enclose_plainly(const TapeNode& node, const Operands& operands) { return PlainRule(node, operands).run(); }

std::optional<BallSeries> series_of(const TapeNode& node, const Operands& operands, const SeriesRing& ring) {
  if (node.operation == Primitive::polynomial) return ring.of(node.polynomial);
  if (node.operation == Primitive::pi) return ring.constant(pi_ball());
  if (node.operation == Primitive::sum) return series_of_sum(node, operands, ring);
  if (operands.empty()) return std::nullopt;
  const std::optional<BallSeries>& first = operands.front()->series;
  const std::optional<BallSeries>& last = operands.back()->series;
  if (!first || !last) return std::nullopt;
  if (node.operation == Primitive::product) return ring.product(*first, *last);
  if (node.operation == Primitive::quotient) return ring.quotient(*first, *last);
  if (node.operation == Primitive::power) return ring.power(*first, node.exponent);
  if (node.operation == Primitive::cbrt) return ring.cbrt(*first);
  if (node.operation != Primitive::function || first->power < 0) return std::nullopt;
  const BallSeries argument = first->with_power(0, ring.order());
  return argument.order > 0 ? node.function->enclosures().series(ring, argument) : std::nullopt;
}

Bounds limits_from(const TapeNode& node, const Enclosure& found, const Growth& eventual,
                   const std::vector<Bounds>& operands) {
  const auto closed = [](const Bounds& bounds) { return Bounds(bounds.lower, bounds.upper); };
  if (eventual.scale.trend() < 0 && eventual.factor.is_finite()) return Bounds(Rational(0));
  Bounds limits = closed(eventual.scale.trend() == 0 ? common(found.range, eventual.factor) : found.range);
  if (found.series && found.series->power == 0 && found.series->order > 0)
    return common(limits, Bounds(found.series->term(0)));
  if (found.copied != no_node)
    return common(limits, found.copied_sign < 0 ? -operands[found.copied] : operands[found.copied]);
  // These are continuous on their domains.
  const bool is_continuous =
      node.operation != Primitive::real_power && node.operation != Primitive::floor && !node.selects();
  if (!is_continuous || !std::ranges::all_of(operands, &Bounds::is_finite)) return limits;
  std::vector<Enclosure> inner(operands.size());
  Operands addresses;
  for (int k = 0; k < count(operands); ++k) addresses.push_back(&(inner[k] = {Domain::everywhere, operands[k]}));
  const Enclosure image = enclose_plainly(node, addresses);
  return image.domain <= Domain::closed_edge ? common(limits, closed(image.range)) : limits;
}

}  // namespace atomopt
