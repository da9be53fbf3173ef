#include "text/translation.hpp"

#include "text/builtins.hpp"

#include <cctype>

namespace atomopt {
namespace {

/// After an exponent: a number, a name or a group, perhaps with a sign.
int after_power(const TokenEditor& tokens, int at) {
  if (tokens.is(at, Symbol::superscript)) return at + 1;
  if (!tokens.is(at, Symbol::power)) return at;
  return std::min(tokens.after(at + (tokens.is(at + 1, Symbol::minus) ? 2 : 1)), tokens.size() - 1);
}

bool is_stored_float(const TokenEditor& tokens, int at) {
  return tokens.is(at, Symbol::number) && tokens.is_word(at + 1, {"f"}) && !tokens[at + 1].after_space &&
         !tokens.opens(at + 2) && tokens.text(at).find_first_of(".eEpP") != std::string_view::npos;
}

std::optional<std::uint16_t> builtin_named(const TokenEditor& tokens, int at, Letters letters) {
  const std::string_view name = tokens.text(at);
  const bool in_square_brackets = tokens.is(at + 1, Symbol::open_bracket);
  if (letters == Letters::constants && is_one_of(name, {"e"})) return find_builtin("m_e");
  if (name == "Log" && in_square_brackets) return find_builtin("log[]");
  if (name == "D" && in_square_brackets && tokens.split(tokens.inside(at + 1)).size() == 2 &&
      tokens.is(tokens.partner(at + 1) - 1, Symbol::name))
    return find_builtin("diff");
  if (name == "S" && tokens.is(at + 2, Symbol::number) && tokens.is(at + 1, Symbol::open) &&
      tokens.partner(at + 1) == at + 3)
    return find_builtin("integer");
  return find_builtin(name);
}

/// A late one needs its bracket at once, since `gamma (x)` is a product to the commands for several variables.
bool is_late_call(const TokenEditor& tokens, int at, const Builtin& function) {
  const bool is_capital = std::isupper(static_cast<unsigned char>(tokens.text(at).front())) != 0;
  if (!tokens.is(at + 1, Symbol::open) && !(is_capital && tokens.is(at + 1, Symbol::open_bracket))) return false;
  if (function.kind != Builtin::Kind::branch) return !tokens[at + 1].after_space;
  // `where` may also start the constraints.
  return !tokens.is_word(at, {"where"}) ||
         (tokens.split(tokens.inside(at + 1)).size() == 3 && !tokens[at + 1].after_space);
}

void translate_degrees(TokenEditor& tokens) {
  for (int at = 0; at < tokens.size(); ++at) {
    if (!tokens.is(at, Symbol::degree)) continue;
    if (!tokens.is(at - 1, Symbol::number) && !tokens.is(at - 1, Symbol::name))
      tokens.fail(at, "the sign for degrees follows a number or a name; otherwise write *pi/180");
    tokens.replace({at - 1, at + 1}, {tokens.made(Symbol::open, at - 1), tokens[at - 1],
                                      tokens.made(Symbol::constant, at, find_builtin("degree[]").value_or(0)),
                                      tokens.made(Symbol::close, at)});
  }
}

/// A function's name stays a variable where no argument follows it.
void mark_builtins(TokenEditor& tokens, const Names& defined, const Spellings& spellings) {
  const Letters letters = spellings.letters;
  for (int at = 0; at < tokens.size(); ++at) {
    if (letters == Letters::constants && is_stored_float(tokens, at)) {
      const Token call = tokens.made(Symbol::function, at, find_builtin("float").value_or(0));
      tokens.replace({at, at + 2}, {call, tokens.made(Symbol::open, at), tokens[at], tokens.made(Symbol::close, at)});
    }
    if (!tokens.is(at, Symbol::name) || defined.contains(tokens.text(at))) continue;
    if (tokens.is_word(at, {"inf", "infinity", "oo"})) tokens.change(at).symbol = Symbol::infinity;
    const std::optional<std::uint16_t> code = builtin_named(tokens, at, letters);
    if (!code || (builtin(*code).is_late &&
                  (spellings.vocabulary == Vocabulary::first || !is_late_call(tokens, at, builtin(*code)))))
      continue;
    const bool is_constant = builtin(*code).most_arguments == 0;
    if (!is_constant && !tokens.starts_operand(after_power(tokens, at + 1))) continue;
    tokens.change(at).symbol = is_constant ? Symbol::constant : Symbol::function;
    tokens.change(at).code = *code;
  }
}

/// Once the objective is known, min and max before a bracket are functions.
void mark_extremes(TokenEditor& tokens) {
  int objective = -1;
  for (const TokenRange& statement : tokens.statements()) {
    if (objective < 0 && starts_objective(tokens, statement)) objective = statement.first;
  }
  for (int at = 0; at < tokens.size(); ++at) {
    const bool is_extreme =
        (tokens.is(at, Symbol::minimize) || tokens.is(at, Symbol::maximize)) && tokens.text(at).size() == 3;
    if (!is_extreme || at == objective || !tokens.opens(at + 1) || tokens.split(tokens.inside(at + 1)).size() < 2)
      continue;
    tokens.change(at).code = find_builtin(tokens.text(at)).value_or(0);
    tokens.change(at).symbol = Symbol::function;
    if (tokens.is(at + 1, Symbol::open_brace)) tokens.change(at + 1).symbol = Symbol::open_bracket;
    if (tokens.is(tokens.partner(at + 1), Symbol::close_brace))
      tokens.change(tokens.partner(at + 1)).symbol = Symbol::close_bracket;
  }
}

/// A bar closes if one is open and an operand has just ended. Two in a row between operands are `or`.
void translate_bars(TokenEditor& tokens) {
  // The bars that are open, and -1 for each bracket among them.
  std::vector<int> open;
  for (int at = 0; at < tokens.size(); ++at) {
    if (tokens.opens(at)) open.push_back(-1);
    const bool in_bars = !open.empty() && open.back() >= 0;
    const bool ends_expression = tokens.closes(at) || tokens.is(at, Symbol::end) || is_relation(tokens[at].symbol);
    if (ends_expression && in_bars)
      tokens.fail(open.back(), "this '|' is not closed; add its partner, or write 'or' between constraints");
    if (tokens.closes(at) && !open.empty()) open.pop_back();
    if (!tokens.is(at, Symbol::bar)) continue;
    if (in_bars && tokens.ends_operand(at - 1)) {
      tokens.change(at).symbol = Symbol::close;
      open.pop_back();
    } else if (tokens.ends_operand(at - 1) && tokens.is(at + 1, Symbol::bar) && !tokens[at + 1].after_space) {
      tokens.change(at).symbol = Symbol::disjunction;
      tokens.change(at).length = 2;
      tokens.replace(++at, {});
      tokens.change(at).symbol = Symbol::disjunction;
    } else {
      tokens.replace(
          at, {tokens.made(Symbol::function, at, find_builtin("abs").value_or(0)), tokens.made(Symbol::open, at)});
      open.push_back(at);
    }
  }
}

/// These words are keywords only between an operand, or a separator, and another operand.
void mark_keywords(TokenEditor& tokens, const Names& defined) {
  for (int at = 1; at < tokens.size(); ++at) {
    const bool is_followed =
        tokens.starts_operand(at + 1) || tokens.is(at + 1, Symbol::minus) || tokens.is(at + 1, Symbol::line_end);
    if (!tokens.is(at, Symbol::name) || !is_followed || defined.contains(tokens.text(at))) continue;
    const bool follows_operand = tokens.ends_operand(at - 1) && tokens[at].after_space;
    if (follows_operand && tokens.is_word(at, {"or"})) tokens.change(at).symbol = Symbol::disjunction;
    if (follows_operand && tokens.is_word(at, {"in"})) tokens.change(at).symbol = Symbol::member;
    if (!follows_operand && !is_separator(tokens[at - 1].symbol)) continue;
    if (tokens.is_word(at, {"such"}) && tokens.is_word(at + 1, {"that"}))
      tokens.change(at + 1).symbol = Symbol::subject_to;
    if (tokens.is_word(at, {"for", "over", "on", "where", "with"}) ||
        (tokens.is_word(at, {"such"}) && tokens.is(at + 1, Symbol::subject_to)))
      tokens.change(at).symbol = Symbol::subject_to;
  }
}

bool ends_constraint(const TokenEditor& tokens, int at) {
  const Symbol symbol = tokens[at].symbol;
  return is_separator(symbol) || symbol == Symbol::end || symbol == Symbol::subject_to ||
         symbol == Symbol::disjunction || tokens.closes(at);
}

/// Puts ") <= name <= (" between the ends.
void join_ends(TokenEditor& tokens, int separator, const Token& name, bool open_from, bool open_to) {
  tokens.replace(
      separator,
      {tokens.made(Symbol::close, separator), tokens.made(open_from ? Symbol::less : Symbol::at_most, separator), name,
       tokens.made(open_to ? Symbol::less : Symbol::at_most, separator), tokens.made(Symbol::open, separator)});
}

/// [a, b], (a, b] or [a; b].
bool translate_interval(TokenEditor& tokens, int opening, const Token& name, bool may_be_open) {
  const int closing = tokens.partner(opening);
  if (closing == 0 || tokens.is(opening, Symbol::open_brace) || !ends_constraint(tokens, closing + 1)) return false;
  const Symbol separator =
      tokens.find(tokens.inside(opening), Symbol::comma) < closing ? Symbol::comma : Symbol::semicolon;
  if (tokens.split(tokens.inside(opening), separator).size() != 2) return false;
  join_ends(tokens, tokens.find(tokens.inside(opening), separator), name,
            may_be_open && tokens.is(opening, Symbol::open), may_be_open && tokens.is(closing, Symbol::close));
  tokens.replace(opening, {tokens.made(Symbol::open, opening)});
  tokens.replace(closing, {tokens.made(Symbol::close, closing)});
  return true;
}

/// name in ..., or name = a .. b.
void translate_membership(TokenEditor& tokens, int sign) {
  int end = sign + 1;
  while (!ends_constraint(tokens, end)) end = tokens.after(end);
  const int dots = tokens.find({sign, end}, Symbol::range);
  if (tokens.is(sign, Symbol::equal) && dots == end) return;
  if (!tokens.is(sign - 1, Symbol::name) ||
      !(ends_constraint(tokens, sign - 2) || tokens.is(sign - 2, Symbol::open) || tokens.is(sign - 2, Symbol::colon)) ||
      tokens.closes(sign - 2))
    tokens.fail(sign, "a range belongs to the variable alone; for an expression write a <= f(x) <= b");
  if (end == sign + 2 && tokens.is_word(sign + 1, {"r", "reals", "ℝ"})) return tokens.replace({sign - 1, end});
  const bool is_sympy = tokens.is_word(sign + 1, {"interval"});
  tokens.replace({sign - 1, sign + (is_sympy ? 2 : 1)});
  if (dots < end) {
    tokens.replace(sign, {tokens.made(Symbol::open, sign)});
    join_ends(tokens, dots, tokens[sign - 1], false, false);
    tokens.insert_before(end, {tokens.made(Symbol::close, end)});
  } else if (!translate_interval(tokens, sign + (is_sympy ? 2 : 1), tokens[sign - 1], !is_sympy)) {
    tokens.fail(sign,
                "an interval such as [0, 1] or (0, 1] belongs after this; for single points write x == 0 or x == 1");
  }
}

void translate_ranges(TokenEditor& tokens, const Names& defined) {
  int objective = 0;
  for (int at = 0; at < tokens.size(); ++at) {
    if (tokens.is(at, Symbol::minimize) || tokens.is(at, Symbol::maximize)) objective = at;
    if (tokens.is(at, Symbol::member) || tokens.is(at, Symbol::equal)) translate_membership(tokens, at);
    if (tokens.is(at, Symbol::subject_to) && is_one_of(tokens.text(at), {"on", "over"}))
      translate_interval(tokens, at + 1, variable_in(tokens, {objective, at}, defined), true);
  }
}

/// f[x] is a call, {a, b} a list, and {a} a group.
void translate_brackets(TokenEditor& tokens, const Names& functions) {
  for (int at = 0; at < tokens.size(); ++at) {
    if (tokens.is(at, Symbol::ampersand)) tokens.change(at).symbol = Symbol::conjunction;
    const int closing = tokens.partner(at);
    if (closing == 0 || tokens.is(at, Symbol::open)) continue;
    const bool is_call = tokens.is(at - 1, Symbol::function) ||
                         (tokens.is(at - 1, Symbol::name) && functions.contains(tokens.text(at - 1)));
    const bool is_brace = tokens.is(at, Symbol::open_brace);
    if ((!is_brace && !is_call) || tokens.is(closing, is_brace ? Symbol::close_bracket : Symbol::close_brace)) continue;
    const bool is_list = !is_call && tokens.find(tokens.inside(at), Symbol::comma) < closing;
    tokens.change(at).symbol = is_list ? Symbol::open_bracket : Symbol::open;
    tokens.change(closing).symbol = is_list ? Symbol::close_bracket : Symbol::close;
  }
}

/// Without brackets a function takes the implied product that follows, as in sin 2x. sin^2 x is the square of sin x.
void bracket_arguments(TokenEditor& tokens) {
  for (int at = tokens.size() - 1; at >= 0; --at) {
    if (!tokens.is(at, Symbol::function) || tokens.is(at + 1, Symbol::open)) continue;
    const int argument = after_power(tokens, at + 1);
    for (int sign = at + 1; sign < argument; ++sign) {
      if (tokens.is(sign, Symbol::minus) || tokens.text(sign).starts_with("⁻"))
        tokens.fail(at, "a negative power of a function is ambiguous: write asin(x), or 1/sin(x)");
    }
    int end = argument;
    while (tokens.is(end, Symbol::number) || tokens.is(end, Symbol::name) || tokens.is(end, Symbol::constant))
      end = after_power(tokens, end + 1);
    if (end == argument) end = tokens.after(tokens.is(argument, Symbol::function) ? argument + 1 : argument);
    if (!tokens.closes(end - 1) &&
        (tokens.is(argument, Symbol::function) || tokens.opens(argument) || !tokens.starts_operand(argument)))
      tokens.fail(at, "put brackets around the argument of this function");
    Tokens closing{tokens.made(Symbol::close, end)};
    tokens.copy({at + 1, argument}, closing);
    const bool has_brackets = tokens.opens(argument);
    tokens.insert_before(end, {closing.begin() + (has_brackets ? 1 : 0), closing.end()});
    tokens.replace({at, argument},
                   has_brackets ? Tokens{tokens[at]} : Tokens{tokens[at], tokens.made(Symbol::open, at)});
  }
}

/// In C and Mathematica && binds more tightly than ||, and here it is a separator, which binds less.
void refuse_mixed_logic(const TokenEditor& tokens) {
  std::vector<std::set<std::string_view>> seen(1);
  for (int at = 0; at < tokens.size(); ++at) {
    if (tokens.opens(at)) seen.emplace_back();
    if (tokens.closes(at) && seen.size() > 1) seen.pop_back();
    if (tokens.text(at) == "&&" || tokens.text(at) == "||") {
      seen.back().insert(tokens.text(at));
    } else if (is_separator(tokens[at].symbol)) {
      seen.back().clear();
    }
    if (seen.back().size() == 2)
      tokens.fail(at, "&& beside || is ambiguous; put brackets around the part that belongs together");
  }
}

}  // namespace

bool is_keyword(std::string_view word) {
  return is_one_of(word, {"or", "in", "for", "over", "on", "where", "with", "such", "let", "def"});
}

Tokens translate(const Source& source, Tokens tokens, const Spellings& spellings) {
  const auto pass = [&](const auto& step) {
    TokenEditor editor(source, tokens);
    step(editor);
    editor.finish();
  };
  Names defined;
  Names functions;
  pass(translate_latex);
  pass(translate_latex_subscripts);
  if (spellings.vocabulary == Vocabulary::full) {
    pass(translate_degrees);
    pass(translate_declarations);
  }
  pass([&](TokenEditor& editor) { defined = translate_definitions(editor, functions); });
  if (spellings.is_design) pass([&](TokenEditor& editor) { translate_unknowns(editor, defined); });
  if (spellings.letters == Letters::constants)
    pass([&](TokenEditor& editor) { translate_imaginary_numbers(editor, defined, spellings.imaginary_unit); });
  pass([&](TokenEditor& editor) {
    if (spellings.vocabulary == Vocabulary::full) refuse_foreign_calls(editor, defined);
    mark_builtins(editor, defined, spellings);
  });
  pass([&](TokenEditor& editor) { translate_calls(editor, defined, functions); });
  pass(mark_extremes);
  pass(translate_bars);
  pass([&](TokenEditor& editor) {
    mark_keywords(editor, defined);
    translate_ranges(editor, defined);
  });
  pass([&](TokenEditor& editor) { translate_brackets(editor, functions); });
  pass(bracket_arguments);
  pass([&](TokenEditor& editor) { translate_stability(editor, defined); });
  pass(refuse_mixed_logic);
  return tokens;
}

}  // namespace atomopt
