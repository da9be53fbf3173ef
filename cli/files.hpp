// Reading input.
#pragma once

#include <atomopt/problem.hpp>
#include <fstream>
#include <system_error>

#include "cli/arguments.hpp"

namespace atomopt::cli {

struct Input {
  std::string name;
  std::string bytes;
};

[[noreturn]] void fail_on_file(std::string_view action, const std::string& path,
                               std::error_code error = {errno, std::generic_category()});

std::ifstream open_file(const std::string& path);
/// Reads a file, or standard input for "-", up to just past the size limit.
Input read_file(const std::string& path);
/// FILE or -e TEXT, whichever was given.
Input read_input(const Arguments& arguments);
/// Reads an option's number, and names the option if it is bad.
Rational read_number(std::string_view option, const std::string& text);

}  // namespace atomopt::cli
