// From the measure that the exchange ends with to atoms that the checker accepts.
#pragma once

#include "atomic/exchange.hpp"
#include "check/atom_bound.hpp"

namespace atomopt {

struct CheckedAtoms {
  AtomsArgument argument;
  AtomBound bound;
};

/// The first of several measures whose bound reaches `wanted`, or else the best. Nothing if the checker accepts none.
std::optional<CheckedAtoms> atoms_for_bound(const LinearDesign& design, Exchange& exchange, const Rational& wanted,
                                            Watch& watch);
/// After a conflict.
std::optional<CheckedAtoms> atoms_for_refutation(const LinearDesign& design, const Exchange& exchange, Watch& watch);

/// For a point at which no unknown has a part in a constraint, as 0 is for V(x) > 0 if V(0) must be 0.
std::optional<CheckedAtoms> lone_refuting_atom(const LinearDesign& design, int constraint, const Rational& position,
                                               long bits, Watch& watch);

}  // namespace atomopt
