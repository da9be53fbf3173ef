#include "text/design_parser.hpp"

namespace atomopt {
namespace {

constexpr const char* range_usage = "write a range as 'for x in [0, 1]'";

}  // namespace

void DesignParser::parse_unknowns() {
  cursor_.accept(Symbol::colon);
  do {
    cursor_.skip_line_ends();
    parse_declaration();
  } while (cursor_.accept(Symbol::comma));
}

void DesignParser::parse_declaration() {
  Unknowns declared;
  for (; cursor_.at(Symbol::kind_of_unknown); cursor_.advance()) {
    const std::string_view word = cursor_.text(cursor_.token());
    if (equals_ignoring_case(word, "symmetric")) {
      declared.shape = Unknowns::Shape::symmetric;
    } else {
      declared.type = equals_ignoring_case(word, "float") ? NumberType::binary32 : NumberType::binary64;
    }
  }
  const Token name = cursor_.token();
  if (!cursor_.accept(Symbol::name))
    cursor_.fail(name, "the name of an unknown belongs here, as in 'find a, c[6], symmetric P[3, 3]'");
  declared.name = cursor_.text(name);
  scope_.open_definition(name, {});
  int sizes = 0;
  if (const Token opening = cursor_.token(); cursor_.at(Symbol::open_bracket)) {
    const TokenCursor::Layout outer = cursor_.enter({false, false});
    do {
      sums_.parse_sum();
    } while (++sizes < 2 && cursor_.accept(Symbol::comma));
    cursor_.leave(outer, opening);
  }
  if (declared.shape == Unknowns::Shape::symmetric && sizes < 2)
    cursor_.fail(name, "give a symmetric matrix both its sizes, as in {}[3, 3]");
  if (declared.shape != Unknowns::Shape::symmetric) declared.shape = static_cast<Unknowns::Shape>(sizes);
  scope_.emit(Operation::unknowns, name, static_cast<std::uint32_t>(result_.unknowns.size()), sizes);
  scope_.close_definition();
  result_.unknowns.push_back(std::move(declared));
}

/// It may stand after a comma, or on the next line.
bool DesignParser::accept_range_word() {
  std::size_t ahead = 0;
  while (cursor_.peek(ahead).symbol == Symbol::comma || cursor_.peek(ahead).symbol == Symbol::line_end) ++ahead;
  const Token& word = cursor_.peek(ahead);
  if (word.symbol != Symbol::subject_to || !is_one_of(cursor_.text(word), {"for", "on", "over"})) return false;
  for (std::size_t k = 0; k <= ahead; ++k) cursor_.advance();
  return true;
}

void DesignParser::parse_ranges(std::size_t first_step) {
  const std::map<std::uint32_t, Token> used = variables_in(std::span(result_.steps).subspan(first_step));
  if (!accept_range_word()) {
    for (const auto& [variable, place] : used)
      refuse_variable(variable, place,
                      "'{0}' needs a range: end this constraint with 'for {0} in [a, b]', or name {0} after 'find'");
    return;
  }
  do {
    const std::uint32_t own = parse_range();
    for (const auto& [variable, place] : used) {
      if (variable != own)
        refuse_variable(variable, place,
                        "'{0}' is not the variable of this constraint's range; name it after 'find', or give it a "
                        "value, as in 'let {0} = 1'");
    }
  } while (cursor_.accept(Symbol::disjunction));
}

std::uint32_t DesignParser::parse_variable() {
  const Token name = cursor_.token();
  if (!cursor_.accept(Symbol::name)) cursor_.fail(name, range_usage);
  scope_.emit_name(name);
  const Step emitted = result_.steps.back();
  result_.steps.pop_back();
  if (emitted.operation != Operation::variable)
    cursor_.fail(name, "'{}' is an unknown or has a value, so it cannot run through a range; bound it by inequalities");
  return emitted.argument;
}

// The translation has made a chain of each interval.
std::uint32_t DesignParser::parse_range() {
  const Token start = cursor_.token();
  if (cursor_.at(Symbol::name) && cursor_.peek().symbol == Symbol::equal) {
    const std::uint32_t variable = parse_variable();
    cursor_.advance();
    sums_.parse_sum();
    scope_.emit(Operation::point, start, variable);
    return variable;
  }
  const auto is_open_end = [&] {
    if (!cursor_.accept(Symbol::at_most) && !cursor_.accept(Symbol::less))
      cursor_.fail(start, "a range needs two finite ends; write it as 'for x in [0, 1]'");
    return cursor_.previous().symbol == Symbol::less;
  };
  sums_.parse_sum();
  const bool leaves_from = is_open_end();
  if (!cursor_.at(Symbol::name)) cursor_.fail(start, "a range needs two finite ends; write it as 'for x in [0, 1]'");
  const std::uint32_t variable = parse_variable();
  const bool leaves_to = is_open_end();
  sums_.parse_sum();
  scope_.emit(Operation::range, start, variable, int{leaves_from} + 2 * int{leaves_to});
  return variable;
}

void DesignParser::refuse_variables(std::size_t first_step) {
  for (const auto& [variable, place] : variables_in(std::span(result_.steps).subspan(first_step)))
    refuse_variable(variable, place, "'{0}' is no unknown, and the objective has no range; name {0} after 'find'");
}

std::map<std::uint32_t, Token> DesignParser::variables_in(std::span<const Step> steps) {
  // Each definition uses only earlier ones, so this needs no deep recursion.
  const auto collect = [&](std::span<const Step> some) {
    std::map<std::uint32_t, Token> found;
    for (const Step& step : some) {
      const Token place{.offset = step.offset};
      if (step.operation == Operation::variable) found.emplace(step.argument, place);
      const bool is_pick = step.operation == Operation::index && step.argument > 0;
      if (step.operation != Operation::use && !is_pick) continue;
      for (const auto& inner : of_definitions_[step.argument - int{is_pick}]) found.emplace(inner.first, place);
    }
    return found;
  };
  for (auto next = static_cast<std::uint32_t>(of_definitions_.size()); next < result_.definitions.size(); ++next)
    of_definitions_[next] = collect(result_.definitions[next].steps);
  return collect(steps);
}

void DesignParser::refuse_variable(std::uint32_t variable, const Token& place, const char* message) const {
  scope_.refuse_unknown_functions();
  cursor_.source().fail(place.offset, fmt::format(fmt::runtime(message), result_.names[variable].substr(0, 40)));
}

}  // namespace atomopt
