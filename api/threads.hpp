// How many threads a call uses.
#pragma once

#include <algorithm>
#include <atomopt/numbers.hpp>
#include <thread>

namespace atomopt {

/// 0 means one for each core.
inline int thread_count(int asked) {
  if (asked < 0 || asked > 1024) throw InputError("the threads must be from 1 to the limit of 1,024");
  return asked > 0 ? asked : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace atomopt
