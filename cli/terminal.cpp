#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <iostream>

namespace atomopt::cli {
namespace {

std::atomic<bool> interrupt_seen = false;

void on_interrupt(int /*signal*/) {
  interrupt_seen = true;
  std::signal(SIGINT, SIG_DFL);
}

}  // namespace

Terminal::Terminal() { std::signal(SIGINT, on_interrupt); }

Terminal::~Terminal() {
  std::signal(SIGINT, SIG_DFL);
  if (line_shown_) std::cerr << "\r\033[K" << std::flush;
}

bool Terminal::interrupted() { return interrupt_seen; }

Control Terminal::control(const Arguments& arguments) {
  Control control{arguments.time_limit, interrupted};
  if (isatty(STDERR_FILENO) == 0) return control;
  control.progress = [this](const Progress& progress) {
    if (progress.seconds < 1) return;
    line_shown_ = true;
    std::cerr << fmt::format("\r\033[K{:.0f} s: {} (Ctrl-C stops with what is known)", progress.seconds, progress.stage)
              << std::flush;
  };
  return control;
}

}  // namespace atomopt::cli
