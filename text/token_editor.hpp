// One pass of a translation over tokens: it reads the old list, and notes what replaces some of them.
#pragma once

#include <map>
#include <set>

#include "text/lexer.hpp"

namespace atomopt {

/// Tokens from `first` up to but not including `end`.
struct TokenRange {
  int size() const { return end - first; }

  int first = 0;
  int end = 0;
};

class TokenEditor {
 public:
  /// The edits go into `tokens` at finish().
  TokenEditor(const Source& source, Tokens& tokens);
  void finish();

  int size() const { return static_cast<int>(tokens_.size()); }
  /// Beyond either end, Symbol::end.
  const Token& operator[](int index) const { return index >= 0 && index < size() ? tokens_[index] : tokens_.back(); }
  bool is(int index, Symbol symbol) const { return (*this)[index].symbol == symbol; }
  std::string_view text(int index) const { return text_of(source_, (*this)[index]); }
  bool is_word(int index, std::initializer_list<std::string_view> words) const {
    return is(index, Symbol::name) && is_one_of(text(index), words);
  }
  [[noreturn]] void fail(int index, std::string_view message) const { source_.fail((*this)[index].offset, message); }

  bool opens(int index) const {
    return is(index, Symbol::open) || is(index, Symbol::open_bracket) || is(index, Symbol::open_brace);
  }
  bool closes(int index) const {
    return is(index, Symbol::close) || is(index, Symbol::close_bracket) || is(index, Symbol::close_brace);
  }
  bool starts_operand(int index) const;
  bool ends_operand(int index) const;
  /// The closing bracket, of any kind, for an opening one; 0 if it has none.
  int partner(int index) const { return opens(index) ? partners_[index] : 0; }
  /// The next token outside the brackets that open here.
  int after(int index) const { return std::max(index, partner(index)) + 1; }
  TokenRange inside(int opening) const { return {opening + 1, partner(opening)}; }
  /// The first one outside inner brackets, or the end of the range.
  int find(TokenRange range, Symbol symbol) const;
  std::vector<TokenRange> split(TokenRange range, Symbol separator = Symbol::comma) const;
  /// What lies between line ends and semicolons outside brackets. A line that ends in an operator goes on.
  std::vector<TokenRange> statements() const;

  /// A new token that points at the place of an old one.
  Token made(Symbol symbol, int place, std::uint16_t code = 0) const {
    return {symbol, false, code, (*this)[place].offset, 0};
  }
  void copy(TokenRange range, Tokens& target) const {
    target.insert(target.end(), tokens_.begin() + range.first, tokens_.begin() + range.end);
  }

  void replace(int index, Tokens replacement) { edits_[index] = std::move(replacement); }
  void replace(TokenRange range, Tokens replacement = {});
  /// At once, so that the rest of this pass sees it.
  Token& change(int index) { return tokens_[index]; }
  void insert_before(int index, const Tokens& added);

 private:
  const Source& source_;
  Tokens& tokens_;
  std::vector<int> partners_;
  std::map<int, Tokens> edits_;
};

using Names = std::set<std::string_view>;

}  // namespace atomopt
