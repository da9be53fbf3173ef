#include "api/bound_ladder.hpp"

#include <fmt/format.h>

#include "check/checker.hpp"
#include "model/numbers/real.hpp"
#include "model/problem/multivariate.hpp"
#include "sdp/spectrum.hpp"
#include "text/writer.hpp"

namespace atomopt {
namespace {

std::vector<std::string> squares_of(const GramTerm& term, const std::vector<Rational>& center,
                                    const std::vector<std::string>& names) {
  if (term.gram.empty()) return {};
  std::vector<Rational> origin;
  std::ranges::transform(center, std::back_inserter(origin), std::negate());
  Rows lower;
  for (const std::vector<Rational>& row : term.gram) {
    std::ranges::transform(row, std::back_inserter(lower.emplace_back()), to_double);
  }
  const Spectrum found = spectrum(to_matrix(lower));
  std::vector<std::string> squares;
  for (Eigen::Index k = found.values.size() - 1;
       k >= 0 && found.values(k) > 1e-6 * std::max(1.0, found.values.maxCoeff()); --k) {
    MultivariatePolynomial centered;
    for (int a = 0; a < count(term.monomials); ++a) centered.add_term(term.monomials[a], exact(found.vectors(a, k)));
    const MultivariatePolynomial root = about_center(centered, origin);
    std::map<std::pair<int, Monomial>, double> by_degree;
    double unit = 0;
    for (const auto& [monomial, value] : root.terms()) {
      const double coefficient = by_degree[{count(monomial), monomial}] = to_double(value);
      if (std::abs(coefficient) > std::abs(unit)) unit = coefficient;
    }
    std::string sum;
    for (const auto& [key, coefficient] : by_degree) {
      if (std::abs(coefficient / unit) < 1e-5) continue;
      append_term(sum, fmt::format("{:.5g}", coefficient / unit),
                  key.first == 0 ? "" : as_polynomial(key.second).to_string(names));
    }
    squares.push_back(fmt::format("{:.5g}*({})^2", found.values(k) * unit * unit, sum));
  }
  return squares;
}

void report_multipliers(const MultivariateProblem& problem, const LagrangianProof& proof, int order,
                        BoundResult& result) {
  result.multipliers.assign(problem.constraints().size(), 0);
  double largest = 0;
  for (const auto& term : proof.multipliers) largest = std::max(largest, std::abs(to_double(term.first)));
  for (auto term = proof.multipliers.begin(); term != proof.multipliers.end(); ++term) {
    const auto& [weight, consequence] = *term;
    Cut cut{consequence};
    // A triangle is two products of three sides.
    if (consequence.kind == Consequence::Kind::sides && consequence.variables.size() == 3)
      cut.push_back((++term)->second);
    const bool own = consequence.kind == Consequence::Kind::product && consequence.constraints.size() == 1 &&
                     consequence.variables.empty();
    if (own) {
      const int index = consequence.constraints.front();
      result.multipliers[index] +=
          to_double(problem.constraints()[index].relation == Relation::zero ? -weight : weight);
    } else if (std::abs(to_double(weight)) > 1e-6 * largest) {
      const Derived derived = derive_cut(problem, proof.box, cut);
      result.added.push_back(derived.polynomial.to_string(problem.names()) + (derived.is_equality ? " == 0" : " >= 0"));
    }
  }
  if (order > 1) {
    result.added.push_back(fmt::format(
        "the relations among the monomials up to degree {}, and the inequalities times their squares", order));
  }
  for (const GramTerm& term : proof.grams) {
    if (term.constraint == no_constraint) continue;
    if (term.monomials.empty() || !term.monomials.front().empty()) continue;
    for (int i = 0; i < problem.constraints()[term.constraint].matrix.size(); ++i)
      result.multipliers[term.constraint] += to_double(term.gram[i][i]);
  }
}

}  // namespace

void fill_bound_result(const MultivariateProblem& problem, const LagrangianBound& found, BoundResult& result) {
  result.proven = found.proven;
  if (found.proof.lower) {
    const double lower = to_real<double>(*found.proof.lower, Rounding::down);
    result.bound = problem.sense() == Sense::maximize ? -lower : lower;
    report_multipliers(problem, found.proof, found.order, result);
    for (const GramTerm& term : found.proof.grams) {
      if (result.exact && term.constraint == no_constraint && !term.between)
        std::ranges::move(squares_of(term, found.proof.center, problem.names()), std::back_inserter(result.squares));
    }
  }
  if (found.proven) result.proof = Proof(std::make_shared<Proof::Content>(Proof::Content{found.proof}));
}

}  // namespace atomopt
