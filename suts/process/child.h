// A child process, in a process group of its own. Nothing in that group outlives this object or
// this process, however this process ends.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "suts/base/file.h"
#include "suts/subject/sut.h"

namespace setbve::inline process {

class Confinement;
class SyscallMonitor;

// How long a worker may take to load its subject.
inline constexpr Seconds kStartLimit{60};

std::string WorkingFolder();  // Empty if it is gone.

struct Launch {
  std::vector<std::string> command;
  std::vector<std::string> environment;  // NAME=value, where the environment has no such name.
  // The work may be done by processes that it starts, so their memory counts as its own.
  bool delegates = false;
  std::map<int, int> files;                  // Like those given to Child, for every start.
  std::shared_ptr<Confinement> confinement;  // Null for none. Only a PipedChild can be confined.
  std::string cache;        // A folder of setbve's own, which even a confined child may write to.
  bool is_watcher = false;  // Its answers are paths, which stand whatever the call has tried.
  std::string folder = WorkingFolder();  // Children start there, even if this process has moved on.
};

class Child {
 public:
  // `files` maps the child's descriptors, 0 to 8, to ours. Its other standard streams are
  // /dev/null. Throws UsageError if the program cannot be started, or std::runtime_error if the
  // machine lacks the resources.
  Child(const Launch& launch, const std::map<int, int>& files);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  // If it has ended, how: Crash(SIGSEGV) or Exit(1).
  std::optional<std::string> Ending(Seconds wait = {}) const;

  // Whether a signal has stopped it since this was last asked.
  bool WasStopped() const;

  uint64_t ResidentBytes() const;

  // Null unless it is confined.
  SyscallMonitor* monitor() const { return monitor_.get(); }

 private:
  pid_t pid_ = 0;
  bool delegates_;
  FileDescriptor lifeline_;
  std::unique_ptr<SyscallMonitor> monitor_;
};

// Moves an open file above the numbers that a child gets, so that placing one cannot overwrite
// another, and a child closes it early.
FileDescriptor Owned(int number);

// The end to read, and the end to write.
std::pair<FileDescriptor, FileDescriptor> Pipe();

// A file in memory, and what a child has written to one.
FileDescriptor MemoryFile(std::string_view content = {});
std::string ContentOf(const FileDescriptor& file, off_t most = 16 << 20);

struct Finished {
  bool succeeded = false;
  std::string output;
  std::string errors;
};

// One that is still running at the deadline is killed, and has not succeeded.
Finished RunToEnd(const Launch& launch, const Deadline& deadline = {});

// Runs an interpreter or a compiler on no input. Throws UsageError if that fails, with a message
// that ends in `other_mend`.
void RequireProgram(const std::vector<std::string>& command, const std::string& other_mend = "");

}  // namespace setbve::inline process
