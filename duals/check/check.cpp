// The public calls: read a proof, verify it, and say what it establishes.
#include <algorithm>

#include "duals/check/checker.hpp"
#include "model/arithmetic.hpp"
#include "model/numbers.hpp"

namespace atomopt {
namespace {

/// Enough to print a decimal with this many bits in full.
int digits_for(const Rational& value) {
  return static_cast<int>(std::clamp(height_bits(value) / 3 + 2, 17L, 1000000L));
}

CheckResult accepted(std::string status, const Interval& interval = {}, int digits = 17) {
  return {true, "", std::move(status), interval.lower_text(digits), interval.upper_text(digits)};
}

CheckResult accepted_optimum(const Rational& lower, const Rational& upper, Sense sense) {
  return accepted("optimal", Interval{lower, upper}.in_sense(sense), std::max(digits_for(lower), digits_for(upper)));
}

CheckResult judge(const Problem& problem, const Proof::Content& content) {
  require(!std::holds_alternative<ExpressionProof>(content.proof), "this is a proof for a problem with expressions");
  const auto* proof = std::get_if<UnivariateProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem in several variables");
  Watch watch;
  verify(problem, *proof, watch);
  if (proof->unbounded_direction != 0) return accepted("unbounded");
  if (!proof->optimum) return accepted("infeasible");
  return accepted_optimum(proof->optimum->lower, proof->optimum->upper, problem.sense());
}

CheckResult judge(const ExpressionProblem& problem, const Proof::Content& content) {
  const auto* proof = std::get_if<ExpressionProof>(&content.proof);
  if (proof == nullptr) {
    const std::optional<Problem> polynomial = problem.polynomial();
    if (!polynomial) throw Rejected{"this is a proof for a problem with polynomials only"};
    return judge(*polynomial, content);
  }
  Watch watch;
  verify(problem, *proof, watch);
  if (proof->claim == ExpressionProof::Claim::optimal)
    return accepted_optimum(proof->lower, proof->upper, problem.sense());
  return accepted(proof->claim == ExpressionProof::Claim::unbounded ? "unbounded" : "infeasible");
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
