#include "text/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>

#include "model/support/watch.hpp"
#include "text/builtins.hpp"

namespace atomopt {
namespace {

using Spelling = std::pair<std::string_view, Symbol>;

// Longer spellings come before their prefixes.
constexpr auto operators = std::to_array<Spelling>({
    {"-", Symbol::minus},       {"**", Symbol::power},       {"*", Symbol::times},     {"^", Symbol::power},
    {"/", Symbol::divide},

    {"\r\n", Symbol::line_end}, {"\n", Symbol::line_end},    {"\r", Symbol::line_end}, {">=", Symbol::at_least},
    {"<=", Symbol::at_most},    {"==", Symbol::equal},       {"=", Symbol::equal},     {">", Symbol::greater},
    {"<", Symbol::less},        {":", Symbol::colon},        {".*", Symbol::times},    {"./", Symbol::divide},
    {".^", Symbol::power},      {"&&", Symbol::conjunction}, {"−", Symbol::minus},     {"–", Symbol::minus},
    {"·", Symbol::times},       {"⋅", Symbol::times},        {"×", Symbol::times},     {"∗", Symbol::times},
    {"÷", Symbol::divide},      {"≥", Symbol::at_least},     {"≤", Symbol::at_most},   {"⩾", Symbol::at_least},
    {"⩽", Symbol::at_most},     {"⪰", Symbol::at_least},     {"⪯", Symbol::at_most},   {"≽", Symbol::at_least},
    {"≼", Symbol::at_most},     {"≻", Symbol::greater},      {"≺", Symbol::less},      {"\u2028", Symbol::line_end},
});

constexpr auto wide_operators = std::to_array<Spelling>({
    {"!=", Symbol::not_equal},    {"~=", Symbol::not_equal},  {"≠", Symbol::not_equal},   {"<>", Symbol::not_equal},
    {":=", Symbol::define},       {"->", Symbol::arrow},      {"..", Symbol::range},      {"∈", Symbol::member},
    {"{", Symbol::open_brace},    {"}", Symbol::close_brace}, {"|", Symbol::bar},         {"&&", Symbol::conjunction},
    {"&", Symbol::ampersand},     {"∧", Symbol::conjunction}, {"∨", Symbol::disjunction}, {"@", Symbol::at_sign},
    {"∞", Symbol::infinity},      {"°", Symbol::degree},      {"\\\\", Symbol::row_end},  {"\\{", Symbol::open_brace},
    {"\\}", Symbol::close_brace},
});

/// LaTeX commands that are operators. Any other is read as the name after its backslash.
constexpr auto commands = std::to_array<Spelling>({
    {"cdot", Symbol::times},       {"times", Symbol::times},       {"div", Symbol::divide},
    {"geq", Symbol::at_least},     {"ge", Symbol::at_least},       {"geqslant", Symbol::at_least},
    {"succeq", Symbol::at_least},  {"leq", Symbol::at_most},       {"le", Symbol::at_most},
    {"leqslant", Symbol::at_most}, {"preceq", Symbol::at_most},    {"gt", Symbol::greater},
    {"succ", Symbol::greater},     {"lt", Symbol::less},           {"prec", Symbol::less},
    {"neq", Symbol::not_equal},    {"ne", Symbol::not_equal},      {"in", Symbol::member},
    {"infty", Symbol::infinity},   {"lor", Symbol::disjunction},   {"vee", Symbol::disjunction},
    {"land", Symbol::conjunction}, {"wedge", Symbol::conjunction}, {"lvert", Symbol::bar},
    {"rvert", Symbol::bar},        {"min", Symbol::minimize},      {"max", Symbol::maximize},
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

/// These begin no longer spelling. With numbers they make up most of a long text, so they are looked for first.
std::optional<Symbol> punctuation(char letter) {
  constexpr std::string_view marks = "()[],;+";
  constexpr std::array symbols{Symbol::open,  Symbol::close,     Symbol::open_bracket, Symbol::close_bracket,
                               Symbol::comma, Symbol::semicolon, Symbol::plus};
  const auto found = std::ranges::find(marks, letter) - marks.begin();
  return found == std::ssize(marks) ? std::nullopt : std::optional(symbols.at(found));
}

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

/// Modules and namespaces, as in np.sin and std::pow.
bool is_qualifier(std::string_view word) {
  return word == "S" || word == "Interval" ||
         is_one_of(word, {"np", "numpy", "math", "std", "sp", "sym", "sympy", "mp", "mpmath", "jnp", "scipy", "special",
                          "optimize", "opt", "optimization", "polynomial", "chebyshev", "numbers"});
}

class Lexer {
 public:
  Lexer(const Source& source, Dialect dialect)
      : source_(&source), text_(source.text()), is_wide_(dialect == Dialect::wide) {}

  Token next();

 private:
  bool skip_blanks();
  bool skip_decoration();
  bool skip_continuation();
  void skip_line();
  bool skip(std::string_view word);
  bool digit_at(std::size_t at) const { return at < text_.size() && text_[at] >= '0' && text_[at] <= '9'; }
  bool ascii_letter_at(std::size_t at) const {
    return at < text_.size() && std::isalpha(static_cast<unsigned char>(text_[at])) != 0;
  }
  std::string_view command_here() const;
  Symbol scan();
  std::optional<Symbol> scan_wide();
  Symbol scan_number();
  void skip_mathematica_marks();
  std::string_view scan_letters();
  bool skip_qualifying_mark();
  Symbol scan_word();
  bool skip_word(std::string_view word);
  [[noreturn]] void refuse_character() const;

  const Source* source_;
  std::string_view text_;
  bool is_wide_;
  std::size_t at_ = 0;
  /// Of the token in hand. It moves past a qualifier such as "np.".
  std::size_t start_ = 0;
  /// The \text{ or \mathrm{ that are open, whose braces are only decoration.
  int open_wrappers_ = 0;
};

}  // namespace

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> list) {
  return std::ranges::any_of(list, [&](std::string_view known) { return equals_ignoring_case(word, known); });
}

Tokens tokenize(const Source& source, Dialect dialect) {
  constexpr std::size_t tokens_between_polls = 4096;
  Lexer lexer(source, dialect);
  Tokens tokens{lexer.next()};
  while (tokens.back().symbol != Symbol::end) {
    if (tokens.size() % tokens_between_polls == 0) Watch::poll_in_scope();
    tokens.push_back(lexer.next());
  }
  return tokens;
}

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
  start_ = at_;
  const Symbol symbol = at_ == text_.size() ? Symbol::end : scan();
  const std::uint16_t code = symbol == Symbol::function ? find_builtin("sqrt").value_or(0) : 0;
  return {symbol, after_space, code, static_cast<std::uint32_t>(start_), static_cast<std::uint32_t>(at_ - start_)};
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
  while (at_ < text_.size() && (continued || !(digit_at(at_) || punctuation(text_[at_])))) {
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
    } else if (is_wide_ && skip_decoration()) {
      continue;
    } else if (!continued && skip_continuation()) {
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

std::string_view Lexer::command_here() const {
  std::size_t end = at_ + 1;
  while (text_[at_] == '\\' && ascii_letter_at(end)) ++end;
  return text_.substr(at_ + 1, end - at_ - 1);
}

/// What LaTeX has for the eye alone.
bool Lexer::skip_decoration() {
  for (const std::string_view mark : {"$", "\\,", "\\;", "\\:", "\\!", "\\[", "\\]", "\\(", "\\)"}) {
    if (skip(mark)) return true;
  }
  if (open_wrappers_ > 0 && skip("}")) {
    --open_wrappers_;
    return true;
  }
  const std::size_t after_blanks = text_.find_first_not_of(' ', at_ + 1);
  const bool goes_on =
      after_blanks < text_.size() && std::string_view("\r\n#%/").find(text_[after_blanks]) == std::string_view::npos;
  if (goes_on && skip("\\ ")) return true;
  const std::string_view command = command_here();
  const bool wraps = is_one_of(command, {"text", "textrm", "mathrm", "mathbb", "operatorname"});
  if (!wraps &&
      !is_one_of(command, {"left", "right", "big", "bigl", "bigr", "quad", "qquad", "displaystyle", "limits"}))
    return false;
  at_ += command.size() + 1;
  if (wraps && skip("{")) ++open_wrappers_;
  return true;
}

bool Lexer::skip_continuation() {
  const bool is_latex = is_wide_ && (ascii_letter_at(at_ + 1) || text_.substr(at_ + 1, 1).find_first_of("\\{}") == 0);
  return skip("...") || skip("…") || (!is_latex && skip("\\"));
}

std::optional<Symbol> Lexer::scan_wide() {
  for (const auto& [spelling, symbol] : wide_operators) {
    if (skip(spelling)) return symbol;
  }
  const bool follows_operand =
      at_ > 0 && (std::isalnum(static_cast<unsigned char>(text_[at_ - 1])) != 0 || (text_[at_ - 1] & 0x80) != 0 ||
                  std::string_view(")]'").find(text_[at_ - 1]) != std::string_view::npos);
  if (follows_operand && skip("'")) return Symbol::transpose;
  if (skip("√")) return Symbol::function;
  if (text_[at_] == '\'' || text_[at_] == '"') {
    const std::size_t end = text_.find_first_of("'\"\r\n", at_ + 1);
    if (end == std::string_view::npos || text_[end] != text_[at_]) return std::nullopt;
    at_ = end + 1;
    return Symbol::quoted;
  }
  const std::string_view command = command_here();
  if (command.empty()) return std::nullopt;
  const auto* const known = std::ranges::find(commands, command, &Spelling::first);
  start_ = ++at_;
  if (known == commands.end() && !command.ends_with("frac")) return scan_word();
  at_ += command.size();
  return known == commands.end() ? Symbol::name : known->second;
}

Symbol Lexer::scan() {
  if (const std::optional<Symbol> symbol = punctuation(text_[at_])) {
    ++at_;
    return *symbol;
  }
  if (digit_at(at_) || (text_[at_] == '.' && digit_at(at_ + 1))) return scan_number();
  if (is_letter(character_at(text_, at_).code)) return scan_word();
  const std::size_t start = at_;
  if (skip("=<") || skip("=>")) source_->fail(start, "write the relation as <= or >=");
  if (const std::optional<Symbol> symbol = is_wide_ ? scan_wide() : std::nullopt) return *symbol;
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
  if (!text_.substr(at_).starts_with(is_wide_ ? ".." : "...") && skip(".")) skip_digits();
  if (equals_ignoring_case(text_.substr(at_, 1), hex ? "p" : "e")) {
    const std::size_t mantissa_end = at_++;
    const bool pasted_minus = skip("−");
    if (pasted_minus && digit_at(at_)) source_->fail(mantissa_end + 1, "write the sign of an exponent as a plain '-'");
    if (!pasted_minus && !skip("-")) skip("+");
    if (!digit_at(at_)) at_ = mantissa_end;
    while (digit_at(at_)) ++at_;
  }
  if (is_wide_) skip_mathematica_marks();
  return Symbol::number;
}

/// 1.5`20*^-3 has a precision and a power of ten.
void Lexer::skip_mathematica_marks() {
  if (skip("`")) {
    while (digit_at(at_) || text_.substr(at_, 1) == ".") ++at_;
  }
  const std::size_t mantissa_end = at_;
  if (!skip("*^")) return;
  skip("-");
  if (!digit_at(at_)) at_ = mantissa_end;
  while (digit_at(at_)) ++at_;
}

bool Lexer::skip_word(std::string_view word) {
  const std::size_t end = at_ + word.size();
  if (!equals_ignoring_case(text_.substr(at_, word.size()), word)) return false;
  if (end < text_.size() && word.back() != '.' && (is_letter(character_at(text_, end).code) || digit_at(end)))
    return false;
  at_ = end;
  return true;
}

std::string_view Lexer::scan_letters() {
  const std::size_t start = at_;
  // In 2πx it is a factor, and in π_1 part of a name.
  if (is_wide_ && text_.substr(at_).starts_with("π") && ascii_letter_at(at_ + 2) && skip("π")) return "π";
  while (at_ < text_.size() && (is_letter(character_at(text_, at_).code) || digit_at(at_)))
    at_ += character_at(text_, at_).length;
  return text_.substr(start, at_ - start);
}

bool Lexer::skip_qualifying_mark() {
  return (ascii_letter_at(at_ + 1) && skip(".")) || (ascii_letter_at(at_ + 2) && (skip("::") || skip(":-")));
}

Symbol Lexer::scan_word() {
  if (skip_word("s.t.") || skip_word("s.t") || skip_word("s. t.")) return Symbol::subject_to;
  std::string_view word = scan_letters();
  while (is_wide_ && is_qualifier(word) && skip_qualifying_mark()) {
    start_ = at_;
    word = scan_letters();
  }
  // A LaTeX subscript, as in x_{1}.
  const std::size_t brace = text_.find_first_not_of("0123456789", at_ + 1);
  if (is_wide_ && word.size() > 1 && word.ends_with('_') && text_.substr(at_, 1) == "{" && brace < text_.size() &&
      text_[brace] == '}')
    at_ = brace + 1;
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
  if (found.code == '?') hint = "write a choice of values as if(condition, a, b)";
  if (found.code == '!') hint = "write factorial(n)";
  if (found.code == '\'') hint = "write a derivative as diff(f(x), x)";
  source_->fail(at_, fmt::format("unexpected character '{}' (U+{:04X}); {}", text_.substr(at_, found.length),
                                 static_cast<unsigned>(found.code), hint));
}

}  // namespace atomopt
