// Takes states that do not show in the response out of a model, exactly.
#pragma once

#include "model/systems/axis_poles.hpp"

namespace atomopt {

class ReducedModel {
 public:
  /// Without the states that the pattern of zeros hides. The model must outlive this.
  explicit ReducedModel(const StateSpace& given);

  /// Drops every mode at the roots of these factors, none of which may be a pole of the response.
  void drop(const std::vector<AxisFactor>& hidden);

  /// It has no more inputs than outputs.
  const StateSpace& system() const { return reduced_ ? *reduced_ : given_; }
  /// As in ResponseProof.
  const std::vector<SparseMatrix>& steps() const { return steps_; }

 private:
  /// Drops what `find` gives from both sides in turn, until nothing is left to find.
  void drop_all(const std::function<SparseMatrix(const StateSpace&)>& find);

  const StateSpace& given_;
  std::optional<StateSpace> reduced_;
  std::vector<SparseMatrix> steps_;
};

}  // namespace atomopt
