#include "cli/output_files.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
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
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/") ||
         fs::is_other(path, ignored);
}

/// A file as the system knows it, whatever its names.
struct Identity {
  bool operator==(const Identity&) const = default;

  dev_t device = 0;
  ino_t node = 0;
  bool is_regular = false;
};

Identity identity(const struct stat& status) { return {status.st_dev, status.st_ino, S_ISREG(status.st_mode)}; }

std::optional<Identity> identity_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(identity(status)) : std::nullopt;
}

std::optional<Identity> identity_of(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? std::optional(identity(status)) : std::nullopt;
}

bool is_same_file(const std::optional<Identity>& one, const std::optional<Identity>& other) {
  return one && one->is_regular && one == other;
}

std::optional<Identity> input_identity(const Arguments& arguments) {
  if (arguments.text) return std::nullopt;
  return arguments.file.value_or("-") == "-" ? identity_of(STDIN_FILENO) : identity_of(arguments.file.value_or(""));
}

bool is_standard_output(const std::string& path) {
  return path == "/dev/stdout" ||
         (is_special(path) && path != "/dev/null" && identity_of(path) == identity_of(STDOUT_FILENO));
}

void require_replaceable(const std::string& path) {
  if (path.empty() || path == "-") throw InputError("an output needs a file name; for standard output use /dev/stdout");
  const fs::path target = resolved(path);
  std::error_code ignored;
  const fs::file_status status = fs::status(target, ignored);
  if (fs::is_directory(status)) fail_on_file("write", path, std::make_error_code(std::errc::is_a_directory));
  if (access(target.parent_path().c_str(), W_OK) != 0) fail_on_file("write", path);
  // A rename would replace the file whatever its permissions, and the superuser passes access() too.
  constexpr fs::perms write_bits = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if (fs::exists(status) &&
      ((status.permissions() & write_bits) == fs::perms::none || access(target.c_str(), W_OK) != 0))
    throw InputError(fmt::format("cannot write '{}': it is read-only", path));
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_same_file(identity_of(path), identity_of(stream)))
      throw InputError(fmt::format("'{}' is where the program's own output goes; choose another name", path));
  }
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
  for (const std::optional<std::string>& path : {arguments.proof, arguments.plot, arguments.output}) {
    if (!path) continue;
    const bool is_taken = !is_special(*path) && std::ranges::count(taken, resolved(*path)) > 0;
    if (is_taken || is_same_file(identity_of(*path), input_identity(arguments)))
      throw InputError(fmt::format("'{}' is already the input or another output; choose another name", *path));
    if (is_special(*path)) continue;
    require_replaceable(*path);
    taken.push_back(resolved(*path));
  }
}

void require_output_apart_from_input(const Arguments& arguments) {
  if (is_same_file(identity_of(STDOUT_FILENO), input_identity(arguments)))
    throw InputError("standard output goes to the input file; choose another file for the answers");
}

void print_answer(const Arguments& arguments, const std::function<std::string()>& json,
                  const std::function<std::string()>& report) {
  if (arguments.json) {
    std::cout << json() << '\n';
    return;
  }
  const auto goes_to_stdout = [](const std::optional<std::string>& path) { return path && is_standard_output(*path); };
  const bool is_piped = !identity_of(STDOUT_FILENO).value_or(Identity()).is_regular && isatty(STDOUT_FILENO) == 0;
  const bool is_taken = goes_to_stdout(arguments.output) ||
                        (is_piped && (goes_to_stdout(arguments.proof) || goes_to_stdout(arguments.plot)));
  (is_taken ? std::cerr : std::cout) << report();
}

void write_file(const std::string& path, std::string_view content) {
  if (is_standard_output(path)) {
    // Opened anew, it would lose its place in a file.
    std::cout << content;
    return;
  }
  if (is_special(path)) {
    if (!write_stream(path, content, std::ios::app)) fail_on_file("write", path);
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
