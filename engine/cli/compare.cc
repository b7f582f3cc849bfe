#include "archive/store/run_file.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"
#include "engine/export/study_csv.h"
#include "engine/results/pair_json.h"
#include "engine/review/probe.h"
#include "suts/loading/load_subject.h"
#include "suts/study/catalog.h"

namespace setbve::cli {
namespace {

// What all the files are placed and scored by.
struct Basis {
  std::optional<Subject> subject;
  Descriptors descriptors;
};

template <typename Use>
auto WithCsv(const std::string& path, Use use) {
  std::string bytes = ReadFile(path, kMaxResultFileBytes);
  return About(Printable(path), [&] { return use(StudyCsv(std::move(bytes))); });
}

Basis ChooseBasis(const CompareOptions& options) {
  Basis basis;
  std::string name = options.subject.name;
  if (!name.empty()) {
    basis.subject = LoadSubject(options.subject);
    name = basis.subject->name;
  }
  for (const std::string& path : options.files) {
    if (!LooksLikeRunFile(path)) continue;
    const Identity identity = RunReader(path).info().identity;
    if (name.empty()) {
      name = identity.subject;
      basis.subject =
          study::FindBuiltIn(name);  // Never users' code, which must be named to be run.
    }
    if (identity.subject != name) {
      throw UsageError("%s is a run on %s, not %s; compare results for one subject", Quoted(path),
                       Quoted(identity.subject), Quoted(name));
    }
    if (basis.descriptors.empty()) basis.descriptors = identity.descriptors;
  }
  if (basis.descriptors.empty() && basis.subject) {
    basis.descriptors =
        DefaultDescriptors(ProbeSubject(*basis.subject).categorical, basis.subject->signature);
  }
  for (const std::string& path : options.files) {
    if (basis.descriptors.empty()) {
      basis.descriptors = WithCsv(path, [](const StudyCsv& csv) { return csv.descriptors(); });
    }
  }
  if (basis.descriptors.empty()) {
    throw UsageError("AutoBVA's files do not say what their cells are; add --subject NAME");
  }
  return basis;
}

CellScores CellsOf(const std::string& path, const Basis& basis) {
  if (!LooksLikeRunFile(path)) {
    return WithCsv(path, [&](const StudyCsv& csv) {
      return csv.Cells(basis.descriptors, basis.subject ? &*basis.subject : nullptr);
    });
  }
  const LoadedRun run = LoadRun(path, std::array{Source::kArchive});
  const Identity& identity = run.info.identity;
  const bool scored_alike =
      identity.descriptors == basis.descriptors && identity.distance == Distance::kJaccard;
  Scorer scorer({identity.signature, basis.descriptors});
  CellScores cells;
  run.archive->cells().ForEach([&](const Record& record) {
    double& pd = cells[scored_alike ? record.key : scorer.CellOf(record.pair)];
    pd = std::max(pd, scored_alike ? record.score : scorer.Pd(record.pair));
  });
  return cells;
}

void PrintTables(const Json& result) {
  const Json& runs = result["runs"];
  const bool has_best = runs[0].contains("covered");
  Out() << absl::StrFormat("%s top cells, with a best PD of at least %.4g\n\n",
                           WithCommas(result["top_cells"]), result["threshold"].get<double>())
        << "         cells    RAC    RPD  unique" << (has_best ? "  covered  quality  matched" : "")
        << '\n';
  for (size_t i = 0; i < runs.size(); ++i) {
    const auto number = [&](const char* field) { return runs[i][field].get<double>(); };
    Out() << absl::StrFormat("%3d %10s %6.3f %6.3f %7.0f", i + 1, WithCommas(runs[i]["cells"]),
                             number("rac"), number("rpd"), number("unique"));
    if (has_best) {
      Out() << absl::StrFormat(" %8.4f %8.4f %8.4f", number("covered"), number("quality"),
                               number("matched"));
    }
    Out() << "  " << Printable(runs[i]["name"].get<std::string>()) << '\n';
  }
  if (runs.size() == 1) return;
  Out() << "\nTop cells that the row holds and the column lacks:\n   ";
  for (size_t i = 0; i < runs.size(); ++i) Out() << absl::StrFormat(" %6d", i + 1);
  for (size_t i = 0; i < runs.size(); ++i) {
    Out() << absl::StrFormat("\n%3d", i + 1);
    for (const size_t count : runs[i]["missed_by"]) Out() << absl::StrFormat(" %6d", count);
  }
  Out() << '\n';
}

}  // namespace

int CompareCommand(const CompareOptions& options) {
  const Basis basis = ChooseBasis(options);
  std::optional<CellScores> best;
  if (!options.best.empty()) {
    best = WithCsv(options.best,
                   [&](const StudyCsv& csv) { return csv.BestKnown(basis.descriptors); });
  }
  std::vector<CellScores> runs;
  runs.reserve(options.files.size());
  for (const std::string& path : options.files) runs.push_back(CellsOf(path, basis));

  const Comparison comparison = Compare(runs);
  Json result = {{"threshold", comparison.threshold}, {"top_cells", comparison.top_cells}};
  for (size_t i = 0; i < runs.size(); ++i) {
    const Standing& standing = comparison.runs[i];
    Json run = {{"name", options.files[i]},  {"cells", runs[i].size()},
                {"rac", standing.rac},       {"rpd", standing.rpd},
                {"unique", standing.unique}, {"missed_by", standing.missed_by}};
    if (best) {
      const Scoreboard board = ScoreAgainst(*best, runs[i]);
      run.update(
          {{"covered", board.covered}, {"quality", board.quality}, {"matched", board.matched}});
    }
    result["runs"].push_back(run);
  }
  if (options.json) {
    Out() << Dump(result) << '\n';
  } else {
    PrintTables(result);
  }
  return 0;
}

}  // namespace setbve::cli
