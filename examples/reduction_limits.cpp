// Example 3 of Pozdyayev's paper: the least order leaves a gap, and only some reductions close it.
#include <fstream>

#include "print.hpp"

int main() {
  const atomopt::Problem problem =
      atomopt::parse_problem("minimize x^2 - 6/5*x^4 + x^6/2 subject to -2x^4 + 4x^2 - 1 >= 0");
  const double x0 = std::sqrt(1 - std::sqrt(2.0) / 2);
  const atomopt::Rational point = atomopt::exact(x0);
  example::print(atomopt::find_atoms(problem, {.order = 4}));

  std::printf("\nthe gap by moment order (rows) and localizing order 0, 1, 2 (columns)");
  for (const atomopt::DualResult& dual : atomopt::scan_duals(problem, point, {.order = 4})) {
    if (dual.localizing.front() == 0) std::printf("\n%d", dual.order);
    dual.status == atomopt::DualStatus::solved ? std::printf("%12.8f", std::abs(dual.gap))
                                               : std::printf("  infeasible");
  }
  std::printf("\n");
  example::print(atomopt::dual_at(problem, point, {.order = 1, .localizing = {1}}));

  // Orders (1, 0) see only the Taylor polynomials of degree 2, and that problem has no minimum.
  const auto step = atomopt::Polynomial::variable() - point;
  const auto taylor = [&](const atomopt::Polynomial& p) {
    return p(point) + p.derivative()(point) * step + p.derivative().derivative()(point) * pow(step, 2) / 2;
  };
  auto truncated = atomopt::Problem::minimize(taylor(problem.objective()));
  truncated.subject_to(taylor(problem.constraints().front().matrix(0, 0)) >= 0);
  const atomopt::Status status = atomopt::solve(truncated).status;
  std::printf("\n(1, 0) is infeasible because the truncated problem is %s: it is feasible again for x <= %.4f\n",
              std::string(to_string(status)).c_str(),
              atomopt::to_double(atomopt::feasible_set(truncated).parts.front().to.value_or(0)));
  std::ofstream("figure-2.svg") << atomopt::plot_truncation(problem, point, 3);
  std::ofstream("figure-3.svg") << atomopt::plot_truncation(problem, point, 1);

  const atomopt::Certification judged = atomopt::certify(problem, x0);
  example::print(x0, judged);

  // All of that in one call, which ends with an exact identity.
  const atomopt::Solution solution = atomopt::solve(problem, {.method = atomopt::Method::moments});
  std::printf("\n%s", atomopt::report(problem, solution).c_str());
  const bool closes = solution.moments && solution.moments->closed && solution.moments->order == 4;
  return closes && judged.verdict == atomopt::Verdict::global && status == atomopt::Status::unbounded ? 0 : 1;
}
