// Whole calls of the minimizers of Mathematica, Maple, SymPy, SciPy, MATLAB and Sollya.
#include "text/builtins.hpp"
#include "text/translation.hpp"

namespace atomopt {
namespace {

std::optional<Symbol> sense_of_call(const TokenEditor& tokens, int at) {
  if (tokens.is(at, Symbol::minimize) || tokens.is(at, Symbol::maximize)) return tokens[at].symbol;
  if (tokens[at].symbol != Symbol::name && tokens[at].symbol != Symbol::function) return std::nullopt;
  if (is_one_of(tokens.text(at), {"minimum", "nminimize", "minvalue", "nminvalue", "argmin", "nargmin", "findminimum",
                                  "minimize_scalar", "fminbnd", "fminbound"}))
    return Symbol::minimize;
  if (is_one_of(tokens.text(at), {"maximum", "nmaximize", "maxvalue", "nmaxvalue", "argmax", "nargmax", "findmaximum",
                                  "infnorm", "dirtyinfnorm"}))
    return Symbol::maximize;
  return std::nullopt;
}

/// The name of a call that is the whole statement, perhaps after `result =`.
std::optional<int> call_head(const TokenEditor& tokens, TokenRange statement) {
  const int assignment = tokens.find(statement, Symbol::equal);
  const bool is_assigned = assignment < statement.end && assignment == tokens.after(statement.first);
  const int head = is_assigned ? assignment + 1 : statement.first;
  const int end = statement.end - (tokens.is(statement.end - 1, Symbol::colon) ? 1 : 0);
  if (!sense_of_call(tokens, head) || tokens.is(head + 1, Symbol::open_brace) || tokens.partner(head + 1) != end - 1 ||
      end - head < 4)
    return std::nullopt;
  const std::vector<TokenRange> arguments = tokens.split(tokens.inside(head + 1));
  if (is_one_of(tokens.text(head), {"min", "max"}) ||
      (is_assigned && is_one_of(tokens.text(head), {"minimum", "maximum"}) && arguments.size() < 3))
    return std::nullopt;
  return head;
}

class CallTranslator {
 public:
  CallTranslator(const TokenEditor& tokens, int head, const Names& defined, const Names& functions)
      : tokens_(tokens), head_(head) {
    const std::vector<TokenRange> arguments = tokens.split(tokens.inside(head + 1));
    std::vector<TokenRange> parts = elements(arguments.front());
    TokenRange objective = parts.front();
    const std::optional<TokenRange> parameters = take_parameters(tokens, objective);
    variable_ = parameters ? tokens[parameters->first] : variable_in(tokens, objective, defined);
    if (tokens.is(objective.first, Symbol::at_sign)) ++objective.first;
    for (std::size_t k = 1; k < parts.size(); ++k) add_constraint(parts[k]);
    const bool has_plain_bounds = tokens.is_word(head, {"fminbnd", "fminbound"}) && arguments.size() >= 3;
    if (has_plain_bounds) add_range(arguments[1], arguments[2], "");
    for (std::size_t k = has_plain_bounds ? 3 : 1; k < arguments.size(); ++k) read_argument(arguments[k]);

    result_.push_back(tokens.made(sense_of_call(tokens, head).value_or(Symbol::minimize), head));
    if (tokens.is_word(head, {"infnorm", "dirtyinfnorm"}))
      result_.push_back(tokens.made(Symbol::function, head, find_builtin("abs").value_or(0)));
    add_bracketed(objective, result_);
    if (objective.size() == 1 && functions.contains(tokens.text(objective.first)))
      result_.insert(result_.end() - 1, {tokens.made(Symbol::open, head), variable_, tokens.made(Symbol::close, head)});
    result_.insert(result_.end(), constraints_.begin(), constraints_.end());
  }

  const Tokens& result() const { return result_; }

 private:
  bool is_group(TokenRange range) const { return range.size() > 1 && tokens_.partner(range.first) == range.end - 1; }

  /// Of a list in braces; anything else is its own only element.
  std::vector<TokenRange> elements(TokenRange range) const {
    return is_group(range) && tokens_.is(range.first, Symbol::open_brace) ? tokens_.split(tokens_.inside(range.first))
                                                                          : std::vector{range};
  }

  bool is_constraint(TokenRange range) const {
    for (int at = range.first; at < range.end; ++at) {
      if (is_relation(tokens_[at].symbol) || tokens_.is(at, Symbol::member)) return true;
    }
    return false;
  }

  void add_bracketed(TokenRange range, Tokens& target) const {
    target.push_back(tokens_.made(Symbol::open, range.first));
    tokens_.copy(range, target);
    target.push_back(tokens_.made(Symbol::close, range.end));
  }

  void add_constraint(TokenRange range) {
    constraints_.push_back(tokens_.made(Symbol::subject_to, range.first));
    tokens_.copy(range, constraints_);
  }

  /// `kind` is SymPy's word for the ends that are left out.
  void add_range(TokenRange from, TokenRange to, std::string_view kind) {
    constraints_.push_back(tokens_.made(Symbol::subject_to, from.first));
    add_bracketed(from, constraints_);
    constraints_.push_back(tokens_.made(kind == "open" || kind == "Lopen" ? Symbol::less : Symbol::at_most, from.end));
    constraints_.push_back(variable_);
    constraints_.push_back(tokens_.made(kind == "open" || kind == "Ropen" ? Symbol::less : Symbol::at_most, from.end));
    add_bracketed(to, constraints_);
  }

  bool read_interval(TokenRange range, std::string_view kind = "") {
    if (!is_group(range) || tokens_.is(range.first, Symbol::open_brace) || is_constraint(range)) return false;
    std::vector<TokenRange> ends = tokens_.split(tokens_.inside(range.first));
    if (ends.size() == 1) ends = tokens_.split(ends.front(), Symbol::semicolon);
    if (ends.size() == 2) add_range(ends[0], ends[1], kind);
    return ends.size() == 2;
  }

  void read_argument(TokenRange range) {
    const int at = range.first;
    const bool is_option = tokens_.is_word(at, {"method", "options", "tol", "xtol", "bracket", "workingprecision",
                                                "accuracygoal", "precisiongoal", "location"});
    if (range.size() == 0 || is_option || tokens_.is_word(at, {"reals", "optimset"})) return;
    if (tokens_.is_word(at, {"bounds", "domain"}) && tokens_.is(at + 1, Symbol::equal)) range.first += 2;
    if (tokens_.is_word(range.first, {"interval", "open", "lopen", "ropen"}) &&
        read_interval({range.first + 1, range.end}, tokens_.text(range.first)))
      return;
    if (read_interval(range)) return;
    const std::vector<TokenRange> parts = elements(range);
    if (is_constraint(range) && range.first == at) {
      for (const TokenRange& part : parts) add_constraint(part);
      return;
    }
    // The variable, alone or as Mathematica's {x, start} or {x, from, to}.
    const bool is_variable =
        parts.front().size() == 1 && tokens_.is(parts.front().first, Symbol::name) && range.first == at;
    if (!is_variable || parts.size() > 3 || has_variable_)
      tokens_.fail(at, "this argument is not understood; write the problem as 'minimize f(x) subject to a <= x <= b'");
    has_variable_ = true;
    variable_ = tokens_[parts.front().first];
    if (parts.size() == 3 && !tokens_.is_word(head_, {"findminimum", "findmaximum"})) add_range(parts[1], parts[2], "");
  }

  const TokenEditor& tokens_;
  int head_;
  Token variable_;
  bool has_variable_ = false;
  Tokens constraints_;
  Tokens result_;
};

}  // namespace

bool starts_objective(const TokenEditor& tokens, TokenRange statement) {
  if (call_head(tokens, statement)) return true;
  const int at = statement.first;
  const bool is_function =
      tokens.opens(at + 1) && !tokens[at + 1].after_space && tokens.split(tokens.inside(at + 1)).size() > 1;
  return (tokens.is(at, Symbol::minimize) || tokens.is(at, Symbol::maximize)) && !is_function;
}

Token variable_in(const TokenEditor& tokens, TokenRange range, const Names& defined) {
  for (int at = range.first; at < range.end; ++at) {
    if (tokens.is(at, Symbol::name) && !defined.contains(tokens.text(at)) && !tokens.is_word(at, {"e"}))
      return tokens[at];
  }
  return tokens.made(Symbol::name, range.first);
}

void translate_calls(TokenEditor& tokens, const Names& defined, const Names& functions) {
  for (const TokenRange& statement : tokens.statements()) {
    if (const std::optional<int> head = call_head(tokens, statement))
      return tokens.replace(statement, CallTranslator(tokens, *head, defined, functions).result());
    if (starts_objective(tokens, statement)) return;
  }
}

void refuse_foreign_calls(const TokenEditor& tokens, const Names& defined) {
  for (int at = 0; at < tokens.size(); ++at) {
    const bool is_foreign = tokens.is_word(
        at, {"optimize", "optimise", "optim", "nlm", "nlminb", "findmax", "findmin", "fminsearch", "fminunc", "fmincon",
             "brent", "golden", "brute", "find_local_maximum", "find_local_minimum"});
    if (is_foreign && tokens.is(at + 1, Symbol::open) && !tokens[at + 1].after_space &&
        !defined.contains(tokens.text(at)))
      tokens.fail(at, "this call is not read; write the problem in the plain form, max f(x) for x in [a, b]");
  }
}

}  // namespace atomopt
