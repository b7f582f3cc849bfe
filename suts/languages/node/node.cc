// FILE.js:FUNCTION, FILE.ts:FUNCTION and js:MODULE
#include <mutex>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/isolation/hosting.h"
#include "suts/isolation/marks.h"
#include "suts/isolation/watcher.h"
#include "suts/languages/node/forms.h"
#include "suts/languages/node/node_test.h"

namespace setbve::embedded {

std::string_view JavaScriptWorker();
std::string_view JavaScriptCalls();
std::string_view JavaScriptObjects();
std::string_view JavaScriptTrees();
std::string_view JavaScriptWatcher();
std::string_view JavaScriptSources();
std::string_view JavaScriptRewrite();
std::string_view JavaScriptProbes();
std::string_view JavaScriptValues();
std::string_view JavaScriptParameters();
std::string_view JavaScriptWords();
std::string_view JavaScriptPrepare();
std::string_view JavaScriptTypeScript();
std::string_view JavaScriptDeclarations();
std::string_view JavaScriptTypes();
std::string_view JavaScriptDiscover();
std::string_view JavaScriptProject();
std::string_view JavaScriptOutline();
std::string_view JavaScriptKnownCalls();
std::string_view JavaScriptParts();
std::string_view JavaScriptSegments();
std::string_view JavaScriptMarked();
std::string_view JavaScriptProgress();
std::string_view JavaScriptParser();
std::string_view JavaScriptCopy();
std::string_view Acorn();

}  // namespace setbve::embedded

namespace setbve::node {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxSourceBytes = 1 << 28;

// The package.json keeps the scripts CommonJS, whatever project the cache lies in.
fs::path Scripts() {
  return CachedFolder({{"worker.js", embedded::JavaScriptWorker()},
                       {"calls.js", embedded::JavaScriptCalls()},
                       {"objects.js", embedded::JavaScriptObjects()},
                       {"trees.js", embedded::JavaScriptTrees()},
                       {"values.js", embedded::JavaScriptValues()},
                       {"parameters.js", embedded::JavaScriptParameters()},
                       {"watcher.js", embedded::JavaScriptWatcher()},
                       {"sources.js", embedded::JavaScriptSources()},
                       {"rewrite.js", embedded::JavaScriptRewrite()},
                       {"probes.js", embedded::JavaScriptProbes()},
                       {"words.js", embedded::JavaScriptWords()},
                       {"prepare.js", embedded::JavaScriptPrepare()},
                       {"typescript.js", embedded::JavaScriptTypeScript()},
                       {"declarations.js", embedded::JavaScriptDeclarations()},
                       {"types.js", embedded::JavaScriptTypes()},
                       {"discover.js", embedded::JavaScriptDiscover()},
                       {"project.js", embedded::JavaScriptProject()},
                       {"outline.js", embedded::JavaScriptOutline()},
                       {"known_calls.js", embedded::JavaScriptKnownCalls()},
                       {"parts.js", embedded::JavaScriptParts()},
                       {"segments.js", embedded::JavaScriptSegments()},
                       {"marked.js", embedded::JavaScriptMarked()},
                       {"progress.js", embedded::JavaScriptProgress()},
                       {"parser.js", embedded::JavaScriptParser()},
                       {"copy.js", embedded::JavaScriptCopy()},
                       {"acorn.js", embedded::Acorn()},
                       {"package.json", "{}"}});
}

std::vector<std::string> Command(const fs::path& script, const Location& location) {
  return {"node", script, location.is_module ? "module" : "file", location.container,
          location.function};
}

// For copy.js.
std::vector<std::string> CopySettings(const SubjectSpec& spec) {
  if (!spec.copy) return {};
  return {"SETBVE_COPY=" + (*spec.copy)[0] + "\n" + (*spec.copy)[1]};
}

// Plain JavaScript is spared the loading of the compiler.
bool MayHaveTypes(const Location& location) {
  if (location.is_module) return !location.container.starts_with("node:");
  fs::path declarations = location.container;
  std::string extension = declarations.extension();
  declarations.replace_extension(".d" + extension.replace(extension.size() - 2, 1, "t"));
  if (IsTypeScript(location) || fs::exists(declarations)) return true;
  const std::string source = ReadFile(location.container, kMaxSourceBytes);
  return absl::StrContains(source, "@param") || absl::StrContains(source, "@type");
}

// What prepare.js has made for a function.
struct Prepared {
  std::string file;  // Empty unless it holds compiled TypeScript.
  JsonTree parameters = JsonTree::array();
};

Prepared Prepare(const SubjectSpec& spec, const Location& location) {
  RequireFile(location);
  if (!MayHaveTypes(location)) return {};
  const Finished run = RunToEnd({Command(Scripts() / "prepare.js", location), CopySettings(spec)});
  if (run.succeeded) {
    const JsonTree facts = ParseJsonTree(run.output);
    if (const std::string warning = facts.value("warning", ""); !warning.empty()) {
      static std::once_flag warned;
      std::call_once(warned, Warn, Printable(warning));
    }
    return {facts.at("file").get<std::string>(), facts.at("parameters")};
  }
  const std::string reason = Printable(run.output + run.errors, 1000);
  if (IsTypeScript(location)) throw LoadFailure("%s", reason);
  Warn("its types cannot be read: " + reason);
  return {};
}

// Declared types take the place of the worker's guesses, and the defaults that it has read stay.
JsonTree Merged(JsonTree parameters, const JsonTree& declared) {
  for (size_t i = 0; i < declared.size(); ++i) {
    if (declared[i].is_null()) continue;
    JsonTree facts = declared[i];
    const JsonTree& seen = parameters[i];
    if (seen.contains("default") && !seen.value("default", "").empty()) {
      facts["default"] = seen["default"];
    }
    parameters[i] = std::move(facts);
  }
  for (JsonTree& facts : parameters) {
    if (facts.is_null()) facts = {{"type", "i64"}, {"certainty", "guessed"}};
  }
  return parameters;
}

// A parameter of no known type is left out if all of the project's own calls do without it.
void LeaveOutUnused(JsonTree& parameters, const JsonTree& calls) {
  size_t longest = 0;
  for (const JsonTree& call : calls) longest = std::max(longest, call.size());
  for (size_t i = longest; longest > 0 && i < parameters.size(); ++i) {
    JsonTree& facts = parameters[i];
    if (facts.value("certainty", "") != "guessed" || facts.contains("default")) continue;
    facts.erase("type");
    facts["default"] = "";
  }
}

// JavaScript passes nothing by name, so such an argument notes how far on its parameter is.
void Place(Signature& signature, const JsonTree& parameters) {
  auto next = parameters.begin();
  for (Argument& argument : signature) {
    if (argument.by_name) {
      const auto found = std::find_if(next, parameters.end(), [&](const JsonTree& facts) {
        return facts.value("name", "") == argument.name;
      });
      if (found == parameters.end()) {
        throw UsageError("--args: no later parameter is named %s; name them in their order",
                         argument.name);
      }
      SetSkips(argument, found - next);
      next = found;
    }
    if (next != parameters.end()) ++next;
  }
}

Launch JavaScriptWatcherFor(Launch worker, const Location& location) {
  const fs::path folder = Scripts();
  worker.cache = folder;
  worker.command[1] = folder / "watcher.js";
  // Early releases of Node.js 18 have no other way to hook into `import`.
  worker.command.insert(worker.command.begin() + 1,
                        {"--no-warnings", "--experimental-loader", folder / "sources.js"});
  worker.environment.push_back(
      (location.is_module ? "SETBVE_WATCHED=node_modules/" : "SETBVE_WATCHED=") +
      location.container);
  return worker;
}

Launch MarkedJavaScriptFor(Launch worker, const MarkedFiles& files) {
  const fs::path script = Scripts() / "marked.js";
  worker.command[1] = script;
  worker.command.insert(worker.command.begin() + 1,
                        {"--no-warnings", "--experimental-loader", script});
  worker.environment.push_back("SETBVE_MARKED=" + CachedAsJson(files));
  return worker;
}

Subject LoadJavaScript(const SubjectSpec& spec, const Location& location) {
  const Prepared prepared = Prepare(spec, location);
  Launch launch = {.command = Command(Scripts() / "worker.js", location),
                   .environment = CopySettings(spec),
                   .confinement = spec.confinement};
  launch.command.push_back(prepared.file);
  Greeting greeting = Greet(launch);
  JsonTree parameters = Merged(ParseJsonTree(greeting["parameters"]), prepared.parameters);
  greeting["examples"] = '[' + absl::StrJoin(spec.known_calls, ",") + ']';
  LeaveOutUnused(parameters, ParseJsonTree(greeting["examples"]));
  greeting["parameters"] = parameters.dump();
  Subject subject = ScriptSubject(spec, location, greeting);
  const bool is_declared = std::ranges::any_of(
      parameters, [](const JsonTree& facts) { return facts.contains("labels"); });
  if (!spec.arguments && spec.recorded_arguments.empty() && !is_declared) {
    Log("Taking the arguments to be " + PrintSignature(subject.signature) +
        "; --args declares others.");
  }
  Place(subject.signature, parameters);
  JsonTree forms = JsonTree::array();
  for (Argument& argument : subject.signature) {
    KeepExact(argument);
    forms.push_back(FormOf(argument));
  }
  launch.command.push_back(Cached(forms.dump(), ".json"));
  Host(subject, launch, spec.timeout);
  if (!spec.marked_files.empty()) {
    AddMarkedCopy(
        subject, [&] { return MarkedJavaScriptFor(launch, spec.marked_files); }, spec.timeout);
  }
  if (spec.watch) {
    Watch(
        subject, [&] { return JavaScriptWatcherFor(launch, location); }, spec.timeout);
  }
  return subject;
}

bool JavaScriptDeclaresNumbers(const SubjectSpec& spec, const Location& location) {
  return std::ranges::none_of(Prepare(spec, location).parameters, [](const JsonTree& facts) {
    return facts.contains("type") && !facts.contains("default") &&
           HasText({ParseArgument(facts.value("type", ""))});
  });
}

std::vector<Definition> DiscoverJavaScript(const SubjectSpec& spec,
                                           std::span<const SourceFile> files,
                                           const Deadline& deadline) {
  return DiscoverWith({{"node", Scripts() / "discover.js"}, CopySettings(spec)}, files, deadline);
}

std::vector<Outline> OutlineJavaScript(const SubjectSpec& spec, std::span<const SourceFile> files,
                                       const Deadline& deadline) {
  return OutlineWith({{"node", Scripts() / "parts.js"}, CopySettings(spec)}, files, deadline);
}

void RequireNode(const SubjectSpec&) { RequireProgram({"node", "--version"}); }

Location LocateJavaScript(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':', name.starts_with("node:") ? 5 : 0), has_prefix, ".$");
}

}  // namespace

extern constinit const Language kJavaScript = {.prefix = "js:",
                                               .extensions = ".js .mjs .cjs .ts .mts .cts",
                                               .locate = LocateJavaScript,
                                               .load = LoadJavaScript,
                                               .declares_numbers = JavaScriptDeclaresNumbers,
                                               .test_format = "node",
                                               .write_test = WriteNodeTest,
                                               .literal = JavaScriptLiteral,
                                               .lead_in = SkippedBefore,
                                               .discover = DiscoverJavaScript,
                                               .outline = OutlineJavaScript,
                                               .require_tools = RequireNode};

}  // namespace setbve::node
