#include "suts/loading/load_subject.h"

#include "suts/binding/examples.h"
#include "suts/loading/confined_load.h"
#include "suts/study/catalog.h"

namespace setbve::inline loading {
namespace {

Subject LoadUsersCode(const SubjectSpec& spec) {
  const Language* const language = LanguageOf(spec.name);
  if (language == nullptr) {
    throw UsageError(
        "no such subject; give one from `setbve list`, or FILE:FUNCTION, py:MODULE:FUNCTION, "
        "js:MODULE or exec:COMMAND");
  }
  if (spec.isolation == Isolation::kNone && !language->can_run_in_process) {
    throw UsageError("only C and C++ can run in process; drop --isolation none");
  }
  const Location location = Locate(*language, spec.name);
  Subject subject = LoadAndConfine(*language, spec, location);
  subject.name = CanonicalName(spec.name);
  subject.confine = spec.confine;
  if (spec.watch && !subject.watched && subject.why_unwatched.empty()) {
    subject.why_unwatched = "it has no source";
  }
  return subject;
}

}  // namespace

std::string CanonicalName(const std::string& name) {
  const Language* const language = LanguageOf(name);
  if (language == nullptr) return name;
  const Location location = Locate(*language, name);
  return std::string(location.is_module ? language->prefix : "") + location.container +
         (location.function.empty() ? "" : ":") + location.function;
}

Subject LoadSubject(const SubjectSpec& spec) {
  std::optional<Subject> subject = study::FindBuiltIn(spec.name);
  if (subject) {
    subject->signature = ResolveSignature(spec, PrintSignature(subject->signature));
  } else {
    subject = About(Printable(spec.name, 100), [&] { return LoadUsersCode(spec); });
  }
  std::vector<Value> given;  // The last comes first.
  for (const std::string& json : spec.examples) {
    const std::vector<Value> input = About("--example " + Printable(json, 60), [&] {
      return ReadExample(subject->signature, SplitExample(json));
    });
    given.insert(given.end(), input.rbegin(), input.rend());
  }
  subject->examples.insert(subject->examples.begin(), given.rbegin(), given.rend());
  return *subject;
}

}  // namespace setbve::inline loading
