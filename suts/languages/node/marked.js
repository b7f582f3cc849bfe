// Hosts the marked copy of a JavaScript function, as suts/isolation/marks.h describes. It takes the
// arguments of worker.js, and SETBVE_MARKED names a file with the marked texts. This is also the
// loader of ES modules, which Node.js may run in another thread.
'use strict';
const fs = require('fs');
const Module = require('module');
const {fileURLToPath} = require('url');

const MARK_FILE = 6;
/** @type {Map<string, string>} */
const texts = new Map(
  Object.entries(JSON.parse(fs.readFileSync(process.env.SETBVE_MARKED, 'utf8'))));

/** @param {string} url @param {object} context @param {Function} nextLoad */
exports.load = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  const source = url.startsWith('file:') && texts.get(fileURLToPath(url));
  return source && loaded.format === 'module' ? {...loaded, source} : loaded;
};

/** @param {string} source What would run otherwise. @param {string} file */
function textFor(source, file) {
  const {asUnit, isUnit, isTypeScript, findCompiler} = require('./typescript.js');
  const text = texts.get(file);
  if (text === undefined || !isUnit(source)) return text ?? source;
  if (isTypeScript(file)) return asUnit(text);
  // JavaScript for a bundler is outlined as it is written, and has yet to be compiled.
  const compilerOptions = {module: 'commonjs', target: 'es2022', esModuleInterop: true};
  return asUnit(findCompiler(file).transpileModule(text, {compilerOptions}).outputText);
}

function host() {
  const {load, outcome} = require('./calls.js');
  const passed = new Set(); // In this call. A write is too slow to repeat in a loop.
  const one = Buffer.from([1]);
  Object.defineProperty(global, '__setbve_mark__', {
    value: (/** @type {number} */ mark) => {
      if (!passed.has(mark)) fs.writeSync(MARK_FILE, one, 0, 1, mark);
      passed.add(mark);
    },
  });
  process.execArgv = []; // The subject's own child processes are not marked.
  const compile = Module.prototype._compile;
  /** @param {string} source @param {string} file @param {unknown[]} rest */
  Module.prototype._compile = function (source, file, ...rest) {
    return compile.call(this, textFor(source, file), file, ...rest);
  };
  require('./worker.js').host(load, (...call) => {
    passed.clear();
    return outcome(...call);
  });
}

if (require.main === module) host();
