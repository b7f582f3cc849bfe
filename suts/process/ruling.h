// Whether a held system call is a side effect.
#pragma once

#include <linux/seccomp.h>

#include <filesystem>

namespace setbve::inline process {

// What a worker may touch. The paths are canonical.
struct Territory {
  std::filesystem::path scratch;
  std::filesystem::path cache;  // setbve's own, if any. Writing there is not the subject's doing.
  pid_t leader = 0;
};

struct Ruling {
  enum Kind {  // From the mildest to the gravest.
    kHarmless,
    kSignalToSelf,  // Signal 0, which does nothing.
    kInScratch,
    kIncidental,  // A runtime does it unasked, and can do without. It fails, and does not count.
    kStartsProgram,
    kBlocked,
  };

  Kind kind = kHarmless;
  const char* act = nullptr;  // Such as "writes a file".
  int error = EPERM;
};

// The caller is held, so its memory and its descriptors stand still.
Ruling RuleOn(const seccomp_notif& call, const Territory& territory);

}  // namespace setbve::inline process
