#include "engine/review/scratch_users.h"

#include <set>

#include "suts/base/hash.h"

namespace setbve::inline review {

void MarkScratchUsers(const Subject& subject, const Archive& archive, RunInfo& info) {
  if (!subject.has_used_scratch) return;
  std::set<uint64_t> users(info.scratch.begin(), info.scratch.end());
  for (const Source source : {Source::kArchive, Source::kTrace, Source::kKind, Source::kProfile}) {
    archive[source].ForEach([&](const Record& record) {
      for (const Input input : {record.pair.input(0), record.pair.input(1)}) {
        if (subject.has_used_scratch(input)) users.insert(HashInput(input));
      }
    });
  }
  info.scratch.assign(users.begin(), users.end());
}

}  // namespace setbve::inline review
