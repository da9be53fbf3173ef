// The enclosure of a sum over data.
#pragma once

#include "model/enclosure/balls/node_rules.hpp"
#include "model/expression/data_sum.hpp"

namespace atomopt {

/// `any_row` is the enclosure of the term with each datum anywhere in its column, and `of_term` the evaluator that gave
/// it. That settles domains and rays at the cost of one row. A pass over the rows in doubles then gives sharp values,
/// with all their error in the first term of the series. `self` stands for the obstacle or the jump, which lies in some
/// row.
Enclosure enclose_rows(const RowTape& rows, int self, const Enclosure& any_row, Evaluator& of_term,
                       const Segment& segment, Watch& watch);

}  // namespace atomopt
