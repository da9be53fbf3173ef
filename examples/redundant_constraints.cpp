// Berezovskyi's examples: the Lagrangian bound depends on how the same feasible set is written.
#include "print.hpp"

namespace {

atomopt::BoundResult bound(const char* name, const char* text,
                           atomopt::Redundant redundant = atomopt::Redundant::none) {
  atomopt::BoundResult result = atomopt::bound(atomopt::parse_multivariate_problem(text), {.redundant = redundant});
  example::print(name, result);
  return result;
}

}  // namespace

int main() {
  using example::has_bound;
  bool right = !bound("2 <= x <= 3", "min -x^2 s.t. 2 <= x <= 3").bound;
  right &= has_bound(bound("(x - 2)(x - 3) <= 0", "min -x^2 s.t. (x - 2)(x - 3) <= 0"), -9);
  right &= !bound("x = 3", "min -x^2 s.t. x == 3").bound;
  right &= has_bound(bound("x^2 = 9", "min -x^2 s.t. x^2 == 9"), -9);
  right &= has_bound(bound("[2, 3] from two loose discs", "min -x^2 s.t. (x + 2)^2 <= 25, (x - 5)^2 <= 9"), -73.0 / 7);
  right &= has_bound(bound("[2, 3] from a tight disc", "min -x^2 s.t. (x - 2)^2 <= 1, (x - 5)^2 <= 9"), -9);

  const std::string signs = "min a^2 + a*b + a*c + b*c s.t. a^2 == 1, b^2 == 1, c^2 == 1";
  right &= has_bound(bound("three signs", signs.c_str()), -0.5);
  right &= has_bound(bound("three signs, auto", signs.c_str(), atomopt::Redundant::automatic), 0);
  const atomopt::BoundResult lifted =
      bound("three signs, with d = abc lifted", (signs + ", d^2 == 1, d*c == a*b, d*b == a*c, d*a == b*c").c_str());
  example::print("the multipliers", {lifted.multipliers});
  for (const std::string& square : lifted.squares) std::printf("L - bound has the square %s\n", square.c_str());
  return right && has_bound(lifted, 0) && lifted.exact ? 0 : 1;
}
