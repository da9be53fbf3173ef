#include "duals/squares/sum_of_squares.hpp"

#include <fmt/format.h>

#include "duals/natural_frame.hpp"
#include "model/algebra.hpp"
#include "model/problem_parts.hpp"
#include "model/text/writer.hpp"
#include "moments/relaxation.hpp"
#include "sdp/solver.hpp"

namespace atomopt {
namespace {

using Squares = std::vector<WeightedSquare>;

/// Degrees to try above the least one.
constexpr int extra_degrees = 10;

/// Looks for target = sum over the blocks of <Z, B B' (x) G> at one degree, in the scaled variable.
class Identity {
 public:
  Identity(const ScaledProblem& scaled, Polynomial target, int degree)
      : scaled_(scaled),
        target_(std::move(target)),
        degree_(degree),
        blocks_(blocks_up_to_degree(scaled.problem, degree)) {}

  /// `slack` is about how far the target stays above 0.
  std::optional<Squares> find(const Rational& slack, Watch& watch) {
    // A degree that trimming lowers has been tried already.
    if (degree_ > 400 || trim_forced_zeros(blocks_, target_.degree(), degree_) < degree_) return std::nullopt;
    SemidefiniteProgram program = moment_program(target_, blocks_, Basis::chebyshev, degree_);
    if (is_even(scaled_.problem)) drop_odd_moments(program);
    // The first dual point that reaches the bound lies deepest inside the cone, and so survives rounding best.
    SdpSettings settings{std::clamp(to_double(slack) / 16, 1e-250, 1e-12), 1.0, -target_.coefficient(0)};
    settings.keep_exact_dual = true;
    settings.multiprecision_work = 1e7;
    const SdpOutcome outcome = solve_program(program, settings, watch);
    if (outcome.status != SdpStatus::optimal || outcome.dual_value <= *settings.dual_target) return std::nullopt;
    for (long bits = 8; bits < 4L * outcome.working_digits; bits += bits / 2) {
      watch.poll();
      if (std::optional<Squares> squares = round(outcome.exact_dual, bits)) return squares;
    }
    return std::nullopt;
  }

 private:
  /// What entry (p, q) of a block's Z multiplies, together with its mirror image.
  Polynomial term(int block, int p, int q) const {
    const PolynomialMatrix& matrix = blocks_[block].matrix;
    const int size = matrix.size();
    return (Polynomial::chebyshev(p / size) * Polynomial::chebyshev(q / size) * matrix(p % size, q % size) *
            (p == q ? 1 : 2))
        .in_basis(Basis::chebyshev);
  }

  /// An entry whose term has exactly this degree, in the earliest block that has one.
  std::optional<std::array<int, 3>> entry_of_degree(int degree) const {
    for (int b = 0; b < count(blocks_); ++b) {
      const PolynomialMatrix& matrix = blocks_[b].matrix;
      for (int k = 0; k < matrix.size() * matrix.size(); ++k) {
        const Polynomial& entry = matrix(k / matrix.size(), k % matrix.size());
        const int rest = degree - entry.degree();
        if (entry.is_zero() || rest < 0 || rest > 2 * blocks_[b].order) continue;
        const int one = (rest + 1) / 2 * matrix.size() + k / matrix.size();
        const int other = rest / 2 * matrix.size() + k % matrix.size();
        return std::array{b, std::max(one, other), std::min(one, other)};
      }
    }
    return std::nullopt;
  }

  /// Rounds Z, then moves what the identity misses into Z, from the top degree down.
  std::optional<Squares> round(std::vector<RationalRows> z, long bits) const {
    Polynomial missing = target_;
    for (int b = 0; b < count(z); ++b) {
      for (int p = 0; p < count(z[b]); ++p) {
        for (int q = 0; q <= p; ++q) {
          z[b][p][q] = round_to_grid(z[b][p][q], -bits, Rounding::nearest);
          if (z[b][p][q] != 0) missing = missing - term(b, p, q) * z[b][p][q];
        }
      }
    }
    while (!missing.is_zero()) {
      const int degree = missing.degree();
      const std::optional<std::array<int, 3>> entry = entry_of_degree(degree);
      if (!entry) return std::nullopt;
      const auto [b, p, q] = *entry;
      const Polynomial polynomial = term(b, p, q);
      const Rational change = missing.in_basis(Basis::chebyshev).coefficient(degree) / polynomial.coefficient(degree);
      z[b][p][q] += change;
      missing = missing - polynomial * change;
    }
    if (std::ranges::any_of(z,
                            [](const RationalRows& block) { return definiteness(block) == Definiteness::indefinite; }))
      return std::nullopt;
    Squares squares;
    for (int b = 0; b < count(z); ++b) append_squares(blocks_[b], z[b], squares);
    return squares;
  }

  /// Z = L D L' gives one square for each pivot that is not zero.
  void append_squares(const MomentBlock<Polynomial>& block, RationalRows& z, Squares& squares) const {
    const int size = block.matrix.size();
    const Rational scale =
        block.constraint < 0 ? Rational(1) : block.sign / scaled_.constraint_scales[block.constraint];
    for (int k = 0; k < count(z); ++k) {
      if (z[k][k] == 0) continue;
      WeightedSquare& square =
          squares.emplace_back(WeightedSquare{block.constraint, z[k][k] * scale, std::vector<Polynomial>(size)});
      for (int p = k; p < count(z); ++p) {
        const Rational share = z[p][k] / z[k][k];
        square.vector[p % size] = square.vector[p % size] + Polynomial::chebyshev(p / size) * share;
        for (int q = k + 1; q <= p; ++q) z[p][q] -= share * z[q][k];
      }
      for (Polynomial& entry : square.vector) entry = scaled_.in_original_variable(entry);
    }
  }

  const ScaledProblem& scaled_;
  Polynomial target_;
  int degree_;
  Blocks blocks_;
};

/// Squares that sum to `target`, which is about `slack` or more on the feasible set.
std::optional<Squares> find_for(const Problem& problem, const Polynomial& target, const Rational& slack, Watch& watch) {
  if (target.degree() < 1 && target.coefficient(0) >= 0) return Squares{{no_constraint, target.coefficient(0), {1}}};
  const Problem shifted = with_minimand(problem, target);
  const ScaledProblem scaled(shifted, natural_frame(shifted, watch), Basis::chebyshev);
  const Polynomial scaled_target = scaled.problem.objective() + scaled.objective_offset / scaled.objective_scale;
  for (int degree = std::max(target.degree(), 1); degree <= highest_degree(shifted) + extra_degrees; ++degree) {
    if (std::optional<Squares> squares =
            Identity(scaled, scaled_target, degree).find(slack / scaled.objective_scale, watch)) {
      for (WeightedSquare& square : *squares) square.weight *= scaled.objective_scale;
      return squares;
    }
  }
  return std::nullopt;
}

/// Divides out the largest square, and returns its root.
Polynomial take_square_factor(Polynomial& polynomial) {
  Polynomial root = 1;
  while (polynomial.degree() > 1) {
    const Polynomial repeated = squarefree_part(gcd(polynomial, polynomial.derivative()));
    if (repeated.degree() < 1) break;
    root = root * repeated;
    polynomial = divide_exactly(polynomial, repeated * repeated).value();
  }
  return root;
}

/// A target that is a constraint times a constant touches 0 on the boundary, where no rounding would survive.
std::optional<Squares> as_constraint_multiple(const Problem& problem, const Polynomial& target) {
  for (int index = 0; index < count(problem.constraints()); ++index) {
    const PolynomialMatrix& matrix = problem.constraints()[index].matrix;
    const std::optional<Polynomial> ratio = matrix.size() == 1 ? divide_exactly(target, matrix(0, 0)) : std::nullopt;
    if (ratio && ratio->degree() == 0 && ratio->coefficient(0) > 0) return Squares{{index, ratio->coefficient(0), {1}}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Squares> find_squares(const Problem& problem, const Rational* lower, const Rational& tolerance,
                                    Watch& watch) {
  if (lower == nullptr) return find_for(problem, -1, 1, watch);
  Polynomial target = problem.minimand() - *lower;
  if (*lower != 0) return find_for(problem, target, abs(*lower) * tolerance / 1000, watch);
  // At an optimum of exactly 0 every square must vanish at the minimizers, so that factor is set aside first.
  if (std::optional<Squares> squares = as_constraint_multiple(problem, target)) return squares;
  const Polynomial root = take_square_factor(target);
  std::optional<Squares> squares = as_constraint_multiple(problem, target);
  if (!squares) squares = find_for(problem, target, Rational(1, 1000000000000), watch);
  if (!squares) return std::nullopt;
  for (WeightedSquare& square : *squares) {
    for (Polynomial& entry : square.vector) entry = entry * root;
  }
  return squares;
}

std::string identity_text(const Problem& problem, const Squares& squares, const Rational* lower) {
  const std::string name = variable_name(problem);
  std::string text = (lower != nullptr ? problem.minimand() - *lower : Polynomial(-1)).to_string(name) + " =";
  for (const WeightedSquare& square : squares) {
    text += fmt::format("\n  {} {} * ", &square == &squares.front() ? ' ' : '+', to_exact_text(square.weight));
    const std::string constraint =
        square.constraint == no_constraint ? "" : matrix_text(problem.constraints()[square.constraint].matrix, {name});
    if (square.vector.size() == 1) {
      text += fmt::format("({})^2", square.vector[0].to_string(name)) +
              (constraint.empty() ? "" : " * (" + constraint + ")");
      continue;
    }
    std::string vector;
    for (const Polynomial& entry : square.vector) vector += (vector.empty() ? "" : "; ") + entry.to_string(name);
    text += fmt::format("v' * {} * v, where v = [{}]", constraint, vector);
  }
  return text;
}

}  // namespace atomopt
