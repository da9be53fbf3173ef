// The record that holds all that is known of one elementary function. The records themselves stand above all that they
// speak of, in model/enclosure/balls/functions.cpp.
#pragma once

#include <atomopt/expression.hpp>
#include <span>
#include <variant>

#include "model/numbers/place.hpp"

namespace atomopt {

class Tape;
class SeriesRing;
struct Combination;
struct Bounds;
struct BallSeries;
struct Growth;
enum class Holding;

/// Has no default, so a record that leaves it out does not compile.
template <class Part>
struct Required {
  template <std::convertible_to<Part> Given>
  constexpr Required(Given given) : part(given) {}
  constexpr operator Part() const { return part; }

  Part part;
};

/// An interval, in which a missing end is infinite.
struct FunctionDomain {
  bool holds(const Rational& u) const {
    return (!from || u > *from || (is_closed && u == *from)) && (!to || u < *to || (is_closed && u == *to));
  }

  std::optional<int> from = {};
  std::optional<int> to = {};
  bool is_closed = false;
};

/// For a function that a tape writes in terms of others.
struct Rewriting {
  Required<Combination (*)(Tape& tape, const Combination& u)> on_tape;
};

/// For a function that is one step of a tape.
struct Enclosures {
  /// f'(u) times the slope of u.
  Required<Combination (*)(Tape& tape, const Combination& u, const Combination& slope)> slope;
  /// Of the members at which it is defined.
  Required<Bounds (*)(const Bounds& u)> range;
  /// The argument has the power 0. Nothing where the function is not shown to be smooth.
  Required<std::optional<BallSeries> (*)(const SeriesRing& ring, const BallSeries& u)> series;
  /// The j-th Taylor coefficient, where that has the form of a Place.
  Required<std::optional<Place> (*)(const std::optional<Place>& at, int j)> exact_term;
  /// Nothing where the plain range says as much.
  Required<std::optional<Growth> (*)(const Growth& u, Holding holding)> growth;
};

struct Elementary {
  std::string_view name() const { return spellings.part.substr(0, spellings.part.find(' ')); }
  const Enclosures& enclosures() const { return std::get<Enclosures>(bounds); }

  /// In lower case, with a space after each.
  Required<std::string_view> spellings;
  Required<FunctionDomain> domain;
  /// At a number of the domain, if the value there is rational too.
  Required<std::optional<Rational> (*)(const Rational& u)> rational_value;
  /// f'(u), where `value` is f(u).
  Required<Expression (*)(const Expression& u, const Expression& value)> derivative;
  std::variant<Rewriting, Enclosures> bounds;
};

std::span<const Elementary> elementary_functions();
/// By its first spelling.
const Elementary& elementary(std::string_view name);
Expression apply(const Elementary& function, const Expression& argument);
/// Both must be positive.
std::optional<Rational> whole_logarithm(const Rational& argument, const Rational& base);

}  // namespace atomopt
