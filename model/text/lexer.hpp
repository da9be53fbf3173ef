// Splits problem text into tokens.
#pragma once

#include <cstdint>

#include "model/text/source.hpp"

namespace atomopt {

enum class Symbol : std::uint8_t {
  end,
  line_end,
  number,
  name,
  superscript,
  plus,
  minus,
  times,
  divide,
  power,
  open,
  close,
  open_bracket,
  close_bracket,
  comma,
  semicolon,
  colon,
  conjunction,
  at_least,
  at_most,
  greater,
  less,
  equal,
  minimize,
  maximize,
  subject_to,
};

struct Token {
  Symbol symbol = Symbol::end;
  bool after_space = false;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
};

/// Copy it to look ahead.
class Lexer {
 public:
  explicit Lexer(const Source& source) : source_(&source), text_(source.text()) {}

  Token next();

 private:
  bool skip_blanks();
  void skip_line();
  bool skip(std::string_view word);
  bool digit_at(std::size_t at) const { return at < text_.size() && text_[at] >= '0' && text_[at] <= '9'; }
  Symbol scan();
  Symbol scan_number();
  Symbol scan_word();
  bool skip_word(std::string_view word);
  [[noreturn]] void refuse_character() const;

  const Source* source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

/// The ASCII spelling of a superscript token, such as "-12".
std::string superscript_text(std::string_view token);
bool equals_ignoring_case(std::string_view text, std::string_view lower_case);

}  // namespace atomopt
