// Answers the held system calls of one confined worker, on the thread that waits for the worker's
// answers. A call that is not held costs nothing.
#pragma once

#include "absl/functional/function_ref.h"
#include "suts/process/child.h"
#include "suts/process/confinement.h"
#include "suts/process/ruling.h"

namespace setbve::inline process {

class SyscallMonitor {
 public:
  explicit SyscallMonitor(const Launch& launch);

  // Runs `spawn` on a confined thread, from which the worker inherits its confinement.
  void Start(absl::FunctionRef<pid_t()> spawn);

  const std::filesystem::path& scratch() const { return scratch_.path(); }

  // Readable while a system call is held. Collect the answers that have come before calling
  // Attend, so that the act belongs to the first unanswered input.
  int file() const { return held_calls_.get(); }
  void Attend();

  // The scratch folder can be cleaned only between batches. So a call that wants it in a batch of
  // several stays held, and has to be made again, alone, in a new worker.
  void BeginBatch(size_t inputs);
  bool wants_call_alone() const { return wants_call_alone_; }
  bool batch_used_scratch() const { return batch_used_scratch_; }

  // Whether the call in flight has to be stopped.
  bool HasFilledScratch();

  // Ends a call. Returns the outcome to record in place of its own, if any.
  std::optional<OwnedOutcome> Review(Input input, const Outcome& outcome);

 private:
  // An interpreter's name may be that of a script which starts other programs first. A worker ends
  // kStarting by sending itself signal 0, just before it loads the subject.
  enum class Stage { kStarting, kLoading, kCalling };

  // The error that the system call gets, or 0 to let it through.
  int Enforce(const Ruling& ruling, pid_t caller);

  std::shared_ptr<Confinement> confinement_;
  bool may_start_programs_;
  bool is_watcher_;
  Scratch scratch_;
  Territory territory_;
  FileDescriptor held_calls_;
  Stage stage_;
  bool is_alone_ = true;
  bool wants_call_alone_ = false;
  bool batch_used_scratch_ = false;
  const char* refused_ = nullptr;  // The first act of the call in flight.
};

}  // namespace setbve::inline process
