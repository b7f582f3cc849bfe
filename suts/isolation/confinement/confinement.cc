#include "suts/isolation/confinement/confinement.h"

#include <future>

#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/hash.h"
#include "suts/isolation/confinement/sandbox.h"

namespace setbve {
namespace {

constexpr int kBloomOrder = 26;

std::array<size_t, 2> BloomBits(Input input) {
  const uint64_t hash = HashInput(input);
  return {hash >> (64 - kBloomOrder), hash % (1 << kBloomOrder)};
}

}  // namespace

Confinement::Confinement() {
  try {
    std::async(std::launch::async, [] { EnterSandbox({}, false); }).get();  // To see if it can.
  } catch (const std::system_error& error) {
    throw UsageError(
        "this kernel cannot confine it (%s); use Linux 5.13 or later, with Landlock and seccomp",
        error.what());
  }
  try {
    folder_.emplace(std::filesystem::temp_directory_path());
  } catch (const std::system_error& error) {
    throw UsageError("confinement has no scratch folder (%s); set TMPDIR to a writable folder",
                     error.code().message());
  }
  janitor_.emplace(folder());
}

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

}  // namespace setbve
