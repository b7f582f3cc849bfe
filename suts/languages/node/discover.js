// Lists the definitions in JavaScript and TypeScript files, as suts/languages/definition.h
// describes. None of them is run.
'use strict';
const crypto = require('crypto');
const fs = require('fs');
const {KnownCalls, childrenOf} = require('./known_calls.js');
const {isFunction, pathOf} = require('./outline.js');
const {declaredParameters} = require('./prepare.js');
const {Project} = require('./project.js');
const {isTypeScript} = require('./typescript.js');

/** @typedef {import('./outline.js').Thing} Thing */
/** @typedef {import('./project.js').Source} Source */

const MOST_NESTING = 3; // Of an export within others.
const NOT_CODE = new Set(['start', 'end', 'loc', 'isArgument', 'isWrapper']);

/** @param {Thing} thing */
const sourceOf = (thing) => /** @type {Source} */ (thing.scope.outline);

/**
 * Syntax without its positions. Its dotted names are added to `paths`.
 * @returns {unknown}
 */
function codeOf(/** @type {any} */ node, /** @type {string[][]} */ paths) {
  if (Array.isArray(node)) return node.map((each) => codeOf(each, paths));
  if (!node?.type) return String(node);
  if (node.type === 'Literal') return typeof node.value === 'string' ? [node.value] : node.raw;
  const path = pathOf(node);
  if (path.length > 0) return paths.push(path) && path.join('.');
  if (node.callee?.name === 'require' || node.type === 'ImportExpression')
    paths.push(['', (node.source || node.arguments[0])?.value]);
  return Object.keys(node).filter((key) => !NOT_CODE.has(key)).map((key) =>
    (key === 'key' && !node.computed ? node.key.name ?? node.key.value : codeOf(node[key], paths)));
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
  /** @param {{path: string, is_test: boolean}[]} files */
  constructor(files) {
    this.project = new Project(files.map(({path}) => path));
    /** @param {boolean} isTest */
    const read = (isTest) => files.filter((file) => file.is_test === isTest)
      .map(({path}) => this.project.source(path));
    this.sources = new Set(read(false));
    this.calls = new KnownCalls();
    for (const source of this.sources) this.calls.readExamples(source);
    for (const test of read(true)) {
      try {
        this.calls.readTest(test);
      } catch (error) {
        continue; // The calls before the fault stand.
      }
    }
    /** @type {Map<Thing, string>} */
    this.exported = new Map([...this.sources].flatMap((source) =>
      [...exportedNames(source)].filter(([thing]) => sourceOf(thing) === source)));
    /** @type {Map<Thing, string>} */
    this.names = new Map(this.exported);
    this.taken = new Set([...this.names.keys()].map(this.subjectOf, this));
    this.declared = this.readTypes();
  }

  /** This also spares each function's first slice the reading. */
  readTypes() {
    const groups = new Map();
    /** @type {Record<string, Record<string, any[]>>} */
    const declared = {};
    for (const [thing, name] of this.exported) {
      const source = sourceOf(thing);
      if (!(isFunction(thing.node) || thing.node?.callee) || !mayHaveTypes(source)) continue;
      if (!groups.has(source)) groups.set(source, []);
      groups.get(source).push([source.file, name]);
    }
    const projects = new Map();
    /** Types that cannot be read are reported when the function is loaded. */
    const attempt = (/** @type {() => unknown} */ action) => {
      try {
        return action();
      } catch (error) {
        return null;
      }
    };
    for (const [{file}, wanted] of groups) {
      const settings = attempt(() => this.project.settingsOf(file));
      if (settings) projects.set(settings, [...projects.get(settings) || [], ...wanted]);
    }
    for (const wanted of projects.values())
      attempt(() => Object.assign(declared, declaredParameters(wanted, wanted[0][0])));
    return declared;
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
    const code = [codeOf(thing.code, paths), this.parametersOf(thing)];
    const named = paths.map((path) =>
      (path[0] ? thing.scope.follow(path).thing : source.imported(path[1])));
    const members = isFunction(thing.node) ? [thing.members.get('prototype')]
      : [...thing.members.values()];
    const used = /** @type {Thing[]} */ (
      [...new Set([source.loose, ...thing.rivals, ...members, ...named])].filter(Boolean));
    this.subjectOf(thing);
    const isListed = this.isListed(thing);
    const facts = {
      file: source.shown,
      name: this.names.get(thing),
      line: source.lineOf(thing.node),
      is_function: isListed,
      fingerprint: crypto.createHash('sha1').update(JSON.stringify(code)).digest('hex'),
      uses: used.map(this.subjectOf, this),
      ...(isListed && this.functionFacts(thing)),
    };
    return {facts, used};
  }

  * definitions() {
    const sources = [...this.sources];
    for (const {shown, problem} of sources) if (problem) yield {file: shown, reason: problem};
    const things = new Set(sources.flatMap(({problem, things}) =>
      (problem ? [] : things.filter(this.isListed, this))));
    for (const thing of things) this.subjectOf(thing);
    for (const thing of things) { // It grows by what is used.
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
}

const discovery = new Discovery(JSON.parse(fs.readFileSync(0, 'utf8')));
process.stdout.write(JSON.stringify([...discovery.definitions()]));
