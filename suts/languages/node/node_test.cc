#include "suts/languages/node/node_test.h"

namespace setbve {
namespace {

constexpr absl::string_view kRunner = R"js(];

// With import() alone, this file runs as CommonJS and as an ES module.
(async () => {
  const {test} = await import('node:test');
  const assert = await import('node:assert/strict');
  const {createRequire} = await import('node:module');
  const {pathToFileURL} = await import('node:url');
  const {inspect} = await import('node:util');
  const render = (value) =>
    inspect(value, {sorted: true, depth: 8, breakLength: Infinity, compact: true});

  const source = %s;
  const locate = () => %s;
  const namespace = await %simport(pathToFileURL(locate()))%s;
  const find = (root) => %s.split('.').reduce(([, at], key) => [at, at?.[key]], [null, root]);
  const [owner, subject] = [namespace, namespace.default].map(find)
      .find(([, target]) => typeof target === 'function');

  for (const [input, expected] of CASES) {
    test(render(input), {skip: expected?.skip}, async () => {
      const call = async () => subject.apply(owner, input);
      if (expected?.throws !== undefined) {
        await assert.rejects(call, (error) => {
          const found = error instanceof Error ?
            [error.constructor.name || error.name, error.message] : ['Thrown', render(error)];
          assert.deepEqual(found, [expected.throws, expected.message]);
          return true;
        });
      } else if (expected?.prints !== undefined) {
        assert.equal(render(await call()), expected.prints);
      } else {
        assert.equal(await call(), expected);
      }
    });
  }
})();
)js";

std::string NumberLiteral(std::string_view text) {
  if (IsPlainNumber(text)) return std::string(text);
  if (text.ends_with("inf") || text.ends_with("Infinity")) {
    return text.starts_with('-') ? "-Infinity" : "Infinity";
  }
  return "NaN";
}

std::string JavaScriptLiteral(Type type, Value value) {
  if (type == Type::kBool) return value != 0 ? "true" : "false";
  return NumberLiteral(IsFloat(type)
                           ? PrintValue(Type::kF64, FromFloat(Type::kF64, ToFloat(type, value)))
                           : PrintValue(type, value));
}

std::string JavaScriptExpectation(const PickedCall& call) {
  const Outcome outcome = call.outcome.View();
  if (!call.skip_reason.empty()) return "{skip: " + ScriptString(call.skip_reason) + "}";
  if (outcome.text.find("\ufffd") != std::string_view::npos) {
    return "{skip: \"its text may not be UTF-8\"}";
  }
  switch (outcome.sort) {
    case Sort::kError:
      return "{throws: " + ScriptString(outcome.Class()) +
             ", message: " + ScriptString(DetailsOf(outcome)) + "}";
    case Sort::kString:
      return ScriptString(outcome.text);
    case Sort::kNumber:
      return NumberLiteral(outcome.text);
    case Sort::kBool:
      return outcome.text == "true" ? "true" : "false";
    case Sort::kNone:
      return outcome.text == "null" ? "null" : "undefined";
    default:
      return "{prints: " + ScriptString(outcome.text) + "}";
  }
}

}  // namespace

void WriteNodeTest(const TestFile& file, std::ostream& out) {
  const Signature& signature = file.signature;
  out << Preamble(file, "//", "node --test THIS_FILE") << "'use strict';\n\nconst CASES = [\n";
  for (const CallGroup& group : file.groups) {
    out << "  // " << CommentText(group.title) << '\n';
    for (const PickedCall& call : group.calls) {
      out << "  [[";
      for (size_t i = 0; i < signature.size(); ++i) {
        out << (i == 0 ? "" : ", ") << JavaScriptLiteral(signature[i].type, call.input[i]);
      }
      out << "], " << JavaScriptExpectation(call) << "],\n";
    }
  }
  const bool is_module = file.location.is_module;
  const std::string function = file.location.function;
  out << absl::StrFormat(kRunner, ScriptString(file.location.container),
                         is_module
                             ? "createRequire(`${process.cwd()}/`)\n      .resolve(source, {paths: "
                               "['.', '/usr/share/nodejs']})"
                             : "createRequire(`${process.cwd()}/`)('node:path').resolve(source)",
                         is_module ? "import(source).catch(() => " : "", is_module ? ")" : "",
                         ScriptString(function.empty() ? "default" : function));
}

}  // namespace setbve
