// certify for callers that already hold a watch.
#pragma once

#include <atomopt/solve.hpp>

#include "model/support/watch.hpp"

namespace atomopt {

/// Ignores the control in the options.
Certification certify(const Problem& problem, const Rational& candidate, const CertifyOptions& options, Watch& watch);

}  // namespace atomopt
