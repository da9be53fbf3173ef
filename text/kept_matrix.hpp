// Matrices that the reader keeps whole, in the hope that the objective is the gain of a state-space model.
#pragma once

#include <atomopt/systems.hpp>
#include <variant>

#include "model/systems/response.hpp"

namespace atomopt {

/// Thrown at any step that does not lead to such a gain. The text is then read entry by entry.
struct NoResponse {};

/// A value on the way from A, B, C and D to the gain. Shapes that do not fit are bad input.
class KeptMatrix {
 public:
  explicit KeptMatrix(SparseMatrix constant) : value_(std::move(constant)) {}

  void add(KeptMatrix other);
  /// The scalar counts as a matrix with one entry.
  void add(const Rational& scalar);
  void scale(const Rational& factor);
  void scale(const ComplexExpression& factor);
  void multiply(KeptMatrix right);
  void transpose();
  void invert();
  /// By norm, or by abs if there must be one entry.
  void take_gain(bool needs_scalar);

  std::shared_ptr<const Response> finish(std::function<Expression()> expand) &&;

 private:
  /// weight * point * I + offset
  struct Shifted {
    Rational weight;
    ComplexExpression point;
    SparseMatrix offset;
  };
  struct Model {
    StateSpace system;
    Place rate;
    /// Whether the point is the conjugate of the usual one. That makes no difference to a gain.
    bool is_mirrored = false;
    bool is_gain = false;
  };

  std::pair<int, int> shape() const;
  /// Null for any other value.
  Model* model();
  /// A constant as a model without states, in the frequency of the other.
  Model as_model_beside(const Model& other) &&;

  std::variant<SparseMatrix, Shifted, Model> value_;
};

}  // namespace atomopt
