// The library in the floating-point environments that host programs have.
#include "model/support/arithmetic.hpp"

#include <cfenv>
#include <cstdlib>
#include <functional>

#include "tests/support.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace atomopt::test {
namespace {

struct HostSetting {
  const char* name;
  std::function<void()> apply;
};

std::vector<HostSetting> host_settings() {
  std::vector<HostSetting> settings{{"rounding up", [] { std::fesetround(FE_UPWARD); }},
                                    {"rounding to zero", [] { std::fesetround(FE_TOWARDZERO); }},
                                    {"a narrow MPFR", [] { mpfr_set_emin(-148), mpfr_set_emax(128); }}};
#ifdef __GLIBC__
  settings.push_back({"traps", [] { feenableexcept(FE_ALL_EXCEPT); }});
#endif
#ifdef __x86_64__
  settings.push_back({"flush to zero", [] { _mm_setcsr(_mm_getcsr() | 0x8040U); }});
  settings.push_back({"a long double of 53 bits", [] {
                        const unsigned short modes = 0x027F;
                        asm volatile("fldcw %0" : : "m"(modes));
                      }});
#endif
  return settings;
}

/// The modes and the flags.
std::vector<long> host_state() {
  std::vector<long> state{std::fegetround(), std::fetestexcept(FE_ALL_EXCEPT), mpfr_get_emin(), mpfr_get_emax()};
#ifdef __x86_64__
  unsigned short x87 = 0;
  asm volatile("fnstcw %0" : "=m"(x87));
  state.insert(state.end(), {x87, _mm_getcsr()});
#endif
  return state;
}

/// What the call returns under the setting, which it must leave as it was.
std::string under(const HostSetting& setting, const std::function<std::string()>& call) {
  std::string result;
  bool state_is_kept = false;
  {
    const StandardArithmetic restore_afterwards;
    std::feclearexcept(FE_ALL_EXCEPT);
    setting.apply();
    const std::vector<long> before = host_state();
    result = call();
    state_is_kept = host_state() == before;
  }
  CHECK(state_is_kept);
  return result;
}

const char* const needs_every_bit = "min x s.t. (x^3 - 2x + 1)^2 < 1e-90, x^2 < 6";
const char* const subnormal_range = "min 1e306*x + 1 s.t. -2e-308 <= x <= 2e-308";

std::string proven_answers() {
  std::string text;
  for (const char* source : {needs_every_bit, subnormal_range, false_extremum_example, "min 1e400*(x^2 - x)",
                             "max x s.t. [1, x; x, 4] >= 0", "min T(40, x - 1000) s.t. 999 <= x <= 1001"}) {
    const Problem problem = parse_problem(source);
    const Solution solution = solve(problem);
    text += to_json(solution) + solution.proof.to_json() + check(problem, solution.proof.to_json()).status;
  }
  return text;
}

/// Leaves out the arithmetic of the test itself, which would trap.
std::string other_answers() {
  const Problem problem = parse_problem(false_extremum_example);
  const SemidefiniteProgram program = parse_sdpa(to_sdpa(export_relaxation(problem).program));
  std::istringstream lines("{\"problem\": \"" + std::string(subnormal_range) + "\"}\n{\"ascending\": [0, 0.1, 3]}");
  std::ostringstream text;
  solve_batch(lines, text, {2});
  for (const Rational& value :
       {exact(0x1p-1070), exact(to_double(Rational(1, 3))), dual_at(problem, 1).rational_gap,
        scan_duals(problem, 1).front().rational_gap, exact(find_atoms(problem).value),
        solve_sdp(reduce(program).program).value, certify(problem, Rational(-13, 24)).gap.value_or(0),
        feasible_set(problem).parts.at(0).to.value_or(0), pow(x() / 3 + 1, 40).substitute(x() * x() + 0.1)(7),
        exact(block_diagonalize({{{2, 1}, {1, 2}}}).h.at(0).at(0))}) {
    text << to_decimal(value, 30);
  }
  text << bound(parse_multivariate_problem("min a*b s.t. a^2 + b^2 <= 0.3")).proof.to_json()
       << stiefel_problem({{{0.1}}}, StiefelVariant::real).to_string() << plot_solution(problem, solve(problem))
       << plot_truncation(problem, 1, 1);
  return text.str();
}

const char* const subnormal_forgery =
    R"({"format": "atomopt-proof", "version": 1, "form": "cover", "status": "optimal", "lower": "999/1000", )"
    R"("upper": "1", "witness": {"point": "0"}, "pieces": [{"kind": "dual", "from": "-1/TINY", "to": "1/TINY", )"
    R"("bits": 53}]})";

std::string verdict_on_subnormal_forgery() {
  std::string proof = subnormal_forgery;
  for (int end = 0; end < 2; ++end) proof.replace(proof.find("TINY"), 4, "5" + std::string(307, '0'));
  return check_text(subnormal_range, proof).failure;
}

}  // namespace

TEST_CASE("Every call gives the same answer whatever the host's arithmetic, and leaves that as it was", "[api]") {
  const std::string proven = proven_answers();
  const std::string other = other_answers();
  for (const HostSetting& setting : host_settings()) {
    INFO(setting.name);
    CHECK(under(setting, proven_answers) == proven);
    CHECK(under(setting, other_answers) == other);
    CHECK(contains(under(setting, verdict_on_subnormal_forgery), "not shown to stay above"));
  }
}

TEST_CASE("A callback that changes the arithmetic does not change the answer", "[api]") {
  const Problem problem = parse_problem(subnormal_range);
  for (const HostSetting& setting : host_settings()) {
    SolveOptions options;
    options.control.cancelled = [&] { return setting.apply(), false; };
    options.control.progress = [&](const Progress& /*progress*/) { setting.apply(); };
    CHECK(solve(problem, options).proof.to_json() == solve(problem).proof.to_json());
  }
}

// CTest also runs this under Valgrind, whose long double has 53 bits whatever the modes say.
TEST_CASE("Answers are right where long double is narrower than it declares", "[api][narrow]") {
#ifdef __x86_64__
  CHECK(works_as_declared<long double>() == (std::getenv("ATOMOPT_NARROW_LONG_DOUBLE") == nullptr));
#endif
  CHECK(works_as_declared<double>());
  const Problem problem = parse_problem(needs_every_bit);
  const Solution solution = solve(problem);
  CHECK(solution.status == Status::optimal);
  CHECK(near(solution.value, -(1 + std::sqrt(5.0)) / 2, 1e-12));
  CHECK(check(problem, solution.proof.to_json()).accepted);
  CHECK(solve(parse_problem("min 1e400*(x^2 - x)")).rational_value == parse_number("-2.5e399"));
  for (const char* name : {"/released/v1/optimal-long-double", "/released/v1/optimal-beyond-doubles"}) {
    const std::string path = std::string(ATOMOPT_TESTS) + name;
    CHECK(check_text(read_file(path + ".txt"), read_file(path + ".json")).accepted);
  }
  // A bound too high by 2^-60 of itself.
  CHECK(!check_text("min x s.t. 1 - 2^-60 <= x <= 2",
                    R"({"format": "atomopt-proof", "version": 1, "form": "cover", "status": "optimal", "lower": "1", )"
                    R"("upper": "1", "witness": {"point": "1"}, "pieces": [{"kind": "dual", "bits": 64, "to": "2", )"
                    R"("from": "1152921504606846975/1152921504606846976"}]})")
             .accepted);
}

}  // namespace atomopt::test
