// What the calls that solve many problems on threads share.
#pragma once

#include <algorithm>
#include <atomopt/numbers.hpp>
#include <thread>
namespace atomopt {

/// If this thread is in solve_batch, ends the batch and writes the answers to all lines before the one in hand.
/// Allocates nothing, so an allocator that cannot return may call it.
void abandon_batch_line();

/// 0 means one for each core.
inline int thread_count(int asked) {
  if (asked < 0 || asked > 1024) throw InputError("the threads must be from 1 to the limit of 1,024");
  return asked > 0 ? asked : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace atomopt
