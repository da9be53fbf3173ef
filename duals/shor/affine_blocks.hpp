// Semidefinite blocks whose entries are exact affine functions of some unknowns, with an exact presolve.
#pragma once

#include <atomopt/sdp.hpp>
#include <map>
#include <set>

#include "model/watch.hpp"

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

  /// After presolve: minimize -objective, with every block at least margin times the identity.
  SemidefiniteProgram program(const Rational& margin) const;
  /// The rows of a block that the program keeps.
  std::vector<int> kept_rows(int block) const;
  /// Every slot's value at a solution of the program.
  std::vector<Rational> values(const std::vector<Rational>& unknowns) const;

 private:
  struct Block {
    int first_slot;
    std::vector<bool> kept;
    std::vector<long> exponents;
  };

  bool force_zero(int slot);
  Rational constant_at(int slot) const;
  std::vector<int> diagonal_slots() const;
  std::optional<bool> remove_zero_rows();
  void drop_dependent(Watch& watch);

  std::vector<Block> blocks_;
  std::vector<int> zero_slots_;
  Column constant_;
  std::vector<Column> columns_;
  /// For each slot, the columns that touch it.
  std::vector<std::set<int>> users_;
  int dependent_ = 0;
  bool objective_is_free_ = false;
};

}  // namespace atomopt
