// Lines from a stream in UTF-8 or UTF-16, in bounded memory.
#pragma once

#include <optional>
#include <streambuf>

#include "text/source.hpp"

namespace atomopt {

class LineReader {
 public:
  explicit LineReader(std::streambuf& input) : input_(input) {}

  /// The next line in UTF-8. A line past the size limit is cut just past it.
  std::optional<std::string> next();
  /// Whether more input has arrived, so that next() probably does not wait.
  bool is_ready() { return input_.in_avail() > 0; }

 private:
  int next_byte();
  void detect();

  std::streambuf& input_;
  std::optional<Encoding> encoding_;
  /// The first bytes, read to find the encoding.
  std::string ahead_;
  bool after_return_ = false;
};

}  // namespace atomopt
