#include "model/support/watch.hpp"

#include <atomopt/numbers.hpp>

#include "model/support/arithmetic.hpp"

namespace atomopt {

Watch::Watch(Control control)
    : control_(std::move(control)), active_(control_.time_limit || control_.cancelled || control_.progress) {
  if (control_.time_limit && !(*control_.time_limit >= 0)) throw InputError("the time limit must not be negative");
}

void Watch::look() {
  // The callbacks, and whatever reports a stop, may compute too.
  Watch* const scoped = std::exchange(in_scope, nullptr);
  if (control_.cancelled) {
    const bool cancelled = control_.cancelled();
    StandardArithmetic::resume();
    if (cancelled) throw Stopped{StopReason::cancelled, "cancelled"};
  }
  const double now = seconds();
  if (control_.time_limit && now >= *control_.time_limit) throw Stopped{StopReason::time_limit, "time limit reached"};
  if (control_.progress && now >= next_report_) {
    next_report_ = now + 0.1;
    control_.progress({stage_, now});
    StandardArithmetic::resume();
  }
  in_scope = scoped;
}

}  // namespace atomopt
