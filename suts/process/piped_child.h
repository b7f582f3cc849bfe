#pragma once

#include "suts/process/child.h"

namespace setbve::inline process {

// A child with a pipe to it and a pipe from it. Writing never waits, and never raises SIGPIPE.
class PipedChild {
 public:
  // The child reads its descriptor `in` and writes to `out`. `files` are further ones, as in Child.
  PipedChild(const Launch& launch, int in, int out, std::map<int, int> files);

  // Returns how many of the bytes the pipe took.
  size_t Write(std::string_view bytes) const;

  // What has come after up to `wait`, valid until the next call. Nothing once it has hung up.
  std::optional<std::string_view> Read(Seconds wait);

  const Child& child() const { return *child_; }

 private:
  std::pair<FileDescriptor, FileDescriptor> to_;  // Our copy of its end is what prevents SIGPIPE.
  FileDescriptor from_;
  std::optional<Child> child_;
  bool is_held_ = false;  // It waits for its monitor, which attends once the caller has caught up.
  std::vector<char> chunk_ = std::vector<char>(1 << 16);
};

// The last line that a child has written to a file in memory.
std::string LastWords(const FileDescriptor& file);

}  // namespace setbve::inline process
