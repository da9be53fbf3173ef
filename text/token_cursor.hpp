// The place of a parser in its tokens.
#pragma once

#include <fmt/format.h>

#include "model/support/limits.hpp"
#include "text/lexer.hpp"

namespace atomopt {

class TokenCursor {
 public:
  /// What blanks and line ends mean at the current depth.
  struct Layout {
    bool line_ends_count = true;
    bool spaces_separate = false;
  };

  TokenCursor(const Source& source, Tokens tokens)
      : source_(source), tokens_(std::move(tokens)), token_(tokens_.front()) {}

  const Source& source() const { return source_; }
  const Token& token() const { return token_; }
  const Token& previous() const { return previous_; }
  bool at(Symbol symbol) const { return token_.symbol == symbol; }
  const Token& peek(std::size_t distance = 1) const {
    return tokens_[std::min(position_ + distance, tokens_.size() - 1)];
  }
  std::string_view text(const Token& token) const { return text_of(source_, token); }

  /// The message may have {} for the token's text.
  [[noreturn]] void fail(const Token& token, const char* message) const {
    source_.fail(token.offset, fmt::format(fmt::runtime(message), text(token).substr(0, 40)));
  }

  void advance() {
    previous_ = token_;
    step();
    while (!layout_.line_ends_count && at(Symbol::line_end)) {
      step();
      token_.after_space = true;
    }
  }

  bool accept(Symbol symbol) {
    if (!at(symbol)) return false;
    advance();
    return true;
  }

  void skip_line_ends() {
    while (at(Symbol::line_end)) advance();
  }

  void separate_by_spaces(bool separate) { layout_.spaces_separate = separate; }

  /// MATLAB reads [a -b] as two entries and [a - b] as one.
  bool starts_next_entry() const {
    if (!layout_.spaces_separate || !token_.after_space) return false;
    return (!at(Symbol::plus) && !at(Symbol::minus)) || !peek().after_space;
  }

  void descend() {
    if (++depth_ > limits::nesting) fail(token_, "the nesting here is past the limit of 5,000");
  }
  void ascend() { --depth_; }

  /// Moves past an opening bracket, and returns the layout outside it.
  Layout enter(Layout inner) {
    descend();
    const Layout outer = std::exchange(layout_, inner);
    advance();
    return outer;
  }

  void leave(Layout outer, const Token& opening) {
    if (!at(opening.symbol == Symbol::open ? Symbol::close : Symbol::close_bracket)) {
      refuse_decimal_comma();
      if (at(Symbol::end) || at(Symbol::subject_to) || is_relation(token_.symbol))
        fail(opening, "this '{}' is not closed before the end of its expression; add its partner");
      fail(token_, "unexpected '{}'; an operator or a closing bracket belongs here");
    }
    ascend();
    layout_ = outer;
    advance();
  }

  void refuse_decimal_comma() const {
    if (!at(Symbol::comma) || token_.after_space || previous_.symbol != Symbol::number) return;
    if (peek().symbol == Symbol::number && !peek().after_space) {
      fail(token_,
           "a comma between digits is ambiguous: write 0.5 for a decimal comma, 1000 without a separator, "
           "or a space after a comma that ends a constraint");
    }
  }

  /// Whether `wanted` comes before the current bracket closes or `stop` comes, outside inner brackets.
  bool has_top_level(Symbol wanted, Symbol stop = Symbol::end, int depth = 0) const {
    for (std::size_t ahead = 1; peek(ahead).symbol != Symbol::end && depth >= 0 && depth <= limits::nesting; ++ahead) {
      const Symbol symbol = peek(ahead).symbol;
      if (depth == 0 && (symbol == wanted || symbol == stop)) return symbol == wanted;
      depth += change_of_depth(symbol);
    }
    return false;
  }

  /// Whether the bracket that opens here closes, and holds a relation that is not inside the call of a function.
  bool encloses_relation() const {
    bool has_relation = false;
    int depth = 1;
    // The depth outside the outermost call that is open, or 0.
    int outside_call = 0;
    for (std::size_t ahead = 1; peek(ahead).symbol != Symbol::end && depth > 0; ++ahead) {
      const Symbol symbol = peek(ahead).symbol;
      has_relation = has_relation || (is_relation(symbol) && outside_call == 0);
      depth += change_of_depth(symbol);
      if (outside_call == depth) outside_call = 0;
      if (symbol == Symbol::function && outside_call == 0) outside_call = depth;
    }
    return has_relation && depth == 0;
  }

  /// How far ahead the first comma of the current bracket is, or else its end.
  std::size_t distance_to_comma() const {
    std::size_t ahead = 0;
    for (int depth = 0;
         peek(ahead).symbol != Symbol::end && depth >= 0 && (depth > 0 || peek(ahead).symbol != Symbol::comma); ++ahead)
      depth += change_of_depth(peek(ahead).symbol);
    return ahead;
  }

 private:
  static int change_of_depth(Symbol symbol) {
    if (symbol == Symbol::open || symbol == Symbol::open_bracket) return 1;
    return symbol == Symbol::close || symbol == Symbol::close_bracket ? -1 : 0;
  }

  void step() {
    token_ = peek();
    position_ = std::min(position_ + 1, tokens_.size() - 1);
  }

  const Source& source_;
  const Tokens tokens_;
  std::size_t position_ = 0;
  Token token_;
  Token previous_;
  Layout layout_;
  int depth_ = 0;
};

}  // namespace atomopt
