// Lists the definitions in JavaScript and TypeScript files, as suts/languages/definition.h
// describes. None of them is run.
'use strict';
const crypto = require('crypto');
const fs = require('fs');
const {redirectRequire} = require('./copy.js');
const {KnownCalls, childrenOf} = require('./known_calls.js');
const {isFunction, keyOf, pathOf} = require('./outline.js');
const {declaredParameters} = require('./prepare.js');
const {Progress, tell} = require('./progress.js');
const {Project} = require('./project.js');
const {attempt, compilerWarning, isInstalled, isTypeScript} = require('./typescript.js');

/** @typedef {import('./outline.js').Thing} Thing */
/** @typedef {import('./project.js').Source} Source */
/** @typedef {{path: string, is_test: boolean}} SourceFile */

const MOST_NESTING = 3; // Of an export within others.
// The share of the time by which each step ends. The rest is for describing what has been read.
const [SOURCES_END, TESTS_END, TYPES_END] = [0.45, 0.55, 0.9];
const NOT_CODE = new Set(['start', 'end', 'loc', 'isArgument', 'isWrapper']);

/** @param {Thing} thing */
const sourceOf = (thing) => /** @type {Source} */ (thing.scope.outline);

/**
 * All of the syntax but its positions and its choice of quotes. Its dotted names are added to
 * `paths`, and the modules that it loads as ['', NAME, HOW].
 * @returns {unknown}
 */
function codeOf(/** @type {any} */ node, /** @type {string[][]} */ paths) {
  if (Array.isArray(node)) return node.map((each) => codeOf(each, paths));
  if (typeof node !== 'object' || node === null) return node;
  if (node.type === 'Literal') return typeof node.value === 'string' ? [node.value] : node.raw;
  const path = pathOf(node);
  if (path.length > 0) paths.push(path);
  if (node.callee?.name === 'require' || node.type === 'ImportExpression')
    paths.push(['', (node.source || node.arguments[0])?.value, node.callee?.name]);
  return Object.keys(node).filter((key) => !NOT_CODE.has(key)).map((key) => {
    if (key === 'key' && !node.computed) return keyOf(node);
    // The parts of a dotted name are no uses of their own.
    const isPart = path.length > 0 && node.type !== 'SequenceExpression';
    return codeOf(node[key], isPart || (key === 'property' && !node.computed) ? [] : paths);
  });
}

/** @param {unknown} code */
const hashOf = (code) => crypto.createHash('sha1').update(JSON.stringify(code)).digest('hex');

/** @type {Map<Thing, string>} */
const marks = new Map();

/**
 * Tells a thing from the others that a name might stand for, wherever it stands.
 * @param {Thing | undefined} thing
 */
function markOf(thing) {
  if (thing && !marks.has(thing)) marks.set(thing, hashOf([thing.label, codeOf(thing.code, [])]));
  return thing && marks.get(thing);
}

/**
 * The shortest name by which each of a file's things is exported.
 * @param {Source} source
 */
function exportedNames({exports}) {
  /** @type {Map<Thing, string[]>} */
  const paths = new Map([[exports, []]]);
  for (const [thing, path] of paths) {
    const members = [...thing.members].sort(([a], [b]) => +(a === 'default') - +(b === 'default'));
    for (const [key, member] of path.length < MOST_NESTING ? members : []) {
      if (paths.has(member) || !/^[\p{ID_Continue}$]+$/u.test(key) || key === 'prototype') continue;
      paths.set(member, [...path, key]);
    }
  }
  return new Map([...paths].map(([thing, path]) => [thing, path.join('.') || 'default']));
}

/**
 * Such as `Money.format`.
 * @param {Thing} thing @returns {string}
 */
function labelOf({label, owner}) {
  const outer = owner && owner.label !== 'exports' ? labelOf(owner) : '';
  return [outer, label === 'prototype' ? '' : label].filter(Boolean).join('.');
}

/** @param {any} node @param {(node: any) => boolean} test @returns {boolean} */
const holds = (node, test) => test(node) || childrenOf(node).some((child) => holds(child, test));

/**
 * As MayHaveTypes in node.cc.
 * @param {Source} source
 */
const mayHaveTypes = ({file, text}) => isTypeScript(file) || /@param|@type/.test(text) ||
  fs.existsSync(file.replace(/\.([cm]?)js$/, '.d.$1ts'));

/** Why a function is sure to be refused, if it is. Any doubt is left to the worker. */
function reasonFor(/** @type {Thing} */ thing, /** @type {any[]} */ declared) {
  const {params, body} = thing.node;
  if (thing.members.get('prototype')?.members.size) return 'it is a constructor';
  if (!params) return '';
  const named = params.filter((/** @type {any} */ {type}) => type !== 'RestElement');
  if (named.length === 0 && declared.length === 0) {
    const isOpen = params.length > 0 || holds(body, ({name}) => name === 'arguments');
    return isOpen ? 'it has no named parameters' : 'it has no parameters';
  }
  for (let i = 0; i < named.length; i++) {
    const [{name}, facts] = [named[i], declared[i]];
    const isCalled = () => holds(body, ({callee}) => callee?.name === name) &&
      !holds(body, ({operator, argument, test, left}) =>
        [operator && argument, test, left].some((node) => node?.name === name));
    const unusable = facts ? !('default' in facts) && facts.unusable
      : name && isCalled() && 'a function';
    if (unusable)
      return `no value can be made for the parameter ${facts?.name ?? name}, which is ${unusable}`;
  }
  return '';
}

class Discovery {
  /** @param {{files: SourceFile[], skipped: string[], seconds: number}} request */
  constructor(request) {
    const progress = (this.progress = new Progress(request));
    this.project = new Project(request.files.map(({path}) => path), progress);
    /** @param {boolean} isTest */
    const pathsOf = (isTest) =>
      request.files.filter((file) => file.is_test === isTest).map(({path}) => path);
    this.sources = this.readSources(pathsOf(false));
    this.calls = new KnownCalls();
    for (const source of this.sources)
      progress.reading(source.shown, () => this.calls.readExamples(source));
    this.readTests(pathsOf(true));
    /** @type {Map<Thing, string>} */
    this.exported = new Map([...this.sources].flatMap((source) =>
      [...exportedNames(source)].filter(([thing]) => sourceOf(thing) === source)));
    /** @type {Map<Thing, string>} */
    this.names = new Map(this.exported);
    this.taken = new Set([...this.names.keys()].map(this.subjectOf, this));
    /** @type {Record<string, Record<string, any[]>>} */
    this.declared = {};
    this.readTypes();
  }

  /** @param {string[]} paths @returns {Set<Source>} Those that there was time for. */
  readSources(paths) {
    const {progress, project} = this;
    project.readUntil(() => progress.isPast(SOURCES_END), () => {
      for (const path of progress.until(SOURCES_END, paths)) project.source(path);
    });
    return new Set(paths.flatMap((path) => project.sources.get(fs.realpathSync(path)) ?? []));
  }

  /** @param {string[]} paths */
  readTests(paths) {
    const {progress, project} = this;
    project.readUntil(() => progress.isPast(TESTS_END), () => {
      for (const path of progress.until(TESTS_END, paths)) {
        // The calls before a fault stand.
        progress.reading(path, () => attempt(() => this.calls.readTest(project.source(path))));
        if (project.unread.size === 0) tell({finished: [path]});
      }
    });
  }

  /** The functions whose types may be declared, for each compiler and tsconfig.json. */
  wantedTypes() {
    /** @type {Map<Source, any>} */
    const settings = new Map();
    /** @type {Map<unknown, [string, string][]>} */
    const projects = new Map();
    for (const [thing, name] of this.exported) {
      const source = sourceOf(thing);
      if (!(isFunction(thing.node) || thing.node?.callee)) continue;
      if (!settings.has(source)) {
        settings.set(source,
          mayHaveTypes(source) && attempt(() => this.project.settingsOf(source.file)));
      }
      const project = settings.get(source);
      if (project && !projects.has(project)) projects.set(project, []);
      projects.get(project)?.push([source.file, name]);
    }
    return [...projects.values()];
  }

  /**
   * This also spares each function's first slice the reading. A file whose types there is no time
   * for is no longer among the sources.
   */
  readTypes() {
    const {progress, project} = this;
    const projects = this.wantedTypes();
    const unread = new Set(projects.flat());
    /** @type {import('./prepare.js').Pace} */
    const pace = {
      admits(file) {
        const shown = project.shownOf(file);
        const isOwn = project.sources.has(file) || (!isInstalled(file) && fs.existsSync(file));
        if (progress.skipped.has(shown)) return false;
        progress.turnTo(isOwn ? shown : '');
        return true;
      },
      * some(wanted) {
        for (const each of progress.until(TYPES_END, wanted)) {
          progress.turnTo(project.shownOf(each[0]));
          yield each;
        }
      },
    };
    for (const wanted of progress.until(TYPES_END, projects)) {
      const [[first]] = wanted;
      const warning = compilerWarning(first);
      if (warning) tell({warning});
      // Types that cannot be read are reported when the function is loaded.
      const declared = attempt(() => declaredParameters(wanted, first, pace));
      progress.turnTo('');
      Object.assign(this.declared, declared);
      for (const each of wanted) if (!declared || declared[each[0]]?.[each[1]]) unread.delete(each);
    }
    for (const [file] of unread) this.sources.delete(project.source(file));
  }

  /** @param {Thing} thing @returns {string} */
  subjectOf(thing) {
    const {shown} = sourceOf(thing);
    if (!this.names.has(thing)) {
      const label = labelOf(thing) || '(code)';
      let name = label;
      for (let n = 2; this.taken.has(`${shown}:${name}`); n++) name = `${label}(${n})`;
      this.taken.add(`${shown}:${name}`);
      this.names.set(thing, name);
    }
    return `${shown}:${this.names.get(thing)}`;
  }

  /** @param {Thing} thing @returns {any[]} */
  parametersOf(thing) {
    const facts = this.declared[sourceOf(thing).file]?.[this.exported.get(thing) ?? ''];
    return Array.isArray(facts) ? facts : [];
  }

  /** One that a call makes, as `memoize` does, is known by its types or by its uses. */
  isListed(/** @type {Thing} */ thing) {
    if (!this.sources.has(sourceOf(thing)) || !thing.label) return false;
    if (!this.exported.has(thing) && sourceOf(thing).isCompilersOwn(thing)) return false;
    if (isFunction(thing.node)) return !thing.node.isWrapper;
    return Boolean(thing.node?.callee) && this.exported.has(thing) &&
      this.parametersOf(thing).length + this.calls.of(thing).length > 0;
  }

  /** @param {Thing} thing */
  functionFacts(thing) {
    if (thing.owner?.label === 'prototype' && !this.exported.has(thing))
      return {reason: 'it is a method that needs an instance'};
    const name = this.exported.get(thing);
    if (!name)
      return {reason: labelOf(thing).includes('#') ? 'it is private' : 'it is not exported'};
    const above = thing.node.loc.start.line - 1;
    const comment = sourceOf(thing).comments.find(({loc}) => loc.end.line === above);
    const isPrivate = /(^|\.)_/.test(name) || /@(private|internal)\b/.test(comment?.value);
    return {
      reason: reasonFor(thing, this.parametersOf(thing)),
      opt_in: isPrivate ? 'it is private' : '',
      calls: this.calls.of(thing),
    };
  }

  /**
   * A definition, and the things that it uses.
   * @param {Thing} thing
   */
  describe(thing) {
    const source = sourceOf(thing);
    /** @type {string[][]} */
    const paths = [];
    const syntax = codeOf(thing.code, paths);
    const named = paths.flatMap((path) => {
      if (!path[0]) return [source.imported(path[1], Boolean(path[2]))];
      const along = path.map((_, i) => thing.scope.follow(path.slice(0, i + 1)).thing);
      return [along.pop(), ...along.flatMap((owner) => owner?.rivals ?? [])];
    });
    const members = [...thing.members]
      .filter(([key]) => !isFunction(thing.node) || key === 'prototype');
    const parts = [...thing.rivals, ...members.map(([, member]) => member), ...named];
    // The sum over all that is used would not change if two names swapped their meanings.
    const code = [syntax, this.parametersOf(thing), members.map(([key]) => key), parts.map(markOf)];
    const used = /** @type {Thing[]} */ ([...new Set([source.loose, ...parts])].filter(Boolean));
    this.subjectOf(thing);
    const isListed = this.isListed(thing);
    const facts = {
      file: source.shown,
      name: this.names.get(thing),
      line: source.lineOf(thing.node),
      is_function: isListed,
      fingerprint: hashOf(code),
      uses: used.map(this.subjectOf, this),
      ...(isListed && this.functionFacts(thing)),
    };
    return {facts, used};
  }

  /**
   * Those of a file, with all that they use.
   * @param {Source} source @param {Set<Thing>} described Those that need not be given again.
   */
  * definitions(source, described) {
    if (source.problem) yield {file: source.shown, reason: source.problem};
    const things = new Set(source.problem ? [] : source.things.filter(this.isListed, this));
    for (const thing of things) { // It grows by what is used.
      if (described.has(thing)) continue;
      described.add(thing);
      this.progress.turnTo(sourceOf(thing).shown);
      try {
        const {facts, used} = this.describe(thing);
        for (const each of used) things.add(each);
        yield facts;
      } catch (error) {
        yield {
          file: sourceOf(thing).shown, name: this.names.get(thing),
          is_function: this.isListed(thing), reason: `its code cannot be read: ${error}`,
        };
      }
    }
  }

  report() {
    for (const {things} of this.sources)
      for (const thing of things.filter(this.isListed, this)) this.subjectOf(thing);
    const described = new Set();
    for (const source of this.sources)
      tell({definitions: [...this.definitions(source, described)], finished: [source.shown]});
  }
}

try {
  redirectRequire();
  new Discovery(JSON.parse(fs.readFileSync(0, 'utf8'))).report();
} catch (error) {
  process.stderr.write(`${error}\n`); // Node.js would end its own message with its version.
  process.exitCode = 1;
}
