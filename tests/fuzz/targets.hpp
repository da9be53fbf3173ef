// The four readers, each with a property that must hold for any bytes. The fuzzers and the tests both run these.
#pragma once

#include <algorithm>
#include <array>
#include <atomopt/design.hpp>
#include <atomopt/sdp.hpp>

#include "model/enclosure/balls/evaluator.hpp"
#include "model/systems/response.hpp"
#include "text/batch_line.hpp"

namespace atomopt::fuzz {

/// What is read can be written and read again; what is refused has a place.
template <class Parse, class Write>
bool round_trips(std::string_view bytes, Parse parse, Write write) {
  std::string written;
  try {
    written = write(parse(bytes));
  } catch (const InputError& error) {
    return std::string_view(error.what()).starts_with("<text>:");
  }
  if (written.size() > 20'000) return true;
  // The first writing may renumber the variables, and with them reorder the terms.
  const auto letters = [](std::string text) {
    std::erase_if(text, [](char letter) { return letter == ' ' || letter == '+'; });
    std::ranges::sort(text);
    return text;
  };
  return letters(write(parse(written))) == letters(written);
}

/// An expression may be written in another order, so its value is compared instead.
inline bool keeps_its_value(std::string_view bytes) {
  std::optional<ExpressionProblem> read;
  try {
    read = parse_expression_problem(bytes);
  } catch (const InputError& error) {
    return std::string_view(error.what()).starts_with("<text>:");
  }
  if (read->polynomial()) return true;
  const std::string written = read->to_string();
  if (written.size() > 20'000) return true;
  const ExpressionProblem again = parse_expression_problem(written);
  if (const Response* gain = read->response()) {
    const auto parts = [](const StateSpace& each) {
      return std::tie(each.a, each.b, each.c, each.d, each.is_discrete);
    };
    return gain->system.states() == 1 || (again.response() != nullptr && again.response()->rate == gain->rate &&
                                          parts(again.response()->system) == parts(gain->system));
  }
  if (read->objective().node().has_spectral) return again.objective().node().has_spectral;
  Tape tape;
  const int difference = tape.add(read->objective() - again.objective());
  Watch watch;
  Evaluator evaluator(tape, {Place(Rational(5, 7)), Place(Rational(5, 7))}, watch);
  return evaluator.domain(difference) == Domain::nowhere || evaluator.signs(difference).zero;
}

/// What solve reads, the commands for lists read as the same problem.
inline bool reads_alike_as_equation(std::string_view bytes) {
  const auto text_by = [&](auto parse) {
    try {
      const ExpressionProblem read = parse(bytes, "<text>");
      if (read.response() != nullptr) return std::string("<text>: only solve keeps matrices");
      return read.polynomial() && read.objective().polynomial()->degree() > 200 ? "long" : read.to_string();
    } catch (const InputError& error) {
      return std::string(error.what());
    }
  };
  const std::string as_equation = text_by(parse_equation);
  const std::string as_problem = text_by(parse_expression_problem);
  return as_problem.starts_with("<text>:") || as_equation == as_problem;
}

/// A design can be written, and read again with as many unknowns and constraints.
inline bool keeps_its_design(std::string_view bytes) {
  std::optional<DesignProblem> read;
  try {
    read = parse_design(bytes);
  } catch (const InputError& error) {
    return std::string_view(error.what()).starts_with("<text>:");
  }
  if (read->size() > 50) return true;
  const std::string written = read->to_string();
  if (written.size() > 20'000) return true;
  const DesignProblem again = parse_design(written);
  return again.size() == read->size() && again.constraints().size() == read->constraints().size();
}

inline bool problem(std::string_view bytes) {
  // Writing huge numbers would only slow the search.
  const auto write = [](const auto& read) {
    return read.objective().degree() > 200 ? "minimize 0\n" : read.to_string();
  };
  return keeps_its_design(bytes) && keeps_its_value(bytes) && reads_alike_as_equation(bytes) &&
         round_trips(
             bytes, [](std::string_view text) { return parse_problem(text); }, write) &&
         round_trips(
             bytes, [](std::string_view text) { return parse_multivariate_problem(text); }, write);
}

inline bool sdpa(std::string_view bytes) {
  return round_trips(
      bytes, [](std::string_view text) { return parse_sdpa(text); }, [](const auto& read) { return to_sdpa(read); });
}

/// The infimum of each problem is 1, so nothing else may be accepted.
inline bool proof(std::string_view bytes) {
  static const Problem one = parse_problem("min x^2 s.t. [x^2, 1; 1, 1] >= 0, (x^2 - 1)^2 * (4 - x) >= 0");
  static const MultivariateProblem several =
      parse_multivariate_problem("min (a + b + c)^2 s.t. a^2 == 1, b^2 == 1, c^2 == 1");
  static const ExpressionProblem ratio = parse_expression_problem("min abs(x^2 - 2)/(x^2 + 1) + x/x, x > -3 or x < -4");
  static const ExpressionProblem waves = parse_expression_problem("min x/sin(x), exp(x) != 2, -pi/2 <= x <= sqrt(2)");
  static const ExpressionProblem repeating = parse_expression_problem("min 2 + sin(x)");
  static const ExpressionProblem model = parse_expression_problem(
      "max norm([1, 1, 0; 0, 0, 0; 0, 0, 0]*inv(1i*w*eye(3) - [-1, 0, 0; 0, -2, 0; 0, 0, 0])*"
      "[1, 0, 0; 2, 0, 0; 1, 0, 0]), 0 <= w <= 3");
  static const DesignProblem line = parse_design("find a, b, d; min d; abs(a + b*x - 2x^2) <= d for x in [-1, 1]");
  const auto is_true = [](const CheckResult& result) {
    if (!result.accepted) return !result.failure.empty();
    // None of them has a root.
    if (!result.listing.empty()) return result.lists.roots.empty();
    if (result.places && result.places->empty()) return false;
    return !result.lower.empty() && parse_number(result.lower) <= 1 &&
           (result.upper.empty() || parse_number(result.upper) >= 1);
  };
  // Its maximum is 2.
  const CheckResult gain = check(model, bytes);
  if (gain.accepted && gain.listing.empty() &&
      (gain.status != "optimal" || parse_number(gain.lower) > 2 || parse_number(gain.upper) < 2))
    return false;
  return is_true(check(one, bytes)) && is_true(check(several, bytes)) && is_true(check(ratio, bytes)) &&
         is_true(check(waves, bytes)) && is_true(check(repeating, bytes)) && is_true(check(line, bytes));
}

inline bool batch(std::string_view bytes) {
  LineLabels labels;
  try {
    parse_batch_line(bytes, labels);
  } catch (const InputError& error) {
    if (std::string_view(error.what()).empty()) return false;
  }
  return !labels.id.empty() && labels.id.find('\n') == std::string::npos;
}

using Target = bool (*)(std::string_view);
inline constexpr auto targets = std::to_array<std::pair<const char*, Target>>(
    {{"problem", problem}, {"proof", proof}, {"sdpa", sdpa}, {"batch", batch}});

}  // namespace atomopt::fuzz
