#include "suts/languages/exec/program_test.h"

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "suts/languages/python/pytest.h"
#include "suts/values/json.h"

namespace setbve::exec {
namespace {

constexpr absl::string_view kAskProgram = R"py(COMMAND = %s
ENVIRONMENT = {}


def ask(process, arguments):
    process.stdin.write(%s.encode() + b"\n")
    process.stdin.flush()
    for line in process.stdout:
        line = line.decode(errors="backslashreplace").removesuffix("\n").removesuffix("\r")
        word, _, text = line.partition(" ")
        if word == "ok":
            return text
        if word == "error":
            name, _, details = text.partition(" ")
            return Raises(*f"{name or 'Error'}({details}".split("(", 1))
    raise EOFError
)py";

// The program gets the very text that the run sent, and Python would print a float its own way.
std::string SentText(const Argument& argument, Value value) {
  return IsFloat(argument.type) ? ScriptString(argument.Print(value)) : argument.Print(value);
}

// The same holds for JSON, which reads best between single quotes.
std::string SentJson(const Argument& argument, Value value) {
  std::string json;
  AppendJson(argument, value, Numerals::kBare, json);
  if (IsPlainNumber(json) && !IsFloat(argument.type)) return json;
  const std::string quoted = ScriptString(json);
  return "'" +
         absl::StrReplaceAll(quoted.substr(1, quoted.size() - 2),
                             {{"\\\\", "\\\\"}, {"\\\"", "\""}, {"'", "\\'"}}) +
         "'";
}

}  // namespace

void WriteProgramTest(const TestFile& file, std::ostream& out) {
  const std::string& command = file.location.container;
  std::vector<std::string> words =
      absl::StrSplit(command, absl::ByAnyChar(" \t\n'\";&|()<>="), absl::SkipEmpty());
  std::erase_if(words, [](const std::string& word) {
    return word[0] == '/' || word[0] == '-' || word == ".";
  });
  const bool is_json = !HasOnlyNumbers(file.signature);
  const absl::string_view line = is_json ? R"py(("[" + ", ".join(map(str, arguments)) + "]"))py"
                                         : R"py(" ".join(map(str, arguments)))py";
  python::WritePytest(
      file,
      {.literal = is_json ? SentJson : SentText,
       .signs_of_home = words,
       .code = absl::StrFormat(kAskProgram, ScriptList({"/bin/sh", "-c", command}), line)},
      out);
}

}  // namespace setbve::exec
