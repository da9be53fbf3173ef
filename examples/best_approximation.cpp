// A design: the best quartic for exp that is exact at 0 and never lies below it, and the atoms that prove it best.
#include <atomopt/atomopt.hpp>
#include <cstdio>
#include <fstream>

int main() {
  const auto x = atomopt::Expression::variable();
  atomopt::DesignProblem problem;
  const std::vector<atomopt::Expression> c = problem.find_list("c", 5);
  const atomopt::Expression d = problem.find("d");
  problem.minimize(d);
  problem.subject_to(polyval(c, x) - exp(x) <= d, 0, 1);
  problem.subject_to(polyval(c, x) >= exp(x), 0, 1);
  problem.subject_to(polyval(c, 0) == 1);

  const atomopt::Design best = atomopt::design(problem);
  std::printf("%s", atomopt::report(problem, best).c_str());
  std::ofstream("best-approximation.svg") << atomopt::plot_solution(problem, best);

  // Anyone can verify it from the text alone.
  const atomopt::CheckResult checked = atomopt::check_text(problem.to_string(), best.proof.to_json());
  return best.status == atomopt::DesignStatus::optimal && checked.accepted && best["c"].back() == 1 ? 0 : 1;
}
