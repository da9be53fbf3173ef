#include "model/polynomial/allocation.hpp"

#include <cstdlib>

#include "model/polynomial/flint.hpp"

namespace atomopt {
namespace {

void (*failure_handler)() = std::abort;

void* checked(void* block, std::size_t size) {
  if (block == nullptr && size > 0) failure_handler();
  return block;
}

void* allocate(std::size_t size) { return checked(std::malloc(size), size); }
void* allocate_zeros(std::size_t number, std::size_t size) { return checked(std::calloc(number, size), number * size); }
void* reallocate(void* block, std::size_t size) { return checked(std::realloc(block, size), size); }

}  // namespace

void on_allocation_failure(void (*handler)()) {
  failure_handler = handler;
  // MPFR allocates through GMP.
  mp_set_memory_functions(
      allocate, [](void* block, std::size_t /*old*/, std::size_t size) { return reallocate(block, size); }, nullptr);
  __flint_set_memory_functions(allocate, allocate_zeros, reallocate, std::free);
}

}  // namespace atomopt
