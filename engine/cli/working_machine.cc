#include "engine/cli/working_machine.h"

#include <set>

#include "suts/base/cache.h"
#include "suts/languages/language.h"
#include "suts/process/confinement.h"

namespace setbve::cli {

void RequireWorkingMachine(const RunOptions& options) {
  if (options.is_diff) TemporaryFolder();  // For the old version's files.
  if (options.subject.confine != false) {
    try {
      if (options.subject.isolation == Isolation::kNone) {
        throw UsageError("--isolation none cannot confine a project's functions; drop that");
      }
      Confinement::Make();
    } catch (const UsageError& error) {
      throw UsageError("%s, or add --confine off if your code is safe with any input",
                       error.what());
    }
  }
  RequireWritableCache();
}

void RequireToolsFor(const scan::Project& project, const SubjectSpec& spec) {
  // Without its interpreter, a file is not even read, and stands in the list for its functions.
  std::vector<const Language*> languages;
  std::set<const Language*> with_callable;
  for (const scan::Target& target : project.targets) {
    if (!target.reason.empty() && target.subject != target.source) continue;
    const Language* const language = LanguageOf(target.subject);
    if (language == nullptr) continue;
    if (std::ranges::count(languages, language) == 0) languages.push_back(language);
    if (target.reason.empty()) with_callable.insert(language);
  }
  std::string first_problem;
  for (const Language* language : languages) {
    try {
      if (language->require_tools != nullptr) language->require_tools(spec);
      if (with_callable.contains(language)) return;
    } catch (const UsageError& error) {
      if (first_problem.empty()) first_problem = error.what();
    }
  }
  if (!first_problem.empty()) throw UsageError("no function can be run: %s", first_problem);
}

}  // namespace setbve::cli
