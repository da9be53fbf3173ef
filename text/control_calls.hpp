// The functions of problem text that take complex values or matrices.
#pragma once

#include "text/builtins.hpp"
#include "text/control_scalar.hpp"

namespace atomopt {

/// A matrix or a scalar, row by row.
struct ControlValue {
  int rows = 1;
  int columns = 1;
  std::vector<ControlScalar> entries;
};

/// Also abs, exp and polyval, for arguments that are not real.
ControlValue apply_control(const Builtin& function, const std::vector<ControlValue>& arguments);

}  // namespace atomopt
