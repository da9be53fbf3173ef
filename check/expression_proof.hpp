// What a proof in format 2 holds. Like the others, it is about the minimand.
#pragma once

#include <atomopt/polynomial.hpp>
#include <atomopt/solve.hpp>
#include <variant>

#include "model/expression/tape.hpp"
#include "model/numbers/place.hpp"

namespace atomopt {

inline constexpr int most_series_order = 256;
inline constexpr long most_series_bits = 1L << 20;

/// Another version of Arb may round otherwise, so a piece that fails has a second try with this accuracy.
inline Accuracy sharper(const Accuracy& accuracy) {
  return {accuracy.order + 8, accuracy.bits + 64, accuracy.regroups};
}

/// The open interval (from, to), where a missing end is infinite. The one root of `root` in it cuts it into three
/// parts.
struct SignStretch {
  std::optional<Rational> from = {};
  std::optional<Rational> to = {};
  std::optional<Polynomial> root = {};
};

/// For a rational problem, by exact signs.
struct SignsArgument {
  /// Ascending, from one end of the line to the other.
  std::vector<SignStretch> pieces = {};
  /// The root itself (side 0), the limit at the root from one side, or the limit at the end of a ray.
  SignStretch witness = {};
  int side = 0;
};

struct EnclosedPiece {
  Segment segment;
  /// Whether the three signs of the first open condition are taken one at a time.
  bool by_cases = false;
  /// That condition as problem text, for other checkers. This one finds it anew.
  std::string pivot = {};
};

/// For any problem, by enclosures in ball arithmetic.
struct EnclosuresArgument {
  /// Ascending, from one end of the line to the other.
  std::vector<EnclosedPiece> pieces = {};
  /// Feasible throughout; or, by cases, at or beside a point where the open condition changes sign.
  EnclosedPiece witness = {};
};

struct ExpressionProof {
  Status status = Status::infeasible;
  Rational lower = {};
  Rational upper = {};
  std::variant<SignsArgument, EnclosuresArgument> argument = {};
  /// Only a hint at how the enclosures will succeed.
  Powers powers = Powers::expanded;
  /// For an unbounded problem: the witness is a ray of the frozen_problem at this phase.
  std::optional<Rational> phase = {};
  /// Two more such hints.
  Sums sums = Sums::written_out;
  bool factors_waves = false;
};

}  // namespace atomopt
