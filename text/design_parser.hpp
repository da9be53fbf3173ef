// The statements that only a design has: its unknowns, and the range of a constraint.
#pragma once

#include <map>
#include <span>

#include "text/sum_parser.hpp"

namespace atomopt {

class DesignParser {
 public:
  DesignParser(TokenCursor& cursor, Scope& scope, SumParser& sums, ParsedText& result)
      : cursor_(cursor), scope_(scope), sums_(sums), result_(result) {}

  /// After `find`. Each name becomes a definition.
  void parse_unknowns();
  /// Those that follow the constraint whose steps start here. It may have no variable but theirs.
  void parse_ranges(std::size_t first_step);
  /// For the objective, whose steps start here.
  void refuse_variables(std::size_t first_step);

 private:
  void parse_declaration();
  bool accept_range_word();
  /// Returns the index of its variable.
  std::uint32_t parse_range();
  std::uint32_t parse_variable();
  /// For each variable among these steps, a token at which it or a definition with it is used.
  std::map<std::uint32_t, Token> variables_in(std::span<const Step> steps);
  [[noreturn]] void refuse_variable(std::uint32_t variable, const Token& place, const char* message) const;

  TokenCursor& cursor_;
  Scope& scope_;
  SumParser& sums_;
  ParsedText& result_;
  std::map<std::uint32_t, std::map<std::uint32_t, Token>> of_definitions_;
};

}  // namespace atomopt
