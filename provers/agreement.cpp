#include "provers/agreement.hpp"

#include "model/support/miscalculation.hpp"

namespace atomopt {

void Agreement::note(const UnivariateProof& proof) {
  if (proof.unbounded_direction != 0) return note(Status::unbounded);
  proof.optimum ? note(Status::optimal, {proof.optimum->lower, proof.optimum->upper}) : note(Status::infeasible);
}

void Agreement::note(const ExpressionProof& proof) {
  if (proof.claim == ExpressionProof::Claim::optimal) return note(Status::optimal, {proof.lower, proof.upper});
  note(proof.claim == ExpressionProof::Claim::unbounded ? Status::unbounded : Status::infeasible);
}

void Agreement::note(Status status, const Interval& bounds) {
  if (!status_) {
    status_ = status;
    common_ = bounds;
    return;
  }
  confirm(status == *status_, "the status");
  common_ = {std::max(common_.lower, bounds.lower), std::min(common_.upper, bounds.upper)};
  confirm(common_.lower <= common_.upper, "the optimum");
}

}  // namespace atomopt
