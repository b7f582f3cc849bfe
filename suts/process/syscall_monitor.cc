#include "suts/process/syscall_monitor.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>

#include <future>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "suts/process/sandbox.h"

namespace setbve::inline process {

SyscallMonitor::SyscallMonitor(const Launch& launch)
    : confinement_(launch.confinement),
      may_start_programs_(launch.delegates),
      is_watcher_(launch.is_watcher),
      scratch_(confinement_->folder()),
      territory_{scratch_.path(),
                 launch.cache.empty() ? "" : std::filesystem::canonical(launch.cache)},
      stage_(may_start_programs_ ? Stage::kLoading : Stage::kStarting) {}

void SyscallMonitor::Start(absl::FunctionRef<pid_t()> spawn) {
  std::vector writable = {territory_.scratch};
  if (!territory_.cache.empty()) writable.push_back(territory_.cache);
  auto [progress, progress_end] = Pipe();  // It gets a byte in the sandbox, and closes after.
  std::future<pid_t> worker = std::async(std::launch::async, [&, &end = progress_end] {
    const FileDescriptor closed_at_last = std::move(end);
    held_calls_ = EnterSandbox(writable, may_start_programs_);
    std::ignore = write(closed_at_last.get(), "!", 1);
    return spawn();
  });
  char byte = 0;
  while (read(progress.get(), &byte, 1) < 0 && errno == EINTR) {
  }
  // Spawning makes held calls too.
  for (std::array<pollfd, 2> files = {{{file(), POLLIN, 0}, {progress.get(), POLLIN, 0}}};
       byte != 0 && files[1].revents == 0;) {
    Attend();
    poll(files.data(), files.size(), -1);
  }
  territory_.leader = worker.get();
}

void SyscallMonitor::Attend() {
  pollfd waiting = {file(), POLLIN, 0};
  seccomp_notif call{};
  if (poll(&waiting, 1, 0) <= 0 || (waiting.revents & POLLIN) == 0 ||
      ioctl(file(), SECCOMP_IOCTL_NOTIF_RECV, &call) != 0) {
    return;  // A signal has taken the call back.
  }
  const Ruling ruling = RuleOn(call, territory_);
  if (ruling.kind == Ruling::kInScratch && !is_alone_) {
    wants_call_alone_ = true;
    return;
  }
  seccomp_notif_resp response = {.id = call.id, .error = -Enforce(ruling, call.pid)};
  if (response.error == 0) response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
  ioctl(file(), SECCOMP_IOCTL_NOTIF_SEND, &response);
}

int SyscallMonitor::Enforce(const Ruling& ruling, pid_t caller) {
  switch (ruling.kind) {
    case Ruling::kHarmless:
      return 0;
    case Ruling::kSignalToSelf:
      stage_ = std::max(stage_, Stage::kLoading);
      return 0;
    case Ruling::kInScratch: {
      // A file without a name cannot be measured. The slack is for the worker's shared memory.
      constexpr rlimit kFileSize = {4 * Scratch::kMostBytes, 4 * Scratch::kMostBytes};
      prlimit(caller, RLIMIT_FSIZE, &kFileSize, nullptr);
      batch_used_scratch_ = true;
      return 0;
    }
    case Ruling::kIncidental:
      return ruling.error;
    case Ruling::kStartsProgram:
      if (stage_ == Stage::kStarting) return 0;
      break;
    case Ruling::kBlocked:
      break;
  }
  if (stage_ != Stage::kCalling) {
    confinement_->OnRefusedWhileLoading(ruling.act);
  } else if (refused_ == nullptr) {
    refused_ = ruling.act;
  }
  return ruling.error;
}

void SyscallMonitor::BeginBatch(size_t inputs) {
  if (stage_ != Stage::kCalling && batch_used_scratch_) scratch_.Remember();
  stage_ = Stage::kCalling;
  is_alone_ = inputs == 1;
  batch_used_scratch_ = false;
}

bool SyscallMonitor::HasFilledScratch() {
  if (!batch_used_scratch_ || !scratch_.IsOverfull()) return false;
  if (refused_ == nullptr) refused_ = "fills the scratch folder";
  return true;
}

std::optional<OwnedOutcome> SyscallMonitor::Review(Input input, const Outcome& outcome) {
  const bool names_scratch = outcome.text.find(scratch().native()) != std::string_view::npos;
  if (batch_used_scratch_ || names_scratch) confinement_->OnScratchUsed(input);
  if (batch_used_scratch_) {
    HasFilledScratch();
    scratch_.Restore();
  }
  const char* const act = std::exchange(refused_, nullptr);
  if (is_watcher_) return std::nullopt;
  if (act != nullptr) {
    confinement_->OnRefusedInCall(act);
    return OwnedOutcome({absl::StrFormat("%s(%s)", std::string(kSideEffect), act), Sort::kFault});
  }
  if (!names_scratch || outcome.text.size() > kMaxTextBytes) return std::nullopt;
  // Each worker has a folder of its own.
  return OwnedOutcome(
      {absl::StrReplaceAll(std::string(outcome.text), {{scratch().native(), "$TMPDIR"}}),
       outcome.sort});
}

}  // namespace setbve::inline process
