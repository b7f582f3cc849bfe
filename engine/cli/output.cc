#include "engine/cli/output.h"

#include <fcntl.h>

#include <ext/stdio_filebuf.h>
#include <filesystem>
#include <fstream>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "archive/store/run_file.h"

namespace setbve::cli {
namespace {

__gnu_cxx::stdio_filebuf<char>& OutputFile() {
  static __gnu_cxx::stdio_filebuf<char> file(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3),
                                             std::ios::out, 1 << 16);
  return file;
}

bool IsStandardOutput(const std::string& path) {
  return path.empty() || path == "-" || path == "/dev/stdout";
}

void WriteFile(const std::string& path, const std::string& shown,
               absl::FunctionRef<void(std::ostream&)> write) {
  std::ofstream file(path, std::ios::binary);
  write(file);
  file.close();
  if (!file) throw std::runtime_error("cannot write " + Quoted(shown) + ": " + ErrnoText());
}

std::string ResultTarget(const std::string& path) {
  std::string target = WritableTarget(path);
  if (std::filesystem::exists(target) && LooksLikeRunFile(target)) {
    throw UsageError("%s is a run file, and would be lost; choose another name", Quoted(path));
  }
  return target;
}

}  // namespace

void FillClosedStandardFiles() {
  for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // open() takes the lowest free number. Where there is no /dev, a folder holds the place.
    if (fcntl(number, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) open("/", O_PATH);
  }
}

std::ostream& Out() {
  static std::ostream stream(&OutputFile());
  return stream;
}

void WriteResult(const std::string& path, absl::FunctionRef<void(std::ostream&)> write) {
  if (IsStandardOutput(path)) return write(Out());
  std::error_code unreachable;
  if (std::filesystem::is_other(path, unreachable)) {
    return WriteFile(path, path, write);  // A pipe or device.
  }
  const Draft draft(ResultTarget(path));
  WriteFile(draft.name(), path, write);
  draft.Replace();
}

bool IsFileOutput(const std::string& path) {
  std::error_code unreachable;
  return !IsStandardOutput(path) && !std::filesystem::is_other(path, unreachable);
}

void RequireResultPath(const std::string& path) {
  if (IsFileOutput(path)) ResultTarget(path);
}

bool GoesToTerminal(const std::string& path) {
  return IsStandardOutput(path) && isatty(OutputFile().fd()) == 1;
}

std::string ShellWord(std::string_view word) {
  const bool plain = !word.empty() && std::ranges::all_of(word, [](char c) {
    return absl::ascii_isalnum(c) ||
           std::string_view("_-+=.,:/@%").find(c) != std::string_view::npos;
  });
  return plain ? std::string(word)
               : "'" + absl::StrReplaceAll(std::string(word), {{"'", "'\\''"}}) + "'";
}

}  // namespace setbve::cli
