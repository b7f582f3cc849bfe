// How TypeScript files are compiled and run. setbve compiles once, and its workers only run. An
// exported test of TypeScript holds a copy of this, and does both.
/**
 * @param {(name: string) => any} require A test may be an ES module, which has none of its own.
 * @param {(file: string) => string} counterpart As in copy.js.
 */
function defineTypeScript(require, counterpart = (file) => file) {
  const fs = require('fs');
  const Module = require('module');
  const path = require('path');
  const {pathToFileURL} = require('url');

  // The package of TypeScript 7 lacks the interface through which types are read.
  const COMPILERS = ['typescript', '@typescript/typescript6', '/usr/share/nodejs/typescript'];
  const ATTRIBUTES = /(?<=\b(?:from|import)\s*["'][^"'\n]+["']\s*)with\s*{[^{}]*}/g;

  /**
   * A file as CommonJS. `imports` has each module that it names, with its path if it is a unit or
   * if Node.js would not find it, and otherwise with null.
   * @typedef {{code: string, imports: Record<string, string | null>}} Unit
   */

  /** @param {string} file */
  const isTypeScript = (file) => /(?<!\.d)\.([cm]?ts|tsx)$/.test(file);

  /** @param {string} file */
  const isInstalled = (file) => /\/node(_modules|js)\//.test(file);

  /**
   * Nothing if it throws.
   * @template Result
   * @param {() => Result} action
   */
  function attempt(action) {
    try {
      return action();
    } catch (error) {
      return undefined;
    }
  }

  /** @param {string} name @param {string} file */
  const packageFor = (name, file) => attempt(() => Module.createRequire(file)(name));

  /** The compiler of the project that `file` is in, or else the system's. */
  function findCompiler(/** @type {string} */ file) {
    const name = COMPILERS.find((each) => packageFor(each, file)?.transpileModule);
    return name ? packageFor(name, file) : null;
  }

  /** @type {Map<unknown, any>} */
  const nativeCompilers = new Map();

  /** The project's TypeScript 7 or later, if this Node.js can load it. It runs as a process. */
  function findNativeCompiler(/** @type {string} */ file) {
    const API = packageFor('typescript/sync', file)?.API;
    if (API && !nativeCompilers.has(API))
      nativeCompilers.set(API, attempt(() => new API({cwd: process.cwd()})));
    return nativeCompilers.get(API);
  }

  /** A sentence for the user, if types are read by a compiler much older than the project's. */
  function compilerWarning(/** @type {string} */ file) {
    const own = packageFor('typescript', file);
    const ts = own && !own.transpileModule && findCompiler(file);
    if (!ts || parseInt(ts.version) >= 6) return '';
    return `types cannot be read through TypeScript ${own.version}, so they are read by ` +
      `${ts.version}, which misreads newer syntax; npm install --save-dev @typescript/typescript6`;
  }

  /**
   * What an entry of `exports` or `imports` in a package.json leads to.
   * @param {any} entry @param {string[]} conditions @returns {string | undefined}
   */
  function targetOf(entry, conditions) {
    if (typeof entry === 'string') return entry;
    return Object.entries(entry ?? {})
      .filter(([key]) => Array.isArray(entry) || ['node', 'default', ...conditions].includes(key))
      .map(([, each]) => targetOf(each, conditions)).find(Boolean);
  }

  /** @param {any} map @param {string} key @param {string[]} conditions */
  function lookUp(map, key, conditions) {
    const entries = Object.keys(map).some((each) => /^[.#]/.test(each)) ? map : {'.': map};
    if (key in entries) return targetOf(entries[key], conditions);
    const [start, end] = Object.keys(entries).map((pattern) => pattern.split('*'))
      .filter((ends) => ends.length === 2 && key.startsWith(ends[0]) && key.endsWith(ends[1]))
      .sort((a, b) => b[0].length - a[0].length || b[1].length - a[1].length)[0] ?? [];
    return start && targetOf(entries[`${start}*${end}`], conditions)
      ?.split('*').join(key.slice(start.length, key.length - end.length));
  }

  /**
   * The file that a package's `exports` or `imports` has for a name. Node.js tells that only for
   * the condition "require".
   * @param {string} name @param {string} from @param {string[]} conditions
   * @param {(file: string) => string | undefined} read
   */
  function exportedFile(name, from, conditions, read = (file) => fs.readFileSync(file, 'utf8')) {
    if (/^[./]/.test(name)) return undefined;
    const [root] = /^(@[^/]*\/)?[^/]*/.exec(name) || [''];
    for (let at = from; at !== path.dirname(at);) {
      at = path.dirname(at);
      for (const folder of [at, path.join(at, 'node_modules', root)]) {
        const facts = attempt(() => JSON.parse(read(path.join(folder, 'package.json')) ?? ''));
        if (!facts || (folder === at && name[0] !== '#' && facts.name !== root)) continue;
        const target = name[0] === '#' ? lookUp(facts.imports ?? {}, name, conditions)
          : lookUp(facts.exports ?? {}, `.${name.slice(root.length)}`, conditions);
        if (!target && folder === at) continue;
        return attempt(() => target && counterpart(fs.realpathSync(path.join(folder, target))));
      }
    }
    return undefined;
  }

  /** @type {WeakMap<object, Map<string, any>>} */
  const configs = new WeakMap();

  /**
   * The tsconfig.json nearest to a file, or the one among its references that includes the file.
   * @param {any} ts @param {string} file @returns {any} Its options.
   */
  function configOf(ts, file, system = ts.sys) {
    const known = configs.get(system) ?? new Map();
    configs.set(system, known);
    /** @param {string} config @param {boolean} listsFiles That is slow in a large project. */
    const read = (config, listsFiles) => {
      const host = {...system, onUnRecoverableConfigFileDiagnostic() {}};
      if (!listsFiles) host.readDirectory = () => [];
      if (!known.has(config + listsFiles))
        known.set(config + listsFiles, ts.getParsedCommandLineOfConfigFile(config, {}, host));
      return known.get(config + listsFiles);
    };
    const nearest = ts.findConfigFile(path.dirname(file), system.fileExists);
    const candidates = new Set(nearest && read(nearest, false)?.projectReferences ? [nearest] : []);
    for (const config of candidates) {
      const {fileNames = [], projectReferences = [], options} = Object(read(config, true));
      if (fileNames.includes(file)) return options;
      for (const each of projectReferences) candidates.add(ts.resolveProjectReferencePath(each));
    }
    return (nearest && read(nearest, false)?.options) || {};
  }

  /**
   * JSX becomes calls of the project's runtime. If none is installed, the file must still load.
   * @param {any} ts @param {any} config @param {string} file
   */
  function jsxOptions(ts, config, file) {
    const {jsx, jsxFactory, jsxFragmentFactory, jsxImportSource = 'react'} = config;
    const hasRuntime = () => attempt(() =>
      Module.createRequire(file).resolve(`${jsxImportSource}/jsx-runtime`));
    return jsx !== ts.JsxEmit.React && !jsxFactory && hasRuntime()
      ? {jsx: ts.JsxEmit.ReactJSX, jsxImportSource}
      : {jsx: ts.JsxEmit.React, jsxFactory, jsxFragmentFactory};
  }

  /** The settings of the project that `file` is in, and how its imports are found. */
  function projectOf(/** @type {any} */ ts, /** @type {string} */ file, system = ts.sys) {
    const config = configOf(ts, file, system);
    const {experimentalDecorators, useDefineForClassFields, target} = config;
    const options = {
      experimentalDecorators,
      useDefineForClassFields: useDefineForClassFields ?? !(target < ts.ScriptTarget.ES2022),
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      esModuleInterop: true,
      allowJs: true,
      ...jsxOptions(ts, config, file),
    };
    /** @param {string} name @param {string} from @returns {string | undefined} */
    const byCompiler = (name, from) => {
      const moduleResolution = ts.ModuleResolutionKind.Bundler ?? ts.ModuleResolutionKind.NodeJs;
      // A file of another workspace has `paths` of its own.
      const own = isInstalled(from) ? config : configOf(ts, from, system);
      const {baseUrl, paths, pathsBasePath} = own.paths || own.baseUrl ? own : config;
      const search = {
        ...options, baseUrl, paths, pathsBasePath, moduleResolution,
        resolveJsonModule: name.endsWith('.json'),
      };
      const found = ts.resolveModuleName(name.replace(/\.([cm]?)tsx?$/, '.$1js'), from, search,
        system).resolvedModule?.resolvedFileName;
      return found && counterpart(found);
    };
    /**
     * The file with a module's types.
     * @param {string} name @param {string} from
     */
    const typesOf = (name, from) => {
      const found = byCompiler(name, from);
      if (found && /\.([cm]?ts|tsx)$/.test(found)) return found;
      const exported = exportedFile(name, from, ['types', 'import', 'require'], system.readFile);
      return exported ?? found;
    };
    /**
     * The file with its code.
     * @param {string} name @param {string} from
     */
    const codeOf = (name, from) => {
      const found = byCompiler(name, from);
      if (found && isTypeScript(found)) return fs.realpathSync(found);
      const file = exportedFile(name, from, ['require'], system.readFile) ??
        exportedFile(name, from, ['import'], system.readFile) ??
        found?.replace(/\.d\.([cm]?)ts$/, '.$1js');
      return file && system.fileExists(file) ? fs.realpathSync(file) : undefined;
    };
    return {config, options, typesOf, codeOf};
  }

  /** CommonJS has no use for `with {type: 'json'}`, and older compilers cannot read it. */
  const withoutAttributes = (/** @type {string} */ source) =>
    source.replace(ATTRIBUTES, (clause) => clause.replace(/./g, ' '));

  /** @param {any} ts @param {object} options @param {string} file @returns {string} */
  function transpile(ts, options, file) {
    const text = fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '').replace(/^#!/, '//');
    const request = {
      fileName: file.replace(/\.[cm]?[jt]s$/, '.ts').replace(/\.jsx$/, '.tsx'),
      reportDiagnostics: true,
      compilerOptions: {...options, alwaysStrict: true, inlineSourceMap: true, inlineSources: true},
    };
    const finished = (/** @type {string} */ code) =>
      code.replace(/\bimport\.meta(?=\.\w)/g, 'module.meta');
    const native = attempt(() => findNativeCompiler(file)?.transpileModule(text, request));
    if (native && !native.diagnostics?.length) return finished(native.outputText);
    const source = withoutAttributes(text);
    let fault;
    for (const each of new Set([text, source])) { // The clause may have stood in a string.
      const {outputText, diagnostics} = ts.transpileModule(each, request);
      fault = diagnostics.find((/** @type {any} */ diagnostic) => diagnostic.file);
      if (!fault) return finished(outputText);
    }
    // The syntax may be newer than the compiler.
    const flags = [`--loader=${path.extname(request.fileName).slice(1)}`, '--format=cjs',
      '--target=es2022', '--sourcemap=inline', '--banner="use strict";',
      '--define:import.meta=module.meta'];
    if (Object(options).jsx === ts.JsxEmit.ReactJSX)
      flags.push('--jsx=automatic', `--jsx-import-source=${Object(options).jsxImportSource}`);
    const second = require('child_process').spawnSync('esbuild', flags,
      {input: source, encoding: 'utf8', maxBuffer: Infinity});
    if (second.status === 0) return second.stdout;
    const line = fault.file.getLineAndCharacterOfPosition(fault.start).line + 1;
    throw new Error(`${path.relative('.', file)}:${line}: ` +
      `${ts.flattenDiagnosticMessageText(fault.messageText, ' ')} (TypeScript ${ts.version})`);
  }

  /**
   * Whether Node.js finds a module by itself.
   * @param {string} name @param {string} from
   */
  const isFoundByNode = (name, from) =>
    attempt(() => Module.createRequire(from).resolve(name)) || exportedFile(name, from, ['import']);

  /**
   * Whether Node.js takes a file for an ES module.
   * @param {string} file @param {any} system
   */
  function isModule(file, system) {
    let facts;
    for (let at = file; !facts && at !== path.dirname(at);)
      facts = system.readFile(path.join((at = path.dirname(at)), 'package.json'));
    return file.endsWith('.mjs') || (file.endsWith('.js') && /"type"\s*:\s*"module"/.test(facts));
  }

  /** The units of a file and of all that it imports, by their paths. */
  function compile(/** @type {string} */ entry, ts = findCompiler(entry), system = ts?.sys) {
    if (!ts) {
      throw new Error('no TypeScript compiler is found; npm install typescript, or install ' +
        'the package node-typescript');
    }
    const {options, codeOf} = projectOf(ts, entry, system);
    /** @param {string} code @returns {string[]} */
    const importsOf = (code) => ts.preProcessFile(code, true, true).importedFiles
      .map((/** @type {any} */ {fileName}) => fileName);
    /**
     * JavaScript is compiled only if it was written for a bundler, and Node.js cannot run it.
     * @param {string} file @returns {boolean}
     */
    const needsCompiling = (file, seen = new Set()) => {
      if (isTypeScript(file)) return true;
      if (isInstalled(file) || !/\.([cm]?js|jsx)$/.test(file) || seen.has(file)) return false;
      seen.add(file);
      const text = system.readFile(file);
      const hasImports = ts.isExternalModule(ts.createSourceFile(file, text, options.target));
      if (file.endsWith('.jsx') || (hasImports && !isModule(file, system))) return true;
      return importsOf(text).some((name) => {
        const found = codeOf(name, file);
        const isInexact = hasImports && name[0] === '.' && !/\.([cm]?js|json)$/.test(name);
        return found && (isInexact || !isFoundByNode(name, file) || needsCompiling(found, seen));
      });
    };
    /** @type {Record<string, Unit>} */
    const units = {};
    const files = new Set([entry]);
    for (const file of files) {
      const settings = file.endsWith('x') ? projectOf(ts, file, system).options : options;
      const {code, imports} = (units[file] = {code: transpile(ts, settings, file), imports: {}});
      for (const name of importsOf(code)) {
        const found = codeOf(name, file);
        if (found && !files.has(found) && needsCompiling(found)) files.add(found);
        const isOurs = found && (files.has(found) || !isFoundByNode(name, file));
        Object.assign(imports, {[name]: isOurs ? found : null});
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

  // The block lets a file declare a `__dirname` of its own.
  const asUnit = (/** @type {string} */ code) => `'use strict';{${code}\n}`;
  const isUnit = (/** @type {string} */ text) => text.startsWith("'use strict';{");

  const modules = new Map(); // Functions in one worker share them.

  /** Runs the first of the units, and gives its exports. */
  async function run(/** @type {Record<string, Unit>} */ units) {
    /** @param {string} file */
    const exportsOf = (file) => {
      const unit = modules.get(file);
      if (!unit.loaded)
        Object.assign(unit, {loaded: true})._compile(asUnit(units[file].code), file);
      return unit.exports;
    };
    for (const [file, {imports}] of Object.entries(units)) {
      if (modules.has(file)) continue;
      const sources = new Map();
      for (const [name, own] of Object.entries(imports)) {
        sources.set(name,
          own && own in units ? () => exportsOf(own) : await fetchModule(own ?? name, file));
      }
      const unit = moduleAt(file);
      unit.require = (/** @type {string} */ name) =>
        sources.has(name) ? sources.get(name)() : Module.prototype.require.call(unit, name);
      modules.set(file, unit);
    }
    return {default: exportsOf(Object.keys(units)[0])};
  }

  return {
    attempt, isTypeScript, isInstalled, findCompiler, compilerWarning, exportedFile, projectOf,
    withoutAttributes, transpile, compile, asUnit, isUnit, run,
  };
}

module.exports = defineTypeScript(require, require('./copy.js').counterpart);
