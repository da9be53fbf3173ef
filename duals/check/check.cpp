// The public calls: read a proof, verify it, and say what it establishes.
#include <algorithm>

#include "duals/check/checker.hpp"
#include "model/numbers.hpp"

namespace atomopt {
namespace {

/// Enough to print a decimal with this many bits in full.
int digits_for(const Rational& value) { return static_cast<int>(std::max(17L, height_bits(value) / 3 + 2)); }

CheckResult accepted(std::string status, Interval interval = {}) {
  return {true, "", std::move(status), std::move(interval.lower), std::move(interval.upper)};
}

CheckResult judge(const Problem& problem, const Proof::Content& content) {
  const auto* proof = std::get_if<UnivariateProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem in several variables");
  Watch watch;
  verify(problem, *proof, watch);
  if (proof->unbounded_direction != 0) return accepted("unbounded");
  if (!proof->optimum) return accepted("infeasible");
  const Optimum& optimum = *proof->optimum;
  const int digits = std::max(digits_for(optimum.lower), digits_for(optimum.upper));
  return accepted("optimal", interval_text(problem.sense(), optimum.lower, optimum.upper, digits));
}

CheckResult judge(const MultivariateProblem& problem, const Proof::Content& content) {
  const auto* proof = std::get_if<LagrangianProof>(&content.proof);
  require(proof != nullptr, "this is a proof for a problem in one variable");
  Watch watch;
  verify(problem, *proof, watch);
  return proof->lower ? accepted("bounded", interval_text(problem.sense(), proof->lower, {}, 17))
                      : accepted("infeasible");
}

/// Whatever a proof makes go wrong is a rejection.
template <class Work>
CheckResult rejecting(Work work) {
  CheckResult result;
  try {
    return work();
  } catch (const InputError& error) {
    result.failure = error.what();
  }
  return result;
}

}  // namespace

Interval interval_text(Sense sense, const std::optional<Rational>& lower, const std::optional<Rational>& upper,
                       int digits) {
  const bool maximum = sense == Sense::maximize;
  const auto text = [&](const std::optional<Rational>& value, Rounding rounding) {
    return value ? to_decimal(maximum ? -*value : *value, digits, rounding) : std::string();
  };
  return {text(maximum ? upper : lower, Rounding::down), text(maximum ? lower : upper, Rounding::up)};
}

CheckResult check(const Problem& problem, std::string_view proof) {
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
                                                                : judged(parse_problem(problem, file));
}

}  // namespace atomopt
