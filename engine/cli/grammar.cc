#include "engine/cli/grammar.h"

#include <random>
#include <thread>

#include "engine/campaign/machine.h"
#include "engine/campaign/scaling.h"
#include "engine/cli/commands.h"
#include "engine/cluster/link.h"
#include "suts/base/units.h"

namespace setbve::cli {
namespace {

constexpr double kProjectSeconds = 60;
constexpr uint64_t kMaxPairs = 1'000'000'000'000'000;

// The options live as long as the command does.
template <typename Options>
Options& OptionsFor(Command& command, int (*action)(const Options&)) {
  const auto options = std::make_shared<Options>();
  command.Does([options, action] { return action(*options); });
  return *options;
}

template <typename Field, typename Parser>
Command::Setter Into(Field& field, Parser parse) {
  return [&field, parse](const std::string& text) { field = parse(text); };
}

template <typename Enum, size_t kCount>
Command::Setter Into(Enum& field, const Names<Enum, kCount>& names) {
  return [&field, names](const std::string& text) { field = names.Parse(text); };
}

auto CountIn(uint64_t least, uint64_t most) {
  return [=](std::string_view text) { return ParseCount(text, least, most); };
}

void AddSubjectOptions(Command& command, SubjectSpec& subject) {
  command.Option("--args", "SPEC",
                 "Narrow arguments by name, as in qty=0..99, or declare all: n:i32=0..40,f64",
                 [&subject](const std::string& text) { subject.arguments = text; });
  command.Repeated("--example", "JSON",
                   R"(One call's arguments, as in '["1h 30m", 2]'; it repeats)", subject.examples);
  command.Flag("--all-args", subject.all_args,
               "Also explore keyword-only and other parameters with defaults");
  command.Option("--returns", "TYPE",
                 "What a symbol in a shared library returns: a type, str or void", subject.returns);
  command.Option("--cxxflags", "FLAGS", "Include paths, libraries and more for compiling C or C++",
                 [&subject](const std::string& text) { subject.cxxflags = text; });
  command.Option("--python", "PATH", "The Python interpreter (python3)", subject.python);
  command.Option("--timeout", "T", "The limit on one call (1s)",
                 Into(subject.timeout, ParseDuration));
  command.Option("--isolation", "NAME", "Where C and C++ run: process or none (process)",
                 Into(subject.isolation, kIsolationNames));
  command.Option(
      "--confine", "on|off",
      "Block side effects on files, processes and the network (on if it takes text)",
      [&subject](const std::string& text) { subject.confine = kConfineNames.Parse(text); });
}

void AddSearchOptions(Command& command, SearchSettings& search) {
  search.seed = std::random_device()();
  command.Option(
      "--pairs", "N", "A budget in pairs instead of time",
      Into(search.budget, [](std::string_view text) {
        return Budget{Budget::Unit::kPairs, static_cast<double>(ParseCount(text, 1, kMaxPairs))};
      }));
  command.Exclude("--pairs", "--time");
  command.Option("--seed", "N", "With --threads 1 and --pairs, a run repeats exactly (random)",
                 Into(search.seed, CountIn(0, UINT64_MAX)));
  command.Option("--strategy", "NAME",
                 "auto; the paper's S, SE, ST or SET; AutoBVA's bcs or lns (auto)",
                 Into(search.strategy, kStrategyNames));
  command.Option("--selection", "NAME",
                 "The Explorer's parents: uniform, fitness or curiosity (uniform)",
                 Into(search.selection, kSelectionNames));
  command.Option("--sampling", "NAME", "The Sampler's values: cts or uniform (cts)",
                 Into(search.sampling, kSamplingNames));
  command.Option("--split", "S,E,T", "Percent for Sampler, Explorer and Tracer (the strategy's)",
                 Into(search.split, ParseSplit));
}

Budget ParseTimeBudget(std::string_view text) {
  return {Budget::Unit::kSeconds, ParseDuration(text).count()};
}

void AddRunOptions(Command& command, RunOptions& options, const std::string& command_line) {
  CampaignSettings& settings = options.settings;
  settings.command = command_line;
  const size_t sharers = RanksOnThisMachine();
  const size_t cpus_each = std::max<size_t>(std::thread::hardware_concurrency() / sharers, 1);
  settings.search.threads = std::min({UsableCpus(), cpus_each, kMaxThreads});
  settings.max_memory = UsableMemory() / 2 / sharers;
  command.Option(
      "--time", "T", "The budget: 30s, 10m, 1h30m, 2d or forever (10s)",
      Into(settings.search.budget, [](std::string_view text) {
        return text == "forever" ? Budget{Budget::Unit::kSeconds, INFINITY} : ParseTimeBudget(text);
      }));
  command.Option("--threads", "N", "Islands, one a thread (the usable CPUs)",
                 Into(settings.search.threads, CountIn(1, kMaxThreads)));
  AddSubjectOptions(command, options.subject);
  AddSearchOptions(command, settings.search);
  command.Flag("--black-box", options.black_box,
               "Use outcomes only, and do not watch the conditions in the source");
  command.Option("--distance", "NAME", "Between outputs: jaccard or length (jaccard)",
                 Into(settings.distance, kDistanceNames));
  command.Option("--descriptors", "A,B", "What makes a cell (the subject's)",
                 Into(settings.descriptors, ParseDescriptors));
  command.Option("--seeds", "FILE", "Inputs to start from, one a row, as CSV", options.seeds);
  command.Option("-o,--out", "FILE", "The run file (NAME.setbve, or the next free NAME-2.setbve)",
                 settings.out);
  command.Flag("--resume", settings.resume, "Continue the run file if it exists");
  command.Flag("--force", settings.force, "Replace the run file if it exists");
  command.Exclude("--resume", "--force");
  command.Option("--until-quiet", "T", "Also stop when nothing new is found for this long",
                 Into(settings.until_quiet, ParseDuration));
  command.Option("--checkpoint-every", "T", "(30s)",
                 Into(settings.checkpoint_every, ParseDuration));
  command.Option("--max-memory", "SIZE", "Such as 512M or 4G (half of the usable memory)",
                 Into(settings.max_memory, ParseSize));
  command.Option("--listen", "[HOST:]PORT",
                 "Serve /metrics, /healthz, /status and a live page (off; on 127.0.0.1)",
                 Into(options.listen, Address::Parse));
}

void AddRun(Command& program, const std::string& command_line) {
  Command command =
      program.Add("run", "Explore a subject, save a run file and print its boundaries", R"(Examples:
  setbve run bmi
  setbve run date --args 'day:i32=0..40,month:i32,year:i32=2024' --time 1m
  setbve run py:pytimeparse:parse --example '["1.2 minutes"]'
  setbve run bytecount --threads 1 --pairs 1000000 --seed 7
  setbve run date --time 7d --listen 9464 --resume

Subjects:
  bmi                        built in; see `setbve list`
  price.cc:discount          a C or C++ function, compiled on the spot
  libm.so.6:ilogb            a C symbol, with --args and --returns
  tax.py:rate                a Python function, or py:MODULE:FUNCTION
  fmt.js:format              a JavaScript export, or js:MODULE[:FUNCTION]
  exec:COMMAND               a program that answers each line with 'ok TEXT' or 'error TYPE DETAILS'
Your code runs with your rights. Unless it is confined, its side effects really happen.

Types in --args:
  bool  i8..i128  u8..u64  f32  f64  decimal[2]  date  datetime  choice[kg,lb]  str  bytes
  list[T]  set[T]  map[K,V]  tuple[A,B]  record[name:T,...]  optional[T]  either[A,B]
A range bounds a value, or else a length: list[i32=0..9]=1..5)");
  RunOptions& options = OptionsFor(command, RunCommand);
  command.Positional("SUBJECT", options.subject.name, "The function to explore; see below");
  AddRunOptions(command, options, command_line);
  command.Flag("--json", options.json, "Print the counts as JSON in place of the summary");
}

void AddCiOptions(Command& command, CiFiles& files) {
  command.Option("--junit", "FILE", "Also write JUnit XML, with a test case for each function",
                 files.junit);
  command.Option("--markdown", "FILE", "Also write the result for a pull request", files.markdown);
}

double ParseTolerance(std::string_view text) {
  const Argument gap = {"a relative gap", Type::kF64, 0, FromFloat(Type::kF64, 1)};
  return ToFloat(Type::kF64, gap.Parse(text));
}

void AddDiff(Command& program, const std::string& command_line) {
  Command command = program.Add(
      "diff", "Show where two versions of your code disagree; exit 1 if they do", R"(Examples:
  setbve diff --since main          the whole project, line by changed line
  setbve diff --since main src/ --junit diff.xml
  setbve diff --since main shop.py:price
  setbve diff old/shop.py:price shop.py:price --time 1m
  setbve diff shop.py:price shop.js:price --tolerance 1e-9)");
  auto& options = OptionsFor<DiffOptions>(command, [](const DiffOptions& given) {
    const bool is_project = ComparesProject(given);
    DiffOptions timed = given;
    double& amount = timed.run.settings.search.budget.amount;
    if (std::isnan(amount)) amount = is_project ? kProjectSeconds : Budget().amount;
    return is_project ? DiffProjectCommand(timed) : DiffCommand(timed);
  });
  command.Positionals(
      "SUBJECT", options.subjects,
      "The old version and the new one; with --since, the new one, or folders and files (.)",
      false);
  command.Option("--since", "REV",
                 "Take the old version from this git revision; REV... is its merge base with HEAD",
                 options.baseline.since);
  command.Option("--fail-on", "incomplete", "Exit 4 if nothing differs, but changed code never ran",
                 [&options](const std::string& text) {
                   for (const std::string_view name : Split(text, ',')) {
                     Names<bool, 1>{kFlawNames[Flaw::kIncomplete]}.Parse(Trim(name));
                   }
                   options.fails_if_incomplete = true;
                 });
  command.Option("--errors", "NAME", "What makes two errors differ: type or message (type)",
                 Into(options.baseline.errors, kErrorDetailNames));
  command.Option("--tolerance", "X", "The relative gap within which floats agree (0)",
                 Into(options.baseline.tolerance, ParseTolerance));
  AddRunOptions(command, options.run, command_line);
  options.run.settings.search.budget.amount = NAN;  // The default depends on what is compared.
  command.Reword("--time", "T", "30s, 10m, 2d or forever (10s; 60s for all of a project)");
  command.Reword("--out", "PATH",
                 "The run file (NAME-diff.setbve), or a project's folder (.setbve-diff)");
  AddCiOptions(command, options.files);
  command.Flag("--json", options.run.json, "Print JSON");
  command.HiddenFlag("--slice", options.is_slice);
}

void AddScan(Command& program, const std::string& command_line) {
  Command command = program.Add(
      "scan", "Explore every function of a project, and print the best suspects", R"(Examples:
  setbve scan src/
  setbve scan --list
  setbve scan src/ --time 5m --fail-on crash
  setbve scan --time forever --listen 9464

A scan goes on from what its folder holds, and starts anew only on functions whose code changed.
It imports and calls your code, confined unless you add --confine off.)");
  ScanOptions& options = OptionsFor(command, ScanCommand);
  command.Positionals("PATH", options.paths, "Folders, files, or FILE:FUNCTION (.)", false);
  command.Flag("--list", options.list, "Only say what would be explored, and why not the rest");
  command.Option("--fail-on", "NAME,NAME",
                 "Exit 1 on a crash or a suspect, or else 4 if incomplete (none)",
                 [&options](const std::string& text) {
                   for (const std::string_view name : Split(text, ',')) {
                     options.fail_on.insert(kFlawNames.Parse(Trim(name)));
                   }
                 });
  AddRunOptions(command, options.run, command_line);
  options.run.settings.search.budget.amount = kProjectSeconds;
  options.run.settings.out = ".setbve";
  command.Reword("--time", "T", "For all functions together: 30s, 10m, 2d or forever (60s)");
  command.Reword("--pairs", "N", "A budget in pairs instead, shared equally");
  command.Reword("--all-args", "", "A scan always explores parameters with defaults");
  command.Reword("--confine", "on|off",
                 "Block side effects on files, processes and the network (on)");
  command.Reword("--out", "FOLDER", "For the run files (.setbve)");
  command.Reword("--resume", "", "Spend only what a stopped scan left of the same --time");
  command.Reword("--force", "", "Discard what the folder holds");
  command.Reword("--max-memory", "SIZE",
                 "For the scan and its workers (half of the usable memory)");
  AddCiOptions(command, options.files);
  command.Exclude("--list", "--junit");
  command.Exclude("--list", "--markdown");
  command.Flag("--json", options.run.json, "Print JSON");
  command.HiddenFlag("--slice", options.is_slice);
}

void AddCall(Command& program) {
  Command command = program.Add("call", "Print a subject's outcome for an input", R"(Examples:
  setbve call bytecount 999999
  printf '180 75\n180 -1\n' | setbve call bmi)");
  CallOptions& options = OptionsFor(command, CallCommand);
  command.Positional("SUBJECT", options.subject.name, "The function to call");
  command.Positionals("VALUE", options.values,
                      "Without values, one input a line from standard input", false);
  command.Flag("--json", options.json, "Print each outcome as a value, and where an error arose");
  AddSubjectOptions(command, options.subject);
}

void AddSummary(Command& program) {
  Command command =
      program.Add("summary", "Print a run's kinds of boundary, best first", R"(Example:
  setbve summary bmi.setbve --top 5)");
  SummaryOptions& options = OptionsFor(command, SummaryCommand);
  command.Positional("RUN", options.run, "A run file or a scan's folder, finished or not");
  command.Option("--top", "N", "List the first N, with the lesser boundaries",
                 Into(options.top, CountIn(1, 1'000'000'000)));
  command.Flag("--json", options.json, "Print JSON");
}

void AddExport(Command& program) {
  Command command =
      program.Add("export", "Write a run's pairs, a baseline or regression tests", R"(Examples:
  setbve export rate.setbve --format pytest -o test_rate.py
  setbve export bmi.setbve --format csv -o bmi.csv)");
  ExportOptions& options = OptionsFor(command, ExportCommand);
  command.Positional("RUN", options.run, "A run file or a scan's folder, finished or not");
  command.Option("--format", "NAME", "csv, jsonl, baseline, gtest, pytest or node",
                 Into(options.format, kExportFormatNames));
  command.Require("--format");
  command.Option("-o,--out", "FILE", "(standard output); for a scan's tests or tables, a folder",
                 options.out);
  command.Option("--max-inputs", "N", "In a baseline or a test (200)",
                 Into(options.max_inputs, CountIn(2, 10'000)));
  command.Flag("--raw", options.raw,
               "In CSV, leave texts that a spreadsheet would run as they are");
}

void AddReport(Command& program) {
  Command command = program.Add("report", "Write a run as one self-contained HTML page", R"(Example:
  setbve report bmi.setbve -o bmi.html)");
  ReportOptions& options = OptionsFor(command, ReportCommand);
  command.Positional("RUN", options.run, "A run file or a scan's folder, finished or not");
  command.Option("-o,--out", "FILE", "The page", options.out);
  command.Require("--out");
}

void AddCheck(Command& program) {
  Command command =
      program.Add("check", "Say whether recorded boundaries still hold; exit 1 if not", R"(Examples:
  setbve check discount.baseline price.cc:discount
  setbve check discount.baseline price.cc:discount --update
  setbve check project.baseline)");
  CheckOptions& options = OptionsFor(command, CheckCommand);
  command.Positional("FILE", options.file, "A run file, a scan's folder or a baseline");
  command.Positional(
      "SUBJECT", options.subject.name,
      "Today's code, or another implementation (for a scan, each function where it was)", false);
  AddSubjectOptions(command, options.subject);
  command.Flag("--update", options.update, "Accept the changes into the baseline");
  command.Flag("--json", options.json, "Print JSON");
}

void AddCompare(Command& program) {
  Command command = program.Add("compare", "Compare runs by the paper's measures", R"(Examples:
  setbve compare auto.setbve set.setbve
  setbve compare bmi.setbve autobva.csv --subject bmi --best best.csv)");
  CompareOptions& options = OptionsFor(command, CompareCommand);
  command.Positionals("FILE", options.files, "Run files, and CSV files of SETBVE or AutoBVA");
  command.Option("--subject", "NAME",
                 "Evaluates the inputs in CSV files again (the run files', if built in)",
                 options.subject.name);
  command.Option("--best", "CSV", "Also score each against the fitness_max of these cells",
                 options.best);
  AddSubjectOptions(command, options.subject);
  command.Flag("--json", options.json, "Print JSON");
}

void AddMerge(Command& program) {
  Command command = program.Add("merge", "Write the union of runs on one subject", R"(Example:
  setbve merge monday.setbve tuesday.setbve -o week.setbve)");
  MergeOptions& options = OptionsFor(command, MergeCommand);
  command.Positionals("RUN", options.runs, "Run files");
  command.Option("-o,--out", "FILE", "The new run file", options.out);
  command.Require("--out");
  command.Flag("--force", options.force, "Replace it if it exists");
}

void AddBench(Command& program) {
  const std::string examples = R"(Examples:
  setbve bench scaling
  setbve bench scaling bmi --threads 1,16,64,128 --time 30s)";
  Command command = program.Add("bench", "Measure this machine", examples)
                        .Add("scaling", "Measure throughput against thread count", examples);
  ScalingOptions& options = OptionsFor(command, ScalingCommand);
  const size_t cpus = UsableCpus();
  options.threads = DefaultThreadCounts(cpus);
  options.search.budget.amount = std::max(2.0, static_cast<double>(cpus) / 4);
  command.Positional("SUBJECT", options.subject.name, "(date)", false);
  command.Option("--threads", "N,N", "(1, 2, 4, ... up to the usable CPUs)",
                 Into(options.threads, [](std::string_view list) {
                   std::vector<size_t> counts;
                   for (const std::string_view count : Split(list, ',')) {
                     counts.push_back(ParseCount(count, 1, kMaxThreads));
                   }
                   return counts;
                 }));
  command.Option("--time", "T",
                 "How long the first count works; all do as many pairs (0.25s a CPU, at least 2s)",
                 Into(options.search.budget, ParseTimeBudget));
  command.Option("-o,--out", "FILE", "Also write a chart, as an HTML page", options.page);
  command.Option("--repeats", "N", "(3)", Into(options.repeats, CountIn(1, 1000)));
  AddSubjectOptions(command, options.subject);
  AddSearchOptions(command, options.search);
  command.Flag("--json", options.json, "Print JSON");
}

}  // namespace

Command DescribeProgram(const std::string& command_line) {
  Command program("Finds the inputs where a function changes its behaviour.", SETBVE_VERSION,
                  R"(Examples:
  setbve scan src/                  explore a whole project for a minute
  setbve run bmi                    explore for 10 seconds on every core
  setbve summary bmi.setbve         print the result again
  setbve run --help                 every command has its own help

Exit status: 0 done, 1 check or diff found a change or scan a --fail-on finding,
2 wrong usage or input, 3 the run failed, 4 incomplete under --fail-on incomplete.)");
  AddScan(program, command_line);
  AddRun(program, command_line);
  AddDiff(program, command_line);
  program.Add("list", "List the built-in subjects", "").Does(ListCommand);
  AddCall(program);
  AddSummary(program);
  AddExport(program);
  AddReport(program);
  AddCheck(program);
  AddCompare(program);
  AddMerge(program);
  AddBench(program);
  return program;
}

}  // namespace setbve::cli
