// Decoded input text, and errors that point into it.
#pragma once

#include <string>
#include <string_view>

namespace atomopt {

/// One character of UTF-8. A byte that starts none has length 1 and the code `invalid`.
struct Character {
  static constexpr char32_t invalid = 0xFFFFFFFF;
  char32_t code = invalid;
  int length = 1;
};

Character character_at(std::string_view text, std::size_t offset);
void append_utf8(std::string& text, char32_t code);
/// Valid UTF-8, with '?' for stray bytes and control characters.
std::string printable(std::string_view text);

enum class Encoding { utf8, utf16_little, utf16_big, utf32 };

/// From a byte-order mark or, without one, from the zero bytes that ASCII has in UTF-16. Needs four bytes at most.
Encoding detect_encoding(std::string_view start);
/// UTF-8 without a byte-order mark.
std::string decode(std::string_view bytes, Encoding encoding);

class Source {
 public:
  /// Refuses text past the size limit. The bytes must outlive this.
  Source(std::string_view bytes, std::string_view file);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  std::string_view text() const { return text_; }
  /// Throws an InputError with the place, the line and a caret.
  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;

 private:
  std::string file_;
  /// Only UTF-16 needs a copy.
  std::string decoded_;
  std::string_view text_;
};

}  // namespace atomopt
