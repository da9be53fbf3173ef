// solve_many against solve, and the checker of its rows against forgeries.
#include "provers/rows/row_prover.hpp"
#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("Each row has the answer of solve", "[api]") {
  Random random(14);
  constexpr int length = 7;
  constexpr int rows = 600;
  std::vector<double> ascending;
  std::vector<double> bounds;
  for (int row = 0; row < rows; ++row) {
    for (int k = 0; k < length; ++k)
      ascending.push_back(row % 2 == 0 ? random.between(-2, 2) : to_double(random_rational(random)));
    bounds.insert(bounds.end(), {random.between(-3, 0) / 2.0, random.between(0, 3) / 2.0});
  }
  const std::vector<RowSolution> answers = solve_many({Sense::maximize, ascending, length, bounds}, {2});
  int in_doubles = 0;
  for (int row = 0; row < rows; ++row) {
    const std::span<const double> coefficients = std::span(ascending).subspan(row * length, length);
    Polynomial objective;
    for (int k = 0; k < length; ++k) objective = objective + coefficients[k] * pow(x(), k);
    Problem problem = Problem::maximize(objective);
    problem.subject_to(x() >= bounds[2 * row]).subject_to(x() <= bounds[2 * row + 1]);
    const Solution wanted = solve(problem, {Rational(1) / power(10, 30)});
    const RowSolution& got = answers[row];
    INFO(problem.to_string());
    REQUIRE(got.status == Status::optimal);
    CHECK(exact(got.lower) <= wanted.rational_upper.value());
    CHECK(wanted.rational_lower.value() <= exact(got.upper));
    CHECK(got.upper - got.lower <= 1e-9 * std::abs(wanted.value));
    CHECK(near(got.point, wanted.points.front(), 1e-10 * std::abs(got.point)));
    in_doubles += int{prove_row(coefficients, bounds[2 * row], bounds[2 * row + 1], 1e-10).has_value()};
  }
  CHECK(in_doubles > rows / 2);
}

TEST_CASE("A row that is bad, empty or unbounded leaves the others alone", "[api]") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<double> ascending{0, nan, 0, 1, 0, 1, 0, 1, 0, 1};
  const std::vector<double> bounds{0, 1, nan, 1, 2, 1, -HUGE_VAL, 0, 2, HUGE_VAL};
  const std::vector<RowSolution> answers = solve_many({Sense::minimize, ascending, 2, bounds});
  CHECK(!answers[0].status);
  CHECK(!answers[1].status);
  CHECK(answers[2].status == Status::infeasible);
  CHECK(answers[3].status == Status::unbounded);
  CHECK(answers[3].value == -HUGE_VAL);
  CHECK(answers[4].value == 2);
  CHECK(answers[4].point == 2);
  CHECK(solve_many({Sense::minimize, ascending, 2, bounds}, {1, [] { return true; }})[4].status == Status::undecided);
  CHECK(contains(error_of([&] { solve_many({Sense::minimize, ascending, 3, bounds}); }), "same number"));
  CHECK(contains(error_of([&] { solve_many({Sense::minimize, ascending, 5, bounds}); }), "one pair"));
}

TEST_CASE("A forged row proof is rejected", "[api]") {
  const std::vector<double> f{0, 1, -3, 0, 1};
  const RowProof proof = prove_row(f, -2, 2, 1e-10).value();
  REQUIRE(is_row_proof(proof, f, -2, 2));
  const auto is_accepted_after = [&](auto change) {
    RowProof forged = proof;
    change(forged);
    return is_row_proof(forged, f, -2, 2);
  };
  CHECK(!is_accepted_after([](RowProof& forged) { forged.lower += 1e-9; }));
  CHECK(!is_accepted_after([](RowProof& forged) { forged.upper -= 1e-9; }));
  CHECK(!is_accepted_after([](RowProof& forged) { forged.pieces.pop_back(); }));
  CHECK(!is_accepted_after([](RowProof& forged) { forged.pieces.erase(forged.pieces.begin()); }));
  CHECK(!is_accepted_after([](RowProof& forged) { forged.pieces.back().center += 1; }));
  CHECK(!is_row_proof({-2, -1.9, -1.3, {{1, 1, 1}}}, f, 1, 1));
}

}  // namespace atomopt::test
