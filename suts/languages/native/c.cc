// FILE.c:FUNCTION. C is not quite C++, so it is compiled as C, and libclang tells the types.
// libffi calls a function of numbers, and a C++ shim calls any other.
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

Subject LoadC(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  const auto [shim, entry] =
      SharedShim(kCDialect, spec, location, {})
          .value_or(Shim{ShimMacros(location.container, location.function) + CShim()});
  const Compiler compiler(kCDialect, ProjectFlags(kCDialect, spec, location.container, shim));
  std::future<Compilation> watched = StartWatchedBuild(spec, compiler, shim);
  std::future<Compilation> marked = StartMarkedBuild(spec, compiler, shim);
  const Compilation compilation = compiler.Build(shim);
  if (compilation.library.empty()) {
    RequireDeclared(compilation.errors, location);
    ThrowCompilerErrors(compilation.errors);
  }
  const CPrototype prototype = DescribeCShim(compiler, shim, entry, location);
  LibraryFunction function = {.library = compilation.library,
                              .types = prototype.types,
                              .returns = prototype.returns,
                              .entry = entry};
  const std::string callee =
      prototype.types.empty() ? MirrorCallee(prototype.mirror, HintsOf(prototype.parameters)) : "";
  if (!callee.empty()) {
    const Compilation caller = Compiler(kCppDialect, "").Build(MirrorShim(callee));
    if (caller.library.empty()) ThrowCompilerErrors(caller.errors);
    function.caller = caller.library;
  }
  Subject subject = LoadNative(spec, location, function, prototype.parameters, prototype.names);
  subject.recipe.compiler = compiler.command();
  subject.recipe.flags = compiler.flags();
  subject.recipe.is_c = true;
  subject.recipe.callee = callee;
  MarkNative(spec, std::move(marked), function, subject);
  WatchNative(spec, std::move(watched), function, subject);
  return subject;
}

Location LocateC(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':'), has_prefix, "");
}

}  // namespace

extern constinit const Language kC = {.extensions = ".c",
                                      .locate = LocateC,
                                      .load = LoadC,
                                      .declares_numbers = NativeDeclaresNumbers,
                                      .can_run_in_process = true,
                                      .test_format = "gtest",
                                      .write_test = WriteGoogleTest,
                                      .literal = CppLiteral,
                                      .discover = DiscoverNative,
                                      .outline = OutlineNative,
                                      .require_tools = RequireCTools};

}  // namespace setbve::native
