// The spellings of control: imaginary numbers, and stable with its variable.
#include "text/builtins.hpp"
#include "text/translation.hpp"

namespace atomopt {

void translate_imaginary_numbers(TokenEditor& tokens, const Names& defined, std::string_view unit) {
  const std::uint16_t code = find_builtin("1i").value_or(0);
  for (int at = 0; at < tokens.size(); ++at) {
    if (tokens.is(at, Symbol::name) && tokens.text(at) == unit) {
      tokens.change(at).symbol = Symbol::constant;
      tokens.change(at).code = code;
    }
    const bool has_suffix = tokens.is(at + 1, Symbol::name) && !tokens[at + 1].after_space &&
                            (tokens.text(at + 1) == "i" || tokens.text(at + 1) == "j");
    if (!tokens.is(at, Symbol::number) || !has_suffix ||
        (defined.contains(tokens.text(at + 1)) && tokens.text(at) != "1"))
      continue;
    tokens.replace({at, at + 2}, {tokens.made(Symbol::open, at), tokens[at], tokens.made(Symbol::constant, at, code),
                                  tokens.made(Symbol::close, at)});
  }
}

bool has_call_on_complex(const Source& source) {
  return std::ranges::any_of(tokenize(source, Dialect::wide), [&](const Token& token) {
    const std::optional<std::uint16_t> code =
        token.symbol == Symbol::name ? find_builtin(text_of(source, token)) : std::nullopt;
    return token.symbol == Symbol::bar ||
           (code && is_one_of(builtin(*code).name(), {"abs", "real", "imag", "norm", "angle"}));
  });
}

void translate_stability(TokenEditor& tokens, const Names& defined) {
  Names roots;
  for (int at = 0; at < tokens.size(); ++at) {
    const int closing = tokens.partner(at + 1);
    if (!tokens.is(at, Symbol::function) || !builtin(tokens[at].code).name().starts_with("stable") || closing == 0)
      continue;
    if (!tokens.is(closing - 1, Symbol::name) || !tokens.is(closing - 2, Symbol::comma))
      tokens.fail(at, "name the variable of the polynomial last, as in stable(s^2 + k*s + 1, s)");
    if (defined.contains(tokens.text(closing - 1)))
      tokens.fail(closing - 1,
                  "this name has a definition, so it cannot be the variable of the polynomial; choose another");
    if (is_relation(tokens[closing + 1].symbol) || tokens.is(at - 1, Symbol::minimize) ||
        tokens.is(at - 1, Symbol::maximize))
      tokens.fail(at, "this is a whole constraint, and has no value");
    roots.insert(tokens.text(closing - 1));
    // The call gives a matrix that is definite exactly where the polynomial is stable.
    tokens.replace(closing, {tokens[closing], tokens.made(Symbol::greater, at),
                             tokens.made(Symbol::constant, at, find_builtin("0[]").value_or(0))});
  }
  // A parameter of a definition may have the same name.
  for (const TokenRange& statement : roots.empty() ? std::vector<TokenRange>() : tokens.statements()) {
    Names hidden;
    const bool has_parameters = tokens.is(statement.first, Symbol::let) && tokens.is(statement.first + 2, Symbol::open);
    for (int at = statement.first + 3; has_parameters && at < tokens.partner(statement.first + 2); ++at)
      hidden.insert(tokens.text(at));
    for (int at = statement.first; at < statement.end; ++at) {
      if (tokens.is(at, Symbol::name) && roots.contains(tokens.text(at)) && !hidden.contains(tokens.text(at)))
        tokens.change(at).symbol = Symbol::root_variable;
    }
  }
}

}  // namespace atomopt
