// FILE.py:FUNCTION and py:MODULE:FUNCTION
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/isolation/hosting.h"
#include "suts/isolation/marks.h"
#include "suts/isolation/watcher.h"
#include "suts/languages/python/python_literal.h"
#include "suts/languages/python/python_test.h"

namespace setbve::embedded {

std::string_view PythonWorker();
std::string_view PythonCalls();
std::string_view PythonObjects();
std::string_view PythonTrees();
std::string_view PythonHints();
std::string_view PythonDescribe();
std::string_view PythonValues();
std::string_view PythonWatcher();
std::string_view PythonRewrite();
std::string_view PythonProbes();
std::string_view PythonGaps();
std::string_view PythonWords();
std::string_view PythonDeclared();
std::string_view PythonDiscover();
std::string_view PythonModules();
std::string_view PythonKnownCalls();
std::string_view PythonHandovers();
std::string_view PythonOutline();
std::string_view PythonMarked();
std::string_view PythonProgress();
std::string_view PythonCopy();

}  // namespace setbve::embedded

namespace setbve::python {
namespace {

std::filesystem::path ScriptFolder() {
  return CachedFolder({{"worker.py", embedded::PythonWorker()},
                       {"setbve_calls.py", embedded::PythonCalls()},
                       {"setbve_objects.py", embedded::PythonObjects()},
                       {"setbve_trees.py", embedded::PythonTrees()},
                       {"setbve_copy.py", embedded::PythonCopy()},
                       {"setbve_hints.py", embedded::PythonHints()},
                       {"setbve_describe.py", embedded::PythonDescribe()},
                       {"setbve_values.py", embedded::PythonValues()},
                       {"marked.py", embedded::PythonMarked()},
                       {"watcher.py", embedded::PythonWatcher()},
                       {"setbve_rewrite.py", embedded::PythonRewrite()},
                       {"setbve_probes.py", embedded::PythonProbes()},
                       {"setbve_words.py", embedded::PythonWords()},
                       {"setbve_gaps.py", embedded::PythonGaps()}});
}

Launch PythonWatcherFor(Launch worker) {
  worker.command[1] = worker.cache + "/watcher.py";
  return worker;
}

Launch MarkedPythonFor(Launch worker, const MarkedFiles& files) {
  worker.command[1] = CachedAsJson(files);
  worker.command.insert(worker.command.begin() + 1, worker.cache + "/marked.py");
  return worker;
}

Subject LoadPython(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  const std::filesystem::path folder = ScriptFolder();
  // A fixed hash seed keeps the order of sets the same in every worker.
  Launch launch = {{spec.python, folder / "worker.py", location.is_module ? "module" : "file",
                    location.container, location.function, "describe"},
                   {"PYTHONHASHSEED=0"}};
  if (spec.copy) {
    launch.environment.push_back("SETBVE_COPY=" + (*spec.copy)[0] + "\n" + (*spec.copy)[1]);
  }
  launch.confinement = spec.confinement;
  launch.cache = folder;
  Launch describer = launch;
  std::ranges::copy(spec.known_calls, std::back_inserter(describer.command));
  Greeting greeting = Greet(describer);
  Subject subject = ScriptSubject(spec, location, greeting);
  launch.command.pop_back();
  if (!HasOnlyNumbers(subject.signature) || subject.signature.back().by_name) {
    launch.command.push_back(PythonTypes(subject.signature));
  }
  // `python3` may be a version manager's script, which would slow every restart.
  if (spec.python == SubjectSpec().python && !greeting["interpreter"].empty()) {
    launch.command.front() = greeting["interpreter"];
  }
  Host(subject, launch, spec.timeout);
  if (!spec.marked_files.empty()) {
    AddMarkedCopy(
        subject, [&] { return MarkedPythonFor(launch, spec.marked_files); }, spec.timeout);
  }
  if (spec.watch) {
    Watch(
        subject, [&] { return PythonWatcherFor(launch); }, spec.timeout);
  }
  return subject;
}

bool PythonDeclaresNumbers(const SubjectSpec& spec, const Location& location) {
  return RunToEnd({{spec.python, Cached(embedded::PythonDeclared(), ".py"),
                    location.is_module ? "module" : "file", location.container, location.function}})
      .succeeded;
}

std::vector<Definition> DiscoverPython(const SubjectSpec& spec, std::span<const SourceFile> files,
                                       const Deadline& deadline) {
  const std::filesystem::path folder =
      CachedFolder({{"discover.py", embedded::PythonDiscover()},
                    {"setbve_progress.py", embedded::PythonProgress()},
                    {"setbve_modules.py", embedded::PythonModules()},
                    {"setbve_known_calls.py", embedded::PythonKnownCalls()},
                    {"setbve_handovers.py", embedded::PythonHandovers()}});
  return DiscoverWith({{spec.python, folder / "discover.py"}}, files, deadline);
}

std::vector<Outline> OutlinePython(const SubjectSpec& spec, std::span<const SourceFile> files,
                                   const Deadline& deadline) {
  const std::filesystem::path folder =
      CachedFolder({{"outline.py", embedded::PythonOutline()},
                    {"setbve_modules.py", embedded::PythonModules()},
                    {"setbve_progress.py", embedded::PythonProgress()}});
  return OutlineWith({{spec.python, folder / "outline.py"}}, files, deadline);
}

void RequirePython(const SubjectSpec& spec) {
  RequireProgram({spec.python, "-c", ""}, ", or name another interpreter with --python");
}

Location LocatePython(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':'), has_prefix, ".");
}

}  // namespace

extern constinit const Language kPython = {.prefix = "py:",
                                           .extensions = ".py",
                                           .locate = LocatePython,
                                           .load = LoadPython,
                                           .declares_numbers = PythonDeclaresNumbers,
                                           .test_format = "pytest",
                                           .write_test = WritePythonTest,
                                           .literal = PythonLiteral,
                                           .discover = DiscoverPython,
                                           .outline = OutlinePython,
                                           .require_tools = RequirePython};

}  // namespace setbve::python
