// What is thrown where two ways to one result disagree.
#pragma once

#include <atomopt/numbers.hpp>
#include <string>

namespace atomopt {

/// A fault in atomopt or in a library. It is an InputError so that a caller who cannot answer `undecided` still
/// reports it.
class Miscalculation : public InputError {
 public:
  using InputError::InputError;
};

inline void confirm(bool agrees, const char* result) {
  if (!agrees) throw Miscalculation(std::string("two methods disagree on ") + result + "; please report this problem");
}

}  // namespace atomopt
