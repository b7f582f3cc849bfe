// How a JavaScript function is loaded and called, and how its outcome becomes text. The worker
// requires this, and every exported test holds a copy.
/**
 * @param {(name: string) => any} require A test may be an ES module, which has none of its own.
 * @param {typeof import('./objects.js')} objects
 */
function defineCalls(require, objects) {
  const buffer = require('buffer');
  const fs = require('fs');
  const Module = require('module');
  const path = require('path');
  const {pathToFileURL} = require('url');
  const {inspect, isDeepStrictEqual, types} = require('util');

  const [STRING, NUMBER, BOOL, NONE, OTHER, ERROR] = [0, 1, 2, 3, 4, 5];
  const MAX_ITEMS = 1000; // Of an iterator, which may have no end.
  const MAX_SHOWN = 1 << 20; // Of the items of one array, so that its text fits in memory.
  const LONE_SURROGATE = /\p{Surrogate}/gu;
  // Debian's own Node.js looks here, and others do not.
  const SYSTEM_MODULES = '/usr/share/nodejs';
  const IN_FULL = {
    sorted: true,
    breakLength: Infinity,
    compact: true,
    getters: true,
    depth: 500, // Much deeper, and `inspect` runs out of stack.
    maxArrayLength: MAX_SHOWN,
    maxStringLength: 16 * MAX_SHOWN,
  };

  /** @typedef {[text: string, sort: number]} Outcome */

  /** @param {string} form @param {string} container */
  async function loadModule(form, container) {
    // Only code that lies in the working folder imports from there.
    const here = path.resolve('[setbve].cjs');
    const importer = new Module(here);
    importer._compile('module.exports = (name) => import(name)', here);
    if (form === 'file') return importer.exports(pathToFileURL(path.resolve(container)).href);
    try {
      return await importer.exports(container);
    } catch (error) {
      if (!/^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR)/.test(/** @type {any} */ (error).code))
        throw error;
    }
    const {resolve} = Module.createRequire(here);
    let file;
    try {
      file = resolve(container);
    } catch (error) {
      file = path.join(SYSTEM_MODULES, container);
      if (!fs.existsSync(file))
        throw new Error(`no module '${container}' is found from here; npm install it`);
      file = resolve(file);
    }
    return importer.exports(pathToFileURL(file).href);
  }

  /**
   * The function `name` of a "file" or a "module", and the object to call it on.
   * @param {string} form
   * @param {string} container
   * @param {string} name
   * @param {(form: string, container: string) => Promise<any>} loadExports
   */
  async function load(form, container, name, loadExports = loadModule) {
    process.argv.splice(2);
    process.on('unhandledRejection', () => {});
    const namespace = await loadExports(form, container);
    Error.stackTraceLimit = 0; // No outcome shows a stack, which is most of an error's cost.
    // CommonJS exports lie under `default`, and those compiled from an ES module one level deeper.
    for (const root of [namespace, namespace.default, namespace.default?.default]) {
      let owner = null;
      let target = root;
      for (const part of (name || 'default').split('.'))
        [owner, target] = [target, target && target[part]];
      if (typeof target === 'function') return {target, owner};
    }
    const message = name
      ? `it exports no function '${name}'; check the name`
      : 'its default export is no function; name one after a colon';
    throw Object.assign(new Error(message), {isMissingFunction: true});
  }

  /** @type {Map<object, object> | null} What stands for each object in the text being made. */
  let standIns = null;
  // An error while one is open comes from the call's own work, which an iterator has put off.
  let openIterators = 0;

  /**
   * Has `render`, and no one else, show the heirs of `prototype` as `standIn` makes them.
   * @param {object} prototype
   * @param {(value: any) => object} standIn
   */
  function showAs(prototype, standIn) {
    /** @this {object} */
    function show() {
      if (!standIns) return this;
      if (!standIns.has(this)) {
        const other = standIn(this);
        standIns.set(this, other).set(other, other);
      }
      return standIns.get(this);
    }
    Object.defineProperty(prototype, inspect.custom, {value: show, writable: true});
  }

  // An error's stack depends on who called.
  showAs(Error.prototype, (error) => {
    const stack = String(error.stack || error).replace(/\n +at .*/g, '');
    return Object.create(Object.getPrototypeOf(error), {
      name: {value: error.name},
      message: {value: error.message},
      ...Object.getOwnPropertyDescriptors(error),
      stack: {value: stack},
    });
  });

  showAs(Object.getPrototypeOf(Object.getPrototypeOf([].values())), (iterator) => {
    if (types.isMapIterator(iterator) || types.isSetIterator(iterator)) return iterator;
    const items = [];
    ++openIterators;
    for (const item of iterator) if (items.push(item) === MAX_ITEMS) break;
    --openIterators;
    return items;
  });

  /**
   * An object with only private fields is shown by what its class tells.
   * @param {any} value
   */
  function revealed(value) {
    const prototype = Object.getPrototypeOf(value);
    if (!prototype || !/^class\b[^]*#/.test(prototype.constructor)) return value;
    /** @type {PropertyDescriptorMap} */
    const facts = {};
    for (const [key, {get}] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      const tell = get || (['toJSON', 'toString', 'valueOf'].includes(key) && value[key]);
      if (tell) facts[key] = {get: () => tell.call(value), enumerable: true};
    }
    return Object.keys(facts).length > 0 ? Object.create(prototype, facts) : value;
  }

  /**
   * What `inspect` gives for a little plain data, several times sooner. Null for anything else.
   * @param {any} value @param {{left: number}} room @returns {string | null}
   */
  function renderPlain(value, room) {
    if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
    if (typeof value === 'string' && value.length < MAX_ITEMS && /^[ -&(-[\]-~]*$/.test(value))
      return `'${value}'`;
    if (typeof value === 'function' || typeof value === 'symbol') return null;
    if (typeof value !== 'object' || value === null) return inspect(value, IN_FULL);
    if (types.isProxy(value)) return null;
    const isArray = Array.isArray(value);
    if (Object.getPrototypeOf(value) !== (isArray ? Array : Object).prototype) return null;
    if ((room.left -= isArray ? value.length + 4 : 4) < 0) return null;
    const keys = Object.keys(value);
    if (Object.getOwnPropertySymbols(value).length > 0) return null;
    if (isArray && keys.length !== value.length) return null;
    const texts = [];
    for (let i = 0; i < keys.length; i++) {
      const key = isArray ? i : keys[i];
      const facts = Object.getOwnPropertyDescriptor(value, key);
      if (!facts || !('value' in facts) || !(isArray || /^[a-zA-Z]\w*$/.test(keys[i]))) return null;
      const text = renderPlain(facts.value, room);
      if (text === null) return null;
      texts.push(isArray ? text : `${key}: ${text}`);
    }
    if (texts.length === 0) return isArray ? '[]' : '{}';
    return isArray ? `[ ${texts.join(', ')} ]` : `{ ${texts.sort().join(', ')} }`;
  }

  /** @param {any} value @returns {string} */
  function render(value) {
    const plain = renderPlain(value, {left: MAX_ITEMS});
    if (plain !== null) return plain;
    if (typeof value !== 'object' || value === null) return inspect(value, IN_FULL);
    const usualBytes = buffer.INSPECT_MAX_BYTES;
    const doubtful = objects.doubtfulFields(value);
    [standIns, buffer.INSPECT_MAX_BYTES, openIterators] = [new Map(), MAX_SHOWN, 0];
    try {
      let text = inspect(value, IN_FULL);
      if (/^\S+ {}$/.test(text)) text = inspect(revealed(value), IN_FULL);
      return text + objects.noteOfHidden(doubtful, text);
    } catch (error) {
      if (openIterators > 0) throw error;
      const [failure] = errorOutcome(error);
      return objects.printFields(value) + objects.note('whose', `text raises ${failure}`);
    } finally {
      [standIns, buffer.INSPECT_MAX_BYTES] = [null, usualBytes];
    }
  }

  /** UTF-8 cannot hold half of a character, so that is written as its escape. */
  const wellFormed = (/** @type {any} */ text) =>
    (text.isWellFormed ? !text.isWellFormed() : /[\ud800-\udfff]/.test(text))
      ? text.replace(LONE_SURROGATE, (/** @type {string} */ half) =>
        `\\u${half.charCodeAt(0).toString(16)}`)
      : text;

  /** @param {any} value @returns {Outcome} */
  function resultOutcome(value) {
    if (typeof value === 'string') return [wellFormed(value), STRING];
    if (typeof value === 'number') return [Object.is(value, -0) ? '-0' : String(value), NUMBER];
    if (typeof value === 'boolean') return [String(value), BOOL];
    return [render(value), value === null || value === undefined ? NONE : OTHER];
  }

  /** @param {any} error @returns {Outcome} */
  function errorOutcome(error) {
    if (!(error instanceof Error)) return [`Thrown(${render(error)})`, ERROR];
    return [wellFormed(`${error.constructor.name || error.name}(${error.message})`), ERROR];
  }

  /** @param {any} value */
  const isAsyncIterator = (value) =>
    value && value[Symbol.asyncIterator] && typeof value.next === 'function';

  /** @param {any} pending */
  async function settled(pending) {
    const value = await pending;
    if (!isAsyncIterator(value)) return value;
    const items = [];
    for await (const item of value) if (items.push(item) === MAX_ITEMS) break;
    return items;
  }

  /**
   * A second copy of an input, and the name of each argument.
   * @typedef {{input: unknown[], names: string[]}} Original
   */

  /**
   * Adds to an outcome what the call did to its arguments.
   * @param {Outcome} plain @param {unknown[]} input @param {Original} original @returns {Outcome}
   */
  function withChanges(plain, input, original) {
    let changes = '';
    for (let i = 0; i < input.length; i++) {
      if (typeof input[i] === 'object' && !isDeepStrictEqual(input[i], original.input[i]))
        changes += `; ${original.names[i]} becomes ${render(input[i])}`;
    }
    if (!changes) return plain;
    const [text, sort] = plain;
    if (sort === ERROR) return [`${text.slice(0, -1)}${changes})`, ERROR];
    return [(sort === STRING ? `'${text}'` : text) + changes, OTHER];
  }

  /**
   * The outcome of one call. It is a promise only if it has to be, since waiting is slow.
   * @param {{target: Function, owner: any}} subject
   * @param {unknown[]} input
   * @param {Original} [original] Needed only if an argument is an object.
   * @returns {Outcome | Promise<Outcome>}
   */
  function outcome({target, owner}, input, original) {
    let plain;
    try {
      const value = target.apply(owner, input);
      if (value && typeof value !== 'string' &&
          (typeof value.then === 'function' || isAsyncIterator(value))) {
        const pending = settled(value).then(resultOutcome).catch(errorOutcome);
        return original ? pending.then((late) => withChanges(late, input, original)) : pending;
      }
      plain = resultOutcome(value);
    } catch (error) {
      plain = errorOutcome(error);
    }
    return original ? withChanges(plain, input, original) : plain;
  }

  return {
    load, outcome, errorOutcome, settled, wellFormed,
    MAX_ITEMS, STRING, NUMBER, BOOL, NONE, OTHER, ERROR,
  };
}

module.exports = defineCalls(require, require('./objects.js'));
