// Random numbers that are the same on every run and every platform.
#pragma once

#include <cstdint>

namespace atomopt {

class Random {
 public:
  explicit Random(std::uint64_t seed = 1) : state_(seed) {}

  /// Uniform on (-1, 1).
  double next() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-51 - 1; }
  /// Uniform on least..most.
  int between(int least, int most) {
    return least + static_cast<int>(bits() % static_cast<std::uint64_t>(most - least + 1));
  }

 private:
  /// SplitMix64.
  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace atomopt
