#include "api/bound_result.hpp"

#include <fmt/format.h>

#include "duals/check/checker.hpp"
#include "model/multivariate.hpp"
#include "model/real.hpp"
#include "model/text/writer.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {
namespace {

std::vector<std::string> squares_of(const GramTerm& term, const std::vector<std::string>& names) {
  Rows lower;
  for (const std::vector<Rational>& row : term.gram) {
    std::ranges::transform(row, std::back_inserter(lower.emplace_back()), to_double);
  }
  const Spectrum found = spectrum(to_matrix(lower));
  std::vector<std::string> squares;
  for (Eigen::Index k = found.values.size() - 1;
       k >= 0 && found.values(k) > 1e-6 * std::max(1.0, found.values.maxCoeff()); --k) {
    Eigen::Index largest = 0;
    found.vectors.col(k).cwiseAbs().maxCoeff(&largest);
    const double unit = found.vectors(largest, k);
    std::string sum;
    for (int a = 0; a < count(term.monomials); ++a) {
      const double coefficient = found.vectors(a, k) / unit;
      if (std::abs(coefficient) < 1e-5) continue;
      append_term(sum, fmt::format("{:.5g}", coefficient),
                  a == 0 ? "" : as_polynomial(term.monomials[a]).to_string(names));
    }
    squares.push_back(fmt::format("{:.5g}*({})^2", found.values(k) * unit * unit, sum));
  }
  return squares;
}

void report_multipliers(const MultivariateProblem& problem, const LagrangianProof& proof, BoundResult& result) {
  result.multipliers.assign(problem.constraints().size(), 0);
  double largest = 0;
  for (const auto& term : proof.multipliers) largest = std::max(largest, std::abs(to_double(term.first)));
  for (const auto& [weight, consequence] : proof.multipliers) {
    const bool own = consequence.kind == Consequence::Kind::product && consequence.constraints.size() == 1 &&
                     consequence.variables.empty();
    if (own) {
      const int index = consequence.constraints.front();
      result.multipliers[index] +=
          to_double(problem.constraints()[index].relation == Relation::zero ? -weight : weight);
    } else if (std::abs(to_double(weight)) > 1e-6 * largest) {
      const Derived derived = derive(problem, consequence);
      result.added.push_back(derived.polynomial.to_string(problem.names()) + (derived.is_equality ? " == 0" : " >= 0"));
    }
  }
  if (const int order = count(proof.grams.front().monomials.back()); order > 1) {
    result.added.push_back(fmt::format(
        "the relations among the monomials up to degree {}, and the inequalities times their squares", order));
  }
  for (const GramTerm& term : proof.grams) {
    if (term.constraint == no_constraint) continue;
    for (int i = 0; i < problem.constraints()[term.constraint].matrix.size(); ++i)
      result.multipliers[term.constraint] += to_double(term.gram[i][i]);
  }
}

}  // namespace

void fill_bound_result(const MultivariateProblem& problem, LagrangianBound found, BoundResult& result) {
  result.proven = found.proven;
  if (found.proof.lower) {
    const double lower = to_real<double>(*found.proof.lower, Rounding::down);
    result.bound = problem.sense() == Sense::maximize ? -lower : lower;
    report_multipliers(problem, found.proof, result);
    if (result.exact) result.squares = squares_of(found.proof.grams.front(), problem.names());
  }
  if (found.proven) result.proof = Proof(std::make_shared<Proof::Content>(Proof::Content{std::move(found.proof)}));
}

}  // namespace atomopt
