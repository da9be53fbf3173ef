// Ctrl-C and the progress line.
#pragma once

#include <atomopt/control.hpp>

#include "cli/arguments.hpp"

namespace atomopt::cli {

/// While it lives, the first Ctrl-C cancels the work and the second ends the program.
class Terminal {
 public:
  Terminal();
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  static bool interrupted();
  /// Shows progress once the work has taken a second, if standard error is a terminal.
  Control control(const Arguments& arguments);

 private:
  bool line_shown_ = false;
};

/// Runs call(control), and clears the progress line before anything else is printed.
template <class Call>
auto with_terminal(const Arguments& arguments, Call call) {
  Terminal terminal;
  return call(terminal.control(arguments));
}

}  // namespace atomopt::cli
