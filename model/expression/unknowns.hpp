// The unknowns of a design, as nodes of expressions.
#pragma once

#include <span>

#include "model/expression/node.hpp"

namespace atomopt {

/// `name` is how a text spells it.
Expression unknown(int index, std::string name);

/// Refuses a node that is not affine in the unknowns of its operands, unless it is an abs.
void require_affine(const Expression::Node& node);
/// `place` completes "an unknown cannot stand ...".
void require_no_unknown(const Expression& expression, std::string_view place);
bool has_abs_of_unknowns(const Expression& expression);

struct Substitution {
  /// By the indices of the unknowns.
  std::span<const Expression> values;
  /// If not 0, abs(e) becomes side * e wherever e has an unknown.
  int side = 0;
  /// Leaves out the terms without an unknown.
  bool is_direction = false;
};

Expression substituted(const Expression& expression, const Substitution& substitution);

}  // namespace atomopt
