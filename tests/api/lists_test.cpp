// extrema, roots and the proof of feasible.
#include <numbers>
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

using std::numbers::pi;
constexpr double root_two = std::numbers::sqrt2;

void check_points(const std::vector<ListedPoint>& found, const std::vector<ListedPoint>& proven,
                  const std::vector<double>& wanted) {
  REQUIRE(found.size() == wanted.size());
  REQUIRE(proven.size() == wanted.size());
  for (int k = 0; k < count(wanted); ++k) {
    CHECK(near(to_double(found[k].point), wanted[k], 1e-14 * std::abs(wanted[k])));
    CHECK(proven[k].from <= found[k].point);
    CHECK(found[k].point <= proven[k].to);
    CHECK(to_double(proven[k].to - proven[k].from) <= 1e-9 * std::abs(wanted[k]) + 1e-100);
  }
}

Extrema checked_extrema(const std::string& text, const std::vector<double>& minima, const std::vector<double>& maxima) {
  Extrema found = extrema(parse_function(text));
  const CheckResult checked = check_text(text, found.proof.to_json());
  INFO(text << ": " << to_json(found) << checked.failure);
  CHECK(found.status == ListStatus::complete);
  CHECK(checked.status == "complete");
  check_points(found.minima, checked.lists.minima, minima);
  check_points(found.maxima, checked.lists.maxima, maxima);
  return found;
}

Roots checked_roots(const std::string& text, const std::vector<double>& points) {
  Roots found = roots(parse_equation(text));
  const CheckResult checked = check_text(text, found.proof.to_json());
  INFO(text << ": " << to_json(found) << checked.failure);
  CHECK(found.status == ListStatus::complete);
  CHECK(checked.status == "complete");
  check_points(found.roots, checked.lists.roots, points);
  return found;
}

std::string range_json(const std::string& text) {
  const std::string json = to_json(extrema(parse_function(text)));
  const std::size_t start = json.find("\"range\": ") + 9;
  return json.substr(start, json.find(", \"open\"") - start);
}

}  // namespace

TEST_CASE("Ends, kinks and turns are extrema, and inflections, poles and open ends are not", "[api]") {
  checked_extrema("x^3 - 3x for x in [-3, 3)", {-3, 1}, {-1});
  checked_extrema("max x^3 - 3x", {1}, {-1});
  checked_extrema("(x^2 - 2)^3", {0}, {});
  checked_extrema("abs(x^2 - 2)", {-root_two, root_two}, {0});
  checked_extrema("1/x^2", {}, {});
  checked_extrema("x^3/x", {}, {});
  checked_extrema("x, x^2*(x - 1) >= 0", {0, 1}, {0});
  checked_extrema("abs(sin(x^2)) for x in [1, 2]", {1, std::sqrt(pi)}, {std::sqrt(pi / 2), 2});
  checked_extrema("x - sin(x) for x in [-7, 7]", {-7}, {7});
  checked_extrema("cbrt(exp(x) - 3)", {}, {});
  checked_extrema("x*log(x)", {std::exp(-1)}, {});
  checked_extrema("(x^2 - 2)^3*exp(x)", {-3 + std::sqrt(11)}, {-3 - std::sqrt(11)});
  checked_extrema("exp(x^3/3 - 3x^2 + (9 - 1e-14)*x)", {3 + 1e-7}, {3 - 1e-7});
}

TEST_CASE("A level stretch is flat, and its ends are no strict extrema", "[api]") {
  for (const char* text : {"max(abs(x), 1)", "exp(max(abs(x), 1))", "exp(sqrt(max(abs(x) - 1, 0)))"}) {
    const Extrema found = checked_extrema(text, {}, {});
    REQUIRE(found.flat.size() == 1);
    CHECK(found.flat[0].from == -1);
    CHECK(found.flat[0].to == 1);
    CHECK(found.flat[0].to_closed);
  }
}

TEST_CASE("At a break the jump decides, and then the slope", "[api]") {
  checked_extrema("piecewise(x, [0, 1, 2], [x, x])", {0}, {2});
  checked_extrema("piecewise(x, [0, 1, 2], [x, x + 1])", {0}, {2});
  checked_extrema("piecewise(x, [0, 1, 2], [x, x - 1e-30])", {0, 1}, {2});
  checked_extrema("piecewise(x, [0, 1, 2], [x, 3 - x])", {0, 2}, {1});
  checked_extrema("piecewise(x, [0, 1, 2], [sin(x), 1 - x])", {0, 2}, {});
  const Extrema steps = checked_extrema("piecewise(x, [0, 1, 2, 3], [1, 2, 2])", {}, {});
  CHECK(contains(
      to_json(steps),
      R"([{"from": 0, "to": 1, "from_closed": true, "to_closed": false}, {"from": 1, "to": 3, "from_closed": true,)"));
  checked_roots("piecewise(x, [0, 1, 2, 3], [x - 1, 1, x - 2])", {2});
}

TEST_CASE("Values are right at roots and edges, and the range counts limits", "[api]") {
  CHECK(checked_extrema("(x^2 - 2)^4", {-root_two, root_two}, {0}).minima[0].value == 0);
  CHECK(checked_extrema("1 + sqrt(2 - x^2)", {-root_two, root_two}, {0}).minima[0].value == 1);
  CHECK(to_double(checked_extrema("(x^2 - 2)^2 + 1e-60", {-root_two, root_two}, {0}).minima[0].value) == 1e-60);
  CHECK(extrema(parse_function("T(20, x)^2")).minima.at(3).value == 0);
  CHECK(range_json("x^2, x^2 < 2") == "[0, 2]");
  CHECK(range_json("x^2") == "[0, null]");
  CHECK(range_json("1/(1 + x^2)") == "[0, 1]");
  CHECK(range_json("x for x in (2, 3)") == "[2, 3]");
  CHECK(range_json("piecewise(x, [0, 1, 2], [x, 0.5])") == "[0, 1]");
  CHECK(range_json("x, x^2 < 0") == "null");
}

TEST_CASE("Roots are found once each, whether or not they cross", "[api]") {
  CHECK(checked_roots("x^2 = 2", {-root_two, root_two}).roots[0].crosses);
  CHECK_FALSE(checked_roots("(x^2 - 2)^2*exp(x)", {-root_two, root_two}).roots[0].crosses);
  checked_roots("(x^2 - 1)/(x - 1)", {-1});
  checked_roots("sin(x) for x in [0, 2pi]", {0, pi, 2 * pi});
  checked_roots("sin(x - 0x1.3333333333333p-2) for x in [0x1.3333333333333p-2, 1]", {0.3});
  checked_roots("2^x == 8 for x in [2, 4]", {3});
  checked_roots("2^(x + 3) == 8", {0});
  checked_roots("sqrt(x) == x - 2", {4});
  checked_roots("f(t) = t^3 - 1e-300", {1e-100});
  checked_roots("y = x^2 - 4", {-2, 2});
  checked_roots("(1 + r)^(-360)*exp(r) == 1, 0 <= r <= 1", {0});
  checked_roots("let f(u) = u^2; f(x) = 4, x > 0", {2});
  CHECK(checked_roots("max(x, 0)*(x - 1)", {1}).intervals.at(0).to == 0);
  CHECK(roots(parse_equation("x, x^2 < 0")).status == ListStatus::infeasible);
}

TEST_CASE("Long series keep their basis and their frame", "[api]") {
  std::vector<double> nodes;
  nodes.reserve(64);
  for (int k = 0; k < 64; ++k) nodes.push_back(5 - std::cos(pi * (k + 0.5) / 64));
  checked_roots("T(3, x)", {-std::sqrt(0.75), 0, std::sqrt(0.75)});
  CHECK(extrema(parse_function("T(20, x)^2")).maxima.size() == 19);
  checked_roots("T(64, x - 5)", nodes);
  checked_roots("T(64, 5 - x)^2", nodes);
}

TEST_CASE("What is in doubt is named, and the rest is still listed and proven", "[api]") {
  const std::string text = "(x - 5)*(exp(x^2 - 1) - e*(x^2 - 1)), x >= 0";
  const Roots found = roots(parse_equation(text));
  CHECK(found.stop_reason == StopReason::unresolved);
  REQUIRE(found.open.size() == 1);
  CHECK(found.open[0].from <= exact(1.4142136));
  CHECK(found.open[0].to >= exact(1.4142135));
  CHECK(found.open[0].to < exact(1.414214));
  const CheckResult checked = check_text(text, found.proof.to_json());
  CHECK(checked.status == "undecided");
  check_points(found.roots, checked.lists.roots, {5});

  const Roots endless = roots(parse_equation("sin(1/x) for x in (0, 1]"));
  CHECK(endless.status == ListStatus::undecided);
  CHECK(near(to_double(endless.roots.back().point), 1 / pi, 1e-15));
  CHECK(endless.open.back().to < exact(0.01));

  const Extrema stopped = extrema(parse_function("x^2"), {{0.0}});
  CHECK(stopped.stop_reason == StopReason::time_limit);
  CHECK(contains(to_json(stopped), R"("open": [{"from": null, "to": null}])"));
}

TEST_CASE("A feasible set has a proof, which gives the same set", "[api]") {
  for (const char* text : {"stable((s + 1)^3 + k, s)", "k^2*(k - 1) >= 0, k < 2", "exp(x) > 3 or x == 0", "x^2 < 0",
                           "max eigmin([x, 1; 1, 1/x])", "min piecewise(x, [0, 1, 2], [log(x), x])"}) {
    const FeasibleSet set = feasible_set(parse_expression_constraints(text));
    const std::string json = to_json(set);
    INFO(text << ": " << json);
    CHECK(set.open.empty());
    CHECK(to_json(check_text(text, set.proof.to_json())).ends_with(json.substr(json.find("\"intervals\""))));
  }
  const FeasibleSet estimated = feasible_set(parse_expression_constraints("log(x) >= 1, x >= e"));
  CHECK(estimated.decided);
  CHECK(estimated.open.size() == 1);
  CHECK(estimated.parts.at(0).from_closed);
}

TEST_CASE("Lists refuse what they cannot read, and say where", "[api]") {
  CHECK(contains(error_of([] { parse_function("x^2 == 2"); }), "<text>:1:5: unexpected '=='"));
  CHECK(contains(error_of([] { parse_equation("x^2 >= 2"); }), "feasible"));
  CHECK(contains(error_of([] { parse_equation(" "); }), "start with a function"));
  CHECK(contains(error_of([] { extrema(parse_function("eigmin([x, 1; 1, x])")); }), "in constraints only"));
}

TEST_CASE("Plots mark each listed point", "[api]") {
  const ExpressionProblem problem = parse_function("x^3 - 3x, x^2 < 9");
  // The legend has one more dot of each kind.
  CHECK(occurrences(plot_solution(problem, extrema(problem)), "<circle") == 4);
  CHECK(occurrences(plot_solution(problem, roots(problem)), "<circle") == 4);
  CHECK(occurrences(plot_solution(problem, feasible_set(problem)), "<circle") == 3);
}

}  // namespace atomopt::test
