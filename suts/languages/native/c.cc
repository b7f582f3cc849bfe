// FILE.c:FUNCTION. C is not quite C++ and has no templates, so the compiler lists the prototype,
// a shim resolves its typedefs, and libffi makes the call.
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/compiler.h"
#include "suts/languages/native/declared_names.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/native.h"

namespace setbve {
namespace {

constexpr absl::string_view kCShim = R"(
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
void* setbve_c_function = (void*)%s;
const char* setbve_returns(void) { return SETBVE_TYPE(%s); }
const char* setbve_types(void) {
  static char types[1024];
  types[0] = 0;
%s  return types + 1;
}
#pragma GCC visibility pop
)";

struct Prototype {
  std::string returns;
  std::vector<std::string> types;
  std::string names;
};

// From lines such as: /* a.c:3:NF */ static int *f (long int a); /* (a) long int a; */
std::optional<Prototype> FindPrototype(std::string_view listing, const std::string& function) {
  std::optional<Prototype> prototype;
  for (std::string_view line : Split(listing, '\n')) {
    const size_t start = line.find("*/ ");
    if (start == std::string_view::npos) continue;
    const bool is_definition = line.substr(0, start).ends_with("F ");
    line = line.substr(0, line.find(");")).substr(std::min(line.size(), start + 3));
    const size_t open = line.find(" (");
    const std::string_view head = line.substr(0, open);
    if (open == std::string_view::npos || head.substr(head.find_last_of(" *") + 1) != function) {
      continue;
    }
    const std::string_view parameters = line.substr(open + 2);
    const size_t after_linkage = head.find(' ') + 1;
    prototype = {
        std::string(head.substr(after_linkage, head.size() - function.size() - after_linkage)),
        {},
        is_definition ? ParameterNames(parameters) : ""};
    for (const std::string_view parameter : Split(parameters, ',')) {
      const bool plain =
          parameter.find_first_of("(*[./") == std::string_view::npos && parameter != "void";
      prototype->types.emplace_back(
          !plain ? "void*"
                 : parameter.substr(0, is_definition ? parameter.rfind(' ') : parameter.size()));
    }
    if (is_definition) break;
  }
  return prototype;
}

Subject LoadC(const SubjectSpec& spec, const Location& location) {
  RequireFunction(location);
  RequireFile(location);
  const Compiler compiler("CC", "gcc", spec.cxxflags);
  const Finished listing = compiler.ListPrototypes(location.container);
  if (!listing.succeeded) ThrowCompilerErrors(listing.errors);
  const std::optional<Prototype> prototype = FindPrototype(listing.output, location.function);
  if (!prototype) ThrowMissingFunction(location);
  const std::string statements =
      absl::StrJoin(prototype->types, "", [](std::string* out, const std::string& type) {
        absl::StrAppendFormat(
            out, "  __builtin_strcat(__builtin_strcat(types, \",\"), SETBVE_TYPE(%s));\n", type);
      });
  // Under the older rules an `inline` function also has an address.
  const Compilation compilation =
      compiler.Build(IncludeWithoutMain(location) +
                         absl::StrFormat(kCShim, location.function, prototype->returns, statements),
                     ".c", {"-fgnu89-inline"});
  if (compilation.library.empty()) ThrowCompilerErrors(compilation.errors);
  return LoadNative(spec, location, {.library = compilation.library},
                    prototype->names.empty() ? DeclaredNames(spec, location) : prototype->names,
                    true);
}

Location LocateC(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':'), has_prefix, "");
}

}  // namespace

extern constinit const Language kC = {.extensions = ".c",
                                      .locate = LocateC,
                                      .load = LoadC,
                                      .can_run_in_process = true,
                                      .test_format = "gtest",
                                      .write_test = WriteGoogleTest};

}  // namespace setbve
