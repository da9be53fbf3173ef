#include "provers/signs/rational_prover.hpp"

#include "check/checker.hpp"
#include "check/stretches.hpp"
#include "duals/cover/prover.hpp"
#include "model/numbers/real.hpp"
#include "model/numbers/short_numbers.hpp"
#include "provers/signs/exact_profile.hpp"
#include "provers/signs/fraction_value.hpp"
#include "provers/signs/sign_search.hpp"

namespace atomopt {
namespace {

/// A ray that fails is cut this far out.
Rational further_out(const Rational& start) { return start * std::max(abs(start), Rational(2)); }

/// Tries each open sign that changes just once as the root of the stretch.
bool close_around_root(SignStretch& stretch, StretchChecker& checker) {
  const Rational& from = stretch.from.value();
  const Rational& to = stretch.to.value();
  for (const Polynomial& open : std::vector(checker.open_signs())) {
    stretch.root = squarefree_part(open);
    if (sign_at(*stretch.root, from) * sign_at(*stretch.root, to) < 0 &&
        sign_variations(*stretch.root, from, to) == 1 && checker.rules_out(stretch))
      return true;
  }
  stretch.root.reset();
  return false;
}

/// Descartes' rule passes once the disc over a stretch holds no complex root. Those that come near the line lie beside
/// the turns, so a cut just there does what many halvings would.
std::vector<Rational> cuts_at_turns(const Profile& profile) {
  std::vector<Rational> cuts;
  for (int k = 0; k < count(profile.points); ++k) {
    const Rational& position = profile.points[k].position;
    if (profile.gaps[k].slope * profile.gaps[k + 1].slope < 0)
      cuts.push_back(round_to_grid(position, binary_exponent(position) - 44, Rounding::nearest));
  }
  return cuts;
}

/// The middle one of the turns inside, if there are any.
Rational cut_at_turn(const SignStretch& stretch, const std::vector<Rational>& turns) {
  const auto first = stretch.from ? std::ranges::upper_bound(turns, *stretch.from) : turns.begin();
  const auto last = stretch.to ? std::ranges::lower_bound(turns, *stretch.to) : turns.end();
  if (first < last) return first[(last - first) / 2];
  return cut_inside(stretch);
}

std::vector<SignStretch> cover_by_signs(StretchChecker& checker, const std::vector<Rational>& turns, Watch& watch) {
  watch.enter("covering the line");
  std::vector<SignStretch> pieces;
  std::vector<SignStretch> pending{{Rational(0), std::nullopt}, {std::nullopt, Rational(0)}};
  while (!pending.empty()) {
    SignStretch stretch = std::move(pending.back());
    pending.pop_back();
    const bool is_closed = checker.rules_out(stretch);
    require(is_closed || !checker.open_signs().empty(), "a feasible point lies below the bound");
    if (is_closed || (stretch.from && stretch.to && close_around_root(stretch, checker))) {
      pieces.push_back(std::move(stretch));
      continue;
    }
    const Rational cut = cut_at_turn(stretch, turns);
    pending.push_back({cut, stretch.to});
    pending.push_back({stretch.from, cut});
  }
  return pieces;
}

class RationalProver {
 public:
  RationalProver(const RationalProblem& problem, const Rational& tolerance, Watch& watch)
      : problem_(problem),
        tolerance_(tolerance),
        watch_(watch),
        parts_(problem.keyed, watch),
        profile_(parts_, watch) {}

  Outcome run() {
    watch_.enter("comparing the candidates");
    std::optional<FractionValue> least;
    std::vector<Profile::Low> ties;
    for (const Profile::Low& low : profile_.lows()) {
      std::optional<FractionValue> value = value_at(low);
      if (!value) return unbounded_at(low);
      const int order = least ? value->compare(*least, watch_) : -1;
      if (order < 0) {
        least = std::move(value);
        ties.clear();
      }
      if (order <= 0) ties.push_back(low);
    }
    auto [proof, value] = least ? enclose(*least) : std::pair<ExpressionProof, Rational>();
    StretchChecker checker(problem_.keyed, least ? std::optional(problem_.key_for(proof.lower)) : std::nullopt, watch_);
    SignsArgument argument = least ? witness_at(ties.front(), problem_.key_for(proof.upper), checker) : SignsArgument();
    argument.pieces = cover_by_signs(checker, cuts_at_turns(profile_), watch_);
    proof.argument = std::move(argument);
    return {{std::move(proof)}, std::move(value), Minimizers(profile_, ties)};
  }

 private:
  /// Nothing for minus infinity, which is the only infinity that the minimand can fall to.
  std::optional<FractionValue> value_at(const Profile::Low& low) {
    const Fraction& f = *(low.side == 0 ? profile_.at_points[low.point] : profile_.on_gaps[low.gap()]);
    if (!profile_.is_finite(low)) {
      const int degree = f.bottom.degree();
      return f.top.degree() > degree
                 ? std::nullopt
                 : std::optional(FractionValue(f.top.coefficient(degree) / f.bottom.coefficient(degree)));
    }
    RealRoot& root = profile_.roots[low.point];
    return low.side != 0 && root.is_root_of(f.bottom) ? std::nullopt : std::optional(FractionValue(f, root));
  }

  Outcome unbounded_at(const Profile::Low& low) {
    StretchChecker checker(problem_.keyed, std::nullopt, watch_);
    return {{ExpressionProof{Status::unbounded, {}, {}, witness_at(low, std::nullopt, checker)}},
            {},
            Minimizers(profile_, {low})};
  }

  SignsArgument witness_at(const Profile::Low& low, const std::optional<Rational>& upper, StretchChecker& checker) {
    for (Rational start = -low.side;; start = further_out(start)) {
      SignsArgument argument;
      if (profile_.is_finite(low)) {
        RealRoot& root = profile_.roots[low.point];
        argument = {{}, {root.from(), root.to(), root.polynomial()}, low.side};
        root.refine();
        start = 0;
      } else {
        (low.side < 0 ? argument.witness.from : argument.witness.to) = start;
      }
      if (checker.attains(argument.witness, argument.side, upper)) return argument;
      require(!checker.open_signs().empty(), "the minimizer is no witness");
    }
  }

  /// The minimand at a key, rounded in the given direction.
  Rational value_for(const Rational& key, Rounding rounding, long bits) const {
    if (problem_.index == 1) return problem_.offset + key;
    const Float::Precision precision(bits);
    const bool is_up = (rounding == Rounding::up) == (key > 0);
    Float root = to_real<Float>(abs(key), is_up ? Rounding::up : Rounding::down);
    mpfr_rootn_ui(root.get(), root.get(), problem_.index, is_up ? MPFR_RNDU : MPFR_RNDD);
    return problem_.offset + key.sign() * to_rational(root);
  }

  /// The bounds, and the value between them.
  std::pair<ExpressionProof, Rational> enclose(FractionValue& key) {
    const int digits = digits_for_tolerance(tolerance_);
    const Rational share = std::min(candidate_tolerance(tolerance_), power_of_two(-60));
    for (long bits = 128;; bits *= 2) {
      const auto& [key_from, key_to] = key.between(bits, watch_);
      Rational from = value_for(key_from, Rounding::down, bits);
      Rational to = value_for(key_to, Rounding::up, bits);
      const bool is_narrow = to - from <= share * std::min(abs(from), abs(to)) && from.sign() == to.sign();
      const Rational guess = is_narrow ? round_to_digits(from, digits, Rounding::nearest) : Rational(0);
      if (from <= guess && guess <= to && key.equals(problem_.key_for(guess))) {
        from = to = guess;
      } else if (!is_narrow) {
        continue;
      }
      return {
          {Status::optimal, round_to_digits(from, digits, Rounding::down), round_to_digits(to, digits, Rounding::up)},
          (from + to) / 2};
    }
  }

  const RationalProblem& problem_;
  const Rational& tolerance_;
  Watch& watch_;
  FractionParts parts_;
  ExactProfile profile_;
};

}  // namespace

Outcome prove_rational(const RationalProblem& problem, const Rational& tolerance, Watch& watch) {
  return RationalProver(problem, tolerance, watch).run();
}

}  // namespace atomopt
