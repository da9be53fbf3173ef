// The libFuzzer entry for the target that FUZZ_TARGET names.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (!atomopt::fuzz::FUZZ_TARGET({reinterpret_cast<const char*>(data), size})) std::abort();
  return 0;
}
