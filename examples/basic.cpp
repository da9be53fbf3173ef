// Example 1 of Pozdyayev's "Dual form reduction in the atomic optimization method": two global minimizers.
#include <fstream>

#include "print.hpp"

int main() {
  const auto x = atomopt::Polynomial::variable();
  auto problem = atomopt::Problem::minimize(pow(x, 2));
  problem.subject_to(-2 * pow(x, 4) + 4 * pow(x, 2) >= 1);
  const double x0 = std::sqrt(1 - std::sqrt(2.0) / 2);

  // The primal: of three atoms, only those at a minimizer keep weight.
  example::print(atomopt::find_atoms(problem, {.order = 2}));

  // The dual at x0, full and reduced. The last block of Z is the Lagrange multiplier in both.
  const atomopt::DualResult full = atomopt::dual_at(problem, atomopt::exact(x0), {.order = 2});
  example::print(full);
  example::print(atomopt::dual_at(problem, atomopt::exact(x0), {.order = 1}));
  std::ofstream("figure-1.svg") << atomopt::plot_truncation(problem, atomopt::exact(x0), 2);

  // Those gaps are estimates. This is a proof.
  const atomopt::Certification judged = atomopt::certify(problem, x0);
  example::print(x0, judged);

  // All of that in one call, which ends with an exact identity.
  const atomopt::Solution solution = atomopt::solve(problem, {.method = atomopt::Method::moments});
  std::printf("\n%s", atomopt::report(problem, solution).c_str());
  const bool closes = solution.moments && solution.moments->closed && solution.moments->order == 2;
  return closes && judged.verdict == atomopt::Verdict::global && std::abs(full.gap) < 1e-6 ? 0 : 1;
}
