// Writing output files, without harm to anything else.
#pragma once

#include <ostream>
#include <string_view>

#include "cli/arguments.hpp"

namespace atomopt::cli {

/// Refuses, before any work, output files that could not be written or would replace the input or each other.
void require_writable(const Arguments& arguments);
/// For a command that reads while it writes, and would go on to read its own answers.
void require_output_apart_from_input(const Arguments& arguments);
/// Where the report for people goes: to standard error if it would spoil a file that is sent to standard output.
std::ostream& report_stream(const Arguments& arguments);
/// Writes the file whole or not at all.
void write_file(const std::string& path, std::string_view content);

}  // namespace atomopt::cli
