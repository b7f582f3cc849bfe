// Does, before any worker starts, all that needs TypeScript's compiler, and runs none of the
// subject. Arguments: the first three of worker.js. It prints the declared `parameters`, and for
// TypeScript the `file` that has its units. Both are kept for as long as their `stamps` hold. It
// may add a `warning`.
'use strict';
const crypto = require('crypto');
const fs = require('fs');
const path = require('path');
const {compile, compilerWarning, findCompiler, isInstalled, isTypeScript} =
  require('./typescript.js');

/** @typedef {[container: string, name: string]} Export A file is given by its real path. */

/**
 * How discovery follows the reading of types, and cuts it short.
 * @typedef {object} Pace
 * @property {(file: string) => boolean} admits Whether a file that is read next may be read.
 * @property {(wanted: Export[]) => Iterable<Export>} some Those that there is time for.
 */

/** @type {Pace} */
const UNHURRIED = {admits: () => true, some: (wanted) => wanted};

/** @param {string} file */
function stampOf(file) {
  try {
    const {size, ctimeMs} = fs.statSync(file);
    // A quick edit may leave the time as it was. Installed packages are not edited so.
    return isInstalled(file)
      ? `${size} ${ctimeMs}`
      : crypto.createHash('sha256').update(fs.readFileSync(file)).digest('hex');
  } catch (error) {
    return '';
  }
}

/** A view of the files for the compiler, which notes each that is read or looked for. */
function stampedSystem(/** @type {any} */ ts, pace = UNHURRIED) {
  /** @type {Record<string, string>} */
  const stamps = {};
  /** @param {(file: string) => unknown} use */
  const stamping = (use) => (/** @type {string} */ file) => {
    if (!pace.admits(file)) {
      stamps[file] = 'unread';
      return undefined;
    }
    if (!(file in stamps)) stamps[file] = stampOf(file);
    return use(file);
  };
  const system = ts && {
    ...ts.sys,
    readFile: stamping(ts.sys.readFile),
    fileExists: stamping(ts.sys.fileExists),
    directoryExists: undefined,
  };
  for (const name of ['typescript', '@typescript/typescript6'])
    system?.fileExists(path.resolve('node_modules', name, 'package.json'));
  return {system, stamps};
}

/** @param {string} container @param {string} extension */
const recordOf = (container, extension) => path.join(__dirname,
  crypto.createHash('sha256').update(`${process.cwd()}\n${container}`).digest('hex') + extension);

/** @param {string} record */
const recall = (record) => fs.existsSync(record) && JSON.parse(fs.readFileSync(record, 'utf8'));

/** @param {any} facts */
const isUpToDate = (facts) =>
  facts && Object.keys(facts.stamps).every((file) => stampOf(file) === facts.stamps[file]);

/** @param {string[]} records They share one file. @param {object} facts */
function remember(records, facts) {
  const draft = `${records[0]}.${process.pid}`;
  fs.writeFileSync(draft, JSON.stringify(facts));
  for (const record of records.slice(1)) {
    fs.linkSync(draft, `${record}.${process.pid}`);
    fs.renameSync(`${record}.${process.pid}`, record);
  }
  fs.renameSync(draft, records[0]);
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

/**
 * The parameters of each function, by its container and its name. Starting the checker is most of
 * the cost, so all are read at once, and again at once after an edit.
 * @param {Export[]} wanted They have the same compiler and the same tsconfig.json.
 * @param {string} from As for Declarations.
 * @returns {Record<string, Record<string, any[]>>}
 */
function declaredParameters(wanted, from, pace = UNHURRIED) {
  const [[first]] = wanted;
  const old = recall(recordOf(first, '.types'));
  const isKnown = (/** @type {Export} */ [container, name]) =>
    Array.isArray(old.parameters[container]?.[name]);
  if (isUpToDate(old) && wanted.every(isKnown)) return old.parameters;
  const ts = first === from || mayHaveTypes(first, from) ? findCompiler(from) : null;
  if (!ts) return {};
  const {system, stamps} = stampedSystem(ts, pace);
  const containers = [...new Set(wanted.map(([container]) => container))];
  const {Declarations} = require('./declarations.js');
  const declarations = new Declarations(ts, system, from, containers);
  const parameters = Object.fromEntries(containers.map((each) => [each, Object.create(null)]));
  /** @type {Export[]} */
  const others = Object.keys(old.parameters?.[first] || {}).map((name) => [first, name]);
  for (const [container, name] of pace.some([...wanted, ...others]))
    parameters[container][name] = declarations.parametersOf(container, name);
  remember(containers.map((container) => recordOf(container, '.types')), {parameters, stamps});
  return parameters;
}

/** @param {string} source */
function fileOfUnits(source) {
  const record = recordOf(source, '.units');
  if (!isUpToDate(recall(record))) {
    const ts = findCompiler(source);
    const {system, stamps} = stampedSystem(ts);
    const units = compile(source, ts, system);
    Object.keys(units).forEach((file) => system.fileExists(file));
    remember([record], {units, stamps, warning: compilerWarning(source)});
  }
  return record;
}

/** @param {string[]} command */
function prepare([form, given, name]) {
  const isFile = form === 'file';
  const container = isFile ? fs.realpathSync(given) : given;
  const file = isFile && isTypeScript(given) ? fileOfUnits(container) : '';
  const from = isFile ? container : path.resolve('[setbve].ts');
  const parameters = declaredParameters([[container, name]], from)[container]?.[name] || [];
  return {file, parameters, warning: file && recall(file).warning};
}

exports.declaredParameters = declaredParameters;
if (require.main === module) {
  require('./copy.js').redirectRequire();
  try {
    process.stdout.write(JSON.stringify(prepare(process.argv.slice(2))));
  } catch (error) {
    process.stdout.write(error instanceof Error ? error.message : String(error));
    process.exitCode = 1;
  }
}
