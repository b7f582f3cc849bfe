// FILE.cc:FUNCTION
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/compiler.h"
#include "suts/languages/native/declared_names.h"
#include "suts/languages/native/google_test.h"
#include "suts/languages/native/native.h"

namespace setbve {
namespace embedded {

std::string_view RenderHeader();
std::string_view CallHeader();

}  // namespace embedded
namespace {

constexpr absl::string_view kCppShim = R"(
static auto setbve_function = %s;
using SetbveCaller = setbve::detail::CallerOf<decltype(setbve_function)>;
#pragma GCC visibility push(default)
extern "C" const char* setbve_types() {
  static const std::string types = SetbveCaller::Types();
  return types.c_str();
}
extern "C" const char* setbve_returns() {
  static const std::string returns = SetbveCaller::Returns() + (SetbveCaller::kHasEnums ? " enums" : "");
  return returns.c_str();
}
extern "C" int setbve_call(const setbve::detail::Slot* slots, const char** data, size_t* size) {
  static std::string text;
  const int sort = SetbveCaller::Call(setbve_function, slots, text);
  *data = text.data();
  *size = text.size();
  return sort;
}
#pragma GCC visibility pop
)";

Compilation Build(const Compiler& compiler, const Location& location, const std::string& callable) {
  const std::string headers =
      absl::StrReplaceAll(std::string(embedded::RenderHeader()).append(embedded::CallHeader()),
                          {{"#pragma once", ""}, {"#include \"setbve/detail/render.h\"", ""}});
  return compiler.Build(
      headers + IncludeWithoutMain(location) + absl::StrFormat(kCppShim, callable), ".cc",
      {"-std=gnu++20"});
}

// With the types given, the compiler can choose among overloads and fill in templates.
std::string TypedLambda(const Location& location, const Signature& signature) {
  std::vector<std::string> parameters;
  std::vector<std::string> arguments;
  for (const Argument& argument : signature) {
    arguments.push_back("setbve_" + std::to_string(arguments.size()));
    parameters.push_back(CTypeOf(argument.type) + " " + arguments.back());
  }
  return absl::StrFormat("[](%s) { return %s(%s); }", absl::StrJoin(parameters, ", "),
                         location.function, absl::StrJoin(arguments, ", "));
}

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
  const Compiler compiler("CXX", "g++", spec.cxxflags);
  const std::string names = DeclaredNames(spec, location);
  Compilation compilation = Build(compiler, location, location.function);
  if (compilation.library.empty() && (spec.arguments || !spec.recorded_arguments.empty()) &&
      compilation.errors.find("setbve-shim") != std::string::npos) {
    compilation =
        Build(compiler, location, TypedLambda(location, ResolveSignature(spec, "", names)));
  }
  if (compilation.library.empty()) {
    if (location.container.ends_with(".h") &&
        Compiler("CC", "gcc", spec.cxxflags).ListPrototypes(location.container).succeeded) {
      return kC.load(spec, location);
    }
    Explain(compilation.errors, location);
  }
  return LoadNative(spec, location, {.library = compilation.library}, names, false);
}

Location LocateCpp(std::string_view name, bool has_prefix) {
  return SplitName(name, name.find(':'), has_prefix, ":<>, ");
}

}  // namespace

extern constinit const Language kCpp = {.extensions = ".cc .cpp .cxx .c++ .C .h .hh .hpp .hxx",
                                        .locate = LocateCpp,
                                        .load = LoadCpp,
                                        .can_run_in_process = true,
                                        .test_format = "gtest",
                                        .write_test = WriteGoogleTest};

}  // namespace setbve
