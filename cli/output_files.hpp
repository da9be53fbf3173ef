// Writing output files, without harm to anything else.
#pragma once

#include <string_view>

#include "cli/arguments.hpp"

namespace atomopt::cli {

/// Refuses, before any work, output files that could not be written or would replace the input or each other.
void require_writable(const Arguments& arguments);
/// Writes the file whole or not at all.
void write_file(const std::string& path, std::string_view content);

}  // namespace atomopt::cli
