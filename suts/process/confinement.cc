#include "suts/process/confinement.h"

#include <future>

#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/process/piped_child.h"
#include "suts/process/sandbox.h"

namespace setbve::inline process {
namespace {

constexpr int kBloomOrder = 26;

std::array<size_t, 2> BloomBits(Input input) {
  const uint64_t hash = HashInput(input);
  return {hash >> (64 - kBloomOrder), hash % (1 << kBloomOrder)};
}

// `error` is EnterSandbox's.
std::string ExplainSandboxFailure(const std::system_error& error) {
  const std::string_view text = error.what();
  const int number = error.code().value();
  if (text.starts_with("Landlock") && number == ENOSYS) {
    return "this kernel has no Landlock, which confinement needs; use Linux 5.13 or later, outside "
           "a sandbox such as gVisor";
  }
  if (text.starts_with("Landlock") && number == EOPNOTSUPP) {
    return "Landlock, which confinement needs, is turned off in this kernel; add landlock to its "
           "lsm= boot option";
  }
  if (text.starts_with("seccomp") && number == EBUSY) {
    return "confinement needs a seccomp listener, and this process is under another one, as on "
           "WSL2 or in some containers; run setbve outside that";
  }
  const char* const mend = number == EPERM || number == EACCES
                               ? "let the container's security profile allow Landlock and seccomp"
                               : "use Linux 5.13 or later, with Landlock and seccomp";
  return absl::StrFormat("this machine refuses confinement (%s); %s", error.what(), mend);
}

// Its SyscallMonitor has to read a path from the child's memory, find where it leads, and let it
// write.
void TryOnChild(const std::shared_ptr<Confinement>& confinement) {
  const Launch launch = {.command = {"/bin/sh", "-c", R"(: >"$TMPDIR/trial" && echo)"},
                         .confinement = confinement};
  if (access(launch.command.front().c_str(), X_OK) != 0) return;
  std::string problem;
  try {
    PipedChild child(launch, STDIN_FILENO, STDOUT_FILENO, {});
    for (const Deadline limit = {After(kStartLimit)}; problem.empty();) {
      const std::optional<std::string_view> said = child.Read(Seconds(0.02));
      if (said && !said->empty()) return;
      if (!said || limit.Passed()) {
        problem = "it ended with " + child.child().Ending(Seconds(1)).value_or("no status");
      }
    }
  } catch (const UsageError& error) {
    problem = error.what();
  }
  if (confinement->refused_while_loading() == nullptr) {
    throw UsageError("a confined process does not run on this machine: %s", problem);
  }
  throw UsageError(
      "confinement has to read its workers' memory, and this machine denies both process_vm_readv "
      "and /proc/PID/mem; mount /proc and allow one of them, as with kernel.yama.ptrace_scope=1");
}

}  // namespace

std::shared_ptr<Confinement> Confinement::Make() {
  try {
    std::async(std::launch::async, [] { EnterSandbox({}, false); }).get();
  } catch (const std::system_error& error) {
    throw UsageError("%s", ExplainSandboxFailure(error));
  }
  std::shared_ptr<Confinement> confinement(new Confinement());
  TryOnChild(confinement);
  confinement->refused_while_loading_ = nullptr;
  return confinement;
}

Confinement::Confinement()
    : folder_(std::in_place, TemporaryFolder()), janitor_(std::in_place, folder()) {}

void Confinement::Lift() {
  janitor_.reset();
  folder_.reset();
}

void Confinement::OnRefusedInCall(const char* act) {
  std::call_once(hinted_, [&] {
    Log(absl::StrFormat(
        "A call %s. That was blocked, and its outcome is SideEffect; if such acts are safe with "
        "any input, add --confine off.",
        act));
  });
}

void Confinement::OnScratchUsed(Input input) {
  const std::lock_guard lock(mutex_);
  scratch_users_.resize(1 << kBloomOrder);
  for (const size_t bit : BloomBits(input)) scratch_users_[bit] = true;
}

bool Confinement::HasUsedScratch(Input input) const {
  const std::lock_guard lock(mutex_);
  return !scratch_users_.empty() &&
         std::ranges::all_of(BloomBits(input), [&](size_t bit) { return scratch_users_[bit]; });
}

}  // namespace setbve::inline process
