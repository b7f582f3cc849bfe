// What the kernel does for confinement. Landlock forbids changes to files, but tells nobody of an
// attempt. So seccomp holds each system call that could be a side effect until a SyscallMonitor has
// judged it. Nothing newer than Landlock's second version is used, so that all kernels behave
// alike.
#pragma once

#include <filesystem>
#include <span>

#include "suts/base/file.h"

namespace setbve::inline process {

enum class Act {
  kWrite,
  kCreate,
  kRemove,
  kRename,
  kTruncate,
  kSetAttributes,
  kStart,
  kSignal,
  kSetOwner,     // Of a descriptor, who is then sent signals.
  kTuneProcess,  // Sets the priority, CPUs, memory or limits of the process in its first argument.
  kRankGroup,    // Sets a priority. Its second argument is a process, a group or a user.
  kControl,      // An ioctl.
  kMakeSocket,
  kAddress,  // Its second argument is a socket's address, and its third the size of that.
  kSendMessage,
  kNetwork,
  kAdminister,
};

// The positions of the arguments that name a file. Without a path, the descriptor is the file.
struct FileOperand {
  int descriptor = -1;
  int path = -1;
};

struct HeldCall {
  const char* name;
  Act act;
  FileOperand file{};
  FileOperand other_file{};
  // The position of the flags for opening a file, of a signal, or of new limits. For kRankGroup,
  // the first argument's value for "a process", which that for "a group" follows.
  int detail = -1;
};

// The ioctls that concern the machine's network interfaces and routes, and a socket's owner.
inline constexpr uint32_t kSocketControls = 0x8900;
inline constexpr uint32_t kControlFamilyMask = 0xffffff00;

// Null for a system call that is never held.
const HeldCall* FindHeldCall(int number);

// Confines the calling thread for good, with all that it starts. Returns the descriptor on which
// the held calls arrive. Throws std::system_error, whose text starts with the facility that failed.
FileDescriptor EnterSandbox(std::span<const std::filesystem::path> writable_folders,
                            bool may_start_programs);

}  // namespace setbve::inline process
