#include "cli/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "model/limits.hpp"

namespace atomopt::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view action, const std::string& path,
                       std::error_code error = {errno, std::generic_category()}) {
  throw InputError(fmt::format("cannot {} '{}': {}", action, path, error.message()));
}

/// The file that a path names, through any links.
fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : target;
}

/// A pipe, a terminal, or a name for an open stream, none of which may be replaced.
bool is_special(const std::string& path) {
  std::error_code ignored;
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || fs::is_other(path, ignored);
}

bool write_stream(const fs::path& path, std::string_view content, std::ios::openmode mode = std::ios::trunc) {
  std::ofstream file(path, std::ios::binary | mode);
  file << content;
  file.close();
  return !file.fail();
}

}  // namespace

std::ifstream open_file(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) fail("read", path, std::make_error_code(std::errc::is_a_directory));
  std::ifstream file(path, std::ios::binary);
  if (!file && path.find(' ') != std::string::npos && !fs::exists(path, ignored)) {
    throw InputError(fmt::format("there is no file '{}'; put -e before problem text", path.substr(0, 60)));
  }
  if (!file) fail("read", path);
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
  if (stream.bad()) fail("read", path);
  return input;
}

Input read_input(const Arguments& arguments) {
  if (arguments.file && arguments.text)
    throw InputError("give FILE or -e TEXT, not both; put quotes around the whole text");
  if (arguments.text) return {"<text>", *arguments.text};
  if (!arguments.file) throw InputError("no input: give FILE, - for standard input, or -e TEXT");
  return read_file(*arguments.file);
}

Problem read_problem(const Arguments& arguments) {
  const Input input = read_input(arguments);
  return parse_problem(input.bytes, input.name);
}

Rational read_number(std::string_view option, const std::string& text) {
  try {
    return parse_number(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", option, error.what()));
  }
}

void require_writable(const Arguments& arguments) {
  std::vector<fs::path> taken;
  if (arguments.file && arguments.file != "-") taken.push_back(resolved(*arguments.file));
  for (const std::optional<std::string>& path : {arguments.proof, arguments.plot, arguments.output}) {
    if (!path || is_special(*path)) continue;
    if (path->empty() || *path == "-")
      throw InputError("an output needs a file name; for standard output use /dev/stdout");
    const fs::path target = resolved(*path);
    std::error_code ignored;
    if (fs::is_directory(target, ignored)) fail("write", *path, std::make_error_code(std::errc::is_a_directory));
    if (access(target.parent_path().c_str(), W_OK) != 0) fail("write", *path);
    if (std::ranges::count(taken, target) > 0)
      throw InputError(fmt::format("'{}' is already the input or another output; choose another name", *path));
    taken.push_back(target);
  }
}

void write_file(const std::string& path, std::string_view content) {
  if (is_special(path)) {
    // Opened anew, standard output would lose its place in a file.
    if (path == "/dev/stdout") std::cout << content;
    if (path != "/dev/stdout" && !write_stream(path, content, std::ios::app)) fail("write", path);
    return;
  }
  const fs::path target = resolved(path);
  const fs::path partial = target.parent_path() / fmt::format(".atomopt-{}.partial", getpid());
  std::error_code error;
  if (!write_stream(partial, content)) error = {errno, std::generic_category()};
  std::error_code ignored;
  if (!error && fs::exists(target, ignored))
    fs::permissions(partial, fs::status(target, ignored).permissions(), ignored);
  if (!error) fs::rename(partial, target, error);
  if (!error) return;
  fs::remove(partial, ignored);
  fail("write", path, error);
}

}  // namespace atomopt::cli
