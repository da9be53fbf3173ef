// The intervals that a sweep has yet to examine, lowest bound first.
#pragma once

#include <algorithm>
#include <map>

#include "duals/cover/findings.hpp"
#include "model/numbers/real.hpp"

namespace atomopt {

template <class Real>
struct Cell {
  Cell part(const Real& part_from, const Real& part_to) const {
    Cell result = *this;
    result.from = part_from;
    result.to = part_to;
    return result;
  }

  Real from;
  Real to;
  /// A proven lower bound of f.
  Real floor;
  /// The curved constraints that may fail here.
  std::vector<int> doubtful;
  /// Halvings at about this distance from 0, and cuts toward 0 itself.
  int halvings = 0;
  int zero_cuts = 0;
  /// Levels to go before another descent is worth a try.
  int wait = 0;
  /// Levels in a row at which a constraint was lost in rounding noise.
  int blind_levels = 0;
};

template <class Real>
class CellQueue {
 public:
  /// What the sweep leaves to a later stage goes to `open`.
  explicit CellQueue(std::vector<Region>& open) : open_(open) {}

  bool empty() const { return heap_.empty(); }

  void push(Cell<Real> cell) {
    heap_.push_back(std::move(cell));
    std::ranges::push_heap(heap_, std::greater(), &Cell<Real>::floor);
  }

  Cell<Real> pop() {
    std::ranges::pop_heap(heap_, std::greater(), &Cell<Real>::floor);
    Cell<Real> lowest = std::move(heap_.back());
    heap_.pop_back();
    return lowest;
  }

  void leave_open(const Real& from, const Real& to, const Real& floor) {
    open_.push_back(
        {to_rational(from), to_rational(to), isfinite(floor) ? std::optional(to_rational(floor)) : std::nullopt});
  }

  void leave_all_open() {
    for (const Cell<Real>& cell : heap_) leave_open(cell.from, cell.to, cell.floor);
    heap_.clear();
    merge_regions(open_);
  }

  /// Notes an interval around a stationary point, which needs no cells any more.
  void settle(Real from, Real to) {
    for (auto after = settled_.upper_bound(to); after != settled_.begin() && std::prev(after)->second >= from;) {
      from = std::min(from, std::prev(after)->first);
      to = std::max(to, std::prev(after)->second);
      after = settled_.erase(std::prev(after));
    }
    settled_.emplace(std::move(from), std::move(to));
  }

  bool is_settled(const Real& x) const {
    const auto after = settled_.upper_bound(x);
    return after != settled_.begin() && x <= std::prev(after)->second;
  }

  /// If the cell meets a settled interval, queues its parts outside the first such one.
  bool trim(const Cell<Real>& cell) {
    auto met = settled_.upper_bound(cell.from);
    if (met != settled_.begin() && std::prev(met)->second > cell.from) --met;
    if (met == settled_.end() || met->first >= cell.to) return false;
    if (cell.from < met->first) push(cell.part(cell.from, met->first));
    if (met->second < cell.to) push(cell.part(met->second, cell.to));
    return true;
  }

 private:
  std::vector<Region>& open_;
  std::vector<Cell<Real>> heap_;
  /// Disjoint, from their left ends to their right ends.
  std::map<Real, Real> settled_;
};

}  // namespace atomopt
