#include "suts/loading/confined_load.h"

#include "absl/strings/match.h"
#include "suts/process/confinement.h"

namespace setbve::inline loading {
namespace {

class ConfinedLoader {
 public:
  ConfinedLoader(const Language& language, const SubjectSpec& spec, const Location& location)
      : language_(language),
        spec_(spec),
        location_(location),
        is_demanded_(spec.confine.value_or(spec.confines_numbers)) {}

  Subject Load() const {
    if (spec_.confine == false) return language_.load(spec_, location_);
    if (is_demanded_) RequireWorker();
    // Names in `--args` may pick out some of a function's parameters, and leave the others.
    const bool are_whole = language_.declares_numbers == nullptr ||
                           Arguments().find_first_of(":=") == std::string::npos;
    if (!is_demanded_ && are_whole && ArgumentsAreNumbers() == true) {
      if (std::optional<Subject> subject = LoadIfNumbers()) return *subject;
    }
    std::shared_ptr<Confinement> confinement;
    try {
      confinement = Confinement::Make();
    } catch (const UsageError& error) {
      return LoadOrThrow(
          UsageError("%s, or add --confine off if it is safe with any input", error.what()));
    } catch (const std::runtime_error& error) {
      return LoadOrThrow(error);
    }
    return LoadUnder(confinement);
  }

 private:
  Subject LoadUnder(const std::shared_ptr<Confinement>& confinement) const {
    SubjectSpec spec = spec_;
    spec.confinement = confinement;
    Subject subject;
    try {
      subject = language_.load(spec, location_);
    } catch (const UsageError& error) {
      if (confinement->refused_while_loading() == nullptr) throw;
      return LoadOrThrow(NotLoaded(
          "%s. It %s while loading, which confinement blocks; if that is the cause, add --confine "
          "off",
          error.what(), confinement->refused_while_loading()));
    }
    if (is_demanded_ || HasText(subject.signature)) {
      RequireWorker();
      subject.has_used_scratch = std::bind_front(&Confinement::HasUsedScratch, confinement);
      return subject;
    }
    // A module that was refused something may have described itself otherwise.
    if (confinement->refused_while_loading() != nullptr) {
      return LoadIfNumbers().value_or(std::move(subject));
    }
    confinement->Lift();
    return subject;
  }

  // For a module that cannot load confined: a function of numbers does not have to.
  template <typename Error>
  Subject LoadOrThrow(const Error& refusal) const {
    if (SeemsToTakeNumbers()) {
      if (std::optional<Subject> subject = LoadIfNumbers()) return *subject;
    }
    throw Error(refusal);
  }

  std::optional<Subject> LoadIfNumbers() const {
    Subject subject = language_.load(spec_, location_);
    if (HasText(subject.signature)) return std::nullopt;
    return subject;
  }

  std::string Arguments() const { return spec_.arguments.value_or(spec_.recorded_arguments); }

  // Nothing if the arguments are given without their types.
  std::optional<bool> ArgumentsAreNumbers() const {
    if (Arguments().empty()) return std::nullopt;
    try {
      return !HasText(ParseSignature(Arguments()));
    } catch (const UsageError&) {
      return std::nullopt;
    }
  }

  // By all that is known without running the module.
  bool SeemsToTakeNumbers() const {
    const auto has_string = [](const std::string& json) { return absl::StrContains(json, '"'); };
    if (is_demanded_ || std::ranges::any_of(spec_.examples, has_string)) return false;
    if (const std::optional<bool> given = ArgumentsAreNumbers()) return *given;
    // Declarations are read only for the parameters that have no default.
    return !spec_.all_args && language_.declares_numbers != nullptr &&
           language_.declares_numbers(spec_, location_);
  }

  void RequireWorker() const {
    if (spec_.isolation == Isolation::kProcess) return;
    throw UsageError(
        "--isolation none cannot confine it; drop that, or add --confine off if it is safe with "
        "any "
        "input");
  }

  const Language& language_;
  const SubjectSpec& spec_;
  const Location& location_;
  bool is_demanded_;
};

}  // namespace

Subject LoadAndConfine(const Language& language, const SubjectSpec& spec,
                       const Location& location) {
  try {
    return ConfinedLoader(language, spec, location).Load();
  } catch (const UsageError&) {
    // A broken tool is the truer cause. A slow check of it is spared when all goes well.
    if (language.require_tools != nullptr) language.require_tools(spec);
    throw;
  }
}

}  // namespace setbve::inline loading
