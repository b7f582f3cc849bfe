#include "suts/versions/load.h"

#include "absl/cleanup/cleanup.h"
#include "suts/base/paths.h"
#include "suts/binding/binding.h"
#include "suts/binding/examples.h"
#include "suts/languages/language.h"
#include "suts/loading/load_subject.h"
#include "suts/values/json.h"
#include "suts/versions/adapter.h"
#include "suts/versions/fit.h"
#include "suts/versions/old_tree.h"
#include "suts/versions/versions.h"

namespace setbve::inline versions {
namespace {

class VersionLoader {
 public:
  VersionLoader(const BaselineSpec& baseline, const SubjectSpec& spec) : specs_{spec, spec} {
    SubjectSpec& old = specs_[Versions::kOld];
    if (baseline.since.empty()) {
      old.name = baseline.name;
      return;
    }
    tree_ = About("--since", [&] {
      return std::make_shared<const OldTree>(baseline.since, baseline.exported);
    });
    revision_ = baseline.since;
    plan_ = baseline.plan;
    // Unless it is told, the shim of a function of numbers does not look for defaults.
    if (plan_->changed_defaults.contains(spec.name.substr(spec.name.rfind(':') + 1)) &&
        LanguageOf(spec.name) != nullptr && LanguageOf(spec.name)->can_run_in_process) {
      for (SubjectSpec& each : specs_) each.cxxflags += " -DSETBVE_KEEPS_DEFAULTS";
    }
    const auto moved = plan_->moved.find(CanonicalName(spec.name));
    old_name_ = old.name = moved == plan_->moved.end() ? spec.name : moved->second;
    old = tree_->Counterpart(old);
    for (const auto& [file, text] : plan_->marked[Versions::kOld]) {
      old.marked_files.emplace(RealPath(tree_->Counterpart(file)), text);
    }
    for (const auto& [file, text] : plan_->marked[Versions::kNew]) {
      specs_[Versions::kNew].marked_files.emplace(RealPath(file), text);
    }
  }

  // A version whose types are not known takes those of the other.
  std::array<Subject, 2> LoadBoth() const {
    std::array<std::optional<Subject>, 2> subjects;
    std::exception_ptr failure;
    std::array<Seconds, 2> took{};
    for (const size_t side : {Versions::kOld, Versions::kNew}) {
      const Clock::time_point start = Clock::now();
      try {
        subjects[side] = Load(side, specs_[side]);
      } catch (const LoadFailure& error) {
        took[side] = Clock::now() - start;
        if (tree_ && side == Versions::kNew && IsAtRevision() && !MayBeSlowStart(took)) {
          throw NoLongerLoads("%s", error.what());
        }
        if (tree_) throw;
        failure = std::current_exception();
      } catch (const UsageError&) {
        failure = std::current_exception();
      }
      took[side] = Clock::now() - start;
    }
    if (!subjects[0] && !subjects[1]) std::rethrow_exception(failure);
    for (const size_t side : {Versions::kOld, Versions::kNew}) {
      if (!subjects[side]) subjects[side] = LoadLike(side, *subjects[1 - side]);
    }
    return Fitted({*subjects[0], *subjects[1]});
  }

  const std::shared_ptr<const OldTree>& tree() const { return tree_; }

 private:
  Subject Load(size_t side, const SubjectSpec& spec) const {
    if (side == Versions::kNew || !tree_) return LoadSubject(spec);
    RequireAtRevision();
    const std::filesystem::path here = std::filesystem::current_path();
    std::filesystem::current_path(tree_->Counterpart(here));
    const absl::Cleanup come_back = [&] { std::filesystem::current_path(here); };
    return About("at " + Printable(revision_), [&] { return LoadSubject(spec); });
  }

  void RequireAtRevision() const {
    const std::string& name = old_name_;
    const Language* const language = LanguageOf(name);
    if (language == nullptr) {
      throw UsageError(
          "--since: %s is not code in the repository; name a function, as in shop.py:price",
          Quoted(name));
    }
    if (IsAtRevision()) return;
    throw UsageError(
        "%s has no file %s; if it has moved, or is built, name both versions: setbve diff OLD NEW",
        Printable(revision_), Quoted(Locate(*language, name).container));
  }

  bool IsAtRevision() const {
    const Location location = Locate(*LanguageOf(old_name_), old_name_);
    return location.is_module || tree_->Has(location.container);
  }

  // A slow start may reach the limit in one version and not in the other. Compiling has none.
  bool MayBeSlowStart(const std::array<Seconds, 2>& took) const {
    return !LanguageOf(old_name_)->can_run_in_process && took[Versions::kNew] >= LoadLimit() &&
           took[Versions::kOld] >= LoadLimit() / 2;
  }

  Subject LoadAs(size_t side, const Signature& signature) const {
    SubjectSpec spec = specs_[side];
    spec.arguments = spec.recorded_arguments = PrintSignature(signature);
    spec.examples.clear();
    return Load(side, spec);
  }

  // Without as many of the other's last parameters as have defaults and it cannot take.
  Subject LoadLike(size_t side, const Subject& other) const {
    for (Signature signature = other.signature; true; signature.pop_back()) {
      Subject subject = LoadAs(side, signature);
      const bool takes_fewer = subject.parameters && !subject.parameters->list.empty() &&
                               subject.parameters->list.size() < signature.size();
      if (!takes_fewer) return subject;
    }
  }

  std::array<Subject, 2> Fitted(const std::array<Subject, 2>& subjects) const {
    const bool says_nothing = !specs_[Versions::kNew].arguments;
    const std::string& name = specs_[Versions::kNew].name;
    const std::string& shown = subjects[1].function;
    const std::string function =
        name.ends_with(":default") ? "default" : shown.substr(shown.rfind('.') + 1);
    const Skip skip = plan_ && plan_->changed_defaults.contains(function) ? Skip::kUnknownDefaults
                                                                          : Skip::kChangedDefaults;
    const Signature signature =
        CommonSignature(subjects[0], subjects[1], says_nothing ? skip : Skip::kNothing);
    return About("the signatures do not fit", [&] {
      return std::array{Refitted(0, subjects[0], signature), Refitted(1, subjects[1], signature)};
    });
  }

  Subject Refitted(size_t side, const Subject& subject, const Signature& signature) const {
    const auto is_alike = [](Argument a, const Argument& b) {
      if (!a.by_name) a.name = b.name;
      return a == b;
    };
    if (std::ranges::equal(subject.signature, signature, is_alike)) return subject;
    Subject refitted = Retyped(side, subject, signature);
    refitted.examples = Converted(subject, refitted.signature);
    return refitted;
  }

  // A script takes any types. A compiled function takes only its own, but may take fewer of them.
  Subject Retyped(size_t side, const Subject& subject, const Signature& signature) const {
    try {
      return LoadAs(side, signature);
    } catch (const UsageError&) {
      Signature own = subject.signature;
      own.resize(std::min(own.size(), signature.size()));
      if (!CanConvert(signature, own)) throw;
      return Adapted(own == subject.signature ? subject : LoadAs(side, own), signature);
    }
  }

  // Those of the subject's examples that fit another signature, by its arguments' names or places.
  static std::vector<Value> Converted(const Subject& subject, const Signature& signature) {
    std::vector<Value> inputs;
    const Signature& own = subject.signature;
    for (size_t start = 0; start < subject.examples.size(); start += own.size()) {
      const size_t size = inputs.size();
      try {
        for (size_t i = 0; i < signature.size(); ++i) {
          const size_t from =
              signature[i].by_name
                  ? std::ranges::find(own, signature[i].name, &Argument::name) - own.begin()
                  : i;
          std::string json;
          if (from < own.size()) {
            AppendJson(own[from], subject.examples[start + from], Numerals::kBare, json);
          }
          inputs.push_back(ReadJsonValue(signature[i], json));
        }
      } catch (const UsageError&) {
        inputs.resize(size);
      }
    }
    return inputs;
  }

  std::array<SubjectSpec, 2> specs_;
  std::shared_ptr<const OldTree> tree_;
  std::string revision_;
  std::string old_name_;  // As the work tree would have it.
  std::shared_ptr<const ChangePlan> plan_;
};

Agreement AgreementOf(const BaselineSpec& baseline, const std::string& name) {
  // Languages that write the same tests write their results alike.
  const auto dialect = [](const std::string& subject) {
    const Language* const language = LanguageOf(subject);
    return language == nullptr || language->extensions.empty() ? "" : language->test_format;
  };
  const std::array dialects = {dialect(baseline.since.empty() ? baseline.name : name),
                               dialect(name)};
  return {baseline.errors,
          {baseline.tolerance, dialects[0] != dialects[1]},
          dialects[0].empty() || dialects[1].empty()};
}

}  // namespace

Subject LoadVersions(const BaselineSpec& baseline, const SubjectSpec& spec) {
  const VersionLoader loader(baseline, spec);
  Versions versions = {.subjects = loader.LoadBoth(),
                       .agreement = AgreementOf(baseline, spec.name),
                       .timeout = spec.timeout,
                       .old_files = loader.tree()};
  auto& [old, fresh] = versions.subjects;
  for (const Subject& subject : versions.subjects) RequireCallable(subject);
  const Signature signature = Overlap(old.signature, fresh.signature);
  versions.plan = baseline.plan;
  versions.is_of_project = baseline.is_of_project;
  versions.defaults = DifferingDefaults(old, fresh);
  versions.compares_defaults = versions.defaults || LeavesDoubtfulDefaults(old, fresh);
  versions.baseline = loader.tree() ? baseline.since : old.name;
  versions.identity = absl::StrFormat("%s (--errors %s, --tolerance %g)",
                                      loader.tree() ? loader.tree()->commit() : old.name,
                                      kErrorDetailNames[baseline.errors], baseline.tolerance);
  if (const auto& tree = loader.tree()) {
    versions.old_root = tree->root();
    versions.agreement.roots = {tree->root(), tree->work_tree()};
  }
  Subject both = Versus(std::make_shared<const Versions>(versions), signature);
  std::vector<Value> examples = std::exchange(both.examples, {});
  examples.insert(examples.end(), old.examples.begin(), old.examples.end());
  for (Input rest = examples; !rest.empty(); rest = rest.subspan(signature.size())) {
    const Input input = rest.first(signature.size());
    if (std::ranges::equal(signature, input, &Argument::Holds)) {
      both.examples.insert(both.examples.end(), input.begin(), input.end());
    }
  }
  return both;
}

}  // namespace setbve::inline versions
