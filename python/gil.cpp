#include "python/gil.hpp"

#include <atomic>
#include <chrono>
#include <thread>

namespace atomopt::python {
namespace {

std::atomic<int> working_threads = 0;
std::atomic<bool> has_ended = false;

/// Python ends a thread that asks for the GIL too late by unwinding its stack, which must not pass a destructor.
struct HaltOnUnwinding {
  HaltOnUnwinding() = default;
  HaltOnUnwinding(const HaltOnUnwinding&) = delete;
  HaltOnUnwinding& operator=(const HaltOnUnwinding&) = delete;
  ~HaltOnUnwinding() {
    if (has_returned) return;
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }

  bool has_returned = false;
};

}  // namespace

void WithoutGil::release() {
  ++working_threads;
  state_ = PyEval_SaveThread();
}

void WithoutGil::acquire() {
  --working_threads;
  HaltOnUnwinding halt;
  PyEval_RestoreThread(state_);
  halt.has_returned = true;
}

bool has_python_ended() { return has_ended; }

void end_working_threads() {
  has_ended = true;
  // One exact step can take longer, and an exit should not hang on it.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  while (working_threads > 0 && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace atomopt::python
