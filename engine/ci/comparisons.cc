#include "engine/ci/comparisons.h"

#include <sstream>

#include "archive/store/run_file.h"
#include "engine/regression/diff/telling.h"
#include "engine/scan/answer.h"
#include "engine/scan/yield.h"
#include "suts/base/text.h"

namespace setbve::ci {
namespace {

constexpr size_t kMostDifferencesHighlighted = 5;

void AddFindings(const RunInfo& info, const Findings& findings, Entry& entry) {
  std::ostringstream details;
  PrintFindings(info, findings, details);
  entry.details = details.str();
  entry.fails = !findings.differences.empty();
  if (entry.fails) entry.finding = Counted(findings.differences.size(), "difference");
}

}  // namespace

scan::Yield YieldOfDiff(const scan::Target& target, const RunInfo& info, const Archive& archive) {
  scan::Yield yield = scan::YieldOf(target, info, archive);
  yield.highlights.clear();
  yield.suspects = yield.thresholds = 0;
  yield.crashes = false;
  if (info.findings.empty()) return yield;
  const Json page = FindingsPageJson(info, Findings::Of(info));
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
  Entry entry = {.subject = subject,
                 .source = subject.substr(0, subject.rfind(':')),
                 .seconds = info.Totals().TotalSeconds()};
  AddFindings(info, findings, entry);
  return {"diff",
          absl::StrFormat("%s, in %s of each version.",
                          Counted(findings.differences.size(), "difference"),
                          Counted(info.Totals().calls, "call")),
          {entry}};
}

Comparisons::Comparisons(scan::Survey survey, uint64_t unchanged)
    : survey_(std::move(survey)), unchanged_(unchanged) {
  for (size_t i = 0; i < survey_.functions.size(); ++i) {
    scan::Function& function = survey_.functions[i];
    if (function.IsCallable() && !function.IsCurrent()) {
      function.standing.reason = "it was not reached in the time; give more --time";
    }
    if (!function.IsExplored()) continue;
    try {
      const RunInfo info = RunReader(function.run).info();
      results_.emplace(i, Result{info, Findings::Of(info)});
    } catch (const UsageError& error) {
      function.standing.reason = error.what();
    }
  }
}

size_t Comparisons::differences() const {
  size_t count = 0;
  for (const auto& [i, result] : results_) count += result.findings.differences.size();
  return count;
}

uint64_t Comparisons::calls() const {
  uint64_t count = 0;
  for (const auto& [i, result] : results_) count += result.info.Totals().calls;
  return count;
}

std::string Comparisons::Totals() const {
  if (survey_.functions.empty()) {
    return "No function has changed, of the " + WithCommas(unchanged_) + " that were found.";
  }
  const auto differing = std::ranges::count_if(
      results_, [](const auto& each) { return !each.second.findings.differences.empty(); });
  return absl::StrFormat(
      "%s in %s compared; %s skipped, %s unchanged.",
      differing == 0 ? "No difference" : Counted(differences(), "difference"),
      (differing == 0 ? "" : WithCommas(differing) + " of ") + Counted(results_.size(), "function"),
      WithCommas(survey_.functions.size() - results_.size()), WithCommas(unchanged_));
}

void Comparisons::Print(std::ostream& out) const {
  std::string brief;
  for (const auto& [i, result] : results_) {
    const Findings& findings = result.findings;
    const scan::Target& target = survey_.functions[i].target;
    if (findings.differences.empty() && findings.doubtful.empty() && findings.unreached.empty() &&
        findings.one_sided.empty()) {
      brief += absl::StrFormat("    %s, in %s\n", Printable(target.subject),
                               Counted(result.info.Totals().calls, "call"));
      continue;
    }
    out << Printable(target.source) << ':' << target.line << ": ";
    PrintFindings(result.info, findings, out);
    out << '\n';
  }
  if (!brief.empty()) out << "No difference found, which is no proof\n" << brief << '\n';
  if (results_.size() < survey_.functions.size()) {
    out << "Skipped\n";
    for (const scan::Function& function : survey_.functions) {
      if (function.IsExplored()) continue;
      out << "    " << Printable(function.target.subject) << ": "
          << Printable(function.WhySkipped(), 400) << '\n';
    }
    out << '\n';
  }
  out << Totals() << '\n';
}

Json Comparisons::ToJson() const {
  const Json scanned = scan::AnswerJson(survey_, 0);
  Json functions = scanned["functions"];
  Json all = Json::array();
  for (Json& function : functions) {
    function.erase("suspects");
    function.erase("thresholds");
    function["differences"] = Json::array();
  }
  for (const auto& [i, result] : results_) {
    Json found = FindingsJson(result.info, result.findings);
    found["subject"] = functions[i]["subject"];
    for (Json& difference : found["differences"]) {
      difference["subject"] = found["subject"];
      all.push_back(difference);
    }
    functions[i].update(found);
  }
  auto& list = all.get_ref<Json::array_t&>();
  std::ranges::stable_sort(list, {}, [](const Json& difference) {
    return kDepartureNames.Parse(difference["change"].get<std::string>());
  });
  return {{"functions", functions},
          {"calls", calls()},
          {"differences", all},
          {"unchanged", unchanged_},
          {"excluded", scanned["excluded"]}};
}

Sheet Comparisons::ToSheet() const {
  Sheet sheet = {"diff", Totals()};
  std::ranges::transform(survey_.functions, std::back_inserter(sheet.functions), EntryFor);
  for (const auto& [i, result] : results_) {
    AddFindings(result.info, result.findings, sheet.functions[i]);
  }
  return sheet;
}

}  // namespace setbve::ci
