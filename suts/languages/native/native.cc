#include "suts/languages/native/native.h"

#include <fcntl.h>

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/base/text.h"
#include "suts/languages/native/sanitizer_reports.h"

namespace setbve {
namespace {

namespace fs = std::filesystem;

std::string WorkerProgram() {
  if (std::optional<std::string> program = FindInstalled("setbve-worker")) return *program;
  throw UsageError("setbve-worker is missing; keep it beside setbve, or install setbve again");
}

// A shim is loaded from a copy, so that each island has its own static variables.
NativeFunction OpenPrivately(const LibraryFunction& function) {
  if (!function.symbol.empty()) return Open(function).call;
  const Draft copy(CachePath("", ""));
  fs::copy_file(function.library, copy.name());
  return Open({.library = copy.name()}).call;
}

bool IsNameCharacter(char c) { return absl::ascii_isalnum(c) || c == '_'; }

}  // namespace

Subject LoadNative(const SubjectSpec& spec, const Location& location,
                   const LibraryFunction& function, std::string_view names) {
  // A sanitizer's runtime comes in with the subject, and so is not the first library.
  const Launch launch = {
      .command = {WorkerProgram(), function.library, function.symbol, function.types,
                  function.returns},
      .environment = {"ASAN_OPTIONS=verify_asan_link_order=0:abort_on_error=1:symbolize=0",
                      "UBSAN_OPTIONS=abort_on_error=1"},
      .confinement = spec.confinement};
  Greeting greeting = Greet(launch);
  if (greeting["types"].empty()) {
    ThrowNeedsWrapper(
        location, "must take 1 to 16 bools, integers or floats, and return something printable");
  }
  Subject subject = {
      .function = location.function.substr(location.function.rfind(':') + 1),
      .signature = ResolveSignature(spec, greeting["types"], names),
      .recipe = {
          .flags = spec.cxxflags, .types = greeting["types"], .returns = greeting["returns"]}};
  if (spec.isolation == Isolation::kProcess) {
    if (spec.cxxflags.find("-fsanitize=") != std::string::npos) {
      IsolateAndRelayReports(subject, launch, spec.timeout);
    } else {
      Isolate(subject, OwnWorkers(launch, subject.signature), spec.timeout);
    }
    return subject;
  }
  dup2(FileDescriptor(open("/dev/null", O_WRONLY | O_CLOEXEC)).get(),
       STDOUT_FILENO);  // Results go to a copy.
  subject.instantiate = [function, signature = subject.signature](Purpose purpose) {
    return InProcess(OpenPrivately(function), signature, purpose);
  };
  return subject;
}

std::string ParameterNames(std::string_view parameters) {
  std::vector<std::string> names;
  for (std::string_view parameter : Split(parameters, ',')) {
    parameter = Trim(parameter.substr(0, parameter.find('=')));
    const std::string name(
        std::find_if_not(parameter.rbegin(), parameter.rend(), IsNameCharacter).base(),
        parameter.end());
    const std::string_view type = parameter.substr(0, parameter.size() - name.size());
    const bool is_keyword = std::ranges::count(Words("int long short char double"), name) > 0;
    const bool declares = !type.empty() && absl::ascii_isalpha(type[0]) &&
                          type.find_first_of("+-/.") == std::string_view::npos &&
                          !type.ends_with(':');
    if (name.empty() || absl::ascii_isdigit(name[0]) || is_keyword || !declares ||
        std::ranges::count(names, name) > 0) {
      return "";
    }
    names.push_back(name);
  }
  return absl::StrJoin(names, ",");
}

void ThrowCompilerErrors(const std::string& errors) {
  for (const std::string_view line : Split(Trim(errors), '\n')) Log(Printable(line));
  if (errors.find("recompile with -fPIC") != std::string::npos) {
    throw UsageError(
        "a library or object in --cxxflags lacks -fPIC; build it again with -fPIC (in CMake, "
        "-DCMAKE_POSITION_INDEPENDENT_CODE=ON), or give its source files or its .so instead");
  }
  throw UsageError(
      "it does not compile; mend the errors above, or add include paths and libraries with "
      "--cxxflags");
}

void ThrowMissingFunction(const Location& location) {
  throw UsageError("%s has no function %s; check the name, with any namespace",
                   Quoted(location.container), Quoted(location.function));
}

void ThrowNeedsWrapper(const Location& location, std::string_view problem) {
  throw UsageError(
      "%1$s %2$s; add a wrapper such as `double probe(int n) { return %1$s(\"fixed\", n).total; }` "
      "and explore that",
      location.function, problem);
}

}  // namespace setbve
