#include "sdp/library.hpp"

#include <future>
#include <list>

namespace atomopt {
namespace {

constexpr std::chrono::milliseconds between_polls(10);

void leave_behind(std::future<void> call) {
  static std::mutex mutex;
  static std::list<std::future<void>> running;
  const std::lock_guard lock(mutex);
  running.remove_if(
      [](const auto& each) { return each.wait_for(std::chrono::seconds(0)) != std::future_status::timeout; });
  running.push_back(std::move(call));
}

}  // namespace

std::unique_lock<std::timed_mutex> library_lock() {
  static std::timed_mutex mutex;
  std::unique_lock lock(mutex, std::defer_lock);
  do {
    Watch::poll_in_scope();
  } while (!lock.try_lock() && !lock.try_lock_for(between_polls));
  return lock;
}

void call_library(bool is_long, const std::function<void()>& call) {
  const auto locked = [call] {
    const auto lock = library_lock();
    call();
  };
  if (!is_long) return locked();
  std::future<void> running = std::async(locked);
  try {
    while (running.wait_for(between_polls) == std::future_status::timeout) Watch::poll_in_scope();
  } catch (const Stopped& /*by_the_watch*/) {
    leave_behind(std::move(running));
    throw;
  }
  running.get();
}

}  // namespace atomopt
