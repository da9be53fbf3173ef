#include "duals/cover/precision_ladder.hpp"

#include <algorithm>
#include <numbers>

#include "model/problem/multivariate.hpp"
#include "model/problem/reshaping.hpp"

namespace atomopt {
namespace {

/// Doubles reach 2^1023. The rest is room for sums, derivatives and error bounds.
constexpr double roomy_exponent = 900;
/// A frame costs about degree^3 bit operations, so at high degrees neighbouring regions share one: from degree 80 there
/// are fewer than the most, and from 317 just one.
constexpr int most_frames = 32;
constexpr int frames_times_degree_squared = 200'000;

/// Moves what a sweep found in t into the findings in x.
void absorb(Findings local, const Frame& frame, Findings& findings) {
  if (local.best_point && local.ceiling) findings.offer(frame.to_x(*local.best_point), *local.ceiling);
  for (Candidate& candidate : local.candidates) {
    candidate.position = frame.to_x(candidate.position);
    candidate.error *= frame.radius;
    candidate.alone_within *= frame.radius;
    findings.candidates.push_back(std::move(candidate));
  }
  for (Piece& any : local.pieces) {
    auto& piece = std::get<TaylorPiece>(any);
    piece.from = frame.to_x(piece.from);
    piece.to = frame.to_x(piece.to);
    if (piece.center) piece.center = frame.to_x(*piece.center);
    piece.frame = frame;
    findings.pieces.push_back(std::move(any));
  }
  for (const Region& region : local.open)
    findings.open.push_back({frame.to_x(region.from), frame.to_x(region.to), region.floor});
  findings.stuck = findings.stuck || local.stuck;
  findings.needs_digits = findings.needs_digits || local.needs_digits;
}

/// Sweeps the last `number` of the waiting regions in one frame.
void sweep_last(const SweepTask& task, long bits, int number, std::vector<Region>& waiting, Findings& findings) {
  task.watch.poll();
  const auto first = waiting.end() - number;
  const Frame frame = Frame::around(first->from, waiting.back().to);
  const Problem problem = in_frame(task.problem, frame);
  Findings local;
  local.ceiling = findings.ceiling;
  for (auto region = first; region != waiting.end(); ++region)
    local.open.push_back({frame.to_t(region->from), frame.to_t(region->to), region->floor});
  waiting.erase(first, waiting.end());

  const Rational from = std::max(frame.to_t(task.window_from), Rational(-1));
  const Rational to = std::min(frame.to_t(task.window_to), Rational(1));
  if (bits == precision_bits<double>() && !fits_doubles(problem.minimand(), 1)) bits = precision_bits<long double>();
  try {
    if (from < to)
      sweep({problem, Box(problem), from, to, task.tolerance, task.primal, task.watch, frame.to_t(task.origin)}, bits,
            local);
  } catch (const Stopped&) {
    absorb(std::move(local), frame, findings);
    throw;
  }
  absorb(std::move(local), frame, findings);
}

}  // namespace

bool fits_doubles(const Polynomial& polynomial, const Rational& reach) {
  const double bits = std::log2(to_double(reach));
  if (!(std::abs(bits) < roomy_exponent)) return false;
  const double chebyshev_bits = bits > 0 ? std::acosh(to_double(reach)) / std::numbers::ln2 : 0;
  const double growth = polynomial.basis() == Basis::chebyshev ? chebyshev_bits : std::max(bits, 0.0);
  double largest = -HUGE_VAL;
  for (int k = 0; k <= polynomial.degree(); ++k) {
    const std::optional<long> exponent = coefficient_exponent(polynomial, k);
    if (exponent) largest = std::max(largest, static_cast<double>(*exponent) + growth * k);
  }
  return std::abs(largest) < roomy_exponent;
}

void sweep_in_frames(const SweepTask& task, long bits, Findings& findings) {
  const int degree = highest_degree(task.problem);
  const int frames = std::clamp(frames_times_degree_squared / (degree * degree), 1, most_frames);
  std::vector<Region> waiting = std::exchange(findings.open, {});
  const int share = (count(waiting) + frames - 1) / frames;
  try {
    while (!waiting.empty()) sweep_last(task, bits, std::min(share, count(waiting)), waiting, findings);
  } catch (const Stopped&) {
    findings.open.insert(findings.open.end(), waiting.begin(), waiting.end());
    throw;
  }
  merge_regions(findings.open);
}

}  // namespace atomopt
