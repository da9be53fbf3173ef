#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <utility>

namespace atomopt::cli {
namespace {

std::atomic<bool> interrupt_seen = false;

void on_interrupt(int /*signal*/) {
  interrupt_seen = true;
  std::signal(SIGINT, SIG_DFL);
}

}  // namespace

Interrupts::Interrupts() { std::signal(SIGINT, on_interrupt); }
Interrupts::~Interrupts() { std::signal(SIGINT, SIG_DFL); }
bool Interrupts::seen() { return interrupt_seen; }

Terminal::Terminal(const Arguments& arguments, LastWords last_words)
    : time_limit_(arguments.time_limit), last_words_(std::move(last_words)) {
  try {
    watchdog_ = std::thread([this] { keep_watch(); });
  } catch (const std::system_error&) {
    // The work still stops between its steps.
  }
}

void Terminal::set_last_words(LastWords last_words) {
  const std::scoped_lock lock(mutex_);
  last_words_ = std::move(last_words);
}

Control Terminal::control() {
  // A limit that is negative is left for the library to refuse.
  Control control{time_limit_ > 0 ? std::max(*time_limit_ - seconds(), 0.0) : time_limit_, Interrupts::seen};
  if (isatty(STDERR_FILENO) == 0) return control;
  control.progress = [this](const Progress& progress) {
    if (progress.seconds < 1) return;
    const std::scoped_lock lock(mutex_);
    line_shown_ = true;
    std::cerr << fmt::format("\r\033[K{:.0f} s: {} (Ctrl-C stops with what is known)", progress.seconds, progress.stage)
              << std::flush;
  };
  return control;
}

void Terminal::finish() {
  {
    const std::scoped_lock lock(mutex_);
    is_finished_ = true;
    clear_line();
  }
  finished_.notify_one();
  if (watchdog_.joinable()) watchdog_.join();
}

void Terminal::keep_watch() {
  constexpr std::chrono::milliseconds tick(20);
  constexpr std::chrono::milliseconds grace(300);
  std::unique_lock lock(mutex_);
  const auto finishes_within = [&](std::chrono::milliseconds time) {
    return finished_.wait_for(lock, time, [&] { return is_finished_; });
  };
  while (!Interrupts::seen() && !(time_limit_ >= 0 && seconds() >= time_limit_)) {
    if (finishes_within(tick)) return;
  }
  if (finishes_within(grace)) return;
  clear_line();
  try {
    Interrupts::seen() ? last_words_(StopReason::cancelled, "cancelled")
                       : last_words_(StopReason::time_limit, "time limit reached");
  } catch (const std::exception& error) {
    std::cerr << "atomopt: " << error.what() << '\n';
  }
  std::cout.flush();
  std::_Exit(undecided);
}

void Terminal::clear_line() {
  if (std::exchange(line_shown_, false)) std::cerr << "\r\033[K" << std::flush;
}

}  // namespace atomopt::cli
