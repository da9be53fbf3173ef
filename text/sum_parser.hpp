// Parses one value: a sum of products of powers, with calls, matrices and lists.
#pragma once

#include "text/scope.hpp"

#include <functional>

namespace atomopt {

class SumParser {
 public:
  SumParser(TokenCursor& cursor, Scope& scope, Dialect dialect, std::function<void()> parse_condition)
      : cursor_(cursor), scope_(scope), dialect_(dialect), parse_condition_(std::move(parse_condition)) {}

  void parse_sum();

 private:
  /// An operator or a bracket that waits for its operand. These lie on a stack of our own, so that deep nesting needs
  /// no deep call stack.
  struct Pending {
    enum class Kind { sum, product, negation, power, group, call, index, branch, series };
    Kind kind;
    Token token;
    /// For a bracket, the layout outside it.
    TokenCursor::Layout outer = {};
    /// For a call.
    Token name = {};
    int arguments = 1;
    /// For an index, as in its step.
    std::uint32_t list = 0;
  };
  using Stack = std::vector<Pending>;

  void parse_operand(Stack& pending);
  bool parse_signs();
  bool is_called(const Token& name) const;
  void parse_constant_or_matrix();
  bool needs_operand(Stack& pending);
  void open_call(const Token& name, Stack& pending);
  bool opens_index(const Token& name, Stack& pending);
  void start_next_argument(Pending& bracket);
  void emit_call(const Pending& call);
  static std::optional<Token> take(Stack& pending, Pending::Kind kind);
  bool continues_factor(Stack& pending);
  bool continues_product(Stack& pending);
  bool continues_sum(Stack& pending);
  void parse_matrix();
  int parse_row(Symbol row_end);

  TokenCursor& cursor_;
  Scope& scope_;
  Dialect dialect_;
  std::function<void()> parse_condition_;
  int open_matrices_ = 0;
};

}  // namespace atomopt
