#include "api/report/page.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "model/numbers/numbers.hpp"
#include "text/source.hpp"

namespace atomopt {

std::string joined(const std::vector<std::string>& items, std::string_view separator, int most) {
  std::string text;
  for (int k = 0; k < std::min(count(items), most); ++k) text.append(k > 0 ? separator : "").append(items[k]);
  return count(items) > most ? fmt::format("{}{}and {} more (--json lists all)", text, separator, count(items) - most)
                             : text;
}

std::string proven_digits(const Rational& lower, const Rational& upper, const std::string& lower_text) {
  if (lower == upper) return lower_text + " exactly";
  if (lower <= 0 && upper >= 0) return "0, or too near 0 to tell";
  int digits = static_cast<int>(0.30103 * static_cast<double>(binary_exponent(lower / (upper - lower)))) + 1;
  while (digits > 1 && to_decimal(lower, digits) != to_decimal(upper, digits)) --digits;
  return fmt::format("{} ({} digits proven)", to_decimal(lower, std::max(digits, 1)), digits);
}

void Page::print_problem(const std::string& text) {
  constexpr std::size_t widest = 110;
  constexpr long most_lines = 10;
  long lines = 0;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    line.erase(line.find_last_not_of(" \t\r") + 1);
    std::ranges::replace(line, '\t', ' ');
    if (line.empty() || std::string_view("#%").find(line[line.find_first_not_of(' ')]) != std::string_view::npos ||
        ++lines > most_lines)
      continue;
    if (line.size() > widest)
      line = line.substr(0, line.rfind(' ', widest - 30)).substr(0, widest - 30) + " ..." +
             line.substr(std::min(line.find(' ', line.size() - 24), line.size()));
    print("{}\n", printable(line));
  }
  if (lines > most_lines) print("  ... and {} more lines\n", lines - most_lines);
  print("\n");
}

void Page::print_matrix(std::string_view name, const Rows& rows) {
  print("{} =\n", name);
  for (const std::vector<double>& row : rows) {
    for (const double value : row) {
      print(" {:>10}", std::abs(value) >= 1e5 ? fmt::format("{:.3e}", value)
                                              : fmt::format("{:.4f}", std::abs(value) < 5e-5 ? 0.0 : value));
    }
    print("\n");
  }
}

void Page::print_atoms(const std::vector<Atom>& atoms) {
  for (const Atom& atom : atoms) print("  position {:>14.8g}   weight {:.6f}\n", atom.position, atom.weight);
}

std::string gap_text(const DualResult& dual) {
  if (dual.status != DualStatus::solved) return std::string(to_string(dual.status));
  if (!(std::abs(dual.gap) < 1e6)) return to_decimal(dual.rational_gap, 8);
  return fmt::format("{:.8f}", std::abs(dual.gap) < 5e-9 ? 0 : dual.gap);
}

std::string undecided_line(StopReason stop_reason, const std::string& reason) {
  return fmt::format("undecided: {}{}", reason,
                     stop_reason == StopReason::time_limit ? "; try a longer --time-limit" : "");
}

}  // namespace atomopt
