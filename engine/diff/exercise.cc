#include "engine/diff/exercise.h"

#include "archive/ranking/suspects.h"
#include "engine/diff/leads.h"
#include "suts/base/text.h"
#include "suts/values/sampling.h"

namespace setbve::inline diff {
namespace {

constexpr size_t kMostEdgesSampled = 2000;
constexpr size_t kMostCellsSampled = 500;
constexpr int kSmallInputs = 64;
constexpr size_t kSampledAtOnce = 32;
// So many inputs are sampled even on a busy machine, in up to so many times the limit.
constexpr size_t kLeastSampled = 256;
constexpr int kSampleOvertime = 5;

// Distinct inputs, the likeliest to run rare code first.
Inputs SampleOf(const Subject& both, const Archive& archive) {
  const size_t arity = both.signature.size();
  Inputs inputs;
  for (Input rest = both.examples; !rest.empty(); rest = rest.subspan(arity)) {
    inputs.emplace_back(rest.begin(), rest.begin() + static_cast<ptrdiff_t>(arity));
  }
  const Inputs edges = KnownEdges(both.signature, archive);
  std::copy_n(edges.begin(), std::min(edges.size(), kMostEdgesSampled), std::back_inserter(inputs));
  Random random(0);
  for (int i = 0; i < kSmallInputs; ++i) {
    std::vector<Value>& input = inputs.emplace_back();
    for (const Argument& argument : both.signature) {
      input.push_back(SampleSmall(argument, 2 + i / 4, random));
    }
  }
  std::map<Key, std::vector<Value>> cells;  // A key is a hash, so the lowest are a fair sample.
  archive.cells().ForEach([&](const Record& record) {
    if (cells.size() == kMostCellsSampled && record.key > cells.rbegin()->first) return;
    const Input input = record.pair.input(record.key % 2);
    cells.try_emplace(record.key, input.begin(), input.end());
    if (cells.size() > kMostCellsSampled) cells.erase(std::prev(cells.end()));
  });
  for (auto& [key, input] : cells) inputs.push_back(std::move(input));

  std::set<uint64_t> seen;
  std::erase_if(inputs, [&](Input input) { return !seen.insert(HashInput(input)).second; });
  return inputs;
}

}  // namespace

Exerciser::Exerciser(const Subject& both) : both_(both) {
  const Versions& versions = *both.versions;
  if (!versions.plan) return;
  for (size_t i = 0; i < versions.plan->changes.size(); ++i) {
    for (const SourceChange::Proof& proof : versions.plan->changes[i].proofs) {
      if (!proof.is_default || versions.compares_defaults) {
        candidates_[proof.mark].push_back({i, &proof});
      }
    }
  }
  for (const size_t side : {Versions::kOld, Versions::kNew}) {
    try {
      const Subject& version = versions.subjects[side];
      if (version.marked) marked_[side] = version.marked(Purpose::kAnswers);
    } catch (const std::exception& error) {
      evidence_.why_unmarked = error.what();
    }
  }
}

uint64_t Exerciser::Sample(const Archive& archive, Seconds limit) {
  const Inputs inputs = SampleOf(both_, archive);
  const std::unique_ptr<Sut> sut = both_.instantiate(Purpose::kSearch);
  const Deadline usual = {After(limit)};
  const Deadline overtime = {After(kSampleOvertime * limit)};
  uint64_t calls = 0;
  for (size_t done = 0; done < inputs.size(); done += kSampledAtOnce) {
    const Deadline& deadline = done < kLeastSampled ? overtime : usual;
    if (deadline.Passed() || (candidates_.empty() && evidence_.accepted > 0)) break;
    const std::span some =
        std::span(inputs).subspan(done, std::min(kSampledAtOnce, inputs.size() - done));
    const std::vector<OwnedOutcome> answers =
        Answers(*sut, InOneRow(some), both_.signature.size(), deadline);
    for (size_t i = 0; i < some.size(); ++i) {
      if (!answers[i].View().IsAnswered()) continue;
      ++calls;
      Tally(some[i], answers[i].View(), overtime);
    }
  }
  return calls;
}

void Exerciser::Tally(Input input, const Outcome& outcome, const Deadline& deadline) {
  if (IsDisagreement(outcome)) return;
  if (!outcome.IsError()) {
    ++evidence_.accepted;
    for (const size_t change : Run({input, input}, deadline, true)) {
      ++evidence_.changes[change].calls;
    }
    return;
  }
  if (evidence_.failure.empty()) evidence_.failure = Printable(outcome.text, 100);
  // Such a call may stop anywhere, so a line that it reached may not have affected its outcome.
  if (outcome.sort == Sort::kFault || IsAccident(outcome)) return;
  for (const size_t change : Run({input, input}, deadline, true)) ++in_failures_[change];
}

std::set<size_t> Exerciser::Run(const std::array<Input, 2>& inputs, const Deadline& deadline,
                                bool must_end) {
  std::set<size_t> changes;
  for (const size_t side : {Versions::kOld, Versions::kNew}) {
    if (!marked_[side]) continue;
    const OwnedOutcome answer =
        Answers(*marked_[side], inputs[side], inputs[side].size(), deadline).front();
    if (must_end && answer.sort != Sort::kNumber) continue;
    Marks marks(answer.View());
    // A module may be loaded by the first call that needs it, so that call's marks count as well.
    passed_.insert(marks.on_loading.begin(), marks.on_loading.end());
    passed_.insert(marks.in_call.begin(), marks.in_call.end());
    marks.in_call.push_back(SourceChange::Proof::kAnyCall);
    for (const Mark mark : marks.in_call) {
      for (const auto& [change, proof] : candidates_[mark]) {
        const auto is_passed = [&](Mark earlier) { return passed_.contains(earlier); };
        if (std::ranges::all_of(proof->earlier, is_passed)) changes.insert(change);
      }
    }
  }
  return changes;
}

void Exerciser::Conclude(Findings& findings, Seconds limit) {
  // Where every call fails alike, nothing has been compared. Otherwise a refusal is an answer too.
  if (evidence_.accepted > 0) {
    for (const auto& [change, calls] : in_failures_) evidence_.changes[change].calls += calls;
  }
  const Deadline overtime = {After(kSampleOvertime * limit)};
  const auto changes_in = [&](const Discrepancy& found) {
    const Input input = found.simplest.input;
    const Input old_input = found.is_by_default ? Input(both_.versions->defaults->front()) : input;
    // Marks outlive a call that hangs, so it need not be waited for.
    const bool hangs = found.simplest.now.View().DependsOnMachine();
    return Run({old_input, input}, hangs ? Deadline{After(limit)} : overtime, false);
  };
  for (const Discrepancy& found : findings.differences) {
    for (const size_t change : changes_in(found)) evidence_.changes[change].differs = true;
  }
  for (const Discrepancy& found : findings.doubtful) {
    if (!found.IsUnsteady()) continue;
    for (const size_t change : changes_in(found)) evidence_.changes[change].is_unsteady = true;
  }
  if (const auto& plan = both_.versions->plan) evidence_.digest = plan->digest;
  findings.evidence = evidence_;
}

}  // namespace setbve::inline diff
