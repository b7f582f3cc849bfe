// Outlines JavaScript and TypeScript files, as suts/languages/outline.h describes. None of them is
// run. TypeScript is read as it has been compiled, so its types are no code.
'use strict';
const fs = require('fs');
const {SourceMap} = require('module');
const path = require('path');
const {isFunction, keyOf, pathOf} = require('./outline.js');
const {Project, parse} = require('./project.js');
const {Segments, declaredIn, namesIn} = require('./segments.js');
const {isTypeScript, transpile} = require('./typescript.js');

/** @typedef {import('./segments.js').Context} Context */
/** @typedef {import('./segments.js').Mention} Mention */

/** The name by which others import a file, or a module. */
function moduleNameOf(/** @type {string} */ file) {
  const {dir, name} = path.parse(file);
  return name === 'index' ? path.basename(dir) : name;
}

/** What stands for a module's default export, or for all of `module.exports`. */
const wholeOf = (/** @type {string} */ name) => `module ${name}`;

/** @param {any} node @returns {string | undefined} The module, if it is a call of `require`. */
function requiredBy(node) {
  if (node?.type === 'MemberExpression') return requiredBy(node.object);
  if (node?.type !== 'CallExpression') return undefined;
  const [first] = node.arguments;
  if (node.callee.name === 'require') return moduleNameOf(String(first?.value));
  return /^__/.test(node.callee.name) ? requiredBy(first) : undefined; // A compiler's helper.
}

/** @param {any} node @returns {Mention[]} What it may change, as `table` in `table[1].push(2)`. */
function alteredBy(node) {
  if (node.type === 'Identifier') return [{name: node.name, is_local: true}];
  if (node.type === 'SequenceExpression') return node.expressions.flatMap(alteredBy);
  const inner = node.object || node.callee || node.left || node.argument || node.expression;
  const handed = (node.arguments || []).filter((/** @type {any} */ {name}) => name);
  const member = node.object?.name && keyOf(node) ? [{name: keyOf(node)}] : [];
  return [...member, ...[inner, ...handed].filter((each) => each?.type).flatMap(alteredBy)];
}

/**
 * Whether it is `exports.a = exports.b = void 0`, with which compilers begin.
 * @param {any} node @returns {boolean}
 */
const isPlaceholder = (node) => (node.operator === '=' && pathOf(node.left)[0] === 'exports'
  ? isPlaceholder(node.right) : node.operator === 'void');

/** @param {any} node What it exports, if it is how a compiler writes `export {a} from './b'`. */
function reexportedBy(node) {
  const [target, , facts] = node?.arguments || [];
  const getter = target?.name === 'exports' && facts?.properties?.find(
    (/** @type {any} */ each) => keyOf(each) === 'get')?.value;
  const [first] = getter?.body?.body || [];
  return first?.type === 'ReturnStatement' && first.argument;
}

class Parts {
  /** @param {string} file @param {string} text @param {any} map */
  constructor(file, text, map) {
    this.module = moduleNameOf(path.resolve(file));
    /** @type {any[]} */
    this.list = [];
    /** @type {Map<string, string>} The module that each variable stands for. */
    this.modules = new Map([['exports', this.module]]);
    /** @param {{line: number, column: number}} position */
    const lineAt = ({line, column}) => {
      const entry = map?.findEntry(line - 1, column);
      return map ? (entry.generatedLine === line - 1 ? entry.originalLine + 1 : 0) : line;
    };
    this.segments = new Segments(text, lineAt, (name) => this.modules.get(name) ?? name);
    this.segments.onLoading = (node, context) => this.statement(node, context);
    const context = {part: 0, nesting: '', isLoading: true, variables: new Set(), owner: ''};
    for (const node of parse(text).tree.body) this.segments.statement(node, context);
  }

  /**
   * Adds a part for `node`, which runs when `statement` does.
   * @param {any} statement @param {any} node @param {Context} outer
   * @param {{name?: string, role?: string, sets?: string[], owner?: string, is_private?: boolean,
   *          alters?: Mention[]}} facts
   */
  add(statement, node, outer, facts) {
    const role = isFunction(node) ? 'function' : facts.role;
    const context = {...outer, part: this.list.push({...facts, role}) - 1};
    const segment = isFunction(node) ? this.segments.function(node, context)
      : this.segments.beginAt(statement, node, context);
    const {code, mentions} = this.segments.list[segment];
    code.push(facts.sets, facts.is_private);
    if (isFunction(node)) {
      for (const name of facts.sets || [])
        mentions.push({name, is_local: facts.is_private, owner: facts.owner || this.module});
    } else if (facts.role !== 'alias') {
      this.segments.visit(node, segment, context);
    }
    return {code, mentions, segment};
  }

  /** @param {any} node @param {Context} context */
  statement(node, context) {
    const {type, expression, declaration} = node;
    if (type === 'ExportDefaultDeclaration') {
      this.define(node, declaration, context, 'default', [wholeOf(this.module)], false);
    } else if (declaration || /^(Variable|Function|Class)Declaration$/.test(type)) {
      this.declare(node, declaration || node, context);
    } else if (node.specifiers?.length > 0) {
      for (const specifier of node.specifiers) this.alias(node, specifier, context);
    } else if (expression?.operator === '=' && pathOf(expression.left).length > 1) {
      if (!isPlaceholder(expression)) this.assign(node, expression, context);
    } else if (reexportedBy(expression)) {
      const [target, name] = [reexportedBy(expression), expression.arguments[1].value];
      const facts = {name: `export ${name}`, role: 'alias', sets: [name]};
      this.segments.visit(target, this.add(node, node, context, facts).segment, context);
    } else {
      const alters = expression ? alteredBy(expression) : [];
      const [target, key] = expression?.arguments || [];
      const sets = target?.name === 'exports' && key?.value ? [key.value] : declaredIn(node);
      if (!sets.includes('__esModule')) this.add(node, node, context, {sets, alters});
    }
  }

  /** @param {any} statement @param {any} declaration @param {Context} context */
  declare(statement, declaration, context) {
    const isPrivate = statement === declaration;
    for (const each of declaration.declarations || [declaration]) {
      const names = namesIn(each.id);
      const from = requiredBy(each.init);
      if (from === undefined) {
        const value = each.id.name && each.init || each;
        const nesting = context.nesting + (declaration.kind === 'const' ? '' : '/variable');
        this.define(statement, value, {...context, nesting}, names.join(), names, isPrivate);
        continue;
      }
      if (each.id.name) this.modules.set(each.id.name, from);
      for (const binding of each.id.properties || [each.id]) {
        const sets = namesIn(binding);
        const facts = {name: sets.join(), role: 'alias', sets, is_private: isPrivate};
        const {code, mentions, segment} = this.add(statement, binding, context, facts);
        const name = keyOf(binding.key ? binding : each.init) ?? wholeOf(from);
        code.push(name);
        mentions.push({name, owner: from});
        this.segments.visit(each.init, segment, context);
      }
    }
  }

  /**
   * A function, a class or a value.
   * @param {any} statement @param {any} node @param {Context} context @param {string} name
   * @param {string[]} names @param {boolean} isPrivate
   */
  define(statement, node, context, name, names, isPrivate, owner = '') {
    const sets = [...new Set([...names, node.id?.name].filter(Boolean))];
    const facts = {name, sets, is_private: isPrivate, owner};
    if (!/^Class/.test(node.type)) return void this.add(statement, node, context, facts);
    const members = node.body.body;
    const methods = members.filter((/** @type {any} */ each) => each.kind && !each.computed);
    node.body.body = members.filter((/** @type {any} */ each) => !methods.includes(each));
    const inside = {...context, owner: name};
    this.add(statement, node, inside,
      {...facts, sets: [...sets, ...node.body.body.map(keyOf).filter(Boolean)]});
    for (const method of methods) {
      const key = keyOf(method);
      this.add(statement, method.value, inside, {
        name: `${name}.${key}`, sets: key === 'constructor' ? sets : [key],
        owner: key === 'constructor' ? '' : name,
      }).code.push(method.kind, method.static);
    }
  }

  /**
   * One name of an `import` or an `export`.
   * @param {any} statement @param {any} specifier @param {Context} context
   */
  alias(statement, specifier, context) {
    const {type, local, imported, exported} = specifier;
    const from = statement.source && moduleNameOf(statement.source.value);
    if (!exported && !imported) this.modules.set(local.name, from);
    const [theirs, ours] = (exported ? [local, exported] : [imported, local])
      .map((each) => each?.name ?? each?.value ?? 'default');
    const {code, mentions, segment} = this.add(statement, specifier, context, {
      name: exported ? `export ${ours}` : ours, role: 'alias', is_private: !exported,
      sets: [ours === 'default' ? wholeOf(this.module) : ours],
    });
    code.push(type, theirs);
    if (from) this.segments.visit(statement.source, segment, context);
    mentions.push(from ? {name: theirs === 'default' ? wholeOf(from) : theirs, owner: from}
      : {name: theirs, is_local: true});
  }

  /**
   * An assignment to a member, which is how CommonJS exports.
   * @param {any} statement @param {any} expression @param {Context} context
   */
  assign(statement, expression, context) {
    const target = pathOf(expression.left).join('.').replace(/^module\.exports/, 'exports');
    const [first, ...keys] = target.split('.').filter((key) => key !== 'prototype');
    const {right} = expression;
    /** @param {string} key @param {any} value */
    const addExport = (key, value) => {
      const names = [key === 'default' ? wholeOf(this.module) : key];
      if (value.name) names.push(value.name);
      this.define(statement, value, context, value.name ? `export ${key}` : key, names, false);
    };
    if (first !== 'exports' || keys.length > 1) {
      const alters = isFunction(right) ? [] : alteredBy(expression.left);
      this.add(statement, right, {...context, owner: first},
        {name: [first, ...keys].join('.'), sets: keys.slice(-1), owner: first, alters})
        .code.push(target);
    } else if (keys.length === 0 && right.properties?.every(
      (/** @type {any} */ each) => each.kind === 'init' && keyOf(each))) {
      for (const property of right.properties) addExport(keyOf(property), property.value);
    } else {
      addExport(keys[0] ?? 'default', right);
    }
  }
}

/** @param {string} file @param {Project} project */
function outlineOf(file, project) {
  try {
    const real = fs.realpathSync(file);
    let text = fs.readFileSync(real, 'utf8').replace(/^\ufeff/, '').replace(/^#!/, '//');
    let map = null;
    if (isTypeScript(real) || real.endsWith('.jsx')) {
      const {ts, options} = project.settingsOf(real);
      text = transpile(ts, options, real);
      const start = text.lastIndexOf('//# sourceMappingURL');
      map = new SourceMap(
        JSON.parse(Buffer.from(text.slice(text.lastIndexOf(',') + 1), 'base64').toString()));
      text = text.slice(0, start);
    }
    const {list, segments} = new Parts(file, text, map);
    return {parts: list, ...segments.toJSON()};
  } catch (error) {
    return {problem: `it does not parse: ${Object(error).message}`};
  }
}

const project = new Project([]);
for (const {path: file, is_test: isTest} of JSON.parse(fs.readFileSync(0, 'utf8')).files) {
  if (isTest) continue;
  // Half of a character is no JSON to the reader.
  const json = JSON.stringify({file, ...outlineOf(file, project)},
    (_, value) => (typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '?') : value));
  fs.writeFileSync(1, `${json}\n`);
}
