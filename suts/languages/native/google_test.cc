// An exported test builds the worker's own shim with the worker's own command when it starts. So
// the way in which the test file is compiled has no say in the outcomes.
#include "suts/languages/native/google_test.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/languages/native/build/compiler.h"
#include "suts/languages/native/native.h"
#include "suts/languages/native/shim/shim.h"
#include "suts/values/json.h"

namespace setbve::embedded {

std::string_view TestHarness();

}  // namespace setbve::embedded

namespace setbve::native {
namespace {

constexpr absl::string_view kOpening = R"(#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <string>

namespace {

// The result of %s as text, or what it throws. It is defined below the tests.
%sstd::string Call(%s);
)";

constexpr absl::string_view kSettings = R"(
}  // namespace

// ---- How the function is built and called. Only these settings should ever need a change. ----

namespace {

constexpr const char* kFile = %s;
// From the folder of this file to the one that kFile starts from.
constexpr const char* kWayHome = %s;
// The last place to look, after those above this file, the program and the working folder.
constexpr const char* kLastKnownFolder = %s;
%s
}  // namespace

)";

constexpr absl::string_view kCallOfShim = R"shim(%s
std::string Call(%s) {
  const InSubjectsFolder here;
  static const Shim shim(%s, kNames);
  return shim.Call(%s);
}
)shim";

constexpr absl::string_view kCallOfC = R"shim(%s
std::string Call(%s) {
  const InSubjectsFolder here;
  static auto callee = setbve::detail::Hinted<0, 0>(Find<%s>(%s));
  const Input input = %s;
  std::string text;
  const int sort = setbve::detail::Caller<decltype(callee)>::Call(
      callee, input.As<setbve::detail::Arguments>(), text);
  return Described(sort, text);
}
)shim";

// Through this, C converts the arguments, should the function's own types ever change.
constexpr absl::string_view kCWrapper = R"(#include <stdbool.h>
#include <stdint.h>
__attribute__((visibility("default"))) %s setbve_call(%s) {
  %ssetbve_c_function(%s);
}
)";

std::string CResultType(const std::string& returns) {
  if (returns == "str") return "const char*";
  return returns == "void" ? returns : CTypeOf(ParseType(returns));
}

// For shop::net_price, PinnedShopNetPrice.
std::string SuiteName(std::string_view function) {
  std::string name = "Pinned";
  for (bool starts_word = true; const char c : function) {
    if (absl::ascii_isalnum(c)) name += starts_word ? absl::ascii_toupper(c) : c;
    starts_word = !absl::ascii_isalnum(c);
  }
  return name;
}

// The test knows none of the subject's types, so all but numbers are written as JSON.
std::string Invocation(const Signature& signature, Input input) {
  std::string text;
  if (HasOnlyNumbers(signature)) {
    for (size_t i = 0; i < signature.size(); ++i) {
      text += (i == 0 ? "" : ", ") + CppLiteral(signature[i], input[i]);
    }
    return "Call(" + text + ')';
  }
  AppendJson(signature, input, Numerals::kBare, text);
  const bool can_be_raw = Printable(text) == text && text.find(")\"") == std::string::npos;
  return "Call(" + (can_be_raw ? "R\"(" + text + ")\"" : StringLiteral(text)) + ')';
}

std::string ParametersOfCall(const Signature& signature) {
  return HasOnlyNumbers(signature) ? ParameterList(signature) : "const char* json";
}

// `types` is code that gives those of the parameters.
std::string InputOfCall(const Signature& signature, const std::string& types) {
  return HasOnlyNumbers(signature) ? "Slots(" + types + ", " + ArgumentList(signature) + ')'
                                   : "Input{{}, json}";
}

// A run file may come from anyone, so its text must not end a raw string.
std::string SourceConstant(std::string_view name, const std::string& source) {
  return absl::StrFormat("\nconstexpr const char* %s = %s;\n", std::string(name),
                         source.find(")setbve\"") == std::string::npos
                             ? "R\"setbve(" + source + ")setbve\""
                             : StringLiteral(source));
}

void WriteGroup(const TestFile& file, size_t number, std::ostream& out) {
  const CallGroup& group = file.groups[number - 1];
  const std::string test =
      absl::StrFormat("TEST(%s, Group%d", SuiteName(file.location.function), number);
  std::string skipped;
  out << "\n// " << CommentText(group.title) << '\n' << test << ") {\n";
  for (const PickedCall& call : group.calls) {
    const std::string invocation = Invocation(file.signature, call.input);
    if (call.skip_reason.empty()) {
      const std::string verb = call.outcome.View().IsError() ? "throws " : "";
      out << "  EXPECT_EQ(" << invocation << ", " << StringLiteral(verb + call.outcome.text)
          << ");\n";
    } else {
      skipped += "\n      " + StringLiteral(invocation + ": " + call.skip_reason + '\n');
    }
  }
  out << "}\n";
  if (!skipped.empty()) {
    out << '\n' << test << "Skipped) {\n  GTEST_SKIP() <<" << skipped << ";\n}\n";
  }
}

std::string BuildSettings(const TestFile& file) {
  const Recipe& recipe = file.recipe;
  const Dialect& dialect = recipe.is_c ? kCDialect : kCppDialect;
  const std::string command =
      absl::StrFormat("${%s:-%s} %s", std::string(dialect.variable),
                      recipe.compiler.empty() ? std::string(dialect.compiler) : recipe.compiler,
                      BuildArguments(dialect, "SHIM", recipe.flags));
  const std::string& function = file.location.function;
  std::string callables = StringLiteral(recipe.is_c             ? function
                                        : recipe.callee.empty() ? NamedCallee(function, "0, 0")
                                                                : recipe.callee);
  if (!recipe.is_c && HasOnlyNumbers(file.signature)) {
    callables += ",\n    " + StringLiteral(TypedCallee(function, file.signature));
  }
  return absl::StrFormat(
      "constexpr const char* kCommand =\n    %s;\n"
      "// The first of these that compiles is called.\n"
      "const std::initializer_list<const char*> kCallables = {\n    %s};\n",
      StringLiteral(command), callables);
}

bool CallsThroughShim(const TestFile& file, bool is_library) {
  return !is_library && (!file.recipe.is_c || !file.recipe.callee.empty());
}

std::string CallThroughShim(const TestFile& file) {
  const Recipe& recipe = file.recipe;
  std::string constants =
      "\n// The names of the parameters, and of the fields and enumerators of their types.\n"
      "constexpr const char* kNames = " +
      StringLiteral(recipe.names) + ";\n";
  constants += SourceConstant("kShim", recipe.is_c ? CShim() : CppShim());
  std::string library = R"(Build(kCommand, "shim.cc", kShim, kCallables))";
  if (recipe.is_c) {
    constants += SourceConstant("kCaller", "#undef SETBVE_FUNCTION\n" + MirrorShim(recipe.callee));
    library = absl::StrFormat(
        "Aimed(Build(%s, \"caller.cc\", kCaller, {\"\"}),\n"
        "                               Build(kCommand, \"shim.c\", kShim, kCallables))",
        StringLiteral("${CXX:-g++} " + BuildArguments(kCppDialect, "SHIM", "")));
  }
  const std::string types = absl::StrJoin(
      file.signature, ",",
      [](std::string* out, const Argument& argument) { *out += NameOf(argument.type); });
  return absl::StrFormat(kCallOfShim, constants, ParametersOfCall(file.signature), library,
                         InputOfCall(file.signature, "shim.TypesOr(" + StringLiteral(types) + ')'));
}

std::string CallOfC(const TestFile& file, bool is_library) {
  const std::string declared = absl::StrReplaceAll(ParameterList(ParseSignature(file.recipe.types)),
                                                   {{"std::string", "const char*"}});
  const std::string result = CResultType(file.recipe.returns);
  std::string shim;
  std::string place = "Open(kFile), " + StringLiteral(file.location.function);
  if (!is_library) {
    shim = SourceConstant("kShim", CShim() + absl::StrFormat(kCWrapper, result, declared,
                                                             result == "void" ? "" : "return ",
                                                             ArgumentList(file.signature)));
    place = R"(Build(kCommand, "shim.c", kShim, kCallables), "setbve_call")";
  }
  return absl::StrFormat(kCallOfC, shim, ParametersOfCall(file.signature),
                         result + '(' + declared + ')', place,
                         InputOfCall(file.signature, StringLiteral(file.recipe.types)));
}

// The #include lines, and then the rest in an unnamed namespace, so that test files link together.
std::string MadePrivate(const std::string& code, const std::string& more) {
  std::string includes;
  std::string rest;
  for (const std::string_view line : Split(code, '\n')) {
    if (line.empty() && (rest.empty() || rest.ends_with("\n\n"))) continue;
    (line.starts_with("#include") ? includes : rest).append(line) += '\n';
  }
  return includes + "\nnamespace {\n\n" + rest + more + "\n}  // namespace\n";
}

}  // namespace

void WriteGoogleTest(const TestFile& file, std::ostream& out) {
  const Location& location = file.location;
  if (location.container.find_first_of("\"\n\r") != std::string::npos) {
    throw UsageError("C++ cannot name %s; rename it, and run again", Quoted(file.subject));
  }
  const bool is_library = LanguageOf(file.subject) == &kSharedLibrary;
  std::string support(embedded::TestHarness());
  const bool has_shim = CallsThroughShim(file, is_library);
  if (!has_shim) support += '\n' + CallingCode();
  out << Preamble(file, "//",
                  "g++ -std=gnu++20 THIS_FILE -lgtest -lgtest_main -o pinned && ./pinned",
                  "any folder")
      << absl::StrFormat(kOpening, CommentText(location.function),
                         HasOnlyNumbers(file.signature)
                             ? ""
                             : "// It takes a JSON array of " +
                                   CommentText(PrintSignature(file.signature)) + ".\n",
                         ParametersOfCall(file.signature));
  for (size_t number = 1; number <= file.groups.size(); ++number) WriteGroup(file, number, out);
  out << absl::StrFormat(kSettings, StringLiteral(location.container), StringLiteral(file.way_home),
                         StringLiteral(std::filesystem::current_path().string()),
                         is_library ? "" : BuildSettings(file))
      << MadePrivate(support, has_shim ? CallThroughShim(file) : CallOfC(file, is_library));
}

}  // namespace setbve::native
