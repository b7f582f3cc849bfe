#include "engine/campaign/open_run.h"

#include <filesystem>
#include <random>

#include "engine/campaign/island_threads.h"
#include "engine/review/probe.h"
#include "engine/review/replay.h"
#include "islands/emitter.h"
#include "suts/base/resident.h"
#include "suts/process/footprint.h"
#include "suts/versions/versions.h"

namespace setbve::inline campaign {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kMebibyte = 1 << 20;

Identity IdentityOf(const Subject& subject, const CampaignSettings& settings,
                    Descriptors by_default) {
  return {subject.name, subject.signature, settings.descriptors.value_or(std::move(by_default)),
          settings.distance, subject.versions ? subject.versions->identity : ""};
}

void AddLeg(RunInfo& info, const CampaignSettings& settings) {
  std::random_device entropy;
  Leg leg = {
      .id = HashOf(entropy(), entropy()),
      .started = std::chrono::system_clock::now().time_since_epoch() / std::chrono::microseconds(1),
      .seed = settings.search.seed,
      .threads = settings.search.threads * settings.ranks,
      .strategy = std::string(kStrategyNames[settings.search.strategy]),
      .command = settings.command,
      .budget = settings.search.budget.Describe()};
  if (!info.legs.empty() && !info.legs.back().finished && info.legs.back().budget == leg.budget) {
    leg.budget_spent = info.legs.back().budget_spent;
  }
  info.legs.push_back(std::move(leg));
}

void Resume(const Subject& subject, const CampaignSettings& settings, OpenRun& run) {
  WritableTarget(run.path);  // SQLite keeps its log in the same folder.
  WriteLock lock(run.path);  // Before reading, so that what is read is the last word.
  {
    const RunReader reader(run.path);
    run.info = reader.info();
    const Descriptors usual = subject.categorical
                                  ? DefaultDescriptors(*subject.categorical, subject.signature)
                                  : run.info.identity.descriptors;
    if (const auto difference =
            FirstDifference(run.info.identity, IdentityOf(subject, settings, usual))) {
      throw UsageError("cannot resume %s: %s; match it, or start another file with --out",
                       Quoted(run.path), *difference);
    }
    reader.MergeInto(*run.archive);
  }
  if (const auto change = FirstChangedAnswer(subject, *run.archive)) {
    throw UsageError("cannot resume %s: the subject has changed: %s; start another file with --out",
                     Quoted(run.path), *change);
  }
  if (subject.confine) run.info.confine = subject.confine;
  AddLeg(run.info, settings);
  run.writer = std::make_unique<RunWriter>(run.path, std::move(lock), *run.archive);
}

void Start(const Subject& subject, const CampaignSettings& settings, OpenRun& run) {
  if (std::error_code absent; settings.force && settings.out.empty() &&
                              fs::exists(run.path, absent) && !LooksLikeRunFile(run.path)) {
    throw UsageError("%s is not a run file, and would be lost; choose another name with --out",
                     Quoted(run.path));
  }
  const Probe probe = ProbeSubject(subject, subject.versions ? IsDisagreement : nullptr);
  run.info.identity =
      IdentityOf(subject, settings, DefaultDescriptors(probe.categorical, subject.signature));
  run.info.function = subject.function;
  run.info.recipe = subject.recipe;
  run.info.confine = subject.confine;
  AddLeg(run.info, settings);
  run.info.legs.back().counts.calls = probe.calls;
  for (int number = 2; !CreateRunFile(run.path, run.info, *run.archive, settings.force); ++number) {
    if (!settings.out.empty() || settings.resume) {
      throw UsageError("%s exists; add --resume to continue it, or --force to replace it",
                       Quoted(run.path));
    }
    run.path = absl::StrFormat(
        "%s-%d.setbve", RunFileStem(subject.name, subject.function, subject.versions != nullptr),
        number);
  }
  run.writer = std::make_unique<RunWriter>(run.path, WriteLock(run.path), *run.archive);
}

constexpr uint64_t kLeastArchive = 4 * kMebibyte;
constexpr uint64_t kLeastGrowth = 64 * kMebibyte;  // A garbage collector may take that unasked.

// Their size when loaded, and a quarter of what is left for their calls. Returns at most `room`.
uint64_t ReserveForWorkers(const Subject& subject, const CampaignSettings& settings,
                           uint64_t room) {
  if (LargestWorker() == 0) return 0;
  const size_t threads = settings.search.threads;
  const size_t watchers = subject.watched ? (threads - 1) / kIslandsPerWatcher + 1 : 0;
  const uint64_t loaded = (subject.versions ? 2 : 1) * (threads + watchers) * LargestWorker();
  if (loaded > room) {
    Warn(absl::StrFormat(
        "the workers take %dM, so --max-memory will be exceeded; raise it, or lower --threads",
        loaded / kMebibyte));
  }
  const uint64_t for_calls = (room - std::min(loaded, room)) / 4;
  LimitWorkerGrowth(std::max(for_calls / threads, kLeastGrowth));
  return std::min(loaded, room) + std::min(for_calls, threads * WorkerGrowth());
}

}  // namespace

size_t DivideMemory(const Subject& subject, const CampaignSettings& settings) {
  const uint64_t for_checkpoints_and_service = 24 * kMebibyte;
  // An island's batches, its recent points and their shapes all have bounded sizes.
  const uint64_t for_an_island = (subject.built_in ? kMebibyte / 2 : 4 * kMebibyte) +
                                 (1 + subject.signature.size()) * kMebibyte / 8;
  const uint64_t fixed =
      ResidentBytes() + for_checkpoints_and_service + settings.search.threads * for_an_island;
  const uint64_t least = fixed + kLeastArchive;
  if (settings.max_memory < least) {
    throw UsageError("--max-memory: too little for %d thread(s); give at least %dM",
                     settings.search.threads, least / kMebibyte + 2);
  }
  const uint64_t percent =
      settings.search.selection == Selection::kUniform ? 97 : 85;  // For weights.
  const uint64_t room = settings.max_memory - least;
  return (room - ReserveForWorkers(subject, settings, room) + kLeastArchive) / 100 * percent;
}

OpenRun Open(const Subject& subject, const CampaignSettings& settings) {
  OpenRun run;
  run.path =
      settings.out.empty()
          ? RunFileStem(subject.name, subject.function, subject.versions != nullptr) + ".setbve"
          : settings.out;
  run.archive = std::make_unique<Archive>(
      subject.signature.size(), settings.search.threads, settings.search.selection,
      DivideMemory(subject, settings), HomeNodes(settings.search.threads));
  std::error_code unreachable;
  if (settings.resume && fs::exists(run.path, unreachable)) {
    Resume(subject, settings, run);
  } else {
    Start(subject, settings, run);
  }
  return run;
}

}  // namespace setbve::inline campaign
