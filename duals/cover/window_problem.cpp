#include "duals/cover/window_problem.hpp"

#include <algorithm>

#include "check/signs.hpp"
#include "duals/cover/polynomial_constraint.hpp"
#include "duals/cover/polynomial_function.hpp"

namespace atomopt {
namespace {

const Box::End* end_at(const std::optional<Box::End>& end, const Rational& position) {
  return end && end->position == position ? &*end : nullptr;
}

/// A descent asks only whether there is one.
const Box::End& plain_end() {
  static const Box::End end;
  return end;
}

bool always_holds(const Constraint& constraint) {
  return constraint.matrix.degree() < 1 && is_feasible(Problem::minimize(0).subject_to(constraint), 0);
}

}  // namespace

template <class Real>
WindowProblem<Real>::WindowProblem(const Problem& problem, const Box& box, const Rational& window_from,
                                   const Rational& window_to)
    : exact_(&problem),
      objective_(std::make_unique<PolynomialFunction<Real>>(problem.minimand())),
      constraints_(problem.constraints().size()),
      from_(to_real<Real>(window_from, Rounding::down)),
      to_(to_real<Real>(window_to, Rounding::up)),
      box_ends_{end_at(box.from, window_from), end_at(box.to, window_to)} {
  for (int index = 0; index < count(constraints_); ++index) {
    const Constraint& constraint = problem.constraints()[index];
    if (is_linear(constraint) || always_holds(constraint)) continue;
    constraints_[index] = std::make_unique<PolynomialConstraint<Real>>(constraint);
    curved_.push_back(index);
  }
}

template <class Real>
WindowProblem<Real>::WindowProblem(std::unique_ptr<const Function<Real>> objective, const Real& from, const Real& to)
    : objective_(std::move(objective)), from_(from), to_(to), box_ends_{&plain_end(), &plain_end()} {}

template <class Real>
bool WindowProblem<Real>::looks_feasible(const Real& x) {
  return std::ranges::all_of(
      curved_, [&](int index) { return constraint(index).relation() != Relation::zero && constraint(index).holds(x); });
}

template <class Real>
bool WindowProblem<Real>::is_feasible(const Rational& x) const {
  return exact_ == nullptr || atomopt::is_feasible(*exact_, x);
}

template class WindowProblem<double>;
template class WindowProblem<long double>;
template class WindowProblem<Float>;

}  // namespace atomopt
