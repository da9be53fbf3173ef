// A sum of coefficients times powers or Chebyshev polynomials, kept as one node.
#pragma once

#include "model/expression/node.hpp"

namespace atomopt {

/// A node of the kind `series` where that has a use, and else the sum worked out.
Expression series_sum(Basis basis, std::vector<Expression> ascending, const Expression& argument);
/// By Horner's or Clenshaw's rule, from the operands of such a node.
Expression nested_sum(Basis basis, std::vector<Expression> operands);
/// With T_k(cos a) written as cos(k a). Clenshaw's rule widens an enclosure in each step, and waves do not.
Expression with_cosines_summed(const Expression& expression);

}  // namespace atomopt
