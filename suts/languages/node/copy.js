// Keeps the old version of a diff to its own files, wherever NODE_PATH, a link or a whole path
// leads. SETBVE_COPY has the two lines of SubjectSpec::copy. This is also a loader of ES modules.
'use strict';
const fs = require('fs');
const Module = require('module');
const {fileURLToPath, pathToFileURL} = require('url');

const [TREE, ROOT] = (process.env.SETBVE_COPY || '').split('\n');

/**
 * Where a file of the work tree is in the copy, which may lack it. The copy has links to the work
 * tree's untracked files, so those stay where they are.
 * @param {string} file
 */
function counterpart(file) {
  if (!ROOT || !file.startsWith('/') || !fs.existsSync(file)) return file;
  const real = fs.realpathSync(file);
  if (!real.startsWith(`${TREE}/`) || real.startsWith(`${ROOT}/`)) return file;
  const other = ROOT + real.slice(TREE.length);
  return fs.existsSync(other) && fs.realpathSync(other) === real ? file : other;
}

/** @param {string} name @param {object} context @param {Function} nextResolve */
async function resolve(name, context, nextResolve) {
  const found = await nextResolve(name, context);
  const file = found.url.startsWith('file:') && fileURLToPath(found.url);
  if (!file || counterpart(file) === file) return found;
  return nextResolve(pathToFileURL(counterpart(file)).href, context);
}

/** From now on, `require` leads into the copy. */
function redirectRequire() {
  if (!ROOT) return;
  const find = Module._resolveFilename;
  /** @param {string} name @param {unknown[]} rest */
  Module._resolveFilename = (name, ...rest) => {
    const file = find.call(Module, name, ...rest);
    const other = counterpart(file);
    return other === file ? file : find.call(Module, other, ...rest);
  };
}

/** From now on, `import` does too. */
function redirectImport() {
  if (ROOT) Module.register?.('./copy.js', pathToFileURL(`${__dirname}/`));
}

module.exports = {counterpart, redirectImport, redirectRequire, resolve};
