#include "suts/languages/language.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "suts/base/console.h"
#include "suts/binding/binding.h"
#include "suts/binding/examples.h"
#include "suts/values/json_tree.h"

// Declared here, since each language includes this folder and none is included by it.
namespace setbve {
namespace exec {
extern const Language kProgram;
}
namespace native {
extern const Language kC, kCpp, kSharedLibrary;
}
namespace node {
extern const Language kJavaScript;
}
namespace python {
extern const Language kPython;
}
}  // namespace setbve

namespace setbve::inline languages {

namespace {

constexpr std::array kLanguages = {&native::kC,      &native::kCpp,      &native::kSharedLibrary,
                                   &python::kPython, &node::kJavaScript, &exec::kProgram};

bool HasPrefix(const Language& language, std::string_view name) {
  return !language.prefix.empty() && name.starts_with(language.prefix);
}

[[noreturn]] void ThrowBadName(const Location& location) {
  throw UsageError("%s is not a function's name; write one after a colon, as in price.cc:discount",
                   Quoted(location.function));
}

// A stored signature binds by position, since its pairs were made so, whatever its labels say.
Signature BindToRecord(const SubjectSpec& spec, const Parameters& parameters) {
  Signature signature =
      BindByPosition(spec.arguments.value_or(spec.recorded_arguments), parameters);
  for (size_t i = 0; i < std::min(signature.size(), parameters.list.size()); ++i) {
    const std::string& name = parameters.list[i].name;
    if (spec.arguments && !signature[i].by_name && name != signature[i].name &&
        std::ranges::count(parameters.list, signature[i].name, &Parameter::name) > 0) {
      Warn(absl::StrFormat(
          "the file's argument %s is passed as the parameter %s; a new run binds it by name",
          signature[i].name, Printable(name)));
      break;
    }
  }
  return signature;
}

std::vector<Example> GivenExamples(const SubjectSpec& spec) {
  std::vector<Example> examples;
  examples.reserve(spec.examples.size());
  for (const std::string& json : spec.examples) {
    examples.push_back(About("--example", [&] { return SplitExample(json); }));
  }
  return examples;
}

// `examples` are those that the code itself holds.
Signature Resolve(const SubjectSpec& spec, Parameters& parameters,
                  std::vector<Example> examples = {}) {
  parameters.all_args = spec.all_args;
  for (const Example& given : GivenExamples(spec)) {
    parameters.wanted = std::max(parameters.wanted, given.size());
    examples.push_back(given);
  }
  if (!parameters.are_fixed) {
    parameters.list.resize(std::max(parameters.list.size(), parameters.wanted));
    for (Parameter& parameter : std::span(parameters.list).subspan(parameters.wanted)) {
      // The user's call does without it, and nothing says what it is.
      if (!spec.examples.empty() && parameter.certainty == Parameter::Certainty::kGuessed) {
        parameter.has_default = true;
        parameter.type.reset();
      }
    }
    About("--example", [&] { parameters.LearnTypes(examples, spec.examples.size()); });
  }
  if (!parameters.are_fixed && !spec.call.empty() && !spec.arguments && !spec.all_args) {
    parameters.KeepFor(spec.call);
  }
  const std::string& recorded = spec.recorded_arguments;
  if (spec.arguments && !recorded.empty() && !parameters.are_fixed &&
      spec.arguments->find(':') == std::string::npos &&
      AgreesWith(*spec.arguments, ParseSignature(recorded))) {
    return BindByPosition(recorded, parameters);
  }
  if (spec.arguments) {
    return About("--args", [&] {
      return !recorded.empty() && Restates(*spec.arguments, ParseSignature(recorded))
                 ? BindToRecord(spec, parameters)
                 : BindArguments(*spec.arguments, parameters);
    });
  }
  return !recorded.empty() && !parameters.are_fixed ? BindToRecord(spec, parameters)
                                                    : Deduce(parameters);
}

Parameters Named(std::string_view names) {
  Parameters parameters;
  if (names.empty()) return parameters;
  for (const std::string_view name : Split(names, ',')) {
    parameters.list.push_back({std::string(name)});
  }
  return parameters;
}

Parameter ReadParameter(const JsonTree& facts) {
  static constexpr Names<Parameter::Certainty, 4> kCertainties = {"declared", "any number",
                                                                  "guessed", "inferred"};
  Parameter parameter = {.name = facts.value("name", ""),
                         .certainty = kCertainties.Parse(facts.value("certainty", "declared")),
                         .unusable = facts.value("unusable", ""),
                         .has_default = facts.contains("default"),
                         .default_value = facts.value("default", ""),
                         .is_keyword_only = facts.value("keyword_only", false)};
  try {
    if (facts.contains("type")) {
      parameter.type = ParseArgument(facts.value("type", ""));
      parameter.type->Label(facts.value("labels", std::vector<std::string>()));
    }
  } catch (const UsageError& error) {
    parameter.unusable =
        absl::StrFormat("%s (%s)", Printable(facts.value("type", ""), 40), error.what());
  }
  return parameter;
}

// As a caller would write it. A default export goes by its own name, or else by that of its file.
std::string ShownName(const Location& location, const std::string& own_name) {
  const std::string& name = location.function;
  if (name.starts_with("default.")) return name.substr(name.find('.') + 1);
  if (name.empty() || (name == "default" && own_name != "f")) return own_name;
  if (name != "default") return name;
  const std::filesystem::path file = std::filesystem::absolute(location.container);
  return file.stem() == "index" ? file.parent_path().filename() : file.stem();
}

// Those of the code's own examples that fit, and a call with defaults alone.
std::vector<Value> FittingInputs(std::vector<Example> examples, const Signature& signature,
                                 const Parameters& parameters) {
  std::vector<Value> inputs;
  examples.emplace_back();
  for (const Example& example : examples) {
    Example passed;
    for (size_t i = 0; i < signature.size(); ++i) {
      const size_t place = PlaceOfArgument(signature, i, parameters);
      passed.push_back(place < example.size() ? example[place] : "");
    }
    try {
      std::ranges::copy(ReadExample(signature, passed), std::back_inserter(inputs));
    } catch (const UsageError&) {
      continue;
    }
  }
  return inputs;
}

}  // namespace

const Language* LanguageOf(std::string_view name) {
  for (const Language* language : kLanguages) {
    if (HasPrefix(*language, name)) return language;
  }
  // From the last extension back, since a library's name may end in its version.
  for (std::filesystem::path file = name.substr(0, name.find(':')); file.has_extension();
       file = file.stem()) {
    const std::string extension = file.extension();
    for (const Language* language : kLanguages) {
      if (std::ranges::count(Words(language->extensions), extension) > 0) return language;
    }
    if (extension.find_first_of("0123456789") != 1) break;
  }
  return nullptr;
}

Location Locate(const Language& language, std::string_view name) {
  const bool has_prefix = HasPrefix(language, name);
  return language.locate(name.substr(has_prefix ? language.prefix.size() : 0), has_prefix);
}

Location SplitName(std::string_view name, size_t colon, bool is_module, std::string_view marks) {
  Location location = {std::string(name.substr(0, colon)),
                       colon < name.size() ? std::string(name.substr(colon + 1)) : "", is_module};
  const bool sound = std::ranges::all_of(location.function, [&](char c) {
    return absl::ascii_isalnum(c) || c == '_' || !absl::ascii_isascii(c) ||
           marks.find(c) != std::string_view::npos;
  });
  if (!sound || location.function != Printable(location.function)) ThrowBadName(location);
  if (!is_module) location.container = std::filesystem::path(location.container).lexically_normal();
  return location;
}

void RequireFunction(const Location& location) {
  if (location.function.empty()) ThrowBadName(location);
}

void RequireFile(const Location& location) {
  if (std::error_code error;
      !location.is_module && !std::filesystem::is_regular_file(location.container, error)) {
    throw UsageError("there is no file %s; check the path", Quoted(location.container));
  }
}

Signature ResolveSignature(const SubjectSpec& spec, const std::string& known,
                           std::string_view names) {
  Parameters parameters = Named(names);
  if (!known.empty()) parameters = Parameters::Fixed(BindByPosition(known, parameters));
  return Resolve(spec, parameters);
}

Subject ScriptSubject(const SubjectSpec& spec, const Location& location, Greeting& greeting) {
  Parameters parameters;
  for (const JsonTree& facts : ParseJsonTree(greeting["parameters"])) {
    parameters.list.push_back(ReadParameter(facts));
  }
  for (const Example& given : GivenExamples(spec)) {
    if (greeting.contains("takes_no_more") && given.size() > parameters.list.size()) {
      throw UsageError("--example: it has %d value(s), and the function takes %d; leave some out",
                       given.size(), parameters.list.size());
    }
  }
  std::vector<Example> examples;
  if (greeting.contains("examples")) examples = ParseJsonTree(greeting["examples"]);
  Subject subject = {.function = ShownName(location, greeting["name"]),
                     .signature = Resolve(spec, parameters, examples)};
  subject.examples = FittingInputs(examples, subject.signature, parameters);
  subject.parameters = std::make_shared<const Parameters>(parameters);
  subject.left_at_defaults = TellOfDefaults(subject.signature, parameters);
  return subject;
}

}  // namespace setbve::inline languages
