// FILE.js:FUNCTION and js:MODULE
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/isolation/watcher.h"
#include "suts/languages/node/node_test.h"

namespace setbve {
namespace embedded {

std::string_view JavaScriptWorker();
std::string_view JavaScriptCalls();
std::string_view JavaScriptWatcher();
std::string_view JavaScriptSources();
std::string_view JavaScriptRewrite();
std::string_view JavaScriptProbes();
std::string_view Acorn();

}  // namespace embedded
namespace {

constexpr Value kMaxSafeInteger = (Value{1} << 53) - 1;

Launch JavaScriptWatcherFor(Launch worker, const Location& location) {
  const std::filesystem::path folder = CachedFolder({{"worker.js", embedded::JavaScriptWorker()},
                                                     {"calls.js", embedded::JavaScriptCalls()},
                                                     {"watcher.js", embedded::JavaScriptWatcher()},
                                                     {"sources.js", embedded::JavaScriptSources()},
                                                     {"rewrite.js", embedded::JavaScriptRewrite()},
                                                     {"probes.js", embedded::JavaScriptProbes()},
                                                     {"acorn.js", embedded::Acorn()},
                                                     {"package.json", "{}"}});
  worker.command[1] = folder / "watcher.js";
  // Early releases of Node.js 18 have no other way to hook into `import`.
  worker.command.insert(worker.command.begin() + 1,
                        {"--no-warnings", "--experimental-loader", folder / "sources.js"});
  worker.environment.push_back(
      (location.is_module ? "SETBVE_WATCHED=node_modules/" : "SETBVE_WATCHED=") +
      location.container);
  return worker;
}

Subject LoadJavaScript(const SubjectSpec& spec, const Location& location) {
  RequireFile(location);
  // The package.json keeps both files CommonJS, whatever project the cache lies in.
  const std::filesystem::path folder = CachedFolder({{"worker.js", embedded::JavaScriptWorker()},
                                                     {"calls.js", embedded::JavaScriptCalls()},
                                                     {"package.json", "{}"}});
  const Launch launch = {
      .command = {"node", folder / "worker.js", location.is_module ? "module" : "file",
                  location.container, location.function},
      .confinement = spec.confinement};
  Greeting greeting = Greet(launch);
  Subject subject = ScriptSubject(spec, location, greeting);
  if (!spec.arguments && spec.recorded_arguments.empty()) {
    Log("Taking the arguments to be " + PrintSignature(subject.signature) +
        "; --args declares others.");
  }
  for (Argument& argument : subject.signature) {
    if (IsFloat(argument.type)) continue;
    argument.low = std::max(argument.low, -kMaxSafeInteger);
    argument.high = std::min(argument.high, kMaxSafeInteger);
    if (argument.low > argument.high) {
      throw UsageError("--args: JavaScript holds integers exactly only below 2^53; narrow %s",
                       argument.name);
    }
  }
  Isolate(subject, OwnWorkers(launch, subject.signature), spec.timeout);
  if (spec.watch)
    Watch(
        subject, [&] { return JavaScriptWatcherFor(launch, location); }, spec.timeout);
  return subject;
}

// Only JSDoc can say that an argument is not a number.
bool JavaScriptDeclaresNumbers(const SubjectSpec&, const Location& location) {
  if (location.is_module) return true;
  const std::string source = ReadFile(location.container, 1 << 26);
  return std::ranges::none_of(Split(source, '@'), [](std::string_view tag) {
    if (!tag.starts_with("param") && !tag.starts_with("type")) return false;
    const std::string_view type = Trim(tag.substr(std::min(tag.find(' '), tag.size())));
    return type.starts_with('{') && !type.starts_with("{number}") && !type.starts_with("{boolean}");
  });
}

Location LocateJavaScript(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':', name.starts_with("node:") ? 5 : 0), has_prefix, ".$");
}

}  // namespace

extern constinit const Language kJavaScript = {.prefix = "js:",
                                               .extensions = ".js .mjs .cjs",
                                               .locate = LocateJavaScript,
                                               .load = LoadJavaScript,
                                               .declares_numbers = JavaScriptDeclaresNumbers,
                                               .test_format = "node",
                                               .write_test = WriteNodeTest,
                                               .literal = JavaScriptLiteral};

}  // namespace setbve
