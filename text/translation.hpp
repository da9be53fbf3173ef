// Turns the spellings of other systems into the plain tokens that the parser reads. Each step is one pass.
#pragma once

#include <optional>

#include "text/token_editor.hpp"

namespace atomopt {

/// Whether e is Euler's number and the letters of 0.1f and 1i are suffixes, as in a text that has another variable.
enum class Letters { variables, constants };

struct Spellings {
  Letters letters = Letters::variables;
  Vocabulary vocabulary = Vocabulary::first;
  /// The name that stands for 1i, if any.
  std::string_view imaginary_unit = {};
  bool is_design = false;
};

Tokens translate(const Source& source, Tokens tokens, const Spellings& spellings);

/// Whether the word is no variable where it stands between two operands.
bool is_keyword(std::string_view word);

/// \frac, \sqrt[n] and matrix environments.
void translate_latex(TokenEditor& tokens);
/// \min_{0 \le x \le 1}.
void translate_latex_subscripts(TokenEditor& tokens);
/// Marks each definition with `let`, and drops imports. Returns the names that are defined, and notes the functions
/// among them.
Names translate_definitions(TokenEditor& tokens, Names& functions);
/// Minimize[...], fminbnd(...) and their kin. `functions` may stand there by name alone.
void translate_calls(TokenEditor& tokens, const Names& defined, const Names& functions);

/// Marks `find` and the kinds of unknowns, whose names then count as defined.
void translate_unknowns(TokenEditor& tokens, Names& defined);
/// static const float k[2] = {...}.
void translate_declarations(TokenEditor& tokens);
/// Refuses the calls of minimizers that translate_calls does not know.
void refuse_foreign_calls(const TokenEditor& tokens, const Names& defined);

/// 1i and 2.5j, and the bare unit if it has a name.
void translate_imaginary_numbers(TokenEditor& tokens, const Names& defined, std::string_view unit);
/// Whether a call that makes a complex value real occurs.
bool has_call_on_complex(const Source& source);
/// Makes stable(p, s) a relation, and s the root variable throughout.
void translate_stability(TokenEditor& tokens, const Names& defined);

/// Whether a call of a minimizer, or the word of an objective, starts here.
bool starts_objective(const TokenEditor& tokens, TokenRange statement);
/// The parameters of `lambda x:`, `@(x)` or `x ->` at the start of the range, which then starts after them.
std::optional<TokenRange> take_parameters(const TokenEditor& tokens, TokenRange& range);
/// The first name in the range that can be the variable; else x.
Token variable_in(const TokenEditor& tokens, TokenRange range, const Names& defined);

}  // namespace atomopt
