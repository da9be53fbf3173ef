#include "duals/storage/hidden_modes.hpp"

#include "check/pencil.hpp"
#include "model/polynomial/exact_matrix.hpp"

namespace atomopt {
namespace {

/// Unit rows for the states that no path joins to an output; for the transposes of A and B, to an input.
SparseMatrix unconnected_states(const SparseMatrix& a, const SparseMatrix& c) {
  std::vector<bool> is_seen(a.rows());
  std::vector<const SparseMatrix::Row*> open(c.rows());
  for (int i = 0; i < c.rows(); ++i) open[i] = &c.row(i);
  while (!open.empty()) {
    const SparseMatrix::Row& row = *open.back();
    open.pop_back();
    for (const auto& [state, value] : row) {
      if (!is_seen[state]) open.push_back(&a.row(state));
      is_seen[state] = true;
    }
  }
  std::vector<int> unseen = indices_below(a.rows());
  std::erase_if(unseen, [&](int state) { return is_seen[state]; });
  return SparseMatrix::identity(a.rows()).picked(unseen, indices_below(a.rows()));
}

/// The kernel of q(A) and of C A^k for each k below the degree of q.
SparseMatrix unobservable_at_roots(const StateSpace& system, const Polynomial& factor) {
  const int states = system.states();
  SparseMatrix conditions(states + factor.degree() * system.outputs(), states);
  SparseMatrix value = SparseMatrix::identity(states);
  SparseMatrix seen = system.c;
  for (int k = factor.degree() - 1; k >= 0; --k) {
    value = value * system.a + factor.coefficient(k) * SparseMatrix::identity(states);
    conditions.add(states + k * system.outputs(), 0, seen);
    if (k > 0) seen = seen * system.a;
  }
  conditions.add(0, 0, value);
  return kernel_rows(conditions);
}

}  // namespace

ReducedModel::ReducedModel(const StateSpace& given) : given_(given) {
  drop_all([](const StateSpace& system) { return unconnected_states(system.a, system.c); });
}

void ReducedModel::drop(const std::vector<AxisFactor>& hidden) {
  for (const AxisFactor& each : hidden)
    drop_all([&](const StateSpace& system) { return unobservable_at_roots(system, each.factor); });
}

void ReducedModel::drop_all(const std::function<SparseMatrix(const StateSpace&)>& find) {
  const auto take_step = [&](SparseMatrix rows) {
    reduced_ = without_unobservable(system(), rows).transposed();
    steps_.push_back(std::move(rows));
  };
  for (;;) {
    if (SparseMatrix rows = find(system()); rows.rows() > 0) {
      take_step(std::move(rows));
    } else if (SparseMatrix others = find(system().transposed()); others.rows() > 0) {
      take_step(SparseMatrix());
      take_step(std::move(others));
    } else {
      break;
    }
  }
  if (system().inputs() > system().outputs()) take_step(SparseMatrix());
}

}  // namespace atomopt
