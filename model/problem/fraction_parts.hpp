// A rational problem on a part of the line where none of its kinks and poles lie: there each node is one fraction.
#pragma once

#include "model/expression/fraction.hpp"
#include "model/problem/scalar_problem.hpp"

namespace atomopt {

/// The signs of polynomials on one part of the line.
class SignOracle {
 public:
  virtual ~SignOracle() = default;
  /// Nothing unless it is shown to be the same throughout.
  virtual std::optional<int> sign(const Polynomial& polynomial) = 0;
  /// For a polynomial that is known to have no root here.
  virtual std::optional<int> sign_without_roots(const Polynomial& polynomial) { return sign(polynomial); }
};

/// Remembers the fractions, since most parts of the line share them.
class FractionParts {
 public:
  /// All that the problem uses must be rational. It must outlive this.
  FractionParts(const ScalarProblem& problem, Watch& watch) : problem_(problem), watch_(watch) {}

  class Part {
   public:
    Part(FractionParts& whole, SignOracle& oracle) : whole_(whole), oracle_(oracle) {}

    /// Nothing if the signs do not show it.
    std::optional<bool> is_feasible();
    /// Null unless it is shown to be defined.
    const Fraction* minimand() { return value(whole_.problem_.minimand).fraction; }
    std::optional<int> sign(const Fraction& fraction);

   private:
    struct Value {
      const Fraction* fraction = nullptr;
      bool is_undefined = false;
    };

    const Value& value(int node);
    Value compute(int node);
    std::optional<bool> holds(const std::vector<SignCondition>& conditions);

    FractionParts& whole_;
    SignOracle& oracle_;
    std::unordered_map<int, Value> values_;
  };

 private:
  const Fraction& fraction(int node, const std::vector<const Fraction*>& operands);

  const ScalarProblem& problem_;
  Watch& watch_;
  std::map<std::pair<int, std::vector<const Fraction*>>, Fraction> fractions_;
};

}  // namespace atomopt
