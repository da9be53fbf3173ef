#include "cli/output_files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "cli/files.hpp"

namespace atomopt::cli {

namespace fs = std::filesystem;

namespace {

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

void require_writable(const Arguments& arguments) {
  std::vector<fs::path> taken;
  if (arguments.file && arguments.file != "-") taken.push_back(resolved(*arguments.file));
  for (const std::optional<std::string>& path : {arguments.proof, arguments.plot, arguments.output}) {
    if (!path || is_special(*path)) continue;
    if (path->empty() || *path == "-")
      throw InputError("an output needs a file name; for standard output use /dev/stdout");
    const fs::path target = resolved(*path);
    std::error_code ignored;
    if (fs::is_directory(target, ignored))
      fail_on_file("write", *path, std::make_error_code(std::errc::is_a_directory));
    if (access(target.parent_path().c_str(), W_OK) != 0) fail_on_file("write", *path);
    if (std::ranges::count(taken, target) > 0)
      throw InputError(fmt::format("'{}' is already the input or another output; choose another name", *path));
    taken.push_back(target);
  }
}

void write_file(const std::string& path, std::string_view content) {
  if (is_special(path)) {
    // Opened anew, standard output would lose its place in a file.
    if (path == "/dev/stdout") std::cout << content;
    if (path != "/dev/stdout" && !write_stream(path, content, std::ios::app)) fail_on_file("write", path);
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
  fail_on_file("write", path, error);
}

}  // namespace atomopt::cli
