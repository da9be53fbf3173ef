#include "provers/balls/cutting.hpp"

#include <fmt/format.h>

#include <cmath>

#include "check/expression_proof.hpp"
#include "duals/cover/descent.hpp"
#include "duals/cover/series.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {
namespace {

/// A series is summed in doubles, so an error below this share of its variation gains nothing.
constexpr double useful_share = 0x1p-44;

/// A long sum of waves gains from wide pieces, since much of its cost does not depend on the order.
constexpr int degree_for_waves = 20;
/// An approximation's error starts at the degree after its own, and needs some terms more. Where halving gains too
/// little, more again are added.
constexpr int most_first_degree = 100;
constexpr int spare_terms = 12;
constexpr int most_added_terms = 24;
/// Most anchors need only a few cuts, each of which adds terms. The others are worth regrouping.
constexpr int terms_before_regrouping = 8;
/// As log2: so is a segment on which a node is this large or this small, and whose relative width is at least the
/// second.
constexpr long least_regrouped_exponent = 64;
constexpr long least_regrouped_width = -8;
constexpr long least_regrouped_start = 8;
/// Beyond this, the series of an exponential needs more terms than it is given.
constexpr int most_change_of_an_exponent = 16;
/// Beyond the tolerance, for terms that cancel.
constexpr long spare_bits = 96;
/// As -log2 of a relative width, beyond what the tolerance needs: a question that is open here is most likely a tie.
constexpr long last_depth = 600;
constexpr long last_depth_in_doubles = 50;
/// In units of a series: the least slope, and the widest bracket, at which closing in beats halving.
constexpr double least_root_slope = 0x1p-8;
constexpr double widest_root_reach = 0.125;
/// A fraction p/q lies in a segment by chance about once in 1 / (q^2 width) times. These odds make it a suspect.
constexpr int odds_against_chance = 64;
/// The error that still shows where the root of a series lies.
constexpr double error_for_roots = 0x1p-12;

/// The degree, unless the polynomial has too few terms to approximate anything.
int dense_degree(const Polynomial& polynomial) {
  int terms = 0;
  for (int k = 0; k <= polynomial.degree(); ++k) terms += int{coefficient_exponent(polynomial, k).has_value()};
  return std::min(polynomial.degree(), 4 * terms);
}

long whole_limbs(long bits) { return (bits + 63) / 64 * 64; }

/// Rationals so near the ends that the difference does not matter: inside them for Rounding::up, else outside.
std::pair<Rational, Rational> rational_ends(const Segment& segment, Rounding of_from) {
  if (segment.from.pis == 0 && segment.to.pis == 0) return {segment.from.rational, segment.to.rational};
  const long bits = 64 + std::max(0L, std::max(binary_exponent(segment.from.pis), binary_exponent(segment.to.pis)) -
                                          (segment.to - segment.from).exponent());
  return {segment.from.approximate(bits, of_from),
          segment.to.approximate(bits, of_from == Rounding::up ? Rounding::down : Rounding::up)};
}

/// The cuts must be ascending and inside.
Segments cut_at(const Segment& segment, const std::vector<Place>& cuts) {
  Segments parts(cuts.size() + 1, segment);
  for (int k = 0; k < count(cuts); ++k) {
    parts[k].to = parts[k + 1].from = cuts[k];
    parts[segment.anchor == Anchor::from ? k + 1 : k].anchor = Anchor::none;
  }
  for (Segment& part : parts) part.accuracy.bits = std::max(part.accuracy.bits, whole_limbs(64 - relative_width(part)));
  return parts;
}

void append_anchored(Segments& parts, Segment segment, Anchor end) {
  if (segment.is_point()) return;
  const Segments pair = segment.anchor == Anchor::none ? Segments{std::move(segment)} : halves(segment);
  for (Segment part : pair) {
    if (part.anchor == Anchor::none) part.anchor = end;
    parts.push_back(std::move(part));
  }
}

}  // namespace

long relative_width(const Segment& segment) {
  if (segment.ray() != 0) return 0;
  if (segment.from.is_zero() || segment.to.is_zero()) return 0;
  return (segment.to - segment.from).exponent() - std::max(segment.from.exponent(), segment.to.exponent());
}

Rational beyond(const Place& place, int direction) {
  const bool is_on_that_side = place.infinite == 0 && (place > Place()) == (direction > 0) && !place.is_zero();
  return direction * power_of_two(is_on_that_side ? std::max(place.exponent() + 2, 0L) : 0);
}

Segments segments_between(const Place& from, const Place& to, const Accuracy& accuracy) {
  const Segment middle{from.infinite != 0 ? beyond(to, -1) : from, to.infinite != 0 ? beyond(from, 1) : to,
                       Anchor::none, accuracy};
  Segments parts{middle};
  if (from.infinite != 0) parts.insert(parts.begin(), {from, middle.from, Anchor::from, accuracy});
  if (to.infinite != 0) parts.push_back({middle.to, to, Anchor::to, accuracy});
  return parts;
}

Segments halves(const Segment& segment) {
  if (segment.ray() != 0) {
    const Rational& start = segment.other_end().rational;
    return cut_at(segment, {start * std::max(abs(start), Rational(2))});
  }
  if (segment.anchor == Anchor::none || segment.anchor_end().is_zero()) {
    const auto [from, to] = rational_ends(segment, Rounding::up);
    // Next to 0 the series of both halves gain most from an even cut, until the segment is small.
    const bool is_even =
        segment.anchor == Anchor::none && (from == 0 || to == 0) && std::abs(binary_exponent(to - from)) < 40;
    return cut_at(segment, {is_even ? short_midpoint(from, to) : cut_point(from, to)});
  }
  const Rational distance = cut_point(0, power_of_two((segment.to - segment.from).exponent() - 1));
  return cut_at(segment, {segment.anchor_end() + Place(segment.anchor == Anchor::from ? distance : -distance)});
}

Segments anchored_at(const Segment& segment, const Place& place) {
  Segments parts;
  append_anchored(parts,
                  {segment.from, place, segment.anchor == Anchor::from ? Anchor::from : Anchor::none, segment.accuracy},
                  Anchor::to);
  parts.push_back({place, place, Anchor::none, segment.accuracy});
  append_anchored(parts,
                  {place, segment.to, segment.anchor == Anchor::to ? Anchor::to : Anchor::none, segment.accuracy},
                  Anchor::from);
  return parts;
}

Segments cut_around(const Segment& segment, std::pair<double, double> bracket) {
  Segment inner{segment.at(exact(bracket.first)), segment.at(exact(bracket.second))};
  if (inner.to < inner.from) std::swap(inner.from, inner.to);
  const auto [from, to] = rational_ends(inner, Rounding::down);
  const long grid = binary_exponent(to - from) - 2;
  std::vector<Place> cuts{round_to_grid(from, grid, Rounding::down), round_to_grid(to, grid, Rounding::up)};
  std::erase_if(cuts, [&](const Place& cut) { return cut <= segment.from || cut >= segment.to; });
  return cut_at(segment, cuts);
}

double change_of(int node, Evaluator& evaluator) {
  if (evaluator.domain(node) == Domain::nowhere) return 0;
  const std::optional<Rational> least = evaluator.lower(node);
  const std::optional<Rational> most = evaluator.upper(node);
  return least && most ? to_double(*most - *least) : HUGE_VAL;
}

double variation_of(const ScaledSeries& series) {
  double sum = 0;
  for (const double term : series.terms) sum += std::abs(term);
  return sum;
}

bool is_lost_in_noise(const ScaledSeries& series) {
  return series.noise > 0 &&
         variation_of(series) + std::abs(to_double(series.offset / power_of_two(series.exponent))) <= series.noise;
}

std::optional<std::pair<double, double>> root_bracket(const ScaledSeries& series) {
  double bending = 0;
  for (int k = 2; k < count(series.terms); ++k) bending += k * std::abs(series.terms[k]);
  const double least_slope = count(series.terms) > 1 ? std::abs(series.terms[1]) - 2 * bending : 0;
  const double offset = to_double(series.offset / power_of_two(series.exponent));
  if (least_slope <= least_root_slope || std::abs(offset) > 2) return std::nullopt;
  const auto at = [&](double t) {
    const Jet<double> jet = jet_at({Basis::monomial, series.terms}, t) + offset;
    return std::array{jet.value, jet.slope, 4 * unit_roundoff<double>()};
  };
  const double uphill = series.terms[1] > 0 ? 1 : -1;
  const double t = bracketed_root(uphill, -uphill, 0.0, at);
  const double reach =
      2 * (std::abs(at(t)[0]) + series.noise + series.tail + 0x1p-50 * count(series.terms)) / least_slope;
  const bool is_of_use = reach < widest_root_reach && t + reach > series.start && (series.start < 0 || t > reach);
  return is_of_use ? std::optional(std::pair(t - reach, t + reach)) : std::nullopt;
}

std::vector<Place> short_places_in(const Segment& segment) {
  constexpr long narrowest = -300;
  std::vector<Place> found;
  if (segment.ray() != 0 || relative_width(segment) < narrowest) return found;
  const auto [from, to] = rational_ends(segment, Rounding::down);
  const Rational pi = Place(0, 1).approximate(80 - relative_width(segment));
  for (const bool is_multiple : {false, true}) {
    const Rational margin = is_multiple ? (to - from) / 1024 : Rational(0);
    const Rational guess =
        is_multiple ? simplest_between((from - margin) / pi, (to + margin) / pi) : simplest_between(from, to);
    const Place place = is_multiple ? Place(0, guess) : Place(guess);
    const Rational bottom(denominator(guess));
    const bool is_short = bottom <= 4 || odds_against_chance * bottom * bottom * (to - from) < 1;
    if (is_short && segment.from <= place && place <= segment.to && (found.empty() || !place.is_zero()))
      found.push_back(place);
  }
  return found;
}

Cutter::Cutter(const Tape& tape, const Rational& tolerance, Watch& watch)
    : tape_(tape), watch_(watch), tolerance_bits_(std::max(30L, -binary_exponent(tolerance))) {
  int degree = 0;
  for (int node = 0; node < tape.size(); ++node) {
    degree = std::max(degree, tape[node].is_wave_sum ? degree_for_waves : dense_degree(tape[node].polynomial));
    has_exponential_ = has_exponential_ || (!tape[node].is_constant && tape[node].function == &elementary("exp"));
  }
  first_ = {std::min(degree, most_first_degree) + spare_terms, whole_limbs(tolerance_bits_ + spare_bits)};
}

bool Cutter::is_exhausted(const Segment& segment) const {
  const long depth = tape_.sums() == Sums::kept ? last_depth_in_doubles : last_depth + 2 * tolerance_bits_;
  if (segment.is_point()) return segment.accuracy.bits > 4 * depth;
  if (segment.ray() != 0) return segment.other_end().exponent() > depth;
  const bool touches_zero = segment.from <= Place() && segment.to >= Place();
  return touches_zero ? (segment.to - segment.from).exponent() < -4 * depth : relative_width(segment) < -depth;
}

Segments Cutter::sharpen(Segment segment, const ScaledSeries& series, double allowed) const {
  Accuracy& accuracy = segment.accuracy;
  allowed = std::max(allowed, useful_share * variation_of(series));
  if (series.noise + series.tail <= allowed) return {};
  // The noise of a sum over data is mostly its remainder, and more bits do nothing for it.
  if (tape_.sums() == Sums::kept) return halves(segment);
  if (series.noise > series.tail) {
    const long most_bits = std::min(32 * (last_depth + tolerance_bits_), most_series_bits);
    if (!accuracy.regroups && accuracy.bits >= 2 * first_.bits && is_lost_in_noise(series)) {
      accuracy.regroups = true;
      return {std::move(segment)};
    }
    if (accuracy.bits >= most_bits) return {};
    const double missing = std::min(std::log2(series.noise / allowed) + 16, static_cast<double>(accuracy.bits));
    accuracy.bits = std::min(whole_limbs(accuracy.bits + std::lround(missing)), most_bits);
    return {std::move(segment)};
  }
  // Halving gains as many bits as the order.
  if (series.tail > std::ldexp(allowed, accuracy.order))
    accuracy.order = std::min(accuracy.order * 3 / 2 + 2, first_.order + most_added_terms);
  return halves(segment);
}

std::optional<Cutter::AffineRoot> Cutter::affine_root(int node) const {
  const TapeNode& line = tape_[node];
  if (!line.is_affine || line.is_constant) return std::nullopt;
  if (line.operation == Primitive::polynomial)
    return AffineRoot{linear_root(line.polynomial), true, line.polynomial.coefficient(1).sign()};
  Evaluator at_zero(tape_, {Place(), Place(), Anchor::none, first_}, watch_);
  Evaluator at_one(tape_, {Place(1), Place(1), Anchor::none, first_}, watch_);
  const std::optional<Rational> start = at_zero.lower(node);
  const std::optional<Rational> next = at_one.lower(node);
  if (!start || !next || *start == *next) return std::nullopt;
  const std::optional<Symbolic> exact_start = at_zero.exact_value(node);
  const std::optional<Symbolic> exact_next = at_one.exact_value(node);
  const std::optional<Place> root = exact_start && exact_next && exact_start != exact_next
                                        ? (*exact_start * power(*exact_start - *exact_next, -1)).place()
                                        : std::nullopt;
  return AffineRoot{root.value_or(*start / (*start - *next)), root.has_value(), (*next - *start).sign()};
}

Segments Cutter::cut_at_root(const Segment& segment, int node) const {
  if (segment.ray() != 0) return {};
  const std::optional<AffineRoot> linear = affine_root(node);
  for (const Place& place : linear && linear->is_exact ? std::vector{linear->place} : short_places_in(segment)) {
    if (place < segment.from || place > segment.to || (segment.anchor != Anchor::none && place == segment.anchor_end()))
      continue;
    Evaluator evaluator(tape_, {place, place, Anchor::none, segment.accuracy}, watch_);
    if (evaluator.domain(node) != Domain::nowhere && evaluator.signs(node).single() != 0) continue;
    // A node that seems to vanish at an ordinary point too is most likely 0 by an identity.
    const Place ordinary = segment.at(Rational(41, 107));
    const bool is_identity =
        !segment.accuracy.regroups && !tape_[node].is_affine &&
        Evaluator(tape_, {ordinary, ordinary, Anchor::none, segment.accuracy}, watch_).signs(node).zero;
    return is_identity ? Segments{regrouping(segment)} : anchored_at(segment, place);
  }
  return {};
}

bool Cutter::calls_for_regrouping(const Segment& segment, Evaluator& evaluator, int obstacle) const {
  if (tape_.sums() == Sums::kept) return false;
  if (segment.anchor != Anchor::none && segment.accuracy.order >= first_.order + terms_before_regrouping) return true;
  // Each cut squares the start of a ray, and leaves a part behind that is all the harder.
  if (segment.ray() != 0 && segment.other_end().exponent() >= least_regrouped_start) return true;
  if (obstacle == no_node || !evaluator.has_series(obstacle)) return false;
  const std::optional<ScaledSeries> series = evaluator.series(obstacle);
  if (series && is_lost_in_noise(*series)) return true;
  // Where exponentials have grown or decayed so far, their ratios vary much less than they do.
  return has_exponential_ && segment.anchor == Anchor::none && relative_width(segment) > least_regrouped_width &&
         (!series || std::abs(series->exponent) > least_regrouped_exponent);
}

bool Cutter::has_steep_exponential(const Segment& segment, Evaluator& evaluator) const {
  if (!has_exponential_ || tape_.sums() == Sums::kept || segment.anchor != Anchor::none) return false;
  const Elementary* const exponential = &elementary("exp");
  for (int node = 0; node < tape_.size(); ++node) {
    if (tape_[node].function != exponential) continue;
    const double change = change_of(tape_[node].operands.front(), evaluator);
    if (change > most_change_of_an_exponent && std::isfinite(change)) return true;
  }
  return false;
}

Segments Cutter::close_in(Segment segment, Evaluator& evaluator, int obstacle) const {
  if (!segment.accuracy.regroups && calls_for_regrouping(segment, evaluator, obstacle))
    return {regrouping(std::move(segment))};
  // More terms may show what cancels at the anchor.
  if (segment.anchor != Anchor::none)
    segment.accuracy.order = std::min(segment.accuracy.order + 4, first_.order + most_added_terms);
  const std::optional<ScaledSeries> series = obstacle == no_node ? std::nullopt : evaluator.series(obstacle);
  if (!series) return halves(segment);
  const std::optional<std::pair<double, double>> bracket = segment.ray() == 0 ? root_bracket(*series) : std::nullopt;
  Segments parts = bracket ? cut_around(segment, *bracket) : sharpen(segment, *series, error_for_roots);
  return parts.size() > (bracket ? 1U : 0U) ? parts : halves(segment);
}

Stopped unresolved_at(const Segment& segment, std::string_view question) {
  if (segment.ray() != 0) {
    return {StopReason::unresolved,
            fmt::format("{} could not be decided toward {}infinity; give the variable an interval", question,
                        segment.ray() < 0 ? "minus " : "")};
  }
  const std::vector<Place> guesses = segment.is_point() ? std::vector<Place>() : short_places_in(segment);
  const Place place = segment.anchor != Anchor::none ? segment.anchor_end()
                      : guesses.empty()              ? segment.at(0)
                                                     : guesses.front();
  return {StopReason::unresolved, fmt::format("{} could not be decided near {}; keep the variable away from that point",
                                              question, to_decimal(place.approximate(128), 12))};
}

}  // namespace atomopt
