#include "text/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomopt/numbers.hpp>

#include "model/support/limits.hpp"

namespace atomopt {
namespace {

using namespace std::string_view_literals;

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

std::size_t count_characters(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), continues_character);
}

std::string_view without_mark(std::string_view text) { return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0); }

std::string from_utf16(std::string_view bytes, bool little) {
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + (little ? 1 : 0)]) * 256U +
           static_cast<unsigned char>(bytes[at + (little ? 0 : 1)]);
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code >> 10U) == 0x36 && at + 3 < bytes.size() && (unit(at + 2) >> 10U) == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    }
    append_utf8(text, code);
  }
  // Half a character is kept as a stray byte, so that a cut file is not read as a shorter one.
  if (bytes.size() % 2 == 1) text += '\xFF';
  return text;
}

}  // namespace

Character character_at(std::string_view text, std::size_t offset) {
  const auto lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) return {lead, 1};
  const int length = 2 + static_cast<int>(lead >= 0xE0) + static_cast<int>(lead >= 0xF0);
  if (lead < 0xC2 || lead > 0xF4 || offset + length > text.size()) return {};
  char32_t code = lead & (0x7FU >> length);
  for (int k = 1; k < length; ++k) {
    if (!continues_character(text[offset + k])) return {};
    code = code << 6U | (static_cast<unsigned char>(text[offset + k]) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  if (overlong || code > 0x10FFFF || (code >> 11U) == 0x1B) return {};
  return {code, length};
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tail = 1 + static_cast<unsigned>(code >= 0x800) + static_cast<unsigned>(code >= 0x10000);
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (unsigned k = tail; k-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const Character next = character_at(text, at);
    const bool control = next.code < 0x20 || (next.code >= 0x7F && next.code < 0xA0) || next.code == 0xFFFE ||
                         next.code == 0xFFFF || next.code == Character::invalid;
    result += control ? (next.code == '\t' ? " "sv : "?"sv) : text.substr(at, next.length);
    at += next.length;
  }
  return result;
}

Encoding detect_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32;
  if (start.starts_with("\xFF\xFE")) return Encoding::utf16_little;
  if (start.starts_with("\xFE\xFF")) return Encoding::utf16_big;
  if (start.size() < 2 || (start[0] == 0) == (start[1] == 0)) return Encoding::utf8;
  return start[0] == 0 ? Encoding::utf16_big : Encoding::utf16_little;
}

std::string decode(std::string_view bytes, Encoding encoding) {
  if (encoding == Encoding::utf8) return std::string(without_mark(bytes));
  return std::string(without_mark(from_utf16(bytes, encoding == Encoding::utf16_little)));
}

Source::Source(std::string_view bytes, std::string_view file) : file_(printable(file)) {
  if (bytes.size() > limits::text_bytes) fail(0, "the text is past the limit of 64 MB");
  const Encoding encoding = detect_encoding(bytes);
  if (encoding == Encoding::utf32) fail(0, "the text is in UTF-32; save it as UTF-8 or UTF-16");
  if (encoding != Encoding::utf8) decoded_ = decode(bytes, encoding);
  text_ = encoding == Encoding::utf8 ? without_mark(bytes) : decoded_;
}

void Source::fail(std::size_t offset, std::string_view message) const {
  const std::string_view all = text_;
  offset = std::min(offset, all.size());
  std::size_t line = 1;
  std::size_t start = 0;
  for (std::size_t at = 0; at < offset; ++at) {
    if (all[at] == '\n' || (all[at] == '\r' && all.substr(at + 1, 1) != "\n")) {
      ++line;
      start = at + 1;
    }
  }
  const std::size_t column = count_characters(all.substr(start, offset - start)) + 1;

  constexpr std::size_t context = 60;
  std::size_t from = offset - std::min(offset - start, context);
  while (from > start && continues_character(all[from])) --from;
  const std::size_t end = std::min(all.find_first_of("\r\n", offset), all.size());
  std::size_t to = std::min(end, offset + context);
  while (to < end && to < offset + context + 3 && continues_character(all[to])) ++to;
  const std::string before = (from > start ? "..." : "") + printable(all.substr(from, offset - from));
  const std::string after = printable(all.substr(offset, to - offset)) + (to < end ? "..." : "");
  throw InputError(fmt::format("{}:{}:{}: {}\n  {}{}\n  {}^", file_, line, column, printable(message), before, after,
                               std::string(count_characters(before), ' ')));
}

}  // namespace atomopt
