// The two examples of Shor, Stetsyuk and Berezovskyi: three orthonormal vectors and diagonal matrices.
#include <array>

#include "print.hpp"

namespace {

using atomopt::StiefelVariant;

atomopt::BoundResult bound(const char* name, const atomopt::Rows& diagonals, StiefelVariant variant,
                           atomopt::Redundant redundant = atomopt::Redundant::none) {
  std::vector<atomopt::Rows> matrices;
  for (const std::vector<double>& d : diagonals) matrices.push_back({{d[0], 0, 0}, {0, d[1], 0}, {0, 0, d[2]}});
  atomopt::BoundResult result = atomopt::bound(atomopt::stiefel_problem(matrices, variant), {.redundant = redundant});
  example::print(name, result);
  return result;
}

/// The bounds in variants R, Z and N, and in R with redundant constraints.
bool show(const atomopt::Rows& diagonals, const std::array<double, 4>& expected) {
  return example::has_bound(bound("  R: real entries", diagonals, StiefelVariant::real), expected[0]) &&
         example::has_bound(bound("  Z: integer entries", diagonals, StiefelVariant::integer), expected[1]) &&
         example::has_bound(bound("  N: entries 0 or 1", diagonals, StiefelVariant::natural), expected[2]) &&
         example::has_bound(
             bound("  R with orthonormal columns", diagonals, StiefelVariant::real, atomopt::Redundant::automatic),
             expected[3]);
}

}  // namespace

int main() {
  std::printf("example 1: every bound is exact\n");
  bool as_in_the_paper = show({{-1, 2, 3}, {4, -5, 6}, {7, 8, -9}}, {-15, -15, -15, -15});
  std::printf("example 2: every orthogonal matrix gives 15\n");
  as_in_the_paper &= show({{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}, {12, 12, 15, 15});

  // A small change in two entries picks one of the six permutation matrices.
  for (const atomopt::Rows& diagonals :
       {atomopt::Rows{{0.9999, 2, 3}, {4, 4.9999, 6}, {7, 8, 9}}, {{1, 2, 3}, {4, 4.9999, 6}, {6.9999, 8, 9}}}) {
    const atomopt::BoundResult result = bound("example 2 in variant N, perturbed", diagonals, StiefelVariant::natural);
    example::print("the vectors, one after another", {result.point.value_or(std::vector<double>())});
    as_in_the_paper &= example::has_bound(result, 14.9998) && result.exact;
  }
  return as_in_the_paper ? 0 : 1;
}
