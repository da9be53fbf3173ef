#include "duals/cover/constraint_blocks.hpp"

#include "sdp/block_finder.hpp"
#include "sdp/spectrum.hpp"

namespace atomopt {

std::vector<ConstraintBlock> split_constraint(const RoundedMatrix<double>& matrix) {
  constexpr int least_size = 32;
  if (matrix.size() < least_size) return {};
  Family family{matrix.size(), std::vector<std::vector<Family::Entry>>(matrix.length())};
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = 0; j <= i; ++j) {
      for (int k = 0; k < matrix.length(); ++k) {
        const double value = matrix.entry(i, j).coefficients[k];
        if (!(std::abs(value) < 1e100)) return {};
        if (value != 0) family.members[k].push_back({i, j, value});
      }
    }
  }
  const BlockSplit split = find_blocks(family, 1e-10);
  if (split.sizes.size() < 2) return {};
  std::vector<ConstraintBlock> blocks;
  for (int part = 0, start = 0; part < count(split.sizes); start += split.sizes[part++]) {
    if (split.is_copy[part]) continue;
    std::vector<double> values;
    for (int i = 0; i < split.sizes[part]; ++i) {
      for (int j = 0; j <= i; ++j) {
        for (int k = 0; k < matrix.length(); ++k) values.push_back(split.blocks[k][part](i, j));
      }
    }
    blocks.push_back({{matrix.basis(), split.sizes[part], matrix.length(), std::move(values)},
                      to_rows(split.h.middleCols(start, split.sizes[part]))});
  }
  return blocks;
}

}  // namespace atomopt
