// Moment relaxations for other solvers.
#include <fmt/format.h>

#include <atomopt/relaxation.hpp>

#include "duals/point/natural_frame.hpp"
#include "model/support/arithmetic.hpp"
#include "moments/lifting.hpp"
#include "moments/relaxation.hpp"
#include "text/parser.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

ExportedRelaxation described(SemidefiniteProgram program, int order, Sense sense, const Rational& offset,
                             const Rational& scale, std::string_view variables) {
  const int sign = sense == Sense::maximize ? -1 : 1;
  ExportedRelaxation result{std::move(program), order, sign * offset, sign * scale, ""};
  result.description = fmt::format(
      "Moment relaxation of order {}.\n{}\nIf v is the optimum of this program, the problem's {} {} + ({}) * v.", order,
      variables, sign < 0 ? "maximum is at most" : "minimum is at least", to_decimal(result.offset, 30),
      to_decimal(result.scale, 30));
  return result;
}

}  // namespace

ExportedRelaxation export_relaxation(const Problem& problem, const ExportOptions& options) {
  const StandardArithmetic arithmetic;
  const int order = chosen_order(options.order, least_order(problem), least_order(problem));
  Watch watch;
  const ScaledProblem scaled(problem, natural_frame(problem, watch), Basis::chebyshev);
  return described(moment_program(scaled.problem.objective(), blocks_up_to_degree(scaled.problem, 2 * order),
                                  scaled.basis, 2 * order),
                   order, problem.sense(), scaled.objective_offset, scaled.objective_scale,
                   fmt::format("Variable k is the moment of T_k(t), where {} = {} + {} * t.", variable_name(problem),
                               to_decimal(scaled.frame.center, 30), to_decimal(scaled.frame.radius, 30)));
}

ExportedRelaxation export_relaxation(const MultivariateProblem& problem, const ExportOptions& options) {
  const StandardArithmetic arithmetic;
  const int least = least_order(problem);
  const int order = chosen_order(options.order, least, least);
  return described(
      moment_program(problem, order), order, problem.sense(), problem.minimand().coefficient({}), 1,
      "The variables are the moments of the monomials of degree 1, 2, ..., each degree in dictionary order.");
}

bool has_several_variables(std::string_view problem, std::string_view file) {
  const StandardArithmetic arithmetic;
  const Source source(problem, file);
  return in_some_vocabulary([&](Vocabulary vocabulary) {
           return parse_steps(source, Variables::several, vocabulary);
         }).names.size() > 1;
}

ExportedRelaxation export_text(std::string_view problem, const ExportOptions& options, std::string_view file) {
  return has_several_variables(problem, file) ? export_relaxation(parse_multivariate_problem(problem, file), options)
                                              : export_relaxation(parse_problem(problem, file), options);
}

}  // namespace atomopt
