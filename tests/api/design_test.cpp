// Designs whose optima are known in closed form, or from the theory of best approximation.
#include <fmt/format.h>

#include <numeric>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

Design designed(const std::string& text, const DesignOptions& options = {}) {
  const DesignProblem problem = parse_design(text);
  Design result = design(problem, options);
  INFO(text << "\n" << result.reason);
  if (result.status != DesignStatus::undecided) {
    CHECK(check_text(text, result.proof.to_json()).status == to_string(result.status));
    CHECK(parse_design(problem.to_string()).constraints().size() == problem.constraints().size());
  }
  return result;
}

void require_design_optimum(const std::string& text, const Rational& optimum, const Rational& error = 0) {
  const Design result = designed(text);
  INFO(text << "\n" << result.reason << " " << result.lower << " " << result.upper);
  REQUIRE(result.status == DesignStatus::optimal);
  const Rational lower = parse_number(result.lower);
  const Rational upper = parse_number(result.upper);
  CHECK(lower - error <= optimum);
  CHECK(optimum <= upper + error);
  CHECK(upper - lower <= std::max(abs(optimum) / 1000000, parse_number("1e-50")));
}

}  // namespace

TEST_CASE("The best approximation of a power is Chebyshev's, with his points as atoms", "[api]") {
  const std::string text = "find c[6], d; min d; abs(polyval(c, x) - x^6) <= d for x in [-1, 1]";
  require_design_optimum(text, Rational(1, 32));
  const Design result = designed(text);
  REQUIRE(result.atoms.size() == 7);
  for (int k = 0; k < 7; ++k) {
    const DesignAtom& atom = result.atoms[k];
    CHECK(near(to_double(atom.position.value_or(9)), -std::cos(M_PI * k / 6), 1e-3));
    CHECK(near(to_double(atom.weight), k % 6 == 0 ? 1.0 / 12 : 1.0 / 6, 1e-3));
    CHECK(atom.vector.front() == (k % 2 == 0 ? -1 : 1));
  }
  CHECK(near(to_double(result["c"][1]), 1.5, 1e-5));
  CHECK(contains(error_of([&] { result["q"]; }), "no unknown named 'q'"));
}

TEST_CASE("Designs are decided at any scale, and in any basis", "[api]") {
  // 2 (width / 4)^n.
  require_design_optimum("find c[20], d; min d; abs(polyval(c, x) - x^20) <= d for x in [100, 100.04]",
                         2 / power(100, 20));
  require_design_optimum("find c[9], d; min d; abs(chebval(x/2e6, c) - x^9) <= d for x in [0, 4e6]", 2 * power(10, 54));
  require_design_optimum("find c[40], d; min d; abs(chebval(cos(w), c) - cos(40w)) <= d for w in [0, pi]", 1);
  require_design_optimum("find c[3], d; min d; abs(sum(c[k]*cos(k*w), k, 0, 2) - cos(w)^3) <= d for w in [0, pi]",
                         Rational(1, 4));
  require_design_optimum("find c[3], d; min d; abs(polyval(c, x) - abs(x)) <= d for x in [-1, 1]", Rational(1, 8));
  require_design_optimum("find a, b, d; min d; abs(a + b*x - sqrt(x)) <= d for x in [-1, 1]", Rational(1, 8));
  require_design_optimum("find a, b, d; min d; abs(if(x < 0, a, b) - x) <= d for x in [-1, 2]", 1);
  // 1 / (x - a) is missed by (a - sqrt(a^2 - 1))^n / (a^2 - 1).
  require_design_optimum("find c[31], d; min d; abs(chebval(x, c) - 1/(x - 1.25)) <= d for x in [-1, 1]",
                         Rational(16, 9) / power(2, 30));
}

TEST_CASE("Degenerate designs are decided", "[api]") {
  require_design_optimum("find c[4], d; min d; abs(polyval(c, x) - x^2/3) <= d for x in [0, 2]", 0);
  require_design_optimum("find a, b, d; min d; abs(a*sin(x) + b*cos(x) - sin(x + 1)) <= d for x in [0, 3]", 0);
  require_design_optimum("find a, b; min a; a + b*x >= -x^2 for x in [-1, 1]", 0);
  require_design_optimum("find c[5], d; min d; abs(x*polyval(c, x) - cos(x)) <= d for x in [0, 1]", 1);
  require_design_optimum("find c[6], d; min d; abs(polyval(c, x) - sign(x)) <= d for x in [-1, 1]", 1);
  require_design_optimum("find c[4]; min polyval(c, 1/3); polyval(c, x) >= x^4 for x in [0, 1]", Rational(1, 81));
  require_design_optimum("find a, b, c, d, idle; min d; abs(a*x + 2b*x + c - x^2) <= d for x in [0, 1]",
                         Rational(1, 8));
  require_design_optimum("find c[3]; max c[0]; x^2 <= polyval(c, x) <= x^2 for x in [0, 1]", 1);
  // Cantelli's bound on a tail.
  require_design_optimum(
      "find c[3]; min c[0] + c[2]; polyval(c, x) >= 0 for x in [-9, 9]; polyval(c, x) >= 1 for x in [2, 9]",
      Rational(1, 5));
}

TEST_CASE("A range may be open at a hole, at a jump, or where the optimum is only approached", "[api]") {
  require_design_optimum("find a; min a; a >= -x for x in (0, 1]", 0);
  require_design_optimum("find a; min a; a > -sin(x) for x in (0, pi)", 0);
  require_design_optimum("find a; min a; a*x > sin(x) for x in (0, 1]", 1);
  require_design_optimum("find a, d; min d; abs(a - floor(x)) <= d for x in [0, 2)", Rational(1, 2));
  require_design_optimum("find a; min a; a >= (x - sin(x))/x^3 for x in (0, 1)", Rational(1, 6));
}

TEST_CASE("A hole may lie at an irrational end", "[api]") {
  require_design_optimum("find a; min a; a >= cos(x)/(pi/2 - x) for x in [0, pi/2]", 1);
  require_design_optimum("find a; max a; a*(pi - x)^2 <= 1 + cos(x) for x in [pi, 4]", parse_number("0.47004165"),
                         parse_number("1e-8"));
  require_design_optimum("find a; min a; a >= (1 + cos(x))/(pi - x)^2 for x in [0, pi]", Rational(1, 2));
}

TEST_CASE("A function that cancels is sampled with more bits", "[api]") {
  // The least value is at 30, where the series 1/(x sqrt(pi)) (1 - 1/(2x^2) + 3/(4x^4) - ...) has converged.
  require_design_optimum("find a; max a; a <= erfc(x)*exp(x^2) for x in [0, 30]", parse_number("0.018795888861"),
                         parse_number("1e-12"));
}

TEST_CASE("Roots that a relative error forces at both ends give the design that is written with them", "[api]") {
  const std::string rest = "polyval(c, x)/lgamma(x) - 1) <= d for x in [1, 2]";
  const Design factored = designed("find c[6], d; min d; abs((x - 1)*(x - 2)*" + rest, {parse_number("1e-10")});
  require_design_optimum("find c[8], d; min d; abs(" + rest, parse_number(factored.upper), parse_number("1e-15"));
}

TEST_CASE("A relative error forces roots between the samples too", "[api]") {
  for (const auto& [function, factor, range] :
       std::vector<std::array<std::string, 3>>{{"log(x/3)", "(x - 3)", "[1, 5]"},
                                               {"log(x/0.7)", "(x - 0.7)", "[0.5, 1]"},
                                               {"log(x + 1.3)", "(x + 0.3)", "[-1, 1]"}}) {
    const std::string rest = fmt::format("polyval(c, x)/{} - 1) <= d for x in {}", function, range);
    const Design factored =
        designed(fmt::format("find c[13], d; min d; abs({}*{}", factor, rest), {parse_number("1e-12")});
    const Rational optimum = parse_number(factored.upper);
    require_design_optimum("find c[14], d; min d; abs(" + rest, optimum, optimum / 100000000);
  }
}

TEST_CASE("A strict inequality fails where all its terms vanish", "[api]") {
  const std::string lyapunov = "find c[3]; let V = x^2*polyval(c, x); V > 0 for x in ";
  CHECK(designed(lyapunov + "[-1, 0) or x in (0, 1]; diff(V, x)*sin(x) > 0 for x in (0, 1]").status ==
        DesignStatus::optimal);
  const Design with_zero = designed(lyapunov + "[-1, 1]");
  REQUIRE(with_zero.status == DesignStatus::infeasible);
  CHECK(with_zero.atoms.at(0).position == Rational(0));
}

TEST_CASE("Equalities are met exactly, also those that the inequalities force", "[api]") {
  require_design_optimum(
      "find c[2], d; min d; abs(polyval(c, x) - x^2) <= d for x in [0, 1]; polyval(c, 0) == 0; sum(c) == 1",
      Rational(1, 4));
  require_design_optimum("find a, b; max 3a + 2b; a + b <= 4; a + 3b <= 6; [a, b] >= 0", 12);
  const Design odd = designed(
      "find c[4], d; min d; abs(polyval(c, x) - exp(x)) <= d for x in [0, 1]\n"
      "polyval(c, -x) == -polyval(c, x) for x in [0, 1]; diff(polyval(c, x), x) == 1/3 for x == 0");
  CHECK(odd["c"] == std::vector<Rational>{odd["c"][0], 0, Rational(1, 3), 0});
  for (const char* error : {"abs(polyval(c, x)/log(x) - 1) <= d", "abs(polyval(c, x) - log(x)) <= d*abs(log(x))"}) {
    const Design relative = designed(std::string("find c[6], d; min d; ") + error + " for x in [0.5, 2]");
    REQUIRE(relative.status == DesignStatus::optimal);
    const std::vector<Rational> c = relative["c"];
    CHECK(std::accumulate(c.begin(), c.end(), Rational(0)) == 0);
    CHECK(near(relative.value, 0.0014416268, 1e-9));
  }
}

TEST_CASE("A spike between the samples is found by the provers", "[api]") {
  require_design_optimum("find a, d; min d; abs(a - exp(-1e10*(x - 0.123456)^2)) <= d for x in [0, 1]", Rational(1, 2),
                         parse_number("1e-99"));
}

TEST_CASE("A limit on a filter's gain leaves it an error far below that limit", "[api]") {
  const Design result = designed(
      "find c[26], d; let g = cos(w/2)*chebval(cos(w), c); min d\n"
      "10abs(g - 1) <= d for w in [0, 0.15pi]; abs(g) <= d for w in [0.8pi, pi]; abs(g) <= 1.25 for w in [0, pi]");
  CHECK(result.status == DesignStatus::optimal);
  CHECK(near(result.value, 3.831065e-15, 1e-20));
}

TEST_CASE("Matrix inequalities are designed, and refuted", "[api]") {
  require_design_optimum("find t; min t; [t, 3sin(x); 3sin(x), t - 8] >= 0 for x in [0, 2]", 9);
  require_design_optimum(
      "find symmetric P[3, 3]; min P[0, 0] + P[1, 1] + P[2, 2]; let v = [1; x; 0]; P >= v*v' for x in [-1, 1]", 4,
      parse_number("1e-9"));
  const std::string stability = "find symmetric P[2, 2]; let A = [0, 1; -1, k]; P > 0; A'*P + P*A < 0 for k in ";
  CHECK(designed(stability + "[-1, -0.5]").status == DesignStatus::optimal);
  CHECK(designed(stability + "[-1, 0.5]").status == DesignStatus::infeasible);
}

TEST_CASE("Infeasible and unbounded designs are proven", "[api]") {
  const std::string within = "find c[6]; abs(polyval(c, x) - x^6) <= ";
  CHECK(designed(within + "0.0312 for x in [-1, 1]").status == DesignStatus::infeasible);
  CHECK(designed(within + "0.0313 for x in [-1, 1]").status == DesignStatus::optimal);
  CHECK(designed("find a; min a; a == 1; 2a == 3").status == DesignStatus::infeasible);
  CHECK(designed("find a, b; min b; a*x >= 1 for x in [-1, 1]").status == DesignStatus::infeasible);
  const Design falling = designed("find c[3], d; max d; abs(polyval(c, x) - exp(x)) <= d for x in [0, 1]");
  REQUIRE(falling.status == DesignStatus::unbounded);
  CHECK(falling.direction.back() > 0);
  CHECK(falling.lower.empty());
  // No double is that large.
  const Design stored = designed("find double a; max a; a >= 0");
  CHECK(stored.status == DesignStatus::undecided);
  CHECK(stored.upper.empty());
}

TEST_CASE("Stored unknowns are stored, and make up for each other", "[api]") {
  const std::string rest =
      " c[9], d; min d; abs(polyval(c, x) - 2^x) <= d for x in [0, 1]; polyval(c, 0) == 1; polyval(c, 1) == 2";
  const Design single = designed("find float" + rest);
  REQUIRE(single.status == DesignStatus::feasible);
  for (const Rational& value : single["c"]) CHECK(exact(static_cast<float>(to_double(value))) == value);
  CHECK(!contains(to_json(single).substr(0, to_json(single).find("atoms")), "/"));
  // Rounding each coefficient alone would leave some 1e-8.
  CHECK(single.value < 1e-9);
  CHECK(parse_number(single.lower) <= parse_number(designed("find" + rest).upper));
  CHECK(designed("find double c[3], d; min d; abs(polyval(c, x) - 2^x) <= d for x in [0, 1]").status ==
        DesignStatus::optimal);
}

TEST_CASE("Stored unknowns meet several equalities exactly, at little cost", "[api]") {
  for (const char* rest : {" c[8], d; min d; abs(polyval(c, x)/sin(pi*x) - 1) <= d for x in [-1, 1]",
                           " c[8], d; min d; abs(polyval(c, x) - exp(x)) <= d for x in [0, 3]\n"
                           "polyval(c, 1) == 2.75; polyval(c, 2) == 7.375; polyval(c, 3) == 20"}) {
    const Design stored = designed(std::string("find double") + rest);
    REQUIRE(stored.status != DesignStatus::undecided);
    CHECK(stored.value < 1.0001 * to_double(parse_number(stored.lower)));
    for (const Rational& value : stored["c"]) CHECK(exact(to_double(value)) == value);
  }
  CHECK(designed("find double a; min a; 3a == 1").status == DesignStatus::undecided);
}

TEST_CASE("More stored unknowns than can be told apart do no worse than fewer", "[api]") {
  const auto error_with = [](int terms) {
    const Design stored =
        designed(fmt::format("find float c[{}], d; min d; abs(polyval(c, x) - sqrt(x)) <= d for x in [0, 1]", terms));
    REQUIRE(stored.status == DesignStatus::feasible);
    return stored.value;
  };
  CHECK(error_with(25) < error_with(9));
  CHECK(designed("find double c[15], d; min d; abs(chebval(cos(w), c) - 1) <= d for w in [0.6, 0.7]").value < 1e-14);
}

TEST_CASE("A pole that no design makes up for is named", "[api]") {
  for (const auto& [function, place] : {std::pair{"log(x)", "near 0,"}, {"tan(x)", "near 1.5707963"}}) {
    const Design result =
        designed(fmt::format("find c[4], d; min d; d >= 0; abs(polyval(c, x) - {}) <= d for x in [0, 2]", function));
    CHECK(result.status == DesignStatus::undecided);
    CHECK(contains(result.reason, "constraint 1 has a term without a bound"));
    CHECK(contains(result.reason, place));
  }
}

TEST_CASE("A stopped design keeps what it has", "[api]") {
  const DesignProblem problem = parse_design("find c[6], d; min d; abs(polyval(c, x) - x^6) <= d for x in [-1, 1]");
  for (const bool waits_for_bound : {false, true}) {
    bool stops = false;
    DesignOptions options;
    options.control.cancelled = [&] { return stops; };
    options.interim = [&](const Design& so_far) { stops = stops || !waits_for_bound || !so_far.lower.empty(); };
    const Design result = design(problem, options);
    CHECK(result.stop_reason == StopReason::cancelled);
    CHECK(result.proof.empty());
    CHECK(result.estimated_values);
    CHECK(near(to_double(result["d"].front()), 1.0 / 32, 1e-6));
    CHECK(result.upper.empty());
    CHECK(result.lower.empty() != waits_for_bound);
  }
}

TEST_CASE("Names stay text in the JSON and the plot of a design", "[api]") {
  DesignProblem problem;
  const Expression level = problem.find("a\"b");
  problem.minimize(level).subject_to(level >= sin(Expression::variable()), DesignRange{0, 2, true, true, "<x>"});
  const Design result = design(problem);
  CHECK(contains(to_json(result), R"("a\"b": "1.0)"));
  CHECK(contains(plot_solution(problem, result), "&#60;x&#62;"));
  CHECK(contains(error_of([&] { DesignProblem().minimize(level); }), "another design"));
  CHECK(contains(error_of([&] { problem.subject_to(level >= Expression::variable()); }), "needs a range"));
}

TEST_CASE("A long Chebyshev series of a cosine is solved as waves, and its ties are listed", "[api]") {
  std::vector<Expression> coefficients(201);
  coefficients.back() = 1;
  ExpressionProblem problem = ExpressionProblem::maximize(abs(chebval(cos(Expression::variable()), coefficients)));
  problem.subject_to(Expression::variable() >= 1).subject_to(Expression::variable() <= 2);
  const Solution solution = solve(problem);
  CHECK(solution.value == 1);
  CHECK(solution.points.size() == 64);
  CHECK(contains(solution.proof.to_json(), "summed_cosines"));
  CHECK(check_text(problem.to_string(), solution.proof.to_json()).accepted);
}

}  // namespace atomopt::test
