// Holds the answers of several methods to one problem against each other.
#pragma once

#include <atomopt/solve.hpp>

#include "check/checker.hpp"

namespace atomopt {

/// An answer counts even if its proof was rejected: the fault may lie in code that the checker shares with the next
/// method, whose false proof would then pass.
class Agreement {
 public:
  /// Each throws Miscalculation if the claim contradicts an earlier one.
  void note(const UnivariateProof& proof);
  void note(const ExpressionProof& proof);

 private:
  void note(Status status, const Interval& bounds = {});

  std::optional<Status> status_;
  /// What all the claims leave.
  Interval common_;
};

}  // namespace atomopt
