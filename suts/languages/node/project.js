// Parses a project's files, and finds those that they import.
'use strict';
const fs = require('fs');
const Module = require('module');
const path = require('path');
const {Outline} = require('./outline.js');
const {Parser} = require('./parser.js');
const {
  attempt, exportedFile, findCompiler, isInstalled, isTypeScript, projectOf, transpile,
} = require('./typescript.js');

const MOST_CHARACTERS = 3e6;
const LONGEST_MEAN_LINE = 500;
const EXTENSIONS = ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '/index.js', '/index.ts'];

/** Whether it is a module or a script, which only its package may tell. */
function parse(/** @type {string} */ text) {
  const faults = [];
  for (const sourceType of ['module', 'script']) {
    /** @type {any[]} */
    const comments = [];
    try {
      const tree = Parser.parse(text, {
        sourceType, ecmaVersion: 'latest', locations: true, onComment: comments,
        allowHashBang: true, allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true,
      });
      return {tree, comments};
    } catch (error) {
      faults.push(Object(error));
    }
  }
  throw faults[Number(faults[1].pos > faults[0].pos)];
}

/** @param {string} file */
const isFile = (file) => fs.existsSync(file) && fs.statSync(file).isFile();

/**
 * Whether a tsconfig.json lies above it.
 * @param {string} place @returns {boolean}
 */
const hasConfig = (place) => place !== path.dirname(place) &&
  (isFile(path.join(path.dirname(place), 'tsconfig.json')) || hasConfig(path.dirname(place)));

/** A file, with its outline. TypeScript is read as it has been compiled. */
class Source extends Outline {
  /** @param {string} file @param {string} shown @param {Project} project */
  constructor(file, shown, project) {
    super(file, (name, isRequired) => project.imported(name, file, isRequired));
    this.shown = shown;
    this.problem = '';
    this.text = '';
    /** @type {any} */
    this.tree = {type: 'Program', body: []};
    /** @type {any[]} */
    this.comments = [];
    /** @type {any} */
    this.map = null;
    /** @type {Set<Source>} */
    this.importers = new Set();
  }

  /** @param {Project} project */
  read(project) {
    try {
      let text = (this.text = fs.readFileSync(this.file, 'utf8').replace(/^\ufeff/, ''));
      if (text.length > MOST_CHARACTERS) throw new Error('it is too large');
      if (/\.min\.[cm]?js$/.test(this.file) ||
          text.length > 20 * LONGEST_MEAN_LINE &&
          text.length > LONGEST_MEAN_LINE * text.split('\n').length) {
        this.problem = 'it is minified'; // kMinified of engine/scan/standing.cc.
        return;
      }
      if (/\.d\.[cm]?ts$|\.json$/.test(this.file)) {
        this.exports.code.push(text);
        return;
      }
      if (isTypeScript(this.file) || this.file.endsWith('.jsx')) text = this.compile(project);
      Object.assign(this, parse(text));
      this.scope.run(this.tree.body);
    } catch (error) {
      this.problem = `it does not parse: ${Object(error).message}`;
    } finally {
      this.isComplete = true;
    }
  }

  /** @param {Project} project */
  compile(project) {
    const {ts, options} = project.settingsOf(this.file);
    const text = transpile(ts, options, this.file);
    const map = Buffer.from(text.slice(text.lastIndexOf(',') + 1), 'base64');
    this.map = new Module.SourceMap(JSON.parse(map.toString()));
    return text;
  }

  /** Whether a compiler has put it there, as it does `__createBinding`. */
  isCompilersOwn(/** @type {import('./outline.js').Thing} */ {node, label}) {
    return this.map ? this.lineOf(node) === 0 : this.text.includes(`(this && this.${label}) ||`);
  }

  /** @param {any} node @returns {number} */
  lineOf(node) {
    if (!node?.loc) return 0;
    const {line, column} = node.loc.start;
    return this.map ? (this.map.findEntry(line - 1, column).originalLine ?? -1) + 1 : line;
  }
}

class Project {
  /**
   * @param {string[]} paths Those that the user knows the files by.
   * @param {import('./progress.js').Progress} [progress]
   */
  constructor(paths, progress) {
    this.progress = progress;
    this.shown = new Map(paths.map((file) => [fs.realpathSync(file), file]));
    /** @type {Map<string, Source>} */
    this.sources = new Map();
    this.isLate = () => false;
    /** @type {Set<Source>} Those that were asked for too late, and so have been left empty. */
    this.unread = new Set();
    this.settings = new Map(); // By compiler and tsconfig.json.
    this.settingsByFile = new Map();
  }

  /** @param {string} file A real path. */
  shownOf(file) {
    return this.shown.get(file) ?? path.relative('.', file);
  }

  /** @param {string} given */
  source(given) {
    const file = fs.realpathSync(given);
    const known = this.sources.get(file);
    if (known) return known;
    const source = new Source(file, this.shownOf(file), this);
    this.sources.set(file, source); // Imports may lead back here.
    const {progress} = this;
    if (this.isLate()) this.unread.add(source);
    else if (!progress) source.read(this);
    else if (!progress.skipped.has(source.shown))
      progress.reading(source.shown, () => source.read(this));
    return source;
  }

  /**
   * Reads no file once `isLate` holds, since one file may import the whole project. Whatever lacks
   * an import for that reason is forgotten afterwards.
   * @param {() => boolean} isLate @param {() => void} work
   */
  readUntil(isLate, work) {
    this.isLate = isLate;
    work();
    this.isLate = () => false;
    for (const source of this.unread) { // It grows by their importers.
      this.sources.delete(source.file);
      for (const importer of source.importers) this.unread.add(importer);
    }
    this.unread.clear();
  }

  /** The compiler and its settings. Files that share a tsconfig.json get the same object. */
  settingsOf(/** @type {string} */ file) {
    if (this.settingsByFile.has(file)) return this.settingsByFile.get(file);
    // Loading it is slow, and no fault of the file's.
    const ts = this.progress && this.settings.size === 0
      ? this.progress.reading('', () => findCompiler(file)) : findCompiler(file);
    if (!ts) throw new Error('no TypeScript compiler is found; npm install typescript');
    const project = projectOf(ts, file);
    const key = `${ts.version} ${project.config.configFilePath} ${project.options.jsx}`;
    if (!this.settings.has(key)) this.settings.set(key, {ts, ...project});
    this.settingsByFile.set(file, this.settings.get(key));
    return this.settings.get(key);
  }

  /**
   * Nothing for an installed package.
   * @param {string} name @param {string} from @param {boolean} isRequired Or else it is imported.
   */
  imported(name, from, isRequired) {
    const stem = path.resolve(path.dirname(from), name.replace(/\.[cm]?js$/, ''));
    const byCompiler = () => this.settingsOf(from).codeOf(name, from);
    const ways = [
      () => isTypeScript(from) && byCompiler(),
      () => !isRequired && exportedFile(name, from, ['import']),
      () => Module.createRequire(from).resolve(name),
      () => name.startsWith('.') && EXTENSIONS.map((extension) => stem + extension).find(isFile),
      () => hasConfig(from) && byCompiler(), // JavaScript among TypeScript may use `paths`.
    ];
    for (const way of ways) {
      const file = attempt(way);
      if (!file || !path.isAbsolute(file) || !/(?<!\.d)\.([cm]?[jt]s|[jt]sx|json)$/.test(file))
        continue;
      const isOwn = this.shown.has(file) || name.startsWith('.') || !isInstalled(file);
      const source = isOwn && attempt(() => this.source(file));
      const importer = this.sources.get(from);
      if (source && importer) source.importers.add(importer);
      return source || undefined;
    }
    return undefined;
  }
}

module.exports = {Project, Source, parse};
