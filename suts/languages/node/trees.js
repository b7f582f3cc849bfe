// The outcome of a call as a value, in the JSON of suts/subject/result.h.
'use strict';
const {SourceMap} = require('module');
const {types} = require('util');
const {errorOutcome, settled, wellFormed, MAX_ITEMS} = require('./calls.js');
const {classOf, fieldsOf, theDebugger} = require('./objects.js');

const VALUE = 8; // The sort of such an answer.
const [MAX_DEPTH, MAX_BYTES, BYTES_PER_PART] = [16, 1 << 18, 24];

/** @param {unknown[]} trees */
const sorted = (trees) =>
  trees.map((tree) => JSON.stringify(tree)).sort().map((json) => JSON.parse(json));

/** @param {number} number */
function numberTree(number) {
  if (Object.is(number, -0)) return {float: '-0.0'};
  if (Number.isSafeInteger(number)) return {int: String(number)};
  return {float: String(number).replace('Infinity', 'inf').toLowerCase()};
}

class TreeMaker {
  constructor() {
    this.room = MAX_BYTES;
    this.within = new Set();
  }

  /** @param {number} size */
  fits(size) {
    return size <= this.room && (this.room -= size) >= 0;
  }

  /** @param {any} value @returns {unknown} */
  tree(value) {
    if (value === null || value === undefined || typeof value === 'boolean') return value ?? null;
    if (typeof value === 'number') return numberTree(value);
    let tree = null;
    if (typeof value === 'string' || typeof value === 'bigint') {
      const text = wellFormed(String(value));
      if (this.fits(text.length)) tree = typeof value === 'string' ? text : {int: text};
    } else if (typeof value === 'object' && !this.within.has(value) &&
               this.within.size < MAX_DEPTH) {
      this.within.add(value);
      tree = this.compound(value);
      this.within.delete(value);
    }
    return tree ?? {opaque: classOf(value)};
  }

  /** @param {any} value @returns {unknown} Null if there is no room for it. */
  compound(value) {
    if (types.isUint8Array(value))
      return this.fits(value.length) ? {bytes: Buffer.from(value).toString('hex')} : null;
    const isList = Array.isArray(value) || types.isTypedArray(value);
    if (isList || types.isSet(value) || types.isMap(value)) {
      if (!this.fits(BYTES_PER_PART * (isList ? value.length : value.size))) return null;
      const items = Array.from(value, (item) => this.tree(item));
      return isList ? items : {[types.isSet(value) ? 'set' : 'map']: sorted(items)};
    }
    if (value[Symbol.iterator] && typeof value.next === 'function') {
      const items = [];
      for (const item of value) if (items.push(item) === MAX_ITEMS) break;
      return this.compound(items);
    }
    const fields = fieldsOf(value);
    // These keep what they hold where no field shows it.
    if (types.isDate(value)) fields.push(['text', value.toJSON()?.replace(/(\.000)?Z$/, '')]);
    if (types.isRegExp(value) || value instanceof URL) fields.push(['text', String(value)]);
    if (value instanceof Error) fields.unshift(['message', value.message]);
    const size = fields.reduce((sum, [name]) => sum + name.length + BYTES_PER_PART, BYTES_PER_PART);
    if (!this.fits(size)) return null;
    return {
      class: classOf(value),
      fields: fields.map(([name, field]) => [wellFormed(name), this.tree(field)]),
    };
  }
}

/** @param {string} unit Compiled TypeScript. */
function sourceMapOf(unit) {
  const encoded = unit.slice(unit.lastIndexOf(';base64,') + 8, -2);
  return new SourceMap(JSON.parse(Buffer.from(encoded, 'base64').toString()));
}

/** @typedef {{lines: string[], map: any}} Source TypeScript has a map back to its own lines. */

/** Where each error of one call was first thrown. A stack would only say where it was made. */
class Throws {
  constructor() {
    this.inside = theDebugger();
    /** @type {Map<unknown, object>} */
    this.places = new Map();
    /** @type {Map<string, Source>} */
    this.sources = new Map();
    this.inside.session.on('Debugger.paused', (/** @type {any} */ {params: {data, callFrames}}) => {
      const [error] = data?.type ? this.inside.valuesOf([data]) : [];
      if (data?.type && !this.places.has(error)) this.places.set(error, this.placeOf(callFrames));
      this.inside.ask('Debugger.resume');
    });
  }

  /** @param {any[]} frames The innermost first. */
  placeOf(frames) {
    const files = frames.map(({location}) => this.inside.ownFile(location.scriptId));
    const depth = files.findIndex((file) => file && !file.startsWith(`${__dirname}/`));
    if (depth < 0) return {};
    const {scriptId, lineNumber, columnNumber} = frames[depth].location;
    const {lines, map} = this.sourceOf(scriptId);
    const raised = depth === 0 && /^throw\b/.test(lines[lineNumber].slice(columnNumber));
    const line = map?.findEntry(lineNumber, columnNumber).originalLine ?? lineNumber;
    return {file: files[depth], line: line + 1, raised};
  }

  /** @param {string} scriptId @returns {Source} */
  sourceOf(scriptId) {
    let source = this.sources.get(scriptId);
    if (!source) {
      const text = this.inside.ask('Debugger.getScriptSource', {scriptId}).scriptSource;
      const map = require('./typescript.js').isUnit(text) && text.includes(';base64,')
        ? sourceMapOf(text) : null;
      source = {lines: text.split(/\r\n|[\n\r\u2028\u2029]/), map};
      this.sources.set(scriptId, source);
    }
    return source;
  }

  /** @param {boolean} isOn */
  watch(isOn) {
    this.places.clear();
    this.inside.ask('Debugger.setPauseOnExceptions', {state: isOn ? 'all' : 'none'});
  }
}

/** @type {Throws | undefined} */
let throws;

/**
 * @param {{target: Function, owner: any}} subject @param {unknown[]} input
 * @returns {Promise<[text: string, sort: number]>}
 */
exports.valueOutcome = async ({target, owner}, input) => {
  if (process.features.inspector && !throws) throws = new Throws();
  throws?.watch(true);
  let answer;
  try {
    answer = {result: new TreeMaker().tree(await settled(target.apply(owner, input)))};
  } catch (error) {
    const [, type, message] = /^([^(]*)\(([^]*)\)$/.exec(errorOutcome(error)[0]) ?? [];
    const start = wellFormed(message.slice(0, MAX_BYTES / 4));
    answer = {error: {type, message: start, ...throws?.places.get(error)}};
  }
  throws?.watch(false);
  return [JSON.stringify(answer), VALUE];
};
