// Parses a project's files, and finds those that they import.
'use strict';
const fs = require('fs');
const Module = require('module');
const path = require('path');
// @ts-ignore: the build puts it beside this file.
const acorn = require('./acorn.js');
const {Outline} = require('./outline.js');
const {findCompiler, isTypeScript, projectOf, transpile} = require('./typescript.js');

const MOST_CHARACTERS = 3e6;
const LONGEST_MEAN_LINE = 500;
const EXTENSIONS = ['.js', '.ts', '.tsx', '.mjs', '.cjs', '/index.js', '/index.ts'];

/** Whether it is a module or a script, which only its package may tell. */
function parse(/** @type {string} */ text) {
  const faults = [];
  for (const sourceType of ['module', 'script']) {
    /** @type {any[]} */
    const comments = [];
    try {
      const tree = acorn.parse(text, {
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

/** A file, with its outline. TypeScript is read as it has been compiled. */
class Source extends Outline {
  /** @param {string} file @param {string} shown @param {Project} project */
  constructor(file, shown, project) {
    super(file, (name) => project.imported(name, file));
    this.shown = shown;
    this.problem = '';
    this.text = '';
    /** @type {any} */
    this.tree = {type: 'Program', body: []};
    /** @type {any[]} */
    this.comments = [];
    /** @type {any} */
    this.map = null;
  }

  /** @param {Project} project */
  read(project) {
    try {
      let text = (this.text = fs.readFileSync(this.file, 'utf8').replace(/^\ufeff/, ''));
      if (text.length > MOST_CHARACTERS) throw new Error('it is too large');
      if (/\.min\.[cm]?js$/.test(this.file) ||
          text.length > 20 * LONGEST_MEAN_LINE &&
          text.length > LONGEST_MEAN_LINE * text.split('\n').length) {
        this.problem = 'it is minified';
        return;
      }
      if (/\.d\.[cm]?ts$|\.json$/.test(this.file)) {
        this.exports.code.push(text);
        return;
      }
      if (isTypeScript(this.file)) text = this.compile(project);
      Object.assign(this, parse(text));
      this.scope.run(this.tree.body);
    } catch (error) {
      this.problem = `it does not parse: ${Object(error).message}`;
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

  /** @param {any} node @returns {number} */
  lineOf(node) {
    if (!node?.loc) return 0;
    const {line, column} = node.loc.start;
    return this.map ? (this.map.findEntry(line - 1, column).originalLine ?? -1) + 1 : line;
  }
}

class Project {
  /** @param {string[]} paths Those that the user knows the files by. */
  constructor(paths) {
    this.shown = new Map(paths.map((file) => [fs.realpathSync(file), file]));
    /** @type {Map<string, Source>} */
    this.sources = new Map();
    this.settings = new Map();
  }

  /** @param {string} given */
  source(given) {
    const file = fs.realpathSync(given);
    let source = this.sources.get(file);
    if (!source) {
      source = new Source(file, this.shown.get(file) ?? path.relative('.', file), this);
      this.sources.set(file, source); // Imports may lead back here.
      source.read(this);
    }
    return source;
  }

  /** The compiler and its settings. Files that share a tsconfig.json get the same object. */
  settingsOf(/** @type {string} */ file) {
    const ts = findCompiler(file);
    if (!ts) throw new Error('no TypeScript compiler is found; npm install typescript');
    const key = ts.version + ts.findConfigFile(path.dirname(file), ts.sys.fileExists);
    if (!this.settings.has(key)) this.settings.set(key, {ts, ...projectOf(ts, file)});
    return this.settings.get(key);
  }

  /**
   * Nothing for an installed package.
   * @param {string} name @param {string} from
   */
  imported(name, from) {
    const stem = path.resolve(path.dirname(from), name.replace(/\.[cm]?js$/, ''));
    const ways = [
      () => isTypeScript(from) && this.settingsOf(from).resolve(name, from).resolvedFileName,
      () => Module.createRequire(from).resolve(name),
      () => name.startsWith('.') && EXTENSIONS.map((extension) => stem + extension).find(isFile),
    ];
    for (const way of ways) {
      try {
        const file = way();
        if (!file || !path.isAbsolute(file) || !/(?<!\.d)\.([cm]?[jt]s|tsx|json)$/.test(file))
          continue;
        const isOwn = this.shown.has(file) || name.startsWith('.') ||
          !/\/node(_modules|js)\//.test(file);
        return isOwn ? this.source(file) : undefined;
      } catch (error) {
        continue;
      }
    }
    return undefined;
  }
}

module.exports = {Project, Source, parse};
