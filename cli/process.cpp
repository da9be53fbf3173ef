// Settings of the whole process, which the library must leave alone.
#include "cli/arguments.hpp"

#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace atomopt::cli {

void prepare_heap() {
#ifdef __GLIBC__
  constexpr int size = 30 << 20;
  mallopt(M_MMAP_THRESHOLD, size + (2 << 20));
  mallopt(M_TRIM_THRESHOLD, 4 * size);
  // The advice outlives the block, whose addresses the heap hands out next.
  const std::unique_ptr<void, void (*)(void*)> block(std::aligned_alloc(1 << 16, size), std::free);
  if (block) madvise(block.get(), size, MADV_HUGEPAGE);
#endif
}

}  // namespace atomopt::cli
