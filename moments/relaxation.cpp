#include "moments/relaxation.hpp"

#include <cmath>
#include <numbers>

#include "model/polynomial/algebra.hpp"

namespace atomopt {
namespace {

using Terms = std::vector<std::pair<int, Rational>>;

/// The terms of B_j * entry up to `degree` for j = 0..top, halved in the Chebyshev basis.
std::vector<Terms> shifted_terms(const Polynomial& entry, Basis basis, int top, int degree) {
  std::vector<Terms> table(top + 1);
  const Polynomial factor = basis == Basis::chebyshev ? entry / 2 : entry;
  for (int j = 0; j <= top; ++j) {
    const Polynomial product = (basis_polynomial(basis, j) * factor).in_basis(basis);
    for (int k = 0; k <= std::min(degree, product.degree()); ++k) {
      if (coefficient_exponent(product, k)) table[j].emplace_back(k, product.coefficient(k));
    }
  }
  return table;
}

}  // namespace

void require_relaxation_size(double rows, double entries) {
  if (rows > 2000 || entries > 2e7) {
    throw InputError(
        "this relaxation is past the limit of 2,000 rows in a block and 20 million entries; lower the order");
  }
}

int total_rows(const Blocks& blocks) {
  int rows = 0;
  for (const MomentBlock<Polynomial>& block : blocks) rows += (block.order + 1) * block.matrix.size();
  return rows;
}

SemidefiniteProgram moment_program(const Polynomial& objective, const Blocks& blocks, Basis basis, int degree) {
  double entries = 0;
  for (const MomentBlock<Polynomial>& block : blocks) {
    const double rows = (block.order + 1.0) * block.matrix.size();
    entries += rows * rows * (2 * std::max(block.matrix.degree(), 0) + 1);
    require_relaxation_size(rows, entries);
  }
  SemidefiniteProgram program;
  program.entries.reserve(static_cast<std::size_t>(std::min(entries, 1e6)));
  const Polynomial expanded = objective.in_basis(basis);
  for (int k = 1; k <= degree; ++k) program.cost.push_back(expanded.coefficient(k));
  for (const MomentBlock<Polynomial>& block : blocks) {
    const int size = block.matrix.size();
    std::vector<std::vector<Terms>> tables;
    tables.reserve(size * size);
    for (int k = 0; k < size * size; ++k)
      tables.push_back(shifted_terms(block.matrix(k / size, k % size), basis, 2 * block.order, degree));
    // x^a x^b = x^(a+b), and T_a T_b = (T_(a+b) + T_(b-a)) / 2.
    append_moment_block(program, block.order + 1, size, [&](int a, int b, int i, int j, auto emit) {
      for (const auto& [moment, value] : tables[i * size + j][a + b]) emit(moment, value);
      if (basis != Basis::chebyshev) return;
      for (const auto& [moment, value] : tables[i * size + j][b - a]) emit(moment, value);
    });
  }
  return program;
}

int trim_forced_zeros(Blocks& blocks, int objective_degree, int degree) {
  std::erase_if(blocks, [](const MomentBlock<Polynomial>& block) { return block.matrix.degree() < 0; });
  for (; degree > std::max(objective_degree, 1); --degree) {
    const auto reaches_top = [&](const MomentBlock<Polynomial>& block) {
      return 2 * block.order + block.matrix.degree() == degree;
    };
    int sign = 0;
    for (const MomentBlock<Polynomial>& block : blocks) {
      if (!reaches_top(block)) continue;
      const int leading = sign_at_infinity(block.matrix(0, 0), 1);
      if (block.matrix.size() > 1 || leading * sign < 0) return degree;
      sign = leading;
    }
    for (MomentBlock<Polynomial>& block : blocks) block.order -= reaches_top(block) ? 1 : 0;
    std::erase_if(blocks, [](const MomentBlock<Polynomial>& block) { return block.order < 0; });
  }
  return degree;
}

void drop_odd_moments(SemidefiniteProgram& program) {
  std::erase_if(program.entries, [](const SemidefiniteProgram::Entry& entry) { return entry.matrix % 2 == 1; });
  for (SemidefiniteProgram::Entry& entry : program.entries) entry.matrix /= 2;
  const int kept = count(program.cost) / 2;
  for (int k = 0; k < kept; ++k) program.cost[k] = program.cost[2 * k + 1];
  program.cost.resize(kept);
}

// A polynomial p of degree below N has the Chebyshev coefficient (2/N) sum of p(u) T_k(u) over the N roots u of T_N.
std::optional<NodalForm> nodal_form(const Blocks& blocks, int degree) {
  const int nodes = degree + 1;
  NodalForm form{Rows(degree, std::vector<double>(nodes)), {}, Rows(nodes, std::vector<double>(nodes))};
  for (int u = 0; u < nodes; ++u) {
    for (int k = 0; k < nodes; ++k) {
      form.basis[u][k] = std::cos(std::numbers::pi * (k * (2 * u + 1) % (4 * nodes)) / (2 * nodes));
      if (k > 0) form.transform[k - 1][u] = 2 * form.basis[u][k] / nodes;
    }
  }
  for (const MomentBlock<Polynomial>& block : blocks) {
    if (block.matrix.size() > 1) return std::nullopt;
    const Polynomial series = block.matrix(0, 0).in_basis(Basis::chebyshev);
    std::vector<double>& values = form.factor.emplace_back(nodes);
    for (int k = 0; k <= series.degree(); ++k) {
      const double coefficient = to_double(series.coefficient(k));
      for (int u = 0; u < nodes; ++u) values[u] += coefficient * form.basis[u][k];
    }
  }
  return form;
}

}  // namespace atomopt
