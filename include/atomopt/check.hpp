// Proofs, and the checker that verifies them.
#pragma once

#include <atomopt/parts.hpp>
#include <atomopt/problem.hpp>
#include <optional>

namespace atomopt {

/// A proof that the checker has accepted, or nothing.
class Proof {
 public:
  Proof() = default;
  bool empty() const { return !content_; }
  /// The proof file; empty for an empty proof.
  std::string to_json() const;

  /// Internal: the representation, which is not part of the interface.
  struct Content;
  explicit Proof(std::shared_ptr<const Content> content) : content_(std::move(content)) {}
  const Content& content() const { return *content_; }

 private:
  std::shared_ptr<const Content> content_;
};

struct CheckResult {
  bool accepted = false;
  /// For a rejected proof, the step that fails.
  std::string failure;
  /// "optimal", "infeasible", "unbounded", or "bounded" for the one-sided claim of `bound`. For lists, the status of
  /// their command.
  std::string status;
  /// Decimals, rounded outward, that enclose the optimum in the problem's own sense. Empty where there is no claim.
  std::string lower;
  std::string upper;
  /// The proof was too large to check, so it may well be true. `failure` names the limit.
  bool past_limit = false;
  /// "extrema", "roots" or "feasible" for a proof of that command, which establishes `lists`. Otherwise empty.
  std::string listing = {};
  Lists lists = {};
  /// Disjoint and ascending. Outside them, each feasible point is worse than the bound that the witness reaches. Proofs
  /// before format 4 have none.
  std::optional<std::vector<Extent>> places = {};
  /// The problem repeats with this period. The lists and the places are then those of one period.
  std::optional<Rational> period = {};
};

/// Verifies a proof file. A malformed or false proof is rejected, not thrown.
CheckResult check(const Problem& problem, std::string_view proof);
CheckResult check(const ExpressionProblem& problem, std::string_view proof);
CheckResult check(const MultivariateProblem& problem, std::string_view proof);
/// Reads the problem in one variable, in several or as a design, as the proof's form requires. No text has two
/// meanings.
CheckResult check_text(std::string_view problem, std::string_view proof, std::string_view file = "<text>");

}  // namespace atomopt
