#include "text/line_reader.hpp"

#include <atomopt/numbers.hpp>

#include "model/support/limits.hpp"

namespace atomopt {
namespace {

constexpr int end_of_input = std::char_traits<char>::eof();

}  // namespace

int LineReader::next_byte() {
  if (ahead_.empty()) return input_.sbumpc();
  const auto byte = static_cast<unsigned char>(ahead_.front());
  ahead_.erase(0, 1);
  return byte;
}

void LineReader::detect() {
  while (ahead_.size() < 4 && input_.sgetc() != end_of_input) ahead_ += static_cast<char>(input_.sbumpc());
  encoding_ = detect_encoding(ahead_);
  if (encoding_ == Encoding::utf32) throw InputError("the input is in UTF-32; save it as UTF-8 or UTF-16");
}

std::optional<std::string> LineReader::next() {
  if (!encoding_) detect();
  const Encoding encoding = encoding_.value_or(Encoding::utf8);
  std::string bytes;
  for (int first = next_byte(); first != end_of_input; first = next_byte()) {
    const int second = encoding == Encoding::utf8 ? 0 : next_byte();
    const int unit = encoding == Encoding::utf16_big ? first * 256 + second : first + 256 * second;
    if (std::exchange(after_return_, unit == '\r') && unit == '\n') continue;
    if (unit == '\n' || unit == '\r') return decode(bytes, encoding);
    if (bytes.size() > (encoding == Encoding::utf8 ? 1 : 2) * (limits::text_bytes + 4)) continue;
    bytes += static_cast<char>(first);
    if (encoding != Encoding::utf8 && second != end_of_input) bytes += static_cast<char>(second);
  }
  return bytes.empty() ? std::nullopt : std::optional(decode(bytes, encoding));
}

}  // namespace atomopt
