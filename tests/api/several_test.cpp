// Minimizers, boxes and sparsity in several variables.
#include <fmt/format.h>

#include "model/problem/variable_box.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

const char* const himmelblau = "min (x^2 + y - 11)^2 + (x + y^2 - 7)^2";

/// Must be proven, exact, and no higher than the optimum.
BoundResult closed_at(const std::string& text, double optimum) {
  INFO(text);
  BoundResult result = bound(parse_multivariate_problem(text));
  const double sign = text.starts_with("max") ? -1 : 1;
  const double unit = std::max(1.0, std::abs(optimum));
  CHECK(result.proven);
  CHECK(result.exact);
  CHECK(result.stop_reason == StopReason::none);
  CHECK(sign * (optimum - result.bound.value_or(NAN)) >= -1e-14 * unit);
  CHECK(sign * (result.value.value_or(NAN) - result.bound.value_or(NAN)) >= 0);
  CHECK(near(result.value.value_or(NAN), optimum, 1e-11 * unit));
  CHECK(check_text(text, result.proof.to_json()).accepted);
  return result;
}

/// The pattern for each of 0, ..., size - 1, with {1} for the next number.
std::string for_each_index(int size, const char* pattern, const char* separator) {
  std::string text;
  for (int k = 0; k < size; ++k) text += (k > 0 ? separator : "") + fmt::format(fmt::runtime(pattern), k, k + 1);
  return text;
}

bool has_step(const BoundResult& result, const std::string& name) {
  return std::ranges::count(result.steps, name, &BoundResult::Step::name) > 0;
}

}  // namespace

TEST_CASE("Every minimizer is listed, to full accuracy", "[api]") {
  for (const char* box : {"", " s.t. -5 <= x <= 5, -5 <= y <= 5", " s.t. -1000 <= x <= 1000, -1000 <= y <= 1000"}) {
    const Rows points = closed_at(himmelblau + std::string(box), 0).points;
    REQUIRE(points.size() == 4);
    CHECK(near(points[0][0], -3.779310253377747, 1e-12));
    CHECK(near(points[1][1], 3.131312518250573, 1e-12));
    CHECK(points[2] == std::vector<double>{3, 2});
  }
  CHECK(closed_at("min x*y s.t. -1 <= x <= 1, -1 <= y <= 1", -1).points == Rows{{-1, 1}, {1, -1}});
  CHECK(closed_at("max x^2 + y^2 + z^2 s.t. x^2 <= 1, -1 <= y <= 1, -1 <= z <= 1", 3).points.size() == 8);
  CHECK(closed_at("min " + for_each_index(5, "(x{0}^2 - 1)^2", " + "), 0).points.size() == 32);
  CHECK(closed_at("min -x^2 - y^2 s.t. [1 - 4x*y, x; x, 4 - x^2 - y^2] >= 0", -4).points == Rows{{0, -2}, {0, 2}});
  CHECK(closed_at("min x*y^2 s.t. (x + 2)^2 == 0, 2 <= y <= 5", -50).points == Rows{{-2, 5}});
  CHECK(closed_at("min x^4 + y^4", 0).points == Rows{{0, 0}});
  CHECK(closed_at("min (x^2 + y^2 - 1)^2", 0).points.size() == 100);
}

TEST_CASE("A point on curved constraints is feasible as it is printed", "[api]") {
  const BoundResult result = closed_at(
      "min -x - y s.t. y <= 2x^4 - 8x^3 + 8x^2 + 2, y <= 4x^4 - 32x^3 + 88x^2 - 96x + 36, 0 <= x <= 3, 0 <= y <= 4",
      -5.508013271595274);
  const double x = result.points.at(0).at(0);
  CHECK(result.points[0][1] <= (((4 * x - 32) * x + 88) * x - 96) * x + 36 + 1e-11);
}

TEST_CASE("Atoms in several variables keep weight on the minimizers", "[api]") {
  const MultivariateAtomsResult four = find_atoms(parse_multivariate_problem(himmelblau), {.trace = true});
  REQUIRE(four.converged);
  REQUIRE(four.atoms.size() == 4);
  REQUIRE(four.trace.size() == 1);
  double total = 0;
  for (const MultivariateAtom& atom : four.atoms) total += atom.weight;
  CHECK(near(total, 1, 1e-12));
  CHECK(near(four.value, 0, 1e-20));
  CHECK(four.atoms[2].position == std::vector<double>{3, 2});
  const MultivariateAtomsResult two = find_atoms(parse_multivariate_problem("max x*y s.t. x^2 + y^2 <= 2"));
  REQUIRE(two.atoms.size() == 2);
  CHECK(near(two.value, 1, 1e-12));
  CHECK(near(two.atoms[0].weight, 0.5, 1e-3));
  CHECK(!find_atoms(parse_multivariate_problem("min x*y")).converged);
  CHECK(has_several_variables("min x*y"));
  CHECK(!has_several_variables("min x^2"));
}

TEST_CASE("Squares without an interior are proven on their face", "[api]") {
  closed_at(
      "min (1 + (x + y + 1)^2*(19 - 14x + 3x^2 - 14y + 6x*y + 3y^2))*(30 + (2x - 3y)^2*(18 - 32x + 12x^2 + 48y - 36x*y "
      "+ 27y^2))",
      3);
  closed_at("min (x + 10y)^2 + 5(z - w)^2 + (y - 2z)^4 + 10(x - w)^4", 0);
  CHECK(has_step(closed_at("min " + for_each_index(9, "100(x{1} - x{0}^2)^2 + (1 - x{0})^2", " + "), 0),
                 "sparse lift 2"));
}

TEST_CASE("Products and triangles are added in rounds, and 0/1 variables bring their signs", "[api]") {
  // Each edge of a 5-cycle counts if its ends differ, and an odd cycle cannot alternate.
  const std::string cut = "max x0 + x4 - 2x0*x4 + " + for_each_index(4, "x{0} + x{1} - 2x{0}*x{1}", " + ") + " s.t. ";
  CHECK(has_step(closed_at(cut + for_each_index(5, "0 <= x{0} <= 1", ", "), 4), "triangles"));
  CHECK(closed_at(cut + for_each_index(5, "x{0}^2 == x{0}", ", "), 4).points.size() == 10);
  closed_at("min a*b + b*c + c*a s.t. a^2 == a, b^2 == b, c^2 == c, a + b + c == 2", 1);
  closed_at("max x*y*z s.t. x + 2y + 2z <= 72, x >= 0, y >= 0, z >= 0", 3456);
}

TEST_CASE("A box always gives a finite bound, and skipped steps are named", "[api]") {
  const std::string text =
      "min " + for_each_index(30, "x{0}", "*") + " s.t. " + for_each_index(30, "-1 <= x{0} <= 2", ", ");
  const BoundResult result = bound(parse_multivariate_problem(text));
  CHECK(result.proven);
  CHECK(result.bound == -0x1p29);
  CHECK(has_step(result, "box"));
  CHECK(result.skipped == std::vector<std::string>{"lift 15"});
  CHECK(contains(result.reason, "'lift 15'"));
  CHECK(check_text(text, result.proof.to_json()).accepted);
  closed_at("min -x^2*y^2 s.t. 1000 <= x <= 1001, -2 <= y <= 1", -4.0 * 1001 * 1001);
}

TEST_CASE("A stopped bound keeps what it has, as undecided", "[api]") {
  const char* const text = "min x*y + y*z + z*x s.t. 0 <= x <= 1, -1 <= y <= 1, -1 <= z <= 1, x^2 + y^2 + z^2 >= 5/2";
  bool was_told = false;
  BoundOptions options;
  options.interim = [&](const BoundResult& so_far) {
    CHECK(so_far.status == BoundStatus::undecided);
    was_told = true;
  };
  options.control.cancelled = [&] { return was_told; };
  const BoundResult result = bound(parse_multivariate_problem(text), options);
  CHECK(result.status == BoundStatus::undecided);
  CHECK(result.stop_reason == StopReason::cancelled);
  CHECK(result.proven);
  CHECK(result.bound <= -1);
  CHECK(check_text(text, result.proof.to_json()).accepted);
}

TEST_CASE("The implied box holds every feasible point", "[api]") {
  const VariableBox box = implied_box(parse_multivariate_problem(
      "min a + b + c + d + e + f s.t. a >= 0, b >= 1, a + 2b <= 6, c^2 == c, d^2 + 4e^2 <= 2, f^2 >= 1, f >= a*b"));
  CHECK(box[0].lower == 0);
  CHECK(box[0].upper == 4);
  CHECK(box[1].upper == 3);
  CHECK(box[2].lower == 0);
  CHECK(box[2].upper == 1);
  const Rational root = box[3].upper.value_or(0);
  CHECK(root * root >= 2);
  CHECK(root < 1.4142135624);
  CHECK(box[3].lower == -root);
  CHECK(!box[5].lower);
  CHECK(!box[5].upper);
}

TEST_CASE("A proof that leans on a box is accepted only if all of it holds", "[api]") {
  const auto accepts = [](const char* problem, const char* lower, const std::string& fields) {
    return check_text(
               problem,
               fmt::format(
                   R"({{"format": "atomopt-proof", "version": 3, "form": "lagrangian", "status": "bounded", "lower": "{}", {}}})",
                   lower, fields))
        .accepted;
  };
  const char* const square = "min x*y s.t. 1 <= x <= 3, 1 <= y <= 3";
  const std::string box = R"("box": [{"lower": "1", "upper": "3"}, {"lower": "1", "upper": "3"}], )";
  const std::string no_terms = R"("multipliers": [], "grams": [])";
  CHECK(accepts(square, "1", box + no_terms));
  CHECK(!accepts(square, "1001/1000", box + no_terms));
  CHECK(!accepts(square, "1", no_terms));
  CHECK(!accepts("min x*y s.t. 0 <= x <= 3, 1 <= y <= 3", "1", box + no_terms));
  CHECK(!accepts("min x*y s.t. 1 <= x <= 3, 1 <= y", "1", box + no_terms));
  // About the center, x y = 4 + 2 s + 2 t + s t, whose terms give only -1.
  CHECK(accepts(square, "-1", box + R"("center": ["2", "2"], )" + no_terms));
  CHECK(!accepts(square, "0", box + R"("center": ["2", "2"], )" + no_terms));
  const char* const cap = "min -x^2 + 0*y s.t. -1 <= x <= 1, y >= 0";
  const std::string half_open = R"("box": [{"lower": "-1", "upper": "1"}, {"lower": "0"}], )";
  const auto sides = [&](const char* variables, const char* numbers) {
    return half_open +
           fmt::format(
               R"("grams": [], "multipliers": [{{"kind": "sides", "weight": "1", "constraints": [], "variables": {}, "numbers": {}}}])",
               variables, numbers);
  };
  CHECK(accepts(cap, "-1", sides("[0, 0]", "[1, -1]")));
  CHECK(!accepts(cap, "-1", sides("[0, 1]", "[1, -1]")));
  CHECK(!accepts(cap, "-1", sides("[0, 0]", "[2, -1]")));
  CHECK(!accepts(cap, "-1", sides("[0, 7]", "[1, -1]")));
  CHECK(accepts(cap, "-1",
                half_open + R"("multipliers": [], "grams": [{"between": 0, "monomials": [[]], "gram": [["1"]]}])"));
  CHECK(!accepts(cap, "5", half_open + R"("multipliers": [], "grams": [{"monomials": [[]], "gram": [["-6"]]}])"));
}

}  // namespace atomopt::test
