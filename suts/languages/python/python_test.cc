#include "suts/languages/python/python_test.h"

#include "suts/languages/python/pytest.h"
#include "suts/languages/python/python_literal.h"

namespace setbve::embedded {

std::string_view PythonCalls();
std::string_view PythonHints();
std::string_view PythonObjects();

}  // namespace setbve::embedded

namespace setbve::python {
namespace {

constexpr absl::string_view kWhyDeferred =
    R"py(# The arguments are made in the subject's process, which knows the classes that they name.
# flake8: noqa: F821
)py";

// Each %s in turn: the subject, its arguments' names, those that go by name, whether the outcome
// tells of changes to them, setbve_hints.py if there are classes to find, setbve_objects.py if an
// outcome has a note, and setbve_calls.py.
constexpr absl::string_view kAskPython = R"py(SUBJECT = %s
NAMES, KEYWORDS, TELLS_OF_CHANGES = %s, %s, %s
FIND_CLASSES = r'''%s'''
FIND_HIDDEN = r'''%s'''

# The calls are made in a fresh interpreter, as they were when they were recorded. So the hash seed
# is fixed, the stack is shallow, and no other test's modules are in the way.
HELPER = r'''
import marshal
import sys
# In place of the working folder, whose files must not shadow the imports below.
sys.path[:0 if getattr(sys.flags, "safe_path", False) else 1] = ["/nowhere"]

%s

requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
names, keywords, tells_of_changes, find_classes, find_hidden = marshal.load(requests)
NOTES = bool(find_hidden)
sys.modules["setbve_calls"] = sys.modules[__name__]
sys.modules["setbve_objects"] = types.ModuleType("setbve_objects")
exec(find_hidden, vars(sys.modules["setbve_objects"]))
subject = load(*sys.argv[1:])
constructors = {"__builtins__": __builtins__, **(standard_names() if tells_of_changes else {})}
if find_classes:
    finder = {"__name__": "setbve_hints"}
    unshadowed(lambda: exec(find_classes, finder))
    constructors.update(finder["Hints"](subject).classes)
subject = with_keywords(subject, keywords)


def make():
    given = marshal.loads(request)
    return given if isinstance(given, tuple) else eval(given, constructors)


while requests.peek(1):
    request = marshal.load(requests)
    for spare_frames in 0, 50:  # Cold code needs a few frames more.
        sys.setrecursionlimit(sys.getrecursionlimit() + spare_frames)
        text, sort = (outcome_with_changes(subject, names, make) if tells_of_changes
                      else outcome(subject, make()))
        sys.setrecursionlimit(sys.getrecursionlimit() - spare_frames)
        if sort != ERROR or not text.startswith("RecursionError("):
            break
    form = {STRING: "string", OTHER: "prints", ERROR: "raises", FAULT: "raises"}.get(sort)
    marshal.dump((text, form), replies)
    replies.flush()
'''
COMMAND = [sys.executable, "-c", HELPER, *SUBJECT]
ENVIRONMENT = {"PYTHONHASHSEED": "0"}


def ask(process, arguments):
    if not hasattr(process, "is_briefed"):
        process.is_briefed = True
        marshal.dump((NAMES, KEYWORDS, TELLS_OF_CHANGES, FIND_CLASSES, FIND_HIDDEN), process.stdin)
    marshal.dump(marshal.dumps(getattr(arguments, "__code__", arguments)), process.stdin)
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
  std::vector<std::string> names;
  std::vector<std::string> keywords;
  for (const Argument& argument : file.signature) {
    names.push_back(argument.name);
    if (argument.by_name) keywords.push_back(argument.name);
  }
  const bool has_notes = std::ranges::any_of(file.groups, [](const CallGroup& group) {
    return std::ranges::any_of(group.calls, [](const PickedCall& call) {
      return call.outcome.text.find("‹") != std::string::npos;
    });
  });
  WritePytest(file,
              {.literal = ExactPythonLiteral,
               .signs_of_home = is_module ? std::vector{top, top + ".py"} : std::vector{container},
               .imports = {"ast", "marshal", "sys"},
               .code = absl::StrFormat(
                   kAskPython, ScriptList({is_module ? "module" : "file", container, function}),
                   ScriptList(names), ScriptList(keywords),
                   HasOnlyNumbers(file.signature) ? "False" : "True",
                   NamesClasses(file.signature) ? embedded::PythonHints() : "",
                   has_notes ? embedded::PythonObjects() : "", embedded::PythonCalls()),
               .why_deferred = std::string(NamesConstructors(file.signature) ? kWhyDeferred : "")},
              out);
}

}  // namespace setbve::python
