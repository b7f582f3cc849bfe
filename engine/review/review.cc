#include "engine/review/review.h"

#include <filesystem>

#include "archive/edges/notes.h"
#include "archive/edges/profile.h"
#include "engine/check/guards.h"
#include "engine/diff/conclude.h"
#include "engine/results/picks.h"
#include "engine/results/sweeps.h"
#include "engine/review/explain.h"
#include "engine/review/replay.h"
#include "engine/review/undefined.h"
#include "suts/base/file.h"

namespace setbve::inline review {
namespace {

// The info is written whole at every checkpoint.
constexpr size_t kMostSourceBytes = 512 << 10;
constexpr size_t kGuardedVariants = 4;

// Counts calls, and cuts each batch short, so that one input that hangs cannot take all the time.
class TimeBoxedSut final : public Sut {
 public:
  TimeBoxedSut(const Subject& subject, Seconds limit)
      : sut_(subject.instantiate(Purpose::kAnswers)), end_(After(limit)), patience_(limit / 4) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes,
                  const Terms& /*terms*/) override {
    if (Clock::now() >= end_) return 0;
    // The first batch waits for the worker to start.
    const Deadline deadline = {calls_ == 0 ? end_ : std::min(end_, After(patience_))};
    const size_t calls = sut_->Evaluate(inputs, outcomes, {deadline});
    calls_ += calls;
    return calls;
  }

  uint64_t calls() const { return calls_; }

 private:
  std::unique_ptr<Sut> sut_;
  Clock::time_point end_;
  Seconds patience_;
  uint64_t calls_ = 0;
};

void KeepSources(const Archive& archive, RunInfo& info) {
  size_t used = 0;
  for (const auto& [file, text] : info.sources) used += text.size();
  for (const std::string& file : Notes(archive).OwnFiles()) {
    std::error_code unreadable;
    const uintmax_t size = std::filesystem::file_size(file, unreadable);
    if (unreadable || info.sources.contains(file) || used + size > kMostSourceBytes) continue;
    try {
      used += (info.sources[file] = ValidUtf8(ReadFile(file, kMostSourceBytes))).size();
    } catch (const std::exception&) {
      continue;  // The report then names the line without showing it.
    }
  }
}

// Each leader has its turn before any variant does.
void Guard(Sut& sut, const Signature& signature, std::span<const Kind> kinds, Archive& archive) {
  for (size_t turn = 0; turn <= kGuardedVariants; ++turn) {
    for (const Kind& kind : kinds) {
      if (kind.role == Role::kOther || !kind.argument || turn > kind.more.size()) continue;
      const Pair edge = (turn == 0 ? kind.pair : kind.more[turn - 1]).View();
      const std::optional<ProfileLine> line = ProfileLine::Through(signature, edge);
      if (line && !HasGuards(archive, edge)) {
        KeepGuards(archive, edge, *line, MeasureGuards(sut, *line, edge));
      }
    }
  }
}

void Draw(Sut& sut, const Signature& signature, const Sweep& sweep, Archive& archive) {
  std::vector<Value> inputs;
  for (const Value position : sweep.Positions()) {
    std::ranges::copy(sweep.line.InputAt(position), std::back_inserter(inputs));
  }
  const std::vector<OwnedOutcome> answers = Answers(sut, inputs, signature.size());
  for (size_t i = 0; i < answers.size(); ++i) {
    const Input input = Input(inputs).subspan(i * signature.size(), signature.size());
    if (answers[i].View().IsAnswered()) KeepForProfiles(archive, input, answers[i].View());
  }
}

uint64_t MeasureProfiles(const Subject& subject, const Signature& signature, Archive& archive,
                         Seconds limit) {
  const std::vector<Kind> kinds = KindsToPin(archive, signature, kDefaultTestInputs);
  if (kinds.empty()) return 0;
  TimeBoxedSut sut(subject, limit);
  Guard(sut, signature, kinds, archive);
  for (const Sweep& sweep : SweepsOf(kinds, signature)) {
    Draw(sut, signature, sweep, archive);
  }
  return sut.calls();
}

}  // namespace

uint64_t Review(const Subject& subject, Archive& archive, RunInfo& info, Seconds limit) {
  if (subject.versions) return ConcludeDiff(subject, archive, info, limit);
  Nursery nursery;  // Frees the values that this thread reads.
  const Nursery::Scope scope(nursery);
  ExplainKinds(subject, archive, {After(limit * 0.3)});
  KeepSources(archive, info);
  // By the file's signature, whose typical values choose the examples that an export will see.
  const uint64_t calls = MeasureProfiles(subject, info.identity.signature, archive, limit * 0.55);
  if (subject.built_in) return calls;
  MarkUndefined(subject, archive, info, limit * 0.3);
  return calls + AuditSteadiness(subject, archive, info, limit * 0.15);
}

}  // namespace setbve::inline review
