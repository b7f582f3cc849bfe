// Cuts JavaScript into the segments of suts/languages/outline.h, and says where to mark each.
'use strict';
const crypto = require('crypto');
const {childrenOf} = require('./known_calls.js');
const {isFunction, keyOf} = require('./outline.js');

const MARK = '__setbve_mark__(%d)';
const FILE_NAME = /^[\w.-]*\w\.\w+$/;
const NOT_CODE = new Set(['start', 'end', 'loc', 'raw', 'shorthand', 'expression']);
// The fields that hold an operand which may be skipped, and those that hold statements.
const SKIPPABLE = new Set(['ConditionalExpression.consequent', 'ConditionalExpression.alternate',
  'LogicalExpression.right', 'AssignmentPattern.right', 'ForStatement.update',
  'DoWhileStatement.test']);
const LOGICAL_ASSIGNMENT = /^(&&|\|\||\?\?)=$/;
const BRANCHES = /^((If|For\w*|While|DoWhile|With)Statement\.(consequent|alternate|body))$/;
const LISTS = /^(BlockStatement\.body|StaticBlock\.body|SwitchCase\.consequent)$/;

/**
 * @typedef {{name: string, is_local?: boolean, owner?: string}} Mention
 * @typedef {object} Context Where some code stands.
 * @property {number} part
 * @property {string} nesting The blocks around it.
 * @property {boolean} isLoading It is in no function that is called later.
 * @property {Set<string>} variables Those of the functions around it.
 * @property {string} owner The class around it.
 */

/** @param {any} pattern @returns {string[]} The names that it binds. */
function namesIn(pattern) {
  if (pattern.type === 'Identifier') return [pattern.name];
  const parts = pattern.properties || pattern.elements ||
    [pattern.value || pattern.left || pattern.argument];
  return parts.filter(Boolean).flatMap(namesIn);
}

/** @param {any} node @returns {string[]} Those declared in it, but not in its functions. */
function declaredIn(node) {
  const own = /Declarat(or|ion)$|CatchClause/.test(node.type) && (node.id || node.param);
  const inner = isFunction(node) ? [] : childrenOf(node).flatMap(declaredIn);
  return own ? [...namesIn(own), ...inner] : inner;
}

/** @param {any} node @returns {boolean} */
const isOptional = (node) =>
  Boolean(node) && (node.optional || isOptional(node.object || node.callee));

/** @param {any} node @param {string} key */
function mayBeSkipped(node, key) {
  if (key === 'arguments' || (key === 'property' && node.computed)) return isOptional(node);
  return SKIPPABLE.has(`${node.type}.${key}`) ||
    (key === 'right' && LOGICAL_ASSIGNMENT.test(node.operator));
}

class Segments {
  /**
   * @param {string} text
   * @param {(position: {line: number, column: number}) => number} lineAt In the user's file, or 0.
   * @param {(name: string) => string} ownerOf The module that a variable stands for, or its name.
   */
  constructor(text, lineAt, ownerOf) {
    this.text = text;
    this.lineAt = lineAt;
    this.ownerOf = ownerOf;
    /** @type {any[]} */
    this.list = [];
    /** @type {[offset: number, segment: number, text: string][]} */
    this.insertions = [];
    /** @type {(node: any, context: Context) => void} For each statement that runs on loading. */
    this.onLoading = () => {};
  }

  /** @param {any} node @param {Context} context */
  begin(node, {part, nesting, isLoading}) {
    const lines = new Set([this.lineAt(node.loc.start)]);
    this.list.push({part, code: [nesting], lines, mentions: [], runs_on_loading: isLoading});
    return this.list.length - 1;
  }

  /** Begins a segment that runs when `statement` does. */
  beginAt(/** @type {any} */ statement, /** @type {any} */ node, /** @type {Context} */ context) {
    const segment = this.begin(node, context);
    if (!statement.directive) this.insertions.push([statement.start, segment, `;${MARK};`]);
    return segment;
  }

  /**
   * A branch is the same with braces and without. A block that `isListed` in another is a scope.
   * @param {any} node @param {Context} context
   */
  statement(node, context, isListed = false) {
    if (node.type === 'EmptyStatement') return;
    if (node.type === 'BlockStatement' && !isListed)
      for (const each of node.body) this.statement(each, context, true);
    else if (context.isLoading) this.onLoading(node, context);
    else if (node.directive) this.visit(node, this.list.length - 1, context);
    else this.visit(node, this.beginAt(node, node, context), context);
  }

  /** Marks an expression for some segments, and adds it to the last of them. */
  wrap(/** @type {any} */ node, /** @type {number[]} */ segments, /** @type {Context} */ context) {
    for (const segment of segments) this.insertions.push([node.start, segment, `(${MARK},`]);
    this.visit(node, segments[segments.length - 1], context);
    for (const segment of segments) this.insertions.push([node.end, segment, ')']);
  }

  /** @param {any} node @param {Context} outer @returns {number} Its heading. */
  function(node, outer) {
    const {params, body, id} = node;
    const variables =
      new Set([...outer.variables, ...params.flatMap(namesIn), ...declaredIn(body)]);
    const context = {...outer, nesting: `${outer.nesting}/function`, isLoading: false, variables};
    const heading = this.begin(node, context);
    this.list[heading].code.push(node.type, node.async, node.generator, id?.name);
    const entries = [heading];
    for (const parameter of params) {
      this.visit(parameter.left || parameter, heading, context);
      if (!parameter.right) continue;
      const segment = this.begin(parameter.right, context);
      this.list[segment].is_default = true;
      this.list[segment].code.push(params.indexOf(parameter));
      this.visit(parameter.right, segment, context);
      entries.push(segment);
    }
    if (node.expression) {
      this.wrap(body, [...entries, this.begin(body, context)], context);
      return heading;
    }
    const first = body.body.find((/** @type {any} */ {directive}) => !directive);
    for (const segment of entries)
      this.insertions.push([first?.start ?? body.end - 1, segment, `;${MARK};`]);
    this.statement(body, context);
    return heading;
  }

  /** A function that is called where it stands, as around a whole module, runs with its caller. */
  isWrapper(/** @type {any} */ call, /** @type {any} */ node, /** @type {Context} */ context) {
    const callee = call.type === 'CallExpression' && (call.callee.object || call.callee);
    return context.isLoading && isFunction(callee) && isFunction(node) && !node.expression;
  }

  /** Adds a node to a segment, but for the segments that are nested in it. */
  visit(/** @type {any} */ node, /** @type {number} */ segment, /** @type {Context} */ context) {
    const facts = this.list[segment];
    if (isFunction(node)) return void this.function(node, context);
    facts.lines.add(this.lineAt(node.loc.start));
    for (let {line} = node.loc.start; node.type === 'TemplateElement' && line < node.loc.end.line;)
      facts.lines.add(this.lineAt({line: ++line, column: 0}));
    facts.mentions.push(...this.mentionsOf(node, context));
    for (const [key, value] of Object.entries(node)) {
      const items = Array.isArray(value) ? value : [value];
      if (items.some((item) => item?.type) || LISTS.test(`${node.type}.${key}`))
        this.visitField(node, key, items, segment, context);
      else if (!NOT_CODE.has(key) && key !== 'directive')
        facts.code.push(key, typeof value, value?.constructor === Object ? value : String(value));
    }
  }

  /**
   * @param {any} node @param {string} key @param {any[]} items @param {number} segment
   * @param {Context} context
   */
  visitField(node, key, items, segment, context) {
    const field = `${node.type}.${key}`;
    const inner = {...context, nesting: `${context.nesting}/${key}`};
    const {code, lines} = this.list[segment];
    if (LISTS.test(field)) return items.forEach((item) => this.statement(item, inner, true));
    for (const item of items) {
      if (!item) {
        code.push('hole');
      } else if (BRANCHES.test(field)) {
        // These belong to no segment, since a mark within needs them whichever that is.
        this.insertions.push([item.start, -1, '{']);
        this.statement(item, inner);
        this.insertions.push([item.end, -1, '}']);
      } else if (field === 'PropertyDefinition.value' && !node.static) {
        const later = {...inner, isLoading: false};
        this.wrap(item, [this.begin(item, later)], later);
      } else if (mayBeSkipped(node, key)) {
        const operand = item.type === 'SpreadElement' ? item.argument : item;
        code.push(operand === item);
        this.wrap(operand, [this.begin(operand, inner)], inner);
      } else if (item.type === 'SwitchCase' || item.type === 'CatchClause') {
        const own = this.begin(item, inner);
        const start = item.consequent?.[0]?.start ?? (item.body ? item.body.start + 1 : item.end);
        this.insertions.push([start, own, `;${MARK};`]);
        this.visit(item, own, inner);
      } else if (this.isWrapper(node, item.object || item, context)) {
        code.push((item.object || item).params.flatMap(namesIn));
        this.statement((item.object || item).body, inner);
      } else if (/^(key|property|label|imported|exported)$/.test(key) && !node.computed) {
        code.push(key, item.name ?? String(item.value));
        lines.add(this.lineAt(item.loc.start));
      } else {
        code.push(key);
        this.visit(item, segment, item.type === 'BlockStatement' ? inner : context);
      }
    }
    code.push('end');
  }

  /** @param {any} node @param {Context} context @returns {Mention[]} */
  mentionsOf(node, {variables, owner}) {
    if (node.type === 'Identifier')
      return variables.has(node.name) ? [] : [{name: node.name, is_local: true}];
    if (node.type === 'MemberExpression' && keyOf(node)) {
      const {type, name, property} = node.object;
      return [{
        name: keyOf(node),
        owner: type === 'ThisExpression' ? owner : this.ownerOf(name ?? property?.name ?? ''),
      }];
    }
    if (node.type === 'ObjectPattern')
      return node.properties.filter(keyOf).map((/** @type {any} */ each) => ({name: keyOf(each)}));
    const text = node.value?.cooked ?? node.value;
    const name = typeof text === 'string' ? text.slice(text.lastIndexOf('/') + 1) : '';
    if (name.length < 100 && FILE_NAME.test(name)) return [{name}];
    return name && text.startsWith('.') ? [{name: `${name}.json`}] : []; // As `require` tries.
  }

  toJSON() {
    const pieces = [];
    let copied = 0;
    // The sort is stable, so insertions at one place stay nested as they were made.
    for (const [offset, segment, text] of this.insertions.sort((a, b) => a[0] - b[0])) {
      pieces.push({text: this.text.slice(copied, offset)}, {segment, text});
      copied = offset;
    }
    const segments = this.list.map((each) => ({
      ...each,
      code: crypto.createHash('sha1').update(JSON.stringify(each.code)).digest('hex').slice(0, 16),
      lines: [...each.lines].filter(Boolean).sort((a, b) => a - b),
    }));
    return {segments, pieces: [...pieces, {text: this.text.slice(copied)}]};
  }
}

module.exports = {Segments, declaredIn, namesIn};
