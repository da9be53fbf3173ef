#include "text/batch_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/framed_series.hpp"
#include "model/support/limits.hpp"
#include "text/json.hpp"
#include "text/source.hpp"

namespace atomopt {
namespace {

/// A JSON value that keeps its numbers as they were written, so that 0.1 stays 1/10.
struct Node {
  enum class Kind { literal, number, string, array, object };

  std::string dump() const {
    if (kind == Kind::string) return json::of(text);
    if (kind != Kind::array && kind != Kind::object) return text;
    std::string inner;
    for (const Node& child : children)
      inner += (inner.empty() ? "" : ", ") + (kind == Kind::object ? json::of(child.key) + ": " : "") + child.dump();
    return kind == Kind::array ? "[" + inner + "]" : "{" + inner + "}";
  }

  const Node* find(std::string_view name) const {
    const auto found = std::ranges::find(children, name, &Node::key);
    return found == children.end() ? nullptr : &*found;
  }

  Kind kind = Kind::literal;
  std::string key = {};
  std::string text = {};
  std::vector<Node> children = {};
};

class TreeBuilder final : public nlohmann::json::json_sax_t {
 public:
  explicit TreeBuilder(std::string& id) : id_(id) {}

  bool null() override { return add(Node::Kind::literal, "null"); }
  bool boolean(bool value) override { return add(Node::Kind::literal, json::of(value)); }
  bool number_integer(number_integer_t value) override { return add(Node::Kind::number, std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(Node::Kind::number, std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    // The lexer puts the locale's decimal point into the text.
    std::string plain = text;
    std::ranges::replace(plain, ',', '.');
    return add(Node::Kind::number, std::move(plain));
  }
  bool string(string_t& value) override { return add(Node::Kind::string, std::move(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Node::Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Kind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& value) override {
    key_ = std::move(value);
    return true;
  }
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const bool overflow = error.id == 406;
    throw InputError(fmt::format("column {}: {}", position,
                                 overflow ? "write a number beyond 1e308 as a string, such as \"1e400\""
                                          : "this is not valid JSON; a line holds one whole object"));
  }

  const Node& root() const { return open_.front().children.front(); }

 private:
  bool add(Node node) {
    if (open_.size() == 2 && node.key == "id") id_ = node.dump();
    if (open_.back().children.size() > limits::degree)
      throw InputError("a list here is past the degree limit of 20,000");
    if (++nodes_ > 8 * limits::degree) throw InputError("this line is past the limit of 160,000 values");
    open_.back().children.push_back(std::move(node));
    return true;
  }
  bool add(Node::Kind kind, std::string text) { return add({kind, std::exchange(key_, {}), std::move(text)}); }

  bool open(Node::Kind kind) {
    if (open_.size() > 32) throw InputError("the nesting is past the limit of 32");
    open_.push_back({kind, std::exchange(key_, {})});
    return true;
  }

  bool close() {
    Node node = std::move(open_.back());
    open_.pop_back();
    return add(std::move(node));
  }

  std::string& id_;
  std::vector<Node> open_{Node()};
  std::string key_;
  int nodes_ = 0;
};

Rational number_in(const Node& list, const Node& node) {
  if (node.kind != Node::Kind::number && node.kind != Node::Kind::string)
    throw InputError(fmt::format("'{}' must hold numbers", list.key));
  return parse_number(node.text);
}

Polynomial polynomial_in(const Node& list) {
  if (list.kind != Node::Kind::array || list.children.empty())
    throw InputError(fmt::format("'{}' must be a list of coefficients", list.key));
  std::vector<Rational> coefficients;
  coefficients.reserve(list.children.size());
  double bits = 0;
  for (const Node& child : list.children) {
    bits += static_cast<double>(height_bits(coefficients.emplace_back(number_in(list, child))));
    if (bits > limits::polynomial_bits) throw InputError("these coefficients are past the limit of 256 MB");
  }
  if (list.key == "descending") std::ranges::reverse(coefficients);
  return Polynomial::from_coefficients(coefficients, list.key == "chebyshev" ? Basis::chebyshev : Basis::monomial);
}

/// As in NumPy: the coefficients are those in the variable that runs from -1 to 1 across the domain.
Polynomial on_domain(const Polynomial& series, const Node* domain) {
  if (domain == nullptr || domain->text == "null") return series;
  const bool is_pair = domain->kind == Node::Kind::array && domain->children.size() == 2;
  const Rational from = is_pair ? number_in(*domain, domain->children[0]) : Rational(0);
  const Rational to = is_pair ? number_in(*domain, domain->children[1]) : Rational(0);
  if (from == to) throw InputError("'domain' must be [a, b], with two different numbers");
  return from_framed({series, {(from + to) / 2, (to - from) / 2}});
}

Sense sense_in(const Node* node) {
  if (node == nullptr || node->text == "min" || node->text == "minimize") return Sense::minimize;
  if (node->text != "max" && node->text != "maximize") throw InputError(R"('sense' must be "min" or "max")");
  return Sense::maximize;
}

template <class AnyProblem>
AnyProblem with_interval(AnyProblem problem, const Node* field) {
  if (field == nullptr || field->text == "null") return problem;
  const Node& interval = *field;
  if (interval.kind != Node::Kind::array || interval.children.size() != 2)
    throw InputError("'interval' must be [a, b], with null for an infinite end");
  for (const int side : {0, 1}) {
    const Node& end = interval.children[side];
    if (end.kind == Node::Kind::literal && end.text == "null") continue;
    const Rational position = number_in(interval, end);
    problem.subject_to(
        Constraint{PolynomialMatrix::scaled_identity(side == 0 ? affine(-position, 1) : affine(position, -1), 1)});
  }
  return problem;
}

/// A field that differs from a meaningful name only in case or in one short stretch was probably meant as that.
void refuse_slip(std::string name) {
  constexpr auto meaningful = std::to_array<std::string_view>(
      {"problem", "ascending", "descending", "chebyshev", "interval", "sense", "maximize", "minimize", "bounds",
       "domain", "range", "constraints", "tolerance", "coefficients"});
  std::ranges::transform(name, name.begin(),
                         [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
  for (const std::string_view known : meaningful) {
    const auto same_start = std::ranges::mismatch(name, known).in1 - name.begin();
    const auto same_end = std::mismatch(name.rbegin(), name.rend(), known.rbegin(), known.rend()).first - name.rbegin();
    if (same_start + same_end + (known.size() > 6 ? 2 : 0) >= std::max(std::ssize(name), std::ssize(known))) {
      throw InputError(fmt::format(
          "unknown field '{}'; besides the problem, a line takes 'id', 'interval', 'domain' and 'sense'", name));
    }
  }
}

}  // namespace

std::variant<Problem, ExpressionProblem> parse_batch_line(std::string_view line, LineLabels& labels) {
  if (line.size() > limits::text_bytes) throw InputError("the line is past the limit of 64 MB");
  // The JSON lexer would take a zero byte for the end.
  if (line.find('\0') != std::string_view::npos)
    throw InputError("the line holds a zero byte; save the file as UTF-8 or UTF-16");
  for (std::size_t at = 0; at < line.size(); at += character_at(line, at).length) {
    if (character_at(line, at).code != Character::invalid) continue;
    throw InputError(fmt::format("byte {} is not UTF-8; save the file as UTF-8 or UTF-16", at + 1));
  }
  TreeBuilder builder(labels.id);
  nlohmann::json::sax_parse(line, &builder);
  const Node& root = builder.root();
  if (root.kind != Node::Kind::object) throw InputError("a line must be a JSON object");

  constexpr auto forms = std::to_array<std::string_view>({"problem", "ascending", "descending", "chebyshev"});
  std::vector<const Node*> given;
  for (const Node& field : root.children) {
    if (std::ranges::count(forms, field.key) > 0) {
      given.push_back(&field);
    } else if (field.key != "id" && field.key != "interval" && field.key != "sense" && field.key != "domain") {
      refuse_slip(field.key);
      labels.ignored.push_back(field.key);
      continue;
    }
    if (root.find(field.key) != &field) throw InputError(fmt::format("the field '{}' is given twice", field.key));
  }
  if (given.size() != 1)
    throw InputError("a line needs exactly one of 'problem', 'ascending', 'descending' and 'chebyshev'");
  const Node& form = *given.front();
  if (form.key == "problem" && (form.kind != Node::Kind::string || root.find("sense") != nullptr)) {
    throw InputError("'problem' must be problem text, which gives its own sense");
  }
  const Node* const domain = root.find("domain");
  const Node* const interval = root.find("interval");
  if (form.key == "problem") {
    if (domain != nullptr)
      throw InputError("'domain' rescales coefficients; to restrict problem text, give 'interval'");
    return with_interval(parse_expression_problem(form.text, "problem"), interval);
  }
  Problem problem(sense_in(root.find("sense")), on_domain(polynomial_in(form), domain));
  if (interval != nullptr || domain == nullptr || domain->text == "null")
    return with_interval(std::move(problem), interval);
  Node ascending = *domain;
  if (number_in(*domain, domain->children[0]) > number_in(*domain, domain->children[1]))
    std::ranges::reverse(ascending.children);
  return with_interval(std::move(problem), &ascending);
}

}  // namespace atomopt
