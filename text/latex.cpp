// The structures of LaTeX. The lexer has dealt with its operators and its decoration.
#include "text/builtins.hpp"
#include "text/translation.hpp"

namespace atomopt {
namespace {

void translate_fraction(TokenEditor& tokens, int at) {
  const int top = at + 1;
  const int bottom = tokens.after(top);
  if (!tokens.is(bottom, Symbol::open_brace) || tokens.partner(bottom) == 0)
    tokens.fail(at, "write a fraction with both pairs of braces, as \\frac{1}{2}");
  tokens.replace(at, {tokens.made(Symbol::open, at)});
  tokens.replace(bottom, {tokens.made(Symbol::divide, at), tokens[bottom]});
  tokens.replace(tokens.partner(bottom), {tokens[tokens.partner(bottom)], tokens.made(Symbol::close, at)});
}

/// \sqrt[n]{x}, where n is a number.
void translate_root(TokenEditor& tokens, int at) {
  const int index = at + 2;
  const int closing = tokens.partner(at + 4);
  if (tokens.text(index) == "3")
    return tokens.replace({at, at + 4}, {tokens.made(Symbol::function, at, find_builtin("cbrt").value_or(0))});
  tokens.replace({at, at + 4}, {tokens.made(Symbol::function, at, find_builtin("root[]").value_or(0))});
  tokens.change(at + 4).symbol = Symbol::open;
  tokens.replace(closing, {tokens.made(Symbol::comma, at), tokens[index], tokens.made(Symbol::close, at)});
}

/// Returns where the environment ends.
int translate_matrix(TokenEditor& tokens, int at) {
  int end = at + 4;
  for (; !tokens.is_word(end, {"end"}); ++end) {
    if (tokens.is(end, Symbol::end)) tokens.fail(at, "this matrix has no \\end");
    if (tokens.is(end, Symbol::ampersand)) tokens.change(end).symbol = Symbol::comma;
    if (tokens.is(end, Symbol::row_end)) tokens.change(end).symbol = Symbol::semicolon;
  }
  tokens.replace({at, at + 4}, {tokens.made(Symbol::open_bracket, at)});
  tokens.replace({end, tokens.after(end + 1)}, {tokens.made(Symbol::close_bracket, end)});
  return end;
}

/// What stands under \min is the variable, or a constraint that belongs after the objective.
void translate_subscript(TokenEditor& tokens, int at, int statement_end) {
  if (tokens.text(at + 1) != "_") return tokens.replace(at + 1, {});
  const TokenRange below = tokens.inside(at + 2);
  tokens.replace({at + 1, below.end + 1});
  if (below.size() <= 1) return;
  Tokens constraint{tokens.made(Symbol::subject_to, at)};
  tokens.copy(below, constraint);
  tokens.insert_before(statement_end, constraint);
}

}  // namespace

void translate_latex(TokenEditor& tokens) {
  for (int at = 0, matrix_end = 0; at < tokens.size(); ++at) {
    const bool has_braces = tokens.is(at + 1, Symbol::open_brace) && tokens.partner(at + 1) > 0;
    if (has_braces && tokens.is_word(at, {"frac", "dfrac", "tfrac"})) translate_fraction(tokens, at);
    if (has_braces && tokens.is_word(at, {"begin"}) && at > matrix_end - 1) {
      if (!tokens.is_word(at + 2, {"matrix", "bmatrix", "pmatrix"}))
        tokens.fail(at, "of LaTeX's environments only bmatrix, pmatrix and matrix are read; leave this one out");
      matrix_end = translate_matrix(tokens, at);
    }
    if (tokens.is_word(at, {"sqrt"}) && tokens.partner(at + 1) == at + 3 && tokens.is(at + 1, Symbol::open_bracket) &&
        tokens.is(at + 4, Symbol::open_brace) && tokens.partner(at + 4) > 0) {
      translate_root(tokens, at);
    }
    if (tokens.is(at, Symbol::row_end)) tokens.change(at).symbol = Symbol::line_end;
  }
}

void translate_latex_subscripts(TokenEditor& tokens) {
  for (const TokenRange& statement : tokens.statements()) {
    const int at = statement.first;
    const bool is_objective = tokens.is(at, Symbol::minimize) || tokens.is(at, Symbol::maximize);
    if (!is_objective || !tokens.is(at + 1, Symbol::name) || tokens[at + 1].after_space ||
        !tokens.text(at + 1).starts_with('_'))
      continue;
    if (tokens.text(at + 1) != "_" || tokens.partner(at + 2) > 0) translate_subscript(tokens, at, statement.end);
  }
}

}  // namespace atomopt
