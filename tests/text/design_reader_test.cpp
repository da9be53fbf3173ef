#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("A design reads the same in other spellings", "[text]") {
  const std::string plain =
      parse_design("find c[3], d\nminimize d\nsubject to\n abs(polyval(c, x) - exp(x)) <= d for x in [0, 1]")
          .to_string();
  for (const char* text : {
           "let n = 2; find c[n + 1], d; min d; |polyval(c, x) - exp(x)| <= d for all x in [0, 1]",
           "FIND: c[3],\n d\nminimise: d\ns.t. d >= abs(np.polyval(c, x) - np.exp(x)), for 0 <= x <= 1",
           "find c[3]\r\nfind d\r\nlet p(u) = polyval(c, u)\r\nmin d\r\nabs(p(x) - exp(x)) ≤ d\r\n  for x ∈ [0, 1]\r\n",
           "find c[3], d minimize d subject to abs(polyval(c, x) - exp(x)) <= d on [0, 1]",
       }) {
    INFO(text);
    CHECK(parse_design(text).to_string() == plain);
  }
}

TEST_CASE("Each constraint of a design has its own range and variable", "[text]") {
  const DesignProblem problem = parse_design(
      "find double e, float gamma[2], symmetric P[2, 2], K[1, 2]\n"
      "0 <= e*t <= 1 for t in (0, pi] or t in [4, 5)\n gamma >= 0; P >= K[0, 1]*w for w in [0, 1]");
  CHECK(problem.size() == 8);
  CHECK(problem.unknowns()[1].type == NumberType::binary32);
  CHECK(problem.unknowns()[2].index(0, 1) == problem.unknowns()[2].index(1, 0));
  REQUIRE(problem.constraints().size() == 7);
  const DesignRange first = problem.constraints().front().range.value_or(DesignRange());
  CHECK((first.variable == "t" && !first.includes_from && first.includes_to));
  CHECK(!problem.constraints()[4].range);
}

TEST_CASE("What is no design is refused at its place", "[text]") {
  for (const auto& [text, place, cause] : std::vector<std::array<const char*, 3>>{
           {"min x^2", "1:1", "starts with its unknowns"},
           {"find a, b\nmin a*b", "2:6", "product with an unknown"},
           {"find a\nsin(a*x) <= 1 for x in [0, 1]", "2:1", "under sin"},
           {"find a\n1/a <= 1", "2:2", "in a divisor"},
           {"find c[2]\nc[0]^2 <= 1", "2:5", "the unknown c[0] cannot stand in a power"},
           {"find a\nif(a > 0, 1, 2) <= 1", "2:1", "in a condition"},
           {"find a\nabs(a - x) >= 1 for x in [0, 1]", "2:1", "lesser side"},
           {"find a, b\nabs(a) + abs(b) <= 1", "2:1", "one abs"},
           {"find a\nmin abs(a)", "2:1", "must be linear"},
           {"find a\nmin a*x", "2:7", "'x' is no unknown"},
           {"find a\na >= x", "2:6", "'x' needs a range"},
           {"find a\nlet f = k^2\na >= f for x in [0, 1]", "3:6", "'k' is not the variable"},
           {"find a\na >= x for x in [0, inf]", "2:17", "must be finite"},
           {"find a\na >= x for x >= 0", "2:12", "two finite ends"},
           {"find a\na >= x for x in [1, 0]", "2:17", "empty"},
           {"find a\na >= x for x in [0, a]", "2:17", "end of a range"},
           {"find a\na >= 0 for a in [0, 1]", "2:12", "cannot run through a range"},
           {"find a\na == exp(1)", "2:1", "write two inequalities"},
           {"find a\na >= 1 or a <= 0", "2:8", "cannot choose"},
           {"find a\na >= foo(x) for x in [0, 1]", "2:6", "unknown function 'foo'"},
           {"find c[2001]", "1:6", "limit of 2,000"},
           {"find c[0]", "1:6", "at least one entry"},
           {"find a, a", "1:9", "defined twice"},
           {"find symmetric P[2, 3]", "1:16", "must be square"},
           {"find symmetric P[2, 2]\n[0, 1; 2, 3]*P >= 0", "2:16", "not symmetric"},
       }) {
    const std::string message = error_of([&, given = text] { parse_design(given); });
    INFO(message);
    CHECK(message.starts_with(std::string("<text>:") + place + ":"));
    CHECK(contains(message, cause));
  }
}

TEST_CASE("Outside a design, find is a name like any other", "[text]") {
  CHECK(parse_expression_problem("min find^2").names().front() == "find");
  CHECK(contains(error_of([] { parse_expression_problem("find a\nmin a"); }), "the command `design`"));
}

}  // namespace atomopt::test
