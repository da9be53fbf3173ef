// Problem text from expressions.
#include <fmt/format.h>

#include <array>

#include "model/expression/data_sum.hpp"
#include "model/expression/pieces.hpp"
#include "model/support/limits.hpp"
#include "model/systems/spectral.hpp"

namespace atomopt {
namespace {

/// How tightly the outermost operation of a text binds.
enum class Binding { sum, product, power, atom };

struct Written {
  std::string at_least(Binding needed) && { return binding >= needed ? std::move(text) : "(" + text + ")"; }

  std::string text;
  Binding binding = Binding::atom;
};

Written written_polynomial(const Polynomial& polynomial, std::string_view name) {
  std::string text = polynomial.to_string(name);
  Binding binding = text.find('^') == std::string::npos ? Binding::atom : Binding::power;
  if (text.find_first_of("*/") != std::string::npos) binding = Binding::product;
  if (text.starts_with('-') || text.find(" + ") != std::string::npos || text.find(" - ") != std::string::npos)
    binding = Binding::sum;
  return {std::move(text), binding};
}

std::string spectral_text(const Spectral& spectral, std::string_view name) {
  constexpr std::array words{"eigmin", "eigmax", "norm"};
  std::string text = words.at(static_cast<int>(spectral.kind)) + std::string("([");
  const ComplexMatrix& matrix = spectral.argument;
  for (int k = 0; k < matrix.rows() * matrix.columns(); ++k) {
    const ComplexExpression& entry = matrix(k / matrix.columns(), k % matrix.columns());
    text += (k == 0 ? "" : k % matrix.columns() == 0 ? "; " : ", ") + real(entry).to_string(name);
    if (!entry.is_real()) text += fmt::format(" + 1i*({})", imag(entry).to_string(name));
  }
  return text + "])";
}

std::string piecewise_text(const Pieces& pieces, std::string_view name) {
  std::string breaks = to_exact_text(pieces.breaks.front());
  std::string functions;
  for (int k = 0; k < count(pieces.functions); ++k) {
    breaks += ", " + to_exact_text(pieces.breaks[k + 1]);
    functions += (k == 0 ? "" : ", ") + pieces.functions[k].to_string(name);
  }
  return fmt::format("piecewise({}, [{}], [{}])", name, breaks, functions);
}

std::string rows_text(const DataSum& sum, std::string_view name) {
  std::string text = sum.term_at(0).to_string(name);
  for (int row = 1; row < sum.rows && text.size() <= limits::text_bytes; ++row)
    text += " + " + sum.term_at(row).to_string(name);
  return text;
}

std::string branch_text(const Expression::Node& node, const std::vector<Written>& operands) {
  const auto are_same = [&](int one, int other) { return &node.operands[one].node() == &node.operands[other].node(); };
  const auto branch = [&](const char* relation, int then, const std::string& otherwise) {
    return fmt::format("if({} {} 0, {}, {})", operands[3].text, relation, operands[then].text, otherwise);
  };
  if (are_same(0, 2)) return branch("==", 1, operands[0].text);
  if (are_same(0, 1)) return branch(">", 2, operands[0].text);
  return branch("<", 0, are_same(1, 2) ? operands[1].text : branch(">", 2, operands[1].text));
}

std::string series_text(Basis basis, const std::vector<Written>& operands) {
  const int length = count(operands) - 1;
  std::string list;
  for (int k = 0; k < length; ++k)
    list += (k == 0 ? "" : ", ") + operands[basis == Basis::chebyshev ? k : length - 1 - k].text;
  return basis == Basis::chebyshev ? fmt::format("chebval({}, [{}])", operands.back().text, list)
                                   : fmt::format("polyval([{}], {})", list, operands.back().text);
}

Written written_node(const Expression::Node& node, std::vector<Written> operands, std::string_view name) {
  using Kind = Expression::Node::Kind;
  const auto infix = [&](Binding left, const char* sign, Binding right, Binding whole) {
    return Written{std::move(operands[0]).at_least(left).append(sign).append(std::move(operands[1]).at_least(right)),
                   whole};
  };
  switch (node.kind) {
    case Kind::polynomial:
      return written_polynomial(node.polynomial, name);
    case Kind::pi:
      return {"pi"};
    case Kind::add:
      return infix(Binding::sum, " + ", Binding::sum, Binding::sum);
    case Kind::subtract:
      return infix(Binding::sum, " - ", Binding::product, Binding::sum);
    case Kind::multiply:
      return infix(Binding::product, "*", Binding::product, Binding::product);
    case Kind::divide:
      return infix(Binding::product, "/", Binding::power, Binding::product);
    case Kind::power:
      return infix(Binding::atom, "^", Binding::atom, Binding::power);
    case Kind::minimum:
      return {fmt::format("min({}, {})", operands[0].text, operands[1].text)};
    case Kind::maximum:
      return {fmt::format("max({}, {})", operands[0].text, operands[1].text)};
    case Kind::by_sign:
      return {branch_text(node, operands)};
    case Kind::angle:
      return {fmt::format("atan2({}, {})", operands[0].text, operands[1].text)};
    case Kind::spectral:
      return {spectral_text(*node.spectral, name)};
    case Kind::piecewise:
      return {piecewise_text(*node.pieces, name)};
    case Kind::datum:
    case Kind::data_sum:
      return {rows_text(*node.sum, name), Binding::sum};
    case Kind::unknown:
      return {node.unknown->name};
    case Kind::series:
      return {series_text(node.basis, operands)};
    case Kind::function:
      break;
  }
  const std::optional<Rational>& order = node.function->order;
  return {fmt::format("{}({}{})", node.function->name(), order ? to_exact_text(*order) + ", " : "", operands[0].text)};
}

}  // namespace

std::string Expression::to_string(std::string_view name) const {
  const auto write = [&](const Expression& expression, std::vector<Written> operands) {
    Written result = written_node(expression.node(), std::move(operands), name);
    if (result.text.size() > limits::text_bytes)
      throw InputError("written out, this expression is past the limit of 64 MB");
    return result;
  };
  return fold<Written>(*this, write).text;
}

}  // namespace atomopt
