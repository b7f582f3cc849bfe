// Finds the calls with literal arguments in a project's tests, and in the examples of its JSDoc.
'use strict';
const {Thing, isFunction, pathOf} = require('./outline.js');
const {literal} = require('./parameters.js');
const {parse} = require('./project.js');

/** @typedef {import('./outline.js').Scope} Scope */

const MOST_CALLS = 40;
const MOST_ROWS = 20;
const MOST_CALL_CHARACTERS = 2000;

/** @param {any} node @returns {any[]} */
const childrenOf = (node) => Object.values(node).flat().filter((child) => child?.type);

/** @param {Scope} scope @param {any} node @returns {string} As JSON, or else nothing. */
function jsonOf(scope, node) {
  const {thing, isWhole} = scope.follow(pathOf(node));
  const value = literal(thing && isWhole ? thing.node : node);
  const json = JSON.stringify(value) ?? '';
  return /\\ud[89a-f]/.test(json) || /^-?Infinity$/.test(String(value)) ? '' : json;
}

/**
 * Binds a pattern to a row of a table of cases.
 * @param {Scope} scope
 */
function bindRow(scope, /** @type {any} */ pattern, /** @type {any} */ row) {
  if (pattern.elements && row?.elements) {
    pattern.elements.forEach((/** @type {any} */ part, /** @type {number} */ i) =>
      part && bindRow(scope, part, row.elements[i]));
  } else {
    scope.bind(pattern, row ? scope.evaluate(row) : new Thing(scope));
  }
}

exports.childrenOf = childrenOf;

exports.KnownCalls = class {
  constructor() {
    /** @type {Map<Thing, Map<string, boolean>>} With whether each is expected to throw. */
    this.calls = new Map();
    this.isExample = false;
  }

  /** Each is an Example of suts/binding/binding.h. Those that throw may have the wrong types. */
  of(/** @type {Thing} */ thing) {
    const calls = [...this.calls.get(thing) || []];
    const sound = calls.filter(([, throws]) => !throws);
    return (sound.length > 0 ? sound : calls).map(([call]) => call).slice(0, MOST_CALLS);
  }

  /** @param {import('./project.js').Source} source */
  readTest(source) {
    this.isExample = false;
    this.visit(source.scope.inner(), source.tree, false);
  }

  /** @param {import('./project.js').Source} source */
  readExamples(source) {
    this.isExample = true;
    for (const {value} of source.comments) {
      const text = value.replace(/^[ \t]*\* ?|```.*|<caption>.*<\/caption>/gm, '');
      for (const [, example] of text.matchAll(/@example\b([^]*?)(?=^\s*@\w|$(?![^]))/gm)) {
        const scope = source.scope.inner();
        if (this.readCode(scope, example)) continue;
        for (const line of example.split('\n')) this.readCode(scope, line.replace(/\s=>\s.*/, ''));
      }
    }
  }

  /**
   * Whether it is code.
   * @param {Scope} scope @param {string} text
   */
  readCode(scope, text) {
    try {
      this.visit(scope, parse(text).tree, false);
      return true;
    } catch (error) {
      return false;
    }
  }

  /** @param {Scope} scope @param {any} node @param {boolean} throws */
  visit(scope, node, throws) {
    if (/^(Import|Variable)Declaration$/.test(node.type)) scope.step(node);
    if (node.type === 'CallExpression') {
      this.note(scope, node, throws);
      const check = node.callee.property?.name ?? node.callee.name ?? '';
      throws = throws || /^(throws?|rejects|toThrow\w*)$/.test(check);
    }
    if (this.visitTable(scope, node, throws)) return;
    const inside = isFunction(node) ? scope.inner() : scope;
    for (const pattern of node.params || []) inside.bind(pattern, new Thing(inside));
    for (const child of childrenOf(node)) this.visit(inside, child, throws);
  }

  /**
   * Visits the body of a `for`, `forEach` or `test.each` once for each row, if the node is one.
   * @param {Scope} scope @param {any} node @param {boolean} throws
   */
  visitTable(scope, node, throws) {
    const callback = node.arguments?.find(isFunction);
    const isEach = node.callee?.callee?.property?.name === 'each';
    const table = node.type === 'ForOfStatement' ? node.right
      : isEach ? node.callee.arguments[0]
        : node.callee?.property?.name === 'forEach' && node.callee.object;
    const first = node.left?.declarations?.[0].id || callback?.params[0];
    const rows = table && first && scope.evaluate(table).node?.elements;
    for (const row of rows ? rows.slice(0, MOST_ROWS) : []) {
      const inside = scope.inner();
      bindRow(inside, isEach && row?.elements ? {elements: callback.params} : first, row);
      this.visit(inside, (callback || node).body, throws);
    }
    return rows?.length > 0;
  }

  /** @param {Scope} scope @param {any} node @param {boolean} throws */
  note(scope, {callee, arguments: given}, throws) {
    const path = pathOf(callee);
    let {thing, isWhole} = scope.follow(path);
    // An example calls the function as its package's users do, as in `_.chunk`.
    if (this.isExample && !(thing?.isObject && isWhole)) {
      const {scope: top, exports} = scope.outline;
      const name = path[path.length - 1];
      [thing, isWhole] = [top.names.get(name) || exports.members.get(name), true];
    }
    if (!thing || !isWhole || given.some((/** @type {any} */ {type}) => type === 'SpreadElement'))
      return;
    const values = given.map((/** @type {any} */ node) => jsonOf(scope, node));
    const call = JSON.stringify(values);
    if (values.some(Boolean) && call.length <= MOST_CALL_CHARACTERS)
      this.calls.set(thing, (this.calls.get(thing) || new Map()).set(call, throws));
  }
};
