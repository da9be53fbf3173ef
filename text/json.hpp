// JSON output. Values are built as text, since exact numbers can lie beyond the doubles that JSON libraries hold.
#pragma once

#include <atomopt/numbers.hpp>
#include <optional>

namespace atomopt::json {

/// Text that is already JSON.
struct Raw {
  std::string text;
};

inline std::string of(const Raw& value) { return value.text; }
inline std::string of(bool value) { return value ? "true" : "false"; }
inline std::string of(int value) { return std::to_string(value); }
/// null if it is not finite.
std::string of(double value);
/// As the nearest double where there is one, else with 17 digits.
std::string of(const Rational& value);
/// The same for ascending values, but with more digits for those that doubles would not tell apart.
std::vector<Raw> distinct(const std::vector<Rational>& ascending);
/// Stray bytes become U+FFFD.
std::string of(std::string_view value);
inline std::string of(const std::string& value) { return of(std::string_view(value)); }
inline std::string of(const char* value) { return of(std::string_view(value)); }

template <class Value>
std::string of(const std::vector<Value>& values);

template <class Value>
std::string of(const std::optional<Value>& value) {
  return value ? of(*value) : "null";
}

/// The list of make(value).
template <class Values, class Make>
Raw list(const Values& values, Make make) {
  std::string text = "[";
  for (const auto& value : values) text += (text.size() > 1 ? ", " : "") + of(make(value));
  return {text + "]"};
}

template <class Value>
std::string of(const std::vector<Value>& values) {
  return list(values, [](const Value& value) -> const Value& { return value; }).text;
}

class Object {
 public:
  /// The name must need no escapes.
  template <class Value>
  Object& add(std::string_view name, const Value& value) {
    text_ += text_.size() > 1 ? ", \"" : "\"";
    text_.append(name).append("\": ").append(of(value));
    return *this;
  }

  /// null for empty text.
  Object& add_text(std::string_view name, const std::string& text) {
    return text.empty() ? add(name, Raw{"null"}) : add(name, text);
  }

  std::string text() const { return text_ + "}"; }
  Raw raw() const { return {text()}; }

 private:
  std::string text_ = "{";
};

}  // namespace atomopt::json
