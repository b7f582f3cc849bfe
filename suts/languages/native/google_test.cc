// An exported test builds the worker's own shim with the worker's own command when it starts. So
// the way in which the test file is compiled has no say in the outcomes.
#include "suts/languages/native/google_test.h"

#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/languages/native/compiler.h"
#include "suts/languages/native/native.h"
#include "suts/languages/native/shim.h"

namespace setbve {
namespace embedded {

std::string_view TestHarness();

}  // namespace embedded
namespace {

constexpr absl::string_view kOpening = R"(#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <string>

namespace {

// The result of %s as text, or what it throws. It is defined below the tests.
std::string Call(%s);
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

constexpr absl::string_view kCallOfCpp = R"shim(
constexpr const char* kShim = R"setbve(%s)setbve";

std::string Call(%s) {
  const InSubjectsFolder here;
  static void* const library = Build(kCommand, "shim.cc", kShim, kCallables);
  return CallShim(library, %s);
}
)shim";

constexpr absl::string_view kCallOfC = R"shim(%s
std::string Call(%s) {
  const InSubjectsFolder here;
  static auto* const function = Find<%s>(%s);
  const std::vector<setbve::detail::Slot> slots = Slots(%s, %s);
  std::string text;
  const int sort = setbve::detail::CallerOf<decltype(function)>::Call(function, slots.data(), text);
  return Described(sort, text);
}
)shim";

// Through this, C converts the arguments, should the function's own types ever change.
constexpr absl::string_view kCWrapper = R"(#include <stdbool.h>
#include <stdint.h>
__attribute__((visibility("default"))) %s setbve_call(%s) {
  %s((__typeof__(&*SETBVE_FUNCTION))setbve_c_function)(%s);
}
)";

std::string StringLiteral(std::string_view view) {
  const std::string text(view);
  std::string literal =
      '"' + (Printable(text) == text ? absl::Utf8SafeCEscape(text) : absl::CEscape(text)) + '"';
  return text.find('\0') == std::string::npos
             ? literal
             : absl::StrFormat("std::string(%s, %d)", literal, text.size());
}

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

void WriteGroup(const TestFile& file, size_t number, std::ostream& out) {
  const CallGroup& group = file.groups[number - 1];
  const std::string test =
      absl::StrFormat("TEST(%s, Group%d", SuiteName(file.location.function), number);
  std::string skipped;
  out << "\n// " << CommentText(group.title) << '\n' << test << ") {\n";
  for (const PickedCall& call : group.calls) {
    std::string invocation = "Call(";
    for (size_t i = 0; i < file.signature.size(); ++i) {
      invocation += (i == 0 ? "" : ", ") + CppLiteral(file.signature[i], call.input[i]);
    }
    if (call.skip_reason.empty()) {
      const std::string verb = call.outcome.View().IsError() ? "throws " : "";
      out << "  EXPECT_EQ(" << invocation << "), " << StringLiteral(verb + call.outcome.text)
          << ");\n";
    } else {
      skipped += "\n      " + StringLiteral(invocation + "): " + call.skip_reason + '\n');
    }
  }
  out << "}\n";
  if (!skipped.empty())
    out << '\n' << test << "Skipped) {\n  GTEST_SKIP() <<" << skipped << ";\n}\n";
}

std::string BuildSettings(const TestFile& file) {
  const Recipe& recipe = file.recipe;
  const Dialect& dialect = recipe.is_c ? kCDialect : kCppDialect;
  const std::string command =
      absl::StrFormat("${%s:-%s} %s", std::string(dialect.variable),
                      recipe.compiler.empty() ? std::string(dialect.compiler) : recipe.compiler,
                      BuildArguments(dialect, "SHIM", recipe.flags));
  std::string callables = StringLiteral(file.location.function);
  if (!recipe.is_c) {
    callables += ",\n    " + StringLiteral(TypedLambda(file.location.function, file.signature));
  }
  return absl::StrFormat(
      "constexpr const char* kCommand =\n    %s;\n"
      "// The first of these that compiles is called.\n"
      "const std::initializer_list<const char*> kCallables = {\n    %s};\n",
      StringLiteral(command), callables);
}

std::string DefinitionOfCall(const TestFile& file, bool is_library) {
  const std::string parameters = ParameterList(file.signature);
  const std::string arguments = ArgumentList(file.signature);
  if (!is_library && !file.recipe.is_c) {
    return absl::StrFormat(kCallOfCpp, CppShim(), parameters, arguments);
  }
  const Signature declared = ParseSignature(file.recipe.types);
  const std::string result = CResultType(file.recipe.returns);
  std::string shim;
  std::string place = "Open(kFile), " + StringLiteral(file.location.function);
  if (!is_library) {
    shim = "\nconstexpr const char* kShim = R\"setbve(" + CShim() +
           absl::StrFormat(kCWrapper, result, ParameterList(declared),
                           result == "void" ? "" : "return ", arguments) +
           ")setbve\";\n";
    place = R"(Build(kCommand, "shim.c", kShim, kCallables), "setbve_call")";
  }
  return absl::StrFormat(kCallOfC, shim, parameters, result + "(" + ParameterList(declared) + ")",
                         place, StringLiteral(file.recipe.types), arguments);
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

std::string CppLiteral(const Argument& argument, Value value) {
  const Type type = argument.type;
  if (!IsNumber(type)) return argument.Print(value);
  std::string text = PrintValue(type, value);
  if (type == Type::kBool) return value != 0 ? "true" : "false";
  if (IsFloat(type)) {
    if (IsPlainNumber(text)) return type == Type::kF32 ? text + "F" : text;
    return absl::StrReplaceAll(text, {{"inf", "INFINITY"}, {"nan", "NAN"}});
  }
  if (value == INT64_MIN) return "INT64_MIN";
  if (Fits64(value)) return text;
  if (High(value) == 0) return text + "U";
  return absl::StrFormat("static_cast<__int128>(static_cast<unsigned __int128>(%#xU) << 64 | %#xU)",
                         High(value), Low(value));
}

void WriteGoogleTest(const TestFile& file, std::ostream& out) {
  const Location& location = file.location;
  if (location.container.find_first_of("\"\n\r") != std::string::npos) {
    throw UsageError("C++ cannot name %s; rename it, and run again", Quoted(file.subject));
  }
  const bool is_library = LanguageOf(file.subject) == &kSharedLibrary;
  std::string support(embedded::TestHarness());
  if (is_library || file.recipe.is_c) support += '\n' + CallingCode();
  out << Preamble(file, "//",
                  "g++ -std=gnu++20 THIS_FILE -lgtest -lgtest_main -o pinned && ./pinned",
                  "any folder")
      << absl::StrFormat(kOpening, CommentText(location.function), ParameterList(file.signature));
  for (size_t number = 1; number <= file.groups.size(); ++number) WriteGroup(file, number, out);
  out << absl::StrFormat(kSettings, StringLiteral(location.container), StringLiteral(file.way_home),
                         StringLiteral(std::filesystem::current_path().string()),
                         is_library ? "" : BuildSettings(file))
      << MadePrivate(support, DefinitionOfCall(file, is_library));
}

}  // namespace setbve
