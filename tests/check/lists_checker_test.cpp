// Forged charts and forged places.
#include "check/proof.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

template <class Forge>
std::string failure_after(const std::string& text, const Proof& proof, Forge forge) {
  REQUIRE(check_text(text, proof.to_json()).accepted);
  Proof::Content content = proof.content();
  forge(content);
  return check_text(text, Proof(std::make_shared<Proof::Content>(content)).to_json()).failure;
}

ChartProof& chart_in(Proof::Content& content) { return std::get<ChartProof>(content.proof); }

std::vector<ChartPiece>::iterator first_bracketed(Proof::Content& content) {
  std::vector<ChartPiece>& pieces = chart_in(content).parts.front().pieces;
  const auto found = std::ranges::find_if(pieces, [](const ChartPiece& piece) { return piece.bracket.has_value(); });
  REQUIRE(found != pieces.end());
  return found;
}

void drop_first_point(Proof::Content& content) {
  Chart& claim = chart_in(content).claim;
  claim.points.erase(claim.points.begin());
  claim.gaps.erase(claim.gaps.begin());
}

constexpr const char* other_chart = "do not show the chart that is claimed";
constexpr const char* outside_places = "outside the places";

}  // namespace

TEST_CASE("A root cannot be left out, and a bracket cannot be moved", "[check]") {
  for (const std::string text : {"x^3 - 2x - 0.1", "(x^2 - 2)/(x^2 + x + 1)", "exp(x) - 3x", "T(40, x) - 0.1"}) {
    INFO(text);
    const Proof proof = roots(parse_equation(text)).proof;
    CHECK(contains(failure_after(text, proof, drop_first_point), other_chart));
    const auto drop_its_piece_too = [](Proof::Content& content) {
      drop_first_point(content);
      chart_in(content).parts.front().pieces.erase(first_bracketed(content));
    };
    CHECK(contains(failure_after(text, proof, drop_its_piece_too), other_chart));
    const auto move_bracket = [](Proof::Content& content) {
      auto& [from, to] = first_bracketed(content)->bracket.value();
      Chart::Point& point = chart_in(content).claim.points.front();
      const Place width = to - from;
      point.from = from = from + Rational(2) * width;
      point.to = to = to + Rational(2) * width;
    };
    CHECK(contains(failure_after(text, proof, move_bracket), "the bracket does not hold its point"));
    const auto shrink_to_a_point = [](Proof::Content& content) {
      auto& [from, to] = first_bracketed(content)->bracket.value();
      chart_in(content).claim.points.front().to = to = from;
    };
    CHECK(contains(failure_after(text, proof, shrink_to_a_point), "the bracket does not hold its point"));
  }
}

TEST_CASE("One piece cannot hide three roots, or two", "[check]") {
  for (const char* text : {"x^3 - x/4 + 0.01", "sin(4x) + 0.01", "x^2 - 0.3", "cos(4x) - 0.3"}) {
    const Proof proof = roots(parse_equation(text + std::string(", -1 <= x <= 1"))).proof;
    const auto one_piece = [](Proof::Content& content) {
      chart_in(content).parts.front().pieces = {{{Place(-1), Place(1), Anchor::none, {20, 128}}}};
    };
    CHECK(contains(failure_after(text + std::string(", -1 <= x <= 1"), proof, one_piece),
                   "piece 0: its signs are not shown"));
  }
}

TEST_CASE("A minimum cannot be called a maximum, nor an open end closed", "[check]") {
  for (const std::string text : {"x^2 - x", "exp(x) - 3x", "piecewise(x, [-9, 0, 9], [-x, x])"}) {
    const auto rename = [](Proof::Content& content) {
      std::ranges::find(chart_in(content).claim.points, Mark::minimum, &Chart::Point::mark)->mark = Mark::maximum;
    };
    CHECK(contains(failure_after(text, extrema(parse_function(text)).proof, rename), other_chart));
  }
  const Proof proof = feasible_set(parse_expression_constraints("x^2 < 2")).proof;
  CHECK(contains(check_text("x^2 <= 2", proof.to_json()).failure, other_chart));
  CHECK(contains(check_text("x^2 > 2", proof.to_json()).failure, other_chart));
  const auto overlap = [](Proof::Content& content) {
    chart_in(content).parts.front().pieces.push_back({{Place(0), Place(1)}});
  };
  CHECK(contains(failure_after("x^2 < 2", proof, overlap), "overlap"));
}

TEST_CASE("Each place holds a listed minimizer, and none can be left out or cut short", "[check]") {
  for (const std::string text :
       {basic_example, "min (x^2 - 2)^2", "min (x^2 - 2)^2/(x^2 + 1) + 1", "min cos(x) for x in [0, 10]",
        "min abs(exp(x^2) - 3)", "min x^2/8 + cos(x)", "min 1/3 + 1/(1 + x^2)", "min eigmax([x^2, 1; 1, 4 - x^2])",
        "min max(abs(x^2 - 4), 1)", "min T(90, x/5 - 1), 0 <= x <= 10"}) {
    const Solution solution = solve(parse_expression_problem(text));
    INFO(text << ": " << to_json(solution));
    const std::vector<Extent> places = check_text(text, solution.proof.to_json()).places.value();
    CHECK_FALSE(solution.more_points);
    CHECK(places.size() == (solution.optimal_intervals.empty() ? solution.points.size() + solution.at_infinity.size()
                                                               : solution.optimal_intervals.size()));
    for (const Rational& point : solution.rational_points) CHECK(first_meeting(places, {point, point}) != nullptr);
    CHECK(contains(
        failure_after(text, solution.proof, [](Proof::Content& content) { content.places.value().extents.pop_back(); }),
        outside_places));
    const auto move_last = [](Proof::Content& content) {
      Extent& last = content.places.value().extents.back();
      last = last.to ? Extent{*last.to + 1, *last.to + 2} : Extent{last.from, 2 * last.from.value()};
    };
    CHECK(contains(failure_after(text, solution.proof, move_last), outside_places));
  }
}

TEST_CASE("Places do not let a lower bound pass that lies above the upper one", "[check]") {
  const std::string text = "min x, x > 0";
  const auto raise = [](Proof::Content& content) {
    std::get<UnivariateProof>(content.proof).optimum.value().lower = 1;
  };
  CHECK(contains(failure_after(text, solve(parse_problem(text)).proof, raise), "in order"));
}

TEST_CASE("A proof in parts has the places of its best parts, and an older proof has none", "[check]") {
  const std::string text = "min piecewise(x, [-2, 0, 2, 4], [(x + 1)^2, 1, (x - 3)^2])";
  CHECK(check_text(text, solve(parse_expression_problem(text)).proof.to_json()).places.value().size() == 2);
  CHECK_FALSE(check_text(read_file(ATOMOPT_TESTS "/released/v1/optimal-cover.txt"),
                         read_file(ATOMOPT_TESTS "/released/v1/optimal-cover.json"))
                  .places);
}

TEST_CASE("A window serves only if the problem repeats and it holds a period", "[check]") {
  constexpr const char* no_period = "not shown to repeat";
  const auto on_window_of = [](const char* part, const Extent& window, const char* whole, bool drops = false) {
    Proof::Content content = solve(parse_expression_problem(part)).proof.content();
    content.window = {window, drops};
    return check_text(whole, Proof(std::make_shared<Proof::Content>(content)).to_json()).failure;
  };
  CHECK(on_window_of("min sin(x), 0 <= x <= 7", {0, 7}, "min sin(x)").empty());
  CHECK(contains(on_window_of("min sin(x), 0 <= x <= 3", {0, 3}, "min sin(x)"), "a whole period"));
  CHECK(contains(on_window_of("min sin(x/2), 0 <= x <= 7", {0, 7}, "min sin(x/2)"), "a whole period"));
  CHECK(contains(on_window_of("min sin(x), 0 <= x <= 7", {0, {}}, "min sin(x)"), "a whole period"));
  CHECK(contains(on_window_of("min sin(x), 0 <= x <= 7", {0, 7}, "min sin(x), 0 <= x <= 3"), no_period));
  CHECK(contains(on_window_of("min sin(x), 0 <= x <= 7", {0, 7}, "min sin(x), x >= sqrt(sin(4))"), no_period));
  CHECK(contains(on_window_of("min x*sin(x), 0 <= x <= 7", {0, 7}, "min x*sin(x)"), no_period));
  CHECK(contains(on_window_of("min sin(x) + sin(e*x), 0 <= x <= 7", {0, 7}, "min sin(x) + sin(e*x)"), no_period));
  CHECK(contains(on_window_of("min 0, sin(x) >= 0, 0 <= x <= 7", {0, 7}, "min x, sin(x) >= 0", true),
                 "only a proof of infeasibility"));
}

TEST_CASE("Bounds from both sides may be left out only if they are a period apart", "[check]") {
  const std::string proof = solve(parse_expression_problem("max sin(x), 0 <= x <= 1e9")).proof.to_json();
  CHECK(check_text("max sin(x), -3 < x < 4", proof).accepted);
  for (const auto& [text, failure] :
       std::vector<std::pair<const char*, const char*>>{{"max sin(x), 2 <= x <= 7", "a whole period"},
                                                        {"max sin(x), 1e9 <= x <= 0", "a whole period"},
                                                        {"max sin(x), 0 <= x <= 1e9, x <= 1", "a whole period"},
                                                        {"max sin(x), x >= 0", "both sides"},
                                                        {"max sin(x), 0 <= x <= 1e9, x^2 <= 1", "not shown to repeat"},
                                                        {"max sin(x) + 0*log(1 - x), 0 <= x <= 1e9", "to repeat"}}) {
    INFO(text);
    CHECK(contains(check_text(text, proof).failure, failure));
  }
}

TEST_CASE("A chart of one period is no chart of a problem that does not repeat", "[check]") {
  const Proof proof = roots(parse_equation("sin(x)")).proof;
  CHECK(contains(check_text("sin(x), x != 100", proof.to_json()).failure, "not shown to repeat"));
  Proof::Content content = proof.content();
  chart_in(content).is_periodic = false;
  CHECK(check_text("sin(x)", Proof(std::make_shared<Proof::Content>(content)).to_json()).status == "undecided");
}

TEST_CASE("A phase shows growth only far out, and only where the waves allow it", "[check]") {
  const std::string text = "min x*sin(x), x >= 0";
  const Proof proof = solve(parse_expression_problem(text)).proof;
  const auto at_a_crest = [](Proof::Content& content) { std::get<ExpressionProof>(content.proof).phase = 1; };
  CHECK(contains(failure_after(text, proof, at_a_crest), "does not show that the objective is unbounded"));
  CHECK(contains(check_text(text + ", sin(x) >= 0", proof.to_json()).failure, "does not show"));
  CHECK(contains(check_text(text + ", sin(pi*x) >= -2", proof.to_json()).failure, "common period"));
  // With sin(x) held at sin(1), the quotient has a pole that it otherwise lacks.
  Proof::Content pole = solve(parse_expression_problem("min sin(1)/x")).proof.content();
  at_a_crest(pole);
  CHECK(contains(check_text("min sin(x)/x", Proof(std::make_shared<Proof::Content>(pole)).to_json()).failure,
                 "a phase needs a ray"));
}

}  // namespace atomopt::test
