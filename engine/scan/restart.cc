#include "engine/scan/restart.h"

#include <filesystem>

#include "archive/ranking/ranking.h"
#include "archive/store/run_file.h"
#include "engine/scan/folder.h"
#include "suts/binding/examples.h"
#include "suts/values/json.h"

namespace setbve::scan {
namespace {

namespace fs = std::filesystem;

// An argument takes the old value of its name, or else that of its place, or else its default.
std::vector<std::string> Carried(const Signature& from, Input input, const Signature& to) {
  std::vector<std::string> values(to.size());
  for (size_t i = 0; i < to.size(); ++i) {
    size_t old = std::ranges::find(from, to[i].name, &Argument::name) - from.begin();
    if (old == from.size() && from.size() == to.size()) old = i;
    if (old < from.size()) AppendJson(from[old], input[old], Numerals::kBare, values[i]);
  }
  return values;
}

void AddSeeds(const LoadedRun& old, const Signature& signature, std::vector<Value>& seeds) {
  const Signature& old_signature = old.info.identity.signature;
  for (const Kind& kind : RankKinds(*old.archive, old_signature, kMaxKinds, 0)) {
    for (const size_t side : {0, 1}) {
      try {
        const Input input = kind.pair.View().input(side);
        std::ranges::copy(ReadExample(signature, Carried(old_signature, input, signature)),
                          std::back_inserter(seeds));
      } catch (const UsageError&) {
        continue;  // The new signature cannot hold it.
      }
    }
  }
}

// A run that was killed before it saved anything does not displace the one before it.
void Retire(const std::string& path) {
  const LoadedRun run = LoadRun(path);
  if ((*run.archive)[Source::kKind].size() > 0) {
    CreateRunFile(OldRunOf(path), run.info, *run.archive, /*replace=*/true);
  }
}

// Notes name conditions by where they stand. The search and the review make them again.
void DropPlaces(const std::string& path) {
  std::vector<Source> kept(kSources.begin(), kSources.end());
  std::erase(kept, Source::kNote);
  LoadedRun run = LoadRun(path, kept);
  run.info.sources.clear();
  CreateRunFile(path, run.info, *run.archive, /*replace=*/true);
}

}  // namespace

OpenRun ResumeOrRestart(const Subject& subject, const Function& function,
                        CampaignSettings& settings) {
  fs::create_directories(fs::path(function.run).parent_path());
  settings.resume = true;
  settings.force = false;
  if (fs::exists(function.run)) {
    // Without a standing, its first slice was killed, and only its answers can tell of a change.
    if (function.IsCurrent() || function.standing.slices == 0) {
      if (function.IsCurrent() && function.standing.layout != function.target.layout) {
        DropPlaces(function.run);
        AddSeeds(LoadRun(function.run, kBoundarySources), subject.signature, settings.search.seeds);
      }
      try {
        return Open(subject, settings);
      } catch (const UsageError&) {
        // If a change is not the cause, what follows fails too, and names it.
      }
    }
    Retire(function.run);
    if (fs::exists(OldRunOf(function.run))) {
      AddSeeds(LoadRun(OldRunOf(function.run), kBoundarySources), subject.signature,
               settings.search.seeds);
    }
    settings.resume = false;
    settings.force = true;
  }
  return Open(subject, settings);
}

}  // namespace setbve::scan
