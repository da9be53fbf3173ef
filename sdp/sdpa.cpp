// Validation of semidefinite programs, and their SDPA text.
#include "sdp/sdpa.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"
#include "text/source.hpp"

namespace atomopt {
namespace {

constexpr int written_digits = 40;

}  // namespace

double dense_entries(const std::vector<int>& block_sizes) {
  double total = 0;
  for (const double size : block_sizes) total += size < 0 ? -size : size * size;
  return total;
}

void validate(const SemidefiniteProgram& program) {
  if (program.block_sizes.empty() || std::ranges::count(program.block_sizes, 0) > 0) {
    throw InputError("a semidefinite program needs at least one block, and none of size 0");
  }
  if (count(program.cost) > most_sdp_variables || dense_entries(program.block_sizes) > most_sdp_entries) {
    throw InputError("this program is past the limit of 20,000 variables and 50 million entries in its blocks");
  }
  for (const SemidefiniteProgram::Entry& entry : program.entries) {
    const int size =
        entry.block >= 0 && entry.block < count(program.block_sizes) ? program.block_sizes[entry.block] : 0;
    if (entry.matrix < 0 || entry.matrix > count(program.cost) || std::min(entry.row, entry.column) < 0 ||
        std::max(entry.row, entry.column) >= std::abs(size) || (size < 0 && entry.row != entry.column)) {
      throw InputError(fmt::format("entry {} lies outside its matrix or block", &entry - program.entries.data()));
    }
  }
}

std::string to_sdpa(const SemidefiniteProgram& program, std::string_view comment) {
  const StandardArithmetic arithmetic;
  validate(program);
  std::string text;
  while (!comment.empty()) {
    // SDPA reads a comment into a buffer of 256 characters.
    const std::size_t length = std::min({comment.find('\n'), comment.size(), std::size_t{200}});
    text += "* " + printable(comment.substr(0, length)) + "\n";
    comment.remove_prefix(length + (comment.substr(length).starts_with('\n') ? 1 : 0));
  }
  text += fmt::format("{}\n{}\n", program.cost.size(), program.block_sizes.size());
  for (const int size : program.block_sizes) text += fmt::format("{} ", size);
  text.back() = '\n';
  for (const Rational& cost : program.cost) text += to_decimal(cost, written_digits) + " ";
  text.back() = '\n';

  std::map<std::array<int, 4>, Rational> sums;
  for (const SemidefiniteProgram::Entry& entry : program.entries) {
    sums[{entry.matrix, entry.block + 1, std::min(entry.row, entry.column) + 1,
          std::max(entry.row, entry.column) + 1}] += entry.value;
  }
  for (const auto& [place, value] : sums) {
    if (value != 0)
      text +=
          fmt::format("{} {} {} {} {}\n", place[0], place[1], place[2], place[3], to_decimal(value, written_digits));
  }
  return text;
}

}  // namespace atomopt
