#include "model/text/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "model/limits.hpp"
#include "model/numbers.hpp"

namespace atomopt {
namespace {

constexpr auto function_names = std::to_array<std::string_view>(
    {"sin",   "cos",  "tan",  "cot", "asin", "acos", "atan",  "sinh", "cosh", "tanh", "exp", "log",  "ln",   "log2",
     "log10", "sqrt", "cbrt", "abs", "sign", "pow",  "floor", "ceil", "norm", "det",  "eye", "diag", "trace"});
constexpr auto non_numbers = std::to_array<std::string_view>({"nan", "inf", "infinity", "pi", "π"});

bool is_one_of(std::string_view word, const auto& list) {
  return std::ranges::any_of(list, [&](std::string_view known) { return equals_ignoring_case(word, known); });
}

bool is_relation(Symbol symbol) { return symbol >= Symbol::at_least && symbol <= Symbol::equal; }

bool is_separator(Symbol symbol) {
  return symbol == Symbol::line_end || symbol == Symbol::comma || symbol == Symbol::semicolon ||
         symbol == Symbol::conjunction;
}

class Parser {
 public:
  explicit Parser(const Source& source) : source_(source), lexer_(source) { advance(); }

  ParsedText parse(bool needs_objective) {
    skip_line_ends();
    const Symbol first = token_.symbol;
    if (needs_objective || first == Symbol::minimize || first == Symbol::maximize || first == Symbol::end)
      parse_objective();
    while (token_.symbol != Symbol::end) {
      if (accept(Symbol::subject_to)) {
        accept(Symbol::colon);
      } else if (is_separator(token_.symbol)) {
        refuse_decimal_comma();
        advance();
      } else {
        parse_constraint();
      }
    }
    refuse_unknown_functions();
    return std::move(result_);
  }

 private:
  /// What blanks and line ends mean at the current depth.
  struct Layout {
    bool line_ends_count = true;
    bool spaces_separate = false;
  };

  /// An operator or a bracket that waits for its operand. These lie on a stack of our own, so that deep nesting needs
  /// no deep call stack.
  struct Pending {
    enum class Kind { sum, product, negation, power, group, chebyshev_degree, chebyshev_argument };
    Kind kind;
    Token token;
    /// For a bracket: the layout outside it, and the name before it.
    Layout outer = {};
    Token name = {};
  };
  using Stack = std::vector<Pending>;

  std::string_view text(const Token& token) const { return source_.text().substr(token.offset, token.length); }

  [[noreturn]] void fail(const Token& token, const char* message) const {
    source_.fail(token.offset, fmt::format(fmt::runtime(message), text(token).substr(0, 40)));
  }

  void advance() {
    previous_ = token_;
    token_ = lexer_.next();
    while (!layout_.line_ends_count && token_.symbol == Symbol::line_end) {
      token_ = lexer_.next();
      token_.after_space = true;
    }
  }

  Token peek() const { return Lexer(lexer_).next(); }

  bool accept(Symbol symbol) {
    if (token_.symbol != symbol) return false;
    advance();
    return true;
  }

  void skip_line_ends() {
    while (token_.symbol == Symbol::line_end) advance();
  }

  void emit(Operation operation, const Token& token, std::uint32_t argument = 0) {
    result_.steps.push_back({operation, token.offset, argument});
  }

  void parse_objective() {
    const Token keyword = token_;
    if (keyword.symbol == Symbol::end)
      fail(keyword, "the problem is empty; start with an objective, such as 'minimize x^2'");
    if (!accept(Symbol::minimize) && !accept(Symbol::maximize)) {
      fail(keyword, "a problem starts with its objective: write 'minimize' or 'maximize' first");
    }
    result_.sense = keyword.symbol == Symbol::minimize ? Sense::minimize : Sense::maximize;
    accept(Symbol::colon);
    parse_sum();
    emit(Operation::objective, keyword);
    if (is_relation(token_.symbol)) fail(token_, "an objective has no relation; put constraints after 'subject to'");
    expect_statement_end();
  }

  void parse_constraint() {
    const Token start = token_;
    if (start.symbol == Symbol::minimize || start.symbol == Symbol::maximize) {
      fail(start, "a problem has one objective; remove this one or put it in a file of its own");
    }
    parse_sum();
    if (!is_relation(token_.symbol)) {
      expect_statement_end();
      fail(start,
           "this constraint has no relation; add one such as '>= 0', or, to continue the line before, "
           "end that line with an operator or '...'");
    }
    while (is_relation(token_.symbol)) {
      const Token relation = token_;
      advance();
      parse_sum();
      emit(Operation::relate, relation, static_cast<std::uint32_t>(relation.symbol));
    }
    emit(Operation::discard, start);
    expect_statement_end();
  }

  void expect_statement_end() const {
    if (token_.symbol == Symbol::end || token_.symbol == Symbol::subject_to || is_separator(token_.symbol)) {
      refuse_decimal_comma();
    } else if (token_.symbol == Symbol::close || token_.symbol == Symbol::close_bracket) {
      fail(token_, "this '{}' closes nothing; remove it or add its partner");
    } else {
      fail(token_, "unexpected '{}'; an operator or a line end belongs here");
    }
  }

  void refuse_decimal_comma() const {
    if (token_.symbol != Symbol::comma || token_.after_space || previous_.symbol != Symbol::number) return;
    const Token following = peek();
    if (following.symbol == Symbol::number && !following.after_space) {
      fail(token_,
           "a comma between digits is ambiguous: write 0.5 for a decimal comma, 1000 without a separator, "
           "or a space after a comma that ends a constraint");
    }
  }

  /// MATLAB reads [a -b] as two entries and [a - b] as one.
  bool starts_next_entry() const {
    if (!layout_.spaces_separate || !token_.after_space) return false;
    return (token_.symbol != Symbol::plus && token_.symbol != Symbol::minus) || !peek().after_space;
  }

  void parse_sum() {
    Stack pending;
    do {
      parse_operand(pending);
    } while (needs_operand(pending));
  }

  /// Signs and opening brackets, up to a number, a variable or a matrix.
  void parse_operand(Stack& pending) {
    for (;;) {
      if (parse_signs()) pending.push_back({Pending::Kind::negation, token_});
      const Token start = token_;
      if (start.symbol == Symbol::open) {
        pending.push_back({Pending::Kind::group, start, enter({false, false})});
        continue;
      }
      if (start.symbol != Symbol::name) return parse_constant_or_matrix();
      advance();
      const bool called = token_.symbol == Symbol::open && !starts_next_entry();
      if (!called || text(start) != "T" || !has_top_level(Symbol::comma, lexer_)) return parse_variable(start);
      const Token opening = token_;
      pending.push_back({Pending::Kind::chebyshev_degree, opening, enter({false, false}), start});
    }
  }

  /// Whether they negate.
  bool parse_signs() {
    bool negative = false;
    for (skip_line_ends(); token_.symbol == Symbol::plus || token_.symbol == Symbol::minus; skip_line_ends()) {
      negative ^= token_.symbol == Symbol::minus;
      advance();
    }
    return negative;
  }

  void parse_constant_or_matrix() {
    if (token_.symbol == Symbol::number) {
      emit(Operation::number, token_, token_.length);
      advance();
    } else if (token_.symbol == Symbol::open_bracket) {
      parse_matrix();
    } else if (token_.symbol == Symbol::end) {
      fail(previous_, "the text ends after '{}'; a number, a variable or '(' must follow");
    } else {
      fail(token_, "unexpected '{}'; a number, a variable or '(' belongs here");
    }
  }

  /// After an operand, finishes what it completes. False at the end of the whole sum.
  bool needs_operand(Stack& pending) {
    while (!continues_factor(pending) && !continues_product(pending) && !continues_sum(pending)) {
      if (pending.empty()) return false;
      Pending& bracket = pending.back();
      if (bracket.kind == Pending::Kind::chebyshev_degree) {
        if (!accept(Symbol::comma)) fail(token_, "unexpected '{}'; write a Chebyshev polynomial as T(n, x)");
        bracket.kind = Pending::Kind::chebyshev_argument;
        break;
      }
      leave(bracket.outer, bracket.token);
      if (bracket.kind == Pending::Kind::chebyshev_argument) emit(Operation::chebyshev, bracket.name);
      pending.pop_back();
    }
    return true;
  }

  /// Takes the top of the stack if it has this kind.
  static std::optional<Token> take(Stack& pending, Pending::Kind kind) {
    if (pending.empty() || pending.back().kind != kind) return std::nullopt;
    const Token token = pending.back().token;
    pending.pop_back();
    return token;
  }

  /// -x^2 is -(x^2), and a^b^c is a^(b^c).
  bool continues_factor(Stack& pending) {
    if (token_.symbol == Symbol::power) {
      descend();
      pending.push_back({Pending::Kind::power, token_});
      advance();
      return true;
    }
    if (token_.symbol == Symbol::superscript) {
      emit(Operation::superscript, token_, token_.length);
      emit(Operation::power, token_);
      advance();
    }
    for (;;) {
      if (const std::optional<Token> sign = take(pending, Pending::Kind::negation)) emit(Operation::negate, *sign);
      const std::optional<Token> raise = take(pending, Pending::Kind::power);
      if (!raise) return false;
      emit(Operation::power, *raise);
      --depth_;
    }
  }

  bool continues_product(Stack& pending) {
    const std::optional<Token> last = take(pending, Pending::Kind::product);
    const bool after_division = last && last->symbol == Symbol::divide;
    if (last) emit(after_division ? Operation::divide : Operation::multiply, *last);
    const Token joint = token_;
    if (!accept(Symbol::times) && !accept(Symbol::divide)) {
      const bool operand = joint.symbol == Symbol::name || joint.symbol == Symbol::open ||
                           joint.symbol == Symbol::open_bracket || joint.symbol == Symbol::number;
      if (!operand || starts_next_entry()) return false;
      if (joint.symbol == Symbol::number) fail(joint, "an operator is missing before the number {}; write * or + here");
      if (after_division)
        fail(joint, "a division followed by an implied product is ambiguous: for 1/2x write (1/2)*x or 1/(2*x)");
    }
    pending.push_back({Pending::Kind::product, joint});
    return true;
  }

  bool continues_sum(Stack& pending) {
    if (const std::optional<Token> sign = take(pending, Pending::Kind::sum))
      emit(sign->symbol == Symbol::plus ? Operation::add : Operation::subtract, *sign);
    if ((token_.symbol != Symbol::plus && token_.symbol != Symbol::minus) || starts_next_entry()) return false;
    pending.push_back({Pending::Kind::sum, token_});
    advance();
    return true;
  }

  void descend() {
    if (++depth_ > limits::nesting) fail(token_, "the nesting here is past the limit of 5,000");
  }

  Layout enter(Layout inner) {
    descend();
    const Layout outer = std::exchange(layout_, inner);
    advance();
    return outer;
  }

  void leave(Layout outer, const Token& opening) {
    if (token_.symbol != (opening.symbol == Symbol::open ? Symbol::close : Symbol::close_bracket)) {
      refuse_decimal_comma();
      if (token_.symbol == Symbol::end || token_.symbol == Symbol::subject_to || is_relation(token_.symbol)) {
        fail(opening, "this '{}' is not closed before the end of its expression; add its partner");
      }
      fail(token_, "unexpected '{}'; an operator or a closing bracket belongs here");
    }
    --depth_;
    layout_ = outer;
    advance();
  }

  void parse_variable(const Token& name) {
    const std::string spelled = with_indices(name);
    const bool called = token_.symbol == Symbol::open && !token_.after_space;
    const auto [place, added] = indices_.try_emplace(spelled, static_cast<std::uint32_t>(indices_.size()));
    if (added) {
      if (is_one_of(text(name), non_numbers))
        fail(name, "'{}' is not an exact number; write its digits, or leave out an infinite bound");
      const bool applied =
          token_.symbol == Symbol::open || token_.symbol == Symbol::open_bracket || token_.symbol == Symbol::name;
      if (applied && is_one_of(text(name), function_names)) {
        fail(name, "the function '{}' is not a polynomial; replace it by one, such as its Taylor or Chebyshev series");
      }
      result_.names.push_back(spelled);
      result_.name_offsets.push_back(name.offset);
      only_called_.push_back(true);
    }
    if (!called) only_called_[place->second] = false;
    Lexer ahead = lexer_;
    if (called && ahead.next().symbol == Symbol::number && ahead.next().symbol == Symbol::close) {
      fail(name, "{0}(1) is ambiguous: write {0}[1] for an indexed variable, or {0}*1 for a product");
    }
    emit(Operation::variable, name, place->second);
  }

  /// x[1], x[1, 2] and x[1][2] are variables. Each gets one spelling, so that x[ 01 ] is x[1].
  std::string with_indices(const Token& name) {
    std::string spelled(text(name));
    while (token_.symbol == Symbol::open_bracket && !starts_next_entry() && !is_one_of(text(name), function_names)) {
      Lexer ahead = lexer_;
      const std::optional<std::string> indices = scan_indices(ahead);
      if (!indices) {
        refuse_named_index(name);
        break;
      }
      spelled += "[" + *indices + "]";
      lexer_ = ahead;
      advance();
    }
    return spelled;
  }

  /// Whole numbers with commas between them, up to the closing bracket.
  std::optional<std::string> scan_indices(Lexer& ahead) const {
    for (std::string indices;; indices += ",") {
      Token index = ahead.next();
      if (index.symbol == Symbol::minus) {
        indices += "-";
        index = ahead.next();
      }
      const std::string_view digits = text(index);
      if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
      indices += digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
      const Symbol next = ahead.next().symbol;
      if (next != Symbol::comma) return next == Symbol::close_bracket ? std::optional(indices) : std::nullopt;
    }
  }

  /// x[i] would be read as x times i.
  void refuse_named_index(const Token& name) const {
    Lexer ahead = lexer_;
    const Token index = ahead.next();
    if (index.symbol == Symbol::name && text(index) != text(name) && ahead.next().symbol == Symbol::close_bracket) {
      fail(name,
           "a name in brackets after '{0}' is ambiguous: write an index as a number, {0}[1], or a product with *");
    }
  }

  /// x(x + 1) is a product, but a name that is never seen without '(' was meant as a function.
  void refuse_unknown_functions() const {
    const auto found = std::ranges::find(only_called_, true);
    if (found == only_called_.end()) return;
    const auto index = found - only_called_.begin();
    source_.fail(result_.name_offsets[index],
                 fmt::format("unknown function '{0}'; the only one is T(n, x). For a variable, write {0}*(...)",
                             result_.names[index].substr(0, 40)));
  }

  /// Whether `wanted` comes before the current bracket closes or `stop` comes, outside inner brackets.
  static bool has_top_level(Symbol wanted, Lexer ahead, Symbol stop = Symbol::end, int depth = 0) {
    for (Symbol symbol = ahead.next().symbol; symbol != Symbol::end && depth >= 0; symbol = ahead.next().symbol) {
      if (depth == 0 && (symbol == wanted || symbol == stop)) return symbol == wanted;
      if (symbol == Symbol::open || symbol == Symbol::open_bracket) ++depth;
      if (symbol == Symbol::close || symbol == Symbol::close_bracket) --depth;
      if (depth > limits::nesting) break;
    }
    return false;
  }

  void parse_matrix() {
    const Token opening = token_;
    if (std::exchange(in_matrix_, true)) fail(opening, "an entry of a matrix cannot be a matrix; write out the blocks");
    // Without a semicolon, line ends separate the rows, as in MATLAB.
    const bool by_lines = !has_top_level(Symbol::semicolon, lexer_);
    const Layout outer = enter({by_lines, false});
    std::vector<std::pair<Token, int>> rows;
    for (skip_line_ends(); token_.symbol != Symbol::close_bracket; skip_line_ends()) {
      if (rows.size() == limits::matrix_size) fail(opening, "this matrix is past the size limit of 200");
      const Token start = token_;
      if (start.symbol == Symbol::open_bracket) {
        const Layout between_rows = enter({false, false});
        rows.emplace_back(start, parse_row(Symbol::end));
        leave(between_rows, start);
        if (!accept(Symbol::comma)) accept(Symbol::semicolon);
      } else {
        rows.emplace_back(start, parse_row(by_lines ? Symbol::line_end : Symbol::semicolon));
        if (!accept(Symbol::semicolon) && token_.symbol != Symbol::line_end) break;
      }
    }
    leave(outer, opening);
    in_matrix_ = false;
    if (rows.empty()) fail(opening, "this matrix is empty; give it at least one row");
    for (const auto& [start, entries] : rows) {
      if (entries == count(rows)) continue;
      source_.fail(start.offset, fmt::format("a matrix must be square: it has {} row(s), but this row has {} entries",
                                             rows.size(), entries));
    }
    emit(Operation::matrix, opening, static_cast<std::uint32_t>(rows.size()));
  }

  int parse_row(Symbol row_end) {
    const bool commas = has_top_level(Symbol::comma, lexer_, row_end, token_.symbol == Symbol::open ? 1 : 0);
    layout_.spaces_separate = !commas;
    for (int entries = 1;; ++entries) {
      if (entries > limits::matrix_size) fail(token_, "this row is past the matrix size limit of 200");
      parse_sum();
      const bool separated = commas ? accept(Symbol::comma) : token_.after_space;
      const Symbol next = token_.symbol;
      // A line that ends in a comma goes on.
      if (commas && separated && next == Symbol::line_end) skip_line_ends();
      const bool operand = token_.symbol >= Symbol::number && token_.symbol <= Symbol::open;
      if (!separated || !operand) return entries;
    }
  }

  const Source& source_;
  Lexer lexer_;
  Token token_;
  Token previous_;
  Layout layout_;
  int depth_ = 0;
  bool in_matrix_ = false;
  std::unordered_map<std::string, std::uint32_t> indices_;
  std::vector<bool> only_called_;
  ParsedText result_;
};

}  // namespace

ParsedText parse_steps(const Source& source, bool needs_objective) { return Parser(source).parse(needs_objective); }

Rational literal_value(const Source& source, const Step& step) {
  const std::string_view text = source.text().substr(step.offset, step.argument);
  return step.operation == Operation::number ? parse_number(text) : parse_number(superscript_text(text));
}

}  // namespace atomopt
