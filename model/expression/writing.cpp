#include "model/polynomial/writing.hpp"

#include "model/expression/node.hpp"
#include "model/polynomial/algebra.hpp"
#include "model/polynomial/flint.hpp"

namespace atomopt {
namespace {

/// Below the limit of nesting, so that the text of a writing can be read back.
constexpr int most_written_parts = 4000;

bool is_leaf(const Polynomial& polynomial) {
  return polynomial.basis() == Basis::monomial && (polynomial.degree() <= most_plain_degree || is_sparse(polynomial));
}

Expression::Node::Kind kind_of(char operation) {
  using Kind = Expression::Node::Kind;
  if (operation == '+' || operation == '-') return operation == '+' ? Kind::add : Kind::subtract;
  return operation == '*' ? Kind::multiply : Kind::power;
}

}  // namespace

const Expression* writing_of(const Polynomial& polynomial) {
  const std::optional<Expression>& writing = polynomial.storage().writing;
  return writing ? &*writing : nullptr;
}

Polynomial with_writing(Polynomial result, const Polynomial& left, char operation, const Polynomial& right,
                        Writing writing) {
  const int parts = left.storage().written_parts + right.storage().written_parts + 1;
  if ((parts == 1 && writing == Writing::inherit) || parts > most_written_parts ||
      result.degree() <= most_expanded_degree || framed_series(result) != nullptr || writing_of(result) != nullptr)
    return result;
  std::vector<Expression> operands;
  for (const Polynomial* operand : {&left, &right}) {
    if (writing_of(*operand) == nullptr && !is_leaf(*operand)) return result;
    operands.push_back(writing_of(*operand) != nullptr ? *writing_of(*operand) : Expression(*operand));
  }
  // Nothing else holds a new result yet.
  auto& storage = const_cast<Polynomial::Storage&>(result.storage());
  storage.writing = make_node(kind_of(operation), std::move(operands));
  storage.written_parts = parts;
  return result;
}

bool is_sparse(const Polynomial& polynomial) {
  constexpr int degrees_for_a_term = 16;
  return polynomial.degree() > most_plain_degree && polynomial.basis() == Basis::monomial &&
         framed_series(polynomial) == nullptr && nonzero_count(polynomial) <= polynomial.degree() / degrees_for_a_term;
}

bool has_structure(const Polynomial& polynomial) {
  return polynomial.degree() > most_plain_degree && (writing_of(polynomial) != nullptr || is_sparse(polynomial));
}

}  // namespace atomopt
