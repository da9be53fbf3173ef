// The steps of the reader that differ in a design.
#pragma once

#include <atomopt/design_problem.hpp>

#include "text/parser.hpp"
#include "text/value_stack.hpp"

namespace atomopt {

class DesignSteps {
 public:
  explicit DesignSteps(const ParsedText& parsed) : parsed_(parsed) {}

  /// False if the step is as usual. The steps of a branch's condition always are, and must not come here.
  bool run(const Step& step, ValueStack<ExpressionSum>& stack);
  DesignProblem& problem() { return problem_; }

 private:
  void declare(const Step& step, ValueStack<ExpressionSum>& stack);
  void relate(Symbol symbol, ValueStack<ExpressionSum>& stack);
  void take_range(const Step& step, ValueStack<ExpressionSum>& stack);
  void require();

  const ParsedText& parsed_;
  DesignProblem problem_;
  /// Of the statement in hand.
  std::vector<ExpressionConstraint> relations_;
  std::vector<DesignRange> ranges_;
};

}  // namespace atomopt
