// design: from the prover's findings to a Design.
#include <fmt/format.h>

#include "api/solution.hpp"
#include "check/designs.hpp"
#include "duals/cover/prover.hpp"
#include "model/support/arithmetic.hpp"
#include "provers/design/design_prover.hpp"

namespace atomopt {
namespace {

/// In seconds, and as a share of the time limit. The whole work takes about ten times as long as its sampling.
constexpr double longest_patience = 2;
constexpr double patient_share = 1.0 / 16;

std::vector<DesignAtom> listed_atoms(const DesignProblem& problem, const DesignFindings& found) {
  std::vector<DesignAtom> atoms;
  for (int k = 0; k < count(found.weights); ++k) {
    const auto& [constraint, position, vector] = found.proof.atoms.atoms[k].cut;
    const bool has_range = problem.constraints()[constraint].range.has_value();
    atoms.push_back({constraint, has_range ? std::optional(position) : std::nullopt, exact(found.weights[k]), vector});
  }
  std::ranges::sort(atoms, {},
                    [](const DesignAtom& atom) { return std::tie(atom.constraint, atom.position, atom.vector); });
  return atoms;
}

Design design_from(const DesignProblem& problem, const DesignFindings& found, const Rational& tolerance) {
  Design result{found.proof.status};
  result.unknowns = problem.unknowns();
  result.atoms = listed_atoms(problem, found);
  if (result.status != DesignStatus::undecided)
    result.proof = Proof(std::make_shared<Proof::Content>(Proof::Content{found.proof}));
  if (result.status == DesignStatus::infeasible) return result;
  result.estimated_values = !found.upper && !found.estimate.empty();
  result.values = found.upper ? found.proof.design.values : found.estimate;
  result.direction = found.proof.direction.values;
  if (!result.values.empty())
    result.value =
        (problem.sense() == Sense::minimize ? 1 : -1) * to_double(minimand_at(problem, result.values).second) + 0.0;
  if (result.status == DesignStatus::unbounded) return result;
  Interval bounds = Interval{found.lower, found.upper}.in_sense(problem.sense());
  result.lower = bounds.lower_text(digits_for_tolerance(tolerance));
  result.upper = bounds.upper_text(digits_for_tolerance(tolerance));
  result.rational_lower = std::move(bounds.lower);
  result.rational_upper = std::move(bounds.upper);
  return result;
}

}  // namespace

std::vector<Rational> Design::operator[](std::string_view name) const {
  const auto own = std::ranges::find(unknowns, name, &Unknowns::name);
  if (own == unknowns.end()) throw InputError(fmt::format("the design has no unknown named '{}'", name));
  if (values.empty()) throw InputError(fmt::format("a design that is {} has no values", to_string(status)));
  std::vector<Rational> entries(static_cast<std::size_t>(own->rows) * own->columns);
  for (int k = 0; k < count(entries); ++k) entries[k] = values[own->index(k / own->columns, k % own->columns)];
  return entries;
}

Design design(const DesignProblem& problem, const DesignOptions& options) {
  const StandardArithmetic arithmetic;
  require_tolerance(options.tolerance);
  if (options.tolerance < 1 / power(10, 40)) throw InputError("the tolerance of a design is past the limit of 1e-40");
  if (problem.size() == 0) throw InputError("a design needs an unknown");
  Watch watch(options.control);
  DesignFindings found;
  DesignRequest request{options.tolerance, watch,
                        std::min(longest_patience, patient_share * options.control.time_limit.value_or(HUGE_VAL))};
  if (options.interim) {
    request.interim = [&] {
      options.interim(design_from(problem, found, options.tolerance));
      StandardArithmetic::resume();
    };
  }
  std::optional<Stopped> cause;
  try {
    const Watch::Scope scope(watch);
    prove_design(problem, request, found);
  } catch (...) {
    cause = cause_of_failure();
  }
  if (cause && cause->reason == StopReason::proof_rejected) found = {};
  Design result = design_from(problem, found, options.tolerance);
  if (cause) std::tie(result.stop_reason, result.reason) = std::pair(cause->reason, std::move(cause->message));
  return result;
}

}  // namespace atomopt
