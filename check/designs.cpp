#include "check/designs.hpp"

#include <numeric>

#include "check/atom_bound.hpp"
#include "model/enclosure/balls/evaluator.hpp"
#include "model/expression/unknowns.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {
namespace {

/// A positive margin may tend to 0 at an open end, so there a strict one is shown to leave no point at which it fails.
ExpressionProblem on_range(const Expression& margin, bool is_strict, const std::optional<DesignRange>& range) {
  ExpressionProblem problem = ExpressionProblem::minimize(margin);
  const Expression x = Expression::variable();
  if (!range) return problem.subject_to(x == 0);
  if (is_strict && !(range->includes_from && range->includes_to)) problem.subject_to(margin <= 0);
  problem.subject_to(range->includes_from ? x >= range->from : x > range->from);
  return problem.subject_to(range->includes_to ? x <= range->to : x < range->to);
}

bool meets_equations(const Equations& equations, const std::vector<Rational>& values) {
  return std::ranges::all_of(equations, [&](const SparseMatrix::Row& equation) {
    Rational sum;
    for (const auto& [j, coefficient] : equation) sum += j < count(values) ? coefficient * values[j] : coefficient;
    return sum == 0;
  });
}

/// None of these may be negative. Polynomials stay polynomials, and anything else shares its work in one problem.
std::vector<DesignMargin> margins_for(std::vector<Expression> parts, const DesignConstraint& constraint) {
  const bool is_strict = constraint.relation.relation == Relation::positive;
  if (!std::ranges::all_of(parts, [](const Expression& part) { return part.polynomial() != nullptr; }))
    parts = {std::accumulate(parts.begin() + 1, parts.end(), parts.front(),
                             [](const Expression& one, const Expression& other) { return min(one, other); })};
  std::vector<DesignMargin> margins;
  for (const Expression& part : parts) {
    const std::optional<Rational> plain = rational_value(part);
    margins.push_back(plain ? DesignMargin{0, is_strict ? *plain > 0 : *plain >= 0}
                            : DesignMargin{0, {}, on_range(part, is_strict, constraint.range), is_strict});
  }
  return margins;
}

/// An abs is taken with either sign, and a matrix G by the coefficients of det(tI + G).
std::vector<DesignMargin> margins_of(const DesignConstraint& constraint, std::span<const Expression> values) {
  const ExpressionMatrix& given = constraint.relation.matrix;
  if (given.size() == 1) {
    std::vector<Expression> sides{substituted(given(0, 0), {values, 1})};
    if (has_abs_of_unknowns(given(0, 0))) sides.push_back(substituted(given(0, 0), {values, -1}));
    return margins_for(std::move(sides), constraint);
  }
  const ExpressionMatrix matrix =
      given.transformed([&](const Expression& entry) { return substituted(entry, {values}); });
  const std::optional<PolynomialMatrix> polynomials = as_polynomials(matrix);
  if (!polynomials || polynomials->degree() > 0)
    return margins_for(eigmin(matrix).node().spectral->invariants, constraint);
  const bool is_strict = constraint.relation.relation == Relation::positive;
  return {{0, definiteness_at(*polynomials, 0) >= (is_strict ? Definiteness::definite : Definiteness::semidefinite)}};
}

void verify_met(const DesignProblem& problem, const MetConstraints& met, Watch& watch) {
  require(count(met.values) == problem.size(), "the proof does not have one value for each unknown");
  for (const Unknowns& unknowns : problem.unknowns()) {
    for (const Rational& value : std::span(met.values).subspan(unknowns.first, unknowns.size()))
      require(is_storable(value, unknowns.type), "a value is not of the type that its unknown asks for");
  }
  auto next = met.margins.begin();
  for (const DesignMargin& margin : margins_at(problem, met.values)) {
    const auto verify_margin = [&] {
      if (margin.plainly_holds) return require(*margin.plainly_holds, "the values break it");
      require(next != met.margins.end(), "its proof is missing");
      const Proof::Content& content = next++->content();
      require(margin.follows_from(claim_of(content)) && !content.window, "its proof does not claim that it holds");
      const auto summed = content.sums_cosines ? with_cosines_summed(margin.problem) : std::nullopt;
      verify_value(summed ? *summed : margin.problem, content, watch, nullptr);
    };
    within_piece(margin.constraint, verify_margin, "constraint");
  }
  require(next == met.margins.end(), "there are more proofs than margins");
}

}  // namespace

std::string_view to_string(DesignStatus status) {
  constexpr std::array words{"undecided", "optimal", "feasible", "infeasible", "unbounded"};
  return words.at(static_cast<int>(status));
}

bool DesignMargin::follows_from(const Claim& claim) const {
  if (claim.status != Status::optimal) return claim.status == Status::infeasible;
  return is_strict ? claim.bounds.lower > Rational(0) : claim.bounds.lower >= Rational(0);
}

std::vector<DesignMargin> margins_at(const DesignProblem& problem, const std::vector<Rational>& values) {
  const std::vector<Expression> numbers(values.begin(), values.end());
  std::vector<DesignMargin> margins;
  for (int k = 0; k < count(problem.constraints()); ++k) {
    const DesignConstraint& constraint = problem.constraints()[k];
    if (constraint.relation.relation == Relation::zero) {
      margins.push_back({k, meets_equations(equations_of(constraint, problem.size()), values)});
      continue;
    }
    for (DesignMargin& margin : margins_of(constraint, numbers)) margins.emplace_back(std::move(margin)).constraint = k;
  }
  return margins;
}

std::pair<Rational, Rational> minimand_at(const DesignProblem& problem, const std::vector<Rational>& values) {
  const std::vector<Expression> numbers(values.begin(), values.end());
  const Expression value = substituted(problem.minimand(), {numbers});
  if (const std::optional<Rational> plain = rational_value(value)) return {*plain, *plain};
  long bits = 256;
  for (const Rational& each : values) bits = std::clamp(256 + height_bits(each), bits, most_atom_bits);
  Tape tape;
  const int node = tape.add(value);
  Watch watch;
  Evaluator evaluator(tape, {Place(), Place(), Anchor::none, {1, bits}}, watch);
  const std::optional<Rational> lower = evaluator.lower(node);
  const std::optional<Rational> upper = evaluator.upper(node);
  if (!lower || !upper) throw Rejected{"the objective is not shown to be finite"};
  return {*lower, *upper};
}

bool is_storable(const Rational& value, NumberType type) {
  if (type == NumberType::real) return true;
  const double wide = to_double(value);
  const bool is_single = type == NumberType::binary32;
  if (!(std::abs(wide) <= (is_single ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max())))
    return false;
  return exact(is_single ? static_cast<float>(wide) : wide) == value;
}

DesignProblem direction_problem(const DesignProblem& problem) {
  DesignProblem direction;
  std::vector<Expression> steps(problem.size());
  for (const Unknowns& own : problem.unknowns()) {
    const std::vector<Expression> entries = direction.find(own);
    for (int k = 0; k < count(entries); ++k) steps[own.index(k / own.columns, k % own.columns)] = entries[k];
    for (int k = 0; k < own.size() && own.type != NumberType::real; ++k)
      direction.subject_to(steps[own.first + k] == 0);
  }
  const auto along = [&](const Expression& expression) { return substituted(expression, {steps, 0, true}); };
  for (const auto& [relation, range] : problem.constraints()) {
    direction.subject_to({relation.matrix.transformed(along),
                          relation.relation == Relation::zero ? Relation::zero : Relation::nonnegative},
                         range);
  }
  return direction.subject_to(along(problem.minimand()) <= -1);
}

void verify(const DesignProblem& problem, const DesignProof& proof, Watch& watch) {
  if (proof.status == DesignStatus::infeasible) {
    refutation_by_atoms(LinearDesign(problem), proof.atoms, watch);
    return;
  }
  verify_met(problem, proof.design, watch);
  if (proof.status == DesignStatus::unbounded) return verify_met(direction_problem(problem), proof.direction, watch);
  require(minimand_at(problem, proof.design.values).second <= proof.upper, "the values do not reach the upper bound");
  // An objective without unknowns needs no atoms, and may be a number that no ball holds exactly.
  const Rational lower = problem.objective().node().has_unknown
                             ? bound_by_atoms(LinearDesign(problem), proof.atoms, watch).lower
                             : minimand_at(problem, proof.design.values).first;
  require(proof.lower <= lower, "the atoms do not reach the lower bound");
}

}  // namespace atomopt
