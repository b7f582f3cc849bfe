// FILE.c:FUNCTION. C is not quite C++ and has no templates, so the compiler lists the prototype,
// a shim resolves its typedefs, and libffi makes the call.
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/compiler.h"
#include "suts/languages/native/declared_names.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/native.h"
#include "suts/languages/native/prototype.h"
#include "suts/languages/native/shim.h"
#include "suts/languages/native/watch/watched_build.h"

namespace setbve {
namespace {

// Tells the worker the types, as `--args` names them.
constexpr absl::string_view kDescription = R"(
#define SETBVE_IS(T, U) __builtin_types_compatible_p(T, U)
#define SETBVE_SIGNED(T) (SETBVE_IS(T, signed char) || SETBVE_IS(T, short) || SETBVE_IS(T, int) || \
    SETBVE_IS(T, long) || SETBVE_IS(T, long long) || (SETBVE_IS(T, char) && (char)-1 < 0))
#define SETBVE_UNSIGNED(T) (SETBVE_IS(T, unsigned char) || SETBVE_IS(T, unsigned short) || \
    SETBVE_IS(T, unsigned) || SETBVE_IS(T, unsigned long) || SETBVE_IS(T, unsigned long long) || \
    SETBVE_IS(T, char))
#define SETBVE_WIDTH(T, s) \
    (sizeof(T) == 1 ? s "8" : sizeof(T) == 2 ? s "16" : sizeof(T) == 4 ? s "32" : s "64")
#define SETBVE_TYPE(T) (SETBVE_IS(T, void) ? "void" : SETBVE_IS(T, _Bool) ? "bool" : \
    SETBVE_IS(T, float) ? "f32" : SETBVE_IS(T, double) ? "f64" : \
    SETBVE_IS(T, char*) || SETBVE_IS(T, const char*) ? "str" : \
    SETBVE_SIGNED(T) ? SETBVE_WIDTH(T, "i") : SETBVE_UNSIGNED(T) ? SETBVE_WIDTH(T, "u") : "?")
#pragma GCC visibility push(default)
const char* setbve_returns(void) { return SETBVE_TYPE(%s); }
const char* setbve_types(void) {
  static char types[1024];
  types[0] = 0;
%s  return types + 1;
}
#pragma GCC visibility pop
)";

Subject LoadC(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  const Compiler compiler(kCDialect, spec.cxxflags);
  const Prototype prototype = FindPrototype(compiler, location);
  const std::string statements =
      absl::StrJoin(prototype.types, "", [](std::string* out, const std::string& type) {
        absl::StrAppendFormat(
            out, "  __builtin_strcat(__builtin_strcat(types, \",\"), SETBVE_TYPE(%s));\n", type);
      });
  const std::string shim = ShimMacros(location.container, location.function) + CShim() +
                           absl::StrFormat(kDescription, prototype.returns, statements);
  std::future<Compilation> watched = StartWatchedBuild(spec, compiler, shim);
  const Compilation compilation = compiler.Build(shim);
  if (compilation.library.empty()) ThrowCompilerErrors(compilation.errors);
  Subject subject =
      LoadNative(spec, location, {.library = compilation.library},
                 prototype.names.empty() ? DeclaredNames(spec, location) : prototype.names);
  subject.recipe.compiler = compiler.command();
  subject.recipe.is_c = true;
  WatchNative(spec, std::move(watched), subject);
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
                                      .literal = CppLiteral};

}  // namespace setbve
