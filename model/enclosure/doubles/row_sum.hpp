// Encloses a sum over data in doubles, in one pass over its rows.
#pragma once

#include "model/enclosure/doubles/row_model.hpp"
#include "model/expression/data_sum.hpp"
#include "model/support/watch.hpp"

namespace atomopt {

class RowSum {
 public:
  /// Nothing if a step that depends on the data needs a function other than exp and log. The rows must outlive it.
  static std::optional<RowSum> of(const RowTape& rows);

  struct Total {
    RowModel model;
    /// Whether some row may take more than one branch.
    bool may_jump = false;
  };
  /// `shared` gives the model of a node that is the same in all rows.
  Total total(const std::function<RowModel(int node)>& shared, Watch& watch);

 private:
  struct Step {
    int node = 0;
    /// The weights, or the exponent.
    std::vector<RowModel> numbers = {};
    bool is_exp = false;
  };

  explicit RowSum(const RowTape& rows) : rows_(&rows), models_(rows.tape.size()) {}
  RowModel from_operands(const Step& step, int row, bool& may_jump) const;

  const RowTape* rows_;
  std::vector<int> shared_;
  /// Those that depend on the data, operands first.
  std::vector<Step> steps_;
  std::vector<RowModel> models_;
};

}  // namespace atomopt
