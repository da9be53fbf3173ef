// Semidefinite blocks whose entries are exact affine functions of some unknowns, with an exact presolve.
#pragma once

#include <atomopt/numbers.hpp>
#include <map>
#include <set>

#include "model/support/watch.hpp"

namespace atomopt {

class AffineBlocks {
 public:
  /// A slot is one affine function: an entry of a block, a value that must be zero, or one that is only reported.
  using Column = std::map<int, Rational>;

  /// The slot to maximize.
  static constexpr int objective = 0;

  AffineBlocks() { add_slot(); }

  int add_slot();
  int add_zero_slot();
  /// The program scales row k and column k by 2^exponents[k].
  int add_block(std::vector<long> exponents);
  int entry(int block, int row, int column) const;

  void set_constant(Column constant) { constant_ = std::move(constant); }
  /// Of dependent unknowns, the earlier ones are kept.
  void add_unknown(Column column);

  /// Solves the equations, removes the rows that can only be zero, and drops dependent unknowns.
  /// False if that shows the blocks can never be semidefinite.
  bool presolve(Watch& watch);
  int dependent_count() const { return dependent_; }
  /// Whether the objective can grow while no block changes.
  bool objective_is_free() const { return objective_is_free_; }

  /// Demands that the block times this vector is 0, which lets the next presolve do without the pivot's row.
  void impose_kernel(int block, const Column& vector, int pivot);

  int block_count() const { return static_cast<int>(blocks_.size()); }
  const std::vector<long>& exponents(int block) const { return blocks_[block].exponents; }
  /// The rows of a block that the presolve keeps. The block is semidefinite if they are.
  std::vector<int> kept_rows(int block) const;
  int slot_count() const { return static_cast<int>(users_.size()); }
  const Column& constant() const { return constant_; }
  Rational constant_at(int slot) const;
  const std::vector<Column>& columns() const { return columns_; }
  /// If the kept entries obey fewer equations than there are unknowns, the presolve makes each unknown equal to one
  /// entry, and this lists them. Otherwise it is empty.
  const std::vector<int>& own_slots() const { return own_slots_; }
  /// Every slot's value.
  std::vector<Rational> values(const std::vector<Rational>& unknowns) const;

 private:
  struct Block {
    int first_slot;
    std::vector<bool> kept;
    std::vector<long> exponents;
  };

  void leave_slot_to(int slot, int unknown);
  bool force_zero(int slot);
  std::vector<int> diagonal_slots() const;
  std::optional<bool> remove_zero_rows();
  bool remove_constant_kernel();
  void drop_dependent(Watch& watch);
  void isolate_unknowns(Watch& watch);

  std::vector<Block> blocks_;
  std::vector<int> zero_slots_;
  Column constant_;
  std::vector<Column> columns_;
  /// For each slot, the columns that touch it.
  std::vector<std::set<int>> users_;
  std::vector<int> own_slots_;
  int dependent_ = 0;
  bool objective_is_free_ = false;
};

}  // namespace atomopt
