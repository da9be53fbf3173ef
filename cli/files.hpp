// Reading input and writing output files.
#pragma once

#include <atomopt/problem.hpp>
#include <fstream>

#include "cli/arguments.hpp"

namespace atomopt::cli {

struct Input {
  std::string name;
  std::string bytes;
};

std::ifstream open_file(const std::string& path);
/// Reads a file, or standard input for "-", up to just past the size limit.
Input read_file(const std::string& path);
/// FILE or -e TEXT, whichever was given.
Input read_input(const Arguments& arguments);
Problem read_problem(const Arguments& arguments);
/// Reads an option's number, and names the option if it is bad.
Rational read_number(std::string_view option, const std::string& text);

/// Refuses, before any work, output files that could not be written or would replace the input or each other.
void require_writable(const Arguments& arguments);
/// Writes the file whole or not at all.
void write_file(const std::string& path, std::string_view content);

}  // namespace atomopt::cli
