// Each change to the proof of a design that would make a false claim is rejected.
#include "check/proof.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

const char* const best_line = "find a, b, d; min d; abs(a + b*x - exp(x)) <= d for x in [0, 1]";

template <class Change>
std::string failure_of_forged(const std::string& text, Change change, const std::string& checked_text = "") {
  Proof::Content content = design(parse_design(text)).proof.content();
  change(std::get<DesignProof>(content.proof));
  const std::string file = Proof(std::make_shared<Proof::Content>(std::move(content))).to_json();
  return check_text(checked_text.empty() ? text : checked_text, file).failure;
}

void leave_design(DesignProof& /*proof*/) {}

}  // namespace

TEST_CASE("Forged atoms are rejected", "[check]") {
  const auto failure = [](auto change) { return failure_of_forged(best_line, change); };
  CHECK(failure(leave_design).empty());
  CHECK(contains(failure([](DesignProof& p) { p.lower = p.upper; }), "do not reach the lower bound"));
  CHECK(contains(failure([](DesignProof& p) { p.atoms.atoms[0].cut.position = 2; }), "not inside its range"));
  CHECK(contains(failure([](DesignProof& p) { p.atoms.atoms[0].cut.constraint = 1; }), "no such constraint"));
  CHECK(contains(failure([](DesignProof& p) { p.atoms.atoms[0].cut.vector = {2}; }), "vector does not fit"));
  CHECK(contains(failure([](DesignProof& p) { p.atoms.atoms[0].is_solved = false; }), "one solved atom for each"));
  CHECK(contains(failure([](DesignProof& p) { p.atoms.atoms[0] = p.atoms.atoms[1]; }), "independent"));
  CHECK(!failure([](DesignProof& p) { p.atoms.atoms[0].cut.vector[0] *= -1; }).empty());
  CHECK(contains(failure([](DesignProof& p) {
                   p.atoms.atoms.push_back({{0, Rational(1, 4)}, -1});
                 }),
                 "not shown to be positive"));
  CHECK(!failure([](DesignProof& p) { p.status = DesignStatus::infeasible; }).empty());
  const auto call_slope_idle = [](DesignProof& p) {
    p.atoms.idle = {{{1, 1}}};
    p.atoms.atoms[0].is_solved = false;
  };
  CHECK(contains(failure(call_slope_idle), "not shown to be idle"));
  CHECK(contains(failure([](DesignProof& p) { p.atoms.idle = {{{7, 1}}}; }), "an unknown of its own"));
}

TEST_CASE("An atom must lie where its constraint applies", "[check]") {
  const auto move_to_zero = [](DesignProof& p) { p.atoms.atoms[0].cut.position = 0; };
  CHECK(contains(failure_of_forged("find a; min a; a >= -x for x in (0, 1]", move_to_zero), "not inside its range"));
  CHECK(contains(failure_of_forged("find a; min a; a >= sin(x)/x for x in [0, 1]", move_to_zero),
                 "not shown to be defined"));
  // Only a strict inequality makes a bound of 0 a contradiction.
  CHECK(failure_of_forged("find a; a > 0; a <= 0", leave_design).empty());
  CHECK(
      contains(failure_of_forged("find a; a > 0; a <= 0", leave_design, "find a; a >= 0; a <= 0"), "no contradiction"));
}

TEST_CASE("Forged unknowns are rejected", "[check]") {
  const auto failure = [](auto change) { return failure_of_forged(best_line, change); };
  CHECK(contains(failure([](DesignProof& p) { p.upper = p.lower; }), "do not reach the upper bound"));
  CHECK(contains(failure([](DesignProof& p) { p.upper = p.design.values[2] = p.lower; }), "constraint 0"));
  CHECK(contains(failure([](DesignProof& p) { p.design.values[0] += Rational(1, 1000000); }), "constraint 0"));
  CHECK(contains(failure([](DesignProof& p) { p.design.values.pop_back(); }), "one value for each"));
  CHECK(contains(failure([](DesignProof& p) { p.design.margins.clear(); }), "its proof is missing"));
  const auto prove_negative_margin = [](DesignProof& p) {
    p.design.margins = {solve(parse_problem("min x^2 - 1")).proof};
  };
  CHECK(contains(failure(prove_negative_margin), "does not claim that it holds"));
  const std::string line = best_line;
  CHECK(contains(failure_of_forged(line, leave_design, "find float" + line.substr(4)), "not of the type"));
  CHECK(contains(failure_of_forged(line, leave_design, line + "; a == 1"), "constraint 1: the values break it"));
  CHECK(contains(failure_of_forged(line, leave_design, line + "; [a, b; b, a] >= 0"),
                 "constraint 1: the values break it"));
}

TEST_CASE("A forged direction is rejected", "[check]") {
  const std::string text = "find a, b; min a - b; a + b*x >= sin(x) for x in [0, 1]";
  CHECK(failure_of_forged(text, leave_design).empty());
  CHECK(!failure_of_forged(text, [](DesignProof& p) { p.direction.values = {-1, 1}; }).empty());
  CHECK(!failure_of_forged(text, [](DesignProof& p) { p.direction.values = {1, 1}; }).empty());
  CHECK(!failure_of_forged(text, [](DesignProof& p) { p.design.values = {0, 0}; }).empty());
}

TEST_CASE("Proofs of designs and of optima are not taken for each other", "[check]") {
  const DesignProblem problem = parse_design(best_line);
  CHECK(contains(check(problem, solve(parse_problem("min x^2")).proof.to_json()).failure, "no proof of a design"));
  CHECK(contains(check(parse_problem("min x^2"), design(problem).proof.to_json()).failure, "proof of a design"));
}

}  // namespace atomopt::test
