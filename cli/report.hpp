// Pieces of the reports for people.
#pragma once

#include <fmt/format.h>

#include <atomopt/solve.hpp>
#include <iostream>

#include "model/text/json.hpp"

namespace atomopt::cli {

/// Where print writes.
inline std::ostream* report_target = &std::cout;

template <class... Values>
void print(fmt::format_string<Values...> format, Values&&... values) {
  *report_target << fmt::format(format, std::forward<Values>(values)...);
}

inline void print_json(const json::Object& object) { std::cout << object.raw().text << '\n'; }

/// The problem as it was understood, with long lines and long lists cut.
void print_problem(const std::string& text);
void print_solution(const Problem& problem, const Solution& solution);
void print_matrix(std::string_view name, const Rows& rows);
/// The first few, with a count of the rest.
std::string joined(const std::vector<std::string>& items, std::string_view separator, int most);

}  // namespace atomopt::cli
