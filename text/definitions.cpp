// Definitions as other systems write them.
#include <algorithm>

#include "text/builtins.hpp"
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

bool is_whole_literal(const TokenEditor& tokens, int at) {
  return tokens.is(at, Symbol::number) && tokens.text(at).find_first_not_of("0123456789") == std::string_view::npos;
}

/// What C would read otherwise than mathematics does.
void require_plain_initializer(const TokenEditor& tokens, int name, TokenRange value) {
  for (int at = value.first; at < value.end; ++at) {
    if (tokens.is(at, Symbol::divide) && is_whole_literal(tokens, at - 1) && is_whole_literal(tokens, at + 1))
      tokens.fail(at, "C drops the remainder of this division; write 1.0/3 for a third");
  }
  if (!is_whole_literal(tokens, name + 2) || !tokens.is(name + 3, Symbol::close_bracket) ||
      tokens.partner(value.first) == 0)
    return;
  const auto entries = std::ranges::count_if(tokens.split(tokens.inside(value.first)), &TokenRange::size);
  if (std::to_string(entries) != tokens.text(name + 2))
    tokens.fail(name + 2, "the list has another length than this; give every entry");
}

void translate_declaration(TokenEditor& tokens, TokenRange statement) {
  int type = statement.first;
  while (tokens.is_word(type, {"static", "const", "constexpr", "inline", "volatile"})) ++type;
  const int name = type + (tokens.is_word(type + 1, {"const"}) ? 2 : 1);
  int sign = name + 1;
  while (tokens.is(sign, Symbol::open_bracket)) sign = tokens.after(sign);
  if (!tokens.is_word(type, {"float", "double"}) || !tokens.is(name, Symbol::name) || tokens.text(sign) != "=") return;
  TokenRange value{sign + 1, statement.end};
  while (tokens.is(value.first, Symbol::line_end)) ++value.first;
  require_plain_initializer(tokens, name, value);
  Tokens head{tokens[name], tokens.made(Symbol::define, sign)};
  // A literal without a suffix is a double first.
  for (const char* rounding : {tokens.is_word(type, {"float"}) ? "float" : "double", "double"})
    head.insert(head.end(), {tokens.made(Symbol::function, type, find_builtin(rounding).value_or(0)),
                             tokens.made(Symbol::open, type)});
  tokens.replace({statement.first, value.first}, std::move(head));
  tokens.insert_before(value.end, Tokens(2, tokens.made(Symbol::close, value.end)));
}

}  // namespace

void translate_declarations(TokenEditor& tokens) {
  for (const TokenRange& statement : tokens.statements()) translate_declaration(tokens, statement);
}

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
