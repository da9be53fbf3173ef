// Waves on the line and on rays.
#include <numbers>

#include "tests/api/known_optima.hpp"

namespace atomopt::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

struct Repeating {
  const char* text;
  double period;
  /// As shares of the period.
  std::vector<double> points;
};

void check_one_period(const Repeating& wanted, const std::optional<Rational>& period,
                      const std::vector<Rational>& points) {
  CHECK(near(to_double(period.value()), wanted.period, 1e-14 * wanted.period));
  REQUIRE(points.size() == wanted.points.size());
  for (int k = 0; k < count(points); ++k) CHECK(near(to_double(points[k]) / wanted.period, wanted.points[k], 1e-10));
}

std::vector<Rational> positions(const std::vector<ListedPoint>& listed) {
  std::vector<Rational> points(listed.size());
  std::ranges::transform(listed, points.begin(), &ListedPoint::point);
  return points;
}

/// With the ends as shares of a turn.
std::string shares_of(const std::vector<FeasiblePart>& parts) {
  const auto end = [](const std::optional<Rational>& x) { return x ? to_decimal(*x / exact(turn), 6) : "inf"; };
  std::string text;
  for (const FeasiblePart& part : parts)
    text += (part.from_closed ? "[" : "(") + end(part.from) + " " + end(part.to) + (part.to_closed ? "]" : ")");
  return text;
}

}  // namespace

TEST_CASE("The minimizers of one period are listed, each once", "[api]") {
  const std::vector<Repeating> cases{{"max sin(x) + cos(x)", turn, {0.125}},
                                     {"max cos(x)", turn, {0}},
                                     {"max cos(x), x >= 0", turn, {0}},
                                     {"max cos(x), x > 0", turn, {1}},
                                     {"max cos(x), x <= 0", turn, {0}},
                                     {"max cos(x), x < 0", turn, {-1}},
                                     {"min sin(x), x >= sqrt(2), x >= 2*pi", turn, {1.75}},
                                     {"min tan(x)^2 + cot(x)^2", turn, {0.125, 0.375, 0.625, 0.875}},
                                     {"max sin(x)^2/(1 - cos(x))", turn, {0}},
                                     {"max cos(x/2) + cos(x/3)", 6 * turn, {0}},
                                     {"max sin(2*pi*50*t), t >= 1", 0.02, {50.25}},
                                     {"max sin(sqrt(2)*x) - cos(2*sqrt(2)*x)", turn / std::numbers::sqrt2, {0.25}},
                                     {"max cos(x/pi) + cos(2x/pi)", turn * std::numbers::pi, {0}},
                                     {"min cos(x + sin(x)/2)", turn, {0.5}},
                                     {"max sin(1e20*x)", turn / 1e20, {0.25}},
                                     {"min sin(x), [1, cos(x); cos(x), 1] > 0", turn, {0.75}},
                                     {"let s = 1i*w; max abs(1/(1 + 0.5exp(-s))), w >= 0", turn, {0.5}}};
  for (const Repeating& each : cases) {
    const Solution solution = solve(parse_expression_problem(each.text));
    const CheckResult checked = check_text(each.text, solution.proof.to_json());
    INFO(each.text << ": " << to_json(solution) << checked.failure);
    REQUIRE(checked.status == "optimal");
    CHECK(checked.period == solution.period);
    check_one_period(each, solution.period, solution.rational_points);
  }
}

TEST_CASE("The roots of one period are listed, each once", "[api]") {
  const std::vector<Repeating> cases{{"sin(x)", turn, {0, 0.5}},
                                     {"sin(x), x > 0", turn, {0.5, 1}},
                                     {"sin(x), x <= 0", turn, {-0.5, 0}},
                                     {"sin(x + 1e-20)", turn, {0, 0.5}},
                                     {"sin(x + 1e-20), x >= 0", turn, {0.5, 1}},
                                     {"cos(x) = 1", turn, {0}},
                                     {"sin(sqrt(2)*x)", turn / std::numbers::sqrt2, {0, 0.5}},
                                     {"sin(pi*x), x >= 7.5", 2, {4, 4.5}},
                                     {"sin(x) + 2", turn, {}}};
  for (const Repeating& each : cases) {
    const Roots found = roots(parse_equation(each.text));
    const CheckResult checked = check_text(each.text, found.proof.to_json());
    INFO(each.text << ": " << to_json(found) << checked.failure);
    REQUIRE(checked.status == "complete");
    check_one_period(each, found.period, positions(found.roots));
    check_one_period(each, checked.period, positions(checked.lists.roots));
  }
}

TEST_CASE("The start of a period is an extremum only as a turn, or as the end of the ray", "[api]") {
  const auto check_minima = [](const Repeating& wanted) {
    const Extrema found = extrema(parse_function(wanted.text));
    INFO(wanted.text << ": " << to_json(found));
    CHECK(found.status == ListStatus::complete);
    check_one_period(wanted, found.period, positions(found.minima));
  };
  check_minima({"sin(x)", turn, {0.75}});
  check_minima({"sin(x), x >= 0", turn, {0, 0.75}});
  check_minima({"-cos(x)", turn, {0}});
  check_minima({"-cos(x), x > 0", turn, {1}});
  check_minima({"abs(sin(x))", turn, {0, 0.5}});
  check_minima({"tan(x)", turn, {}});
}

TEST_CASE("Intervals are cut at the ends of the period, unless they fill the line", "[api]") {
  const std::vector<std::pair<std::string, std::string>> cases{{"sin(x) >= 0", "[0 0.5]"},
                                                               {"sin(x) <= 0", "[0.5 1]"},
                                                               {"sin(x) >= 0, x > 0", "(0 0.5][1 1]"},
                                                               {"cos(x) > 0", "[0 0.25)(0.75 1]"},
                                                               {"cos(x) >= 0, x < 0", "[-1 -0.75][-0.25 0)"},
                                                               {"cos(x) != 1", "(0 1)"},
                                                               {"cos(x) == 1", "[0 0]"},
                                                               {"sin(x) < 2", "(inf inf)"},
                                                               {"sin(x) < 2, x <= 0", "(inf 0]"},
                                                               {"sin(x) > 2", ""}};
  for (const auto& [text, wanted] : cases) {
    const FeasibleSet found = feasible_set(parse_expression_constraints(text));
    INFO(text);
    CHECK(found.decided);
    CHECK(shares_of(found.parts) == wanted);
    CHECK(shares_of(check_text(text, found.proof.to_json()).lists.parts) == wanted);
  }
  CHECK(shares_of(solve(parse_expression_problem("min max(sin(x), 0)")).optimal_intervals) == "[0.5 1]");
}

TEST_CASE("Waves that grow, poles that repeat and constraints that never hold are decided", "[api]") {
  const std::vector<std::pair<std::string, std::string>> cases{{"min x*sin(x)", "unbounded"},
                                                               {"max exp(x)*sin(3x)", "unbounded"},
                                                               {"min x*sin(x), x <= 0, cos(x) >= 0.9", "unbounded"},
                                                               {"min x, sin(x) >= 0.5", "unbounded"},
                                                               {"min tan(x), x >= 2", "unbounded"},
                                                               {"min x^2, sin(x) + cos(x) > 1.5", "infeasible"},
                                                               {"min sqrt(sin(x) + cos(x) - 1.5)", "infeasible"}};
  for (const auto& [text, status] : cases) {
    const Solution solution = solve(parse_expression_problem(text));
    INFO(text << ": " << to_json(solution));
    CHECK(check_text(text, solution.proof.to_json()).status == status);
  }
  CHECK(near(to_double(solve(parse_expression_problem("min 1/(cos(x) - 1), x > 0")).at.value()), turn, 1e-12));
}

TEST_CASE("Between bounds that are many periods apart, each image of a minimizer is listed", "[api]") {
  struct Images {
    const char* text;
    double first;
    double step;
    int count;
  };
  for (const auto& [text, first, step, images] :
       std::vector<Images>{{"max sin(x) + cos(x), 0 <= x <= 1e5", turn / 8, turn, 15916},
                           {"max cos(x), -5000*pi <= x <= 5000*pi", -2500 * turn, turn, 5001},
                           {"max cos(x), 0.001 <= x <= 6000*pi - 0.001", turn, turn, 2999},
                           {"max sin(x), 1e9 <= x <= 1e9 + 2e4", 159154943.25 * turn, turn, 3183},
                           {"min cos(x), sin(x) == 1/2, -2e4 <= x <= 0", (5.0 / 12 - 3183) * turn, turn, 3183},
                           {"min mod(x, 3), 0 <= x <= 3e4", 0, 3, 10001},
                           {"min sqrt(sin(1000*pi*x)), 0 <= x <= 5", 0, 0.001, 5001}}) {
    const Solution solution = solved_and_checked(text);
    INFO(text);
    CHECK((solution.route == "span" && solution.attained && !solution.more_points && !solution.period));
    REQUIRE(count(solution.points) == images);
    int misses = 0;
    for (int k = 0; k < images; ++k)
      misses += int{!near(solution.points[k], first + k * step, 1e-12 * std::abs(first + k * step))};
    CHECK(misses == 0);
  }
}

TEST_CASE("A long span keeps the intervals, limits and poles of its periods", "[api]") {
  const Solution clipped = solved_and_checked("max min(cos(x), 1/2), 0 <= x < 6000*pi");
  REQUIRE(clipped.optimal_intervals.size() == 3001);
  CHECK(shares_of({clipped.optimal_intervals[0], clipped.optimal_intervals[1], clipped.optimal_intervals.back()}) ==
        "[0 0.166667][0.833333 1.16667][2999.83 3000)");
  CHECK_FALSE(solved_and_checked("max x - floor(x), 0 <= x <= 1e4").attained);
  CHECK(solved_and_checked("min sin(x), cos(x) > 2, 0 <= x <= 1e6").status == Status::infeasible);
  const double pole = to_double(solved_and_checked("min tan(x), -1e7 <= x <= -100").at.value());
  CHECK((pole < -100 && std::abs(std::cos(pole)) < 1e-9));
  const Solution some = solved_and_checked("max sin(x) + cos(x), 0 <= x <= 1e9");
  CHECK((some.more_points && near(some.points.at(0), turn / 8, 1e-12)));
}

TEST_CASE("A minimizer is global in every period", "[api]") {
  const Certification judged = certify(parse_expression_problem("max sin(x)"), exact(10.25 * turn));
  CHECK(judged.verdict == Verdict::global);
  CHECK(judged.minimizer_nearby);
  CHECK_FALSE(judged.better_point.has_value());
}

TEST_CASE("What does not repeat gets no period", "[api]") {
  for (const char* text :
       {"min sin(x)/x", "min sin(x) + sin(sqrt(2)*x)", "min sin(x) + 0*sqrt(x)", "min sin(x), x != 3",
        "min sin(x), 0 <= x <= 100", "min sin(x), x^2 >= 1", "min sin(x*cos(x))", "min sin(1/x)"}) {
    INFO(text);
    CHECK_FALSE(solve(parse_expression_problem(text), {.control = {2}}).period.has_value());
  }
}

}  // namespace atomopt::test
