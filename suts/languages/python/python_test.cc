#include "suts/languages/python/python_test.h"

#include "suts/languages/python/pytest.h"
#include "suts/languages/python/python_literal.h"

namespace setbve {
namespace embedded {

std::string_view PythonCalls();

}  // namespace embedded
namespace {

// The first %s is the subject, and the second is setbve_calls.py.
constexpr absl::string_view kAskPython = R"py(SUBJECT = %s

# The calls are made in a fresh interpreter, as they were when they were recorded. So the hash seed
# is fixed, the stack is shallow, and no other test's modules are in the way.
HELPER = r'''
import marshal
import sys
sys.path[0] = "/nowhere"  # The working folder, whose files must not shadow the imports below.

%s

requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
subject = load(*sys.argv[1:])
while requests.peek(1):
    given = marshal.load(requests)
    text, sort = outcome(subject, given)
    if sort == ERROR and text.startswith("RecursionError("):  # Cold code needs a few frames more.
        sys.setrecursionlimit(sys.getrecursionlimit() + 50)
        text, sort = outcome(subject, given)
        sys.setrecursionlimit(sys.getrecursionlimit() - 50)
    form = {STRING: "string", OTHER: "prints", ERROR: "raises", FAULT: "raises"}.get(sort)
    marshal.dump((text, form), replies)
    replies.flush()
'''
COMMAND = [sys.executable, "-c", HELPER, *SUBJECT]
ENVIRONMENT = {"PYTHONHASHSEED": "0"}


def ask(process, arguments):
    marshal.dump(arguments, process.stdin)
    process.stdin.flush()
    text, form = marshal.load(process.stdout)
    if form == "raises":
        return Raises(*text[:-1].split("(", 1))
    if form == "prints":
        return Prints(text)
    if form == "string":
        return text
    return float(text) if text in ("nan", "inf", "-inf") else ast.literal_eval(text)
)py";

}  // namespace

void WritePythonTest(const TestFile& file, std::ostream& out) {
  const auto& [container, function, is_module] = file.location;
  const std::string top = container.substr(0, container.find('.'));
  WritePytest(file,
              {.literal = PythonLiteral,
               .signs_of_home = is_module ? std::vector{top, top + ".py"} : std::vector{container},
               .imports = {"ast", "marshal", "sys"},
               .code = absl::StrFormat(
                   kAskPython, ScriptList({is_module ? "module" : "file", container, function}),
                   embedded::PythonCalls())},
              out);
}

}  // namespace setbve
