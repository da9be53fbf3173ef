#include <fmt/format.h>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

std::string answers_to(const std::string& lines, int threads = 1) {
  std::istringstream input(lines);
  std::ostringstream output;
  solve_batch(input, output, {threads});
  return output.str();
}

}  // namespace

TEST_CASE("Every form of a batch line gives solve's answer, with numbers read exactly", "[api]") {
  const std::string wanted =
      R"({"id": null, )" + to_json(solve(parse_problem("min (x - 0.1)^2 s.t. -1 <= x <= 1"))).substr(1) + "\n";
  CHECK(contains(wanted, R"("upper": "0")"));
  CHECK(answers_to(R"({"problem": "min (x - 0.1)^2\n-1 <= x <= 1"})") == wanted);
  CHECK(answers_to(R"({"ascending": [0.01, -0.2, 1], "interval": [-1, 1]})"
                   "\r\n\r\n") == wanted);
  CHECK(answers_to("\xEF\xBB\xBF"
                   R"({"descending": [1, "-1/5", 1e-2], "interval": [-1, null]})") == wanted);
  CHECK(answers_to(R"({"chebyshev": [0.51, -0.2, 0.5], "sense": "min"})") == wanted);
  CHECK(answers_to(R"({"ascending": [0.01, -0.2, 1], "description": "mine"})") == wanted.substr(0, wanted.size() - 2) +
                                                                                      R"(, "ignored": ["description"]})"
                                                                                      "\n");
  CHECK(contains(answers_to("{\"id\": \"\xE9\"}"), "not UTF-8"));
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string(R"({"ascending": [0.01, -0.2, 1]})"
                                       "\r\n"))
    wide += {letter, '\0'};
  CHECK(answers_to(wide) == wanted);
}

TEST_CASE("A bad batch line gets an error with its id, and the rest go on", "[api]") {
  const std::string id = R"({"n": [123456789012345678901234567890, "\"é"]})";
  for (const auto& [rest, cause] :
       std::vector<std::pair<std::string, std::string>>{{R"("problem": "min 1/2x"})", "ambiguous"},
                                                        {R"("ascending": [1, NaN]})", "not valid JSON"},
                                                        {R"("ascending": [1e999]})", "as a string"},
                                                        {R"("ascending": [1], "intervall": [0, 1]})", "unknown field"},
                                                        {R"("ascending": [1], "descending": [1]})", "exactly one"},
                                                        {R"("ascending": [1], "interval": [0]})", "[a, b]"},
                                                        {R"("ascending": [true]})", "numbers"}}) {
    const std::string answers =
        answers_to(fmt::format("\n{{\"id\": {}, {}\n{{\"id\": 2, \"ascending\": [0, 1]}}\n", id, rest));
    INFO(answers);
    CHECK(answers.starts_with(R"({"id": )" + id + R"(, "status": "error", "message": "line 2: )"));
    CHECK(contains(answers, cause));
    CHECK(
        answers.ends_with("\n"
                          R"({"id": 2, "status": "unbounded", "route": "cover", "at_infinity": [-1]})"
                          "\n"));
  }
}

TEST_CASE("A batch gives the same bytes for any number of threads", "[api]") {
  Random random(81);
  std::string lines;
  for (int id = 0; id < 1500; ++id) {
    lines += fmt::format(R"({{"id": {}, "problem": "min {}, x^2 <= 4"}})"
                         "\n",
                         id, random_polynomial(random, id % 97 == 0 ? 60 : 4).to_string());
  }
  const std::string alone = answers_to(lines);
  CHECK(std::ranges::count(alone, '\n') == 1500);
  CHECK(answers_to(lines, 2) == alone);
  CHECK(answers_to(lines, 7) == alone);
}

TEST_CASE("A batch line's domain rescales its coefficients, and bounds x unless an interval does", "[api]") {
  // T2(t) = 2 t^2 - 1 with t = x/5 - 1.
  const auto answer = [](const char* text) {
    return R"({"id": null, )" + to_json(solve(parse_problem(text))).substr(1) + "\n";
  };
  CHECK(answers_to(R"({"chebyshev": [0, 0, 1], "domain": [0, 10], "sense": "max"})") ==
        answer("max 2(x/5 - 1)^2 - 1, 0 <= x <= 10"));
  CHECK(contains(answers_to(R"({"chebyshev": [0, 0, 1], "domain": [0, 10], "interval": [15, 20]})"),
                 R"("value": 7, "points": [15])"));
  CHECK(contains(answers_to(R"({"ascending": [0, 1], "domain": [10, 0]})"), R"("value": -1, "points": [10])"));
  CHECK(contains(answers_to(R"({"chebyshev": [0, 1], "domain": [2, 2]})"), "two different numbers"));
  CHECK(contains(answers_to(R"({"problem": "min x^2", "domain": [0, 1]})"), "give 'interval'"));
}

}  // namespace atomopt::test
