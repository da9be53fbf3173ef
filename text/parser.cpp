#include "text/parser.hpp"

#include <algorithm>

#include "model/numbers/numbers.hpp"
#include "model/support/limits.hpp"
#include "text/design_parser.hpp"
#include "text/sum_parser.hpp"
#include "text/translation.hpp"

namespace atomopt {
namespace {

/// Parses the statements: definitions, the objective and the constraints.
class Parser {
 public:
  Parser(const Source& source, Tokens tokens, Dialect dialect, Vocabulary vocabulary = Vocabulary::first)
      : cursor_(source, std::move(tokens)), sums_(cursor_, scope_, dialect, [this] { parse_condition(); }) {
    result_.dialect = dialect;
    result_.vocabulary = vocabulary;
  }

  ParsedText parse(Opening opening) {
    if (opening == Opening::unknowns) return parse_design();
    cursor_.skip_line_ends();
    while (cursor_.at(Symbol::let) || (result_.dialect == Dialect::wide && is_separator(cursor_.token().symbol)))
      parse_statement();
    if (opening >= Opening::function && !at_objective()) {
      parse_function(opening);
    } else if (opening == Opening::objective || at_objective() || cursor_.at(Symbol::end)) {
      parse_objective();
    }
    while (!cursor_.at(Symbol::end)) parse_statement();
    scope_.refuse_unknown_functions();
    return std::move(result_);
  }

 private:
  static constexpr int most_depth = 32;

  bool at_objective() const { return cursor_.at(Symbol::minimize) || cursor_.at(Symbol::maximize); }

  ParsedText parse_design() {
    DesignParser design(cursor_, scope_, sums_, result_);
    for (bool has_objective = false; !cursor_.at(Symbol::end);) {
      const Token start = cursor_.token();
      const std::size_t first_step = result_.steps.size();
      if (cursor_.accept(Symbol::find)) {
        design.parse_unknowns();
        if (!at_objective()) expect_statement_end();
      } else if (is_separator(start.symbol) || cursor_.at(Symbol::let) || cursor_.at(Symbol::subject_to) ||
                 (at_objective() && has_objective)) {
        parse_statement();
      } else if (result_.unknowns.empty()) {
        break;
      } else if (at_objective()) {
        has_objective = true;
        parse_objective();
        design.refuse_variables(first_step);
      } else {
        parse_alternatives(0);
        design.parse_ranges(first_step);
        scope_.emit(Operation::require, start);
        expect_statement_end();
      }
    }
    if (result_.unknowns.empty())
      cursor_.fail(cursor_.token(), "a design starts with its unknowns, as in 'find c[6], d'");
    scope_.refuse_unknown_functions();
    return std::move(result_);
  }

  void parse_statement() {
    const Token start = cursor_.token();
    if (cursor_.accept(Symbol::subject_to)) {
      cursor_.accept(Symbol::colon);
    } else if (is_separator(start.symbol)) {
      cursor_.refuse_decimal_comma();
      cursor_.advance();
    } else if (cursor_.accept(Symbol::let)) {
      parse_definition();
      expect_statement_end();
    } else {
      if (at_objective())
        cursor_.fail(start, "a problem has one objective; remove this one or put it in a file of its own");
      parse_alternatives(0);
      scope_.emit(Operation::require, start);
      expect_statement_end();
    }
  }

  /// Returns the parameters.
  Tokens parse_definition() {
    const Token name = cursor_.token();
    cursor_.advance();
    Tokens parameters;
    std::vector<std::string_view> names;
    if (cursor_.accept(Symbol::open)) {
      do {
        if (!cursor_.at(Symbol::name) || std::ranges::count(names, cursor_.text(cursor_.token())) > 0)
          cursor_.fail(cursor_.token(), "unexpected '{}'; each parameter of a definition needs a name of its own");
        parameters.push_back(cursor_.token());
        names.push_back(cursor_.text(cursor_.token()));
        cursor_.advance();
      } while (cursor_.accept(Symbol::comma));
      cursor_.accept(Symbol::close);
    }
    if (!cursor_.accept(Symbol::equal))
      cursor_.fail(cursor_.token(), "unexpected '{}'; write a definition as 'let g(u) = u^2'");
    scope_.open_definition(name, std::move(names));
    sums_.parse_sum();
    scope_.close_definition();
    return parameters;
  }

  /// f(x) = ..., or y = ...
  bool at_named_objective() const {
    const bool has_parameter = cursor_.peek().symbol == Symbol::open && cursor_.peek(2).symbol == Symbol::name &&
                               cursor_.peek(3).symbol == Symbol::close;
    return result_.dialect == Dialect::wide && cursor_.at(Symbol::name) &&
           cursor_.text(cursor_.peek(has_parameter ? 4 : 1)) == "=";
  }

  void parse_named_objective() {
    const Token name = cursor_.token();
    for (const Token& parameter : parse_definition()) scope_.emit_name(parameter);
    scope_.emit_use(name);
  }

  /// In an equation x = cos(x) names nothing, and neither does f(x) = 1 once f is defined.
  void parse_function(Opening opening) {
    const Token start = cursor_.token();
    if (cursor_.at(Symbol::end)) cursor_.fail(start, "the problem is empty; start with a function, such as 'x^3 - x'");
    const bool is_named =
        at_named_objective() &&
        (opening == Opening::function || (cursor_.peek().symbol == Symbol::open && !scope_.parameter_count(start)));
    is_named ? parse_named_objective() : sums_.parse_sum();
    if (const Token sign = cursor_.token();
        !is_named && opening == Opening::equation && cursor_.accept(Symbol::equal)) {
      sums_.parse_sum();
      scope_.emit(Operation::subtract, sign);
    }
    scope_.emit(Operation::objective, start);
    if (is_relation(cursor_.token().symbol))
      cursor_.fail(cursor_.token(),
                   "unexpected '{}'; the function comes first, and its constraints after a comma. The points that meet "
                   "a relation are what feasible lists");
    expect_statement_end();
  }

  void parse_objective() {
    const Token keyword = cursor_.token();
    if (cursor_.at(Symbol::end))
      cursor_.fail(keyword, "the problem is empty; start with an objective, such as 'minimize x^2'");
    if (cursor_.text(keyword) == "find" && cursor_.peek().symbol == Symbol::name)
      cursor_.fail(keyword, "a problem with 'find' is a design, and belongs to the command `design`");
    if (!at_objective())
      cursor_.fail(keyword, "a problem starts with its objective: write 'minimize' or 'maximize' first");
    cursor_.advance();
    result_.sense = keyword.symbol == Symbol::minimize ? Sense::minimize : Sense::maximize;
    cursor_.accept(Symbol::colon);
    at_named_objective() ? parse_named_objective() : sums_.parse_sum();
    scope_.emit(Operation::objective, keyword);
    if (is_relation(cursor_.token().symbol))
      cursor_.fail(cursor_.token(), "an objective has no relation; put constraints after 'subject to'");
    expect_statement_end();
  }

  void parse_alternatives(int depth) {
    parse_comparison(depth);
    for (Token joint = cursor_.token(); cursor_.accept(Symbol::disjunction); joint = cursor_.token()) {
      cursor_.skip_line_ends();
      parse_comparison(depth);
      scope_.emit(Operation::either, joint);
    }
  }

  /// A chain of relations, or logic in brackets.
  void parse_comparison(int depth) {
    const Token start = cursor_.token();
    if (result_.dialect == Dialect::wide && cursor_.at(Symbol::open) && cursor_.encloses_relation())
      return parse_bracketed_logic(depth);
    sums_.parse_sum();
    if (!is_relation(cursor_.token().symbol)) {
      if (open_conditions_ > 0) cursor_.fail(start, "this condition has no relation; write it as in if(x > 0, a, b)");
      if (!cursor_.at(Symbol::disjunction) && depth == 0) expect_statement_end();
      cursor_.fail(start,
                   "this constraint has no relation; add one such as '>= 0', or, to continue the line before, "
                   "end that line with an operator or '...'");
    }
    while (is_relation(cursor_.token().symbol)) {
      const Token relation = cursor_.token();
      cursor_.advance();
      sums_.parse_sum();
      scope_.emit(Operation::relate, relation, static_cast<std::uint32_t>(relation.symbol));
    }
    scope_.emit(Operation::discard, start);
  }

  /// Of a branch. Python and the constraints here disagree on whether `and` or `or` binds more tightly.
  void parse_condition() {
    if (++open_conditions_ > most_depth)
      cursor_.fail(cursor_.token(), "conditions inside conditions are past the limit of 32 levels here");
    parse_comparison(1);
    const Symbol kind = cursor_.token().symbol;
    while (cursor_.at(Symbol::conjunction) || cursor_.at(Symbol::disjunction)) {
      const Token joint = cursor_.token();
      if (!cursor_.accept(kind))
        cursor_.fail(joint, "'and' beside 'or' is ambiguous; put brackets around the part that belongs together");
      parse_comparison(1);
      scope_.emit(kind == Symbol::conjunction ? Operation::both : Operation::either, joint);
    }
    --open_conditions_;
  }

  void parse_bracketed_logic(int depth) {
    const Token opening = cursor_.token();
    if (depth == most_depth) cursor_.fail(opening, "brackets around constraints are past the limit of 32 levels here");
    const TokenCursor::Layout outer = cursor_.enter({false, false});
    open_conditions_ > 0 ? parse_condition() : parse_alternatives(depth + 1);
    for (Token joint = cursor_.token(); cursor_.accept(Symbol::conjunction); joint = cursor_.token()) {
      parse_alternatives(depth + 1);
      scope_.emit(Operation::both, joint);
    }
    cursor_.leave(outer, opening);
  }

  void expect_statement_end() const {
    if (cursor_.at(Symbol::end) || cursor_.at(Symbol::subject_to) || is_separator(cursor_.token().symbol)) {
      cursor_.refuse_decimal_comma();
    } else if (cursor_.at(Symbol::close) || cursor_.at(Symbol::close_bracket)) {
      cursor_.fail(cursor_.token(), "this '{}' closes nothing; remove it or add its partner");
    } else {
      cursor_.fail(cursor_.token(), "unexpected '{}'; an operator or a line end belongs here");
    }
  }

  TokenCursor cursor_;
  ParsedText result_;
  Scope scope_{cursor_, result_};
  SumParser sums_;
  int open_conditions_ = 0;
};

ParsedText parse_wide(const Source& source, const Spellings& spellings, Opening opening) {
  return Parser(source, translate(source, tokenize(source, Dialect::wide), spellings), Dialect::wide,
                spellings.vocabulary)
      .parse(opening);
}

/// For a text with more than one name, some of which may be constants.
ParsedText parse_with_constants(const Source& source, Vocabulary vocabulary, Opening opening) {
  ParsedText parsed = parse_wide(source, {Letters::constants, vocabulary}, opening);
  const auto is_unit = [](const std::string& name) { return name == "i" || name == "j"; };
  if (vocabulary == Vocabulary::first || parsed.names.size() < 2 || std::ranges::count_if(parsed.names, is_unit) != 1 ||
      !has_call_on_complex(source))
    return parsed;
  return parse_wide(source, {Letters::constants, vocabulary, *std::ranges::find_if(parsed.names, is_unit)}, opening);
}

template <class Parse>
std::optional<ParsedText> if_it_parses(Parse parse) {
  try {
    return parse();
  } catch (const InputError& /*another_reading_says_what_is_wrong*/) {
    return std::nullopt;
  }
}

/// Whether the narrow dialect has taken a word such as `or` for a factor.
bool multiplies_by_keyword(const ParsedText& narrow, const ParsedText& wide) {
  return std::ranges::any_of(narrow.names, [&](std::string_view name) {
    return is_keyword(name.substr(0, name.find('['))) && std::ranges::count(wide.names, name) == 0;
  });
}

}  // namespace

ParsedText parse_steps(const Source& source, Variables variables, Vocabulary vocabulary, Opening opening) {
  std::optional<ParsedText> narrow =
      if_it_parses([&] { return Parser(source, tokenize(source, Dialect::narrow), Dialect::narrow).parse(opening); });
  if (narrow && narrow->names.size() <= 1) return std::move(*narrow);
  const auto parse_with_letters = [&] { return parse_wide(source, {Letters::variables, vocabulary}, opening); };
  if (variables == Variables::one) {
    ParsedText wide = parse_with_letters();
    return wide.names.size() > 1 ? parse_with_constants(source, vocabulary, opening) : wide;
  }
  if (!narrow) return parse_with_letters();
  std::optional<ParsedText> wide = if_it_parses(parse_with_letters);
  return std::move(wide && (wide->names.size() <= 1 || multiplies_by_keyword(*narrow, *wide)) ? *wide : *narrow);
}

ParsedText parse_design_steps(const Source& source) {
  return parse_wide(source, {Letters::constants, Vocabulary::full, {}, true}, Opening::unknowns);
}

Rational literal_value(const Source& source, const Step& step) {
  const std::string_view text = source.text().substr(step.offset, step.argument);
  if (step.operation == Operation::superscript) return parse_number(superscript_text(text));
  const std::size_t mark = text.find_first_of("`*");
  if (mark == std::string_view::npos) return parse_number(text);
  const std::size_t power = text.find("*^");
  return parse_number(std::string(text.substr(0, mark)) +
                      (power == std::string_view::npos ? "" : "e" + std::string(text.substr(power + 2))));
}

}  // namespace atomopt
