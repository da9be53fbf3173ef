#include "moments/lifting.hpp"

#include "sdp/sdpa.hpp"

namespace atomopt {

int least_order(const MultivariateProblem& problem) { return std::max(1, half_degree(highest_degree(problem))); }

double monomial_count(int variables, int degree) {
  double result = 1;
  for (int k = 1; k <= degree; ++k) result = result * (variables + k) / k;
  return result;
}

std::vector<Monomial> monomials_up_to(int variables, int degree) {
  std::vector<Monomial> monomials{{}};
  for (int parent = 0; parent < count(monomials) && count(monomials[parent]) < degree; ++parent) {
    for (int last = monomials[parent].empty() ? 0 : monomials[parent].back(); last < variables; ++last) {
      monomials.push_back(times(monomials[parent], {last}));
    }
  }
  return monomials;
}

SemidefiniteProgram moment_program(const MultivariateProblem& problem, int order) {
  const int variables = std::max(variable_count(problem), 1);
  if (monomial_count(variables, 2 * order) > most_sdp_variables) {
    throw InputError("this relaxation is past the limit of 20,000 moments; lower the order");
  }
  const std::vector<Monomial> monomials = monomials_up_to(variables, 2 * order);
  std::map<Monomial, int> moments;
  SemidefiniteProgram program;
  for (const Monomial& monomial : monomials) {
    moments.emplace(monomial, count(moments));
    if (!monomial.empty()) program.cost.push_back(problem.minimand().coefficient(monomial));
  }
  for (const MomentBlock<MultivariatePolynomial>& block : blocks_up_to_degree(problem, 2 * order)) {
    const double basis_size = monomial_count(variables, block.order);
    require_relaxation_size(basis_size * block.matrix.size(), count(program.entries));
    append_moment_block(
        program, static_cast<int>(basis_size), block.matrix.size(), [&](int a, int b, int i, int j, auto emit) {
          require_relaxation_size(0, count(program.entries));
          expand_product(monomials[a], monomials[b], block.matrix(i, j),
                         [&](const Monomial& monomial, const Rational& value) { emit(moments.at(monomial), value); });
        });
  }
  return program;
}

}  // namespace atomopt
