// What instrumented code calls. Each probe does what the code it replaced did, and logs it.
'use strict';
const fs = require('fs');
const {types} = require('util');
const {isWord} = require('./words.js');

const SITE_FILE = 6;
const NO_TRUTH = 3; // Way::kEqual of suts/subject/path.h.
const [MOST_PASSAGES, PASSAGE_BYTES] = [256, 16];
const MOST_TURNS = [4, 32]; // By a site's lowest bit, which is set in the user's own code.
const SMALL = 32; // The most members of a collection that are each a condition.
const MOST_WORDS = 2000;
const MOST_OPERANDS = 256; // How often a string at one site is considered as a word.
const COMPARED = 64; // The characters at the start of a string that count one by one.

/** @typedef {{site: number, turn: number, way: number, gap: number}} Passage */
/** @typedef {(site: number, about: string, left: any, right: any) => any} Probe */

/** @type {Passage[] | null} Those of the call in progress. */
let passages = null;
let callNumber = 0;
/** @type {Map<number, {callNumber: number, turns: number, operands: number}>} */
const sites = new Map();
/** @type {unknown} What the innermost `switch` is about. */
let held;
const largeTables = new WeakSet();
/** @type {Set<string>} */
const words = new Set();
/** @type {unknown[]} Of the call in progress. */
let input = [];

/** @param {string} word */
function noteWord(word) {
  if (words.size >= MOST_WORDS || words.has(word) || !isWord(word)) return;
  words.add(word);
  fs.writeSync(SITE_FILE, `word\t${JSON.stringify(word)}\n`);
}

/** @param {any} value @param {string} part In lower case. @returns {boolean} */
function holdsText(value, part, depth = 0) {
  if (typeof value === 'string') return value.toLowerCase().includes(part);
  if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || depth > 8) return false;
  const items =
    types.isSet(value) || types.isMap(value) ? [...value] : Object.entries(value).flat();
  return items.some((item) => holdsText(item, part, depth + 1));
}

/**
 * A string that came from the input teaches the search nothing.
 * @param {{operands: number}} state @param {unknown} operand
 */
function noteOperand(state, operand) {
  if (typeof operand !== 'string' || state.operands >= MOST_OPERANDS || words.has(operand)) return;
  state.operands++;
  if (!holdsText(input, operand.toLowerCase())) noteWord(operand);
}

/** In how many places two strings differ, with the sign of their order. */
function textGap(/** @type {string} */ a, /** @type {string} */ b) {
  if (a === b) return 0;
  let places = Math.abs(a.length - b.length);
  for (let i = Math.min(a.length, b.length, COMPARED); i-- > 0;) places += Number(a[i] !== b[i]);
  return (a < b ? -1 : 1) * (places || 1);
}

/** How far `text` is from having `part` where `method` looks for it. */
function searchGap(/** @type {string} */ method, /** @type {string} */ text, part = '') {
  if (method === 'startsWith') return textGap(text.slice(0, part.length), part);
  if (method === 'endsWith') return textGap(text.slice(-part.length || text.length), part);
  let found = 0;
  while (found < Math.min(part.length, SMALL) && text.includes(part.slice(0, found + 1))) found++;
  return text.includes(part) ? 0 : part.length - found;
}

/** @param {any} value @returns {number | bigint} */
function numeric(value) {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return Number(value);
  return typeof value === 'object' && types.isDate(value)
    ? Date.prototype.getTime.call(value)
    : NaN;
}

/**
 * Exact, and only then rounded.
 * @param {unknown} left @param {unknown} right @returns {number}
 */
function gapOf(left, right) {
  if (typeof left === 'string' && typeof right === 'string') return textGap(left, right);
  const [a, b] = [numeric(left), numeric(right)];
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  if (typeof a === 'number') return -gapOf(b, a);
  if (typeof b === 'number' && !Number.isFinite(b)) return -b;
  const [whole, fraction] = typeof b === 'number' ? [BigInt(Math.trunc(b)), b % 1] : [b, 0];
  return Math.max(-Number.MAX_VALUE, Math.min(Number(a - whole) - fraction, Number.MAX_VALUE));
}

/**
 * @param {number} site @param {string} about @param {number | boolean} way
 * @param {unknown} left @param {unknown} right @param {number} [gap] If it is not theirs.
 */
function note(site, about, way, left, right, gap) {
  if (!passages) return;
  let state = sites.get(site);
  if (!state) {
    fs.writeSync(SITE_FILE, `${site}\t${site & 1}\t${about}\n`);
    sites.set(site, (state = {callNumber, turns: 0, operands: 0}));
  }
  if (state.callNumber !== callNumber) [state.callNumber, state.turns] = [callNumber, 0];
  if (state.turns >= MOST_TURNS[site & 1]) return;
  passages.push({site, turn: state.turns++, way: Number(way), gap: gap ?? gapOf(left, right)});
  noteOperand(state, left);
  noteOperand(state, right);
}

/** @param {number} site @param {unknown} value */
function wantsSearch(site, value) {
  const state = sites.get(site);
  const isSpent = state?.callNumber === callNumber && state.turns === MOST_TURNS[site & 1];
  return !isSpent && ['number', 'bigint', 'string'].includes(typeof value);
}

/**
 * Logs an `===` with each member that is, like the value, a number or a string.
 * @type {Probe}
 */
function noteMembers(site, about, value, members) {
  for (const member of members) {
    if (typeof value === 'string' ? typeof member === 'string' : !Number.isNaN(numeric(member)))
      note(site, about, value === member, value, member);
  }
}

/**
 * Likewise with the keys of a plain object, if they are few.
 * @type {Probe}
 */
function noteKeys(site, about, key, table) {
  if (typeof table !== 'object' || !table || Array.isArray(table) || !wantsSearch(site, key))
    return;
  if (ArrayBuffer.isView(table) || types.isProxy(table) || largeTables.has(table)) return;
  const keys = Object.keys(table);
  if (keys.length > SMALL) largeTables.add(table);
  else noteMembers(site, about, key, typeof key === 'string' ? keys : keys.map(Number));
}

/** @param {(left: any, right: any) => boolean} compare @returns {Probe} */
const comparison = (compare) => (site, about, left, right) => {
  const result = compare(left, right);
  note(site, about, result, left, right);
  return result;
};

/** @param {number} sign @returns {(site: number, about: string, operands: any[]) => any[]} */
const extreme = (sign) => (site, about, operands) => {
  for (let i = 1, best = operands[0]; i < operands.length; i++) {
    const gap = gapOf(best, operands[i]);
    if (!Number.isNaN(gap)) note(site, about, NO_TRUTH, gap, 0);
    if (gap * sign < 0) best = operands[i];
  }
  return operands;
};

exports.probes = {
  lt: comparison((a, b) => a < b),
  le: comparison((a, b) => a <= b),
  gt: comparison((a, b) => a > b),
  ge: comparison((a, b) => a >= b),
  eq: comparison((a, b) => a == b), // eslint-disable-line eqeqeq
  ne: comparison((a, b) => a != b), // eslint-disable-line eqeqeq
  same: comparison((a, b) => a === b),
  other: comparison((a, b) => a !== b),
  min: extreme(-1),
  max: extreme(1),
  /** @param {number} site @param {string} about @param {unknown} value */
  truth(site, about, value) {
    if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint')
      note(site, about, Boolean(value), value, 0);
    else if (typeof value === 'string') note(site, about, value !== '', value.length, 0);
    else if (site & 1) note(site, about, Boolean(value), NaN, 0);
    return value;
  },
  /** @type {Probe} */
  within(site, about, key, table) {
    noteKeys(site, about, key, table);
    return key in table;
  },
  /** @type {Probe} */
  item(site, about, table, key) {
    noteKeys(site, about, key, table);
    return table[key];
  },
  /**
   * What to call `method` on, in place of something that may be a collection.
   * @type {Probe}
   */
  searched(site, about, method, members) {
    if (typeof members === 'string' && method in String.prototype) {
      const search = (/** @type {unknown[]} */ ...operands) => {
        const [result, part] = [/** @type {any} */ (members)[method](...operands), operands[0]];
        if (typeof part === 'string' && wantsSearch(site, part)) {
          const isFound = result !== false && result !== -1;
          note(site, about, isFound, null, part, searchGap(method, members, part));
        }
        return result;
      };
      return {[method]: search};
    }
    if (typeof members !== 'object' || !members || types.isProxy(members)) return members;
    const prototype = Object.getPrototypeOf(members);
    const isList = prototype === Array.prototype;
    if (!isList && prototype !== Set.prototype && prototype !== Map.prototype) return members;
    if ((isList ? members.length : members.size) > SMALL) return members;
    const search = (/** @type {unknown[]} */ ...operands) => {
      if (wantsSearch(site, operands[0]))
        noteMembers(site, about, operands[0], isList ? members : members.keys());
      return members[method](...operands);
    };
    return {[method]: search};
  },
  hold: (/** @type {unknown} */ value) => (held = value),
  held: () => held,
  /** @type {Probe} */
  option(site, about, subject, value) {
    held = subject; // Finding `value` may have run another `switch`.
    note(site, about, subject === value, subject, value);
    return value;
  },
};

exports.noteWord = noteWord;

/** @param {string} lines Only the first watcher of a subject writes them. */
exports.describeInAdvance = (lines) => {
  if (fs.fstatSync(SITE_FILE).size === 0) fs.writeSync(SITE_FILE, lines);
};

/** @param {unknown[]} given */
exports.beginCall = (given) => {
  input = given;
  passages = [];
  callNumber++;
};

/** The passages that fit, packed: the user's own before a library's, and early turns first. */
exports.endCall = () => {
  let kept = passages || [];
  passages = null;
  if (kept.length > MOST_PASSAGES) {
    const ranked = [...kept].sort((a, b) => (b.site & 1) - (a.site & 1) || a.turn - b.turn);
    const chosen = new Set(ranked.slice(0, MOST_PASSAGES));
    kept = kept.filter((passage) => chosen.has(passage));
  }
  const bytes = Buffer.allocUnsafe(kept.length * PASSAGE_BYTES);
  kept.forEach(({site, way, gap}, i) => {
    bytes.writeUInt32LE(site, i * PASSAGE_BYTES);
    bytes.writeUInt32LE(way, i * PASSAGE_BYTES + 4);
    bytes.writeDoubleLE(gap, i * PASSAGE_BYTES + 8);
  });
  return bytes;
};

/** @param {() => unknown} action */
exports.unlogged = (action) => {
  const saved = passages;
  passages = null;
  try {
    return action();
  } finally {
    passages = saved;
  }
};
