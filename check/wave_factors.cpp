#include "check/wave_factors.hpp"

#include "check/proof.hpp"
#include "check/waves.hpp"
#include "model/enclosure/balls/evaluator.hpp"
#include "model/expression/fraction.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {
namespace {

constexpr int most_factored_nodes = 600;
constexpr int most_factored_harmonic = 32;
constexpr int most_degree_in_t = 8 * most_factored_harmonic;

/// Waves whose arguments are whole multiples of one angle.
struct Harmonic {
  Combination angle;
  bool starts_at_zero = false;
  std::map<int, int> multiples = {};
};

std::optional<Harmonic> harmonics_of(const Tape& tape, Watch& watch) {
  Evaluator at_zero(tape, {Place(), Place()}, watch);
  Evaluator at_one(tape, {Place(1), Place(1)}, watch);
  std::map<int, Rational> ratios;
  std::array<Symbolic, 2> unit;
  Rational common;
  for (int index = 0; index < tape.size(); ++index) {
    if (!tape[index].is_wave() || tape[index].is_constant || !tape[tape[index].operands[0]].is_affine) continue;
    const int argument = tape[index].operands[0];
    const std::optional<Symbolic> start = at_zero.exact_value(argument);
    const std::optional<Symbolic> next = at_one.exact_value(argument);
    if (!start || !next || start == next || at_zero.domain(argument) != Domain::everywhere) continue;
    const Symbolic rate = *next - *start;
    if (ratios.empty()) unit = {*start, rate};
    const Rational ratio = rate.terms().begin()->second / unit[1].terms().begin()->second;
    if (ratio * unit[0] != *start || ratio * unit[1] != rate) continue;
    ratios.emplace(index, ratio);
    common = Rational(Integer(gcd(numerator(common), numerator(ratio))),
                      Integer(lcm(denominator(common), denominator(ratio))));
  }
  if (ratios.empty()) return std::nullopt;
  Harmonic found{common * tape.opened(tape[ratios.begin()->first].operands[0]), unit[0].is_zero()};
  for (const auto& [wave, ratio] : ratios) {
    if (abs(ratio / common) > most_factored_harmonic) return std::nullopt;
    found.multiples.emplace(wave, Rational(ratio / common).convert_to<int>());
  }
  return found;
}

Polynomial circle() { return 1 + pow(Polynomial::variable(), 2); }

/// exp(i k angle) is (1 + i t)^(2k) / (1 + t^2)^k.
Fraction wave_in_t(int multiple, bool is_sine) {
  const Polynomial t = Polynomial::variable();
  Polynomial real = 1;
  Polynomial imaginary;
  for (int k = 0; k < 2 * std::abs(multiple); ++k)
    imaginary = imaginary + t * std::exchange(real, real - t * imaginary);
  return reduced(is_sine ? imaginary * (multiple < 0 ? -1 : 1) : real, pow(circle(), std::abs(multiple)));
}

class WaveFactoring {
 public:
  WaveFactoring(ScalarProblem problem, Harmonic harmonic, Watch& watch)
      : problem_(std::move(problem)), harmonic_(std::move(harmonic)), watch_(watch) {
    for (int index = 0, size = problem_.tape.size(); index < size; ++index) ratios_.push_back(ratio_of(index));
  }

  std::optional<ScalarProblem> run() && {
    problem_.minimand = rewritten(problem_.minimand);
    for (SignCases& cases : problem_.constraints) {
      for (std::vector<SignCondition>& conditions : cases) {
        for (SignCondition& condition : conditions) condition.node = rewritten(condition.node);
      }
    }
    problem_.has_factored_waves = true;
    const bool helps = has_identity_ || std::ranges::any_of(uses_, [&](const auto& use) {
                         return use.second > 1 && is_hard(use.first);
                       });
    return helps ? std::optional(std::move(problem_)) : std::nullopt;
  }

 private:
  struct Ratio {
    Fraction value;
    /// It is undefined at the roots of these.
    std::vector<Fraction> divisors = {};
  };
  /// A number, and the nodes of forms with their exponents.
  struct Factored {
    Rational weight = 1;
    std::map<int, int> powers = {};
  };

  std::optional<Ratio> ratio_of(int index) const {
    watch_.poll();
    const TapeNode& node = problem_.tape[index];
    if (const auto wave = harmonic_.multiples.find(index); wave != harmonic_.multiples.end())
      return Ratio{wave_in_t(wave->second, node.is_sine())};
    if (node.operation == Primitive::polynomial)
      return node.is_constant ? std::optional(Ratio{{node.polynomial}}) : std::nullopt;
    Ratio ratio;
    std::vector<Fraction> operands;
    for (const int operand : node.operands) {
      const std::optional<Ratio>& known = ratios_[operand];
      if (!known) return std::nullopt;
      operands.push_back(known->value);
      ratio.divisors.insert(ratio.divisors.end(), known->divisors.begin(), known->divisors.end());
    }
    if (node.operation == Primitive::sum) {
      for (int k = 0; k < count(operands); ++k)
        ratio.value = ratio.value + Fraction{operands[k].top * node.weights[k], operands[k].bottom};
    } else if (node.operation == Primitive::product) {
      ratio.value = operands[0] * operands[1];
    } else if (node.operation == Primitive::quotient && !operands[1].top.is_zero()) {
      ratio.value = operands[0] * Fraction{operands[1].bottom, operands[1].top};
      ratio.divisors.push_back(operands[1]);
    } else if (node.operation == Primitive::power && is_integer(node.exponent) &&
               node.exponent * degree_of(operands[0]) <= most_degree_in_t && node.exponent <= most_degree_in_t) {
      const int exponent = node.exponent.convert_to<int>();
      ratio.value = {pow(operands[0].top, exponent), pow(operands[0].bottom, exponent)};
    } else {
      return std::nullopt;
    }
    const bool is_short = degree_of(ratio.value) <= most_degree_in_t && count(ratio.divisors) <= most_factored_harmonic;
    return is_short ? std::optional(std::move(ratio)) : std::nullopt;
  }

  static int degree_of(const Fraction& fraction) { return std::max(fraction.top.degree(), fraction.bottom.degree()); }

  /// Whether it has a root, and that is no multiple of pi / 4 or pi / 6, where the exact series know the waves.
  bool is_hard(int form) const {
    if (!forms_.contains(form)) return !harmonic_.starts_at_zero;
    const Polynomial& factor = forms_.at(form);
    const Polynomial plain_roots = wave_in_t(4, true).top * wave_in_t(6, true).top;
    return !(harmonic_.starts_at_zero && divide_exactly(plain_roots, factor)) && !real_roots(factor, watch_).empty();
  }

  Combination half_wave(std::string_view name) { return problem_.tape.call(name, Rational(1, 2) * harmonic_.angle); }

  /// cos^n F(t) for the degree n of F.
  int form_for(const Polynomial& in_t) {
    Tape& tape = problem_.tape;
    Combination form;
    for (int k = 0; k <= in_t.degree(); ++k) {
      if (in_t.coefficient(k) != 0)
        form = std::move(form) + in_t.coefficient(k) * tape.product(tape.power(half_wave("sin"), k),
                                                                    tape.power(half_wave("cos"), in_t.degree() - k));
    }
    return forms_.try_emplace(tape.add(form), in_t).first->first;
  }

  /// The form of 1 + t^2 is 1, and the degrees leave a power of the cosine.
  Factored factored(const Fraction& fraction) {
    Factored found;
    if (fraction.top.is_zero()) return {0};
    for (const int side : {1, -1}) {
      Polynomial rest = without_powers(side > 0 ? fraction.top : fraction.bottom, circle()).rest;
      for (const Polynomial& irreducible : rest.degree() > 0 ? irreducible_factors(rest) : std::vector<Polynomial>()) {
        const Polynomial monic = irreducible / irreducible.coefficient(irreducible.degree());
        PowersTaken taken = without_powers(rest, monic);
        rest = std::move(taken.rest);
        found.powers[form_for(monic)] += side * taken.exponent;
      }
      found.weight *= side > 0 ? rest.coefficient(0) : 1 / rest.coefficient(0);
    }
    found.powers[problem_.tape.add(half_wave("cos"))] += fraction.bottom.degree() - fraction.top.degree();
    return found;
  }

  int node_for(const Ratio& ratio) {
    Tape& tape = problem_.tape;
    const Factored value = factored(ratio.value);
    std::array<Combination, 2> parts{Polynomial(value.weight), Polynomial(1)};
    for (const auto& [node, exponent] : value.powers) {
      Combination& part = parts.at(exponent < 0 ? 1 : 0);
      uses_[node] += std::max(exponent, 0);
      if (exponent != 0) part = tape.product(std::move(part), tape.power(Combination::of(node), std::abs(exponent)));
    }
    Combination whole = tape.quotient(std::move(parts[0]), std::move(parts[1]));
    for (const Fraction& divisor : ratio.divisors) {
      for (const auto& [node, exponent] : factored(divisor).powers) {
        if (exponent <= 0) continue;
        whole = std::move(whole) + Rational(0) * tape.quotient(Polynomial(1), Combination::of(node));
        const bool is_cancelled = !value.powers.contains(node) || value.powers.at(node) > -exponent;
        uses_[node] += exponent + int{is_cancelled};
      }
    }
    has_identity_ = has_identity_ || degree_of(ratio.value) < 1;
    return tape.add(whole);
  }

  int rewritten(int root) {
    const auto is_done = [&](int index) {
      const std::optional<Ratio>& ratio = ratios_[index];
      if (ratio && !replaced_.contains(index))
        replaced_[index] = problem_.tape[index].is_constant ? index : node_for(*ratio);
      return replaced_.contains(index);
    };
    const auto rebuild = [&](int index) {
      replaced_[index] =
          problem_.tape.add_with_operands(problem_.tape[index], [&](int operand) { return replaced_.at(operand); });
    };
    compute_missing(original_, root, is_done, rebuild);
    return replaced_.at(root);
  }

  ScalarProblem problem_;
  /// The tape of the problem grows meanwhile.
  const Tape original_ = problem_.tape;
  Harmonic harmonic_;
  Watch& watch_;
  std::vector<std::optional<Ratio>> ratios_;
  std::map<int, int> replaced_;
  /// By the node of each form: its polynomial, unless it is the cosine, and how often its roots occur.
  std::map<int, Polynomial> forms_;
  std::map<int, int> uses_;
  bool has_identity_ = false;
};

}  // namespace

std::optional<ScalarProblem> with_waves_factored(const ScalarProblem& problem, Watch& watch) {
  const Tape& tape = problem.tape;
  std::optional<Harmonic> harmonic =
      tape.size() <= most_factored_nodes && has_wave(tape) ? harmonics_of(tape, watch) : std::nullopt;
  if (!harmonic) return std::nullopt;
  return WaveFactoring(problem, std::move(*harmonic), watch).run();
}

ScalarProblem required_factored(const ScalarProblem& problem, Watch& watch) {
  std::optional<ScalarProblem> factored = with_waves_factored(problem, watch);
  if (!factored) throw Rejected{"the problem has no waves to factor"};
  return std::move(*factored);
}

}  // namespace atomopt
