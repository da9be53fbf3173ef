#include <filesystem>

#include "tests/fuzz/targets.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

std::string understood(const std::string& text) { return parse_problem(text).to_string(); }

std::string as_utf16(std::u16string_view text, bool little) {
  std::string bytes;
  for (const char16_t unit : text)
    bytes += {static_cast<char>(little ? unit : unit >> 8U), static_cast<char>(little ? unit >> 8U : unit)};
  return bytes;
}

}  // namespace

TEST_CASE("Spellings of one problem are read alike", "[text]") {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"MINIMISE: 4x^3 - 3 x^2 + (x-1)(x+1)", "min 4*x^3 - 2*x^2 - 1"},
      {"min -x^2 + 2^-1 + 2^3^2 + x**2/4", "min 512.5 - 0.75*x^2"},
      {"min 2.*x.^2 + 1./4 % note\n", "min 2*x^2 + 0.25"},
      {"min −x² · 3 × x¹⁰ + 10⁻²\ns.t. x ≥ 1", "min -3*x^12 + 0.01, x >= 1"},
      {"min x(x + 1) + 0x^2 + 0x10 + 2e1x", "min x^2 + 21*x + 16"},
      {"min T(3, x) + T(2, 2x) + T(0, x)", "min 4x^3 + 8x^2 - 3x"},
      {"min x +\n 1 ... # note\n + x \\\n + (x\n + 1)", "min 3x + 2"},
      {"max x\rSubject To:\r0 < x <= 1 and x = 1 && 2 > x; // end", "max x s.t. x > 0, 1 >= x, x == 1, 2 - x > 0"},
      {"min x s.t. [1 -x; -x 2 - x] >= 0", "min x s.t. [1, -x; -x, 2 - x] >= 0"},
      {"min x s.t. [2 x\n x (1 + x)] >= 0", "min x s.t. [2, x; x, 1 + x] >= 0"},
      {"min x s.t. [2 x, 0;\n 0, 1\n - x;] >= 0", "min x s.t. [2*x, 0; 0, 1 - x] >= 0"},
      {"min x s.t. [\n[1, x],\n[x, 1],\n] >= x", "min x s.t. [1 - x, x; x, 1 - x] >= 0"},
      {"min x s.t. [1 0; 0 1] + x*[0 2; 2 0]/2 <= 3[1 0; 0 2]", "min x s.t. [2, -x; -x, 5] >= 0"},
      {"min x s.t. [x, 0; 0, x^2] == 1", "min x s.t. x == 1, 0 == 0, x^2 == 1"},
      {"\xEF\xBB\xBFmin x # \xE9\xFF\r\n", "min x"},
      {as_utf16(u"\uFEFFmin x²\r\n", true), "min x^2"},
      {as_utf16(u"min x²", false), "min x^2"},
  };
  for (const auto& [typed, plain] : spellings) {
    INFO(typed);
    const Problem one = parse_problem(typed);
    const Problem other = parse_problem(plain);
    CHECK(same(one.minimand(), other.minimand()));
    CHECK(understood(typed).substr(understood(typed).find('\n')) ==
          understood(plain).substr(understood(plain).find('\n')));
    CHECK(understood(understood(typed)) == understood(typed));
  }
}

TEST_CASE("Bad text gets its place and its cause", "[text]") {
  const std::vector<std::array<std::string, 3>> errors{
      {"# nothing\n", ":2:1:", "empty"},
      {"x^2", ":1:1:", "objective"},
      {"min x\ns.t. é + * 2 >= 0", ":2:10:", "unexpected '*'"},
      {"min 1/2x", ":1:8:", "(1/2)*x or 1/(2*x)"},
      {"min x - 0,5", ":1:10:", "decimal comma"},
      {"min (0,5*x)", ":1:7:", "decimal comma"},
      {"min x + 1 000", ":1:11:", "operator is missing"},
      {"min x + 1//2", ":1:10:", "ambiguous"},
      {"min 1 + x + ... + x^9", ":1:17:", "continue a line"},
      {"min x^2\n + x", ":2:2:", "no relation"},
      {"min (x + 1\ns.t. x >= 0", ":1:5:", "not closed"},
      {"min x + y", ":1:9:", "atomopt bound"},
      {"min f(x)", ":1:5:", "unknown function 'f'"},
      {"min x(1)^2", ":1:5:", "indexed variable"},
      {"min x[1]^2 + x[2]", ":1:14:", "'x[2]' is a second variable beside 'x[1]'"},
      {"min x[i]^2", ":1:5:", "index as a number"},
      {"min pi*x", ":1:5:", "needs polynomials"},
      {"min sqrt(x)", ":1:5:", "needs polynomials"},
      {"min 1/x", ":1:6:", "needs polynomials"},
      {"min x^-1", ":1:6:", "needs polynomials"},
      {"min x s.t. x => 0", ":1:14:", ">="},
      {"min x s.t. x != 0", ":1:14:", "needs polynomials"},
      {"min x s.t. [1, x; 2x, 1] >= 0", ":1:26:", "symmetric"},
      {"min x s.t. [1, x; x] >= 0", ":1:19:", "square"},
      {"min x s.t. [1, x; x, 1] + 1 >= 0", ":1:25:", "ambiguous"},
      {"min [1, x; x, 1]", ":1:1:", "scalar"},
      {"min x\nmax x", ":2:1:", "one objective"},
      {"min x \xE9", ":1:7:", "UTF-8"},
      {"min (x + 1)^15000 * (x + 2)^15000", ":1:19:", "limit"},
      {"min T(20001, x)", ":1:5:", "limit"},
      {"min (1e900000*x + 1)^9000", ":1:21:", "limit"},
      {"min " + std::string(1'000'001, '7'), ":1:5:", "limit"},
      {"min " + std::string(5001, '(') + "x" + std::string(5001, ')'), ":1:5005:", "limit"},
      {std::string((64 << 20) + 1, ' '), ":1:1:", "limit"},
  };
  for (const auto& error : errors) {
    const std::string message = error_of([&] { parse_problem(error[0], "p.txt"); });
    INFO(message);
    CHECK(message.starts_with("p.txt" + error[1]));
    CHECK(contains(message, error[2]));
    CHECK(message.ends_with('^'));
  }
}

TEST_CASE("Input at the limits is ordinary", "[text]") {
  std::string horner = "min ";
  for (int k = 0; k < 5000; ++k) horner += "1 + x*(";
  CHECK(parse_problem(horner + "1" + std::string(5000, ')')).objective()(1) == 5001);
  CHECK(parse_problem("min T(20000, x) + x").objective().basis() == Basis::chebyshev);
  std::string row = "x";
  for (int k = 1; k < 200; ++k) row += " x";
  std::string rows = row;
  for (int k = 1; k < 200; ++k) rows += ";" + row;
  CHECK(parse_problem("min x s.t. [" + rows + "] >= 0").constraints().front().matrix.size() == 200);
  CHECK(contains(error_of([&] { parse_problem("min x s.t. [" + rows + ";" + row + "] >= 0"); }), "limit"));
}

TEST_CASE("The deepest nesting fits a small stack", "[text]") {
  for (const auto& [opening, closing] : {std::pair("(", ")"), {"-(", ")"}, {"T(1, ", ")"}, {"1^", ""}}) {
    std::string text = "1";
    for (int k = 0; k < 4990; ++k) text.insert(0, opening).append(closing);
    Rational value;
    on_small_stack([&] { value = parse_problem("min " + text).objective()(0); });
    CHECK(value == 1);
  }
}

TEST_CASE("Matrices built in C++ are those of the text", "[text]") {
  const PolynomialMatrix identity = PolynomialMatrix::scaled_identity(1, 2);
  const PolynomialMatrix swap({{0, 1}, {1, 0}});
  CHECK(Problem::maximize(x()).subject_to(2 * identity + x() * swap - identity > 0.5).to_string() ==
        understood("max x s.t. [0.5, x; x, 0.5] > 0"));
  CHECK(parse_constraints("x^2 <= 1").to_string() == understood("min 0 s.t. x^2 <= 1"));
}

TEST_CASE("Several variables are numbered as they appear", "[text]") {
  const MultivariateProblem problem = parse_multivariate_problem("max (b + α_1)^2 + T(3, b) s.t. b α_1 <= 1");
  CHECK(problem.names() == std::vector<std::string>{"b", "α_1"});
  CHECK(problem.to_string() == "maximize 4*b^3 + b^2 + 2*b*α_1 + α_1^2 - 3*b\nsubject to\n  -b*α_1 + 1 >= 0\n");
}

TEST_CASE("A name with whole numbers in brackets is a variable, and other brackets still multiply", "[text]") {
  const MultivariateProblem problem =
      parse_multivariate_problem("min x[1]^2 + 2x[ 01 ] x[2] + x [0] + a[1, 2]*b[1][-2]");
  CHECK(problem.names() == std::vector<std::string>{"x[1]", "x[2]", "x[0]", "a[1,2]", "b[1][-2]"});
  CHECK(problem.to_string() == "minimize x[1]^2 + 2*x[1]*x[2] + a[1,2]*b[1][-2] + x[0]\n");
  CHECK(understood("min u[0] s.t. [u[0] 1; 1 u[0]] >= 0") == understood("min u[0] s.t. [[u[0], 1], [1, u[0]]] >= 0"));
  CHECK(understood("min x[x + 1] s.t. x[1, 0; 0, 2] >= 0") == understood("min x^2 + x s.t. [x, 0; 0, 2x] >= 0"));
}

TEST_CASE("The fuzzers' seeds and findings are read or refused cleanly", "[text]") {
  for (const auto& [name, target] : fuzz::targets) {
    int files = 0;
    for (const auto& file : std::filesystem::directory_iterator(std::string(ATOMOPT_TESTS "/fuzz/") + name)) {
      INFO(file.path());
      CHECK(target(read_file(file.path())));
      ++files;
    }
    CHECK(files > 0);
  }
}

}  // namespace atomopt::test
