#include "suts/base/file.h"

#include <fcntl.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <random>

#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::inline base {
namespace {

bool Sync(const std::filesystem::path& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  return file && fsync(file.get()) == 0;
}

}  // namespace

std::string ReadFile(const std::string& path, size_t limit) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string content;
  std::array<char, 1 << 16> chunk{};
  std::error_code not_regular;
  const uintmax_t size = std::filesystem::file_size(path, not_regular);
  while ((not_regular ? content.size() : std::max(size, content.size())) <= limit) {
    const ssize_t count = file ? read(file.get(), chunk.data(), chunk.size()) : -1;
    if (count < 0) {
      throw UsageError("cannot read %s: %s; check the path", Quoted(path), ErrnoText());
    }
    if (count == 0) return content;
    content.append(chunk.data(), count);
  }
  throw UsageError("%s is over the limit of %d MiB; give a smaller file", Quoted(path),
                   limit >> 20);
}

std::string WritableTarget(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  std::string problem;
  if (error || path.empty()) {
    problem = error ? error.message() : "it is empty";
  } else if (fs::exists(target) && !fs::is_regular_file(target)) {
    problem = fs::is_directory(target) ? "it is a folder" : "it is not a regular file";
  } else if (const Draft trial(target);
             !FileDescriptor(open(trial.name().c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0600))) {
    problem = ErrnoText();
  }
  if (problem.empty()) return target;
  throw UsageError("cannot write %s: %s; give a file in a folder that exists and is writable",
                   Quoted(path), problem);
}

Draft::Draft(std::string path)
    : path_(std::move(path)),
      name_(std::filesystem::path(path_).replace_filename(
          absl::StrFormat(".setbve-draft-%08x", std::random_device()()))) {}

void Draft::Replace() const { Move(0); }

bool Draft::PublishIfAbsent() const { return Move(RENAME_NOREPLACE); }

bool Draft::Move(unsigned flags) const {
  if (!Sync(name_)) throw std::system_error(errno, std::generic_category());
  int status = renameat2(AT_FDCWD, name_.c_str(), AT_FDCWD, path_.c_str(), flags);
  // NFS knows no RENAME_NOREPLACE, but a link does not replace either.
  if (status != 0 && errno == EINVAL) status = link(name_.c_str(), path_.c_str());
  if (status != 0 && errno == EEXIST) return false;
  if (status != 0) throw std::system_error(errno, std::generic_category());
  Sync(std::filesystem::absolute(path_).parent_path());  // Not every file system can.
  return true;
}

}  // namespace setbve::inline base
