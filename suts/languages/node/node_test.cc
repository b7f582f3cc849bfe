#include "suts/languages/node/node_test.h"

#include <filesystem>

#include "suts/languages/node/forms.h"

namespace setbve::embedded {

std::string_view JavaScriptCalls();
std::string_view JavaScriptObjects();
std::string_view JavaScriptTypeScript();

}  // namespace setbve::embedded

namespace setbve::node {
namespace {

// With import() alone, the file runs as CommonJS and as an ES module.
constexpr std::string_view kRunner = R"js(
// The folder where the exploration was started, even if this file or the project has moved.
function findHome(require, file) {
  const [fs, path] = [require('fs'), require('path')];
  const expected = WAY_HOME ? path.resolve(path.dirname(file), WAY_HOME) : '.';
  const folders = WAY_HOME ? [expected] : [];
  for (let at = file; at !== path.dirname(at); ) folders.push((at = path.dirname(at)));
  const isHome = (folder) => SIGNS_OF_HOME.some((sign) => fs.existsSync(path.join(folder, sign)));
  return [...folders, '.'].find(isHome) ?? [expected, '.'].find(fs.existsSync);
}

// The calls are made in a process of their own, as they were when they were recorded.
function answerCalls(require) {
  const calls = defineCalls(require, defineObjects(require));
  const loading = calls.load(...SUBJECT, loadExports(require));
  const {serialize, deserialize} = require('v8');
  process.on('disconnect', () => process.exit());
  process.on('message', async (input) => {
    try {
      const original = {input: deserialize(serialize(input)), names: NAMES};
      const [text, sort] = await calls.outcome(await loading, input, original);
      const [, throws, message] = /^([^(]*)\(([^]*)\)$/.exec(text) ?? [];
      process.send([{
        [calls.STRING]: text,
        [calls.NUMBER]: Number(text),
        [calls.BOOL]: text === 'true',
        [calls.NONE]: text === 'null' ? null : undefined,
        [calls.OTHER]: {prints: text},
        [calls.ERROR]: {throws, message},
      }[sort]]);
    } catch (error) {
      process.send([{cannotCall: String(error)}]);
    }
  });
}

async function runTests(require, file) {
  const {test} = require('node:test');
  // With four times the usual stack, since cold code needs more of it than optimised code did.
  const options = {cwd: findHome(require, file), execArgv: ['--stack-size=3900'],
    serialization: 'advanced', stdio: ['ignore', 'ignore', 'inherit', 'ipc']};
  let helper;
  const call = (input) => new Promise((resolve) => {
    if (!helper?.connected) helper = require('child_process').fork(file, ['--answer'], options);
    helper.removeAllListeners('close').once('message', ([answer]) => resolve(answer));
    helper.once('close', (status, signal) => resolve({ended: signal ?? status}));
    helper.send(input);
  });
  await Promise.allSettled(CASES.map(([input, expected]) =>
    test(require('util').inspect(input, {breakLength: Infinity, compact: true}), {skip: expected?.skip}, async () => {
      const answer = await call(input);
      if (answer?.prints && !expected?.prints?.includes('‹with ')) { // As earlier releases recorded it.
        answer.prints = answer.prints.replace(/ ‹with [^›]*›/g, '');
      }
      require('assert').deepStrictEqual(answer, expected);
    })));
  helper?.kill('SIGKILL');
}

import('node:module').then(({createRequire}) => {
  const require = createRequire(process.argv[1]);
  if (process.argv[2] === '--answer') return answerCalls(require);
  return runTests(require, require('fs').realpathSync(process.argv[1]));
});
)js";

// A script without its last line, which exports what it defines.
std::string_view Declarations(std::string_view script) {
  return script.substr(0, script.rfind("\nmodule.exports"));
}

std::string Loader(const Location& location) {
  if (!IsTypeScript(location)) return "\nconst loadExports = () => undefined;\n";
  return '\n' + std::string(Declarations(embedded::JavaScriptTypeScript())) + R"js(
const loadExports = (require) => async (form, file) => {
  const {compile, run} = defineTypeScript(require);
  return run(compile(require('fs').realpathSync(file)));
};
)js";
}

std::string JavaScriptExpectation(const PickedCall& call) {
  const Outcome outcome = call.outcome.View();
  if (!call.skip_reason.empty()) return "{skip: " + ScriptString(call.skip_reason) + "}";
  if (outcome.text.find("\ufffd") != std::string_view::npos) {
    return "{skip: \"its text may not be UTF-8\"}";
  }
  if (outcome == Outcome{"RangeError(Maximum call stack size exceeded)", Sort::kError}) {
    return "{skip: " + ScriptString(kOverflowReason) + "}";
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

bool IsTypeScript(const Location& location) {
  const std::string extension = std::filesystem::path(location.container).extension();
  return !location.is_module && extension.ends_with("ts");
}

void WriteNodeTest(const TestFile& file, std::ostream& out) {
  const Signature& signature = file.signature;
  out << Preamble(file, "//", "node --test THIS_FILE", "any folder")
      << "'use strict';\n\nconst CASES = [\n";
  for (const CallGroup& group : file.groups) {
    out << "  // " << CommentText(group.title) << '\n';
    for (const PickedCall& call : group.calls) {
      out << "  [[";
      for (size_t i = 0; i < signature.size(); ++i) {
        out << (i == 0 ? "" : ", ") << SkippedBefore(signature[i])
            << PlainLiteral(signature[i], call.input[i]);
      }
      out << "], " << JavaScriptExpectation(call) << "],\n";
    }
  }
  const auto& [container, function, is_module] = file.location;
  std::vector<std::string> signs = {container};
  if (is_module) signs.push_back("node_modules/" + container);
  std::string names;
  for (const Argument& argument : signature) {
    names += (names.empty() ? "" : ", ") + SkippedBefore(argument) + ScriptString(argument.name);
  }
  out << "];\n\nconst SUBJECT = "
      << ScriptList({is_module ? "module" : "file", container, function}) << ";\nconst NAMES = ["
      << names << "];\nconst WAY_HOME = " << ScriptString(file.way_home)
      << ";\nconst SIGNS_OF_HOME = " << ScriptList(signs) << ";\n\n"
      << Declarations(embedded::JavaScriptObjects()) << '\n'
      << Declarations(embedded::JavaScriptCalls()) << Loader(file.location) << kRunner;
}

}  // namespace setbve::node
