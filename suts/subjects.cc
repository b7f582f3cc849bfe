#include "suts/subjects.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "suts/languages/language.h"
#include "suts/study/catalog.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;

using Loader = Subject (*)(const SubjectSpec&, const Location&);

Loader LoaderForFile(std::string_view file) {
  const std::string extension = fs::path(file).extension();
  const auto is = [&](std::string_view list) {
    return std::ranges::count(Words(list), extension) > 0;
  };
  if (is(".cc .cpp .cxx .c++ .C .h .hh .hpp .hxx")) return LoadCpp;
  if (is(".c")) return LoadC;
  if (is(".py")) return LoadPython;
  if (is(".js .mjs .cjs")) return LoadJavaScript;
  if (is(".so") || file.find(".so.") != std::string_view::npos) return LoadSymbol;
  return nullptr;
}

// The name is pasted into code that is compiled, and into the run file's name.
void CheckFunctionName(const std::string& name, Loader loader) {
  const std::string_view marks = loader == LoadCpp ? "_:<>, " : (loader == LoadC ? "_" : "_.$");
  const bool sound = std::ranges::all_of(name, [&](char c) {
    return absl::ascii_isalnum(c) || !absl::ascii_isascii(c) ||
           marks.find(c) != std::string_view::npos;
  });
  if (!sound || name != Printable(name) || (name.empty() && loader != LoadJavaScript)) {
    throw UsageError(
        "%s is not a function's name; write one after a colon, as in price.cc:discount",
        Quoted(name));
  }
}

Subject LoadUsersCode(const SubjectSpec& spec) {
  std::string_view rest = spec.name;
  const std::string_view prefix = rest.substr(0, rest.find(':') + 1);
  const bool is_module = prefix == "py:" || prefix == "js:";
  if (is_module) rest.remove_prefix(prefix.size());
  const size_t colon = std::min(rest.find(':', rest.starts_with("node:") ? 5 : 0), rest.size());
  Location location = {std::string(rest.substr(0, colon)),
                       std::string(rest.substr(std::min(colon + 1, rest.size()))), is_module};
  const Loader by_prefix = prefix == "py:" ? LoadPython : LoadJavaScript;
  const Loader loader = is_module ? by_prefix : LoaderForFile(location.container);
  if (loader == nullptr && prefix != "exec:") {
    throw UsageError(
        "no such subject; give one from `setbve list`, or FILE:FUNCTION, py:MODULE:FUNCTION, "
        "js:MODULE or exec:COMMAND");
  }
  const bool native = prefix != "exec:" && loader != LoadPython && loader != LoadJavaScript;
  if (spec.isolation == Isolation::kNone && !native) {
    throw UsageError("only C and C++ can run in process; drop --isolation none");
  }
  if (prefix == "exec:") {
    Subject subject = LoadProgram(spec, spec.name.substr(prefix.size()));
    subject.name = spec.name;
    return subject;
  }

  CheckFunctionName(location.function, loader);
  if (!is_module && loader != LoadSymbol) {
    if (std::error_code error; !fs::is_regular_file(location.container, error)) {
      throw UsageError("there is no file %s; check the path", Quoted(location.container));
    }
    location.container = fs::path(location.container).lexically_normal();
  }
  Subject subject = loader(spec, location);
  subject.name = (is_module ? std::string(prefix) : "") + location.container +
                 (location.function.empty() ? "" : ":") + location.function;
  return subject;
}

}  // namespace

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

Subject LoadSubject(const SubjectSpec& spec) {
  std::optional<Subject> subject = study::FindBuiltIn(spec.name);
  if (!subject) return About(Printable(spec.name, 100), [&] { return LoadUsersCode(spec); });
  subject->signature = ResolveSignature(spec, PrintSignature(subject->signature));
  return *subject;
}

}  // namespace setbve
