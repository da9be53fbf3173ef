// Settings of the whole process, which the library must leave alone.
#include "cli/arguments.hpp"

#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#endif

namespace atomopt::cli {
#if defined(__linux__) && defined(__GLIBC__)
namespace {

cpu_set_t all_cores;

/// As it loads, OpenBLAS starts a thread with 128 MB for each core that it sees, and under a memory limit it waits for
/// that memory without end. So it is shown one core.
void show_one_core() {
  const int current = sched_getcpu();
  if (current < 0 || sched_getaffinity(0, sizeof all_cores, &all_cores) != 0) return;
  cpu_set_t one{};
  CPU_SET(current, &one);
  sched_setaffinity(0, sizeof one, &one);
}

// The first runs before the constructors of shared libraries, and the second after them.
[[gnu::section(".preinit_array"), gnu::used]] void (*const before_libraries)() = show_one_core;
[[gnu::constructor]] void show_all_cores() {
  if (CPU_COUNT(&all_cores) > 0) sched_setaffinity(0, sizeof all_cores, &all_cores);
}

}  // namespace
#endif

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
