#include "suts/languages/language.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "suts/base/console.h"
#include "suts/values/binding.h"

namespace setbve {

extern const Language kC, kCpp, kSharedLibrary, kPython, kJavaScript, kProgram;

namespace {

constexpr std::array kLanguages = {&kC, &kCpp, &kSharedLibrary, &kPython, &kJavaScript, &kProgram};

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
    if (spec.arguments && name != signature[i].name &&
        std::ranges::count(parameters.list, signature[i].name, &Parameter::name) > 0) {
      Warn(absl::StrFormat(
          "the file's argument %s is passed as the parameter %s; a new run binds it by name",
          signature[i].name, Printable(name)));
      break;
    }
  }
  return signature;
}

// `types` are those that are explored when nothing else is said.
Signature Resolve(const SubjectSpec& spec, const Parameters& parameters, std::string_view types) {
  const std::string& recorded = spec.recorded_arguments;
  if (spec.arguments) {
    return About("--args", [&] {
      return !recorded.empty() && Restates(*spec.arguments, ParseSignature(recorded))
                 ? BindToRecord(spec, parameters)
                 : BindArguments(*spec.arguments, parameters);
    });
  }
  if (!recorded.empty() && !parameters.are_fixed) return BindToRecord(spec, parameters);
  if (types.empty()) {
    throw UsageError(
        "its arguments are not known to be bools, integers or floats; declare them, as in --args "
        "i64,f64, or explore a wrapper such as `def probe(n: int): return f(\"fixed\", n)`");
  }
  return BindByPosition(types, parameters);
}

Parameters Named(std::string_view names) {
  Parameters parameters;
  if (names.empty()) return parameters;
  for (const std::string_view name : Split(names, ',')) {
    parameters.list.push_back({std::string(name)});
  }
  return parameters;
}

Parameters Described(Greeting& greeting) {
  Parameters parameters = Named(greeting["names"]);
  parameters.explored = greeting["types"].empty() ? 0 : Split(greeting["types"], ',').size();
  parameters.list.resize(std::max(parameters.list.size(), parameters.explored));
  std::vector<std::string_view> hints = Split(greeting["hints"], ',');
  std::vector<std::string_view> defaults = Split(greeting["defaults"], ',');
  hints.resize(parameters.list.size());
  defaults.resize(parameters.list.size());
  for (size_t i = 0; i < parameters.list.size(); ++i) {
    Parameter& parameter = parameters.list[i];
    if (IsTypeName(hints[i])) parameter.type = ParseType(hints[i]);
    parameter.is_usable = hints[i] != "?";
    parameter.has_default = !defaults[i].empty();
    parameter.default_value = defaults[i] == "?" ? "" : defaults[i];
  }
  for (const std::string_view name : Words(greeting["keywords"])) {
    parameters.keyword_only.emplace_back(name);
  }
  return parameters;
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
  const Parameters named = Named(names);
  if (known.empty()) return Resolve(spec, named, "");
  return Resolve(spec, Parameters::Fixed(BindByPosition(known, named)), known);
}

Subject ScriptSubject(const SubjectSpec& spec, const Location& location, Greeting& greeting) {
  return {.function = location.function.empty()
                          ? greeting["name"]
                          : location.function.substr(location.function.rfind('.') + 1),
          .signature = Resolve(spec, Described(greeting), greeting["types"])};
}

}  // namespace setbve
