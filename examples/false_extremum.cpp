// Example 2 of Pozdyayev's paper: the full dual exposes a local minimizer, and the reduced dual cannot.
#include "print.hpp"

int main() {
  const atomopt::Problem problem = atomopt::parse_problem("minimize (x - 1/10)^2 subject to -2x^4 + 4x^2 - 1 >= 0");
  const double x0 = std::sqrt(1 - std::sqrt(2.0) / 2);
  example::print(atomopt::find_atoms(problem, {.order = 2}));

  for (const double candidate : {x0, -x0}) {
    std::printf("\n--- at %.4f ---\n", candidate);
    // The full Z is the same at both points (Theorem 1); only tr F Z differs.
    for (const int order : {2, 1})
      example::print(atomopt::dual_at(problem, atomopt::exact(candidate), {.order = order}));
  }

  const atomopt::Certification right = atomopt::certify(problem, x0);
  const atomopt::Certification left = atomopt::certify(problem, -x0);
  example::print(x0, right);
  example::print(-x0, left);

  // All of that in one call, which ends with an exact identity.
  const atomopt::Solution solution = atomopt::solve(problem, {.method = atomopt::Method::moments});
  std::printf("\n%s", atomopt::report(problem, solution).c_str());
  const bool closes = solution.moments && solution.moments->closed && solution.moments->order == 2;
  return closes && right.verdict == atomopt::Verdict::global && left.verdict == atomopt::Verdict::local ? 0 : 1;
}
