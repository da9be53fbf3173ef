#include "cli/files.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <iostream>

#include "model/support/limits.hpp"

namespace atomopt::cli {

namespace fs = std::filesystem;

void fail_on_file(std::string_view action, const std::string& path, std::error_code error) {
  throw InputError(fmt::format("cannot {} '{}': {}", action, path, error.message()));
}

std::ifstream open_file(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) fail_on_file("read", path, std::make_error_code(std::errc::is_a_directory));
  std::ifstream file(path, std::ios::binary);
  if (!file && path.find(' ') != std::string::npos && !fs::exists(path, ignored)) {
    throw InputError(fmt::format("there is no file '{}'; put -e before problem text", path.substr(0, 60)));
  }
  if (!file) fail_on_file("read", path);
  return file;
}

Input read_file(const std::string& path) {
  std::ifstream file = path == "-" ? std::ifstream() : open_file(path);
  std::istream& stream = path == "-" ? std::cin : file;
  Input input{path == "-" ? "<stdin>" : path, ""};
  std::error_code unknown;
  if (const auto size = fs::file_size(path, unknown); !unknown && size <= limits::text_bytes) input.bytes.reserve(size);
  std::string buffer(1U << 16U, '\0');
  while (stream && input.bytes.size() <= limits::text_bytes) {
    stream.read(buffer.data(), std::ssize(buffer));
    input.bytes.append(buffer, 0, stream.gcount());
  }
  if (stream.bad()) fail_on_file("read", path);
  return input;
}

Input read_input(const Arguments& arguments) {
  if (arguments.file && arguments.text)
    throw InputError("give FILE or -e TEXT, not both; put quotes around the whole text");
  if (arguments.text) return {"<text>", *arguments.text};
  if (!arguments.file) throw InputError("no input: give FILE, - for standard input, or -e TEXT");
  return read_file(*arguments.file);
}

Rational read_number(std::string_view option, const std::string& text) {
  try {
    return parse_number(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", option, error.what()));
  }
}

}  // namespace atomopt::cli
