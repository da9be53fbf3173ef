// Definitions as other systems write them.
#include <algorithm>

#include "text/translation.hpp"

namespace atomopt {
namespace {

/// Lines that only set another system up.
bool is_preamble(const TokenEditor& tokens, TokenRange statement) {
  const int at = statement.first;
  if (tokens.is_word(at, {"import", "from", "syms"}) && tokens.is(at + 1, Symbol::name) && tokens[at + 1].after_space)
    return true;
  return tokens.is(at + 1, Symbol::equal) && tokens.is_word(at + 2, {"symbol", "symbols", "sym", "var"}) &&
         tokens.is(at + 4, Symbol::quoted);
}

/// Where the = of `name =` or `name(parameters) =` stands; 0 if the range starts otherwise.
int definition_sign(const TokenEditor& tokens, int name) {
  if (!tokens.is(name, Symbol::name)) return 0;
  const int sign = tokens.opens(name + 1) ? tokens.after(name + 1) : name + 1;
  for (int parameter = name + 2; parameter < sign - 1; parameter += 2) {
    if (!tokens.is(parameter, Symbol::name)) return 0;
  }
  const bool is_python = tokens.is_word(name - 1, {"def"}) && tokens.is(sign, Symbol::colon);
  return tokens.text(sign) == "=" || tokens.is(sign, Symbol::define) || is_python ? sign : 0;
}

void translate_definition(TokenEditor& tokens, TokenRange whole, int name, Names& defined, Names& functions) {
  const int sign = definition_sign(tokens, name);
  TokenRange body{sign + 1, whole.end};
  while (tokens.is(body.first, Symbol::line_end) ||
         (tokens.is(sign, Symbol::colon) && tokens.is_word(body.first, {"return"})))
    ++body.first;
  const std::optional<TokenRange> parameters =
      sign > name + 1 ? tokens.inside(name + 1) : take_parameters(tokens, body);
  Tokens head{tokens.made(Symbol::let, name), tokens[name]};
  defined.insert(tokens.text(name));
  if (parameters) {
    functions.insert(tokens.text(name));
    head.push_back(tokens.made(Symbol::open, name));
    for (int at = parameters->first; at < parameters->end; ++at) {
      // Mathematica's pattern x_.
      if (tokens.is(name + 1, Symbol::open_bracket) && tokens.text(at).size() > 1 && tokens.text(at).ends_with('_'))
        --tokens.change(at).length;
      head.push_back(tokens[at]);
    }
    head.push_back(tokens.made(Symbol::close, name));
  }
  head.push_back(tokens.made(Symbol::equal, sign));
  tokens.replace({whole.first, body.first}, std::move(head));
}

}  // namespace

std::optional<TokenRange> take_parameters(const TokenEditor& tokens, TokenRange& range) {
  const int at = range.first;
  std::optional<TokenRange> parameters;
  if (const int colon = tokens.find(range, Symbol::colon); tokens.is_word(at, {"lambda"}) && colon < range.end)
    parameters = {at + 1, colon};
  if (tokens.is(at, Symbol::at_sign) && tokens.partner(at + 1) > 0) parameters = tokens.inside(at + 1);
  if (tokens.is(at, Symbol::name) && tokens.is(at + 1, Symbol::arrow)) parameters = {at, at + 1};
  if (parameters) range.first = parameters->end + 1;
  return parameters;
}

Names translate_definitions(TokenEditor& tokens, Names& functions) {
  const std::vector<TokenRange> statements = tokens.statements();
  const auto objective =
      std::ranges::find_if(statements, [&](TokenRange each) { return starts_objective(tokens, each); });
  Names defined;
  for (auto statement = statements.begin(); statement != statements.end(); ++statement) {
    const bool is_before_objective = objective != statements.end() && statement < objective;
    if (is_before_objective && is_preamble(tokens, *statement)) {
      tokens.replace(*statement);
      continue;
    }
    for (const TokenRange& part : tokens.split(*statement)) {
      const bool has_keyword =
          tokens.is_word(part.first, {"let", "def"}) && definition_sign(tokens, part.first + 1) > 0;
      const int name = part.first + (has_keyword ? 1 : 0);
      const int sign = definition_sign(tokens, name);
      const bool has_range = tokens.find(part, Symbol::range) < part.end;
      if (sign == 0 || has_range || !(has_keyword || is_before_objective || tokens.is(sign, Symbol::define))) continue;
      translate_definition(tokens, {part.first, statement->end}, name, defined, functions);
    }
  }
  return defined;
}

}  // namespace atomopt
