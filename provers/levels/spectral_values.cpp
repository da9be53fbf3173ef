#include "provers/levels/spectral_values.hpp"

#include <algorithm>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/numbers/real.hpp"

namespace atomopt {
namespace {

/// Of t^n - e_1 t^(n-1) + e_2 t^(n-2) - ..., whose roots are all real. Laguerre's method rises to it from below.
Float least_root(const std::vector<Float>& invariants, long bits) {
  const int degree = count(invariants);
  const Float reach = sqrt(abs(invariants[0] * invariants[0] - 2 * invariants[1]));
  Float t = -2 * reach;
  for (long step = 0; step < bits * degree; ++step) {
    Float value = 1;
    Float slope = 0;
    Float bend = 0;
    for (int k = 0; k < degree; ++k) {
      bend = bend * t + 2 * slope;
      slope = slope * t + value;
      value = value * t + (k % 2 == 0 ? -invariants[k] : invariants[k]);
    }
    const Float g = -slope / value;
    const Float spread = (degree - 1) * (degree * (g * g - bend / value) - g * g);
    const Float move = degree / (g + sqrt(abs(spread)));
    // Rounding has then taken it past the root.
    if (!(g > 0) || !isfinite(move)) break;
    t += move;
    if (move < ldexp(abs(t) + ldexp(reach, -bits), -bits - 8)) break;
  }
  return t;
}

std::vector<Rational> samples_in(const FeasiblePart& part) {
  constexpr int steps = 16;
  std::vector<Rational> samples;
  if (part.from && part.to) {
    for (int k = 0; k <= (part.is_point ? 0 : steps); ++k)
      samples.push_back(*part.from + (*part.to - *part.from) * k / steps);
    return samples;
  }
  const Rational start = part.from.value_or(part.to.value_or(0));
  samples.push_back(start);
  for (const int direction : {-1, 1}) {
    for (long exponent = -12; exponent <= 256 && !(direction < 0 ? part.from : part.to);
         exponent += exponent < 16 ? 1 : exponent)
      samples.push_back(start + direction * (abs(start) + 1) * power_of_two(exponent));
  }
  std::ranges::sort(samples);
  return samples;
}

}  // namespace

SpectralValues::SpectralValues(const ExpressionProblem& problem, long bits, Watch& watch)
    : form_(spectral_form(problem.minimand())), bits_(bits), watch_(watch) {
  for (const Expression& invariant : form_.spectral->invariants) nodes_.push_back(tape_.add(invariant));
  nodes_.push_back(tape_.add(form_.rest));
}

std::optional<Rational> SpectralValues::at(const Rational& x) const {
  // A root of multiplicity m has only 1/m of the digits of the coefficients, and far out the eigenvalues differ widely.
  const long working_bits = (bits_ + 2 * std::max(binary_exponent(x), 0L)) * std::min(count(nodes_), 6);
  const Float::Precision precision(working_bits);
  Evaluator evaluator(tape_, {x, x, Anchor::none, {1, working_bits}}, watch_);
  std::vector<Float> values;
  for (const int node : nodes_) {
    const std::optional<Rational> value =
        evaluator.domain(node) == Domain::everywhere ? evaluator.lower(node) : std::nullopt;
    if (!value) return std::nullopt;
    values.push_back(to_real<Float>(*value));
  }
  const Float rest = values.back();
  values.pop_back();
  Float value = least_root(values, bits_ + 2 * std::max(binary_exponent(x), 0L));
  if (form_.spectral->kind == Spectral::Kind::eigmax) value = -value;
  if (form_.spectral->kind == Spectral::Kind::norm) value = sqrt(abs(value));
  const Rational whole = to_rational(to_real<Float>(form_.weight) * value + rest);
  return round_to_grid(whole, binary_exponent(whole) - bits_, Rounding::nearest);
}

std::optional<SpectralValues::Least> SpectralValues::least_on(const FeasiblePart& part) const {
  const std::vector<Rational> samples = samples_in(part);
  std::optional<Least> best;
  int index = 0;
  for (int k = 0; k < count(samples); ++k) {
    const std::optional<Rational> value = at(samples[k]);
    // Far out the values may be equal to the last bit, and then the furthest counts.
    const bool is_further =
        k + 1 == count(samples) && !part.to && abs(best.value_or(Least()).position) > power_of_two(15);
    if (!value || (best && (*value > best->value || (*value == best->value && !is_further)))) continue;
    best = {samples[k], *value};
    index = k;
  }
  if (!best) return best;
  if (index == 0 && !part.from) best->direction = -1;
  if (index + 1 == count(samples) && !part.to) best->direction = 1;
  if (best->direction != 0) return best;
  return narrowed(samples[std::max(index - 1, 0)], *best, samples[std::min(index + 1, count(samples) - 1)]);
}

SpectralValues::Least SpectralValues::narrowed(Rational from, Least best, Rational to) const {
  const Rational last_width = std::max(abs(from), abs(to)) * power_of_two(-bits_ / 2);
  while (to - from > last_width) {
    const bool is_left = best.position - from > to - best.position;
    // At an end, one look close beside it mostly shows that the values rise from there.
    const Rational share = best.position == from || best.position == to ? Rational(1, 4096) : Rational(3, 8);
    const Rational step = ((is_left ? from : to) - best.position) * share;
    const Rational trial = round_to_grid(best.position + step, binary_exponent(step) - 8, Rounding::nearest);
    const std::optional<Rational> value = at(trial);
    if (value && *value < best.value) {
      (is_left ? to : from) = std::exchange(best, {trial, *value}).position;
    } else {
      (is_left ? from : to) = trial;
    }
  }
  return best;
}

}  // namespace atomopt
