#include "suts/languages/native/google_test.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "suts/languages/native/native.h"

namespace setbve {
namespace embedded {

std::string_view RenderHeader();

}  // namespace embedded
namespace {

constexpr std::string_view kMessageOf = R"(
template <typename Error, typename... Arguments>
std::string MessageOf(Arguments... arguments) {
  try {
    Call(arguments...);
  } catch (const Error& error) {
    if constexpr (std::is_base_of_v<std::exception, Error>) return error.what();
    return "";
  }
  return "nothing was thrown";
}
)";

constexpr std::string_view kAsEnum = R"(
template <typename T>
struct As {
  template <typename Parameter>
  operator Parameter() const { return static_cast<Parameter>(value); }
  T value;
};
)";

std::string StringLiteral(std::string_view text) {
  std::string literal = '"' + absl::CEscape(std::string(text)) + '"';
  return text.find('\0') == std::string_view::npos
             ? literal
             : absl::StrFormat("std::string(%s, %d)", literal, text.size());
}

std::string CppLiteral(Type type, Value value) {
  std::string text = PrintValue(type, value);
  if (type == Type::kBool) return value != 0 ? "true" : "false";
  if (IsFloat(type)) {
    if (IsPlainNumber(text)) return type == Type::kF32 ? text + "F" : text;
    return absl::StrReplaceAll(text, {{"inf", "INFINITY"}, {"nan", "NAN"}});
  }
  if (value == INT64_MIN) return "INT64_MIN";
  if (Fits64(value) || High(value) == 0) {
    return LowestOf(type) == 0 || !Fits64(value) ? text + "U" : text;
  }
  return absl::StrFormat("static_cast<__int128>(static_cast<unsigned __int128>(%#xU) << 64 | %#xU)",
                         High(value), Low(value));
}

std::string CppExpectation(const PickedCall& call, const std::string& arguments,
                           const std::string& returns) {
  const Outcome outcome = call.outcome.View();
  const std::string invocation = "Call(" + arguments + ")";
  if (outcome.IsError()) {
    std::string type(outcome.Class());
    if (type == "int" || type == "char const*" || type.starts_with("std::basic_string")) {
      return "EXPECT_ANY_THROW(" + invocation + ")";
    }
    // A local or internal type cannot be named here.
    if (!IsCodeName(type, ":<>, ") || type.find("::_") != std::string::npos) {
      type = "std::exception";
    }
    return absl::StrFormat("EXPECT_EQ((MessageOf<%s>(%s)), %s)", type, arguments,
                           StringLiteral(DetailsOf(outcome)));
  }
  if (returns == "void") return "EXPECT_NO_THROW(" + invocation + ")";
  if (returns == "str") {
    return absl::StrFormat("EXPECT_STREQ(%s, %s)", invocation,
                           outcome.sort == Sort::kNone ? "nullptr" : StringLiteral(outcome.text));
  }
  if (returns == "string" || returns == "other") {
    return absl::StrFormat("EXPECT_EQ(%s, %s)", invocation, StringLiteral(outcome.text));
  }
  if (outcome.text == "nan") return "EXPECT_TRUE(std::isnan(" + invocation + "))";
  const Type type = ParseType(returns);
  return absl::StrFormat("EXPECT_EQ(%s, %s)", invocation,
                         CppLiteral(type, ParseValue(type, outcome.text)));
}

// The subject's declaration, and a function Call with its argument types.
std::string Harness(const TestFile& file, const std::string& returns) {
  const std::string container = file.location.container;
  std::string function = file.location.function;
  if (!IsCodeName(function, ":<>, ") || container.find_first_of("\"\n\r") != std::string::npos) {
    throw UsageError("C++ cannot name %s; rename it, and run again", Quoted(file.subject));
  }
  const bool has_enums = file.recipe.has_enums;
  std::vector<std::string> types;
  std::vector<std::string> parameters;
  std::vector<std::string> arguments;
  for (const Argument& argument : ParseSignature(file.recipe.types)) {
    const std::string name = "arg" + std::to_string(types.size() + 1);
    types.push_back(CTypeOf(argument.type));
    parameters.push_back(types.back() + " " + name);
    arguments.push_back(
        has_enums || file.recipe.is_c ? absl::StrFormat("As<%s>{%s}", types.back(), name) : name);
  }
  std::string code = absl::StrFormat(
      "#define main main_of_the_subject\n#include \"%s\"\n#undef main\n", container);
  if (file.recipe.is_c) {
    code = "extern \"C\" {\n#define restrict __restrict\n#define _Bool bool\n" + code + "}\n";
  }
  if (LanguageOf(file.subject) == &kSharedLibrary) {
    code = "#include <dlfcn.h>\n";
    const std::string result = returns == "str" ? "const char*" : returns;
    function = absl::StrFormat(
        "reinterpret_cast<%s (*)(%s)>(\n      dlsym(dlopen(%s, RTLD_NOW), \"%s\"))",
        returns == "str" || returns == "void" ? result : CTypeOf(ParseType(returns)),
        absl::StrJoin(types, ", "), StringLiteral(container), function);
  }
  std::string body = absl::StrFormat("return %s(%s);", function, absl::StrJoin(arguments, ", "));
  if (returns == "other") {
    const std::string_view render = embedded::RenderHeader();
    code = absl::StrReplaceAll(std::string(render.substr(render.find("#include"))),
                               {{"setbve::detail", "pinned"}}) +
           '\n' + code;
    body = absl::StrFormat("std::string text;\n  pinned::Render(%s(%s), text);\n  return text;",
                           function, absl::StrJoin(arguments, ", "));
  }
  return absl::StrFormat("%s\nnamespace pinned {\n%s\nauto Call(%s) {\n  %s\n}\n%s", code,
                         has_enums || file.recipe.is_c ? kAsEnum : "",
                         absl::StrJoin(parameters, ", "), body, kMessageOf);
}

}  // namespace

void WriteGoogleTest(const TestFile& file, std::ostream& out) {
  const Signature& signature = file.signature;
  const std::string returns = file.recipe.returns;
  const std::string command = absl::StrFormat(
      "g++ -std=gnu++20 -O2 %s-I. THIS_FILE %s -lgtest -lgtest_main -o pinned && ./pinned",
      file.recipe.is_c ? "-fpermissive " : "", file.recipe.flags);
  out << Preamble(file, "//", absl::StrJoin(Words(command), " ", absl::StreamFormatter()))
      << "#include <gtest/gtest.h>\n\n#include <cmath>\n#include <cstdint>\n#include <string>\n\n"
      << Harness(file, returns);
  for (size_t number = 1; const CallGroup& group : file.groups) {
    std::string skipped;
    out << "\n// " << CommentText(group.title) << "\nTEST(Pinned, Group" << number << ") {\n";
    for (const PickedCall& call : group.calls) {
      std::string arguments;
      for (size_t i = 0; i < signature.size(); ++i) {
        arguments += (i == 0 ? "" : ", ") + CppLiteral(signature[i].type, call.input[i]);
      }
      if (call.skip_reason.empty()) {
        out << "  " << CppExpectation(call, arguments, returns) << ";\n";
      } else {
        skipped +=
            "\n      " + StringLiteral("Call(" + arguments + "): " + call.skip_reason + '\n');
      }
    }
    out << "}\n";
    if (!skipped.empty()) {
      out << "\nTEST(Pinned, Group" << number << "Skipped) {\n  GTEST_SKIP() <<" << skipped
          << ";\n}\n";
    }
    ++number;
  }
  out << "\n}  // namespace pinned\n";
}

}  // namespace setbve
