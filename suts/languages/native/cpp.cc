// FILE.cc:FUNCTION
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/build/project.h"
#include "suts/languages/native/build/tools.h"
#include "suts/languages/native/describe/description.h"
#include "suts/languages/native/discover.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/marked_build.h"
#include "suts/languages/native/native.h"
#include "suts/languages/native/shim/shim.h"
#include "suts/languages/native/watch/watched_build.h"

namespace setbve::native {
namespace {

// A shim includes few headers, since each costs time. A file may count on others having come first.
constexpr const char* kUsualHeaders =
    "\n#include <cmath>\n#include <functional>\n#include <iterator>\n#include <memory>";

[[noreturn]] void Explain(const std::string& errors, const Location& location) {
  RequireDeclared(errors, location);
  for (const std::string_view line : Split(errors, '\n')) {
    if (line.find(": error: ") == std::string_view::npos) continue;
    if (line.starts_with("setbve-headers")) {
      ThrowNeedsWrapper(location,
                        "takes or returns a struct that is not plain, such as one with bit-fields");
    }
    if (!line.starts_with("setbve-shim")) break;
    ThrowNeedsWrapper(location,
                      "is overloaded, a template or a member; give its types with --args, or else");
  }
  ThrowCompilerErrors(errors);
}

struct Build {
  Build(const SubjectSpec& spec, const Location& location, std::string callable,
        const std::optional<Shim>& shared = {})
      : callee(std::move(callable)),
        shim(shared.value_or(Shim{ShimMacros(location.container, callee) + CppShim()})),
        compiler(kCppDialect, ProjectFlags(kCppDialect, spec, location.container, shim.source)),
        watched(StartWatchedBuild(spec, compiler, Silenced(shim.source))),
        marked(StartMarkedBuild(spec, compiler, Silenced(shim.source))),
        compilation(compiler.Build(shim.source)) {}

  std::string callee;
  Shim shim;
  Compiler compiler;
  std::future<Compilation> watched;
  std::future<Compilation> marked;
  Compilation compilation;
};

// Tries what the compiler's errors suggest, until a shim builds or nothing is left to try.
Build BuildSomehow(const SubjectSpec& spec, const Location& location,
                   const DescribedFunction& function, const FileDescription& description) {
  std::string callee = NamedCallee(location.function, HintsOf(function.parameters));
  std::string exposure = ExposureMacro(function.classes);
  std::string headers;
  bool may_use_types = spec.arguments || !spec.recorded_arguments.empty() || !spec.examples.empty();
  Build build(spec, location, callee + exposure,
              SharedShim(kCppDialect, spec, location, description));
  while (build.compilation.library.empty()) {
    const std::string& errors = build.compilation.errors;
    const std::string first = FirstError(errors);
    const bool lacks_header =
        !first.starts_with("setbve-") &&
        (absl::StrContains(first, "std") || absl::StrContains(first, "declared"));
    const bool blames_callee =
        first.starts_with("setbve-shim") && !absl::StrContains(errors, "SETBVE_CLASSES");
    if (headers.empty() && lacks_header && absl::StrContains(first, ": error: ")) {
      headers = kUsualHeaders;
    } else if (!exposure.empty() && !blames_callee) {
      exposure.clear();
    } else if (absl::StrContains(errors, "setbve-shim") && std::exchange(may_use_types, false)) {
      callee =
          TypedCallee(location.function, ResolveSignature(spec, "", NameList(function.parameters)));
    } else {
      break;
    }
    build = Build(spec, location, absl::StrCat(callee, exposure, headers));
  }
  return build;
}

bool IsCHeader(const SubjectSpec& spec, const Location& location) {
  if (!location.container.ends_with(".h")) return false;
  const std::string shim = ShimMacros(location.container, location.function) + CShim();
  return Compiler(kCDialect, ProjectFlags(kCDialect, spec, location.container, shim))
      .Accepts(location.container);
}

Subject LoadCpp(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  if (AsksForOldCpp(spec.cxxflags)) {
    Log("Compiling as C++17, the oldest standard that setbve can call. If the code needs an older "
        "one, build it as a shared library, and explore that.");
  }
  FileDescription description = DescribeSource(spec, location.container);
  const DescribedFunction function = description.Find(spec, location.function);
  Build build = BuildSomehow(spec, location, function, description);
  if (build.compilation.library.empty()) {
    if (IsCHeader(spec, location)) return kC.load(spec, location);
    Explain(build.compilation.errors, location);
  }
  for (const ExposedClass& each : function.classes) description.types[each.key] = each.names;
  Subject subject =
      LoadNative(spec, location, {.library = build.compilation.library, .entry = build.shim.entry},
                 function.parameters, description.types);
  subject.recipe.compiler = build.compiler.command();
  subject.recipe.flags = build.compiler.flags();
  subject.recipe.callee = build.callee;
  MarkNative(spec, std::move(build.marked), {.entry = build.shim.entry}, subject);
  WatchNative(spec, std::move(build.watched), {.entry = build.shim.entry}, subject);
  return subject;
}

Location LocateCpp(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':'), has_prefix, ":<>, ");
}

}  // namespace

extern constinit const Language kCpp = {.extensions = ".cc .cpp .cxx .c++ .C .h .hh .hpp .hxx",
                                        .locate = LocateCpp,
                                        .load = LoadCpp,
                                        .declares_numbers = NativeDeclaresNumbers,
                                        .can_run_in_process = true,
                                        .test_format = "gtest",
                                        .write_test = WriteGoogleTest,
                                        .literal = CppLiteral,
                                        .discover = DiscoverNative,
                                        .outline = OutlineNative,
                                        .require_tools = RequireCppTools};

}  // namespace setbve::native
