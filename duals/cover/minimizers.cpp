#include "duals/cover/minimizers.hpp"

#include <algorithm>

#include "duals/cover/exact_stage.hpp"
#include "model/numbers/short_numbers.hpp"
#include "model/roots/root_values.hpp"

namespace atomopt {
namespace {

using Candidates = std::vector<Candidate>;

/// Whether a global minimizer that `other` stands for could only be that of `one`.
bool accounts_for(const Candidate& one, const Candidate& other) {
  return abs(one.position - other.position) + other.error <= one.alone_within;
}

/// Whether the positions are too rough to tell one minimizer from two, or to give three digits of their distance.
bool are_crowded(const Candidate& left, const Candidate& right) {
  return right.position - left.position < 1000 * (left.error + right.error);
}

/// Different stages can reach the same minimizer.
Candidates without_repeats(Candidates ascending) {
  Candidates kept;
  for (Candidate& candidate : ascending) {
    if (!kept.empty() && accounts_for(kept.back(), candidate)) continue;
    while (!kept.empty() && accounts_for(candidate, kept.back())) kept.pop_back();
    kept.push_back(std::move(candidate));
  }
  return kept;
}

/// With a frame, the candidate's position is its x and the problem is in its t.
void make_exact_if_short(Candidate& candidate, const Problem& problem, const Frame* frame) {
  if (candidate.root || candidate.error == 0) return;
  for (Rational& guess : short_numbers_near(candidate.position, candidate.error)) {
    const Rational t = frame != nullptr ? frame->to_t(guess) : guess;
    const bool is_site =
        candidate.active == no_constraint
            ? sign_at(problem.minimand().derivative(), t) == 0
            : definiteness_at(problem.constraints()[candidate.active].matrix, t) == Definiteness::semidefinite;
    if (!is_site) continue;
    candidate.position = std::move(guess);
    return;
  }
}

class Selection {
 public:
  Selection(const Problem& problem, const Rational& ceiling, const Rational& tolerance, SignChecker& signs,
            Watch& watch)
      : problem_(problem), ceiling_(ceiling), tolerance_(tolerance), signs_(signs), watch_(watch) {}

  Candidates of(const Candidates& all) {
    Candidates kept;
    std::ranges::copy_if(all, std::back_inserter(kept), [&](const Candidate& each) { return each.lower <= ceiling_; });
    if (kept.size() > 1) {
      std::ranges::sort(kept, {}, &Candidate::position);
      kept = with_crowds_resolved(without_repeats(std::move(kept)));
      break_ties(kept);
    }
    for (Candidate& candidate : kept) make_exact_if_short(candidate, problem_, nullptr);
    return kept;
  }

 private:
  /// The minimizers that some neighbouring candidates stand for, from exact signs.
  Candidates exactly(std::span<const Candidate> crowd) {
    Region hull{crowd.front().position, crowd.front().position};
    for (const Candidate& candidate : crowd) {
      hull.from = std::min(hull.from, candidate.position - candidate.error);
      hull.to = std::max(hull.to, candidate.position + candidate.error);
    }
    Findings local;
    local.open = {hull};
    const ExactStage stage(problem_, tolerance_, local, signs_, watch_);
    // The chart may reach beyond the hull.
    std::erase_if(local.candidates, [&](Candidate& found) {
      return found.lower > ceiling_ || found.root.value().compare(hull.from) < 0 ||
             found.root.value().compare(hull.to) > 0;
    });
    return std::move(local.candidates);
  }

  Candidates with_crowds_resolved(Candidates ascending) {
    Candidates resolved;
    for (auto first = ascending.begin(), end = first; first != ascending.end(); first = end) {
      for (++end; end != ascending.end() && are_crowded(*std::prev(end), *end);) ++end;
      if (end == std::next(first)) {
        resolved.push_back(std::move(*first));
      } else {
        std::ranges::move(exactly({first, end}), std::back_inserter(resolved));
      }
    }
    return resolved;
  }

  std::vector<RealRoot> roots_of(const Candidate& candidate) {
    if (candidate.root) return {*candidate.root};
    std::vector<RealRoot> roots;
    for (Candidate& found : exactly({&candidate, 1})) {
      if (found.attained == candidate.attained) roots.push_back(std::move(found.root.value()));
    }
    return roots;
  }

  /// Where a feasible point and a limit point agree to the tolerance, `attained` depends on which is really lower.
  void break_ties(Candidates& candidates) {
    if (std::ranges::adjacent_find(candidates, std::not_equal_to(), &Candidate::attained) == candidates.end()) return;
    const auto compare = [&](const RealRoot& one, const RealRoot& other) {
      return compare_values(problem_.minimand(), one, other, watch_);
    };
    std::optional<RealRoot> lowest_limit;
    for (const Candidate& candidate : candidates) {
      if (candidate.attained) continue;
      for (RealRoot& root : roots_of(candidate)) {
        if (!lowest_limit || compare(root, *lowest_limit) < 0) lowest_limit = std::move(root);
      }
    }
    int feasible_against_limit = lowest_limit ? 1 : -1;
    for (const Candidate& candidate : candidates) {
      if (!lowest_limit || !candidate.attained || feasible_against_limit <= 0) continue;
      for (const RealRoot& root : roots_of(candidate))
        feasible_against_limit = std::min(feasible_against_limit, compare(root, *lowest_limit));
    }
    std::erase_if(candidates, [&](const Candidate& candidate) {
      return candidate.attained ? feasible_against_limit > 0 : feasible_against_limit < 0;
    });
  }

  const Problem& problem_;
  const Rational& ceiling_;
  const Rational& tolerance_;
  SignChecker& signs_;
  Watch& watch_;
};

}  // namespace

Candidates select_minimizers(const Problem& problem, const Candidates& candidates, const Rational& ceiling,
                             const Rational& tolerance, SignChecker& signs, Watch& watch) {
  return Selection(problem, ceiling, tolerance, signs, watch).of(candidates);
}

void move_to_x(Candidate& minimizer, const Problem& problem, const Frame& frame, Watch& watch) {
  minimizer.position = minimizer.root ? minimizer.root->approximate(frame, SignChart::position_bits, watch)
                                      : frame.to_x(minimizer.position);
  minimizer.error *= frame.radius;
  make_exact_if_short(minimizer, problem, &frame);
}

}  // namespace atomopt
