// What the names of a text stand for: variables, definitions and their parameters.
#pragma once

#include <unordered_map>

#include "text/parser.hpp"
#include "text/token_cursor.hpp"

namespace atomopt {

class Scope {
 public:
  Scope(TokenCursor& cursor, ParsedText& result) : cursor_(cursor), result_(result) {}

  /// Into the definition that is open, or else into the problem.
  void emit(Operation operation, const Token& token, std::uint32_t argument = 0, int count = 0);

  /// For a name that the cursor has just passed, and that is no call. It may take indices after it.
  void emit_name(const Token& name);
  /// Of a defined function.
  std::optional<int> parameter_count(const Token& name) const;
  void emit_use(const Token& name);

  void open_definition(const Token& name, std::vector<std::string_view> parameters);
  void close_definition();
  /// The index of a sum, which is one more parameter.
  void open_index(const Token& name) { parameters_.push_back(cursor_.text(name)); }
  void close_index() { parameters_.pop_back(); }
  /// Takes back the use of a definition that was just emitted, so that a list is not copied for one entry. Gives 1 +
  /// its number, or 0.
  std::uint32_t take_back_use();
  /// Whether a bracket after this name picks an entry.
  bool takes_indices(const Token& name) const;

  /// x(x + 1) is a product, but a name that is never seen without '(' was meant as a function.
  void refuse_unknown_functions() const;
  void refuse_if_only_called(const Token& name) const;

 private:
  struct Defined {
    Token name;
    std::uint32_t index = 0;
    /// With every use inside it written out.
    double steps = 0;
    int depth = 1;
    bool has_variable = false;
  };

  [[noreturn]] void refuse_as_function(const Token& name) const;
  void emit_variable(const Token& name);
  std::string with_indices(const Token& name);
  std::optional<std::string> scan_indices(std::size_t& length) const;

  TokenCursor& cursor_;
  ParsedText& result_;
  std::unordered_map<std::string, std::uint32_t> variables_;
  /// For each variable, its first token if it has only been seen before '('.
  std::vector<std::optional<Token>> only_called_;
  std::unordered_map<std::string_view, Defined> defined_;
  std::optional<Defined> open_;
  std::vector<std::string_view> parameters_;
  double added_steps_ = 0;
};

}  // namespace atomopt
