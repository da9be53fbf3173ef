// The public calls: read a proof, verify it, and say what it establishes.
#include <algorithm>

#include "check/checker.hpp"
#include "model/expression/pieces.hpp"
#include "model/numbers/numbers.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/arithmetic.hpp"
#include "model/support/miscalculation.hpp"

namespace atomopt {
namespace {

/// Enough to print a decimal with this many bits in full.
int digits_for(const Rational& value) {
  return static_cast<int>(std::clamp(height_bits(value) / 3 + 2, 17L, 1000000L));
}

CheckResult accepted(std::string status, const Interval& interval = {}, int digits = 17) {
  return {true, "", std::move(status), interval.lower_text(digits), interval.upper_text(digits)};
}

/// What a proof in one variable establishes. The bounds are those of the minimand.
struct Established {
  bool is_unbounded = false;
  std::optional<std::pair<Rational, Rational>> optimum = {};
};

Established establish(const ExpressionProblem& problem, const Proof::Content& content);

Established establish(const Problem& problem, const Proof::Content& content) {
  if (const auto* proof = std::get_if<ExpressionProof>(&content.proof);
      proof != nullptr && proof->powers == Powers::kept)
    return establish(as_expressions(problem), content);
  require(!std::holds_alternative<LagrangianProof>(content.proof),
          "this is a proof for a problem in several variables");
  const auto* proof = std::get_if<UnivariateProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem with expressions");
  Watch watch;
  verify(problem, *proof, watch);
  if (proof->unbounded_direction != 0 || !proof->optimum) return {proof->unbounded_direction != 0};
  return {false, std::pair(proof->optimum->lower, proof->optimum->upper)};
}

/// The infimum over all pieces is the least of theirs.
Established establish(const ExpressionProblem& problem, const PiecewiseProof& proof) {
  require(proof.parts.size() == pieces_of(problem)->functions.size(),
          "the proof does not have one part for each piece");
  Established whole;
  for (int index = 0; index < count(proof.parts); ++index) {
    const Established part = within_piece(
        index, [&] { return establish(on_piece(problem, index), proof.parts[index].content()); }, "part");
    whole.is_unbounded = whole.is_unbounded || part.is_unbounded;
    if (!part.optimum) continue;
    const auto& [lower, upper] = whole.optimum ? *whole.optimum : *part.optimum;
    whole.optimum = std::pair(std::min(lower, part.optimum->first), std::min(upper, part.optimum->second));
  }
  return whole;
}

Established establish(const ExpressionProblem& problem, const Proof::Content& content) {
  const auto* parts = std::get_if<PiecewiseProof>(&content.proof);
  require((parts != nullptr) == (pieces_of(problem) != nullptr),
          "a proof has parts exactly if its objective is piecewise");
  if (parts != nullptr) return establish(problem, *parts);
  const auto* proof = std::get_if<ExpressionProof>(&content.proof);
  if (proof == nullptr) {
    const std::optional<Problem> polynomial = problem.polynomial();
    if (!polynomial) throw Rejected{"this is a proof for a problem with polynomials only"};
    return establish(*polynomial, content);
  }
  Watch watch;
  verify(problem, *proof, watch);
  if (proof->claim == ExpressionProof::Claim::optimal) return {false, std::pair(proof->lower, proof->upper)};
  return {proof->claim == ExpressionProof::Claim::unbounded};
}

template <class AnyProblem>
CheckResult judge(const AnyProblem& problem, const Proof::Content& content) {
  const auto [is_unbounded, optimum] = establish(problem, content);
  if (is_unbounded || !optimum) return accepted(is_unbounded ? "unbounded" : "infeasible");
  const auto& [lower, upper] = *optimum;
  return accepted("optimal", Interval{lower, upper}.in_sense(problem.sense()),
                  std::max(digits_for(lower), digits_for(upper)));
}

CheckResult judge(const MultivariateProblem& problem, const Proof::Content& content) {
  const auto* proof = std::get_if<LagrangianProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem in one variable");
  Watch watch;
  verify(problem, *proof, watch);
  return proof->lower ? accepted("bounded", Interval{proof->lower}.in_sense(problem.sense())) : accepted("infeasible");
}

/// Nothing that a proof makes go wrong is thrown.
template <class Work>
CheckResult rejecting(Work work) {
  const StandardArithmetic arithmetic;
  CheckResult result;
  try {
    return work();
  } catch (const Rejected& rejected) {
    result.failure = rejected.what();
  } catch (const Miscalculation& fault) {
    result.failure = fault.what();
  } catch (const InputError& past_a_limit) {
    result.failure = past_a_limit.what();
    result.past_limit = true;
  }
  return result;
}

}  // namespace

Interval Interval::in_sense(Sense sense) const {
  const auto negated = [](const std::optional<Rational>& value) {
    return value ? std::optional(-*value) : std::nullopt;
  };
  return sense == Sense::minimize ? *this : Interval{negated(upper), negated(lower)};
}

CheckResult check(const Problem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check(const ExpressionProblem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check(const MultivariateProblem& problem, std::string_view proof) {
  return rejecting([&] { return judge(problem, read_proof(proof)); });
}

CheckResult check_text(std::string_view problem, std::string_view proof, std::string_view file) {
  Proof::Content content;
  CheckResult read = rejecting([&] {
    content = read_proof(proof);
    return accepted("");
  });
  if (!read.accepted) return read;
  const auto judged = [&](const auto& parsed) { return rejecting([&] { return judge(parsed, content); }); };
  return std::holds_alternative<LagrangianProof>(content.proof) ? judged(parse_multivariate_problem(problem, file))
                                                                : judged(parse_expression_problem(problem, file));
}

}  // namespace atomopt
