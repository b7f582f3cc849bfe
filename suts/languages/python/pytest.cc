#include "suts/languages/python/pytest.h"

namespace setbve {
namespace embedded {

std::string_view PythonRender();

}  // namespace embedded
namespace {

constexpr absl::string_view kLoadFile = R"py(def load():
    path = os.path.abspath(%s)
    root, names = os.path.dirname(path), [os.path.splitext(os.path.basename(path))[0]]
    sys.path[:0] = [root, os.getcwd()]
    while os.path.exists(os.path.join(root, "__init__.py")):
        root, package = os.path.split(root)
        names.insert(0, package)
    sys.path.insert(1, root)
    module = types.ModuleType(".".join(names))
    module.__file__, module.__package__ = path, ".".join(names[:-1])
    sys.modules.setdefault(module.__name__, module)
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec"), vars(module))
    return operator.attrgetter(%s)(module)
)py";

constexpr absl::string_view kLoadModule = R"py(def load():
    sys.path.insert(0, os.getcwd())
    return operator.attrgetter(%2$s)(importlib.import_module(%1$s))
)py";

constexpr absl::string_view kLoadProgram = R"py(def load():
    program = subprocess.Popen(%s, shell=True, text=True,
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def ask(*arguments):
        print(*[int(a) if isinstance(a, bool) else a for a in arguments],
              file=program.stdin, flush=True)
        for line in program.stdout:
            word, _, text = line.rstrip("\r\n").partition(" ")
            if word == "ok":
                return text
            if word == "error":
                name, _, details = text.partition(" ")
                raise type(name or "Error", (Exception,), {})(details)
        pytest.fail("the program ended")
    return ask
)py";

constexpr std::string_view kTest = R"py(]


@pytest.mark.parametrize("arguments, expected", CASES, ids=lambda value: ascii(value)[:40])
def test_pinned_behaviour(arguments, expected):
    if isinstance(expected, Skipped):
        pytest.skip(expected.reason)
    if isinstance(expected, Raises):
        with pytest.raises(BaseException) as caught:
            call(arguments)
        assert Raises(caught.type.__name__, str(caught.value)) == expected
)py";

std::string FloatLiteral(std::string_view text) {
  return IsPlainNumber(text) ? std::string(text) : "float(" + ScriptString(text) + ")";
}

std::string PythonLiteral(Type type, Value value) {
  if (type == Type::kBool) return value != 0 ? "True" : "False";
  // An f32 reaches Python as the double of the same value.
  return IsFloat(type)
             ? FloatLiteral(PrintValue(Type::kF64, FromFloat(Type::kF64, ToFloat(type, value))))
             : PrintValue(type, value);
}

std::string PythonExpectation(const PickedCall& call) {
  const Outcome outcome = call.outcome.View();
  if (!call.skip_reason.empty()) return "Skipped(" + ScriptString(call.skip_reason) + ")";
  if (ValidUtf8(outcome.text) != outcome.text) return "Skipped(\"its text is not UTF-8\")";
  switch (outcome.sort) {
    case Sort::kError:
      return "Raises(" + ScriptString(outcome.Class()) + ", " + ScriptString(DetailsOf(outcome)) +
             ")";
    case Sort::kString:
      return ScriptString(outcome.text);
    case Sort::kNumber:
      return FloatLiteral(outcome.text);
    case Sort::kBool:
      return outcome.text == "True" ? "True" : "False";
    case Sort::kNone:
      return "None";
    default:
      return "Prints(" + ScriptString(outcome.text) + ")";
  }
}

// The modules that it needs, and the function that finds the subject.
std::pair<std::string_view, std::string> Loader(const TestFile& file) {
  const std::string container = ScriptString(file.location.container);
  const std::string function = ScriptString(file.location.function);
  if (file.subject.starts_with("exec:")) {
    return {"subprocess", absl::StrFormat(kLoadProgram, container)};
  }
  if (file.location.is_module) {
    return {"importlib operator os sys", absl::StrFormat(kLoadModule, container, function)};
  }
  return {"operator os sys types", absl::StrFormat(kLoadFile, container, function)};
}

}  // namespace

void WritePytest(const TestFile& file, std::ostream& out) {
  const Signature& signature = file.signature;
  bool prints = false;
  std::string table;
  for (const CallGroup& group : file.groups) {
    table += "    # " + CommentText(group.title) + '\n';
    for (const PickedCall& call : group.calls) {
      table += "    ((";
      for (size_t i = 0; i < signature.size(); ++i) {
        table += (i == 0 ? "" : ", ") + PythonLiteral(signature[i].type, call.input[i]);
      }
      table += (signature.size() == 1 ? ",), " : "), ") + PythonExpectation(call) + "),\n";
      prints |= call.outcome.sort == Sort::kOther;
    }
  }

  const auto [modules, loader] = Loader(file);
  const std::string_view render = embedded::PythonRender();
  out << Preamble(file, "#", "python3 -m pytest THIS_FILE")
      << "import asyncio\nimport collections\n"
      << (prints ? "import itertools\n" : "");
  for (const std::string_view module : Words(modules)) out << "import " << module << '\n';
  out << "\nimport pytest\n\nRaises = collections.namedtuple(\"Raises\", \"type message\")\n"
      << "Skipped = collections.namedtuple(\"Skipped\", \"reason\")\n"
      << (prints ? "Prints = collections.namedtuple(\"Prints\", \"text\")\n\n\n" +
                       std::string(render.substr(render.find("def ")))
                 : "")
      << "\n\n"
      << loader << "\n\ndef call(arguments, subject=load()):\n    result = subject(*arguments)\n"
      << "    return asyncio.run(result) if type(result).__name__ == \"coroutine\" else "
         "result\n\n\nCASES = [\n"
      << table << kTest
      << (prints ? "    elif isinstance(expected, Prints):\n        assert render(call(arguments)) "
                   "== expected.text\n"
                 : "")
      << "    else:  # By repr, which tells 1 from 1.0 and \"1\", and finds NaN equal to itself.\n"
      << "        assert repr(call(arguments)) == repr(expected)\n";
}

}  // namespace setbve
