#include "cli/last_words.hpp"

#include <fmt/format.h>

#include "cli/output_files.hpp"

namespace atomopt::cli {
namespace {

/// json(result, reason, message) marks a copy of the result as stopped. `known` is a line for people.
template <class Result, class Json>
Terminal::LastWords words_for(const Arguments& arguments, Result so_far, Json json, std::string known = "") {
  return [&arguments, result = std::move(so_far), json, known = std::move(known)](StopReason reason,
                                                                                  const std::string& message) {
    print_answer(
        arguments, [&] { return json(result, reason, message); },
        [&] { return fmt::format("undecided: {}\n{}", message, known); });
  };
}

template <class Result>
Result stopped(Result result, StopReason reason, const std::string& message) {
  result.stop_reason = reason;
  if constexpr (requires { result.reason; }) result.reason = message;
  return result;
}

const auto stopped_json = [](const auto& result, StopReason reason, const std::string& message) {
  return to_json(stopped(result, reason, message));
};

std::string proven_line(const Solution& so_far) {
  return fmt::format("  proven so far: {} <= optimum <= {}\n", so_far.lower.empty() ? "-inf" : so_far.lower,
                     so_far.upper.empty() ? "inf" : so_far.upper);
}

}  // namespace

Terminal::LastWords last_words(const Arguments& arguments, Solution so_far) {
  std::string known = proven_line(so_far);
  return words_for(arguments, std::move(so_far), stopped_json, std::move(known));
}

Terminal::LastWords last_words(const Arguments& arguments, Certification so_far) {
  std::string known = proven_line(so_far.solution);
  const auto json = [](Certification result, StopReason reason, const std::string& message) {
    result.solution = stopped(std::move(result.solution), reason, message);
    return to_json(result);
  };
  return words_for(arguments, std::move(so_far), json, std::move(known));
}

Terminal::LastWords last_words(const Arguments& arguments, FeasibleSet so_far) {
  return words_for(arguments, std::move(so_far), stopped_json);
}
Terminal::LastWords last_words(const Arguments& arguments, Extrema so_far) {
  return words_for(arguments, std::move(so_far), stopped_json);
}
Terminal::LastWords last_words(const Arguments& arguments, Roots so_far) {
  return words_for(arguments, std::move(so_far), stopped_json);
}
Terminal::LastWords last_words(const Arguments& arguments, DesignProblem problem, Design so_far) {
  return [&arguments, asked = std::move(problem), known = std::move(so_far)](StopReason reason,
                                                                             const std::string& message) {
    const Design result = stopped(known, reason, message);
    print_answer(
        arguments, [&] { return to_json(result); }, [&] { return report(asked, result); });
  };
}

Terminal::LastWords last_words(const Arguments& arguments, AtomsResult so_far) {
  return words_for(arguments, std::move(so_far), stopped_json);
}
Terminal::LastWords last_words(const Arguments& arguments, DualResult so_far) {
  return words_for(arguments, std::move(so_far), stopped_json);
}
Terminal::LastWords last_words(const Arguments& arguments, SdpSolution so_far) {
  return words_for(arguments, std::move(so_far), stopped_json);
}

Terminal::LastWords last_words(const Arguments& arguments, const std::vector<std::string>& variables,
                               BoundResult so_far) {
  std::string known =
      so_far.bound && so_far.proven ? fmt::format("  proven so far: the bound {}\n", *so_far.bound) : "";
  const auto json = [variables](const BoundResult& result, StopReason reason, const std::string& message) {
    return to_json(MultivariateProblem::minimize(0).with_names(variables), stopped(result, reason, message));
  };
  return words_for(arguments, std::move(so_far), json, std::move(known));
}

}  // namespace atomopt::cli
