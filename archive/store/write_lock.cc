#include "archive/store/write_lock.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <filesystem>

#include "archive/store/header.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve::inline store {
namespace {

FileDescriptor OpenToLock(const std::string& path) {
  return FileDescriptor(open(path.c_str(), O_RDWR | O_CLOEXEC));
}

// False only if another holds the lock.
bool TryLock(const FileDescriptor& file) {
  // A byte far past those that SQLite locks. A lock on the whole file would shut it out on NFS.
  struct flock range = {
      .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = 1L << 62, .l_len = 1, .l_pid = 0};
  return fcntl(file.get(), F_OFD_SETLK, &range) == 0 || (errno != EAGAIN && errno != EACCES);
}

bool LeadsTo(const std::string& path, const FileDescriptor& file) {
  struct stat named = {};
  struct stat held = {};
  return stat(path.c_str(), &named) == 0 && fstat(file.get(), &held) == 0 &&
         named.st_dev == held.st_dev && named.st_ino == held.st_ino;
}

}  // namespace

WriteLock::WriteLock(const std::string& path) : file_(OpenToLock(path)) {
  if (!file_) {
    throw UsageError("cannot write %s: %s; choose another path", Quoted(path), ErrnoText());
  }
  if (!TryLock(file_)) {
    throw UsageError("another run is writing %s; stop it, or choose another path", Quoted(path));
  }
  target_ = std::filesystem::canonical(path);
  // A log in use belongs to a file that had this name before, and would corrupt this one. Its
  // writer keeps it open, and saves everything anew.
  if (!TryLock(OpenToLock(target_ + "-wal"))) RemoveLogOf(target_);
}

void WriteLock::ClaimLog() {
  log_ = OpenToLock(target_ + "-wal");
  TryLock(log_);
}

bool WriteLock::IsAt(const std::string& path) const { return LeadsTo(path, file_); }

bool WriteLock::IsInPlace() const { return IsAt(target_) && LeadsTo(target_ + "-wal", log_); }

bool WriteLock::IsIntact() {
  // A file that is being written never shrinks, and a finished one keeps no log.
  struct stat now = {};
  if (fstat(file_.get(), &now) != 0 || now.st_nlink == 0 || now.st_size < size_) return false;
  size_ = now.st_size;
  const std::optional<FileHeader> header = FileHeader::Of(file_);
  return header && header->IsRunFile() && header->KeepsLog();
}

void WriteLock::RemoveLog() const {
  if (LeadsTo(target_ + "-wal", log_)) RemoveLogOf(target_);
}

void RemoveLogOf(const std::string& target) {
  for (const char* suffix : {"-wal", "-shm"}) std::filesystem::remove(target + suffix);
}

}  // namespace setbve::inline store
