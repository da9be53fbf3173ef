// What a program can do for a batch when memory runs out inside a library that cannot recover.
#pragma once

namespace atomopt {

/// If this thread is in solve_batch, ends the batch and writes the answers to all lines before the one in hand.
/// Allocates nothing, so an allocator that cannot return may call it.
void abandon_batch_line();

}  // namespace atomopt
