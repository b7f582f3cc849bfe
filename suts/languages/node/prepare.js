// Does, before any worker starts, all that needs TypeScript's compiler, and runs none of the
// subject. Arguments: those of worker.js, with the file to write in place of the plan. That file
// has `parameters`, for TypeScript `units`, and `stamps`, by which it is known to be up to date.
'use strict';
const crypto = require('crypto');
const fs = require('fs');
const path = require('path');
const {compile, findCompiler, isTypeScript} = require('./typescript.js');

/** @param {string} file */
function stampOf(file) {
  try {
    const {size, ctimeMs} = fs.statSync(file);
    // A quick edit may leave the time as it was. Installed packages are not edited so.
    return /\/node(_modules|js)\//.test(file)
      ? `${size} ${ctimeMs}`
      : crypto.createHash('sha256').update(fs.readFileSync(file)).digest('hex');
  } catch (error) {
    return '';
  }
}

/** @param {string} output */
function isUpToDate(output) {
  if (!fs.existsSync(output)) return false;
  const {stamps} = JSON.parse(fs.readFileSync(output, 'utf8'));
  return Object.keys(stamps).every((file) => stampOf(file) === stamps[file]);
}

/** Whether the package of a module shows a sign of types, so that the compiler is worth loading. */
function mayHaveTypes(/** @type {string} */ name, /** @type {string} */ from) {
  const [root] = /^(@[^/]*\/)?[^/]*/.exec(name) || [''];
  const {resolve} = require('module').createRequire(from);
  /** @param {string} file @param {RegExp} sign */
  const shows = (file, sign) => fs.existsSync(file) && sign.test(fs.readFileSync(file, 'utf8'));
  const isTyped = (/** @type {string} */ folder) =>
    fs.existsSync(path.join(folder, '@types', root.replace(/^@(.*)\//, '$1__'))) ||
    fs.existsSync(path.join(folder, root, 'index.d.ts')) ||
    shows(path.join(folder, root, 'package.json'), /"typ(es|ings)"\s*:/);
  if ((resolve.paths(name) || []).some(isTyped)) return true;
  try {
    return shows(resolve(name), /@(param|type)\b/);
  } catch (error) {
    return false;
  }
}

/** @param {string} form @param {string} container @param {string} name */
function prepare(form, container, name) {
  const isFile = form === 'file';
  const from = isFile ? fs.realpathSync(container) : path.resolve('[setbve].ts');
  const ts = isFile || mayHaveTypes(container, from) ? findCompiler(from) : null;
  const needsUnits = isFile && isTypeScript(container);
  if (!ts && !needsUnits) return null;
  /** @type {Record<string, string>} Of each file that was read, or looked for. */
  const stamps = {};
  /** @param {(file: string) => unknown} use */
  const stamping = (use) => (/** @type {string} */ file) => {
    if (!(file in stamps)) stamps[file] = stampOf(file);
    return use(file);
  };
  const system = ts && {
    ...ts.sys,
    readFile: stamping(ts.sys.readFile),
    fileExists: stamping(ts.sys.fileExists),
    directoryExists: undefined,
  };
  const units = needsUnits ? compile(from, ts, system) : undefined;
  system.fileExists(path.resolve('node_modules/typescript/package.json'));
  const {Declarations} = require('./declarations.js');
  const declarations = new Declarations(ts, system, from, isFile ? undefined : container);
  return {parameters: declarations.parametersOf(name), units, stamps};
}

const [form, container, name, output] = process.argv.slice(2);
try {
  if (!isUpToDate(output)) {
    fs.rmSync(output, {force: true});
    const prepared = prepare(form, container, name);
    if (prepared) {
      fs.writeFileSync(`${output}.${process.pid}`, JSON.stringify(prepared));
      fs.renameSync(`${output}.${process.pid}`, output);
    }
  }
} catch (error) {
  process.stdout.write(error instanceof Error ? error.message : String(error));
  process.exitCode = 1;
}
