// The words of a design: find, the kinds of unknowns, and for all.
#include "text/translation.hpp"

namespace atomopt {
namespace {

/// Returns where the declarations end.
int mark_declarations(TokenEditor& tokens, int at, Names& defined) {
  for (;; ++at) {
    while (tokens.is(at, Symbol::line_end)) ++at;
    for (; tokens.is_word(at, {"double", "float", "symmetric"}) && tokens.is(at + 1, Symbol::name); ++at)
      tokens.change(at).symbol = Symbol::kind_of_unknown;
    if (!tokens.is(at, Symbol::name)) return at;
    defined.insert(tokens.text(at));
    at = tokens.is(at + 1, Symbol::open_bracket) ? tokens.after(at + 1) : at + 1;
    if (!tokens.is(at, Symbol::comma)) return at;
  }
}

}  // namespace

void translate_unknowns(TokenEditor& tokens, Names& defined) {
  for (int at = 0; at < tokens.size(); ++at) {
    const bool starts_statement =
        at == 0 || tokens.is(at - 1, Symbol::line_end) || tokens.is(at - 1, Symbol::semicolon);
    if (starts_statement && tokens.is_word(at, {"find"}) && !defined.contains(tokens.text(at))) {
      tokens.change(at).symbol = Symbol::find;
      at = mark_declarations(tokens, at + (tokens.is(at + 1, Symbol::colon) ? 2 : 1), defined);
    }
    if (tokens.is_word(at, {"for"}) && tokens.is_word(at + 1, {"all", "each", "every"}) &&
        (tokens.is(at + 2, Symbol::name) || tokens.is(at + 2, Symbol::number)))
      tokens.replace(at + 1, {});
  }
}

}  // namespace atomopt
