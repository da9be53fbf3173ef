// Lets long work be stopped and observed.
#pragma once

#include <atomopt/control.hpp>
#include <chrono>
#include <string>
#include <utility>

namespace atomopt {

/// Unwinds the work to the public call, which reports what it has.
struct Stopped {
  StopReason reason;
  std::string message;
};

inline bool is_interruption(StopReason reason) {
  return reason == StopReason::time_limit || reason == StopReason::cancelled;
}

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
    if (on_stage_) on_stage_();
    poll();
  }
  /// For exact algebra, which is too deep to be handed a watch. It polls the one that a Scope names, if any.
  static void poll_in_scope() {
    if (in_scope != nullptr) in_scope->poll();
  }

  /// Whoever holds one must be ready for Stopped from any arithmetic, until the first has been thrown.
  class Scope {
   public:
    explicit Scope(Watch& watch) : before_(std::exchange(in_scope, &watch)) {}
    ~Scope() { in_scope = before_; }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Watch* before_;
  };

  /// While it lives, the call is made whenever a stage begins, which is when what has been found is in order.
  class Listener {
   public:
    Listener(Watch& watch, std::function<void()> call)
        : watch_(watch), before_(std::exchange(watch.on_stage_, std::move(call))) {}
    ~Listener() { watch_.on_stage_ = std::move(before_); }
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

   private:
    Watch& watch_;
    std::function<void()> before_;
  };

  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  void look();

  static inline thread_local Watch* in_scope = nullptr;

  Control control_;
  bool active_ = false;
  std::string_view stage_;
  std::function<void()> on_stage_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_report_ = 0;
};

}  // namespace atomopt
