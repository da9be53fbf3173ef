#include "text/token_editor.hpp"

#include "model/support/limits.hpp"

namespace atomopt {

TokenEditor::TokenEditor(const Source& source, Tokens& tokens)
    : source_(source), tokens_(tokens), partners_(tokens.size()) {
  std::vector<int> open;
  for (int index = 0; index < size(); ++index) {
    if (opens(index)) open.push_back(index);
    if (open.size() > limits::nesting) fail(index, "the nesting here is past the limit of 5,000");
    if (!closes(index) || open.empty()) continue;
    partners_[open.back()] = index;
    open.pop_back();
  }
}

void TokenEditor::finish() {
  if (edits_.empty()) return;
  Tokens edited;
  int next = 0;
  for (auto& [index, replacement] : edits_) {
    copy({next, index}, edited);
    // In a matrix, the blank before a token can separate two entries.
    if (!replacement.empty() && replacement.front().length == 0)
      replacement.front().after_space = tokens_[index].after_space;
    edited.insert(edited.end(), replacement.begin(), replacement.end());
    next = index + 1;
  }
  copy({next, size()}, edited);
  tokens_ = std::move(edited);
}

bool TokenEditor::starts_operand(int index) const {
  const Symbol symbol = (*this)[index].symbol;
  return opens(index) || symbol == Symbol::number || symbol == Symbol::name || symbol == Symbol::function ||
         symbol == Symbol::constant || symbol == Symbol::infinity || symbol == Symbol::bar;
}

bool TokenEditor::ends_operand(int index) const {
  const Symbol symbol = (*this)[index].symbol;
  return closes(index) || symbol == Symbol::number || symbol == Symbol::name || symbol == Symbol::superscript ||
         symbol == Symbol::transpose || symbol == Symbol::constant || symbol == Symbol::infinity;
}

int TokenEditor::find(TokenRange range, Symbol symbol) const {
  while (range.first < range.end && !is(range.first, symbol)) range.first = after(range.first);
  return std::min(range.first, range.end);
}

std::vector<TokenRange> TokenEditor::split(TokenRange range, Symbol separator) const {
  std::vector<TokenRange> parts;
  for (int first = range.first; first <= range.end;) {
    TokenRange part{first, find({first, range.end}, separator)};
    first = part.end + 1;
    while (part.size() > 0 && is(part.first, Symbol::line_end)) ++part.first;
    while (part.size() > 0 && is(part.end - 1, Symbol::line_end)) --part.end;
    parts.push_back(part);
  }
  return parts;
}

std::vector<TokenRange> TokenEditor::statements() const {
  std::vector<TokenRange> found;
  for (int first = 0, index = 0; index < size(); index = after(index)) {
    const Symbol last = (*this)[index - 1].symbol;
    const bool goes_on = (last >= Symbol::plus && last <= Symbol::power) || is_relation(last) ||
                         last == Symbol::colon || last == Symbol::define;
    if (!is(index, Symbol::end) && !is(index, Symbol::semicolon) && (!is(index, Symbol::line_end) || goes_on)) continue;
    if (index > first) found.push_back({first, index});
    first = index + 1;
  }
  return found;
}

void TokenEditor::replace(TokenRange range, Tokens replacement) {
  for (int index = range.first + 1; index < range.end; ++index) edits_[index] = {};
  if (range.size() > 0) edits_[range.first] = std::move(replacement);
}

void TokenEditor::insert_before(int index, const Tokens& added) {
  Tokens& replacement = edits_.try_emplace(index, Tokens{tokens_[index]}).first->second;
  replacement.insert(replacement.begin(), added.begin(), added.end());
}

}  // namespace atomopt
