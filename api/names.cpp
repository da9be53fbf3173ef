// The words for statuses, as JSON and reports have them.
#include <atomopt/atomopt.hpp>
#include <atomopt/lists.hpp>

namespace atomopt {

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
    case Verdict::global:
      return "global";
    case Verdict::local:
      return "local";
    case Verdict::not_minimum:
      return "not_minimum";
    case Verdict::infeasible:
      return "infeasible";
    case Verdict::undecided:
      break;
  }
  return "undecided";
}

std::string_view to_string(ListStatus status) {
  switch (status) {
    case ListStatus::complete:
      return "complete";
    case ListStatus::infeasible:
      return "infeasible";
    case ListStatus::undecided:
      break;
  }
  return "undecided";
}

std::string_view to_string(DualStatus status) {
  switch (status) {
    case DualStatus::solved:
      return "solved";
    case DualStatus::infeasible:
      return "infeasible";
    case DualStatus::unbounded:
      return "unbounded";
    case DualStatus::undecided:
      break;
  }
  return "undecided";
}

std::string_view to_string(BoundStatus status) {
  switch (status) {
    case BoundStatus::bounded:
      return "bounded";
    case BoundStatus::no_bound:
      return "no_bound";
    case BoundStatus::infeasible:
      return "infeasible";
    case BoundStatus::undecided:
      break;
  }
  return "undecided";
}

std::string_view to_string(SdpStatus status) {
  switch (status) {
    case SdpStatus::optimal:
      return "optimal";
    case SdpStatus::primal_infeasible:
      return "primal_infeasible";
    case SdpStatus::dual_infeasible:
      return "dual_infeasible";
    case SdpStatus::undecided:
      break;
  }
  return "undecided";
}

std::string_view to_string(StopReason reason) {
  switch (reason) {
    case StopReason::time_limit:
      return "time_limit";
    case StopReason::cancelled:
      return "cancelled";
    case StopReason::size_limit:
      return "size_limit";
    case StopReason::proof_rejected:
      return "proof_rejected";
    case StopReason::no_identity:
      return "no_identity";
    case StopReason::unresolved:
      return "unresolved";
    case StopReason::stalled:
      return "stalled";
    case StopReason::none:
      break;
  }
  return "none";
}

}  // namespace atomopt
