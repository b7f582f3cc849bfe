// How TypeScript files are compiled and run. setbve compiles once, and its workers only run. An
// exported test of TypeScript holds a copy of this, and does both.
/** @param {(name: string) => any} require A test may be an ES module, which has none of its own. */
function defineTypeScript(require) {
  const fs = require('fs');
  const Module = require('module');
  const path = require('path');
  const {pathToFileURL} = require('url');

  const SYSTEM_COMPILER = '/usr/share/nodejs/typescript';

  /**
   * A file as CommonJS. `imports` has the path of each TypeScript file that it names, and null for
   * each other module.
   * @typedef {{code: string, imports: Record<string, string | null>}} Unit
   */

  /** @param {string} file */
  const isTypeScript = (file) => /(?<!\.d)\.([cm]?ts|tsx)$/.test(file);

  /** The compiler of the project that `file` is in, or else the system's. */
  function findCompiler(/** @type {string} */ file) {
    for (const name of ['typescript', SYSTEM_COMPILER]) {
      try {
        const ts = Module.createRequire(file)(name);
        if (ts.transpileModule) return ts;
      } catch (error) {
        continue;
      }
    }
    return null;
  }

  /** The settings of the project that `file` is in, and how its imports are found. */
  function projectOf(/** @type {any} */ ts, /** @type {string} */ file, system = ts.sys) {
    const config = ts.findConfigFile(path.dirname(file), system.fileExists);
    const host = {...system, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {}};
    const {baseUrl, paths, pathsBasePath, experimentalDecorators, useDefineForClassFields, target} =
      (config && ts.getParsedCommandLineOfConfigFile(config, {}, host)?.options) || {};
    const options = {
      baseUrl, paths, pathsBasePath, experimentalDecorators,
      useDefineForClassFields: useDefineForClassFields ?? !(target < ts.ScriptTarget.ES2022),
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      esModuleInterop: true,
      allowJs: true,
    };
    const search = {
      ...options,
      moduleResolution: ts.ModuleResolutionKind.Bundler ?? ts.ModuleResolutionKind.NodeJs,
    };
    /** @param {string} name @param {string} from */
    const resolve = (name, from) =>
      ts.resolveModuleName(name.replace(/\.([cm]?)tsx?$/, '.$1js'), from, search, system)
        .resolvedModule;
    return {options, resolve};
  }

  /** @param {any} ts @param {object} options @param {string} file @returns {string} */
  function transpile(ts, options, file) {
    const source = fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '').replace(/^#!/, '//');
    const {outputText, diagnostics} = ts.transpileModule(source, {
      fileName: file.replace(/\.[cm]ts$/, '.ts'),
      reportDiagnostics: true,
      compilerOptions: {...options, alwaysStrict: true, inlineSourceMap: true, inlineSources: true},
    });
    const fault = diagnostics.find((/** @type {any} */ diagnostic) => diagnostic.file);
    if (!fault) return outputText.replace(/\bimport\.meta(?=\.\w)/g, 'module.meta');
    // The syntax may be newer than the compiler.
    const flags = ['--loader=ts', '--format=cjs', '--target=es2022', '--sourcemap=inline',
      '--banner="use strict";', '--define:import.meta=module.meta'];
    const second = require('child_process').spawnSync('esbuild', flags,
      {input: source, encoding: 'utf8', maxBuffer: Infinity});
    if (second.status === 0) return second.stdout;
    const line = fault.file.getLineAndCharacterOfPosition(fault.start).line + 1;
    throw new Error(`${path.relative('.', file)}:${line}: ` +
      `${ts.flattenDiagnosticMessageText(fault.messageText, ' ')} (TypeScript ${ts.version})`);
  }

  /** The units of a file and of all that it imports, by their paths. */
  function compile(/** @type {string} */ entry, ts = findCompiler(entry), system = ts?.sys) {
    if (!ts) {
      throw new Error('no TypeScript compiler is found; npm install typescript, or install ' +
        'the package node-typescript');
    }
    const {options, resolve} = projectOf(ts, entry, system);
    /** @type {Record<string, Unit>} */
    const units = {};
    const files = new Set([entry]);
    for (const file of files) {
      const {code, imports} = (units[file] = {code: transpile(ts, options, file), imports: {}});
      for (const {fileName: name} of ts.preProcessFile(code, true, true).importedFiles) {
        const found = resolve(name, file)?.resolvedFileName;
        const own = found && isTypeScript(found) ? fs.realpathSync(found) : null;
        Object.assign(imports, {[name]: own});
        if (own) files.add(own);
      }
    }
    return units;
  }

  /** @param {string} file */
  const moduleAt = (file) => Object.assign(new Module(file), {
    filename: file,
    paths: Module._nodeModulePaths(path.dirname(file)),
    meta: {url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file)},
  });

  /**
   * What `require` is to give for `name`. An ES module can only be had by waiting for it.
   * @param {string} name @param {string} file @returns {Promise<() => unknown>}
   */
  async function fetchModule(name, file) {
    const importer = moduleAt(`${file}.cjs`);
    try {
      const exported = importer.require(name);
      return () => exported;
    } catch (error) {
      importer._compile('module.exports = (name) => import(name)', importer.filename);
      return importer.exports(name).then(
        (/** @type {object} */ namespace) => () => ({...namespace, __esModule: true}),
        () => () => importer.require(name));
    }
  }

  /** Runs the first of the units, and gives its exports. */
  async function run(/** @type {Record<string, Unit>} */ units) {
    const modules = new Map();
    /** @param {string} file */
    const exportsOf = (file) => {
      const unit = modules.get(file);
      // The block lets a file declare a `__dirname` of its own.
      if (!unit.loaded) Object.assign(unit, {loaded: true})._compile(`'use strict';{${
        units[file].code}\n}`, file);
      return unit.exports;
    };
    for (const [file, {imports}] of Object.entries(units)) {
      const sources = new Map();
      for (const [name, own] of Object.entries(imports))
        sources.set(name, own ? () => exportsOf(own) : await fetchModule(name, file));
      const unit = moduleAt(file);
      unit.require = (/** @type {string} */ name) =>
        sources.has(name) ? sources.get(name)() : Module.prototype.require.call(unit, name);
      modules.set(file, unit);
    }
    return {default: exportsOf(Object.keys(units)[0])};
  }

  return {isTypeScript, findCompiler, projectOf, transpile, compile, run};
}

module.exports = defineTypeScript(require);
