#include "engine/cli/own_files.h"

#include <cstring>
#include <filesystem>
#include <fstream>

#include "absl/strings/match.h"
#include "archive/store/run_file.h"
#include "engine/results/page.h"
#include "suts/base/hash.h"

namespace setbve::cli {
namespace {

constexpr size_t kHeadBytes = 4096;
constexpr size_t kMostOwnBytes = 1 << 30;
constexpr const char* kChecksumLabel = " Checksum, by which setbve sees edits: ";

// Git may have changed the ends of the lines.
std::string ChecksumOf(std::string text) {
  std::erase(text, '\r');
  return absl::StrFormat("%016x", HashText(text));
}

// Earlier releases wrote no checksum, so their tests pass for unedited.
bool IsEdited(const std::string& test) {
  const size_t label = test.rfind(kChecksumLabel);
  if (label == std::string::npos) return false;
  const size_t line = test.rfind('\n', label) + 1;
  const std::string_view rest = std::string_view(test).substr(label + std::strlen(kChecksumLabel));
  return Trim(rest) != ChecksumOf(test.substr(0, line));
}

bool IsExportedTest(std::string_view first_line) {
  return first_line == "# Regression tests, written by setbve." ||
         first_line == "// Regression tests, written by setbve.";
}

bool IsPageOrTable(const std::string& head, std::string_view first_line) {
  return (first_line == "<!doctype html>" && absl::StrContains(head, "'nonce-setbve'")) ||
         (first_line.starts_with("bd_") && first_line.ends_with(",output1,output2,source")) ||
         (first_line.starts_with(R"({"source":")") && absl::StrContains(head, R"(","in1":[)")) ||
         first_line.starts_with("# setbve baseline ");
}

}  // namespace

Author AuthorOf(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code absent;
  if (!fs::exists(fs::symlink_status(path, absent))) return Author::kNobody;
  if (!fs::is_regular_file(path, absent)) return Author::kUser;
  const uintmax_t size = fs::file_size(path, absent);
  if (size == 0) return fs::is_symlink(path, absent) ? Author::kUser : Author::kNobody;
  std::string head(std::min<uintmax_t>(size, kHeadBytes), '\0');
  if (!std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head))) {
    return Author::kUser;
  }
  const std::string_view first_line = Trim(Split(head, '\n').front());
  if (IsExportedTest(first_line)) {
    return IsEdited(ReadFile(path, kMostOwnBytes)) ? Author::kBoth : Author::kSetbve;
  }
  const bool is_own = IsPageOrTable(head, first_line) || LooksLikeRunFile(path) ||
                      (size == PageLibrary().size() && ReadFile(path, size) == PageLibrary());
  return is_own ? Author::kSetbve : Author::kUser;
}

std::string WithChecksum(const std::string& test) {
  const std::string comment_mark = test.substr(0, test.find(' '));
  return test + comment_mark + kChecksumLabel + ChecksumOf(test) + '\n';
}

}  // namespace setbve::cli
