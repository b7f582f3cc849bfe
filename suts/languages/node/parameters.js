// What a function's own text says of its parameters: their names, their defaults, and the fields of
// those that are taken apart. ScriptSubject in suts/languages/language.h has the form.
'use strict';
// @ts-ignore: the build puts it beside this file.
const {Parser} = require('./acorn.js');

/**
 * Stops at the function's body, which may be long, or use syntax that the parser does not know.
 * @param {string} source @returns {any[]}
 */
function parseParameters(source) {
  let found = null;
  /** @type {any} */
  const HeadParser = class extends Parser {
    /** @param {any} node @param {unknown[]} rest */
    parseFunctionBody(node, ...rest) {
      const head = /** @type {any} */ (this).input.slice(0, node.start);
      // Any later function is a parameter's default.
      if (/[(,=]/.test(head)) return super.parseFunctionBody(node, ...rest);
      found = node.params;
      throw new SyntaxError('the body is not wanted');
    }
    raiseRecoverable() {}
  };
  for (const text of [source, `{${source}}`]) { // The second reads a method.
    try {
      if (!found) HeadParser.parseExpressionAt(text, 0, {ecmaVersion: 'latest'});
    } catch (error) {
      continue;
    }
  }
  return found || [];
}

/** @param {any} property */
const keyOf = ({key, computed}) => (key && !computed ? String(key.name ?? key.value) : undefined);

/** @param {any} node @returns {unknown} Undefined unless JSON can hold it. */
function literal(node) {
  if (!node || node.regex || node.bigint) return undefined;
  if (node.type === 'Literal') return node.value;
  if (node.type === 'TemplateLiteral' && node.quasis.length === 1)
    return node.quasis[0].value.cooked;
  if (node.operator === '-' && typeof node.argument?.value === 'number')
    return -node.argument.value;
  if (node.type === 'ArrayExpression') {
    const items = node.elements.map(literal);
    return items.includes(undefined) ? undefined : items;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const entries = node.properties.map((/** @type {any} */ p) => [keyOf(p), literal(p.value)]);
  return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
}

/** @param {any} pattern @returns {unknown} Its default, with those of its fields filled in. */
function defaultOf(pattern) {
  const value = literal(pattern.right);
  const {properties} = pattern.left || pattern;
  if (!properties || value === null) return value;
  const entries = properties
    .map((/** @type {any} */ property) => [keyOf(property), defaultOf(property.value || {})])
    .filter((/** @type {unknown[]} */ entry) => !entry.includes(undefined));
  return {...Object.fromEntries(entries), ...Object(value)};
}

/** @param {any} pattern @returns {unknown} A value of the type that is the best guess for it. */
function sampleOf(pattern) {
  const {properties, elements} = pattern.left || pattern;
  if (elements) return elements.map((/** @type {any} */ element) => sampleOf(element || {}));
  if (!properties) return literal(pattern.right) ?? 0;
  // A field whose default says nothing of its type is left at that default.
  const named = properties.filter((/** @type {any} */ p) =>
    keyOf(p) !== undefined && (!p.value.right || (defaultOf(p.value) ?? null) !== null));
  return Object.fromEntries(named.map((/** @type {any} */ p) => [keyOf(p), sampleOf(p.value)]));
}

/** @param {any} sample @returns {string} */
function typeOf(sample) {
  if (typeof sample === 'string') return 'str';
  if (typeof sample === 'boolean') return 'bool';
  if (typeof sample === 'number') return Number.isSafeInteger(sample) ? 'i64' : 'f64';
  if (Array.isArray(sample))
    return sample.length > 1 ? `tuple[${sample.map(typeOf)}]` : `list[${typeOf(sample[0] ?? 0)}]`;
  const fields = Object.keys(sample ?? {}).map((k) => `${JSON.stringify(k)}:${typeOf(sample[k])}`);
  return fields.length > 0 ? `record[${fields}]` : 'i64';
}

exports.literal = literal;

/** @param {Function} target */
exports.describe = (target) => {
  const source = Function.prototype.toString.call(target);
  const patterns = parseParameters(source).filter(({type}) => type !== 'RestElement');
  const parameters = Array.from({length: Math.max(patterns.length, target.length)}, (_, i) => {
    const pattern = patterns[i] || {};
    const {name = '', properties} = pattern.left || pattern;
    const isRequired = i < target.length;
    return {
      name: name.replace(/\$/g, '') || (properties ? 'options' : ''),
      certainty: 'guessed',
      type: isRequired || properties ? typeOf(sampleOf(pattern)) : undefined,
      default: isRequired ? undefined : JSON.stringify(defaultOf(pattern)) || '',
    };
  });
  return {
    name: target.name.replace(/^(default|exports)$|\W/g, '') || 'f',
    parameters: JSON.stringify(parameters),
  };
};
