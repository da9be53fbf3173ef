// The attempts in their order, with all their thresholds. An attempt gives way to the next by returning nothing.
#include "provers/route.hpp"

#include "atomic/reduced_primal.hpp"
#include "check/chart_signs.hpp"
#include "check/charts.hpp"
#include "check/one_period.hpp"
#include "check/wave_factors.hpp"
#include "duals/cover/series.hpp"
#include "model/expression/pieces.hpp"
#include "model/problem/multivariate.hpp"
#include "model/problem/problem_parts.hpp"
#include "model/support/miscalculation.hpp"
#include "model/systems/response.hpp"
#include "model/systems/spectral.hpp"
#include "provers/attempts.hpp"
#include "provers/balls/ball_prover.hpp"
#include "provers/basins/double_prover.hpp"
#include "provers/estimates.hpp"
#include "provers/levels/level_prover.hpp"
#include "provers/placing.hpp"
#include "provers/rows/row_prover.hpp"
#include "provers/signs/exact_profile.hpp"
#include "provers/signs/rational_prover.hpp"

namespace atomopt {
namespace {

/// Up to here one sweep in doubles is over in less time than enclosures take, and its rounding often does no harm.
constexpr int most_swept_degree = 100;
/// A square is likely to reach 0, which only exact algebra can show. Up to here that is cheap even if it does not.
constexpr int most_degree_of_an_exact_square = 400;
/// Below this, exact signs chart polynomials as fast as enclosures.
constexpr int least_enclosed_degree = 200;
/// Of fractions. Below the first, exact algebra is about as fast as doubles. On sums of resonances, balls overtake it
/// about at the second.
constexpr double least_degree_for_basins = 12;
constexpr double most_degree_for_signs = 250;
/// As log2 of the tolerance: where sharper proofs start from to part a rival from the optimum, and where they end in
/// balls.
constexpr long first_parting_exponent = -27;
constexpr long most_enclosed_parting_bits = 128;
/// As log2: doubles do not reach a finer tolerance on a sum over data.
constexpr long least_data_exponent = -38;
/// Beyond this a row takes long enough to need a watch, and the costs of a whole problem no longer count.
constexpr std::size_t most_quick_row_length = 64;
/// States times the lesser of inputs and outputs. Up to here a model's formula takes milliseconds, and its proof has
/// places. In discrete time that formula has waves, and a flat passband is slow to enclose.
constexpr int most_expanded_order = 6;
constexpr int most_expanded_discrete_order = 2;
/// A quarter of the default.
constexpr double row_tolerance = 2.5e-10;

using Parts = std::vector<FeasiblePart>;
enum class Question { optimum, chart, profile };

/// A problem in the forms that the methods take, each made when it is first needed.
class Task {
 public:
  Task(const Problem& problem, Request& given) : request(given), polynomials(&problem) {}
  /// Polynomials among its forms count only if `plain` has them.
  Task(const ExpressionProblem& problem, const std::optional<Problem>& plain, Request& given,
       Question about = Question::optimum)
      : request(given), question(about), polynomials(plain ? &*plain : nullptr), expressions(&problem) {}

  /// Whether only the storage can take it.
  bool is_past_formulas() const {
    return expressions != nullptr && expressions->response() != nullptr &&
           !has_formula(expressions->response()->system);
  }
  bool has_pieces() const { return polynomials == nullptr && pieces_of(*expressions) != nullptr; }
  bool is_spectral() const { return polynomials == nullptr && has_spectral_objective(*expressions); }
  bool has_tape() const { return !has_pieces() && !is_spectral(); }

  /// Whether polynomials are better enclosed as they were written than expanded.
  bool is_as_written() {
    if (!as_written_)
      as_written_ = has_only_structured_powers(*polynomials) &&
                    (!is_written_as_square(polynomials->minimand()) ||
                     polynomials->minimand().degree() > most_degree_of_an_exact_square);
    return *as_written_;
  }
  const ScalarProblem& scalar() {
    if (scalar_) return *scalar_;
    return polynomials != nullptr ? scalar_.emplace(as_expressions(*polynomials), request.watch, Powers::kept)
                                  : scalar_.emplace(*expressions, request.watch);
  }
  const ScalarProblem& for_balls() {
    if (!std::exchange(is_factored_known_, true) && polynomials == nullptr)
      factored_ = with_waves_factored(scalar(), request.watch);
    return factored_ ? *factored_ : scalar();
  }
  const ScalarProblem& by_rows() {
    return by_rows_ ? *by_rows_ : by_rows_.emplace(*expressions, request.watch, Powers::expanded, Sums::kept);
  }
  /// Null unless exact signs can decide it.
  const RationalProblem* rational() {
    if (!std::exchange(is_rational_known_, true) && has_tape())
      rational_ = question == Question::chart ? SignsReader::rational_form(scalar(), asked->topic)
                                              : RationalProblem::of(scalar());
    return rational_ ? &*rational_ : nullptr;
  }
  bool has_waves() { return polynomials == nullptr && has_tape() && has_wave(scalar().tape); }
  /// Nothing unless it has waves, and no bounds from both sides.
  const std::optional<Ray>& ray_of_waves() {
    if (!std::exchange(is_ray_known_, true) && has_waves()) ray_ = Ray::of(scalar(), request.watch);
    return ray_;
  }
  std::optional<Period> period(Period::Of repeating) {
    return ray_of_waves() ? if_listable(Period::of(scalar(), repeating, request.watch)) : std::nullopt;
  }
  bool has_exact_method() { return polynomials != nullptr || rational() != nullptr; }

  Request& request;
  Question question = Question::optimum;
  /// For a chart.
  const ChartRequest* asked = nullptr;
  const Problem* polynomials = nullptr;
  const ExpressionProblem* expressions = nullptr;
  ReducedPrimal primal{request.effort};
  /// What the basins leave to the balls.
  std::vector<ScreenedSegment> screened;

 private:
  std::optional<bool> as_written_;
  std::optional<ScalarProblem> scalar_;
  std::optional<ScalarProblem> by_rows_;
  std::optional<ScalarProblem> factored_;
  bool is_factored_known_ = false;
  std::optional<RationalProblem> rational_;
  bool is_rational_known_ = false;
  std::optional<Ray> ray_;
  bool is_ray_known_ = false;
};

/// Where an exact method follows, a place that enclosures cannot resolve is a reason to give way.
template <class Work>
auto unless_unresolved(Task& task, Work work) -> decltype(work()) {
  try {
    return work();
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason) || !task.has_exact_method()) throw;
    return std::nullopt;
  }
}

/// Whether exact algebra could tell more. It alone orders a feasible point and a limit that tie, and for ratios it
/// lists exact ties only.
bool leaves_doubt(const Outcome& outcome, Task& task) {
  const Minimizers& where = outcome.where;
  if (outcome.claim().status != Status::optimal || !task.has_exact_method()) return false;
  if (task.request.needs_only_sign) return outcome.claim().bounds.lower < Rational(0) && outcome.value >= 0;
  if (!where.directions.empty() || !where.intervals.empty()) return true;
  if (task.polynomials == nullptr) return where.points.size() > 1 || !where.attained || outcome.value == 0;
  return where.points.size() > 1 &&
         std::ranges::count(task.polynomials->constraints(), Relation::positive, &Constraint::relation) > 0;
}

Outcome prove_piece(const ExpressionProblem& piece, Request& request);
Outcome prove_level_set(const ExpressionProblem& set, const Request& request);

/// Where the formula of a model is within the limits, the methods for that may still succeed.
std::optional<Outcome> prove_model(Task& task) {
  try {
    return prove_by_storage(*task.expressions, task.request);
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason) || task.is_past_formulas()) throw;
    return std::nullopt;
  }
}

bool has_polynomials(Task& task) { return task.polynomials != nullptr; }
bool has_tape(Task& task) { return task.has_tape(); }
bool has_endless_waves(Task& task) { return task.ray_of_waves().has_value(); }
bool always(Task& /*task*/) { return true; }

/// A question that a method does not answer has no function.
struct Attempt {
  std::string_view name;
  bool (*takes)(Task&) = nullptr;
  bool (*pays)(Task&) = always;
  std::optional<Outcome> (*prove)(Task&) = nullptr;
  std::optional<ChartFindings> (*chart)(Task&) = nullptr;
  Profile (*profile)(Task&, const Rational& from, const Rational& to) = nullptr;
};

Profile exact_profile_of(Task& task) {
  FractionParts parts(task.rational()->keyed, task.request.watch);
  ExactProfile exact(parts, task.request.watch);
  return {std::move(exact.points), std::move(exact.gaps)};
}

constexpr auto attempts = std::to_array<Attempt>({
    {.name = "storage",
     .takes = [](Task& task) { return task.expressions != nullptr && band_of(*task.expressions); },
     .pays =
         [](Task& task) {
           const StateSpace& system = task.expressions->response()->system;
           return task.is_past_formulas() ||
                  system.states() * std::min(system.inputs(), system.outputs()) >
                      (system.is_discrete ? most_expanded_discrete_order : most_expanded_order);
         },
     .prove = prove_model},
    {.name = "pieces",
     .takes = [](Task& task) { return task.has_pieces(); },
     .prove = [](Task& task) { return std::optional(prove_by_pieces(*task.expressions, prove_piece, task.request)); },
     .chart =
         [](Task& task) {
           return std::optional(chart_by_pieces(*task.expressions, find_chart, *task.asked, task.request.watch));
         }},
    {.name = "levels",
     .takes = [](Task& task) { return task.is_spectral(); },
     .prove =
         [](Task& task) {
           const PlainMethods plain{
               [&](const ExpressionProblem& set) { return prove_level_set(set, task.request); },
               [&](const ExpressionProblem& set) { return find_feasible_set(set, task.request.watch); }};
           return std::optional(prove_by_levels(*task.expressions, plain, task.request));
         }},
    {.name = "data",
     .takes =
         [](Task& task) {
           return task.polynomials == nullptr && task.has_tape() && task.expressions->objective().node().has_data_sum;
         },
     .pays = [](Task& task) { return task.request.tolerance >= power_of_two(least_data_exponent); },
     .prove = [](Task& task) -> std::optional<Outcome> {
       try {
         return prove_in_balls(task.by_rows(), {}, task.primal, task.request);
       } catch (const Stopped& stopped) {
         if (is_interruption(stopped.reason)) throw;
         return std::nullopt;
       }
     }},
    {.name = "period",
     .takes = has_endless_waves,
     .prove =
         [](Task& task) {
           const std::optional<Period> period = task.period(Period::Of::values);
           return period ? prove_on_period(*task.expressions, *period, prove, task.request)
                         : prove_infeasible_on_period(*task.expressions, prove, task.request);
         }},
    {.name = "phases",
     .takes = has_endless_waves,
     .prove =
         [](Task& task) { return prove_by_phases(task.scalar(), task.ray_of_waves().value(), task.request.watch); }},
    {.name = "span",
     .takes = [](Task& task) { return task.request.may_drop_bounds && task.has_waves(); },
     .prove = [](Task& task) { return prove_on_span(*task.expressions, task.scalar(), prove, task.request); }},
    {.name = "sweep",
     .takes = has_polynomials,
     .pays = [](Task& task) { return task.is_as_written() && highest_degree(*task.polynomials) <= most_swept_degree; },
     .prove =
         [](Task& task) { return prove_by_cover(*task.polynomials, Stages::first_sweep, task.primal, task.request); }},
    {.name = "basins",
     .takes = has_tape,
     .pays =
         [](Task& task) {
           if (task.polynomials != nullptr && !task.is_as_written()) return false;
           return has_wave_sum(task.scalar().tape) || fraction_degree(task.scalar().tape) >= least_degree_for_basins;
         },
     .prove =
         [](Task& task) {
           DoubleFindings found = prove_in_doubles(task.scalar(), task.request.tolerance, task.request.watch);
           task.screened = std::move(found.screened);
           return std::move(found.outcome);
         }},
    {.name = "balls",
     .takes = has_tape,
     .pays =
         [](Task& task) {
           const bool is_for_optimum = task.question == Question::optimum;
           if (task.polynomials != nullptr && task.asked != nullptr && task.asked->is_expanded) return false;
           if (task.polynomials != nullptr)
             return task.is_as_written() &&
                    (is_for_optimum || highest_degree(*task.polynomials) >= least_enclosed_degree);
           if (task.rational() == nullptr) return true;
           // A long polynomial costs balls more on each segment of a chart than it costs exact signs.
           const Tape& tape = task.rational()->keyed.tape;
           return (is_for_optimum || (task.question == Question::chart && !has_long_polynomial(tape))) &&
                  fraction_degree(tape) > most_degree_for_signs;
         },
     .prove =
         [](Task& task) {
           std::optional<Outcome> outcome = unless_unresolved(task, [&] {
             return prove_in_balls(task.screened.empty() ? task.for_balls() : task.scalar(), task.screened, task.primal,
                                   task.request);
           });
           if (!outcome || !leaves_doubt(*outcome, task)) return outcome;
           task.request.note(outcome->claim());
           return std::optional<Outcome>();
         },
     .chart =
         [](Task& task) {
           Watch& watch = task.request.watch;
           const bool keeps_powers = task.polynomials == nullptr && has_long_polynomial(task.scalar().tape);
           ChartFindings found =
               chart_in_balls(keeps_powers ? ScalarProblem(*task.expressions, watch, Powers::kept) : task.for_balls(),
                              *task.asked, watch);
           return found.doubt && task.has_exact_method() ? std::nullopt : std::optional(std::move(found));
         },
     .profile = [](Task& task, const Rational& from,
                   const Rational& to) { return traced_between(task.for_balls(), from, to, task.request.watch); }},
    {.name = "cover",
     .takes = has_polynomials,
     .prove = [](Task& task) { return prove_by_cover(*task.polynomials, Stages::all, task.primal, task.request); }},
    {.name = "exact",
     .takes = has_polynomials,
     .prove =
         [](Task& task) { return prove_by_cover(*task.polynomials, Stages::exact_alone, task.primal, task.request); },
     .chart =
         [](Task& task) { return std::optional(chart_by_signs(*task.polynomials, *task.asked, task.request.watch)); }},
    {.name = "signs",
     .takes = [](Task& task) { return task.polynomials == nullptr && task.rational() != nullptr; },
     .prove =
         [](Task& task) {
           return std::optional(prove_rational(*task.rational(), task.request.tolerance, task.request.watch));
         },
     .chart =
         [](Task& task) { return std::optional(chart_by_signs(*task.rational(), *task.asked, task.request.watch)); },
     .profile = [](Task& task, const Rational& /*from*/, const Rational& /*to*/) { return exact_profile_of(task); }},
});

bool is_open(const Attempt& attempt, Task& task) {
  return attempt.takes(task) && (attempt.name == task.request.first || attempt.pays(task));
}

void verify_outcome(Outcome& outcome, Task& task) {
  if (std::holds_alternative<ResponseProof>(outcome.content.proof))
    return verify_value(*task.expressions, outcome.content, task.request.watch, nullptr);
  // Pieces and windows have been checked as problems of their own.
  if (task.has_pieces() || outcome.content.window) return;
  Request& request = task.request;
  std::optional<Lows> found;
  if (const std::optional<Rational> upper = outcome.claim().bounds.upper; upper && request.needs_places)
    found = {*upper};
  Lows* lows = found ? &*found : nullptr;
  if (auto* proof = std::get_if<ExpressionProof>(&outcome.content.proof); proof != nullptr && task.has_tape()) {
    const ScalarProblem& scalar = proof->sums == Sums::kept ? task.by_rows()
                                  : proof->factors_waves    ? task.for_balls()
                                                            : task.scalar();
    proof->powers = scalar.tape.powers();
    verify(scalar, *proof, request.watch, lows);
  } else {
    task.polynomials != nullptr ? verify_value(*task.polynomials, outcome.content, request.watch, lows)
                                : verify_value(*task.expressions, outcome.content, request.watch, lows);
  }
  const auto problem = [&] {
    return task.expressions != nullptr ? *task.expressions : as_expressions(*task.polynomials);
  };
  if (found) add_places(outcome, *found, problem, find_chart, request);
}

/// After an attempt whose proof is not accepted, the next one starts again and must come to the same answer.
Outcome prove_once(Task& task) {
  Request& request = task.request;
  const Watch::Listener listener(request.watch, [&] {
    if (request.interim) request.interim(request.so_far);
  });
  std::exception_ptr failure;
  int rejections = 0;
  const auto first =
      request.first.empty() ? attempts.begin() : std::ranges::find(attempts, request.first, &Attempt::name);
  for (const Attempt& attempt : std::span(first, attempts.end())) {
    try {
      if (!is_open(attempt, task)) continue;
      request.effort.fallbacks += std::exchange(rejections, 0);
      std::optional<Outcome> outcome = attempt.prove(task);
      if (!outcome) continue;
      request.check(outcome->claim(), [&] { verify_outcome(*outcome, task); });
      outcome->route = attempt.name;
      return std::move(*outcome);
    } catch (const Miscalculation&) {
      throw;
    } catch (const InputError& error) {
      if (task.is_past_formulas()) throw;
      failure = std::current_exception();
      rejections = int{dynamic_cast<const Rejected*>(&error) != nullptr};
    }
  }
  if (failure) std::rethrow_exception(failure);
  throw Stopped{StopReason::unresolved, "no method from the first one asked for takes this problem"};
}

/// A place without a listed point holds a minimizer that was missed, or a rival that the upper bound is too rough to
/// rule out. Sharper proofs tell which. Where enclosures cannot, the list is given as perhaps a part of the whole.
Outcome prove_task(Task&& task) {
  Outcome outcome = prove_once(task);
  if (!outcome.misses_a_place) return outcome;
  Request& request = task.request;
  const long last_exponent = task.has_exact_method() ? -parting_bits : -most_enclosed_parting_bits;
  try {
    while (outcome.misses_a_place && binary_exponent(request.tolerance) > last_exponent) {
      request.tolerance = power_of_two(std::min(binary_exponent(request.tolerance), first_parting_exponent) * 3 / 2);
      task.screened.clear();
      outcome = prove_once(task);
    }
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason)) throw;
  }
  outcome.where.has_more = outcome.where.has_more || outcome.misses_a_place;
  return outcome;
}

/// The polynomial methods would leave out the open end of a constant piece, which may join it to the next.
Outcome prove_piece(const ExpressionProblem& piece, Request& request) {
  return prove_task({piece, piece.objective().node().is_constant ? std::nullopt : piece.polynomial(), request});
}

/// By exact signs whenever they serve, so that the pieces of one set and the witness of another have one form.
Outcome prove_level_set(const ExpressionProblem& set, const Request& request) {
  Request own{request.tolerance, request.effort, request.watch};
  Task task(set, std::nullopt, own);
  return task.rational() != nullptr ? prove_rational(*task.rational(), own.tolerance, own.watch)
                                    : prove_in_balls(task.scalar(), {}, task.primal, own).value();
}

ChartFindings first_chart(Task& task, const ChartRequest& asked) {
  task.asked = &asked;
  std::optional<ChartFindings> found;
  for (const Attempt& attempt : attempts) {
    if (!found && attempt.chart != nullptr && is_open(attempt, task)) found = attempt.chart(task);
  }
  return std::move(found).value();
}

/// For a question that needs no tolerance.
template <class Ask>
auto with_task(const ExpressionProblem& problem, const std::optional<Problem>& plain, Question question, Watch& watch,
               Ask ask) {
  Effort effort;
  Request request{SolveOptions().tolerance, effort, watch};
  Task task(problem, plain, request, question);
  return ask(task);
}

}  // namespace

Outcome prove(const Problem& problem, Request& request) { return prove_task({problem, request}); }
Outcome prove(const ExpressionProblem& problem, Request& request) {
  const std::optional<ExpressionProblem> summed = with_cosines_summed(problem);
  Outcome outcome = prove_task({summed ? *summed : problem, problem.polynomial(), request});
  outcome.content.sums_cosines = summed.has_value();
  return outcome;
}

std::vector<std::string_view> routes_taking(const ExpressionProblem& problem, Watch& watch) {
  return with_task(problem, problem.polynomial(), Question::optimum, watch, [](Task& task) {
    std::vector<std::string_view> names;
    for (const Attempt& attempt : attempts) {
      if (attempt.takes(task)) names.push_back(attempt.name);
    }
    return names;
  });
}

ChartFindings find_chart(const ExpressionProblem& problem, const ChartRequest& asked, Watch& watch) {
  const ExpressionProblem charted = charted_problem(problem, asked.topic);
  return with_task(charted, charted.polynomial(), Question::chart, watch,
                   [&](Task& task) { return first_chart(task, asked); });
}

ChartFindings find_whole_chart(const ExpressionProblem& problem, Topic topic, Watch& watch) {
  const ExpressionProblem charted = charted_problem(problem, topic);
  ChartRequest asked{topic};
  return with_task(charted, charted.polynomial(), Question::chart, watch, [&](Task& task) {
    std::optional<Period> period = task.period(repeating_in(topic));
    if (period) asked.windows = {window_around(*period)};
    ChartFindings found = first_chart(task, asked);
    found.proof.is_periodic = period.has_value();
    found.period = std::move(period);
    return found;
  });
}

Parts find_feasible_set(const ExpressionProblem& problem, Watch& watch) {
  const ChartFindings found = find_chart(problem, {}, watch);
  std::optional<Parts> parts = estimated_feasible_set(problem, found.proof.claim, watch);
  if (!parts) throw found.doubt.value();
  return std::move(*parts);
}

Profile profile_between(const ExpressionProblem& problem, const Rational& from, const Rational& to, Watch& watch) {
  return with_task(problem, std::nullopt, Question::profile, watch, [&](Task& task) {
    const auto serves = [&](const Attempt& attempt) { return attempt.profile != nullptr && is_open(attempt, task); };
    return std::ranges::find_if(attempts, serves)->profile(task, from, to);
  });
}

QuickRow prove_row_quickly(std::span<const double> ascending, double from, double to) {
  const std::optional<RowProof> proof =
      ascending.size() <= most_quick_row_length ? prove_row(ascending, from, to, row_tolerance) : std::nullopt;
  if (!proof) return {};
  if (!is_row_proof(*proof, ascending, from, to))
    return {{}, Claim{Status::optimal, {exact(proof->lower), exact(proof->upper)}}};
  const double value = sum_series<double>({Basis::monomial, ascending}, proof->witness, 0.0);
  return {RowSolution{Status::optimal, std::clamp(value, proof->lower, proof->upper), proof->lower, proof->upper,
                      proof->witness}};
}

}  // namespace atomopt
