// Connected components of a graph, by union and find.
#pragma once

#include <numeric>
#include <vector>

namespace atomopt {

class Components {
 public:
  explicit Components(int size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  void join(int one, int other) { parent_[root(one)] = root(other); }

  /// Each group ascending, and the groups in the order of their first members.
  std::vector<std::vector<int>> groups() {
    std::vector<std::vector<int>> result;
    std::vector<int> place(parent_.size(), -1);
    for (int member = 0; member < static_cast<int>(parent_.size()); ++member) {
      int& group = place[root(member)];
      if (group < 0) {
        group = static_cast<int>(result.size());
        result.emplace_back();
      }
      result[group].push_back(member);
    }
    return result;
  }

 private:
  int root(int member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  std::vector<int> parent_;
};

}  // namespace atomopt
