// The interval that the linear scalar constraints leave. A cover need not reach outside it.
#pragma once

#include <atomopt/problem.hpp>
#include <optional>

#include "model/polynomial/algebra.hpp"

namespace atomopt {

inline bool is_linear(const Constraint& constraint) {
  return constraint.matrix.size() == 1 && constraint.matrix.degree() == 1;
}

struct Box {
  struct End {
    Rational position;
    bool strict = false;
  };

  explicit Box(const Problem& problem) {
    for (const Constraint& constraint : problem.constraints()) {
      if (!is_linear(constraint)) continue;
      const int slope = sign_at_infinity(constraint.matrix(0, 0), 1);
      const End end{linear_root(constraint.matrix(0, 0)), constraint.relation == Relation::positive};
      if (slope > 0 || constraint.relation == Relation::zero) tighten(from, end, 1);
      if (slope < 0 || constraint.relation == Relation::zero) tighten(to, end, -1);
    }
  }

  /// Whether even its closure is empty.
  bool is_void() const { return from && to && from->position > to->position; }
  bool closure_holds(const Rational& x) const { return (!from || x >= from->position) && (!to || x <= to->position); }
  const std::optional<End>& end(int direction) const { return direction < 0 ? from : to; }

  std::optional<End> from;
  std::optional<End> to;

 private:
  static void tighten(std::optional<End>& held, const End& end, int inward) {
    const int order = held ? end.position.compare(held->position) : inward;
    if (order == 0 ? end.strict : (order > 0) == (inward > 0)) held = end;
  }
};

}  // namespace atomopt
