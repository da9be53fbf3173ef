// Stopping and watching long calls.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

namespace atomopt {

/// Why a call ended short of what it was asked for.
enum class StopReason {
  none,
  time_limit,
  cancelled,
  /// The work, or its proof, would be past a limit or a budget.
  size_limit,
  /// The checker did not accept the proof, which is a fault in atomopt.
  proof_rejected,
  /// No identity in squares was found.
  no_identity,
  /// An iteration in floating point did not converge.
  stalled,
  /// Enclosures could not settle some place, or an end of the line. The reason names it.
  unresolved,
};
std::string_view to_string(StopReason reason);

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
