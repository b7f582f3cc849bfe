#pragma once

#include <unistd.h>

#include <cerrno>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace setbve::inline base {

inline std::string ErrnoText() { return std::generic_category().message(errno); }

// Owns a file descriptor, or -1.
class FileDescriptor {
 public:
  explicit FileDescriptor(int number = -1) : number_(number) {}
  FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~FileDescriptor() {
    if (number_ >= 0) close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  int get() const { return number_; }

 private:
  int number_;
};

// Throws UsageError if the file cannot be read or is over `limit` bytes.
std::string ReadFile(const std::string& path, size_t limit);

// Where writing to `path` would go, past any links. Throws UsageError unless a regular file can
// be made there.
std::string WritableTarget(const std::string& path);

// A name beside `path` under which a file can be made, and then moved there in one step. What is
// still under that name at the end is removed.
class Draft {
 public:
  explicit Draft(std::string path);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { unlink(name_.c_str()); }

  const std::string& name() const { return name_; }

  // These sync the file and its folder, and throw std::system_error.
  void Replace() const;
  bool PublishIfAbsent() const;

 private:
  bool Move(unsigned flags) const;

  std::string path_;
  std::string name_;
};

}  // namespace setbve::inline base
