// The SDPA sparse format, as real files spell it.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <numeric>

#include "model/numbers/numbers.hpp"
#include "model/support/arithmetic.hpp"
#include "sdp/sdpa.hpp"
#include "text/source.hpp"

namespace atomopt {
namespace {

using Entry = SemidefiniteProgram::Entry;

bool is_line_end(char letter) { return letter == '\n' || letter == '\r'; }

bool is_filler(char letter) {
  return letter == ' ' || letter == '\t' || letter == ',' || letter == '{' || letter == '}' || letter == '(' ||
         letter == ')' || letter == '[' || letter == ']';
}

bool starts_comment(char letter) { return letter == '*' || letter == '"' || letter == '#' || letter == '%'; }

bool starts_number(char letter) {
  return (letter >= '0' && letter <= '9') || letter == '-' || letter == '+' || letter == '.';
}

class SdpaReader {
 public:
  explicit SdpaReader(const Source& source) : source_(source), text_(source.text()) {}

  SemidefiniteProgram read() {
    const int variables =
        whole(header_word("the number of variables"), 0, most_sdp_variables, "the number of variables");
    skip_label();
    const int blocks = whole(header_word("the number of blocks"), 1, 1'000'000, "the number of blocks");
    skip_label();
    for (int k = 0; k < blocks; ++k) {
      const std::string_view word = header_word("a block size");
      program_.block_sizes.push_back(whole(word, -10'000'000, 10'000'000, "a block size"));
      if (program_.block_sizes.back() == 0) fail(word, "a block size must not be 0");
    }
    if (dense_entries(program_.block_sizes) > most_sdp_entries)
      source_.fail(at_, "these blocks are past the limit of 50 million entries");
    end_header_line("more block sizes than blocks");
    for (int k = 0; k < variables; ++k) program_.cost.push_back(number(header_word("a cost")));
    if (variables > 0) end_header_line("more costs than variables");
    program_.entries.reserve(std::min<std::size_t>(std::ranges::count(text_, '\n') + 1, text_.size() / 10));
    offsets_.reserve(program_.entries.capacity());
    while (skip_to_word()) read_entry();
    refuse_repeats();
    return std::move(program_);
  }

 private:
  [[noreturn]] void fail(std::string_view word, std::string_view message) const {
    source_.fail(word.data() - text_.data(), message);
  }

  void skip_line() {
    while (at_ < text_.size() && !is_line_end(text_[at_])) ++at_;
  }

  /// Whether the line has another word.
  bool skip_filler() {
    while (at_ < text_.size() && is_filler(text_[at_])) ++at_;
    if (at_ < text_.size() && starts_comment(text_[at_])) skip_line();
    return at_ < text_.size() && !is_line_end(text_[at_]);
  }

  bool skip_to_word() {
    while (!skip_filler() && at_ < text_.size()) ++at_;
    return at_ < text_.size();
  }

  std::string_view word() {
    const std::size_t start = at_++;
    while (at_ < text_.size() && !is_filler(text_[at_]) && !is_line_end(text_[at_]) && text_[at_] != '=' &&
           !starts_comment(text_[at_]))
      ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view header_word(std::string_view what) {
    if (!skip_to_word()) source_.fail(at_, fmt::format("the file ends where {} belongs", what));
    return word();
  }

  /// Text such as "= mDIM" may follow the numbers of a header line.
  void skip_label() {
    if (skip_filler() && !starts_number(text_[at_])) skip_line();
  }

  void end_header_line(std::string_view excess) {
    skip_label();
    if (skip_filler()) source_.fail(at_, fmt::format("this line has {}; a decimal comma must be a point", excess));
  }

  int whole(std::string_view word, int least, int most, std::string_view what) const {
    const std::string_view digits = word.substr(word.starts_with('+') ? 1 : 0);
    long value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (digits.empty() || end != digits.data() + digits.size())
      fail(word, fmt::format("{} must be a whole number", what));
    if (error != std::errc() || value < least || value > most) {
      fail(word, fmt::format("{} is outside its limits, {} to {}", what, least, most));
    }
    return static_cast<int>(value);
  }

  Rational number(std::string_view word) {
    spelling_ = word;
    // Fortran writes 1.5D+03. In a hexadecimal number, D is a digit.
    for (char& letter : spelling_) {
      if (letter == 'x' || letter == 'X') break;
      if (letter == 'd' || letter == 'D') letter = 'e';
    }
    try {
      Rational value = parse_number(spelling_);
      if (std::labs(binary_exponent(value)) > 1000)
        throw InputError("this number is past the limits of 1e-300 and 1e300");
      return value;
    } catch (const InputError& error) {
      fail(word, error.what());
    }
  }

  std::string_view entry_word() {
    if (!skip_filler()) source_.fail(at_, "an entry needs five numbers: matrix, block, row, column and value");
    return word();
  }

  void read_entry() {
    offsets_.push_back(static_cast<std::uint32_t>(at_));
    const int matrix = whole(entry_word(), 0, count(program_.cost), "the matrix number");
    const int block = whole(entry_word(), 1, count(program_.block_sizes), "the block number") - 1;
    const int size = program_.block_sizes[block];
    const int row = whole(entry_word(), 1, std::abs(size), "the row") - 1;
    const int column = whole(entry_word(), 1, std::abs(size), "the column") - 1;
    Rational value = number(entry_word());
    if (size < 0 && row != column) source_.fail(offsets_.back(), "this entry is off the diagonal of a diagonal block");
    if (skip_filler()) source_.fail(at_, "an entry has just five numbers; a decimal comma must be a point");
    program_.entries.push_back({matrix, block, std::min(row, column), std::max(row, column), std::move(value)});
  }

  /// Solvers disagree on whether a repeat adds or replaces, so it is ambiguous.
  void refuse_repeats() const {
    const auto place = [&](int index) {
      const Entry& entry = program_.entries[index];
      return std::tuple(entry.matrix, entry.block, entry.row, entry.column);
    };
    std::vector<int> order(program_.entries.size());
    std::iota(order.begin(), order.end(), 0);
    if (!std::ranges::is_sorted(order, {}, place)) std::ranges::stable_sort(order, {}, place);
    const auto repeat = std::ranges::adjacent_find(order, {}, place);
    if (repeat != order.end()) {
      source_.fail(offsets_[*std::next(repeat)],
                   "this entry, or its mirror image, is given twice, which is ambiguous; keep one");
    }
  }

  const Source& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::string spelling_;
  std::vector<std::uint32_t> offsets_;
  SemidefiniteProgram program_;
};

}  // namespace

SemidefiniteProgram parse_sdpa(std::string_view text, std::string_view file) {
  const StandardArithmetic arithmetic;
  return SdpaReader(Source(text, file)).read();
}

}  // namespace atomopt
