#include "suts/languages/native/shim/shim.h"

#include <filesystem>
#include <set>

#include "absl/strings/str_replace.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/languages/native/shim/literals.h"

namespace setbve::embedded {

std::string_view PartsHeader();
std::string_view WriterHeader();
std::string_view RenderHeader();
std::string_view ReaderHeader();
std::string_view MakeHeader();
std::string_view ParametersHeader();
std::string_view CallHeader();

}  // namespace setbve::embedded

namespace setbve::native {
namespace {

constexpr std::string_view kSubject = R"(
#define main setbve_unused_main
#include SETBVE_FILE
#undef main
#line 1 "setbve-shim"
)";

// No access is checked in an explicit instantiation, so that of Expose can name private members. It
// defines the friend that Key declares, and so Exposed finds them by the class alone.
constexpr std::string_view kExposure = R"(#ifdef SETBVE_CLASSES
namespace setbve::detail {
template <typename T, typename Field, typename Owner>
decltype(auto) MemberOf(const T& object, Field Owner::*member) {
  const auto& field = ((const Owner&)object).*member;
  using Target = std::remove_cv_t<std::remove_pointer_t<Field>>;
  if constexpr (!std::is_pointer_v<Field> || kIsText<Field>) return field;
  else if constexpr (std::is_class_v<Target>) return Link<Target>((const Target*)field);
  else return (const void*)field;
}
template <typename T, typename Base>
const Base& MemberOf(const T& object, Base*) { return (const Base&)object; }
template <typename T>
std::string_view MemberOf(const T&, std::nullptr_t) { return "…"; }
#define SETBVE_BITS(offset, width) (offset * 256UL + width)
template <typename T>
unsigned long MemberOf(const T& object, unsigned long bits) {
  unsigned long number = 0;
  for (unsigned long at = bits / 256 + bits % 256; at-- > bits / 256;) {
    number = number * 2 + (((const unsigned char*)__builtin_addressof(object))[at / 8] >> at % 8 & 1);
  }
  return number;
}
template <auto... kMembers>
struct Members {
  template <typename T>
  static std::tuple<decltype(MemberOf(std::declval<const T&>(), kMembers))...> Tie(const T& object) {
    return {MemberOf(object, kMembers)...};
  }
};
template <typename T>
struct Key { friend auto MembersOf(Key); };
template <typename T, auto... kMembers>
struct Expose { friend auto MembersOf(Key<T>) { return Members<kMembers...>(); } };
template <typename T>
struct Exposed<T, decltype(void(MembersOf(Key<T>())))> : decltype(MembersOf(Key<T>())) {};
}
SETBVE_CLASSES
#endif
)";

constexpr std::string_view kCppEntries = R"(#define SETBVE_BY_NAME(...) \
  (__VA_ARGS__)(static_cast<decltype(setbve_all)>(setbve_all)...)
#define SETBVE_NAMED(lengths, outs, ...) setbve::detail::Hinted<lengths, outs>((__VA_ARGS__), \
  [](auto&&... setbve_all) -> decltype(SETBVE_BY_NAME(__VA_ARGS__)) { \
    return SETBVE_BY_NAME(__VA_ARGS__); })
#ifndef SETBVE_SILENT
#define SETBVE_SILENT false
#endif
static auto setbve_function = SETBVE_FUNCTION;
using SetbveCaller = setbve::detail::Caller<decltype(setbve_function), SETBVE_SILENT>;
#pragma GCC visibility push(default)
extern "C" {
const char* setbve_greet(const char* names) {
  SetbveCaller::Learn(names);
  static const std::string greeting = SetbveCaller::Greeting();
  return greeting.c_str();
}
int setbve_call(const setbve::detail::Arguments* arguments, const char** data, size_t* size) {
  static std::string text;
  const int sort = SetbveCaller::Call(setbve_function, *arguments, text);
  *data = text.data();
  *size = text.size();
  return sort;
}
)";

constexpr std::string_view kAim = R"(void setbve_aim(void* address) {
  setbve_function.function = reinterpret_cast<decltype(setbve_c::function)>(address);
}
}
#pragma GCC visibility pop
)";

constexpr std::string_view kCEntries = R"(#pragma GCC visibility push(default)
__typeof__(&*SETBVE_FUNCTION) setbve_c_function = SETBVE_FUNCTION;
)";

constexpr std::string_view kSanitizerOptions =
    R"(/* A sanitizer's runtime comes in with the subject, and so is not the first library. */
const char* __asan_default_options(void) { return "verify_asan_link_order=0:detect_leaks=0"; }
#pragma GCC visibility pop
)";

// The entries once for each callee. Each copy leaves open what `closing` closes.
std::string Repeated(std::string_view entries, const char* closing,
                     std::span<const std::string> callees) {
  std::string code;
  for (size_t place = 0; place < callees.size(); ++place) {
    std::vector<std::pair<std::string, std::string>> renamings;
    for (const std::string_view name : Words("setbve_function SetbveCaller "
                                             "setbve_greet setbve_call setbve_c_function")) {
      renamings.emplace_back(name, std::string(name) + EntryAt(place));
    }
    absl::StrAppendFormat(&code, "%s#undef SETBVE_FUNCTION\n#define SETBVE_FUNCTION %s\n%s",
                          place == 0 ? "" : closing, callees[place],
                          absl::StrReplaceAll(std::string(entries), renamings));
  }
  return code.append(kSanitizerOptions);
}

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

std::string ExposureMacro(const std::vector<ExposedClass>& classes) {
  std::set<std::string> distinct;
  for (const ExposedClass& each : classes) distinct.insert(each.arguments);
  std::string macro = distinct.empty() ? "" : "\n#define SETBVE_CLASSES";
  for (const std::string& arguments : distinct) {
    macro += " template struct setbve::detail::Expose<" + arguments + ">;";
  }
  return macro;
}

std::string CppShim() {
  return CallingCode()
             .append(kSubject)
             .append(kExposure)
             .append(kCppEntries)
             .append(kSanitizerOptions) +
         "}\n";
}

std::string Silenced(const std::string& cpp_shim) {
  return "#define SETBVE_SILENT true\n" + cpp_shim;
}

std::string CShim() { return std::string(kSubject).append(kCEntries).append(kSanitizerOptions); }

std::string CppShimOf(std::span<const std::string> callees) {
  return CallingCode().append(kSubject).append(kExposure) +
         Repeated(kCppEntries, "}\n#pragma GCC visibility pop\n", callees) + "}\n";
}

std::string CShimOf(std::span<const std::string> callees) {
  return std::string(kSubject) + Repeated(kCEntries, "#pragma GCC visibility pop\n", callees);
}

std::string EntryAt(size_t place) { return '_' + std::to_string(place); }

std::string MirrorCallee(const std::string& mirror, const std::string& hints) {
  return mirror + "#define SETBVE_FUNCTION setbve::detail::Hinted<" + hints +
         ">(setbve_c::function)\n";
}

std::string MirrorShim(const std::string& callee) {
  return CallingCode().append(callee).append(kCppEntries).append(kAim);
}

std::string CallingCode() {
  std::string code;
  for (const std::string_view header :
       {embedded::PartsHeader(), embedded::WriterHeader(), embedded::RenderHeader(),
        embedded::ReaderHeader(), embedded::MakeHeader(), embedded::ParametersHeader(),
        embedded::CallHeader()}) {
    for (const std::string_view line : Split(header, '\n')) {
      if (line != "#pragma once" && !line.starts_with("#include \"")) code.append(line) += '\n';
    }
  }
  return absl::StrReplaceAll(code, {{"Not part of the API. ", ""}});
}

std::string NamedCallee(const std::string& function, const std::string& hints) {
  return absl::StrFormat("SETBVE_NAMED(%s, %s)", hints, function);
}

std::string TypedCallee(const std::string& function, const Signature& signature) {
  return absl::StrFormat("setbve::detail::Hinted<0, 0>([](%s) { return %s(%s); })",
                         ParameterList(signature), function, ArgumentList(signature));
}

std::string ParameterList(const Signature& signature) {
  std::string list;
  for (size_t i = 0; i < signature.size(); ++i) {
    absl::StrAppendFormat(&list, "%s%s arg%d", i == 0 ? "" : ", ", CppType(signature[i]), i + 1);
  }
  return list;
}

std::string ArgumentList(const Signature& signature) {
  std::string list = "arg1";
  for (size_t i = 2; i <= signature.size(); ++i) absl::StrAppendFormat(&list, ", arg%d", i);
  return list;
}

}  // namespace setbve::native
