// A report while it is being written.
#pragma once

#include <fmt/format.h>

#include <atomopt/report.hpp>

#include "model/arithmetic.hpp"

namespace atomopt {

class Page {
 public:
  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    text_ += fmt::format(format, std::forward<Values>(values)...);
  }
  /// The problem as it was understood, with long lines and long lists cut.
  void print_problem(const std::string& text);
  void print_matrix(std::string_view name, const Rows& rows);
  void print_atoms(const std::vector<Atom>& atoms);

  const std::string& text() const { return text_; }

 private:
  StandardArithmetic arithmetic_;
  std::string text_;
};

/// The first few, with a count of the rest.
std::string joined(const std::vector<std::string>& items, std::string_view separator, int most);

/// The gap to eight places, or the status if there is none.
std::string gap_text(const DualResult& dual);

}  // namespace atomopt
