#include "text/scope.hpp"

#include <algorithm>

#include "text/builtins.hpp"

namespace atomopt {
namespace {

/// Release 1.0 refused these before an operand, so the narrow dialect must too.
bool was_reserved_function(std::string_view name) {
  return is_one_of(name, {"sin",  "cos", "tan",   "cot",  "asin", "acos",  "atan", "sinh", "cosh",
                          "tanh", "exp", "log",   "ln",   "log2", "log10", "sqrt", "cbrt", "abs",
                          "sign", "pow", "floor", "ceil", "norm", "det",   "eye",  "diag", "trace"});
}

}  // namespace

void Scope::emit(Operation operation, const Token& token, std::uint32_t argument, int count) {
  (open_ ? result_.definitions.back().steps : result_.steps)
      .push_back({operation, static_cast<std::uint32_t>(count), token.offset, argument});
  if (!open_) return;
  open_->steps += 1;
  open_->has_variable = open_->has_variable || operation == Operation::variable;
}

void Scope::emit_name(const Token& name) {
  const std::string_view text = cursor_.text(name);
  if (const auto parameter = std::find(parameters_.rbegin(), parameters_.rend(), text); parameter != parameters_.rend())
    return emit(Operation::parameter, name, static_cast<std::uint32_t>(parameters_.rend() - parameter - 1));
  if (open_ && text == cursor_.text(open_->name))
    cursor_.fail(name, "'{}' is used in its own definition; recursion is past the limits of a definition");
  const auto found = defined_.find(text);
  if (found == defined_.end()) return emit_variable(name);
  if (parameter_count(name)) cursor_.fail(name, "'{0}' is a function; give it its argument, as in {0}(x)");
  if (found->second.has_variable && cursor_.at(Symbol::open) && !cursor_.token().after_space)
    cursor_.fail(
        name, "'{0}(' is ambiguous, since {0} has no parameter: define {0}(u) = ..., or write {0}*(...) for a product");
  emit_use(name);
}

std::optional<int> Scope::parameter_count(const Token& name) const {
  if (defined_.empty() || std::ranges::count(parameters_, cursor_.text(name)) > 0) return std::nullopt;
  const auto found = defined_.find(cursor_.text(name));
  const int parameters = found == defined_.end() ? 0 : result_.definitions[found->second.index].parameters;
  return parameters > 0 ? std::optional(parameters) : std::nullopt;
}

void Scope::emit_use(const Token& name) {
  const Defined& used = defined_.at(cursor_.text(name));
  emit(Operation::use, name, used.index);
  // A definition without parameters is worked out only once.
  double& steps = open_ && !parameters_.empty() ? open_->steps : added_steps_;
  if (parameter_count(name)) steps += used.steps;
  if (steps > limits::expanded_steps)
    cursor_.fail(name, "written out, the definitions up to '{}' are past the limit of 1,000,000 steps");
  if (!open_) return;
  open_->has_variable = open_->has_variable || used.has_variable;
  open_->depth = std::max(open_->depth, used.depth + (parameter_count(name) ? 1 : 0));
  if (open_->depth > limits::definition_depth)
    cursor_.fail(name, "functions that use each other are past the limit of 100 levels here");
}

void Scope::open_definition(const Token& name, std::vector<std::string_view> parameters) {
  if (defined_.contains(cursor_.text(name))) cursor_.fail(name, "'{}' is defined twice; give one of them another name");
  if (variables_.contains(std::string(cursor_.text(name))))
    cursor_.fail(name, "'{}' is used before this definition; move the definition up");
  open_ = {name, static_cast<std::uint32_t>(result_.definitions.size())};
  result_.definitions.push_back({static_cast<int>(parameters.size())});
  parameters_ = std::move(parameters);
}

void Scope::close_definition() {
  if (open_) defined_.emplace(cursor_.text(open_->name), *open_);
  open_.reset();
  parameters_.clear();
}

void Scope::emit_variable(const Token& name) {
  const std::string spelled = with_indices(name);
  const bool called = cursor_.at(Symbol::open) && !cursor_.token().after_space;
  const auto [place, added] = variables_.try_emplace(spelled, static_cast<std::uint32_t>(variables_.size()));
  if (added) {
    if (is_one_of(cursor_.text(name), {"nan", "inf", "infinity", "pi", "π"}))
      cursor_.fail(name, "'{}' is not a number that a problem can hold");
    const bool applied = cursor_.at(Symbol::open) || cursor_.at(Symbol::open_bracket) || cursor_.at(Symbol::name);
    if (applied && was_reserved_function(cursor_.text(name))) refuse_as_function(name);
    result_.names.push_back(spelled);
    result_.name_offsets.push_back(name.offset);
    only_called_.emplace_back(name);
  }
  if (!called) only_called_[place->second].reset();
  if (called && cursor_.peek().symbol == Symbol::number && cursor_.peek(2).symbol == Symbol::close) {
    cursor_.fail(name,
                 "{0}(1) is ambiguous: write {0}[1] for an indexed variable or {0}*1 for a product, or define the "
                 "function {0} first");
  }
  if (called && only_called_[place->second] && cursor_.has_top_level(Symbol::comma)) refuse_as_function(name);
  emit(Operation::variable, name, place->second);
}

/// x[1], x[1, 2] and x[1][2] are variables. Each gets one spelling, so that x[ 01 ] is x[1].
std::string Scope::with_indices(const Token& name) {
  std::string spelled(cursor_.text(name));
  while (cursor_.at(Symbol::open_bracket) && !cursor_.starts_next_entry() &&
         !was_reserved_function(cursor_.text(name))) {
    std::size_t length = 0;
    const std::optional<std::string> indices = scan_indices(length);
    // x[i] would be read as x times i.
    if (cursor_.peek().symbol == Symbol::name && cursor_.text(cursor_.peek()) != cursor_.text(name) &&
        cursor_.peek(2).symbol == Symbol::close_bracket)
      cursor_.fail(name,
                   "'{0}' is no known function, and a name in brackets is ambiguous: write an index as a number, "
                   "{0}[1], or a product with *");
    if (!indices) break;
    spelled += "[" + *indices + "]";
    for (; length > 0; --length) cursor_.advance();
    cursor_.advance();
  }
  return spelled;
}

/// Whole numbers with commas between them, up to the closing bracket, which is `length` tokens ahead.
std::optional<std::string> Scope::scan_indices(std::size_t& length) const {
  for (std::string indices;; indices += ",") {
    if (cursor_.peek(length + 1).symbol == Symbol::minus) {
      indices += "-";
      ++length;
    }
    const std::string_view digits = cursor_.text(cursor_.peek(++length));
    if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
    indices += digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
    const Symbol next = cursor_.peek(++length).symbol;
    if (next != Symbol::comma) return next == Symbol::close_bracket ? std::optional(indices) : std::nullopt;
  }
}

void Scope::refuse_unknown_functions() const {
  for (const std::optional<Token>& name : only_called_) {
    if (name) refuse_as_function(*name);
  }
}

void Scope::refuse_if_only_called(const Token& name) const {
  const auto variable = variables_.find(std::string(cursor_.text(name)));
  if (variable != variables_.end() && only_called_[variable->second] && cursor_.text(name).size() > 1)
    refuse_as_function(name);
}

void Scope::refuse_as_function(const Token& name) const {
  // A name holds no brace but that of a subscript.
  std::string message = unknown_function_message(cursor_.text(name));
  std::erase_if(message, [](char each) { return each == '{' || each == '}'; });
  cursor_.fail(name, message.c_str());
}

bool Scope::takes_indices(const Token& name) const {
  const std::string_view text = cursor_.text(name);
  return result_.vocabulary == Vocabulary::full &&
         (defined_.contains(text) || std::ranges::count(parameters_, text) > 0);
}

std::uint32_t Scope::take_back_use() {
  std::vector<Step>& steps = open_ ? result_.definitions.back().steps : result_.steps;
  const Step last = steps.back();
  if (last.operation != Operation::use) return 0;
  steps.pop_back();
  return last.argument + 1;
}

}  // namespace atomopt
