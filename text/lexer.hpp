// Splits problem text into tokens.
#pragma once

#include <cstdint>
#include <vector>

#include "text/source.hpp"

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
  // Only in the wide dialect. Those from open_brace on are gone once the pasted forms are translated.
  not_equal,
  disjunction,
  let,
  function,
  constant,
  infinity,
  transpose,
  /// The second argument of stable, wherever it occurs.
  root_variable,
  open_brace,
  close_brace,
  bar,
  range,
  member,
  define,
  arrow,
  at_sign,
  ampersand,
  row_end,
  quoted,
  degree,
  // Only in a design.
  find,
  /// double, float or symmetric.
  kind_of_unknown,
};

/// The narrow dialect is that of release 1.0, and is tried first so that every text which it reads keeps its meaning.
enum class Dialect { narrow, wide };

/// A text is read with the full vocabulary only if it fails with the first, and so keeps the meaning that it had there.
/// The full one adds the late builtins, indices, arithmetic on lists, a bare i or j, and declarations in C.
enum class Vocabulary { first, full };

struct Token {
  Symbol symbol = Symbol::end;
  bool after_space = false;
  /// For a function or a constant, its index among the builtins.
  std::uint16_t code = 0;
  std::uint32_t offset = 0;
  /// 0 for a token that a translation has added.
  std::uint32_t length = 0;
};

/// The last token is Symbol::end.
using Tokens = std::vector<Token>;

Tokens tokenize(const Source& source, Dialect dialect);

inline std::string_view text_of(const Source& source, const Token& token) {
  return token.symbol == Symbol::name && token.length == 0 ? "x" : source.text().substr(token.offset, token.length);
}

inline bool is_relation(Symbol symbol) {
  return (symbol >= Symbol::at_least && symbol <= Symbol::equal) || symbol == Symbol::not_equal;
}

inline bool is_separator(Symbol symbol) {
  return symbol == Symbol::line_end || symbol == Symbol::comma || symbol == Symbol::semicolon ||
         symbol == Symbol::conjunction;
}

/// Whether the word is in a list of lower-case words, in any case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> list);
/// The ASCII spelling of a superscript token, such as "-12".
std::string superscript_text(std::string_view token);
bool equals_ignoring_case(std::string_view text, std::string_view lower_case);

}  // namespace atomopt
