// Forgeries in format 2. Each breaks one rule of the checker and keeps the others, so it passes if that check is
// removed.
#include <fmt/format.h>

#include "tests/support.hpp"

namespace atomopt::test {
namespace {

struct FalseProof {
  std::string flaw;
  std::string problem;
  /// The fields after the version, with ' for ".
  std::string proof;
  std::string failure;
};

CheckResult check_fields(const std::string& problem, std::string fields) {
  std::ranges::replace(fields, '\'', '"');
  return check_text(problem, R"({"format": "atomopt-proof", "version": 2, )" + fields + "}");
}

void check_all_rejected(const std::vector<FalseProof>& forgeries) {
  for (const FalseProof& forgery : forgeries) {
    const CheckResult result = check_fields(forgery.problem, forgery.proof);
    INFO(forgery.flaw << ": " << result.failure);
    CHECK(!result.accepted);
    CHECK(contains(result.failure, forgery.failure));
    CHECK(result.past_limit == contains(result.failure, "limit"));
  }
}

/// An empty end is infinite.
std::string between(const std::string& from, const std::string& to, const std::string& more = "") {
  std::string fields = more;
  if (!to.empty()) fields += fmt::format(", 'to': '{}'", to);
  if (!from.empty()) fields += fmt::format(", 'from': '{}'", from);
  return "{" + fields.substr(std::min<std::size_t>(2, fields.size())) + "}";
}

std::string enclosed(const std::string& from, const std::string& to, const std::string& more = "") {
  return between(from, to, ", 'order': 12, 'bits': 128" + more);
}

std::string claim(const char* form, const char* status, const std::string& witness, const std::string& pieces = "",
                  const std::string& lower = "0", const std::string& upper = "0") {
  return fmt::format("'form': '{}', 'status': '{}', 'lower': '{}', 'upper': '{}', 'witness': {}, 'pieces': [{}]", form,
                     status, lower, upper, witness.empty() ? "{}" : witness, pieces);
}

const char* const at_from = ", 'anchor': 'from'";
const char* const at_to = ", 'anchor': 'to'";
const char* const by_cases = ", 'cases': true";
const char* const at_zero = ", 'root': ['0', '1']";
const char* const at_root_two = ", 'root': ['-2', '0', '1']";

/// The pieces must run from -4 to 4.
std::string with_rays(const std::string& pieces) {
  return enclosed("", "-4", at_from) + ", " + pieces + ", " + enclosed("4", "", at_to);
}

}  // namespace

TEST_CASE("Handwritten proofs in format 2 are accepted", "[check]") {
  CHECK(check_fields("min abs(x)",
                     claim("signs", "optimal", between("-1", "1", at_zero), between("", "0") + ", " + between("0", "")))
            .accepted);
  CHECK(check_fields("min 1/(x^2 - 2)",
                     claim("signs", "unbounded", between("1", "2", at_root_two + std::string(", 'side': -1"))))
            .accepted);
  CHECK(check_fields("min sin(x)^2", claim("enclosures", "optimal", enclosed("0", "0"), with_rays(enclosed("-4", "4"))))
            .accepted);
  CHECK(check_fields("min 1/(exp(x) - 3)", claim("enclosures", "unbounded", enclosed("1", "2", by_cases))).accepted);
}

TEST_CASE("Forged proofs by signs are rejected", "[check]") {
  const std::string halves = between("", "0") + ", " + between("0", "");
  const auto none = [](const std::string& pieces) { return claim("signs", "infeasible", "", pieces); };
  const auto falls = [](const std::string& witness) { return claim("signs", "unbounded", witness); };
  const auto around = [](const std::string& root) {
    return between("", "0") + ", " + between("0", "4", root) + ", " + between("4", "");
  };
  const std::string zero_from_right = between("-1", "1", at_zero + std::string(", 'side': 1"));
  check_all_rejected({
      {"not rational", "min sin(x), x > 1, x < 0", none(halves), "rational"},
      {"no pieces", "min 1/x", none(""), "gap"},
      {"no left ray", "min 1/x, x < 0", none(between("0", "")), "gap"},
      {"no right ray", "min 1/x, x > 0", none(between("", "0")), "gap"},
      {"a gap between", "min 1/x, 0 < x < 1", none(between("", "0") + ", " + between("1", "")), "gap"},
      {"two rays that overlap at nothing", "min 1/x, x^2 < 1", none(between("-1", "") + ", " + between("", "1")),
       "gap"},
      {"the whole line as one piece", "min 1/x", none("{}"), "no finite end"},
      {"a piece that runs backward", "min 1/x, x > 9, x < 0",
       none(between("", "1") + ", " + between("1", "0") + ", " + between("0", "")), "empty"},
      {"a feasible end", "min abs(x), x == 0", none(halves), "first point"},
      {"roots inside", "min 1/x, (x - 2.5)*(3 - x) > 0", none(around("")), "interval"},
      {"a root on a ray", "min 1/x, (x - 2)*(3 - x) > 0", none(halves), "interval"},
      {"a feasible root", "min 1/x, x^2 == 2, x > 0", none(around(at_root_two)), "interval"},
      {"feasible to the left of the root", "min 1/x, x^2 < 2, x > 0", none(around(at_root_two)), "interval"},
      {"feasible to the right of the root", "min 1/x, x^2 > 2, x > 0, x < 4", none(around(at_root_two)), "interval"},
      {"another root beside the named one", "min 1/x, (x^2 - 2)^2*(x - 2.5)*(3 - x) > 0", none(around(at_root_two)),
       "interval"},
      {"a sign that changes elsewhere", "min 1/x, (x - 3)^2 <= 0", none(around(at_root_two)), "interval"},
      {"three roots", "min 1/x, (x - 1)*(x - 2)*(x - 3) == 0", none(around(", 'root': ['-6', '11', '-6', '1']")),
       "one root"},
      {"a kink inside", "min x, abs(x - 3) < 1/2", none(around("")), "interval"},
      {"the other case", "min x, x^2 < 0 or x > 0", none(halves), "interval"},
      {"a bound that is too high", "min abs(x)",
       claim("signs", "optimal", between("-1", "1", at_zero), halves, "1", "1"), "rule"},
      {"a bound that holds for the radicand only", "min sqrt(x^2 + 4)",
       claim("signs", "optimal", between("-1", "1", at_zero), halves, "3", "4"), "rule"},
      {"a witness above the bound", "min abs(x) + 1", claim("signs", "optimal", between("-1", "1", at_zero), halves),
       "witness"},
      {"a witness in a hole", "min x^2/x, x^2 <= 0", claim("signs", "optimal", between("-1", "1", at_zero), halves),
       "witness"},
      {"a witness on the infeasible side", "min abs(x), x < 0", claim("signs", "optimal", zero_from_right, halves),
       "witness"},
      {"a witness at a pole that rises", "min 1/x^2", claim("signs", "optimal", zero_from_right, halves), "witness"},
      {"a limit above the bound", "min 1 + 1/x^2", claim("signs", "optimal", between("1", ""), halves), "witness"},
      {"a witness without a root", "min 1/x^2", claim("signs", "optimal", between("1", "2"), halves),
       "a root or a ray"},
      {"a hole for a pole", "min -x/x", falls(zero_from_right), "unbounded"},
      {"a ray that rises", "min x + 1/x, x > 0", falls(between("1", "")), "unbounded"},
      {"a ray that levels off", "min 1/x - 5, x > 0", falls(between("1", "")), "unbounded"},
      {"a ray that turns infeasible", "min -abs(x), x^2 < 9", falls(between("1", "")), "unbounded"},
      {"a side of 2", "min 1/x", falls(between("-1", "1", at_zero + std::string(", 'side': -2"))), "side"},
  });
}

TEST_CASE("Forged proofs by enclosures are rejected", "[check]") {
  const auto none = [](const std::string& pieces) { return claim("enclosures", "infeasible", "", pieces); };
  const auto falls = [](const std::string& witness) { return claim("enclosures", "unbounded", witness); };
  const std::string whole = with_rays(enclosed("-4", "4"));
  const std::string without_zero = with_rays(enclosed("-4", "0", at_to) + ", " + enclosed("0", "4", at_from));
  const auto bounds = [&](const std::string& witness, const char* lower, const char* upper) {
    return claim("enclosures", "optimal", witness, whole, lower, upper);
  };
  check_all_rejected({
      {"no pieces", "min sin(x)", none(""), "gap"},
      {"no right ray", "min sin(x), x > 5", none(enclosed("", "-4", at_from) + ", " + enclosed("-4", "4")), "gap"},
      {"no left ray", "min sin(x), x < -5", none(enclosed("-4", "4") + ", " + enclosed("4", "", at_to)), "gap"},
      {"a gap between", "min sin(x), x^2 < 1/2", none(with_rays(enclosed("-4", "-1") + ", " + enclosed("1", "4"))),
       "gap"},
      {"an anchor that nothing covers", "min sin(x), x == 0", none(without_zero), "gap"},
      {"a ray across 0", "min sin(x), x > -1/2", none(enclosed("", "-1", at_from) + ", " + enclosed("-1", "", at_to)),
       "wrong place"},
      {"a ray without its anchor", "min sin(x), x > 5",
       none(enclosed("", "-4", at_from) + ", " + enclosed("-4", "4") + ", " + enclosed("4", "")), "wrong place"},
      {"a piece that runs backward", "min log(-x^2 - 99)",
       none(with_rays(enclosed("-4", "1") + ", " + enclosed("1", "0") + ", " + enclosed("0", "4"))), "wrong place"},
      {"a feasible sliver", "min sin(x), cos(x) > 0.9999, x^2 < 15", none(whole), "rule"},
      {"a feasible case of 0", "min x, exp(x) == 3",
       none(with_rays(enclosed("-4", "1") + ", " + enclosed("1", "2", by_cases) + ", " + enclosed("2", "4"))),
       "piece 2"},
      {"a feasible case below 0", "min x, exp(x) < 3, x > 1.05",
       none(with_rays(enclosed("-4", "1") + ", " + enclosed("1", "2", by_cases) + ", " + enclosed("2", "4"))),
       "piece 2"},
      {"a bound that is too high", "min sin(x), x^2 < 15", bounds(enclosed("0", "0"), "-999/1000", "0"), "rule"},
      {"one branch of abs", "max abs(sin(x/4) - 1/2), x^2 < 15", bounds(enclosed("0", "0"), "-1", "0"), "rule"},
      {"one branch of min", "min min(exp(x), x/4), x^2 < 15", bounds(enclosed("0", "0"), "0", "0"), "rule"},
      {"a dip past the last term", "min exp(x^30/4^29)*cos(x^30/4^29), x^2 < 15.9",
       bounds(enclosed("0", "0"), "1/2", "1"), "rule"},
      {"a witness above the bound", "min exp(x)", bounds(enclosed("0", "0"), "0", "1/2"), "witness"},
      {"an infeasible witness", "min exp(x), x > 0", bounds(enclosed("0", "0"), "0", "1"), "witness"},
      {"a witness in a hole", "min sin(x)^2 + 0*(1/x)", bounds(enclosed("0", "0"), "0", "0"), "witness"},
      {"a root that is not shown", "min exp(x), (cos(x) - 1)^2 + 1e-9 == 0",
       bounds(enclosed("-1", "1", by_cases), "0", "9"), "witness"},
      {"a jump for a root", "min exp(x), abs(x)/x == 0", bounds(enclosed("-1", "1", by_cases), "0", "9"), "witness"},
      {"a hole for a pole", "min -sin(x)/x", falls(enclosed("0", "1", at_from)), "unbounded"},
      {"a pole that rises", "min -log(x)", falls(enclosed("0", "1/8", at_from)), "unbounded"},
      {"an infeasible pole", "min log(x), x > 1/16", falls(enclosed("0", "1/8", at_from)), "unbounded"},
      {"a ray that levels off", "min -atan(x)", falls(enclosed("4", "", at_to)), "unbounded"},
      {"a fall that a faster term undoes", "min exp(x/1000) - x^9", falls(enclosed("4", "", at_to)), "unbounded"},
      {"a divisor that only comes near 0", "min -1/(1 - cos(x) + 1e-9)", falls(enclosed("-1", "1", by_cases)),
       "unbounded"},
      {"an order of 0", "min log(x)", falls(between("0", "1", ", 'order': 0, 'bits': 128")), "at least 1"},
      {"a huge order", "min log(x)", falls(between("0", "1", ", 'order': 999, 'bits': 128")), "limit"},
      {"an unknown anchor", "min log(x)", falls(enclosed("0", "1", ", 'anchor': 'middle'")), "anchor"},
      {"a place of three parts", "min log(x)", falls(enclosed("", "1", ", 'from': ['0', '0', '0']")), "a place"},
  });
}

TEST_CASE("A proof in one format is no proof for a problem of the other", "[check]") {
  const Problem square = parse_problem("min x^2");
  const ExpressionProblem lifted = parse_expression_problem("min x^2 + sin(x)");
  CHECK(contains(check(lifted, solve(square).proof.to_json()).failure, "polynomials only"));
  CHECK(contains(check(square, solve(lifted).proof.to_json()).failure, "expressions"));
}

TEST_CASE("A jump is no root, and a limit counts only where it is one", "[check]") {
  const auto with_witness = [](const std::string& upper, const std::string& witness) {
    return "'form': 'enclosures', 'status': 'optimal', 'lower': '-9', 'upper': '" + upper +
           "', 'pieces': [], 'witness': " + witness;
  };
  const std::string accuracy = ", 'order': 8, 'bits': 128, 'regrouped': true";
  check_all_rejected(
      {{"a change of sign without a root", "min 0*x, floor(x) == 1/2",
        with_witness("0", between("1/2", "3/2", accuracy + ", 'cases': true")), "witness"},
       {"the value on the other side", "min x, if(x^2 < 2, -1, 1) == 0",
        with_witness("2", between("7/5", "3/2", accuracy + ", 'cases': true")), "witness"},
       {"below the limit", "min 1/log(x), x > 1",
        with_witness("-1/1" + std::string(80, '0'), between("2", "", accuracy + ", 'anchor': 'to'")), "witness"},
       {"no limit", "min sin(x)", with_witness("0", between("2", "", accuracy + ", 'anchor': 'to'")), "witness"},
       {"a true limit, and no cover", "min 1/log(x), x > 1",
        with_witness("0", between("2", "", accuracy + ", 'anchor': 'to'")), "gap"}});
}

}  // namespace atomopt::test
