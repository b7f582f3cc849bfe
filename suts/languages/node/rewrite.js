// Rewrites a file's conditions as calls of the probes in probes.js. Text is only added within
// lines, so line numbers, directives and everything else stay as they are.
'use strict';
const {Parser} = require('./parser.js');
const {SourceMap} = require('module');
const {isWord, wordsOfPattern} = require('./words.js');

const COMPARISONS = {
  '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq', '!=': 'ne', '===': 'same',
  '!==': 'other', 'in': 'within',
};
const SEARCHES = ['includes', 'indexOf', 'has', 'get', 'startsWith', 'endsWith'];
// Where `table[key]` is only read: it is not assigned, deleted or called as a method.
const READS = ['init', 'right', 'test', 'consequent', 'alternate', 'body', 'arguments'];
const READERS = /^(Array|Binary|Logical)Expression|ReturnStatement|TemplateLiteral/;
// How a compiler spells a name that was imported.
const IMPORTED = /\(0, import_\w+\.(\w+)\)|\bimport_\w+\.(\w+)/g;

/** @param {string} source */
function parse(source) {
  const options = {ecmaVersion: 'latest', locations: true, preserveParens: true};
  try {
    return Parser.parse(source, {...options, allowReturnOutsideFunction: true});
  } catch (error) {
    return Parser.parse(source, {...options, sourceType: 'module'});
  }
}

/**
 * FNV-1a.
 * @param {string} text
 */
function hash(text) {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return value;
}

/** @param {any} node @returns {boolean} Whether wrapping it would undo a `?.`. */
const mayCutShort = (node) =>
  Boolean(node) && (node.optional || mayCutShort(node.object || node.callee));

/** @param {any} node */
const isNothing = (node) => node.raw === 'null' || node.name === 'undefined';

/** @param {any} node */
const isWrappable = (node) =>
  node.type === 'MemberExpression' && node.object.type !== 'Super' && !mayCutShort(node);

/** Whether the strings in a node are only for people, or for the loading of modules. */
const isWordless = (/** @type {any} */ node) =>
  Boolean(node.directive || node.source) || node.type === 'ThrowStatement' ||
  (node.operator in COMPARISONS && [node.left, node.right].some((s) => s.operator === 'typeof')) ||
  /^(require|console)$|Error$/.test(node.callee?.name ?? node.callee?.object?.name);

/** @param {any} node @param {Set<string>} words Gets its strings, and samples of its patterns. */
function collectWords(node, words) {
  if (isWordless(node)) return words;
  const pattern = node.callee?.name === 'RegExp' ? node.arguments[0]?.value : node.regex?.pattern;
  const found = typeof pattern === 'string' ? wordsOfPattern(pattern) : [];
  for (const word of [...found, node.value?.cooked ?? node.value])
    if (isWord(word) && word !== '__esModule') words.add(word);
  for (const child of Object.values(node).flat()) if (child?.type) collectWords(child, words);
  return words;
}

/**
 * For compiled TypeScript, what tells the line of a node in the original, and its text there.
 * @param {string} source @returns {(node: any) => {line: number, text: string}}
 */
function originsIn(source) {
  const encoded = source.slice(source.lastIndexOf(';base64,') + 8, -2);
  const payload = JSON.parse(Buffer.from(encoded, 'base64').toString());
  const [map, lines] = [new SourceMap(payload), payload.sourcesContent[0].split(/\r?\n/)];
  return ({loc, start, end}) => {
    const [from, to] =
      [loc.start, loc.end].map(({line, column}) => map.findEntry(line - 1, column));
    const line = from.originalLine + 1 || loc.start.line;
    if (from.generatedColumn !== loc.start.column || to.generatedColumn !== loc.end.column)
      return {line, text: source.slice(start, end).replace(IMPORTED, '$1$2')};
    const span = lines.slice(from.originalLine, to.originalLine + 1);
    span.push((span.pop() ?? '').slice(0, to.originalColumn));
    return {line, text: span.join('\n').slice(from.originalColumn)};
  };
}

class Rewriter {
  /** @param {string} source @param {string} file @param {boolean} isOwn */
  constructor(source, file, isOwn) {
    this.source = source;
    this.file = file;
    this.own = Number(isOwn);
    this.originOf = /\.([cm]?ts|tsx)$/.test(file) ? originsIn(source) : null;
    /** @type {[at: number, removed: number, added: string][]} */
    this.edits = [];
    /** @type {Map<string, number>} */
    this.occurrences = new Map();
    /** @type {string[]} Of the user's own sites, as watcher.h has them. */
    this.descriptions = [];
  }

  /** A probe's first arguments: the site, and the rest of its line for watcher.h. */
  site(/** @type {any} */ node, prefix = '') {
    const origin = this.originOf?.(node) ?? {line: node.loc.start.line, text: ''};
    const written = (origin.text || this.source.slice(node.start, node.end)).slice(0, 300);
    const text = prefix + written.replace(/\s\/\/.*\n/g, ' ').replace(/\s+/g, ' ');
    const occurrence = (this.occurrences.get(text) || 0) + 1;
    this.occurrences.set(text, occurrence);
    const site = (hash(`${this.file}\t${text}\t${occurrence}`) >>> 2) * 2 + this.own;
    const about = `${origin.line}\t${this.file}\t${text}`;
    if (this.own) this.descriptions.push(`${site}\t1\t${about}\n`);
    return `${site},${JSON.stringify(about)},`;
  }

  /** @param {number} at @param {string} text */
  insert(at, text, removed = 0) {
    this.edits.push([at, removed, text]);
  }

  /** Replaces `token`, which is the next after `node` but for comments. */
  replaceAfter(/** @type {any} */ node, /** @type {string} */ token, /** @type {string} */ text) {
    const blank = /(\s|\/\/.*|\/\*[^]*?\*\/)*/y;
    blank.lastIndex = node.end;
    blank.test(this.source);
    this.insert(blank.lastIndex, text, token.length);
  }

  /** Makes `node` the last argument of the probe that `call` begins. */
  wrap(/** @type {any} */ node, /** @type {string} */ call, isRead = false) {
    this.insert(node.start, ` __setbve.${call}(`);
    this.visit(node, isRead);
    this.insert(node.end, '))');
  }

  /**
   * Visits an expression of which the truth is asked.
   * @param {any} node @returns {void}
   */
  tested(node) {
    if (node.type === 'ParenthesizedExpression') return this.tested(node.expression);
    if (node.type === 'LogicalExpression' && node.operator !== '??') {
      this.tested(node.left);
      return this.tested(node.right);
    }
    const isTest = node.operator in COMPARISONS || ['!', 'instanceof'].includes(node.operator);
    if (isTest || node.type === 'Literal') return this.visit(node);
    this.wrap(node, `truth(${this.site(node)}`, true);
  }

  /** @param {any} node */
  comparison(node) {
    const {left, right} = node;
    const probe = COMPARISONS[/** @type {'<'} */ (node.operator)];
    if (!probe || left.type === 'PrivateIdentifier') return false;
    if ([left, right].some((side) => side.operator === 'typeof' || (!this.own && isNothing(side))))
      return false;
    this.insert(node.start, ` __setbve.${probe}(${this.site(node)}`);
    this.visit(left, true);
    this.replaceAfter(left, node.operator, ',');
    this.visit(right, true);
    this.insert(node.end, ')');
    return true;
  }

  /** @param {any} node */
  call(node) {
    const {callee, arguments: operands} = node;
    if (!isWrappable(callee) || callee.computed || node.optional || !operands[0]) return false;
    const name = callee.property.type === 'Identifier' && callee.property.name;
    const isExtreme = callee.object.name === 'Math' && (name === 'min' || name === 'max');
    if (isExtreme) this.insert(operands[0].start, `...__setbve.${name}(${this.site(node)}[`);
    else if (SEARCHES.includes(name))
      this.wrap(callee.object, `searched(${this.site(node)}"${name}",`);
    else return false;
    for (const operand of operands) this.visit(operand, true);
    if (isExtreme) this.insert(node.end - 1, '])');
    return true;
  }

  /** @param {any} node */
  lookUp(node) {
    if (!this.own || !node.computed || node.property.type === 'Literal' || !isWrappable(node))
      return false;
    this.insert(node.start, ` __setbve.item(${this.site(node)}`);
    this.visit(node.object);
    this.replaceAfter(node.object, '[', ',(');
    this.visit(node.property);
    this.insert(node.end - 1, '))', 1);
    return true;
  }

  /** @param {any} node @param {string} key @param {any} child */
  visitChild(node, key, child) {
    if (node.type === 'SwitchStatement' && key === 'discriminant') {
      this.wrap(child, 'hold(');
    } else if (node.type === 'SwitchCase' && key === 'test') {
      this.wrap(child, `option(${this.site(child, 'case ')}__setbve.held(),`);
    } else if (key === 'test' || node.operator === '!') {
      this.tested(child);
    } else if (key === 'left' && (node.operator === '&&' || node.operator === '||')) {
      this.tested(child);
    } else {
      this.visit(child, READS.includes(key) || READERS.test(node.type));
    }
  }

  /** @param {any} node */
  visit(node, isRead = false) {
    if (node.type === 'BinaryExpression' && this.comparison(node)) return;
    if (node.type === 'CallExpression' && this.call(node)) return;
    if (node.type === 'MemberExpression' && isRead && this.lookUp(node)) return;
    for (const key in node) {
      if (typeof node[key] !== 'object') continue;
      for (const child of Array.isArray(node[key]) ? node[key] : [node[key]])
        if (child && child.type) this.visitChild(node, key, child);
    }
  }
}

/** @param {string} source @param {string} file As it is shown. @param {boolean} isOwn */
exports.rewrite = (source, file, isOwn) => {
  const rewriter = new Rewriter(source, file, isOwn);
  const tree = parse(source);
  rewriter.visit(tree);
  let [text, copied] = ['', 0];
  // The sort is stable, so edits at one place stay nested as they were made.
  for (const [at, removed, added] of rewriter.edits.sort((a, b) => a[0] - b[0])) {
    text += source.slice(copied, at) + added;
    copied = at + removed;
  }
  const words = [...collectWords(tree, new Set())];
  const vocabulary = JSON.stringify({isOwn, words, sites: rewriter.descriptions.join('')});
  return `${text}${source.slice(copied)}\n;__setbve.vocabularies.push(${vocabulary});`;
};
