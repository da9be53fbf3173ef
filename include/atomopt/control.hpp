// Stopping and watching long calls.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

namespace atomopt {

struct Progress {
  std::string_view stage;
  double seconds = 0;
};

/// Both callbacks run on the calling thread, between steps of the work.
struct Control {
  /// In seconds.
  std::optional<double> time_limit = {};
  /// Return true to stop; the call then returns what it has.
  std::function<bool()> cancelled = {};
  /// Called at the start, then about ten times a second.
  std::function<void(const Progress&)> progress = {};
};

}  // namespace atomopt
