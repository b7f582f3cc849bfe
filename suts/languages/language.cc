#include "suts/languages/language.h"

#include <filesystem>

#include "absl/strings/ascii.h"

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
  if (known.empty() && !spec.arguments && !spec.recorded_arguments.empty()) {
    return ParseSignature(spec.recorded_arguments);
  }
  if (known.empty() && !spec.arguments) {
    throw UsageError(
        "its arguments are not known to be bools, integers or floats; declare them, as in --args "
        "i64,f64, "
        "or explore a wrapper such as `def probe(n: int): return f(\"fixed\", n)`");
  }
  Signature signature = known.empty() ? Signature() : ParseSignature(known);
  if (spec.arguments) {
    signature = About("--args", [&] { return ParseSignature(*spec.arguments, signature); });
  }
  const std::vector<std::string_view> given = Split(names, ',');
  for (size_t i = 0; i < std::min(given.size(), signature.size()); ++i) {
    const bool unnamed = signature[i].name == "x" + std::to_string(i + 1);
    if (unnamed && !given[i].empty() &&
        std::ranges::count(signature, given[i], &Argument::name) == 0) {
      signature[i].name = given[i];
    }
  }
  return signature;
}

Subject ScriptSubject(const SubjectSpec& spec, const Location& location, Greeting& greeting) {
  // Scripts take any type, so `--args` is not bound by their hints.
  const std::string types =
      spec.arguments || !spec.recorded_arguments.empty() ? "" : greeting["types"];
  return {.function = location.function.empty()
                          ? greeting["name"]
                          : location.function.substr(location.function.rfind('.') + 1),
          .signature = ResolveSignature(spec, types, greeting["names"])};
}

}  // namespace setbve
