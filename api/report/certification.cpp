// The report of certify.
#include "api/report/moment_steps.hpp"
#include "api/report/page.hpp"
#include "model/numbers/numbers.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

std::string certification_report(const Heading& heading, const Rational& candidate, const Certification& result) {
  Page page;
  page.print_problem(heading.text);
  const std::string& name = heading.name;
  const char* kind = heading.is_minimum ? "minimizer" : "maximizer";
  const std::string near =
      fmt::format("within {} of {} = {}", to_decimal(result.within, 3), name, to_decimal(candidate));
  if (result.verdict == Verdict::global && result.minimizer_nearby)
    page.print("global: a {} that is global to the tolerance lies {}\n", kind, near);
  if (result.verdict == Verdict::global && !result.minimizer_nearby)
    page.print("global: feasible points {} are optimal to the tolerance, but no {} lies there, not even a local one\n",
               near, kind);
  if (result.verdict == Verdict::local) page.print("local: a local {} lies {}, but no global one\n", kind, near);
  if (result.verdict == Verdict::not_minimum)
    page.print("not_minimum: feasible points lie {}, but no local {}\n", near, kind);
  if (result.verdict == Verdict::infeasible) page.print("infeasible: no feasible point lies {}\n", near);
  if (result.verdict == Verdict::undecided)
    page.print("{}\n", undecided_line(result.solution.stop_reason, result.solution.reason));
  if (result.refined_point && result.minimum_on) {
    const std::vector<std::string> texts =
        distinct_decimals({result.minimum_on->first, *result.refined_point, result.minimum_on->second}, 10);
    page.print("  refined point: {}\n  it is the best on [{}, {}]\n", texts[1], texts[0], texts[2]);
  } else if (result.refined_point) {
    page.print("  refined point: {}\n", to_decimal(*result.refined_point, 10));
  }
  if (result.gap) page.print("  gap to the proven bound: {}\n", to_decimal(*result.gap, 8));
  if (result.better_point) page.print("  better point: {}\n", to_full_decimal(*result.better_point));
  if (result.duals) print_duality_intervals(page, {to_decimal(candidate, 10)}, {&*result.duals});
  return page.text();
}

}  // namespace

std::string report(const Problem& problem, const Rational& candidate, const Certification& result) {
  return certification_report(Heading(problem), candidate, result);
}

std::string report(const ExpressionProblem& problem, const Rational& candidate, const Certification& result) {
  return certification_report(Heading(problem), candidate, result);
}

}  // namespace atomopt
