// Writing output files, without harm to anything else.
#pragma once

#include <functional>
#include <string_view>

#include "cli/arguments.hpp"

namespace atomopt::cli {

/// Refuses, before any work, output files that could not be written or would replace the input or each other.
void require_writable(const Arguments& arguments);
/// For a command that reads while it writes, and would go on to read its own answers.
void require_output_apart_from_input(const Arguments& arguments);
/// Prints the JSON or the report, as the arguments ask. A report that would spoil a file sent to standard output goes
/// to standard error.
void print_answer(const Arguments& arguments, const std::function<std::string()>& json,
                  const std::function<std::string()>& report);
/// Writes the file whole or not at all.
void write_file(const std::string& path, std::string_view content);

}  // namespace atomopt::cli
