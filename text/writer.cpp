#include "text/writer.hpp"

#include <fmt/format.h>

#include <array>
#include <atomopt/design_problem.hpp>

#include <algorithm>

#include "model/polynomial/algebra.hpp"
#include "model/polynomial/framed_series.hpp"
#include "model/polynomial/writing.hpp"
#include "model/problem/multivariate.hpp"
#include "model/systems/response.hpp"

namespace atomopt {
namespace {

std::string power_text(std::string_view name, long exponent) {
  if (exponent == 0) return "";
  return exponent == 1 ? std::string(name) : fmt::format("{}^{}", name, exponent);
}

std::string text_of(const Polynomial& polynomial, const std::vector<std::string>& names) {
  return polynomial.to_string(names.empty() ? "x" : names.front());
}

std::string text_of(const Expression& expression, const std::vector<std::string>& names) {
  return expression.to_string(names.empty() ? "x" : names.front());
}

std::string text_of(const MultivariatePolynomial& polynomial, const std::vector<std::string>& names) {
  return polynomial.to_string(names);
}

template <class Entry>
std::string text_of(const SymmetricMatrix<Entry>& matrix, const std::vector<std::string>& names) {
  if (matrix.size() == 1) return text_of(matrix(0, 0), names);
  std::string text = "[";
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j < matrix.size(); ++j) {
      if (i + j > 0) text += j == 0 ? "; " : ", ";
      text += text_of(matrix(i, j), names);
    }
  }
  return text + "]";
}

std::string text_of(const SparseMatrix& matrix) {
  std::string text = "[";
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.columns(); ++j) {
      const auto entry = matrix.row(i).find(j);
      if (i + j > 0) text += j == 0 ? ";\n  " : ", ";
      text += entry == matrix.row(i).end() ? "0" : entry->second.str();
    }
  }
  return text + "]";
}

std::string text_of(const Response& gain, const std::vector<std::string>& names) {
  const StateSpace& system = gain.system;
  const std::string point =
      fmt::format("1i*({})*{}", gain.rate.pis == 0 ? gain.rate.rational.str() : gain.rate.pis.str() + "*pi",
                  text_of(Polynomial::variable(), names));
  return fmt::format("norm({}*inv({}*eye({}) - {})*{} + {})", text_of(system.c),
                     system.is_discrete ? "exp(" + point + ")" : point, system.states(), text_of(system.a),
                     text_of(system.b), text_of(system.d));
}

std::string_view relation_text(Relation relation) {
  if (relation == Relation::zero) return "==";
  return relation == Relation::positive ? ">" : ">=";
}

}  // namespace

std::string variable_name(int index, const std::vector<std::string>& names) {
  return index < count(names) ? names[index] : fmt::format("x{}", index + 1);
}

std::string matrix_text(const PolynomialMatrix& matrix, const std::vector<std::string>& names) {
  return text_of(matrix, names);
}

std::string matrix_text(const MultivariateMatrix& matrix, const std::vector<std::string>& names) {
  return text_of(matrix, names);
}

void append_term(std::string& sum, std::string_view number, std::string_view factor) {
  const bool negative = number.starts_with('-');
  if (negative) number.remove_prefix(1);
  if (!sum.empty()) sum += negative ? " - " : " + ";
  if (sum.empty() && negative) sum += "-";
  if (number != "1" || factor.empty()) sum += number;
  if (number != "1" && !factor.empty()) sum += "*";
  sum += factor;
}

std::string Polynomial::to_string(std::string_view name) const {
  if (const FramedSeries* framed = framed_series(*this);
      framed != nullptr && framed->series.basis() == Basis::chebyshev)
    return framed->series.to_string("(" + framed->frame.t().to_string(name) + ")");
  if (has_structure(*this) && writing_of(*this) != nullptr) return writing_of(*this)->to_string(name);
  std::string sum;
  for (int k = degree(); k >= 0; --k) {
    if (!coefficient_exponent(*this, k)) continue;
    const bool as_chebyshev = basis() == Basis::chebyshev && k > 1;
    append_term(sum, to_exact_text(coefficient(k)),
                as_chebyshev ? fmt::format("T({}, {})", k, name) : power_text(name, k));
  }
  return sum.empty() ? "0" : sum;
}

std::string MultivariatePolynomial::to_string(const std::vector<std::string>& names) const {
  std::vector<const std::pair<const Monomial, Rational>*> order;
  order.reserve(terms_.size());
  for (const auto& term : terms_) order.push_back(&term);
  std::stable_sort(order.begin(), order.end(), [](auto* a, auto* b) { return a->first.size() > b->first.size(); });
  std::string sum;
  for (const auto* term : order) {
    const Monomial& monomial = term->first;
    std::string factors;
    for (auto run = monomial.begin(); run != monomial.end();) {
      const auto end = std::upper_bound(run, monomial.end(), *run);
      factors.append(factors.empty() ? "" : "*").append(power_text(variable_name(*run, names), end - run));
      run = end;
    }
    append_term(sum, to_exact_text(term->second), factors);
  }
  return sum.empty() ? "0" : sum;
}

template <class Entry>
std::string BasicProblem<Entry>::to_string() const {
  std::string text = (sense_ == Sense::minimize ? "minimize " : "maximize ") + text_of(objective_, names_) + "\n";
  if (!constraints_.empty()) text += "subject to\n";
  for (const BasicConstraint<Entry>& constraint : constraints_) {
    text += fmt::format("  {} {} 0\n", text_of(constraint.matrix, names_), relation_text(constraint.relation));
  }
  return text;
}

std::string ExpressionProblem::to_string() const {
  std::string text = sense_ == Sense::minimize ? "minimize " : "maximize ";
  text += (response_ ? text_of(*response_, names_) : text_of(objective_, names_)) + "\n";
  if (!constraints_.empty()) text += "subject to\n";
  for (const Alternatives& constraint : constraints_) {
    std::string cases;
    for (const std::vector<ExpressionConstraint>& parts : constraint.cases) {
      std::string all;
      for (const ExpressionConstraint& part : parts)
        all += fmt::format("{}{} {} 0", all.empty() ? "" : " and ", text_of(part.matrix, names_),
                           relation_text(part.relation));
      cases += (cases.empty() ? "" : " or ") + (parts.size() > 1 ? "(" + all + ")" : all);
    }
    text += "  " + cases + "\n";
  }
  return text;
}

std::string DesignProblem::to_string() const {
  constexpr std::array types{"", "double ", "float "};
  std::string text;
  for (const Unknowns& each : unknowns_) {
    text += fmt::format("{}{}{}{}", text.empty() ? "find " : ", ", types.at(static_cast<int>(each.type)),
                        each.shape == Unknowns::Shape::symmetric ? "symmetric " : "", each.name);
    if (each.shape == Unknowns::Shape::list) text += fmt::format("[{}]", each.columns);
    if (each.shape > Unknowns::Shape::list) text += fmt::format("[{}, {}]", each.rows, each.columns);
  }
  text += fmt::format("\n{} {}\n", sense_ == Sense::minimize ? "minimize" : "maximize", objective_.to_string());
  if (!constraints_.empty()) text += "subject to\n";
  for (const auto& [relation, range] : constraints_) {
    const std::string name = range ? range->variable : "x";
    text += fmt::format("  {} {} 0", text_of(relation.matrix, {name}), relation_text(relation.relation));
    if (range)
      text += fmt::format(" for {} in {}{}, {}{}", name, range->includes_from ? '[' : '(', range->from.to_string(),
                          range->to.to_string(), range->includes_to ? ']' : ')');
    text += "\n";
  }
  return text;
}

template std::string BasicProblem<Polynomial>::to_string() const;
template std::string BasicProblem<MultivariatePolynomial>::to_string() const;

}  // namespace atomopt
