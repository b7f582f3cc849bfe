#include "engine/check/check.h"

#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "engine/results/excerpt.h"
#include "engine/results/literals.h"
#include "engine/results/pair_json.h"
#include "engine/results/picks.h"
#include "engine/results/summary.h"
#include "engine/results/sweeps.h"
#include "engine/scan/baselines.h"
#include "suts/loading/load_subject.h"

namespace setbve::cli {
namespace {

constexpr size_t kWidth = 60;

BaselineFile ReadBoundaries(const CheckOptions& options) {
  if (!LooksLikeRunFile(options.file)) {
    std::string bytes = ReadFile(options.file, kMaxBaselineBytes);
    return About(Printable(options.file), [&] { return ParseBaseline(std::move(bytes)); });
  }
  if (options.update) {
    throw UsageError(
        "--update: a run file is never changed; make a baseline with `setbve export --format "
        "baseline`");
  }
  const LoadedRun run = LoadRun(options.file, kBoundarySources);
  return BaselineOf(run.info, *run.archive, kDefaultTestInputs);
}

// A long outcome is shown where it changed, or else where it differs from its neighbour.
std::array<std::string, 2> ShowChange(const Pair& was, const Pair& now) {
  std::array before = Excerpts(was.outcomes[0].text, was.outcomes[1].text, kWidth);
  std::array after = Excerpts(now.outcomes[0].text, now.outcomes[1].text, kWidth);
  for (const size_t side : {0, 1}) {
    if (was.outcomes[side].text == now.outcomes[side].text) continue;
    const auto [old_text, new_text] =
        Excerpts(was.outcomes[side].text, now.outcomes[side].text, kWidth);
    before[side] = old_text;
    after[side] = new_text;
  }
  return {before[0] + " | " + before[1], after[0] + " | " + after[1]};
}

// Such as "age was 17 | 18, now 20 | 21".
std::string PrintMove(const Finding& finding, const Signature& signature) {
  const std::optional<ProfileLine> line = ProfileLine::Through(signature, finding.was.View());
  const std::optional<Value> now =
      line ? line->PositionOf(finding.now.View().input(0)) : std::nullopt;
  if (!line || !now) return "now " + PrintInputs(signature, finding.now.View());
  const auto place = [&](Value low) {
    return line->range().Print(low) + " | " + line->range().Print(low + 1);
  };
  return absl::StrFormat("%s was %s, now %s%s", NameOfLine(signature, *line), place(line->low()),
                         finding.is_exact ? "" : "about ", place(*now));
}

void PrintFinding(const Finding& finding, const Signature& signature) {
  const Pair was = finding.was.View();
  const Pair now = finding.now.View();
  Out() << absl::StrFormat("%-8s %s", kFateNames[finding.fate], PrintInputs(signature, was));
  if (finding.fate == Fate::kMoved) Out() << ": " << PrintMove(finding, signature);
  Out() << '\n';
  if (finding.was != finding.now) {
    const auto [was_texts, now_texts] = ShowChange(was, now);
    Out() << "         was " << was_texts << "\n         now " << now_texts << '\n';
  }
  if (finding.fate == Fate::kChanged && !finding.drifts.empty()) {
    const Drift& nearest = *std::ranges::min_element(finding.drifts, {}, &Drift::distance);
    const auto [before, after] = Excerpts(nearest.was.text, nearest.now.text, kWidth);
    Out() << absl::StrFormat("         near it, %s was %s, now %s\n",
                             PrintInputs(signature, nearest.input), before, after);
  }
}

Json FindingJson(const Finding& finding, Scorer& scorer) {
  const Signature& signature = scorer.scoring().signature;
  Json nearby = Json::array();
  for (const Drift& drift : finding.drifts) {
    nearby.push_back({{"in", InputJson(signature, drift.input)},
                      {"was", drift.was.text},
                      {"now", drift.now.text}});
  }
  return {{"status", kFateNames[finding.fate]},
          {"was", PairJson(finding.was.View(), Source::kKind, scorer)},
          {"now", PairJson(finding.now.View(), Source::kKind, scorer)},
          {"near", nearby}};
}

size_t Count(std::span<const Finding> findings, Fate fate) {
  return std::ranges::count(findings, fate, &Finding::fate);
}

bool AnyChange(std::span<const Finding> findings) {
  return Count(findings, Fate::kHolds) + Count(findings, Fate::kSkipped) < findings.size();
}

Json FatesJson(std::span<const Finding> findings, const Signature& signature) {
  Scorer scorer({signature, DefaultDescriptors(false, signature)});
  Json result;
  for (const std::string_view name : kFateNames.names) {
    result[std::string(name)] = Count(findings, kFateNames.Parse(name));
  }
  for (const Finding& finding : findings) {
    result["boundaries"].push_back(FindingJson(finding, scorer));
  }
  return result;
}

void PrintText(std::span<const Finding> findings, const Signature& signature) {
  for (const Finding& finding : findings) {
    if (finding.fate != Fate::kHolds && finding.fate != Fate::kSkipped) {
      PrintFinding(finding, signature);
    }
  }
  Out() << (AnyChange(findings) ? "\n" : "") << Count(findings, Fate::kHolds) << " of "
        << findings.size() << " boundaries hold";
  for (const Fate fate : {Fate::kMoved, Fate::kChanged, Fate::kVanished, Fate::kSkipped}) {
    if (Count(findings, fate) > 0) {
      Out() << ", " << Count(findings, fate) << ' ' << kFateNames[fate];
    }
  }
}

std::vector<Finding> FindingsInOrder(const BaselineFile& baseline, const Subject& subject) {
  std::vector<Finding> findings = CheckBoundaries(baseline, subject);
  std::ranges::stable_partition(
      findings, [](const Finding& finding) { return finding.fate == Fate::kMoved; });
  // Thresholds have guards. They come before the rounding steps that shift with them.
  std::ranges::stable_partition(findings,
                                [](const Finding& finding) { return !finding.guards.empty(); });
  return findings;
}

std::vector<BaselineFile> ReadProjectBoundaries(const CheckOptions& options) {
  if (scan::IsScanFolder(options.file) && !options.update) {
    return scan::BaselinesOf(scan::ReadSurvey(options.file), kDefaultTestInputs);
  }
  if (scan::IsScanFolder(options.file) || LooksLikeRunFile(options.file)) {
    throw UsageError("%s", options.update
                               ? "--update: only a baseline is ever changed; make one with `setbve "
                                 "export --format baseline`"
                               : "SUBJECT is missing; name today's code after the run file");
  }
  std::string bytes = ReadFile(options.file, kMaxBaselineBytes);
  return About(Printable(options.file), [&] { return ParseBaselines(std::move(bytes)); });
}

// Tells what has changed in one function of a project, and brings its baseline up to date.
Json CheckFunction(const CheckOptions& options, SubjectSpec spec, BaselineFile& baseline) {
  Json result = {{"subject", baseline.subject}, {"status", "holds"}};
  try {
    KeepConfinement(baseline.confine, options.file, spec);
    const Subject subject = LoadSubject(spec);
    const std::vector<Finding> findings = FindingsInOrder(baseline, subject);
    result.update(FatesJson(findings, baseline.signature));
    if (!AnyChange(findings)) return result;
    result["status"] = "changed";
    if (!options.json) {
      Out() << Printable(baseline.subject) << '\n';
      PrintText(findings, baseline.signature);
      Out() << ".\n\n";
    }
    if (options.update) baseline = Updated(baseline, findings, subject);
  } catch (const UsageError& error) {
    result.update({{"status", "lost"}, {"reason", ValidUtf8(error.what())}});
    if (!options.json) Out() << "lost     " << Printable(error.what()) << "\n\n";
    baseline.boundaries.clear();
  }
  return result;
}

int CheckProject(const CheckOptions& options) {
  std::vector<BaselineFile> baselines = ReadProjectBoundaries(options);
  const std::vector<SubjectSpec> specs =
      scan::SpecsOf(baselines, Config::Find().Scope({}, options.subject).second);
  Json functions = Json::array();
  std::map<std::string, size_t> counts;
  for (size_t i = 0; i < baselines.size(); ++i) {
    functions.push_back(CheckFunction(options, specs[i], baselines[i]));
    ++counts[functions.back()["status"]];
  }
  const bool holds = counts["holds"] == baselines.size();
  if (options.update && counts["lost"] == baselines.size()) {
    throw UsageError("no function of %s loads, so it is left as it is; run this where the scan ran",
                     Quoted(options.file));
  }
  if (options.json) {
    Out() << Dump({{"functions", functions}}) << '\n';
  } else {
    Out() << absl::StrFormat("%d of %d functions hold, %d changed, %d lost.%s\n", counts["holds"],
                             baselines.size(), counts["changed"], counts["lost"],
                             options.update && !holds ? " The baseline is updated." : "");
  }
  if (holds || !options.update) return holds ? 0 : 1;
  std::erase_if(baselines, [](const BaselineFile& each) { return each.boundaries.empty(); });
  WriteResult(options.file, [&](std::ostream& out) { WriteBaselines(baselines, out); });
  return 0;
}

}  // namespace

int CheckCommand(const CheckOptions& options) {
  if (options.subject.name.empty()) return CheckProject(options);
  if (scan::IsScanFolder(options.file)) {
    throw UsageError("a scan's functions are checked where they were; leave out the subject");
  }
  BaselineFile baseline = ReadBoundaries(options);
  SubjectSpec spec = Config::Find().WithFlags(options.subject);
  spec.recorded_arguments = PrintSignature(baseline.signature);
  KeepConfinement(baseline.confine, options.file, spec);
  baseline.confine = spec.confine;
  const Subject subject = LoadSubject(spec);
  const std::vector<Finding> findings = FindingsInOrder(baseline, subject);
  if (Count(findings, Fate::kSkipped) == findings.size()) {
    throw UsageError("%s holds no boundary that the subject can be asked about; explore it again",
                     Quoted(options.file));
  }

  if (options.json) {
    Out() << Dump(FatesJson(findings, baseline.signature)) << '\n';
  } else {
    PrintText(findings, baseline.signature);
    Out() << (options.update && AnyChange(findings) ? ". The baseline is updated." : ".")
          << " This does not look for new boundaries; explore again for those.\n";
  }
  if (!AnyChange(findings)) return 0;
  if (!options.update) return 1;

  baseline = Updated(std::move(baseline), findings, subject);
  WriteResult(options.file, [&](std::ostream& out) { WriteBaseline(baseline, out); });
  return 0;
}

}  // namespace setbve::cli
