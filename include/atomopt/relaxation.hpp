// The parts of atomic optimization on their own. Results here are floating-point estimates.
#pragma once

#include <atomopt/problem.hpp>
#include <atomopt/sdp.hpp>

namespace atomopt {

/// The least order whose moments reach every degree in the problem.
int least_order(const Problem& problem);

struct Atom {
  double position = 0;
  double weight = 0;
};

struct AtomsOptions {
  /// The search has order + 1 atoms. By default the least order; below it, the primal is reduced.
  std::optional<int> order = {};
  bool trace = false;
  Control control = {};
};

struct AtomsResult {
  struct Step {
    double barrier = 0;
    double value = 0;
    std::vector<Atom> atoms;
  };
  int order = 0;
  /// The weighted sum of the objective over the atoms.
  double value = 0;
  /// Ascending by position.
  std::vector<Atom> atoms;
  int iterations = 0;
  /// Whether the search ran to its end at atoms whose localizing matrices are semidefinite to 1e-6.
  bool converged = false;
  /// With AtomsOptions::trace, the atoms after each barrier weight.
  std::vector<Step> trace;
  StopReason stop_reason = StopReason::none;
};

/// The atom-space primal alone.
AtomsResult find_atoms(const Problem& problem, const AtomsOptions& options = {});

struct MultivariateAtom {
  /// In the order of the variables.
  std::vector<double> position;
  double weight = 0;
};

/// The fields mean what they do in AtomsResult.
struct MultivariateAtomsResult {
  struct Step {
    double value = 0;
    std::vector<MultivariateAtom> atoms;
  };
  int order = 0;
  double value = 0;
  /// In dictionary order. Only those that keep weight.
  std::vector<MultivariateAtom> atoms;
  int iterations = 0;
  bool converged = false;
  /// With AtomsOptions::trace, the atoms that were fitted to each relaxation's moments.
  std::vector<Step> trace;
  StopReason stop_reason = StopReason::none;
};

/// The primal with vectors for positions. It starts from the moments of the relaxation of options.order, with as many
/// atoms as their matrix has rank. By default the order rises until the atoms reach the relaxation's value.
MultivariateAtomsResult find_atoms(const MultivariateProblem& problem, const AtomsOptions& options = {});
/// Whether the text names more than one variable, and so is for parse_multivariate_problem.
bool has_several_variables(std::string_view problem, std::string_view file = "<text>");

struct DualOptions {
  /// The order k' of the moment matrix. By default the least order.
  std::optional<int> order = {};
  /// The order of each localizing matrix, or one for all. By default max(0, k' - ceil(degree / 2)).
  std::vector<int> localizing = {};
  int digits = 8;
  Control control = {};
};

/// unbounded means that the relaxation has no feasible moments.
enum class DualStatus { undecided, solved, infeasible, unbounded };
std::string_view to_string(DualStatus status);

struct DualResult {
  DualStatus status = DualStatus::undecided;
  int order = 0;
  std::vector<int> localizing;
  /// Whether Taylor terms were dropped, so that a zero gap proves nothing.
  bool reduced = false;
  /// The duality interval tr F Z.
  double gap = 0;
  Rational rational_gap;
  /// Blocks of F and Z, and the equations A z = b, in powers of x. Left empty when F has over 64 rows.
  /// z runs over the lower triangle of the whole of Z, column by column. An equality g = 0 has blocks for g and -g.
  std::vector<Rows> f;
  std::vector<Rows> z;
  Rows a;
  std::vector<double> b;
  StopReason stop_reason = StopReason::none;
};

/// min tr F Z subject to Z >= 0 and A z = b at a point.
DualResult dual_at(const Problem& problem, const Rational& point, const DualOptions& options = {});

/// The dual for every moment order up to options.order and every common localizing order up to the full one.
/// By default the scan ends at the first full order that closes the gap, or three above the least order.
std::vector<DualResult> scan_duals(const Problem& problem, const Rational& point, const DualOptions& options = {});

struct ExportOptions {
  /// By default the least order.
  std::optional<int> order = {};
};

struct ExportedRelaxation {
  SemidefiniteProgram program;
  int order = 0;
  /// The bound on the problem's objective is offset + scale * (the optimum of the program).
  Rational offset;
  Rational scale;
  /// What the variables of the program are, and that formula, in words.
  std::string description;
};

ExportedRelaxation export_relaxation(const Problem& problem, const ExportOptions& options = {});
ExportedRelaxation export_relaxation(const MultivariateProblem& problem, const ExportOptions& options = {});
/// Reads the problem in one variable or in several, as the text has them.
ExportedRelaxation export_text(std::string_view problem, const ExportOptions& options = {},
                               std::string_view file = "<text>");

}  // namespace atomopt
