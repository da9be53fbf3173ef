// A semidefinite program with its blocks split, and the way back.
#pragma once

#include "sdp/block_finder.hpp"
#include "sdp/solver.hpp"

namespace atomopt {

class Splitting {
 public:
  enum class Effort { permutations, where_it_pays, finest };

  /// `original` must outlive this.
  Splitting(const SemidefiniteProgram& original, Effort effort, double tolerance);

  bool is_trivial() const { return trivial_; }
  /// Empty if the splitting is trivial, unless the finest one was asked for.
  const SemidefiniteProgram& program() const { return program_; }
  /// The sizes of all blocks, copies included.
  const std::vector<int>& found_sizes() const { return found_sizes_; }
  double residual() const { return residual_; }

  /// Puts Y into the original blocks. After a rotation, measures the residuals again on the original data.
  void map_back(SdpOutcome& outcome) const;

 private:
  /// Rows of an original block that no entry ties to its other rows.
  struct Component {
    int block = 0;
    std::vector<int> rows;
    std::vector<const SemidefiniteProgram::Entry*> entries;
    BlockSplit split;
    /// Its first block in the new program.
    int first_block = 0;
  };

  void find_components();
  Family family_of(const Component& component) const;
  void write(Component& component, Effort effort);
  void remeasure(SdpOutcome& outcome) const;

  const SemidefiniteProgram& original_;
  std::vector<Component> components_;
  /// For each original block and row, the row within its component.
  std::vector<std::vector<int>> positions_;
  SemidefiniteProgram program_;
  std::vector<int> found_sizes_;
  double residual_ = 0;
  bool trivial_ = true;
  bool rotated_ = false;
};

}  // namespace atomopt
