// A report while it is being written.
#pragma once

#include <fmt/format.h>

#include <atomopt/report.hpp>

#include "model/support/arithmetic.hpp"
#include "text/writer.hpp"

namespace atomopt {

/// What reports need of a problem in one variable.
struct Heading {
  template <class AnyProblem>
  explicit Heading(const AnyProblem& problem)
      : text(problem.as_written()), name(variable_name(problem)), is_minimum(problem.sense() == Sense::minimize) {}

  std::string text;
  std::string name;
  bool is_minimum;
};

class Page {
 public:
  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    text_ += fmt::format(format, std::forward<Values>(values)...);
  }
  /// Without blank lines and comment lines, and with long lines and long lists cut.
  void print_problem(const std::string& text);
  void print_matrix(std::string_view name, const Rows& rows);
  void print_atoms(const std::vector<Atom>& atoms);
  void print_parts(const std::vector<FeasiblePart>& parts, const std::string& name);

  /// Nothing if there are none.
  void print_extents(std::string_view heading, const std::vector<Extent>& extents, const std::string& name);
  /// Nothing if there is none.
  void print_period(const std::optional<Rational>& period);
  /// Those that the proof of this command shows.
  void print_lists(std::string_view listing, const Lists& lists);

  const std::string& text() const { return text_; }

 private:
  StandardArithmetic arithmetic_;
  std::string text_;
};

/// The first few, with a count of the rest.
std::string joined(const std::vector<std::string>& items, std::string_view separator, int most);

/// The most digits to which both ends round alike.
std::string proven_digits(const Rational& lower, const Rational& upper, const std::string& lower_text);

/// The gap to eight places, or the status if there is none.
std::string gap_text(const DualResult& dual);

/// With a remedy, where the reason does not hold one.
std::string undecided_line(StopReason stop_reason, const std::string& reason);

}  // namespace atomopt
