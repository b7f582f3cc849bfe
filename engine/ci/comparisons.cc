#include "engine/ci/comparisons.h"

#include <sstream>

#include "archive/store/run_file.h"
#include "engine/diff/page.h"
#include "engine/diff/telling.h"
#include "engine/scan/answer.h"
#include "engine/scan/yield.h"
#include "suts/base/text.h"
#include "suts/languages/language.h"

namespace setbve::ci {
namespace {

using LineStatus = ChangedLines::Status;

constexpr size_t kMostDifferencesHighlighted = 5;

void AddFindings(const RunInfo& info, const Findings& findings, Entry& entry) {
  std::ostringstream details;
  PrintDifferences(info, findings, details);
  entry.details = details.str();
  entry.fails = !findings.differences.empty();
  entry.why_skipped = entry.fails ? "" : WhyInconclusive(findings);
  if (entry.fails) entry.finding = Counted(findings.differences.size(), "difference");
}

std::string ChangesText(const std::optional<std::vector<ChangedLines>>& changes) {
  std::ostringstream text;
  if (changes) PrintChanges(*changes, text);
  return text.str();
}

bool HasChangedData(const ChangePlan& plan) {
  return std::ranges::any_of(
      plan.changes, [](const SourceChange& change) { return change.is_data && change.counts; });
}

bool MeetsChange(const Findings& findings) {
  return !findings.differences.empty() ||
         (findings.evidence && !findings.evidence->changes.empty());
}

}  // namespace

scan::Yield YieldOfDiff(const ChangePlan& plan, const scan::Target& target, const RunInfo& info,
                        const Archive& archive) {
  scan::Yield yield = scan::YieldOf(target, info, archive);
  yield.highlights.clear();
  yield.suspects = yield.thresholds = 0;
  yield.crashes = false;
  if (info.findings.empty()) return yield;
  const Findings findings = Findings::Of(info);
  yield.meets_change = MeetsChange(findings) || HasChangedData(plan);
  const Json page = FindingsPageJson(info, findings);
  for (const Json& found : page["differences"]) {
    if (++yield.suspects > kMostDifferencesHighlighted) continue;
    const std::string call = found["call"];
    yield.highlights.push_back(
        {target.source,
         target.line,
         found["heading"],
         {"old " + call, "new " + call},
         {Printable(found.value("old", ""), 80), Printable(found.value("new", ""), 80)}});
  }
  return yield;
}

Sheet DiffSheet(const RunInfo& info, const Findings& findings) {
  const std::string& subject = info.identity.subject;
  const Language* const language = LanguageOf(subject);
  Entry entry = {.subject = subject,
                 .source = language == nullptr ? subject : Locate(*language, subject).container,
                 .seconds = info.Totals().TotalSeconds()};
  AddFindings(info, findings, entry);
  const Conclusion conclusion(subject, findings);
  const std::string calls = Counted(info.Totals().calls, "call") + " of each version.";
  return {"diff",
          std::string(kVerdictNames[conclusion.verdict]),
          conclusion.verdict == Verdict::kIncomplete
              ? "The comparison is incomplete, after " + calls
              : Counted(findings.differences.size(), "difference") + ", in " + calls,
          {entry},
          ChangesText(conclusion.changes)};
}

RunInfo InfoWithoutRun(const std::string& subject) {
  return {.identity = {subject}, .function = subject.substr(subject.rfind(':') + 1)};
}

Comparisons::Comparisons(scan::Survey survey, const std::optional<ChangePlan>& plan)
    : survey_(std::move(survey)) {
  std::vector<Attempt> attempts;
  for (size_t i = 0; i < survey_.functions.size(); ++i) {
    Read(i, plan ? plan->baseline : "");
    const scan::Function& function = survey_.functions[i];
    const auto result = results_.find(i);
    const Findings* const findings = result == results_.end() ? nullptr : &result->second.findings;
    if (function.target.is_only_loaded && findings == nullptr) continue;
    ++found_;
    attempts.push_back({function.target.subject, findings, function.WhySkipped(),
                        findings == nullptr && function.IsMissed()});
    const bool is_unread = function.target.subject == function.target.source;
    if (!function.target.IsFar() || is_unread || (findings != nullptr && MeetsChange(*findings)) ||
        (function.target.reason.empty() && plan && HasChangedData(*plan))) {
      concerned_.insert(i);
    }
  }
  if (plan) changes_ = AccountFor(plan->changes, attempts);
  std::erase_if(results_, [&](const auto& result) { return !concerned_.contains(result.first); });
}

void Comparisons::Read(size_t i, const std::string& baseline) {
  scan::Function& function = survey_.functions[i];
  scan::Standing& standing = function.standing;
  if (function.IsCallable() && !function.IsCurrent()) {
    standing = {"it was not reached in the time; give more --time", scan::Setback::kFailed};
  }
  if (!standing.reason.empty() && standing.setback == scan::Setback::kNoLongerLoads) {
    results_.emplace(i, Result{InfoWithoutRun(function.target.subject),
                               FindingsOfFailedLoad(baseline, standing.reason)});
  }
  if (!function.IsExplored()) return;
  try {
    const RunInfo info = RunReader(function.run).info();
    results_.emplace(i, Result{info, Findings::Of(info)});
  } catch (const UsageError& error) {
    standing = {error.what(), scan::Setback::kFailed};
  }
}

size_t Comparisons::CountDiffering() const {
  return std::ranges::count_if(
      results_, [](const auto& each) { return !each.second.findings.differences.empty(); });
}

uint64_t Comparisons::calls() const {
  uint64_t count = 0;
  for (const auto& [i, result] : results_) count += result.info.Totals().calls;
  return count;
}

Verdict Comparisons::verdict() const {
  if (CountDiffering() > 0) return Verdict::kDiffers;
  // An older folder does not know which lines ran.
  const bool has_gaps =
      changes_ ? CountLines(*changes_, LineStatus::kNotRun) > 0 : !concerned_.empty();
  return has_gaps ? Verdict::kIncomplete : Verdict::kSame;
}

std::string Comparisons::Headline() const {
  return absl::StrFormat("Verdict: %s. %s", std::string(kVerdictNames[verdict()]), Grounds());
}

std::string Comparisons::Grounds() const {
  const std::vector<ChangedLines> changes = changes_.value_or(std::vector<ChangedLines>());
  const std::string compared = Counted(results_.size(), "function") + " compared";
  const std::string others =
      absl::StrFormat("%s skipped, %s unchanged.", WithCommas(concerned_.size() - results_.size()),
                      WithCommas(found_ - concerned_.size()));
  const std::string not_run =
      CountLines(changes, LineStatus::kNotRun) > 0 ? LinesNotRun(changes) + ". " : "";
  size_t differences = 0;
  for (const auto& [i, result] : results_) differences += result.findings.differences.size();
  if (verdict() == Verdict::kIncomplete) return not_run + compared + "; " + others;
  if (verdict() == Verdict::kDiffers) {
    return absl::StrFormat("%s%s in %s of %s; %s", not_run, Counted(differences, "difference"),
                           WithCommas(CountDiffering()), compared, others);
  }
  if (changes.empty()) {
    return concerned_.empty()
               ? "No function has changed; " + WithCommas(found_) + " found."
               : "No code has changed that both versions use. " + compared + "; " + others;
  }
  return absl::StrFormat("%s ran with no difference, which is no proof. %s in %s; %s",
                         Counted(CountLines(changes, LineStatus::kSame), "changed line"), compared,
                         Counted(calls(), "call"), others);
}

void Comparisons::Print(std::ostream& out) const {
  if (const std::string text = ChangesText(changes_); !text.empty()) out << text << '\n';
  std::map<std::string, std::vector<std::string>> broken;
  std::map<std::string, std::vector<std::string>> skipped;
  for (const size_t i : concerned_) {
    const scan::Function& function = survey_.functions[i];
    const auto result = results_.find(i);
    if (!function.IsExplored()) {
      (result == results_.end() ? skipped : broken)[function.WhySkipped()].push_back(
          function.target.subject);
    } else if (const auto& [info, findings] = result->second;
               !findings.differences.empty() || !findings.doubtful.empty()) {
      out << Printable(function.target.source) << ':' << function.target.line << ": ";
      PrintDifferences(info, findings, out);
      out << '\n';
    }
  }
  scan::PrintByReason("The new version no longer loads", broken, out);
  scan::PrintByReason("Skipped", skipped, out);
  out << Headline() << '\n';
}

void Comparisons::AddTo(Json& answer, ToFindingsJson to_json) const {
  Json functions = Json::array();
  Json all = Json::array();
  for (const size_t i : concerned_) {
    const scan::Function& function = survey_.functions[i];
    Json entry = answer["functions"][i];
    entry["differences"] = Json::array();
    if (!function.IsExplored()) {
      entry.update({{"status", "skipped"}, {"reason", ValidUtf8(function.WhySkipped())}});
    }
    if (const auto result = results_.find(i); result != results_.end()) {
      Json found = to_json(result->second.info, result->second.findings);
      found["subject"] = entry["subject"];
      for (Json& difference : found["differences"]) {
        difference.update({{"subject", found["subject"]},
                           {"source", ValidUtf8(function.target.source)},
                           {"line", function.target.line}});
        all.push_back(difference);
      }
      entry.update(found);
    }
    functions.push_back(std::move(entry));
  }
  std::ranges::stable_sort(all.get_ref<Json::array_t&>(), {}, [](const Json& difference) {
    return kDepartureNames.Parse(difference["change"].get<std::string>());
  });
  answer.erase("complete");
  answer.update({{"verdict", kVerdictNames[verdict()]},
                 {"changes", ChangesJson(changes_.value_or(std::vector<ChangedLines>()))},
                 {"functions", functions},
                 {"calls", calls()},
                 {"differences", all},
                 {"unchanged", found_ - concerned_.size()}});
}

void Comparisons::AddTo(Json& answer) const {
  AddTo(answer, DiffPageJson);
  answer["headline"] = Grounds();
  if (!results_.empty()) answer["baseline"] = ValidUtf8(results_.begin()->second.findings.baseline);
}

Json Comparisons::ToJson() const {
  Json answer = scan::AnswerJson(survey_, 0);
  answer.erase("suspects");
  for (Json& function : answer["functions"]) {
    function.erase("suspects");
    function.erase("thresholds");
  }
  AddTo(answer, FindingsJson);
  return answer;
}

Sheet Comparisons::ToSheet() const {
  Sheet sheet = {
      "diff", std::string(kVerdictNames[verdict()]), Headline(), {}, ChangesText(changes_)};
  for (const size_t i : concerned_) {
    Entry& entry = sheet.functions.emplace_back(EntryFor(survey_.functions[i]));
    if (const auto result = results_.find(i); result != results_.end()) {
      AddFindings(result->second.info, result->second.findings, entry);
    }
  }
  return sheet;
}

}  // namespace setbve::ci
