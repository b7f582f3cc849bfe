#include "engine/diff/verdict.h"

#include "suts/base/text.h"

namespace setbve::inline diff {
namespace {

using LineStatus = ChangedLines::Status;

constexpr size_t kMostPlacesShown = 30;

class Accountant {
 public:
  Accountant(std::span<const SourceChange> changes, std::span<const Attempt> attempts)
      : changes_(changes), evidence_(changes.size()) {
    for (const Attempt& attempt : attempts) {
      attempts_.emplace(attempt.subject, &attempt);
      unfinished_ += static_cast<size_t>(attempt.was_due);
      if (attempt.findings != nullptr) Hear(attempt.subject, *attempt.findings);
    }
    for (const std::string& subject : unexplained_) Blame(subject);
  }

  ChangedLines Judge(size_t index) const {
    const SourceChange& change = changes_[index];
    const Evidence::OfChange& seen = evidence_[index];
    // No code names such a file, so any call may have read it.
    const uint64_t calls = change.is_data && change.proofs.empty() ? accepted_ : seen.calls;
    ChangedLines lines = {.file = change.file, .calls = calls};
    if (seen.differs) {
      lines.status = LineStatus::kDiffers;
    } else if (calls == 0) {
      lines.reason = seen.is_unsteady ? "the answers that it leads to vary from call to call"
                                      : WhyNotRun(change);
    } else if (change.is_data && unfinished_ > 0) {
      lines.reason = "any function may read it, and " + Counted(unfinished_, "function") +
                     " could not be compared";
    }
    if (!lines.reason.empty()) lines.status = LineStatus::kNotRun;
    return lines;
  }

 private:
  void Hear(const std::string& subject, const Findings& findings) {
    bool is_explained = findings.differences.empty();
    if (findings.evidence) {
      accepted_ += findings.evidence->accepted;
      for (const auto& [index, seen] : findings.evidence->changes) {
        if (index >= evidence_.size()) continue;
        evidence_[index].calls += seen.is_unsteady ? 0 : seen.calls;
        evidence_[index].differs |= seen.differs;
        evidence_[index].is_unsteady |= seen.is_unsteady;
        is_explained |= seen.differs;
      }
    }
    if (!is_explained) unexplained_.push_back(subject);
  }

  // A version that does not load leaves no marks, and nor does a data file or a computed name. The
  // cause is then among the changes that never ran with no difference, and likeliest a near one.
  void Blame(const std::string& subject) {
    const auto nearness = [&](size_t i) {
      const SourceChange& change = changes_[i];
      const bool is_near = subject.starts_with(change.file + ':') ||
                           std::ranges::count(change.subjects, subject) > 0;
      return std::pair(evidence_[i].calls == 0 || change.is_data, is_near);
    };
    std::pair best(false, true);
    for (size_t i = 0; i < changes_.size(); ++i) best = std::max(best, nearness(i));
    for (size_t i = 0; i < changes_.size(); ++i) evidence_[i].differs |= nearness(i) == best;
  }

  // The function that got furthest tells most.
  std::string WhyNotRun(const SourceChange& change) const {
    std::pair<int, std::string> best = {0, change.why_not_run};
    for (const std::string& subject : change.subjects) {
      const auto found = attempts_.find(subject);
      if (found == attempts_.end()) continue;
      std::pair<int, std::string> own = Excuse(*found->second, change);
      if (own.first > best.first) best = std::move(own);
    }
    return best.second;
  }

  static std::pair<int, std::string> Excuse(const Attempt& attempt, const SourceChange& change) {
    const std::string name = attempt.subject.substr(attempt.subject.find(':') + 1);
    if (attempt.findings == nullptr) {
      return {attempt.was_due ? 2 : 1, name + " was not compared: " + attempt.why_skipped};
    }
    const std::optional<Evidence>& evidence = attempt.findings->evidence;
    if (evidence && !evidence->why_unmarked.empty()) {
      return {5, "it is not known which lines " + name + " ran: " + evidence->why_unmarked};
    }
    if (evidence && evidence->accepted == 0) {
      return {3, name + " was not compared: " + WhyInconclusive(*attempt.findings)};
    }
    return {4, change.why_not_run};
  }

  std::span<const SourceChange> changes_;
  std::vector<Evidence::OfChange> evidence_;
  std::map<std::string, const Attempt*> attempts_;
  std::vector<std::string> unexplained_;  // They differ, and were seen to run no change.
  uint64_t accepted_ = 0;
  size_t unfinished_ = 0;
};

std::string WhatBecameOf(const ChangedLines& lines) {
  if (lines.status == LineStatus::kDiffers) return "differs";
  if (lines.status == LineStatus::kNotRun) return "not run: " + Printable(lines.reason, 300);
  return "same, in " + Counted(lines.calls, "call");
}

}  // namespace

std::vector<ChangedLines> AccountFor(std::span<const SourceChange> changes,
                                     std::span<const Attempt> attempts) {
  const Accountant accountant(changes, attempts);
  std::map<std::tuple<std::string, bool, uint32_t>, ChangedLines> by_line;
  for (size_t i = 0; i < changes.size(); ++i) {
    ChangedLines own = accountant.Judge(i);
    if (!changes[i].counts && own.status != LineStatus::kDiffers) continue;
    for (const bool is_deleted : {false, true}) {
      for (const uint32_t line : is_deleted ? changes[i].deleted_lines : changes[i].lines) {
        own.line = own.last_line = line;
        own.is_deleted = is_deleted;
        ChangedLines& known = by_line.try_emplace({own.file, is_deleted, line}, own).first->second;
        const uint64_t calls = std::min(known.calls, own.calls);
        if (own.status > known.status) known = own;
        known.calls = calls;
      }
    }
  }
  std::vector<ChangedLines> all;
  for (auto& [place, lines] : by_line) {
    const auto key = [](const ChangedLines& each) {
      return std::tie(each.file, each.is_deleted, each.status, each.reason);
    };
    if (all.empty() || key(all.back()) != key(lines) || all.back().last_line + 1 != lines.line) {
      all.push_back(std::move(lines));
    } else {
      all.back().last_line = lines.line;
      all.back().calls = std::min(all.back().calls, lines.calls);
    }
  }
  return all;
}

std::string WhyInconclusive(const Findings& findings) {
  if (findings.evidence && findings.evidence->accepted == 0) {
    if (findings.evidence->failure.empty()) return "no call was finished; give more --time";
    return "every call failed in both versions, as with " + findings.evidence->failure +
           "; declare its types, or give a valid --example";
  }
  return std::ranges::any_of(findings.doubtful, &Discrepancy::IsUnsteady)
             ? "its answers vary from call to call"
             : "";
}

Conclusion::Conclusion(const std::string& subject, const Findings& findings)
    : why_incomplete(WhyInconclusive(findings)) {
  if (findings.changes) {
    changes = AccountFor(*findings.changes, std::array{Attempt{subject, &findings}});
    if (CountLines(*changes, LineStatus::kNotRun) > 0) {
      why_incomplete = why_incomplete.empty() ? LinesNotRun(*changes) : why_incomplete;
    }
  } else if (why_incomplete.empty() && !findings.unreached.empty()) {
    why_incomplete = Counted(findings.unreached.size(), "changed condition") + " never ran";
  }
  if (!why_incomplete.empty()) verdict = Verdict::kIncomplete;
  if (!findings.differences.empty()) verdict = Verdict::kDiffers;
}

uint64_t CountLines(std::span<const ChangedLines> changes, ChangedLines::Status status) {
  uint64_t count = 0;
  for (const ChangedLines& lines : changes) {
    if (lines.status == status) count += lines.last_line - lines.line + 1;
  }
  return count;
}

std::string LinesNotRun(std::span<const ChangedLines> changes) {
  const uint64_t not_run = CountLines(changes, LineStatus::kNotRun);
  const uint64_t others =
      CountLines(changes, LineStatus::kSame) + CountLines(changes, LineStatus::kDiffers);
  return WithCommas(not_run) + " of " + Counted(not_run + others, "changed line") + " never ran";
}

std::string PlaceOf(const ChangedLines& lines) {
  return absl::StrFormat("%s:%d%s%s", Printable(lines.file), lines.line,
                         lines.last_line == lines.line ? "" : "-" + std::to_string(lines.last_line),
                         lines.is_deleted ? " (deleted)" : "");
}

void PrintChanges(std::span<const ChangedLines> changes, std::ostream& out) {
  std::vector<const ChangedLines*> shown;
  for (const ChangedLines& lines : changes) shown.push_back(&lines);
  if (shown.empty()) return;
  std::ranges::stable_sort(shown, std::greater(), &ChangedLines::status);
  shown.resize(std::min(shown.size(), kMostPlacesShown));
  std::ranges::sort(shown);
  size_t width = 0;
  for (const ChangedLines* lines : shown) width = std::max(width, PlaceOf(*lines).size());

  out << "Changed lines\n";
  std::string last_reason;
  for (const ChangedLines* lines : shown) {
    const bool repeats = !lines->reason.empty() && lines->reason == last_reason;
    out << absl::StrFormat("  %-*s  %s\n", width, PlaceOf(*lines),
                           repeats ? "not run, for the same reason" : WhatBecameOf(*lines));
    last_reason = lines->reason;
  }
  if (shown.size() < changes.size()) {
    out << "  and " << Counted(changes.size() - shown.size(), "more place")
        << ", which --json lists\n";
  }
}

Json ChangesJson(std::span<const ChangedLines> changes) {
  Json list = Json::array();
  for (const ChangedLines& lines : changes) {
    list.push_back({{"file", ValidUtf8(lines.file)},
                    {"line", lines.line},
                    {"last_line", lines.last_line},
                    {"status", kLineStatusNames[lines.status]},
                    {"calls", lines.calls},
                    {"reason", lines.reason.empty() ? Json() : Json(ValidUtf8(lines.reason))},
                    {"version", lines.is_deleted ? "old" : "new"}});
  }
  return list;
}

}  // namespace setbve::inline diff
