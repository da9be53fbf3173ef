// Forged proofs about state-space models. Each changes one thing in a true proof, or in its problem.
#include <fmt/format.h>

#include "check/proof.hpp"
#include "check/responses.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

/// Resonances near 1 and 3, with peaks of about 8 and 4.
std::string two_resonances(const std::string& band, const std::string& corner = "-1/16") {
  return fmt::format(
      "max norm([1, 0, 0, 0; 0, 0, 1, 0]*inv(1i*w*eye(4) - [{}, 1, 0, 0; -1, -1/16, 0, 0; 0, 0, -1/8, 3; 0, 0, -3, "
      "-1/8])*[0, 0; 1, 0; 0, 0; 0, 1]), {}",
      corner, band);
}

ResponseProof true_response_proof(const std::string& text) {
  const Solution solution = solve(parse_expression_problem(text));
  REQUIRE(solution.route == "storage");
  return std::get<ResponseProof>(solution.proof.content().proof);
}

std::string as_file(ResponseProof proof) {
  return Proof(std::make_shared<Proof::Content>(Proof::Content{std::move(proof)})).to_json();
}

std::string failure_of(const std::string& text, ResponseProof proof) {
  const CheckResult result = check_text(text, as_file(std::move(proof)));
  return result.accepted ? "accepted" : result.failure;
}

SparseMatrix one_row(const std::vector<Rational>& entries) {
  SparseMatrix row(1, count(entries));
  for (int k = 0; k < count(entries); ++k) row.add(0, k, entries[k]);
  return row;
}

}  // namespace

TEST_CASE("A storage and its witness prove no bound that the gain breaks", "[check]") {
  for (const char* band : {"w >= 0", "w >= 2", "0 <= w <= 1/2", "3/2 <= w <= 2", "1/2 <= w <= 2", "2 <= w <= 4"}) {
    const std::string text = two_resonances(band);
    const ResponseProof proof = true_response_proof(text);
    const auto failure_after = [&](auto change) {
      ResponseProof forged = proof;
      change(forged);
      return failure_of(text, std::move(forged));
    };
    INFO(band);
    CHECK(failure_of(text, proof) == "accepted");
    CHECK(contains(failure_after([](ResponseProof& each) { each.lower = each.upper; }), "inequality"));
    CHECK(contains(failure_after([](ResponseProof& each) { each.upper = each.lower; }), "does not reach"));
    CHECK(contains(failure_after([](ResponseProof& each) { each.lower = -each.lower; }), "not those of a gain"));
    CHECK(contains(failure_after([](ResponseProof& each) { ++each.storage.form.exponent; }), "inequality"));
    CHECK(contains(failure_after([](ResponseProof& each) { ++each.storage.scales[0]; }), "inequality"));
    CHECK(contains(failure_after([](ResponseProof& each) { each.storage.scales.pop_back(); }), "one scale"));
    CHECK(contains(failure_after([](ResponseProof& each) { each.height *= Rational(999, 1000); }), "witness"));
    CHECK(contains(failure_after([](ResponseProof& each) { std::ranges::fill(each.witness.entries, 0); }),
                   "does not reach"));
    // A state that is too large for its input seems to give more than the peak.
    CHECK(contains(failure_after([](ResponseProof& each) {
                     for (int k = 0; k < 8; ++k) each.witness.entries[k] *= 2;
                     each.upper = each.lower;
                   }),
                   "does not reach"));
    CHECK(contains(failure_after([](ResponseProof& each) { each = {Status::unbounded}; }), "no pole"));
    CHECK(contains(failure_of(two_resonances(band, "-1/17"), proof), "inequality"));
  }
}

TEST_CASE("A proof for one band passes for no band with another peak", "[check]") {
  const ResponseProof whole = true_response_proof(two_resonances("w >= 0"));
  CHECK(contains(failure_of(two_resonances("w >= 2"), whole), "not in the band"));
  CHECK(contains(failure_of(two_resonances("0 <= w <= 1/2"), whole), "not in the band"));
  const ResponseProof high = true_response_proof(two_resonances("w >= 2"));
  REQUIRE((high.heeds_from && !high.heeds_to));
  CHECK(failure_of(two_resonances("2 <= w <= 4"), high) == "accepted");
  CHECK(contains(failure_of(two_resonances("2 <= w <= 5/2"), high), "not in the band"));
  CHECK(contains(failure_of(two_resonances("w >= 1/2"), high), "inequality"));
  CHECK(contains(failure_of(two_resonances("w >= 0"), high), "not in the band"));
  const ResponseProof low = true_response_proof(two_resonances("0 <= w <= 1/2"));
  CHECK(contains(failure_of(two_resonances("0 <= w <= 2"), low), "inequality"));
  CHECK(contains(failure_of(two_resonances("w >= 0, w^2 <= 1/4"), low), "over a band"));
  CHECK(contains(failure_of("max 1 - x^2", low), "over a band"));
}

TEST_CASE("Only states that are hidden can be dropped, and only poles that show make a gain unbounded", "[check]") {
  // The sum of the first two states integrates, and the output sees their difference.
  const auto network = [](const char* output, const char* band = "w >= 0") {
    return fmt::format(
        "max norm([{}, 0; 0, 0, 1, 1]*inv(1i*w*eye(4) - [-1, 1, 0, 0; 1, -1, 0, 0; 0, 0, -1, 1; 0, 0, 0, "
        "-3])*[1, 0; 0, 0; 0, 1; 0, 1]), {}",
        output, band);
  };
  const ResponseProof proof = true_response_proof(network("1, -1, 0"));
  CHECK(failure_of(network("1, -1, 0"), proof) == "accepted");
  CHECK(contains(failure_of(network("1, -1.000001, 0"), proof), "show in the output"));
  const auto failure_with = [&](const std::vector<Rational>& hidden) {
    ResponseProof forged = proof;
    forged.hidden = {one_row(hidden)};
    return failure_of(network("1, -1, 0"), std::move(forged));
  };
  CHECK(contains(failure_with({0, 0, -1, 1}), "show in the output"));
  CHECK(contains(failure_with({2, 2, 0, 0}), "echelon"));
  CHECK(contains(failure_with({0, 0, 0, 0}), "is 0"));
  CHECK(contains(failure_with({1, 1, 0}), "one entry for each state"));
  CHECK(failure_of(network("1, 0, 0"), {Status::unbounded}) == "accepted");
  CHECK(contains(failure_of(network("1, -1, 0"), {Status::unbounded}), "no pole"));
  CHECK(contains(failure_of(network("1, 0, 0", "w >= 1e-30"), {Status::unbounded}), "no pole"));
}

TEST_CASE("A storage proves stability only if it is positive and falls", "[check]") {
  const auto diagonal = [](int first, int second, bool is_discrete = false) {
    StateSpace system{{2, 2}, {2, 0}, {0, 2}, {}, is_discrete};
    system.a.add(0, 0, Rational(first, 2));
    system.a.add(1, 1, Rational(second, 2));
    return system;
  };
  const auto storage = [](int first, int second) {
    return Storage{{0, 0}, {2, 2, 0, {first, 0, 0, second}}, {2, 2, 0, {0, 0, 0, 0}}};
  };
  const BinaryMatrix second_state{2, 1, 0, {0, 1}};
  const auto failure = [](const StateSpace& system, const StabilityProof& proof) {
    return error_of([&] { verified_stability(system, proof); });
  };
  CHECK(verified_stability(diagonal(-1, -4), {0, 0, storage(1, 1)}));
  CHECK(verified_stability(diagonal(-1, 1, true), {0, 0, storage(1, 1)}));
  CHECK(!verified_stability(diagonal(-1, 1), {0, 0, storage(1, -1), second_state}));
  CHECK(contains(failure(diagonal(-1, 1), {0, 0, storage(1, 1)}), "inequality"));
  CHECK(contains(failure(diagonal(-1, 1), {0, 0, storage(1, -1)}), "inequality"));
  CHECK(contains(failure(diagonal(-1, 0), {0, 0, storage(1, 1)}), "inequality"));
  CHECK(contains(failure(diagonal(-1, -4, true), {0, 0, storage(1, 1)}), "inequality"));
  CHECK(contains(failure(diagonal(-1, 1), {1, 0, storage(1, 1)}), "shift"));
  CHECK(contains(failure(diagonal(-8, -1), {-1, 0, storage(1, -1), second_state}), "shift"));
  CHECK(contains(failure(diagonal(-1, -1), {0, 0, storage(1, 1), second_state}), "not negative"));
}

}  // namespace atomopt::test
