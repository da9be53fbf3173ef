#include "text/sum_parser.hpp"

#include "model/numbers/numbers.hpp"
#include "text/builtins.hpp"

namespace atomopt {
namespace {

constexpr const char* branch_usage = "write this as {}(condition, a, b)";
constexpr const char* sum_usage = "write this as sum(term, k, first, last), or as sum(list)";

}  // namespace

void SumParser::parse_sum() {
  Stack pending;
  do {
    parse_operand(pending);
  } while (needs_operand(pending));
}

/// Signs and opening brackets, up to a number, a name or a matrix.
void SumParser::parse_operand(Stack& pending) {
  for (;;) {
    if (parse_signs()) pending.push_back({Pending::Kind::negation, cursor_.token()});
    const Token start = cursor_.token();
    if (start.symbol == Symbol::open) {
      pending.push_back({Pending::Kind::group, start, cursor_.enter({false, false})});
      continue;
    }
    if (start.symbol != Symbol::name && start.symbol != Symbol::function) return parse_constant_or_matrix();
    cursor_.advance();
    if (is_called(start)) {
      open_call(start, pending);
      continue;
    }
    scope_.emit_name(start);
    if (!opens_index(start, pending)) return;
  }
}

bool SumParser::opens_index(const Token& name, Stack& pending) {
  const Token opening = cursor_.token();
  if (opening.symbol != Symbol::open_bracket || opening.after_space || !scope_.takes_indices(name)) return false;
  pending.push_back({Pending::Kind::index, opening, cursor_.enter({false, false}), name, 1, scope_.take_back_use()});
  return true;
}

void SumParser::open_call(const Token& name, Stack& pending) {
  const Token opening = cursor_.token();
  if (opening.symbol != Symbol::open) cursor_.fail(name, "put brackets around the argument of this function");
  Pending& call = pending.emplace_back(Pending{Pending::Kind::call, opening, cursor_.enter({false, false}), name});
  const Builtin::Kind kind = name.symbol == Symbol::function ? builtin(name.code).kind : Builtin::Kind::general;
  if (kind == Builtin::Kind::branch) {
    call.kind = Pending::Kind::branch;
    scope_.emit(Operation::condition, name);
    parse_condition_();
    if (!cursor_.accept(Symbol::comma)) cursor_.fail(name, branch_usage);
    scope_.emit(Operation::then, name);
    call.arguments = 2;
  }
  if (kind != Builtin::Kind::sum) return;
  std::size_t ahead = cursor_.distance_to_comma();
  if (cursor_.peek(ahead).symbol != Symbol::comma) return;
  while (cursor_.peek(++ahead).symbol == Symbol::line_end) {
  }
  if (cursor_.peek(ahead).symbol != Symbol::name) cursor_.fail(name, sum_usage);
  call.kind = Pending::Kind::series;
  scope_.emit(Operation::term, name);
  scope_.open_index(cursor_.peek(ahead));
}

void SumParser::start_next_argument(Pending& bracket) {
  if (++bracket.arguments > limits::degree)
    cursor_.fail(bracket.name, "this call is past the limit of 20,000 arguments");
  if (bracket.kind == Pending::Kind::branch) scope_.emit(Operation::otherwise, bracket.name);
  if (bracket.kind != Pending::Kind::series || bracket.arguments > 2) return;
  scope_.close_index();
  scope_.emit(Operation::end_term, bracket.name);
  if (!cursor_.accept(Symbol::name) || !cursor_.accept(Symbol::comma)) cursor_.fail(bracket.name, sum_usage);
  ++bracket.arguments;
}

bool SumParser::is_called(const Token& name) const {
  if (name.symbol == Symbol::function) return true;
  if (!cursor_.at(Symbol::open)) return false;
  return scope_.parameter_count(name) ||
         (!cursor_.starts_next_entry() && cursor_.text(name) == "T" && cursor_.has_top_level(Symbol::comma));
}

/// Whether they negate.
bool SumParser::parse_signs() {
  bool negative = false;
  for (cursor_.skip_line_ends(); cursor_.at(Symbol::plus) || cursor_.at(Symbol::minus); cursor_.skip_line_ends()) {
    negative ^= cursor_.at(Symbol::minus);
    cursor_.advance();
  }
  return negative;
}

void SumParser::parse_constant_or_matrix() {
  if (cursor_.at(Symbol::number)) {
    scope_.emit(Operation::number, cursor_.token(), cursor_.token().length);
    cursor_.advance();
  } else if (cursor_.at(Symbol::constant) || cursor_.at(Symbol::infinity)) {
    scope_.emit(cursor_.at(Symbol::constant) ? Operation::call : Operation::infinity, cursor_.token(),
                cursor_.token().code);
    cursor_.advance();
  } else if (cursor_.at(Symbol::root_variable)) {
    scope_.emit(Operation::root_variable, cursor_.token());
    cursor_.advance();
  } else if (cursor_.at(Symbol::open_bracket)) {
    parse_matrix();
  } else if (cursor_.at(Symbol::end)) {
    cursor_.fail(cursor_.previous(), "the text ends after '{}'; a number, a variable or '(' must follow");
  } else {
    cursor_.fail(cursor_.token(), "unexpected '{}'; a number, a variable or '(' belongs here");
  }
}

/// After an operand, finishes what it completes. False at the end of the whole sum.
bool SumParser::needs_operand(Stack& pending) {
  while (!continues_factor(pending) && !continues_product(pending) && !continues_sum(pending)) {
    if (pending.empty()) return false;
    Pending& bracket = pending.back();
    if (bracket.kind != Pending::Kind::group && cursor_.accept(Symbol::comma)) {
      start_next_argument(bracket);
      break;
    }
    const Pending closed = bracket;
    pending.pop_back();
    cursor_.leave(closed.outer, closed.token);
    if (closed.kind != Pending::Kind::group) emit_call(closed);
    if (closed.kind == Pending::Kind::index && opens_index(closed.name, pending)) break;
  }
  return true;
}

void SumParser::emit_call(const Pending& call) {
  if (call.kind == Pending::Kind::index) return scope_.emit(Operation::index, call.name, call.list, call.arguments);
  if (call.kind == Pending::Kind::branch || call.kind == Pending::Kind::series) {
    const bool is_branch = call.kind == Pending::Kind::branch;
    if (call.arguments != (is_branch ? 3 : 4)) cursor_.fail(call.name, is_branch ? branch_usage : sum_usage);
    return scope_.emit(is_branch ? Operation::end_branch : Operation::sum, call.name);
  }
  const bool is_builtin = call.name.symbol == Symbol::function;
  const std::optional<int> parameters = is_builtin ? std::nullopt : scope_.parameter_count(call.name);
  const int least = is_builtin ? builtin(call.name.code).least_arguments : parameters.value_or(2);
  const int most = is_builtin ? builtin(call.name.code).most_arguments : least;
  if (call.arguments < least || call.arguments > most) {
    const std::string message =
        fmt::format("this function takes {} {} argument(s), not {}{}", call.arguments < least ? "at least" : "at most",
                    call.arguments < least ? least : most, call.arguments,
                    call.arguments > most ? "; a decimal comma must be a point" : "");
    cursor_.fail(call.name, message.c_str());
  }
  if (parameters) return scope_.emit_use(call.name);
  scope_.emit(is_builtin ? Operation::call : Operation::chebyshev, call.name, call.name.code, call.arguments);
}

/// Takes the top of the stack if it has this kind.
std::optional<Token> SumParser::take(Stack& pending, Pending::Kind kind) {
  if (pending.empty() || pending.back().kind != kind) return std::nullopt;
  const Token token = pending.back().token;
  pending.pop_back();
  return token;
}

/// -x^2 is -(x^2), and a^b^c is a^(b^c).
bool SumParser::continues_factor(Stack& pending) {
  for (; cursor_.at(Symbol::transpose); cursor_.advance()) scope_.emit(Operation::transpose, cursor_.token());
  if (cursor_.at(Symbol::power)) {
    cursor_.descend();
    pending.push_back({Pending::Kind::power, cursor_.token()});
    cursor_.advance();
    return true;
  }
  if (cursor_.at(Symbol::superscript)) {
    scope_.emit(Operation::superscript, cursor_.token(), cursor_.token().length);
    scope_.emit(Operation::power, cursor_.token());
    cursor_.advance();
  }
  for (;;) {
    if (const std::optional<Token> sign = take(pending, Pending::Kind::negation)) scope_.emit(Operation::negate, *sign);
    const std::optional<Token> raise = take(pending, Pending::Kind::power);
    if (!raise) return false;
    scope_.emit(Operation::power, *raise);
    cursor_.ascend();
  }
}

bool SumParser::continues_product(Stack& pending) {
  const std::optional<Token> last = take(pending, Pending::Kind::product);
  const bool after_division = last && last->symbol == Symbol::divide;
  if (last) scope_.emit(after_division ? Operation::divide : Operation::multiply, *last);
  const Token joint = cursor_.token();
  if (!cursor_.accept(Symbol::times) && !cursor_.accept(Symbol::divide)) {
    const bool operand = joint.symbol == Symbol::name || joint.symbol == Symbol::open ||
                         joint.symbol == Symbol::open_bracket || joint.symbol == Symbol::number ||
                         joint.symbol == Symbol::function || joint.symbol == Symbol::constant ||
                         joint.symbol == Symbol::root_variable;
    if (!operand || cursor_.starts_next_entry()) return false;
    if (joint.symbol == Symbol::number)
      cursor_.fail(joint, "an operator is missing before the number {}; write * or + here");
    if (after_division && cursor_.previous().symbol == Symbol::name) scope_.refuse_if_only_called(cursor_.previous());
    if (after_division)
      cursor_.fail(joint, "a division followed by an implied product is ambiguous: for 1/2x write (1/2)*x or 1/(2*x)");
  }
  pending.push_back({Pending::Kind::product, joint});
  return true;
}

bool SumParser::continues_sum(Stack& pending) {
  if (const std::optional<Token> sign = take(pending, Pending::Kind::sum))
    scope_.emit(sign->symbol == Symbol::plus ? Operation::add : Operation::subtract, *sign);
  if ((!cursor_.at(Symbol::plus) && !cursor_.at(Symbol::minus)) || cursor_.starts_next_entry()) return false;
  pending.push_back({Pending::Kind::sum, cursor_.token()});
  cursor_.advance();
  return true;
}

void SumParser::parse_matrix() {
  const Token opening = cursor_.token();
  // An entry may hold a call with a list, whose entries may hold another.
  constexpr int most_open_matrices = 4;
  if (++open_matrices_ > (dialect_ == Dialect::wide ? most_open_matrices : 1))
    cursor_.fail(opening, "lists inside lists are past the limit of 4 levels here");
  // Without a semicolon, line ends separate the rows, as in MATLAB.
  const bool by_lines = !cursor_.has_top_level(Symbol::semicolon);
  const TokenCursor::Layout outer = cursor_.enter({by_lines, false});
  std::vector<std::pair<Token, int>> rows;
  for (cursor_.skip_line_ends(); !cursor_.at(Symbol::close_bracket); cursor_.skip_line_ends()) {
    const std::size_t most_rows = !rows.empty() && rows.front().second == 1 ? limits::list_length : limits::model_size;
    if (rows.size() == most_rows)
      cursor_.fail(opening,
                   "this is past the limit of 200 rows in a matrix, 500 in the model of a peak gain, or 1,000,000 "
                   "entries in a list");
    const Token start = cursor_.token();
    if (start.symbol == Symbol::open_bracket) {
      const TokenCursor::Layout between_rows = cursor_.enter({false, false});
      rows.emplace_back(start, parse_row(Symbol::end));
      cursor_.leave(between_rows, start);
      if (!cursor_.accept(Symbol::comma)) cursor_.accept(Symbol::semicolon);
    } else {
      rows.emplace_back(start, parse_row(by_lines ? Symbol::line_end : Symbol::semicolon));
      if (!cursor_.accept(Symbol::semicolon) && !cursor_.at(Symbol::line_end)) break;
    }
  }
  cursor_.leave(outer, opening);
  --open_matrices_;
  if (rows.empty()) cursor_.fail(opening, "this matrix is empty; give it at least one row");
  // The narrow dialect has only square matrices.
  const int columns = dialect_ == Dialect::wide ? rows.front().second : count(rows);
  for (const auto& [start, entries] : rows) {
    if (entries != columns)
      cursor_.fail(
          start, fmt::format("a matrix must be square or rectangular, but this row has {} entries and the first has {}",
                             entries, columns)
                     .c_str());
  }
  scope_.emit(Operation::matrix, opening, static_cast<std::uint32_t>(rows.size()), rows.front().second);
}

int SumParser::parse_row(Symbol row_end) {
  const bool commas = cursor_.has_top_level(Symbol::comma, row_end, cursor_.at(Symbol::open) ? 1 : 0);
  cursor_.separate_by_spaces(!commas);
  for (int entries = 1;; ++entries) {
    if (entries > limits::list_length) cursor_.fail(cursor_.token(), "this row is past the limit of 1,000,000 entries");
    parse_sum();
    const bool separated = commas ? cursor_.accept(Symbol::comma) : cursor_.token().after_space;
    // A line that ends in a comma goes on.
    if (commas && separated) cursor_.skip_line_ends();
    const Symbol next = cursor_.token().symbol;
    const bool operand =
        (next >= Symbol::number && next <= Symbol::open) || next == Symbol::function || next == Symbol::constant;
    if (!separated || !operand) return entries;
  }
}

}  // namespace atomopt
