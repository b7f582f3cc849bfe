#include "engine/diff/conclude.h"

#include <deque>
#include <numeric>

#include "engine/diff/confirm.h"
#include "engine/diff/exercise.h"
#include "engine/diff/leads.h"
#include "engine/diff/region.h"
#include "engine/diff/unexercised.h"
#include "suts/values/line.h"

namespace setbve::inline diff {
namespace {

// More regions than this with one cause are one scattered difference.
constexpr size_t kMostApart = 5;
constexpr size_t kMostMapped = 120;
constexpr size_t kMostDifferences = 50;
constexpr size_t kOthersShown = 3;
constexpr size_t kMostHangs = 2;
// A slow function or a busy machine gets this many times the limit for the first lead of each sort.
constexpr int kOvertime = 5;

// Regions with one symptom, at whose edges the same changed condition turns.
struct Family {
  uint64_t symptom = 0;
  bool is_undefined = false;
  std::set<Site> causes;
  std::vector<Region> regions;
  std::vector<std::optional<Condition>> conditions;  // One for each region.
};

Extent ExtentOf(const Reach& reach) {
  Extent extent = {reach.name};
  const Argument& range = reach.track.range();
  for (const size_t side : {0, 1}) {
    const Value end = reach.track.Read(reach.ends[side].input);
    extent.ends[side] = range.Print(end);
    extent.is_open[side] =
        !reach.beyond[side] && (!IsFloat(range.type) || end != HighestOf(range.type));
  }
  return extent;
}

class Concluder {
 public:
  Concluder(const Subject& both, const Archive& archive, Seconds limit)
      : both_(both), archive_(archive), limit_(limit), runner_(both) {}

  // `earlier` are inputs on which an earlier review found one.
  std::vector<Discrepancy> Discrepancies(const Inputs& earlier) {
    std::vector<Discrepancy> found;
    if (both_.versions->defaults) {
      if (const Trial trial = runner_.TryDefaults(); trial.departure != Departure::kNone) {
        found.push_back({.simplest = trial, .is_by_default = true});
      }
    }
    const std::vector<Lead> leads =
        LeadsIn(both_, archive_, Unarchived(earlier), runner_, {After(limit_)});
    if (leads.empty()) return found;
    runner_.Try({leads.front().input()}, {After(limit_)});  // The workers start in their own time.
    const Deadline usual = {After(limit_)};
    const Deadline overtime = {After(kOvertime * limit_)};
    mapper_.emplace(both_.signature, runner_, KnownEdges(both_.signature, archive_), overtime);
    std::set<std::string> types;
    for (const Lead& lead : leads) {
      // Each type of disagreement is reported, even after the deadline.
      const OwnedOutcome& outcome = lead.pair.outcomes[lead.side];
      const bool is_first =
          types.insert(std::string(outcome.View().Class()) + static_cast<char>(outcome.sort))
              .second;
      const Deadline& deadline = lead.is_first_of_its_sort ? overtime : usual;
      if (is_first || (!deadline.Passed() && mapped_ < kMostMapped)) Follow(lead, overtime);
    }
    mapper_.emplace(both_.signature, runner_, Inputs(), Deadline{After(limit_)});
    for (Family& family : families_) Tell(family, found);
    std::ranges::move(passing_, std::back_inserter(found));
    return found;
  }

  uint64_t calls() const { return runner_.calls(); }

 private:
  // Disagreements that the archive may not have. Calls that were left unfinished are finished now.
  std::vector<CallLog::Call> Unarchived(const Inputs& earlier) {
    const std::unique_ptr<Sut> sut = both_.instantiate(Purpose::kAnswers);
    std::vector<CallLog::Call> calls = both_.log->All();
    for (const std::vector<Value>& input : earlier) {
      calls.push_back({input, Answers(*sut, input, input.size()).front()});
    }
    const auto hangs = [](const CallLog::Call& call) { return IsHang(call.outcome); };
    for (CallLog::Call& call : calls) {
      if (!call.outcome.View().IsAnswered() && std::ranges::none_of(calls, hangs)) {
        call.outcome = Answers(*sut, call.input, call.input.size()).front();
      }
    }
    std::erase_if(calls,
                  [](const CallLog::Call& call) { return !IsDisagreement(call.outcome.View()); });
    return calls;
  }

  static bool IsHang(const OwnedOutcome& outcome) {
    return outcome.sort == Sort::kFault && (outcome.text.find("Timeout(") != std::string::npos ||
                                            outcome.text.find("OutOfMemory(") != std::string::npos);
  }

  void Follow(const Lead& lead, const Deadline& overtime) {
    const bool hangs = IsHang(lead.pair.outcomes[lead.side]);
    if (hangs && ++hangs_ > kMostHangs) return;
    const Trial trial = runner_.Try({lead.input()}).front();
    if (trial.departure == Departure::kNone) {
      if (passing_.empty()) passing_.push_back(Passing(trial));
      return;
    }
    // What lies beyond a region's ends tells whether it is one of many.
    for (std::deque<Trial> queue = {trial}; !queue.empty(); queue.pop_front()) {
      const bool is_neighbour = queue.front().input != trial.input;
      if (is_neighbour && overtime.Passed()) return;
      if (IsKnown(queue.front())) continue;
      Region region = mapper_->Map(queue.front());
      ++mapped_;
      if (region.simplest.input != queue.front().input && IsKnown(region.simplest)) continue;
      if (hangs && lead.is_edge) region.outside = runner_.Try({lead.other_input()}).front();
      const Inputs neighbours = region.neighbours;
      if (Adopt(std::move(region)).regions.size() > kMostApart || mapped_ >= kMostMapped) continue;
      for (const Trial& neighbour : runner_.Try(neighbours)) {
        if (neighbour.departure != Departure::kNone) queue.push_back(neighbour);
      }
    }
  }

  // The search saw a disagreement here, and it has not come back.
  static Discrepancy Passing(Trial trial) {
    trial.departure = Departure::kOtherResult;
    return {.simplest = std::move(trial), .doubt = Discrepancy::kDidNotRecur};
  }

  bool IsKnown(const Trial& trial) {
    const auto holds = [&](const Region& region) {
      return trial.input == region.simplest.input || mapper_->Joins(trial, region);
    };
    return std::ranges::any_of(families_, [&](const Family& family) {
      return family.symptom == trial.Symptom() && std::ranges::any_of(family.regions, holds);
    });
  }

  // The conditions that turn at its edges: changed ones first, and of those the new version's.
  std::vector<Condition> TurningAt(const Region& region, std::vector<Path>& paths) {
    Inputs inputs = {region.simplest.input, region.outside.value_or(region.simplest).input};
    for (const Reach& reach : region.reaches) {
      for (const size_t side : {0, 1}) {
        if (reach.beyond[side]) {
          inputs.insert(inputs.end(), {reach.ends[side].input, reach.beyond[side]->input});
        }
      }
    }
    paths = runner_.Watch(inputs, {After(limit_)});
    std::vector<Condition> turning;
    for (size_t i = 0; i < paths.size(); i += 2) {
      for (const Passage& passage : paths[i].passages()) {
        const Passage* const other = paths[i + 1].Find(passage.branch);
        if (other == nullptr || other->way == passage.way) continue;
        if (const auto condition = both_.watched->describe(passage.branch.site)) {
          turning.push_back(*condition);
        }
      }
    }
    std::ranges::stable_sort(turning, {}, [&](const Condition& condition) {
      return std::tuple(!condition.is_changed, !condition.is_own, IsOld(condition));
    });
    return turning;
  }

  bool IsOld(const Condition& condition) const {
    const std::optional<Watched>& fresh = both_.versions->subjects[Versions::kNew].watched;
    return !fresh || !fresh->describe(condition.site);
  }

  Family& Adopt(Region region) {
    std::vector<Path> paths;
    const std::vector<Condition> turning = TurningAt(region, paths);
    Family own = {region.simplest.Symptom(), paths.front().FirstUndefined() != nullptr};
    for (const Condition& condition : turning) {
      if (condition.is_changed) own.causes.insert(condition.site);
    }
    auto family = std::ranges::find_if(families_, [&](const Family& other) {
      const bool shares_a_cause =
          std::ranges::any_of(own.causes, [&](Site site) { return other.causes.contains(site); });
      return other.symptom == own.symptom && other.is_undefined == own.is_undefined &&
             (shares_a_cause || own.is_undefined || own.causes == other.causes);
    });
    if (family == families_.end()) family = families_.insert(family, std::move(own));
    family->regions.push_back(std::move(region));
    family->conditions.push_back(Blamed(turning));
    return *family;
  }

  // The first, together with the changed ones on its line, such as both ends of a window.
  std::optional<Condition> Blamed(std::span<const Condition> turning) const {
    if (turning.empty()) return std::nullopt;
    Condition blamed = turning.front();
    std::set<std::string> texts = {blamed.text};
    for (const Condition& other : turning) {
      if (other.is_changed && other.line == blamed.line && other.file == blamed.file &&
          IsOld(other) == IsOld(blamed) && texts.insert(other.text).second) {
        blamed.text += ", " + other.text;
      }
    }
    return blamed;
  }

  Discrepancy Told(const Region& region, std::optional<Condition> condition) {
    Discrepancy found = {.simplest = region.simplest,
                         .is_old_condition = condition && IsOld(*condition),
                         .course = mapper_->Draw(region)};
    const std::string& old_root = both_.versions->old_root;
    if (condition && !old_root.empty() && condition->file.starts_with(old_root)) {
      condition->file.erase(0, old_root.size() + 1);
    }
    found.condition = std::move(condition);
    if (region.outside) found.edges.push_back(*region.outside);
    for (const Reach& reach : region.reaches) {
      found.extents.push_back(ExtentOf(reach));
      for (const size_t side : {0, 1}) {
        if (reach.beyond[side]) {
          found.edges.insert(found.edges.end(), {reach.ends[side], *reach.beyond[side]});
        }
      }
    }
    return found;
  }

  // Stretches the first region's extents over all the pieces.
  static void Stretch(const Region& first, std::span<const Region> all,
                      std::vector<Extent>& extents) {
    for (size_t i = 0; i < first.reaches.size(); ++i) {
      std::array<const Reach*, 2> outermost = {&first.reaches[i], &first.reaches[i]};
      const auto end_of = [](const Reach& reach, size_t side) {
        return reach.track.Read(reach.ends[side].input);
      };
      for (const Region& piece : all) {
        const auto reach = std::ranges::find(piece.reaches, extents[i].name, &Reach::name);
        if (reach == piece.reaches.end()) continue;
        extents[i].has_gaps |= ExtentOf(*reach).ends != extents[i].ends;
        if (end_of(*reach, 0) < end_of(*outermost[0], 0)) outermost[0] = &*reach;
        if (end_of(*reach, 1) > end_of(*outermost[1], 1)) outermost[1] = &*reach;
      }
      for (const size_t side : {0, 1}) {
        const Extent extent = ExtentOf(*outermost[side]);
        extents[i].ends[side] = extent.ends[side];
        extents[i].is_open[side] = extent.is_open[side];
      }
    }
  }

  void Tell(const Family& family, std::vector<Discrepancy>& found) {
    const std::vector<Region>& regions = family.regions;
    // Texts and lists have no intervals to tell their pieces apart by.
    const bool is_scattered =
        regions.size() > kMostApart || family.is_undefined || HasSequence(both_.signature);
    std::vector<size_t> order(regions.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t i) {
      return std::pair(!is_scattered && regions[i].reaches.empty(),
                       Complexity(both_.signature, regions[i].simplest.input));
    });
    for (const size_t i : order) {
      // One that there was no time to measure may be a part of another.
      if (i == order.front() || (!is_scattered && !regions[i].reaches.empty())) {
        found.push_back(Told(regions[i], family.conditions[i]));
        if (is_scattered) Stretch(regions[i], regions, found.back().extents);
      } else if (found.back().others.size() < kOthersShown) {
        found.back().others.push_back(regions[i].simplest);
      }
    }
  }

  const Subject& both_;
  const Archive& archive_;
  Seconds limit_;
  TrialRunner runner_;
  std::optional<RegionMapper> mapper_;
  std::vector<Family> families_;
  std::vector<Discrepancy> passing_;
  size_t mapped_ = 0;
  size_t hangs_ = 0;
};

// Should this review fail, those of an earlier one must not pass for its answer.
Findings TakeFindings(RunInfo& info) {
  Findings findings;
  try {
    findings = Findings::Of(info);
  } catch (const UsageError&) {
    findings = {};  // There was none, or its findings are damaged.
  }
  info.findings.clear();
  return findings;
}

Inputs InputsOf(const Findings& findings) {
  Inputs inputs;
  for (const Discrepancy& found : findings.differences) inputs.push_back(found.simplest.input);
  return inputs;
}

}  // namespace

uint64_t ConcludeDiff(const Subject& both, const Archive& archive, RunInfo& info, Seconds limit) {
  Nursery nursery;
  const Nursery::Scope scope(nursery);
  const Findings earlier = TakeFindings(info);
  Exerciser exerciser(both);
  const uint64_t sampled = exerciser.Sample(archive, limit / 4);
  Concluder concluder(both, archive, limit / 2);
  std::vector<Discrepancy> found = concluder.Discrepancies(InputsOf(earlier));
  std::ranges::stable_sort(found, {}, [&](const Discrepancy& each) {
    return std::tuple(!each.doubt.empty(), each.simplest.departure,
                      Complexity(both.signature, each.simplest.input));
  });
  found.resize(std::min(found.size(), kMostDifferences));
  const size_t undoubted = std::ranges::count(found, "", &Discrepancy::doubt);
  Confirm(both, std::span(found).first(undoubted), limit / 4);

  Findings findings = {.baseline = both.versions->baseline};
  for (Discrepancy& each : found) {
    const bool is_told = std::ranges::count(findings.doubtful, each.doubt, &Discrepancy::doubt) > 0;
    if (!is_told) {
      (each.doubt.empty() ? findings.differences : findings.doubtful).push_back(std::move(each));
    }
  }
  FindUnexercised(both, archive, findings);
  exerciser.Conclude(findings, limit / 2);
  if (earlier.evidence) findings.evidence->Add(*earlier.evidence);
  if (const Versions& versions = *both.versions; versions.plan && !versions.is_of_project) {
    findings.changes = versions.plan->changes;
  }
  info.findings = {findings.Encode(both.signature)};
  return sampled + concluder.calls();
}

}  // namespace setbve::inline diff
