// The record that holds all that is known of one elementary function. The records themselves stand above all that they
// speak of, in model/enclosure/balls/functions.cpp.
#pragma once

#include <atomopt/expression.hpp>
#include <functional>
#include <span>
#include <variant>

#include "model/expression/symbolic.hpp"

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
  template <class Given, std::enable_if_t<!std::same_as<Given, Required>, int> = 0>
  Required(Given given) : part(std::move(given)) {}
  operator Part() const { return part; }
  template <class... Arguments>
  auto operator()(Arguments&&... arguments) const {
    return part(std::forward<Arguments>(arguments)...);
  }

  Part part;
};

template <class Signature>
using Rule = Required<std::function<Signature>>;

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
  Rule<Combination(Tape& tape, const Combination& u)> on_tape;
};

/// An argument that is at least `least_size` in size.
struct FarArgument {
  static constexpr int least_size = 8;

  const Combination& u;
  int sign = 1;
  /// Whether a form with a share will do. It has no series.
  bool takes_estimate = false;
  /// No more than its size.
  Rational least = least_size;
};

/// For a function that is one step of a tape.
struct Enclosures {
  /// f'(u) times the slope of u.
  Rule<Combination(Tape& tape, const Combination& u, const Combination& slope)> slope;
  /// Of the members at which it is defined.
  Rule<Bounds(const Bounds& u)> range;
  /// The argument has the power 0. Nothing where the function is not shown to be smooth.
  Rule<std::optional<BallSeries>(const SeriesRing& ring, const BallSeries& u)> series;
  /// The j-th Taylor coefficient. Nothing where it has no plainer form than its own name.
  Rule<std::optional<Symbolic>(const Symbolic& at, int j)> exact_term;
  /// Nothing where the plain range says as much.
  Rule<std::optional<Growth>(const Growth& u, Holding holding)> growth;
  /// f(u) as its leading behaviour and a small rest, if it has such a form.
  Rule<std::optional<Combination>(Tape& tape, const FarArgument& far)> far_form;
};

struct Elementary {
  std::string_view name() const { return spellings.part.substr(0, spellings.part.find(' ')); }
  using Key = std::pair<std::string_view, std::optional<Rational>>;
  Key key() const { return {name(), order}; }
  /// The j-th Taylor coefficient.
  Symbolic exact_term(const Symbolic& at, int j) const {
    std::optional<Symbolic> plain = enclosures().exact_term(at, j);
    return plain ? std::move(*plain) : Symbolic::call(*this, at, j);
  }
  const Enclosures& enclosures() const { return std::get<Enclosures>(bounds); }

  /// In lower case, with a space after each.
  Required<std::string_view> spellings;
  Required<FunctionDomain> domain;
  /// At a number of the domain, if the value there is rational too.
  Rule<std::optional<Rational>(const Rational& u)> rational_value;
  /// f'(u), where `value` is f(u).
  Rule<Expression(const Expression& u, const Expression& value)> derivative;
  std::variant<Rewriting, Enclosures> bounds;
  /// Which one of a family it is, as the n of besselj(n, u).
  std::optional<Rational> order = {};
  /// Whether it serves only on tapes, and has no spelling in problem text.
  bool is_internal = false;
};

std::span<const Elementary> elementary_functions();
/// By its first spelling.
const Elementary& elementary(std::string_view name);
/// One of the families besselj, besseli and polygamma. An order that it does not have is bad input.
const Elementary& elementary(std::string_view name, const Rational& order);
Expression apply(const Elementary& function, const Expression& argument);
/// Both must be positive.
std::optional<Rational> whole_logarithm(const Rational& argument, const Rational& base);

}  // namespace atomopt
