#include "duals/cover/findings.hpp"

#include <algorithm>

namespace atomopt {

void merge_regions(std::vector<Region>& regions) {
  std::ranges::sort(regions, [](const Region& a, const Region& b) { return a.from < b.from; });
  std::vector<Region> merged;
  for (Region& region : regions) {
    if (merged.empty() || region.from > merged.back().to) {
      merged.push_back(std::move(region));
      continue;
    }
    Region& last = merged.back();
    last.to = std::max(last.to, region.to);
    // An unknown floor compares below every known one.
    last.floor = std::min(last.floor, region.floor);
  }
  regions = std::move(merged);
}

}  // namespace atomopt
