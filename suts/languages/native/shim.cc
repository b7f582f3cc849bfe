#include "suts/languages/native/shim.h"

#include <filesystem>

#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve {
namespace embedded {

std::string_view RenderHeader();
std::string_view CallHeader();

}  // namespace embedded
namespace {

constexpr std::string_view kSubject = R"(
#define main setbve_unused_main
#include SETBVE_FILE
#undef main
#line 1 "setbve-shim"
)";

constexpr std::string_view kCppEntries = R"(static auto setbve_function = SETBVE_FUNCTION;
using SetbveCaller = setbve::detail::CallerOf<decltype(setbve_function)>;
#pragma GCC visibility push(default)
extern "C" {
const char* setbve_types() {
  static const std::string types = SetbveCaller::Types();
  return types.c_str();
}
int setbve_call(const setbve::detail::Slot* slots, const char** data, size_t* size) {
  static std::string text;
  const int sort = SetbveCaller::Call(setbve_function, slots, text);
  *data = text.data();
  *size = text.size();
  return sort;
}
)";

constexpr std::string_view kSilencer = R"(#include <functional>
template <typename Function, typename Result, typename... Parameters>
auto SetbveSilent(Function function, const std::function<Result(Parameters...)>*) {
  return [=](Parameters... all) mutable { (void)function(static_cast<Parameters&&>(all)...); };
}
template <typename Function>
auto SetbveSilent(Function function) {
  return SetbveSilent(function, static_cast<decltype(std::function(function))*>(nullptr));
}
)";

constexpr std::string_view kCEntries = R"(#pragma GCC visibility push(default)
void* setbve_c_function = (void*)SETBVE_FUNCTION;
)";

constexpr std::string_view kSanitizerOptions =
    R"(/* A sanitizer's runtime comes in with the subject, and so is not the first library. */
const char* __asan_default_options(void) { return "verify_asan_link_order=0:detect_leaks=0"; }
#pragma GCC visibility pop
)";

}  // namespace

std::string ShimMacros(const std::string& file, const std::string& callable) {
  const std::string path = std::filesystem::absolute(file).lexically_normal();
  if (path.find_first_of("\"\n") != std::string::npos) {
    throw UsageError("#include cannot name %s; move the file", Quoted(path));
  }
  // Errors about the function are told apart by the name of their file.
  return absl::StrFormat(
      "#define SETBVE_FILE \"%s\"\n#line 1 \"setbve-shim\"\n#define SETBVE_FUNCTION %s\n"
      "#line 1 \"setbve-headers\"\n",
      path, callable);
}

std::string CppShim() {
  return CallingCode().append(kSubject).append(kCppEntries).append(kSanitizerOptions) + "}\n";
}

std::string SilentCppShim(const std::string& file, const std::string& callable) {
  return ShimMacros(file, "SetbveSilent(" + callable + ")").append(kSilencer) + CppShim();
}

std::string CShim() { return std::string(kSubject).append(kCEntries).append(kSanitizerOptions); }

std::string CallingCode() {
  return absl::StrReplaceAll(
      std::string(embedded::RenderHeader()).append("\n").append(embedded::CallHeader()),
      {{"#pragma once\n", ""},
       {"#include \"setbve/detail/render.h\"\n\n", ""},
       {"Not part of the API. ", ""}});
}

std::string TypedLambda(const std::string& function, const Signature& signature) {
  return absl::StrFormat("[](%s) { return %s(%s); }", ParameterList(signature), function,
                         ArgumentList(signature));
}

std::string ParameterList(const Signature& signature) {
  std::string list;
  for (size_t i = 0; i < signature.size(); ++i) {
    absl::StrAppendFormat(&list, "%s%s arg%d", i == 0 ? "" : ", ", CTypeOf(signature[i].type),
                          i + 1);
  }
  return list;
}

std::string ArgumentList(const Signature& signature) {
  std::string list = "arg1";
  for (size_t i = 2; i <= signature.size(); ++i) absl::StrAppendFormat(&list, ", arg%d", i);
  return list;
}

}  // namespace setbve
