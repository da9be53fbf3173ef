#include "model/problem/rational_problem.hpp"

#include <algorithm>

namespace atomopt {
namespace {

/// Taking out a higher root would multiply every degree by as much.
constexpr int most_root_index = 12;

/// offset + phi^-1(key), where offset and key are rational, and are defined along with the conditions of `domain`.
struct RootForm {
  bool is_pure_root() const { return key && offset.rational_value() == 0; }

  Combination offset;
  std::optional<Combination> key = {};
  int index = 1;
  std::vector<SignCondition> domain = {};
};

class RootRemoval {
 public:
  explicit RootRemoval(Tape& tape) : tape_(tape), forms_(tape.size()) {
    for (int node = 0; node < count(forms_); ++node) {
      if (!tape_[node].is_rational) forms_[node] = derive(TapeNode(tape_[node]));
    }
  }

  std::optional<RootForm> form_of(int node) const {
    return tape_[node].is_rational ? RootForm{tape_.opened(node)} : forms_[node];
  }

  /// The sign of offset + phi^-1(key) is that of phi(offset) + key.
  bool rewrite(std::vector<SignCondition>& conditions) {
    std::vector<SignCondition> rewritten;
    for (const SignCondition& condition : conditions) {
      const std::optional<RootForm> form = form_of(condition.node);
      if (!form) return false;
      rewritten.insert(rewritten.end(), form->domain.begin(), form->domain.end());
      rewritten.push_back(
          {tape_.add(form->key ? phi(form->offset, form->index) + *form->key : form->offset), condition.allowed});
    }
    conditions = std::move(rewritten);
    return true;
  }

 private:
  Combination phi(const Combination& s, int index) {
    return index % 2 == 1 ? tape_.power(s, index) : tape_.product(tape_.power(s, index - 1), tape_.absolute(s));
  }

  std::optional<RootForm> derive(const TapeNode& node) {
    std::vector<RootForm> operands;
    std::vector<SignCondition> domain;
    for (const int operand : node.operands) {
      std::optional<RootForm> form = form_of(operand);
      if (!form) return std::nullopt;
      domain.insert(domain.end(), form->domain.begin(), form->domain.end());
      operands.push_back(std::move(*form));
    }
    std::optional<RootForm> form = combine(node, operands);
    if (!form) return std::nullopt;
    form->domain.insert(form->domain.end(), domain.begin(), domain.end());
    const auto identity = [](const SignCondition& condition) {
      return std::pair(condition.node, condition.allowed.negative);
    };
    std::ranges::sort(form->domain, {}, identity);
    const auto are_same = [&](const SignCondition& one, const SignCondition& other) {
      return identity(one) == identity(other);
    };
    form->domain.erase(std::unique(form->domain.begin(), form->domain.end(), are_same), form->domain.end());
    return form;
  }

  std::optional<RootForm> combine(const TapeNode& node, const std::vector<RootForm>& operands) {
    if (operands.empty()) return std::nullopt;
    const RootForm& first = operands.front();
    switch (node.operation) {
      case Primitive::sum:
        return sum(node.weights, operands);
      case Primitive::product:
      case Primitive::quotient:
        return product(node.operation, first, operands[1]);
      case Primitive::power:
        return power(first, node.exponent);
      case Primitive::cbrt:
        return first.key ? std::nullopt : std::optional(RootForm{{}, first.offset, 3});
      case Primitive::abs:
        if (!first.key) return RootForm{tape_.absolute(first.offset)};
        return first.is_pure_root() ? std::optional(RootForm{{}, tape_.absolute(*first.key), first.index})
                                    : std::nullopt;
      default:
        return std::nullopt;
    }
  }

  std::optional<RootForm> sum(const std::vector<Rational>& weights, const std::vector<RootForm>& terms) {
    RootForm result;
    for (int k = 0; k < count(terms); ++k) {
      const RootForm& term = terms[k];
      result.offset = std::move(result.offset) + weights[k] * term.offset;
      if (!term.key) continue;
      if (weights[k] == 0) {
        result.domain.push_back({tape_.add(*term.key), SignSet::any()});
        continue;
      }
      if (result.key) return std::nullopt;
      result.key = tape_.product(phi(Polynomial(weights[k]), term.index), *term.key);
      result.index = term.index;
    }
    return result;
  }

  /// phi is multiplicative.
  std::optional<RootForm> product(Primitive operation, RootForm left, RootForm right) {
    const auto join = [&](const Combination& one, const Combination& other) {
      return operation == Primitive::product ? tape_.product(one, other) : tape_.quotient(one, other);
    };
    if (!left.key && operation == Primitive::product) std::swap(left, right);
    if (!right.key) {
      RootForm result{join(left.offset, right.offset), std::nullopt, left.index};
      if (left.is_pure_root()) result.offset = {};
      if (left.key) result.key = join(*left.key, phi(right.offset, left.index));
      return result;
    }
    if (!right.is_pure_root()) return std::nullopt;
    if (!left.key) return RootForm{{}, join(phi(left.offset, right.index), *right.key), right.index};
    if (!left.is_pure_root() || left.index != right.index) return std::nullopt;
    return RootForm{{}, join(*left.key, *right.key), left.index};
  }

  std::optional<RootForm> power(const RootForm& base, const Rational& exponent) {
    if (is_integer(exponent)) {
      if (!base.key) return RootForm{tape_.power(base.offset, exponent)};
      return base.is_pure_root() ? std::optional(RootForm{{}, tape_.power(*base.key, exponent), base.index})
                                 : std::nullopt;
    }
    if (base.key || denominator(exponent) > most_root_index || exponent > most_root_index) return std::nullopt;
    return RootForm{{},
                    tape_.power(base.offset, Rational(numerator(exponent))),
                    denominator(exponent).convert_to<int>(),
                    {{tape_.add(base.offset), {false, true, true}}}};
  }

  Tape& tape_;
  /// For the nodes that are not rational as they stand.
  std::vector<std::optional<RootForm>> forms_;
};

}  // namespace

std::optional<RationalProblem> RationalProblem::of(ScalarProblem problem) {
  RootRemoval removal(problem.tape);
  const std::optional<RootForm> objective = removal.form_of(problem.minimand);
  if (!objective) return std::nullopt;
  const std::optional<Rational> offset = objective->key ? objective->offset.rational_value() : Rational(0);
  if (!offset) return std::nullopt;
  for (SignCases& cases : problem.constraints) {
    for (std::vector<SignCondition>& conditions : cases) {
      if (!removal.rewrite(conditions)) return std::nullopt;
    }
  }
  problem.constraints.push_back({objective->domain});
  problem.minimand = problem.tape.add(objective->key.value_or(objective->offset));
  return RationalProblem{std::move(problem), *offset, objective->key ? objective->index : 1};
}

Rational RationalProblem::key_for(const Rational& value) const {
  return (value - offset) * power(abs(value - offset), index - 1);
}

}  // namespace atomopt
