// A polynomial in one variable while it is being read.
#pragma once

#include <atomopt/polynomial.hpp>
#include <optional>

namespace atomopt {

/// Keeps single terms apart, so that a sum of n terms or a Horner form of degree n costs n steps and not n^2.
class TermSum {
 public:
  explicit TermSum(Rational constant) : constant_(std::move(constant)) {}
  explicit TermSum(Polynomial expanded) : expanded_(std::move(expanded)) {}
  static TermSum variable(int index);

  /// The value, if this is a constant.
  std::optional<Rational> constant() const;
  /// An upper bound.
  int degree() const;
  Polynomial finish() const;

  void add(TermSum&& other);
  void scale(const Rational& factor);
  void multiply(TermSum&& other);
  void raise(int exponent);
  /// Replaces this by T_degree(this).
  void apply_chebyshev(int degree);

 private:
  using Terms = std::map<int, Rational>;

  TermSum() = default;
  bool only_powers() const { return chebyshev_.empty() && expanded_.is_zero(); }
  bool is_plain_constant() const { return only_powers() && powers_.empty(); }
  bool is_single_power() const { return only_powers() && powers_.size() == 1 && constant_ == 0; }

  Rational constant_;
  /// The key plus `shift_` is the exponent, which is positive.
  Terms powers_;
  int shift_ = 0;
  Terms chebyshev_;
  /// What those are taken of, unless it is x. It has degree 1.
  std::optional<Polynomial> argument_;
  Polynomial expanded_;
};

}  // namespace atomopt
