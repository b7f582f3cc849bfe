#include "engine/scan/baselines.h"

#include <set>

#include "archive/store/run_file.h"
#include "suts/languages/language.h"

namespace setbve::scan {

std::vector<BaselineFile> BaselinesOf(const Survey& survey, size_t most_inputs) {
  std::vector<BaselineFile> baselines;
  for (const Function& function : survey.functions) {
    if (!function.IsExplored()) continue;
    const LoadedRun run = LoadRun(function.run, kBoundarySources);
    BaselineFile baseline = BaselineOf(run.info, *run.archive, most_inputs);
    if (!baseline.boundaries.empty()) baselines.push_back(std::move(baseline));
  }
  if (baselines.empty()) throw UsageError("the scan has found no boundary; give it more --time");
  return baselines;
}

std::vector<SubjectSpec> SpecsOf(std::span<const BaselineFile> baselines,
                                 const SubjectSpec& given) {
  std::set<std::string> files;
  for (const BaselineFile& baseline : baselines) {
    const Language* const language = LanguageOf(baseline.subject);
    // The file may come from anyone, so it gets to name only a source file.
    if (language == nullptr || language->discover == nullptr ||
        Locate(*language, baseline.subject).is_module) {
      throw UsageError("name the subject to check, as in setbve check FILE %s",
                       Quoted(baseline.subject));
    }
    const std::string file = Locate(*language, baseline.subject).container;
    if (std::error_code gone; std::filesystem::is_regular_file(file, gone)) files.insert(file);
  }
  // The calls in the tests tell such things as whether a row is a tuple.
  const Project project = Discover(ScopeOf(std::vector(files.begin(), files.end())), given);
  std::vector<SubjectSpec> specs;
  for (const BaselineFile& baseline : baselines) {
    SubjectSpec& spec = specs.emplace_back(given);
    spec.name = baseline.subject;
    spec.recorded_arguments = PrintSignature(baseline.signature);
    spec.confines_numbers = true;
    const auto target = std::ranges::find(project.targets, spec.name, &Target::subject);
    if (target != project.targets.end()) spec.known_calls = target->calls;
  }
  return specs;
}

}  // namespace setbve::scan
