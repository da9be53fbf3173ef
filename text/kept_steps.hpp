// The steps of the reader that differ while it keeps matrices whole. Each matrix is then one entry of the stack.
#pragma once

#include "text/parser.hpp"
#include "text/value_stack.hpp"

namespace atomopt {

/// Whether it maximizes, and inverts something.
bool may_be_peak_gain(const ParsedText& parsed);
/// False if the step is as usual.
bool run_on_kept(const Step& step, ValueStack<ExpressionSum>& stack);

}  // namespace atomopt
