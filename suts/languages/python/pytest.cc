#include "suts/languages/python/pytest.h"

#include <set>

namespace setbve::python {
namespace {

constexpr std::string_view kTableHead = R"py(
import pytest

Raises = collections.namedtuple("Raises", "type message")
Prints = collections.namedtuple("Prints", "text")
Skipped = collections.namedtuple("Skipped", "reason")

)py";

constexpr std::string_view kTest = R"py(

def find_home():
    """The folder where the exploration was started, even if this file or the project has moved."""
    def signs(folder):
        return sum(os.path.exists(folder / sign) for sign in SIGNS_OF_HOME)
    file, here = pathlib.Path(__file__).resolve(), pathlib.Path.cwd()
    expected = [file.parent / WAY_HOME] if WAY_HOME and (file.parent / WAY_HOME).is_dir() else []
    best = max([*expected, *file.parents, here], key=signs)
    return best if signs(best) else [*expected, here][0]


def stop(processes):
    while processes:
        with contextlib.suppress(OSError), processes.pop() as process:
            os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture(scope="module")
def call():
    processes = []

    def call(arguments):
        if not processes:
            processes.append(subprocess.Popen(
                COMMAND, cwd=find_home(), env={**os.environ, **ENVIRONMENT},
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True))
        try:
            return ask(processes[0], arguments)
        except BaseException as error:
            stop(processes)
            if not isinstance(error, (EOFError, BrokenPipeError)):
                raise
        pytest.fail("the subject's process ended without an answer")
    yield call
    stop(processes)


@pytest.mark.parametrize("arguments, expected", CASES,
                         ids=lambda value: "call" if callable(value) else ascii(value)[:40])
def test_pinned_behaviour(call, arguments, expected):
    if isinstance(expected, Skipped):
        pytest.skip(expected.reason)
    # By repr, which tells 1 from 1.0 and "1", and finds NaN equal to itself.
    answer = repr(call(arguments))
    if "‹with " not in repr(expected):  # Earlier releases recorded no hidden fields.
        answer = re.sub(" ‹with [^›]*›", "", answer)
    assert answer == repr(expected)
)py";

std::string PythonExpectation(const PickedCall& call) {
  const Outcome outcome = call.outcome.View();
  if (!call.skip_reason.empty()) return "Skipped(" + ScriptString(call.skip_reason) + ")";
  if (ValidUtf8(outcome.text) != outcome.text) return "Skipped(\"its text is not UTF-8\")";
  switch (outcome.sort) {
    case Sort::kError:
      if (outcome.Class() == "RecursionError") {
        return "Skipped(" + ScriptString(kOverflowReason) + ")";
      }
      return "Raises(" + ScriptString(outcome.Class()) + ", " + ScriptString(DetailsOf(outcome)) +
             ")";
    case Sort::kString:
      return ScriptString(outcome.text);
    case Sort::kNumber:
      return PythonNumber(outcome.text);
    case Sort::kBool:
      return outcome.text == "True" ? "True" : "False";
    case Sort::kNone:
      return "None";
    default:
      return "Prints(" + ScriptString(outcome.text) + ")";
  }
}

}  // namespace

std::string PythonNumber(std::string_view text) {
  return IsPlainNumber(text) ? std::string(text) : "float(" + ScriptString(text) + ")";
}

void WritePytest(const TestFile& file, const PytestParts& parts, std::ostream& out) {
  std::set<std::string_view> imports = {"collections", "contextlib", "os",        "pathlib",
                                        "re",          "signal",     "subprocess"};
  imports.insert(parts.imports.begin(), parts.imports.end());
  out << Preamble(file, "#", "python3 -m pytest THIS_FILE", "any folder");
  for (const std::string_view module : imports) out << "import " << module << '\n';
  out << kTableHead << parts.why_deferred << "CASES = [\n";
  const Signature& signature = file.signature;
  for (const CallGroup& group : file.groups) {
    out << "    # " << CommentText(group.title) << '\n';
    for (const PickedCall& call : group.calls) {
      out << (parts.why_deferred.empty() ? "    ((" : "    (lambda: (");
      for (size_t i = 0; i < signature.size(); ++i) {
        out << (i == 0 ? "" : ", ") << parts.literal(signature[i], call.input[i]);
      }
      out << (signature.size() == 1 ? ",), " : "), ") << PythonExpectation(call) << "),\n";
    }
  }
  out << "]\n\nWAY_HOME = " << ScriptString(file.way_home)
      << "\nSIGNS_OF_HOME = " << ScriptList(parts.signs_of_home) << '\n'
      << parts.code << kTest;
}

}  // namespace setbve::python
