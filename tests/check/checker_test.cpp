// Each forgery breaks one rule of the checker and keeps the others, so it passes if that check is removed.
#include <fmt/format.h>

#include <filesystem>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

struct Forgery {
  std::string flaw;
  std::string problem;
  /// The fields after the version, with ' for ".
  std::string proof;
  std::string failure;
};

std::string proof_file(std::string fields) {
  std::ranges::replace(fields, '\'', '"');
  return R"({"format": "atomopt-proof", "version": 1, )" + fields + "}";
}

void check_rejected(const std::vector<Forgery>& forgeries) {
  for (const Forgery& forgery : forgeries) {
    const CheckResult result = check_text(forgery.problem, proof_file(forgery.proof));
    INFO(forgery.flaw << ": " << result.failure);
    CHECK(!result.accepted);
    CHECK(contains(result.failure, forgery.failure));
    CHECK(result.past_limit == contains(result.failure, "limit"));
  }
}

std::string optimal(const std::string& lower, const std::string& upper, const std::string& witness,
                    const std::string& pieces) {
  return fmt::format(
      "'form': 'cover', 'status': 'optimal', 'lower': '{}', 'upper': '{}', 'witness': {{{}}}, 'pieces': [{}]", lower,
      upper, witness, pieces);
}

std::string infeasible(const std::string& pieces) {
  return "'form': 'cover', 'status': 'infeasible', 'pieces': [" + pieces + "]";
}

std::string taylor(const char* kind, int from, int to, const std::string& more = "", int bits = 53) {
  return fmt::format("{{'kind': '{}', 'from': '{}', 'to': '{}', 'bits': {}{}}}", kind, from, to, bits, more);
}

std::string multiplier(int constraint, int weight, const std::string& vector = "'1'") {
  return fmt::format(", 'multiplier': {{'constraint': {}, 'weight': '{}', 'vector': [{}]}}", constraint, weight,
                     vector);
}

std::string frame(int radius) { return fmt::format(", 'frame': {{'center': '2', 'radius': '{}'}}", radius); }

std::string signs(int from, int to, const std::string& reasons, const std::string& root = "") {
  return fmt::format("{{'kind': 'signs', 'from': '{}', 'to': '{}', 'reasons': [{}]{}}}", from, to, reasons,
                     root.empty() ? "" : ", 'root': [" + root + "]");
}

std::string ray(int start, int direction, const std::string& reason) {
  return fmt::format("{{'kind': 'ray', 'start': '{}', 'direction': {}, 'reason': {{{}}}}}", start, direction, reason);
}

std::string diagonal_matrix(int size) {
  const std::string problem =
      Problem::minimize(0).subject_to(PolynomialMatrix::scaled_identity(x(), size) >= 0).to_string();
  return problem.substr(problem.find('['), problem.find(']') - problem.find('[') + 1);
}

std::string lagrangian(int lower, const std::string& multipliers, const std::string& grams = "") {
  return fmt::format("'form': 'lagrangian', 'status': 'bounded', 'lower': '{}', 'multipliers': [{}], 'grams': [{}]",
                     lower, multipliers, grams);
}

std::string term(const char* kind, int weight, const char* constraints, const char* variables,
                 const char* numbers = "") {
  return fmt::format("{{'kind': '{}', 'weight': '{}', 'constraints': [{}], 'variables': [{}], 'numbers': [{}]}}", kind,
                     weight, constraints, variables, numbers);
}

}  // namespace

TEST_CASE("The checker accepts a cover written by hand", "[check]") {
  const CheckResult result =
      check_text("max -x s.t. 0 <= x <= 4", proof_file(optimal("-1/3", "2", "'point': '1'", taylor("dual", 0, 4))));
  CHECK(result.accepted);
  CHECK(result.lower == "-2");
  CHECK(result.upper == "0.33333333333333334");
}

TEST_CASE("A true piece that misses by a rounding error gets more bits", "[check]") {
  const std::string nearly_one = "99999999999999999999/100000000000000000000";
  CHECK(check_text("min x s.t. 1 <= x <= 4", proof_file(optimal(nearly_one, "1", "'point': '1'", taylor("dual", 1, 4))))
            .accepted);
}

TEST_CASE("The checker accepts the center that release 1.0 could put just outside a piece", "[check]") {
  const std::string piece = "{'kind': 'dual', 'from': '1/1000', 'to': '4', 'center': '0', 'bits': 53}";
  CHECK(check_text("min x s.t. 0.001 <= x <= 4", proof_file(optimal("0", "1", "'point': '1'", piece))).accepted);
}

TEST_CASE("The checker rejects a flaw in the cover or in a Taylor piece", "[check]") {
  const std::string line = "min x s.t. 0 <= x <= 4";
  const std::string at_four = "'point': '4'";
  check_rejected({
      {"a gap at the start", line, optimal("1", "4", at_four, taylor("dual", 2, 4)), "gap"},
      {"a gap in the middle", "min (x - 2)^2 s.t. 0 <= x <= 4",
       optimal("1/2", "4", at_four, taylor("dual", 0, 1) + "," + taylor("dual", 3, 4)), "gap"},
      {"a gap at the end", "min -x s.t. 0 <= x <= 4", optimal("-3", "0", "'point': '0'", taylor("dual", 0, 2)), "gap"},
      {"no ray", "min x s.t. x <= 4", optimal("-1", "4", at_four, taylor("dual", 0, 4)), "gap"},
      {"a box of one point", "min x s.t. x == 4", infeasible(""), "gap"},
      {"a constant below the bound", "min 1", optimal("2", "2", at_four, ""), "gap"},
      {"a bound too high", line, optimal("1", "4", at_four, taylor("dual", 0, 4)), "piece 0: the objective"},
      {"a bound too high by less than rounding", "min x s.t. 1 <= x <= 4",
       optimal("1000000000000000000001/1000000000000000000000", "4", at_four, taylor("dual", 1, 4)), "the objective"},
      {"a dip that only the remainder sees", "min -x^10 s.t. -1 <= x <= 1",
       optimal("-1/2", "0", "'point': '0'", taylor("dual", -1, 1)), "the objective"},
      {"an overflow", "min 1e400*x s.t. -1 <= x <= 1", optimal("0", "0", "'point': '0'", taylor("dual", -1, 1)),
       "the objective"},
      {"the objective in a proof of infeasibility", line, infeasible(taylor("dual", 0, 4)), "the objective"},
      {"a constraint that holds", line, infeasible(taylor("excluded", 0, 4, multiplier(0, 1))), "not shown to fail"},
      {"no constraint at all", line, infeasible(taylor("excluded", 0, 4)), "not shown to fail"},
      {"a negative weight", line + ", x^2 + 99 >= 0", infeasible(taylor("excluded", 0, 4, multiplier(2, -1))),
       "negative weight"},
      {"a missing constraint", line, infeasible(taylor("excluded", 0, 4, multiplier(2, 1))), "no such constraint"},
      {"a short vector", line, infeasible(taylor("excluded", 0, 4, multiplier(0, 1, ""))), "size of its constraint"},
      {"ends out of order", line, optimal("-1", "4", at_four, taylor("dual", 0, 4) + "," + taylor("dual", 3, 1)),
       "out of order"},
      {"ends out of order by less than rounding", line,
       optimal(
           "-1", "4", at_four,
           taylor("dual", 0, 4) +
               ", {'kind': 'dual', 'bits': 53, 'to': '1/3', 'from': '1000000000000000000001/3000000000000000000000'}"),
       "out of order"},
      {"a center outside", line, optimal("-1", "4", at_four, taylor("dual", 0, 4, ", 'center': '401/100'")), "center"},
      {"a center at the origin, far outside", "min x s.t. 1 <= x <= 4",
       optimal("-1", "4", at_four, taylor("dual", 1, 4, ", 'center': '0'")), "center"},
      {"a bound too high in a frame", line, optimal("1", "4", at_four, taylor("dual", 0, 4, frame(2))),
       "the objective"},
      {"a frame without a radius", line, optimal("1", "4", at_four, taylor("dual", 0, 4, frame(0))), "radius"},
      {"a frame too dear to convert", "min x^2001 s.t. 0 <= x <= 4",
       optimal("-1", "1", "'point': '0'", taylor("dual", 0, 4, frame(2))), "degree limit"},
      {"more bits than memory", "min x^2001 s.t. 0 <= x <= 4",
       optimal("-1", "1", "'point': '0'", taylor("dual", 0, 4, "", 1 << 22)), "bits are past"},
      {"more bits than memory, in a matrix", line + ", " + diagonal_matrix(40) + " >= 0",
       optimal("-1", "4", at_four, taylor("dual", 0, 4, "", 1 << 22)), "bits are past"},
      {"too few bits for the error bounds", line, optimal("-1", "4", at_four, taylor("dual", 0, 4, "", 52)), "53 bits"},
  });
}

TEST_CASE("The checker rejects a flaw in a sign piece or a ray", "[check]") {
  const std::string box = "min x s.t. 0 <= x <= 4, ";
  const std::string third = "{'constraint': 2}";
  const std::string interval = "do not rule the interval out";
  const std::string beyond = "do not rule the ray out";
  check_rejected({
      {"roots inside", box + "(x - 1)*(3 - x) >= 0", infeasible(signs(0, 4, third)), interval},
      {"a root at the left end", box + "-x^2 >= 0", infeasible(signs(0, 4, third)), interval},
      {"a root at the right end", box + "-(x - 4)^2 >= 0", infeasible(signs(0, 4, third)), interval},
      {"a feasible root", box + "-(x - 1)^2 >= 0", infeasible(signs(0, 4, third, "'-1', '1'")), interval},
      {"a feasible left side", box + "(1 - x)^3 > 0", infeasible(signs(0, 4, third, "'-1', '1'")), interval},
      {"a feasible right side", box + "(x - 1)^3 > 0", infeasible(signs(0, 4, third, "'-1', '1'")), interval},
      {"a root polynomial with no root here", box + "(x - 9)^2 * (x + 1)^2 == 0",
       optimal("0", "9", "'from': '0', 'to': '4', 'root': ['-9', '1']", ""), "witness"},
      {"a root polynomial with three roots", box + "(x - 1)*(x - 2)*(x - 3) == 0",
       optimal("0", "9", "'from': '0', 'to': '4', 'root': ['-6', '11', '-6', '1']", ""), "witness"},
      {"an equality that holds", box + "0 == 0", infeasible(signs(0, 4, third)), interval},
      {"the objective without a bound", box + "1 >= 0", infeasible(signs(0, 4, "{}")), "cannot rest on the objective"},
      {"the objective below the bound", box + "1 >= 0", optimal("5", "5", "'point': '4'", signs(0, 4, "{}")), interval},
      {"a zero vector", box + "x^2 + 1 > 0", infeasible(signs(0, 4, "{'constraint': 2, 'vector': ['0']}")),
       "vector is zero"},
      {"a long vector", box + "1 > 0", infeasible(signs(0, 4, "{'constraint': 2, 'vector': ['0', '1']}")),
       "size of its constraint"},
      {"a missing invariant", box + "1 > 0", infeasible(signs(0, 4, "{'constraint': 2, 'invariant': 1}")),
       "no such invariant"},
      {"numbers too large to hold", "min x^20000 s.t. 0 <= x <= 4",
       optimal("-1", "1", "'point': '0'", signs(0, 1000000000, "{}")), "limit"},
      {"a ray that starts feasible", "min x s.t. x >= 0, -x^2 >= 0", infeasible(ray(0, 1, "'constraint': 1")), beyond},
      {"a ray that ends feasible", "min x s.t. x >= 0, x^2 > 0", infeasible(ray(0, 1, "'constraint': 1")), beyond},
      {"a ray with a feasible stretch", "min x s.t. x >= 0, (x - 1)*(3 - x) >= 0",
       infeasible(ray(0, 1, "'constraint': 1")), beyond},
      {"a ray across the root of an equality", "min x s.t. x >= 0, x^2 == 1", infeasible(ray(0, 1, "'constraint': 1")),
       beyond},
      {"a ray the wrong way", "min x s.t. x <= 0", optimal("0", "0", "'point': '0'", ray(0, -1, "")), beyond},
      {"a Chebyshev ray from below 1", "min T(2, x) s.t. x >= -1", optimal("1", "1", "'point': '1'", ray(-1, 1, "")),
       beyond},
  });
}

TEST_CASE("The checker rejects a false witness, and a false claim of unboundedness", "[check]") {
  const auto witness = [](const std::string& upper, const std::string& place) {
    return optimal("-9", upper, place, taylor("dual", 0, 4));
  };
  const std::string box = "min x s.t. 0 <= x <= 4";
  const std::string root_two = "'from': '1', 'to': '2', 'root': ['-2', '0', '1']";
  const std::string unbounded = "'form': 'ray', 'status': 'unbounded', 'direction': -1";
  CHECK(check_text(box + ", x^2 == 2", proof_file(witness("3", root_two))).accepted);
  check_rejected({
      {"an infeasible point", box, witness("0", "'point': '-1'"), "witness"},
      {"a point above the bound", box, witness("0", "'point': '1'"), "witness"},
      {"a point on a strict boundary", box + ", -x^2 > 0", witness("0", "'point': '0'"), "witness"},
      {"an indefinite matrix", box + ", [1, 2; 2, 1] >= 0", witness("0", "'point': '0'"), "witness"},
      {"a singular matrix", box + ", [1, 1; 1, 1] > 0", witness("0", "'point': '0'"), "witness"},
      {"an infeasible root", box + ", x^2 >= 9", witness("3", root_two), "witness"},
      {"a root above the bound", box + ", x^2 == 2", witness("1/2", root_two), "witness"},
      {"a root whose value is not shown", box + ", x^2 == 2", witness("5/4", root_two), "witness"},
      {"a rising objective", "min x^2", unbounded, "bounded in that direction"},
      {"a constant objective", "min -1", unbounded, "bounded in that direction"},
      {"a constraint in the way", "min x s.t. x >= 0", unbounded, "fail far out"},
      {"a singular leading matrix", "min x s.t. [1, x; x, x^2 - 1] >= 0", unbounded, "fail far out"},
      {"a leading matrix of odd degree", "min x s.t. [x, 0; 0, x] >= 0", unbounded, "fail far out"},
  });
}

TEST_CASE("The checker rejects a flaw in an identity", "[check]") {
  const auto squares = [](const std::string& list) {
    return "'form': 'sos', 'status': 'optimal', 'lower': '0', 'upper': '0', 'witness': {'point': '0'}, 'squares': [" +
           list + "]";
  };
  CHECK(check_text("min x^2", proof_file(squares("{'weight': '1', 'vector': [['0', '1']]}"))).accepted);
  const std::string signs_of = "a^2 == 1, b^2 == 1";
  const std::string rows = "a^2 + b^2 == 1, a*c + b*d == 0, c^2 + d^2 == ";
  CHECK(check_text("min a^2 + 0*b + c^2 s.t. " + rows + "1",
                   proof_file(lagrangian(1, term("columns", 1, "0, 1, 2", "0, 1, 2, 3", "0, 0"))))
            .accepted);
  check_rejected({
      {"a wrong sum", "min x^2 - x", squares("{'weight': '1', 'vector': [['0', '1']]}"), "do not sum"},
      {"a negative square", "min -x^2", squares("{'weight': '-1', 'vector': [['0', '1']]}"), "negative weight"},
      {"a square of the wrong size", "min x^2", squares("{'weight': '1', 'vector': []}"), "size of its constraint"},
      {"a wrong Lagrangian sum", "min a", lagrangian(0, ""), "do not sum"},
      {"a negative multiplier", "min -a s.t. a >= 0", lagrangian(0, term("product", -1, "0", "")),
       "negative multiplier"},
      {"an odd factor", "min a*b s.t. a >= 0", lagrangian(0, term("product", 1, "0", "1")), "not a square"},
      {"a mixed factor", "min a*b", lagrangian(0, term("product", 1, "", "0, 1")), "not a square"},
      {"a matrix as a factor", "min a s.t. [a, 0; 0, 1] >= 0", lagrangian(0, term("product", 1, "0", "")),
       "matrix constraint"},
      {"an even parity", "min (a + b)^2 s.t. " + signs_of, lagrangian(1, term("parity", 1, "0, 1", "0, 1", "1, 1, 0")),
       "is even"},
      {"a sign that is an inequality", "min a^2 s.t. a^2 <= 1", lagrangian(1, term("parity", 1, "0", "0", "1, 0")),
       "1 or -1"},
      {"a sign that is another equality", "min a^2 s.t. 4a^2 == 1", lagrangian(1, term("parity", 1, "0", "0", "1, 0")),
       "1 or -1"},
      {"a sign that is no equation", "min a^2 s.t. 0 == 0", lagrangian(1, term("parity", 1, "0", "0", "1, 0")),
       "1 or -1"},
      {"a short parity", "min a^2 s.t. a^2 == 1", lagrangian(1, term("parity", 1, "", "0", "1, 0")), "malformed"},
      {"rows of another length", "min a^2 + 0*b + c^2 s.t. " + rows + "1/4",
       lagrangian(1, term("columns", 1, "0, 1, 2", "0, 1, 2, 3", "0, 0")), "orthonormal"},
      {"a matrix that is not square", "min a^2 s.t. a^2 + b^2 == 1",
       lagrangian(1, term("columns", 1, "0", "0, 1", "0, 0")), "malformed"},
      {"an indefinite Gram matrix", "min 2a",
       lagrangian(0, "", "{'monomials': [[], [0]], 'gram': [['0'], ['1', '0']]}"), "not positive semidefinite"},
      {"a Gram matrix too large", "min 0", lagrangian(0, "", "{'monomials': [], 'gram': [['1']]}"), "does not fit"},
      {"a ragged Gram matrix", "min 0", lagrangian(0, "", "{'monomials': [[]], 'gram': [[]]}"), "lower triangle"},
  });
}

TEST_CASE("A malformed or oversized proof is rejected", "[check]") {
  const Problem problem = parse_problem("min x s.t. 0 <= x <= 4");
  const std::vector<std::pair<std::string, std::string>> files{
      {"", "malformed"},
      {"[1, 2]", "'format' is missing"},
      {R"({"format": "atomopt-proof", "version": 8})", "version"},
      {std::string(100, '['), "limit"},
      {std::string((64 << 20) + 1, ' '), "limit"},
      {proof_file(optimal("1e999999", "1", "'point': '0'", "")), "p/q"},
      {proof_file(optimal("1/0", "1", "'point': '0'", "")), "q > 0"},
      {proof_file(infeasible(taylor("dual", 0, 4, "", 1 << 29))), "limit"},
      {proof_file(infeasible(taylor("guess", 0, 4))), "unknown kind"},
      {proof_file(infeasible(ray(0, 0, ""))), "direction"},
      {proof_file("'status': 'optimal', " + infeasible("")), "'status' is given twice"},
      {proof_file(infeasible(taylor("dual", 0, 4, ", 't\\u006f': '5'"))), "'to' is given twice"},
      {proof_file(infeasible("")) + std::string(1, '\0') + "more", "zero byte"},
      {proof_file(infeasible(ray(0, 1, "'constraint': -1"))), "negative"},
      {proof_file(infeasible(signs(0, 4, "17"))), "an object is expected"},
      {proof_file(infeasible(signs(0, 4, "{'invariant': 0}"))), "a reason"},
      {proof_file(infeasible(signs(0, 4, "{'constraint': 0, 'vector': []}"))), "a reason"},
      {proof_file(infeasible(signs(0, 4, "{'constraint': 0, 'invariant': 0, 'vector': ['1']}"))), "a reason"},
      {proof_file(infeasible("{'kind': 'signs', 'point': '0', 'reasons': []}")), "'from' is missing"},
      {proof_file(infeasible("{'kind': 'dual', 'from': '0', 'to': '4'}")), "'bits' is missing"},
      {proof_file(optimal("-1", "1", "'from': '0', 'to': '9'", "")), "either a point or a root"},
      {proof_file(lagrangian(0, "")), "several variables"},
  };
  for (const auto& [file, failure] : files) {
    const CheckResult result = check(problem, file);
    INFO(result.failure);
    CHECK(!result.accepted);
    CHECK(contains(result.failure, failure));
  }
  CHECK(contains(check(parse_multivariate_problem("min a*b"), proof_file(infeasible(""))).failure, "one variable"));
}

TEST_CASE("Proofs stored in released formats are still accepted", "[check]") {
  int proofs = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(ATOMOPT_TESTS "/released")) {
    if (file.path().extension() != ".json") continue;
    const CheckResult result =
        check_text(read_file(std::filesystem::path(file).replace_extension(".txt")), read_file(file.path()));
    INFO(file.path() << result.failure);
    CHECK(result.accepted);
    CHECK(file.path().stem().string().starts_with(result.status));
    ++proofs;
  }
  CHECK(proofs >= 93);
}

}  // namespace atomopt::test
