// The stages of the cover, each on its own, from problems with chosen answers.
#include "check/taylor_pieces.hpp"
#include "duals/cover/cell_cuts.hpp"
#include "duals/cover/exact_stage.hpp"
#include "duals/cover/polynomial_function.hpp"
#include "duals/cover/precision_ladder.hpp"
#include "tests/support.hpp"

namespace atomopt::test {
namespace {

/// Proposes the same points every time, or none.
class FixedAtoms final : public AtomSearch {
 public:
  explicit FixedAtoms(std::vector<double> positions) : positions_(std::move(positions)) {}

  std::vector<double> atoms(WindowProblem<double>& /*window*/, double /*from*/, double /*to*/,
                            std::optional<double> /*hint*/) override {
    return positions_;
  }
  std::vector<double> rescaled_atoms(const Problem& /*problem*/, const Rational& /*from*/,
                                     const Rational& /*to*/) override {
    return {};
  }

 private:
  std::vector<double> positions_;
};

/// A problem with one open window.
struct Stage {
  Stage(const std::string& text, Rational window_from, Rational window_to, std::vector<double> atoms = {})
      : problem(parse_problem(text)), from(std::move(window_from)), to(std::move(window_to)), primal(std::move(atoms)) {
    findings.open = {{from, to}};
  }

  SweepTask task() { return {problem, box, from, to, tolerance, primal, watch}; }

  /// Whether the pieces and the open regions together hold the point.
  bool accounts_for(const Rational& point) const {
    const auto holds = [&](const auto& interval) { return interval.from <= point && point <= interval.to; };
    const auto piece_holds = [&](const Piece& piece) { return holds(std::get<TaylorPiece>(piece)); };
    return std::ranges::any_of(findings.open, holds) || std::ranges::any_of(findings.pieces, piece_holds);
  }

  const Candidate& best() const { return *std::ranges::min_element(findings.candidates, {}, &Candidate::lower); }

  Problem problem;
  Rational from;
  Rational to;
  FixedAtoms primal;
  Box box{problem};
  Rational tolerance{1, 1000000000};
  Watch watch;
  SignChecker signs{problem, watch};
  Findings findings;
};

/// Its minimum is 1 at 2, and it has a local one near -1.
const char* const two_wells = "min 1 + (x - 2)^2*((x + 1)^2 + 0.1)";

}  // namespace

TEST_CASE("A polynomial's jets, values and enclosures agree with exact arithmetic", "[duals]") {
  Random random(91);
  for (const Basis basis : {Basis::monomial, Basis::chebyshev}) {
    const Polynomial p = random_polynomial(random, 9, basis);
    const PolynomialFunction<double> function(p);
    std::vector<double> points(11);
    std::ranges::generate(points, [&] { return random.next(); });
    const std::vector<double> values = function.values(points);
    for (int k = 0; k < count(points); ++k) {
      const Rational at = exact(points[k]);
      const Jet<double> jet = function.jet(points[k]);
      CHECK(near(values[k], to_double(p(at)), 1e-11));
      CHECK(near(jet.value, values[k], 1e-11));
      CHECK(near(jet.slope, to_double(p.derivative()(at)), 1e-10));
      CHECK(near(jet.curvature, to_double(p.derivative().derivative()(at)), 1e-9));
      CHECK(near(function.enclose_slope({points[k], points[k]}).terms[0], jet.slope, 1e-10));
    }
  }
}

TEST_CASE("One sweep closes the window, whether the atoms are good, misleading or absent", "[duals]") {
  std::vector<std::size_t> candidates;
  for (const std::vector<double>& atoms : {std::vector{1.9}, {-1.0}, {}}) {
    Stage stage(two_wells, -4, 4, atoms);
    sweep(stage.task(), 53, stage.findings);
    REQUIRE(stage.findings.open.empty());
    REQUIRE(!stage.findings.candidates.empty());
    CHECK(abs(stage.best().position - 2) <= stage.best().error);
    CHECK(stage.best().lower <= 1);
    CHECK(stage.best().upper >= 1);
    CHECK_NOTHROW(
        verify_taylor_pieces(stage.problem, stage.findings.pieces, &stage.best().lower, stage.watch, nullptr));
    for (int k = -40; k <= 40; ++k) CHECK(stage.accounts_for(Rational(k, 10)));
    candidates.push_back(stage.findings.candidates.size());
  }
  // The misleading atom leaves the local minimizer among the candidates.
  CHECK(candidates[0] == 1);
  CHECK(candidates[1] == 2);
}

TEST_CASE("A sweep leaves open what its precision cannot close, and only that", "[duals]") {
  Stage flat("min 1 + (x - 1/3)^4", -1, 1);
  sweep(flat.task(), 53, flat.findings);
  REQUIRE(flat.findings.open.size() == 1);
  const Region& open = flat.findings.open.front();
  CHECK(open.from < Rational(1, 3));
  CHECK(Rational(1, 3) < open.to);
  CHECK(open.to - open.from < Rational(1, 100));
  CHECK(open.floor <= 1);

  Stage fine(two_wells, -4, 4);
  fine.tolerance = power(10, -30);
  sweep(fine.task(), 53, fine.findings);
  CHECK(fine.findings.needs_digits);
  CHECK(fine.findings.candidates.empty());
  sweep(fine.task(), 200, fine.findings);
  CHECK(fine.findings.open.empty());
  CHECK(fine.best().upper - fine.best().lower < fine.tolerance);
}

TEST_CASE("A sweep that is stopped still accounts for the whole window", "[duals]") {
  Stage stage("min T(30, x) + x/100", -1, 1);
  int polls = 12;
  stage.watch = Watch({{}, [&] { return polls-- == 0; }});
  CHECK_THROWS_AS(sweep(stage.task(), 53, stage.findings), Stopped);
  for (int k = -100; k <= 100; ++k) CHECK(stage.accounts_for(Rational(k, 100)));
}

TEST_CASE("Cells are cut at 0, on a logarithmic scale, or in the middle", "[duals]") {
  const auto cut = [](double from, double to, int halvings = 0) {
    Cell<double> cell{from, to, 0, {}, halvings};
    return choose_cut(cell, 10);
  };
  CHECK(cut(-1, 3) == 0);
  CHECK(cut(1, 3) == 2);
  CHECK(cut(-1e8, -1) == -1e4);
  CHECK(cut(0, 8) == 4);
  CHECK(!cut(1, 3, 10));
  CHECK(!cut(1, 1 + 1e-15));
}

TEST_CASE("The ladder climbs only as far as the problem needs", "[duals]") {
  const auto climb = [](Stage& stage) { return run_sweeps(stage.task(), stage.signs, stage.findings); };
  Stage plain(two_wells, -4, 4);
  CHECK(climb(plain) == 53);
  CHECK(plain.findings.open.empty());

  Stage fine(two_wells, -4, 4);
  fine.tolerance = power(10, -40);
  CHECK(climb(fine) > 133);
  CHECK(fine.findings.open.empty());

  Stage cancelling("min T(12, x - 1000) + x/1000", 999, 1001);
  CHECK(climb(cancelling) <= 64);
  CHECK(cancelling.findings.open.empty());
  CHECK(std::get<TaylorPiece>(cancelling.findings.pieces.back()).frame);

  Stage degenerate("min 1 + (x - 1/3)^4", -1, 1);
  CHECK(climb(degenerate) == 53);
  CHECK(!degenerate.findings.open.empty());
}

TEST_CASE("The exact stage alone finds, witnesses and covers a degenerate minimum", "[duals]") {
  Stage stage("min x s.t. (x^2 - 2)^2*(x - 1) >= 0", -3, 3);
  ExactStage exact_stage(stage.problem, stage.tolerance, stage.findings, stage.signs, stage.watch);
  REQUIRE(stage.findings.candidates.size() == 2);
  CHECK(near(to_double(stage.best().position), -std::sqrt(2.0), 1e-15));
  CHECK(stage.findings.candidates[1].position == 1);
  const Rational upper = exact_stage.ceiling().value_or(0) + stage.tolerance;
  CHECK(upper < Rational(-141, 100));
  CHECK(stage.signs.attains(exact_stage.witness(upper), upper));

  const Rational lower = stage.best().lower - stage.tolerance;
  std::vector<Piece> pieces;
  exact_stage.close(&lower, pieces);
  Rational reach = stage.from;
  for (const Piece& piece : pieces) {
    CHECK(std::get<SignPiece>(piece).bracket.from == reach);
    CHECK(stage.signs.rules_out(std::get<SignPiece>(piece), &lower));
    reach = std::get<SignPiece>(piece).bracket.to;
  }
  CHECK(reach == stage.to);
}

}  // namespace atomopt::test
