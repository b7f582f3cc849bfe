// Makes JavaScript values from their JSON, as suts/values/json.h describes it. forms.cc writes the
// same values as literals.
'use strict';

/**
 * An argument or a part of one, with the facts of its label. See forms.h.
 * @typedef {object} Form
 * @property {string} type
 * @property {string} name
 * @property {Form[]} parts
 * @property {string} as
 * @property {Record<string, unknown>} [values]
 * @property {number} [skips]
 */
/** @typedef {(json: any) => any} Maker */

// A whole string, or else an integer that a double may not hold.
const STRING_OR_LONG = /"(?:[^"\\]|\\.)*"|(?<![\d.e+-])(-?\d{16,})(?![\d.e])/g;
const NOT_FINITE = new Map([['inf', Infinity], ['-inf', -Infinity]]);

/** @type {Maker} */
const itself = (json) => json;

/** @type {Maker} */
const float = (json) => (typeof json === 'number' ? json : NOT_FINITE.get(json) || Number(json));

/** @param {Form[]} fields @returns {Maker} */
function recordMaker(fields) {
  const makers = fields.map(makerOf);
  const absent = fields.filter(({as}) => as === 'absent').map(({name}) => name);
  return (json) => {
    const record = {...json};
    for (let i = 0; i < fields.length; i++)
      record[fields[i].name] = makers[i](json[fields[i].name]);
    for (const name of absent) if (json[name] === null) delete record[name];
    return record;
  };
}

/** @param {Form} form @returns {Maker} Each call of it makes a value that shares nothing. */
function makerOf({type, parts, as, values}) {
  if (type === 'record') return recordMaker(parts);
  const makers = parts.map(makerOf);
  const [item] = makers;
  switch (type) {
    case 'bool':
    case 'str':
      return itself;
    case 'f32':
      return (json) => Math.fround(float(json));
    case 'f64':
    case 'decimal':
      return float;
    case 'choice': {
      const meanings = new Map(Object.entries(values || {}));
      return (name) => (meanings.has(name) ? meanings.get(name) : name);
    }
    case 'date':
      return (text) => new Date(text);
    case 'datetime':
      return (text) => new Date(`${text}Z`);
    case 'bytes':
      return (hex) => {
        const bytes = new Uint8Array(Buffer.from(hex, 'hex')); // Out of Node.js's shared pool.
        return as === 'Uint8Array' ? bytes : Buffer.from(bytes.buffer);
      };
    case 'list':
      return (json) => json.map(item);
    case 'set':
      return (json) => new Set(json.map(item));
    case 'map':
      if (as === 'Map') return (json) => new Map(json.map(item));
      return (json) => Object.fromEntries(json.map(item));
    case 'tuple':
      return (json) => makers.map((make, i) => make(json[i]));
    case 'optional': {
      const nothing = as === 'undefined' || as === 'absent' ? undefined : null;
      return (json) => (json === null ? nothing : item(json));
    }
    case 'either':
      return (json) => {
        const alternative = Number(Object.keys(json)[0]);
        return makers[alternative](json[alternative]);
      };
    default:
      return as === 'bigint' ? BigInt : Number;
  }
}

/** @param {Form} form @param {(form: Form) => boolean} test @returns {boolean} */
const has = (form, test) => test(form) || form.parts.some((part) => has(part, test));

/** @param {Form} form Whether a function could change such a value. */
const isObject = ({type}) => /^(date|datetime|bytes|list|set|map|tuple|record)$/.test(type);

/** The inputs of one signature. */
exports.Inputs = class {
  /** @param {Form[]} forms */
  constructor(forms) {
    let place = -1;
    this.places = forms.map(({skips = 0}) => (place += skips + 1));
    this.makers = forms.map(makerOf);
    this.isBigInt = forms.map(({as}) => as === 'bigint');
    this.hasBigInt = forms.some((form) => has(form, ({as}) => as === 'bigint'));
    this.arePlain = !this.hasBigInt && place === forms.length - 1;
    this.canChange = forms.some((form) => has(form, isObject));
    /** @type {string[]} By place. */
    this.names = [];
    forms.forEach(({name}, i) => (this.names[this.places[i]] = name));
  }

  /** @param {string} json @returns {unknown[][]} */
  rowsOf(json) {
    const quote = (/** @type {string} */ all, /** @type {string} */ long) =>
      long ? `"${long}"` : all;
    return JSON.parse(this.hasBigInt ? json.replace(STRING_OR_LONG, quote) : json);
  }

  /** @param {unknown[]} row */
  make(row) {
    const input = [];
    for (let i = 0; i < row.length; i++) {
      while (input.length < this.places[i]) input.push(undefined);
      input.push(this.makers[i](row[i]));
    }
    return input;
  }
};
