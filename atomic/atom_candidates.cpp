#include "atomic/atom_candidates.hpp"

#include "duals/cover/descent.hpp"
#include "moments/scaled_problem.hpp"

namespace atomopt {

std::vector<LandedAtom> land_atoms(const Problem& problem, const Frame& frame, const std::vector<Atom>& atoms) {
  // Short enough not to step over a basin.
  constexpr double first_stride = 1e-4;
  const ScaledProblem scaled(problem, frame, Basis::chebyshev);
  const Box box(scaled.problem);
  const Rational from = box.from ? std::max(box.from->position, Rational(-1)) : -1;
  const Rational to = box.to ? std::min(box.to->position, Rational(1)) : 1;
  WindowProblem<double> window(scaled.problem, box, from, to);
  std::vector<LandedAtom> landed;
  for (const Atom& atom : atoms) {
    if (!isfinite(atom.position)) continue;
    double t = to_double(frame.to_t(exact(atom.position)));
    if (window.from() <= t && t <= window.to() && window.looks_feasible(t)) {
      if (const std::optional<StationaryPoint<double>> point = descend(window, t, first_stride)) t = point->position;
    }
    if (isfinite(t)) landed.push_back({frame.to_x(exact(t)), atom.weight});
  }
  return landed;
}

}  // namespace atomopt
