// FILE.c:FUNCTION. C is not quite C++, so it is compiled as C, and its debugging information tells
// the types. libffi calls a function of numbers, and a C++ shim calls any other.
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/build/project.h"
#include "suts/languages/native/build/tools.h"
#include "suts/languages/native/describe/debug_types.h"
#include "suts/languages/native/discover.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/marked_build.h"
#include "suts/languages/native/native.h"
#include "suts/languages/native/shim/shim.h"
#include "suts/languages/native/watch/watched_build.h"

namespace setbve::native {
namespace {

// The text knows how the types are spelled, but macros may hide the names from it.
Declaration Declare(const SubjectSpec& spec, const Location& location,
                    const CPrototype& prototype) {
  Declaration declaration = FindDeclaration(spec, location);
  if (!prototype.names.empty()) declaration.resize(prototype.names.size());
  for (size_t i = 0; i < prototype.names.size(); ++i) declaration[i].name = prototype.names[i];
  return declaration;
}

Subject LoadC(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  const auto [shim, entry] =
      SharedShim(kCDialect, spec, location)
          .value_or(Shim{ShimMacros(location.container, location.function) + CShim()});
  const Compiler compiler(kCDialect, ProjectFlags(kCDialect, spec, location.container, shim));
  std::future<Compilation> watched = StartWatchedBuild(spec, compiler, shim);
  std::future<Compilation> marked = StartMarkedBuild(spec, compiler, shim);
  const Compilation compilation = compiler.Build(shim);
  if (compilation.library.empty()) {
    RequireDeclared(compilation.errors, location);
    ThrowCompilerErrors(compilation.errors);
  }
  const CPrototype prototype = ReadCPrototype(compilation.library, location.function, entry);
  const Declaration declaration = Declare(spec, location, prototype);
  LibraryFunction function = {.library = compilation.library,
                              .types = prototype.types,
                              .returns = prototype.returns,
                              .entry = entry};
  const std::string callee =
      prototype.types.empty() ? MirrorCallee(prototype.mirror, HintsOf(declaration)) : "";
  if (!callee.empty()) {
    const Compilation caller = Compiler(kCppDialect, "").Build(MirrorShim(callee));
    if (caller.library.empty()) ThrowCompilerErrors(caller.errors);
    function.caller = caller.library;
  }
  Subject subject = LoadNative(spec, location, function, declaration, [&] {
    return LookUpNames(Compiler(kCppDialect, ""), {MirrorShim(callee)});
  });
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
