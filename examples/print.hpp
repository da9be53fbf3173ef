// Printing for the examples.
#pragma once

#include <atomopt/atomopt.hpp>
#include <cmath>
#include <cstdio>

namespace example {

inline void print(const char* name, const atomopt::Rows& rows) {
  std::printf("%s\n", name);
  for (const std::vector<double>& row : rows) {
    for (const double value : row) std::printf("%9.4f", std::abs(value) < 5e-5 ? 0 : value);
    std::printf("\n");
  }
}

inline void print(const atomopt::AtomsResult& found) {
  std::printf("atoms of order %d: value %.6f\n", found.order, found.value);
  for (const atomopt::Atom& atom : found.atoms)
    std::printf("  position %9.5f  weight %.4f\n", atom.position, atom.weight);
}

inline void print(const atomopt::DualResult& dual) {
  std::printf("\n%s dual of order %d: gap %.8f\n", dual.reduced ? "reduced" : "full", dual.order, dual.gap);
  for (const atomopt::Rows& block : dual.f) print("a block of F", block);
  print("A_x", dual.a);
  print("b_x", {dual.b});
  for (const atomopt::Rows& block : dual.z) print("a block of Z", block);
}

inline void print(double candidate, const atomopt::Certification& judged) {
  std::printf("\ncertify %.4f: %s; the minimum lies in [%s, %s]\n", candidate,
              std::string(to_string(judged.verdict)).c_str(), judged.solution.lower.c_str(),
              judged.solution.upper.c_str());
}

inline void print(const char* name, const atomopt::BoundResult& result) {
  std::printf("%-38s", name);
  if (result.bound) std::printf("bound %10.6f (%s)", *result.bound, result.proven ? "proven" : "estimate");
  if (!result.bound) std::printf("no bound");
  if (result.value) std::printf("  best value %10.6f", *result.value);
  std::printf("\n");
}

inline bool has_bound(const atomopt::BoundResult& result, double expected) {
  return result.bound && std::abs(*result.bound - expected) < 1e-5;
}

}  // namespace example
