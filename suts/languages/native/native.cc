#include "suts/languages/native/native.h"

#include <fcntl.h>

#include <deque>
#include <filesystem>

#include "suts/base/cache.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/installed.h"
#include "suts/base/text.h"
#include "suts/isolation/c_strings.h"
#include "suts/isolation/hosting.h"
#include "suts/languages/native/parameters.h"
#include "suts/languages/native/sanitizer_reports.h"

namespace setbve::native {
namespace {

namespace fs = std::filesystem;

std::string WorkerProgram() {
  if (std::optional<std::string> program = FindInstalled("setbve-worker")) return *program;
  throw UsageError("setbve-worker is missing; keep it beside setbve, or install setbve again");
}

// A shim is loaded from a copy, so that each island has its own static variables.
NativeFunction OpenPrivately(LibraryFunction function) {
  std::deque<Draft> copies;
  for (std::string* const shim : {&function.library, &function.caller}) {
    if (!function.symbol.empty() || shim->empty()) continue;
    const std::string& copy = copies.emplace_back(CachePath("", "")).name();
    fs::copy_file(std::exchange(*shim, copy), copy);
  }
  return Open(function).call;
}

// The first line of detail::Caller::Learn.
std::string ParameterLine(const Declaration& declaration) {
  std::string line;
  for (size_t place = 0; place < declaration.size(); ++place) {
    line += '\t' + (declaration[place].name.empty() ? DefaultName(place) : declaration[place].name);
  }
  return line + '\n';
}

}  // namespace

Launch WorkerLaunch(const SubjectSpec& spec, const LibraryFunction& function) {
  // A sanitizer's runtime comes in with the subject, and so is not the first library.
  return {.command = CommandFor(WorkerProgram(), function),
          .environment = {"ASAN_OPTIONS=verify_asan_link_order=0:abort_on_error=1:symbolize=0:"
                          "detect_leaks=0:quarantine_size_mb=16:allocator_may_return_null=1",
                          "UBSAN_OPTIONS=abort_on_error=1"},
          .confinement = spec.confinement};
}

Subject LoadNative(const SubjectSpec& spec, const Location& location, LibraryFunction function,
                   const Declaration& declaration, const TypeNames& types) {
  Greeting greeting = Greet(WorkerLaunch(spec, function));
  if (!greeting["parameters"].empty() || greeting.contains("named")) {
    function.names = ParameterLine(declaration) + NamesOfTypes(greeting["named"], types);
  }
  // The types of its parameters have those names in them.
  if (!greeting["parameters"].empty() && !greeting["named"].empty()) {
    greeting = Greet(WorkerLaunch(spec, function));
  }
  Subject subject = BindNative(spec, location, greeting, declaration, function.names);
  subject.function = location.function.substr(location.function.rfind(':') + 1);
  subject.recipe = {.flags = spec.cxxflags,
                    .types = greeting["types"],
                    .returns = function.returns,
                    .names = function.names};
  Launch launch = WorkerLaunch(spec, function);
  // Only as the first library does AddressSanitizer guard the heap.
  if (greeting.contains("preload")) {
    launch.environment.push_back("LD_PRELOAD=" + greeting["preload"]);
  }
  if (spec.isolation == Isolation::kNone) {
    // Results go to a copy.
    dup2(FileDescriptor(open("/dev/null", O_WRONLY | O_CLOEXEC)).get(), STDOUT_FILENO);
    subject.instantiate = [function, signature = subject.signature](Purpose purpose) {
      return InProcess(OpenPrivately(function), signature, purpose);
    };
  } else if (spec.cxxflags.find("-fsanitize=") != std::string::npos) {
    IsolateAndRelayReports(subject, launch, spec.timeout);
  } else {
    Host(subject, launch, spec.timeout);
  }
  PassOverZeroBytes(subject);
  return subject;
}

void RequireDeclared(const std::string& errors, const Location& location) {
  for (const std::string_view line : Split(errors, '\n')) {
    if (line.find("error: ") == std::string_view::npos) continue;
    if (!line.starts_with("setbve-shim")) return;
    for (const char* sign : {"declared", "not a member", "no member"}) {
      if (line.find(sign) == std::string_view::npos) continue;
      throw UsageError("%s has no function %s; check the name, with any namespace",
                       Quoted(location.container), Quoted(location.function));
    }
    return;
  }
}

void ThrowCompilerErrors(const std::string& errors) {
  for (const std::string_view line : Split(Trim(errors), '\n')) Log(Printable(line));
  if (errors.find("recompile with -fPIC") != std::string::npos) {
    throw UsageError(
        "a library or object in --cxxflags lacks -fPIC; build it again with -fPIC (in CMake, "
        "-DCMAKE_POSITION_INDEPENDENT_CODE=ON), or give its source files or its .so instead");
  }
  throw LoadFailure(
      "it does not compile (%s); mend that, or add include paths and libraries with --cxxflags",
      Printable(FirstError(errors), 200));
}

void ThrowNeedsWrapper(const Location& location, std::string_view problem) {
  throw UsageError(
      "%1$s %2$s; add a wrapper such as `double probe(int n) { return %1$s(\"fixed\", n).total; }` "
      "and explore that",
      location.function, problem);
}

}  // namespace setbve::native
