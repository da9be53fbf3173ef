#include "model/enclosure/balls/evaluator.hpp"

#include <array>

#include "model/enclosure/balls/data_rows.hpp"
#include "model/enclosure/balls/exact_series.hpp"
#include "model/enclosure/balls/regrouping.hpp"
#include "model/enclosure/balls/wave_sum.hpp"

namespace atomopt {
namespace {

/// Few exact terms nearly always do, and cost far less.
constexpr std::array exact_lengths{3, 24};

Size noise_of(const BallPolynomial& terms) {
  Size noise;
  for (slong k = 0; k < terms->length; ++k) mag_add(noise, noise, arb_radref(terms->coeffs + k));
  return noise;
}

/// The rows are summed in doubles, whatever is asked for.
constexpr Accuracy accuracy_in_rows{12, 128};
/// Regrouping costs many times what a node costs plainly.
constexpr int most_regrouped_nodes = 2000;

/// Whether it starts later, or with less doubt.
bool is_sharper(const BallSeries& one, const BallSeries& other) {
  if (one.is_zero() || other.is_zero() || one.power != other.power)
    return one.is_zero() || (!other.is_zero() && one.power > other.power);
  return mag_cmp(one.tail + noise_of(one.terms), other.tail + noise_of(other.terms)) < 0;
}

/// Rounded up.
double scaled_size(Size size, slong exponent) {
  mag_mul_2exp_si(size, size, -exponent);
  return mag_get_d(size);
}

std::optional<ScaledSeries> scaled(const BallSeries& series, bool is_one_sided) {
  const BallPolynomial& terms = series.terms;
  const Size noise = noise_of(terms);
  const Ball first = series.term(0);
  const Dyadic center = arb_midref(first);
  std::optional<Rational> offset = rational_bound(center, Rounding::down);
  Dyadic size;
  arf_set_mag(size, size_from(terms, 1) + series.tail + noise);
  const slong exponent = arf_is_zero(size) != 0 ? 0 : arf_abs_bound_lt_2exp_si(size);
  constexpr slong widest = 1 << 17;
  if (!offset || std::abs(exponent) > widest ||
      (arf_is_zero(center) == 0 && std::abs(arf_abs_bound_lt_2exp_si(center)) > widest))
    return std::nullopt;
  ScaledSeries result{std::move(*offset),
                      exponent,
                      std::vector<double>(std::max<slong>(terms->length, 1)),
                      scaled_size(noise, exponent),
                      scaled_size(series.tail, exponent),
                      series.order,
                      is_one_sided ? 0.0 : -1.0};
  for (slong k = 1; k < terms->length; ++k) {
    arf_mul_2exp_si(size, arb_midref(terms->coeffs + k), -exponent);
    result.terms[k] = arf_get_d(size, ARF_RND_NEAR);
  }
  return result;
}

}  // namespace

class Evaluator::Nodes {
 public:
  Nodes(const Tape& tape, const Segment& segment, Watch& watch, Assumption assumption)
      : tape_(tape),
        segment_(segment),
        watch_(watch),
        assumption_(std::move(assumption)),
        is_point_(segment.is_point()),
        ring_(segment),
        known_(tape.size()) {}

  const Enclosure& operator[](int node) {
    const Float::Precision precision(segment_.accuracy.bits);
    known_.resize(tape_.size());
    if (is_known(node)) return *known_[node];
    for (std::vector<int> pending{node}; !pending.empty();) {
      const int next = pending.back();
      if (!is_known(next) && add_missing_operands(next, pending)) continue;
      pending.pop_back();
      if (!is_known(next)) compute(next);
    }
    return *known_[node];
  }

  std::optional<ScaledSeries> series(int node) {
    const std::optional<BallSeries>& found = (*this)[node].series;
    if (!found || found->power < 0) return std::nullopt;
    return scaled(found->with_power(0, 2 * ring_.order()), is_anchored());
  }

  bool falls_without_bound(int node) {
    const Enclosure& found = (*this)[node];
    const Float::Precision precision(segment_.accuracy.bits);
    if (const auto other = regrouped_.find(node);
        other != regrouped_.end() && regrouped().falls_without_bound(other->second))
      return true;
    if (growth(found).scale.trend() <= 0) return false;
    const Growth& last = eventual(node).growth;
    return last.scale.trend() > 0 && arf_sgn(last.factor.upper) < 0;
  }

  Bounds limits(int node) {
    const Float::Precision precision(segment_.accuracy.bits);
    return is_anchored() ? eventual(node).limits : (*this)[node].range;
  }

  ExactTerm exact_value(int node) {
    const std::optional<BallSeries>& found = (*this)[node].series;
    return (is_point_ || is_anchored()) && found && found->power >= 0 ? exact(node, 0).from(found->power).term(0)
                                                                      : std::nullopt;
  }

  int vanishing_factor(int node) {
    for (;;) {
      const TapeNode& whole = tape_[node];
      const Enclosure& found = (*this)[node];
      const Primitive operation = whole.operation;
      int factor = no_node;
      if (operation == Primitive::power || operation == Primitive::cbrt || operation == Primitive::abs ||
          operation == Primitive::quotient || operation == Primitive::product ||
          (operation == Primitive::sum && whole.operands.size() == 1))
        factor = 0;
      if (operation == Primitive::product && !(*this)[whole.operands[0]].range.signs().zero) factor = 1;
      if (found.copied != no_node) factor = found.copied;
      if (factor == no_node || !(*this)[whole.operands[factor]].range.signs().zero) return node;
      node = whole.operands[factor];
    }
  }

 private:
  /// What holds near enough to the anchor, or to a root of the assumed node.
  struct Eventual {
    Growth growth;
    Bounds limits;
  };

  bool is_anchored() const { return segment_.anchor != Anchor::none; }
  Nodes& regrouped() { return *regrouping_->evaluator().nodes_; }

  const Eventual& eventual(int root) {
    const auto find = [&](int index) {
      const Enclosure& each = (*this)[index];
      std::vector<Growth> views;
      std::vector<Bounds> limits;
      for (const int operand : tape_[index].operands) {
        views.push_back(eventual_.at(operand).growth);
        limits.push_back(eventual_.at(operand).limits);
      }
      const bool has_rule = each.growth && index != assumption_.node;
      Growth last = (has_rule ? growth_from(tape_[index], each, views, Holding::eventually) : std::nullopt)
                        .value_or(growth(each));
      Bounds near = limits_from(tape_[index], each, last, limits);
      if (const auto other = regrouped_.find(index); other != regrouped_.end())
        near = common(near, regrouped().limits(other->second));
      eventual_.emplace(index, Eventual{std::move(last), std::move(near)});
    };
    compute_missing(
        tape_, root, [&](int index) { return eventual_.contains(index); }, find);
    return eventual_.at(root);
  }

  bool is_known(int index) { return known_[index] != nullptr || enclose_waves(index); }

  /// False if there are none. A branch that is not taken is not needed.
  bool add_missing_operands(int index, std::vector<int>& pending) {
    const TapeNode& node = tape_[index];
    const std::size_t before = pending.size();
    const auto add = [&](int operand) {
      if (!is_known(operand)) pending.push_back(operand);
    };
    if (!node.selects()) {
      std::ranges::for_each(node.operands, add);
    } else if (add(node.operands.back()); pending.size() == before) {
      for (const int k : node.selected(known_[node.operands.back()]->range.signs())) add(node.operands[k]);
    }
    return pending.size() > before;
  }

  /// Does a sum of waves without its operands. False for any other node, or if an argument is not a plain line here.
  bool enclose_waves(int index) {
    const TapeNode& node = tape_[index];
    if (!node.is_wave_sum || assumption_.node != no_node) return false;
    watch_.poll();
    WaveSum waves(count(node.operands));
    for (int k = 0; k < count(node.operands); ++k) {
      const TapeNode& wave = tape_[node.operands[k]];
      const TapeNode& line = tape_[wave.operands.front()];
      const auto add = [&](const BallSeries& argument) { return waves.add(node.weights[k], wave.is_sine(), argument); };
      if (line.operation == Primitive::polynomial) {
        if (!add(ring_.of(line.polynomial))) return false;
        continue;
      }
      const Enclosure& argument = (*this)[wave.operands.front()];
      if (argument.domain != Domain::everywhere || !argument.series || !add(*argument.series)) return false;
    }
    known_[index] =
        std::make_unique<Enclosure>(Enclosure{Domain::everywhere, waves.range(), waves.series(ring_.order())});
    finish_series(index);
    return true;
  }

  void compute(int index) {
    watch_.poll();
    const TapeNode& node = tape_[index];
    if (node.rows) return compute_rows(index);
    Operands operands;
    operands.reserve(node.operands.size());
    for (const int operand : node.operands) operands.push_back(known_[operand] ? known_[operand].get() : &not_taken_);
    Enclosure& found = *(known_[index] = std::make_unique<Enclosure>(enclose_plainly(node, operands)));
    if (found.domain == Domain::nowhere) return;
    if (const std::optional<Bounds> range = small_fraction_range(tape_, index, segment_, watch_))
      found = {Domain::everywhere, common(found.range, *range)};
    find_series(index, operands);
    if (assumption_.node != no_node || (is_anchored() && !found.series)) find_growth(node, operands, found);
    if (segment_.accuracy.regroups && index < most_regrouped_nodes && !node.operands.empty() && !node.is_constant)
      add_regrouped(index);
    if (index == assumption_.node) assume(found);
    if (const auto implied = assumption_.implied.find(index); implied != assumption_.implied.end())
      confine(found, implied->second);
  }

  void compute_rows(int index) {
    const RowTape& rows = *tape_[index].rows;
    Segment segment = segment_;
    segment.accuracy = accuracy_in_rows;
    Evaluator of_term(rows.tape, segment, watch_);
    known_[index] =
        std::make_unique<Enclosure>(enclose_rows(rows, index, (*of_term.nodes_)[rows.term], of_term, segment_, watch_));
    if (known_[index]->domain == Domain::nowhere) return;
    finish_series(index);
    if (index == assumption_.node) assume(*known_[index]);
  }

  void add_regrouped(int index) {
    if (!regrouping_) regrouping_ = std::make_unique<Regrouping>(tape_, segment_, watch_, assumption_);
    Enclosure& found = *known_[index];
    const int node = regrouping_->regrouped(index, found);
    const Enclosure& other = regrouped()[node];
    if (other.domain != Domain::everywhere) return;
    regrouped_.emplace(index, node);
    found.range = common(found.range, other.range);
    if (other.series && (!found.series || is_sharper(*other.series, *found.series))) {
      found.series = other.series;
      found.is_series_regrouped = true;
    }
    const bool is_tight = found.growth && found.growth->factor.is_finite() &&
                          !Bounds(found.growth->factor.lower, found.growth->factor.upper).signs().zero;
    if (!is_tight && (other.growth || other.series)) found.growth = other.growth;
    finish_series(index);
  }

  void find_series(int index, const Operands& operands) {
    const TapeNode& node = tape_[index];
    Enclosure& found = *known_[index];
    std::optional<BallSeries>& series = found.series;
    series = found.copied == no_node ? series_of(node, operands, ring_) : operands[found.copied]->series;
    if (series && found.copied_sign < 0) series = -std::move(*series);
    finish_series(index);
  }

  /// Whether it is a floor with one value here.
  bool is_step(int index) const {
    return tape_[index].operation == Primitive::floor &&
           arf_equal(known_[index]->range.lower, known_[index]->range.upper) != 0;
  }

  void finish_series(int index) {
    Enclosure& found = *known_[index];
    std::optional<BallSeries>& series = found.series;
    if (series && !series->is_finite()) series.reset();
    const bool has_one_value = is_point_ || tape_[index].is_constant;
    if (!series && (found.range.signs().single() == 0 || is_step(index) || (has_one_value && found.range.is_finite())))
      series = ring_.constant(found.range.ball());
    if (!series) return;
    if (has_one_value || is_anchored()) settle_zeros(index, *series);
    if (is_anchored()) series->strip_zeros();
    found.range = common(found.range, ring_.range(*series));
    // Only the series of a sum over data spans a jump.
    if (found.jump != no_node && !tape_[found.jump].rows) found.jump = no_node;
    if (found.domain == Domain::everywhere && found.jump == no_node) found.obstacle = no_node;
  }

  /// The derivative of t^k is a multiple of t^(k-1), or on a ray of t^(k+1).
  bool vanishes_as_slope(int index, int exponent) const {
    const std::optional<int> integral = tape_[index].slope_of;
    // The series of a sum over data is no Taylor series.
    if (!integral || !is_anchored() || tape_.sums() == Sums::kept || known_[*integral] == nullptr) return false;
    const std::optional<BallSeries>& series = known_[*integral]->series;
    const int source = exponent + (segment_.ray() == 0 ? 1 : -1);
    if (!series) return false;
    return source == 0 || source < series->power ||
           (source < series->power + series->order && arb_is_zero(series->term(source - series->power)) != 0);
  }

  /// Makes exact the leading terms that hold 0 and are 0.
  void settle_zeros(int index, BallSeries& series) {
    for (int k = 0; k < series.terms->length && arb_contains_zero(series.terms->coeffs + k) != 0; ++k) {
      if (arb_is_zero(series.terms->coeffs + k) != 0) continue;
      ExactTerm term = vanishes_as_slope(index, series.power + k) ? Symbolic() : exact(index, 0).term(series.power + k);
      if (!term && is_anchored()) term = exact(index, 1).term(series.power + k);
      if (!term || !term->is_zero()) break;
      arb_zero(series.terms->coeffs + k);
    }
    _arb_poly_normalise(series.terms);
  }

  const ExactSeries& exact(int root, int effort) {
    std::unordered_map<int, ExactSeries>& known = exact_.at(effort);
    compute_missing(
        tape_, root, [&](int index) { return known.contains(index); },
        [&](int index) {
          known.emplace(index, exact_from_operands(index, known, is_anchored() ? exact_lengths.at(effort) : 1));
        });
    return known.at(root);
  }

  ExactSeries exact_from_operands(int index, const std::unordered_map<int, ExactSeries>& known, int length) {
    watch_.poll();
    const TapeNode& node = tape_[index];
    const Enclosure& found = (*this)[index];
    if (!found.series) return {};
    if (found.is_series_regrouped) return regrouped().exact(regrouped_.at(index), int{length > exact_lengths.front()});
    if (found.series->is_zero() || is_step(index)) {
      ExactSeries constant{0, std::vector<ExactTerm>(length, Symbolic())};
      if (is_step(index))
        constant.terms[0] =
            rational_bound(found.range.lower, Rounding::down) == rational_bound(found.range.lower, Rounding::up)
                ? ExactTerm(rational_bound(found.range.lower, Rounding::up))
                : std::nullopt;
      return constant;
    }
    std::vector<ExactSeries> operands;
    for (const int operand : node.operands) {
      const std::optional<BallSeries>& balls = known_[operand]->series;
      operands.push_back(balls ? known.at(operand).from(balls->power) : ExactSeries());
    }
    if (found.copied != no_node) return Rational(found.copied_sign) * operands[found.copied];
    return exact_series(node, operands, segment_, length);
  }

  Growth growth(const Enclosure& found) const {
    if (found.growth) return *found.growth;
    if (found.series && found.series->power != 0) return {ring_.body(*found.series), {0, -found.series->power}};
    return {found.range};
  }

  static std::optional<Growth> growth_from(const TapeNode& node, const Enclosure& found,
                                           const std::vector<Growth>& views, Holding holding) {
    if (found.copied == no_node) return growth_of(node, views, holding);
    const Growth& copied = views[found.copied];
    return Growth{found.copied_sign < 0 ? -copied.factor : copied.factor, copied.scale};
  }

  void find_growth(const TapeNode& node, const Operands& operands, Enclosure& found) const {
    std::vector<Growth> views;
    for (const Enclosure* operand : operands) views.push_back(growth(*operand));
    std::optional<Growth> view = growth_from(node, found, views, Holding::throughout);
    if (!view) return;
    found.range = common(found.range, view->range());
    const bool says_something = arf_is_finite(view->factor.lower) != 0 || arf_is_finite(view->factor.upper) != 0;
    if (says_something && view->scale.trend() != 0) found.growth = std::move(view);
  }

  void confine(Enclosure& found, int sign) const {
    found.range = common(Bounds(SignSet::only(sign)), found.range);
    if (sign == 0) found.series = ring_.constant(Ball());
  }

  /// The node itself then gives the scale: u is its largest size over its size.
  void assume(Enclosure& found) const {
    confine(found, assumption_.sign);
    const Dyadic& reach = assumption_.sign < 0 ? found.range.lower : found.range.upper;
    found.growth.reset();
    if (assumption_.sign != 0 && arf_is_finite(reach) != 0) found.growth = Growth{{reach, reach}, {0, -1}};
  }

  const Tape& tape_;
  Segment segment_;
  Watch& watch_;
  Assumption assumption_;
  bool is_point_;
  SeriesRing ring_;
  const Enclosure not_taken_{Domain::nowhere};
  std::vector<std::unique_ptr<Enclosure>> known_;
  std::array<std::unordered_map<int, ExactSeries>, exact_lengths.size()> exact_;
  std::unordered_map<int, Eventual> eventual_;
  std::unique_ptr<Regrouping> regrouping_;
  /// For each node, its other form, if that is defined throughout.
  std::unordered_map<int, int> regrouped_;
};

Evaluator::Evaluator(const Tape& tape, const Segment& segment, Watch& watch, Assumption assumption) {
  const Float::Precision precision(segment.accuracy.bits);
  nodes_ = std::make_unique<Nodes>(tape, segment, watch, std::move(assumption));
}

Evaluator::~Evaluator() = default;

Domain Evaluator::domain(int node) { return (*nodes_)[node].domain; }
SignSet Evaluator::signs(int node) { return (*nodes_)[node].range.signs(); }
std::optional<Rational> Evaluator::lower(int node) {
  return rational_bound((*nodes_)[node].range.lower, Rounding::down);
}
std::optional<Rational> Evaluator::upper(int node) { return rational_bound((*nodes_)[node].range.upper, Rounding::up); }
std::optional<ScaledSeries> Evaluator::series(int node) { return nodes_->series(node); }
const Enclosure& Evaluator::enclosure(int node) { return (*nodes_)[node]; }
bool Evaluator::has_series(int node) { return (*nodes_)[node].series.has_value(); }
std::pair<std::optional<Rational>, std::optional<Rational>> Evaluator::limits(int node) {
  const Bounds found = nodes_->limits(node);
  return {rational_bound(found.lower, Rounding::down), rational_bound(found.upper, Rounding::up)};
}
bool Evaluator::falls_without_bound(int node) { return nodes_->falls_without_bound(node); }
std::optional<Symbolic> Evaluator::exact_value(int node) { return nodes_->exact_value(node); }
int Evaluator::obstacle(int node) { return (*nodes_)[node].obstacle; }
int Evaluator::jump(int node) { return (*nodes_)[node].jump; }
int Evaluator::vanishing_factor(int node) { return nodes_->vanishing_factor(node); }

}  // namespace atomopt
