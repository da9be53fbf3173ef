#include "model/text/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace atomopt {
namespace {

using Spelling = std::pair<std::string_view, Symbol>;

// Longer spellings come before their prefixes.
constexpr auto operators = std::to_array<Spelling>({
    {"+", Symbol::plus},         {"-", Symbol::minus},         {"**", Symbol::power},    {"*", Symbol::times},
    {"^", Symbol::power},        {"/", Symbol::divide},        {"(", Symbol::open},      {")", Symbol::close},
    {"[", Symbol::open_bracket}, {"]", Symbol::close_bracket}, {",", Symbol::comma},     {";", Symbol::semicolon},
    {"\r\n", Symbol::line_end},  {"\n", Symbol::line_end},     {"\r", Symbol::line_end}, {">=", Symbol::at_least},
    {"<=", Symbol::at_most},     {"==", Symbol::equal},        {"=", Symbol::equal},     {">", Symbol::greater},
    {"<", Symbol::less},         {":", Symbol::colon},         {".*", Symbol::times},    {"./", Symbol::divide},
    {".^", Symbol::power},       {"&&", Symbol::conjunction},  {"−", Symbol::minus},     {"–", Symbol::minus},
    {"·", Symbol::times},        {"⋅", Symbol::times},         {"×", Symbol::times},     {"∗", Symbol::times},
    {"÷", Symbol::divide},       {"≥", Symbol::at_least},      {"≤", Symbol::at_most},   {"⩾", Symbol::at_least},
    {"⩽", Symbol::at_most},      {"⪰", Symbol::at_least},      {"⪯", Symbol::at_most},   {"≽", Symbol::at_least},
    {"≼", Symbol::at_most},      {"≻", Symbol::greater},       {"≺", Symbol::less},      {"\u2028", Symbol::line_end},
});

constexpr auto keywords = std::to_array<Spelling>({
    {"min", Symbol::minimize},
    {"minimize", Symbol::minimize},
    {"minimise", Symbol::minimize},
    {"max", Symbol::maximize},
    {"maximize", Symbol::maximize},
    {"maximise", Symbol::maximize},
    {"and", Symbol::conjunction},
});

constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

bool is_blank(char32_t code) {
  return code == ' ' || code == '\t' || code == '\f' || code == '\v' || code == 0xA0 || code == 0x202F ||
         code == 0x205F || code == 0x3000 || code == 0xFEFF || (code >= 0x2000 && code <= 0x200B);
}

/// Letters of any script, subscripts, and mathematical italics.
bool is_letter(char32_t code) {
  if (code < 0x80) return std::isalpha(static_cast<int>(code)) != 0 || code == '_';
  return code == 0xB5 || (code >= 0xC0 && code < 0x2000 && code != 0xD7 && code != 0xF7) ||
         (code >= 0x2080 && code <= 0x209C) || (code >= 0x2100 && code <= 0x214F) ||
         (code >= 0x3040 && code <= 0xD7FF) || (code >= 0x1D400 && code <= 0x1D7CB);
}

}  // namespace

bool equals_ignoring_case(std::string_view text, std::string_view lower_case) {
  return std::ranges::equal(text, lower_case, [](unsigned char a, char b) { return std::tolower(a) == b; });
}

std::string superscript_text(std::string_view token) {
  std::string text;
  for (std::size_t at = 0; at < token.size();) {
    const Character next = character_at(token, at);
    text += std::string_view("0123456789-")[superscripts.find(next.code)];
    at += next.length;
  }
  return text;
}

Token Lexer::next() {
  const bool after_space = skip_blanks();
  const std::size_t start = at_;
  const Symbol symbol = at_ == text_.size() ? Symbol::end : scan();
  return {symbol, after_space, static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(at_ - start)};
}

bool Lexer::skip(std::string_view word) {
  if (at_ == text_.size() || text_[at_] != word[0] || !text_.substr(at_).starts_with(word)) return false;
  at_ += word.size();
  return true;
}

void Lexer::skip_line() { at_ = std::min(text_.find_first_of("\r\n", at_), text_.size()); }

bool Lexer::skip_blanks() {
  const std::size_t start = at_;
  bool continued = false;
  while (at_ < text_.size()) {
    const Character next = character_at(text_, at_);
    const std::size_t here = at_;
    if (is_blank(next.code)) {
      at_ += next.length;
    } else if (skip("#") || skip("%") || skip("//")) {
      if (next.code == '/' && here > 0 && digit_at(here - 1) && digit_at(at_)) {
        source_->fail(here,
                      "'//' between digits is ambiguous: write 1/2 for a fraction, or put a space before a comment");
      }
      skip_line();
    } else if (!continued && (skip("...") || skip("…") || skip("\\"))) {
      continued = true;
    } else if (continued) {
      if (!skip("\r\n") && !skip("\n") && !skip("\r")) {
        source_->fail(here, "'...' and '\\' continue a line, so only a comment may follow them; write out every term");
      }
      continued = false;
    } else {
      break;
    }
  }
  return at_ > start;
}

Symbol Lexer::scan() {
  if (digit_at(at_) || (text_[at_] == '.' && digit_at(at_ + 1))) return scan_number();
  if (is_letter(character_at(text_, at_).code)) return scan_word();
  const std::size_t start = at_;
  if (skip("=<") || skip("=>")) source_->fail(start, "write the relation as <= or >=");
  if (skip("!=") || skip("~=") || skip("≠") || skip("<>")) {
    source_->fail(start, "'not equal' is not a relation here; for a != b write (a - b)^2 > 0");
  }
  for (const auto& [spelling, symbol] : operators) {
    if (skip(spelling)) return symbol;
  }
  while (at_ < text_.size() && superscripts.find(character_at(text_, at_).code) != std::u32string_view::npos) {
    at_ += character_at(text_, at_).length;
  }
  if (at_ == start) refuse_character();
  return Symbol::superscript;
}

Symbol Lexer::scan_number() {
  const auto hex_digit_at = [&](std::size_t at) {
    return at < text_.size() && std::isxdigit(static_cast<unsigned char>(text_[at])) != 0;
  };
  // "0x^2" is zero times a square.
  const bool hex = equals_ignoring_case(text_.substr(at_, 2), "0x") &&
                   (hex_digit_at(at_ + 2) || (text_.substr(at_ + 2, 1) == "." && hex_digit_at(at_ + 3)));
  const auto skip_digits = [&] {
    while (hex ? hex_digit_at(at_) : digit_at(at_)) ++at_;
  };
  if (hex) at_ += 2;
  skip_digits();
  if (!text_.substr(at_).starts_with("...") && skip(".")) skip_digits();
  if (equals_ignoring_case(text_.substr(at_, 1), hex ? "p" : "e")) {
    const std::size_t mantissa_end = at_++;
    const bool pasted_minus = skip("−");
    if (pasted_minus && digit_at(at_)) source_->fail(mantissa_end + 1, "write the sign of an exponent as a plain '-'");
    if (!pasted_minus && !skip("-")) skip("+");
    if (!digit_at(at_)) at_ = mantissa_end;
    while (digit_at(at_)) ++at_;
  }
  return Symbol::number;
}

bool Lexer::skip_word(std::string_view word) {
  const std::size_t end = at_ + word.size();
  if (!equals_ignoring_case(text_.substr(at_, word.size()), word)) return false;
  if (end < text_.size() && word.back() != '.' && (is_letter(character_at(text_, end).code) || digit_at(end)))
    return false;
  at_ = end;
  return true;
}

Symbol Lexer::scan_word() {
  if (skip_word("s.t.") || skip_word("s.t") || skip_word("s. t.")) return Symbol::subject_to;
  const std::size_t start = at_;
  while (at_ < text_.size() && (is_letter(character_at(text_, at_).code) || digit_at(at_))) {
    at_ += character_at(text_, at_).length;
  }
  const std::string_view word = text_.substr(start, at_ - start);
  if (equals_ignoring_case(word, "subject")) {
    const std::size_t end = at_;
    skip_blanks();
    if (skip_word("to")) return Symbol::subject_to;
    at_ = end;
  }
  for (const auto& [spelling, symbol] : keywords) {
    if (equals_ignoring_case(word, spelling)) return symbol;
  }
  return Symbol::name;
}

void Lexer::refuse_character() const {
  const Character found = character_at(text_, at_);
  if (found.code == Character::invalid) {
    source_->fail(at_, fmt::format("the byte 0x{:02X} is not UTF-8; save the file as UTF-8 or UTF-16",
                                   static_cast<unsigned char>(text_[at_])));
  }
  std::string_view hint = "remove it, or start a comment with #";
  if (found.code == '|') hint = "for |p| <= c write -c <= p <= c; there is no 'or'";
  if (found.code == '{' || found.code == '}') hint = "group with ( ) and write matrices in [ ]";
  if (found.code == '&') hint = "join constraints with &&";
  source_->fail(at_, fmt::format("unexpected character '{}' (U+{:04X}); {}", text_.substr(at_, found.length),
                                 static_cast<unsigned>(found.code), hint));
}

}  // namespace atomopt
