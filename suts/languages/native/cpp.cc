// FILE.cc:FUNCTION
#include "suts/base/console.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/compiler.h"
#include "suts/languages/native/declared_names.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/native.h"
#include "suts/languages/native/shim.h"
#include "suts/languages/native/watch/watched_build.h"

namespace setbve {
namespace {

[[noreturn]] void Explain(const std::string& errors, const Location& location) {
  for (const std::string_view line : Split(errors, '\n')) {
    if (line.find(": error: ") == std::string_view::npos) continue;
    if (!line.starts_with("setbve-shim")) break;
    for (const char* sign : {"declared", "not a member", "no member"}) {
      if (line.find(sign) != std::string_view::npos) ThrowMissingFunction(location);
    }
    ThrowNeedsWrapper(location,
                      "is overloaded, a template or a member; give its types with --args, or else");
  }
  ThrowCompilerErrors(errors);
}

Subject LoadCpp(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  const Compiler compiler(kCppDialect, spec.cxxflags);
  std::future<Compilation> watched;
  const auto build = [&](const std::string& callable) {
    watched = StartWatchedBuild(spec, compiler, SilentCppShim(location.container, callable));
    return compiler.Build(ShimMacros(location.container, callable) + CppShim());
  };
  if (AsksForOldCpp(spec.cxxflags)) {
    Log("Compiling as C++17, the oldest standard that setbve can call. If the code needs an older "
        "one, build it as a shared library, and explore that.");
  }
  const std::string names = DeclaredNames(spec, location);
  Compilation compilation = build(location.function);
  if (compilation.library.empty() && (spec.arguments || !spec.recorded_arguments.empty()) &&
      compilation.errors.find("setbve-shim") != std::string::npos) {
    compilation = build(TypedLambda(location.function, ResolveSignature(spec, "", names)));
  }
  if (compilation.library.empty()) {
    if (location.container.ends_with(".h") &&
        Compiler(kCDialect, spec.cxxflags).Check(location.container).succeeded) {
      return kC.load(spec, location);
    }
    Explain(compilation.errors, location);
  }
  Subject subject = LoadNative(spec, location, {.library = compilation.library}, names);
  subject.recipe.compiler = compiler.command();
  WatchNative(spec, std::move(watched), subject);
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
                                        .literal = CppLiteral};

}  // namespace setbve
