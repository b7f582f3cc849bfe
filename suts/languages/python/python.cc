// FILE.py:FUNCTION, py:MODULE:FUNCTION, FILE.js:FUNCTION and js:MODULE.
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/language.h"

namespace setbve {
namespace embedded {

std::string_view PythonWorker();
std::string_view PythonRender();
std::string_view JavaScriptWorker();

}  // namespace embedded
namespace {

constexpr Value kMaxSafeInteger = (Value{1} << 53) - 1;

Subject ScriptSubject(const SubjectSpec& spec, const Location& location, Greeting& greeting,
                      const char* language) {
  // Scripts take any type, so `--args` is not bound by their hints.
  const std::string types =
      spec.arguments || !spec.recorded_arguments.empty() ? "" : greeting["types"];
  return {.function = location.function.empty()
                          ? greeting["name"]
                          : location.function.substr(location.function.rfind('.') + 1),
          .signature = ResolveSignature(spec, types, greeting["names"]),
          .linkage = {{"language", language},
                      {location.is_module ? "module" : "container", location.container},
                      {"function", location.function}}};
}

}  // namespace

Subject LoadPython(const SubjectSpec& spec, const Location& location) {
  // A fixed hash seed keeps the order of sets the same in every worker.
  Launch launch = {{spec.python, Cached(embedded::PythonWorker(), ".py"),
                    Cached(embedded::PythonRender(), ".py"), location.is_module ? "module" : "file",
                    location.container, location.function, "describe"},
                   {"PYTHONHASHSEED=0"}};
  Greeting greeting = Greet(launch);
  Subject subject = ScriptSubject(spec, location, greeting, "python");
  launch.command.pop_back();
  // `python3` may be a version manager's script, which would slow every restart.
  if (spec.python == SubjectSpec().python && !greeting["interpreter"].empty()) {
    launch.command.front() = greeting["interpreter"];
  }
  Isolate(subject, OwnWorkers(launch, subject.signature), spec.timeout);
  return subject;
}

Subject LoadJavaScript(const SubjectSpec& spec, const Location& location) {
  // Only code given to --eval imports from the working folder.
  const Launch launch = {
      {"node", "--eval", "require(process.argv[1])((name) => import(name), require)",
       Cached(embedded::JavaScriptWorker(), ".cjs"), location.is_module ? "module" : "file",
       location.container, location.function}};
  Greeting greeting = Greet(launch);
  Subject subject = ScriptSubject(spec, location, greeting, "javascript");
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
  return subject;
}

}  // namespace setbve
