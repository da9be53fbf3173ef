// The door to BLAS and LAPACK.
#pragma once

#include <mutex>

#include "model/support/watch.hpp"

namespace atomopt {

/// A system may still have Debian's serial OpenBLAS in charge, which must not be entered twice at once. While this
/// waits, it polls the watch in scope.
std::unique_lock<std::timed_mutex> library_lock();

/// LAPACK cannot be stopped. So a long call runs on a thread of its own, and a stop leaves it behind. The call must own
/// what it works on. The program waits for it at its end.
void call_library(bool is_long, const std::function<void()>& call);

}  // namespace atomopt
