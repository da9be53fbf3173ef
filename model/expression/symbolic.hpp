// Exact real numbers as sums of products of powers, in a form in which equal terms meet: 2^3 - 8 and pi^2 - pi^2 are 0.
#pragma once

#include <map>
#include <memory>
#include "model/numbers/place.hpp"

namespace atomopt {

struct Elementary;
class Symbolic;

/// A number that the rules below do not take apart.
struct Leaf {
  enum class Kind {
    pi,
    /// The value of the node `index` of a tape.
    node,
    /// The argument itself, under a power that is not multiplied out.
    base,
    /// Of an argument that is one product, with the weight 1.
    exp,
    log,
    /// The Taylor coefficient `index` of `function` at the argument.
    call
  };

  friend bool operator<(const Leaf& one, const Leaf& other);
  friend bool operator==(const Leaf& one, const Leaf& other) { return !(one < other) && !(other < one); }

  Kind kind = Kind::pi;
  bool is_positive = true;
  std::shared_ptr<const Symbolic> argument = {};
  int index = 0;
  const Elementary* function = nullptr;
};

/// Every operation is an identity wherever its operands and its result are defined. Two forms may yet be one number.
class Symbolic {
 public:
  /// Leaves with their exponents, none of which is 0.
  using Product = std::map<Leaf, Rational>;

  Symbolic() = default;
  Symbolic(const Rational& value);
  Symbolic(int value) : Symbolic(Rational(value)) {}
  Symbolic(const Place& place);
  explicit Symbolic(Leaf leaf) { terms_[{{std::move(leaf), 1}}] = 1; }
  static Symbolic term(Product product, Rational weight = 1);
  static Symbolic call(const Elementary& function, const Symbolic& argument, int coefficient = 0);

  /// With their weights, none of which is 0.
  const std::map<Product, Rational>& terms() const { return terms_; }
  bool is_zero() const { return terms_.empty(); }
  std::optional<Rational> rational() const;
  std::optional<Place> place() const;
  /// The weight of the term that is pi.
  Rational pis() const;
  /// Whether more arithmetic on it would be slow.
  bool is_long() const;

  friend bool operator==(const Symbolic& one, const Symbolic& other) = default;
  friend Symbolic operator+(Symbolic left, const Symbolic& right);
  friend Symbolic operator*(const Symbolic& left, const Symbolic& right);
  friend Symbolic operator-(const Symbolic& left, const Symbolic& right) { return left + Symbolic(-1) * right; }

 private:
  void add(const Product& product, const Rational& weight);
  long length() const;

  std::map<Product, Rational> terms_;
};

/// A base of 0 needs a positive exponent.
Symbolic power(const Symbolic& base, const Rational& exponent);
Symbolic exp(const Symbolic& exponent);
/// The argument must not be 0.
Symbolic log(const Symbolic& argument);

}  // namespace atomopt
