// Lets long work be stopped and observed.
#pragma once

#include <atomopt/control.hpp>
#include <chrono>
#include <string>

namespace atomopt {

/// Unwinds the work to the public call, which reports what it has.
struct Stopped {
  StopReason reason;
  std::string message;
};

class Watch {
 public:
  Watch() = default;
  explicit Watch(Control control);

  /// Throws Stopped once the time is up or the caller cancels.
  void poll() {
    if (active_) look();
  }
  void enter(std::string_view stage) {
    stage_ = stage;
    poll();
  }
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  void look();

  Control control_;
  bool active_ = false;
  std::string_view stage_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_report_ = 0;
};

}  // namespace atomopt
