// The marks of a chart, from exact signs.
#pragma once

#include "check/chart_builder.hpp"
#include "check/signs.hpp"
#include "check/stretch_signs.hpp"
#include "model/problem/rational_problem.hpp"

namespace atomopt {

class SignsReader {
 public:
  /// Polynomials keep their basis here, which a tape would lose.
  SignsReader(Problem problem, Topic topic, Watch& watch);
  /// The problem must be that of rational_form.
  SignsReader(RationalProblem problem, Topic topic, Watch& watch);
  SignsReader(const SignsReader&) = delete;
  SignsReader& operator=(const SignsReader&) = delete;
  ~SignsReader() = default;

  /// Nothing unless exact signs can chart the problem. For the sign alone, one root may stand beside other terms.
  static std::optional<RationalProblem> rational_form(ScalarProblem problem, Topic topic);

  struct Reading {
    Marks marks;
    /// For three marks, changes sign at the point between them.
    RootCounter* root = nullptr;
  };
  /// Which of the open signs are tried for the one point. A search would rather cut, above all at a linear root.
  enum class Roots { first, all };
  Reading read(const SignStretch& stretch, Roots tried);
  void add_pieces(const std::vector<ChartPiece>& pieces, ChartBuilder& chart);

  SignCache cache;

 private:
  Mark mark(SignOracle& oracle, bool is_point);
  Mark mark_of_polynomials(SignOracle& oracle, bool is_point);
  Mark mark_of_fractions(SignOracle& oracle, bool is_point);
  void add_piece(const ChartPiece& piece, ChartBuilder& chart);
  void add_end(const Place& end, ChartBuilder& chart);

  Topic topic_;
  std::optional<Problem> polynomials_;
  std::optional<SignChecker> invariants_;
  Polynomial charted_;
  std::optional<RationalProblem> rational_;
  std::optional<FractionParts> parts_;
  /// The numerators of the derivatives.
  std::map<const Fraction*, Polynomial> slopes_;
  std::optional<Rational> last_end_;
};

}  // namespace atomopt
