// Ctrl-C, the time limit and the progress line.
#pragma once

#include <atomopt/control.hpp>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "cli/arguments.hpp"

namespace atomopt::cli {

/// While it lives, the first Ctrl-C cancels the work and the second ends the program.
class Interrupts {
 public:
  Interrupts();
  ~Interrupts();
  Interrupts(const Interrupts&) = delete;
  Interrupts& operator=(const Interrupts&) = delete;

  static bool seen();
};

/// Watches over one command, from before it reads its input. Where the work does not come to a stop by itself soon
/// after the time limit or Ctrl-C, it prints the last words and ends the program.
class Terminal {
 public:
  /// Prints the answer for this reason, with its wording. It runs on another thread, so it must own what it uses.
  using LastWords = std::function<void(StopReason, const std::string&)>;

  Terminal(const Arguments& arguments, LastWords last_words);
  ~Terminal() { finish(); }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  void set_last_words(LastWords last_words);
  /// With the time that is left. It shows progress once the work has taken a second, if standard error is a terminal.
  Control control();
  /// Before anything is written.
  void finish();

 private:
  using Clock = std::chrono::steady_clock;

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  void keep_watch();
  void clear_line();

  Interrupts interrupts_;
  std::optional<double> time_limit_;
  Clock::time_point start_ = Clock::now();
  std::mutex mutex_;
  std::condition_variable finished_;
  bool is_finished_ = false;
  bool line_shown_ = false;
  LastWords last_words_;
  std::thread watchdog_;
};

/// Runs call(control), and finishes.
template <class Call>
auto finishing(Terminal& terminal, Call call) {
  auto result = call(terminal.control());
  terminal.finish();
  return result;
}

}  // namespace atomopt::cli
