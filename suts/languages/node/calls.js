// How a JavaScript function is loaded and called, and how its outcome becomes text. The worker
// requires this, and every exported test holds a copy.
/** @param {(name: string) => any} require A test may be an ES module, which has none of its own. */
function defineCalls(require) {
  const buffer = require('buffer');
  const fs = require('fs');
  const Module = require('module');
  const path = require('path');
  const {pathToFileURL} = require('url');
  const {inspect, types} = require('util');

  const [STRING, NUMBER, BOOL, NONE, OTHER, ERROR] = [0, 1, 2, 3, 4, 5];
  const MAX_ITEMS = 1000; // Of an iterator, which may have no end.
  // Debian's own Node.js looks here, and others do not.
  const SYSTEM_MODULES = '/usr/share/nodejs';
  const IN_FULL = {
    sorted: true,
    breakLength: Infinity,
    compact: true,
    getters: true,
    depth: 500, // Much deeper, and `inspect` runs out of stack.
    maxArrayLength: Infinity,
    maxStringLength: Infinity,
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
   */
  async function load(form, container, name) {
    process.argv.splice(2);
    process.on('unhandledRejection', () => {});
    const namespace = await loadModule(form, container);
    // CommonJS exports lie under `default`, and those compiled from an ES module one level deeper.
    for (const root of [namespace, namespace.default]) {
      let owner = null;
      let target = root;
      for (const part of (name || 'default').split('.'))
        [owner, target] = [target, target && target[part]];
      if (typeof target === 'function') return {target, owner};
    }
    throw new Error(
      name
        ? `it exports no function '${name}'; check the name`
        : 'its default export is no function; name one after a colon',
    );
  }

  /** @type {Map<object, object> | null} What stands for each object in the text being made. */
  let standIns = null;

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
    for (const item of iterator) if (items.push(item) === MAX_ITEMS) break;
    return items;
  });

  /**
   * Private fields cannot be read, so an object with no others is shown by what its class tells.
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

  /** @param {any} value */
  function render(value) {
    if (typeof value !== 'object' || value === null) return inspect(value, IN_FULL);
    const usualBytes = buffer.INSPECT_MAX_BYTES;
    [standIns, buffer.INSPECT_MAX_BYTES] = [new Map(), Infinity];
    try {
      const text = inspect(value, IN_FULL);
      return /^\S+ {}$/.test(text) ? inspect(revealed(value), IN_FULL) : text;
    } finally {
      [standIns, buffer.INSPECT_MAX_BYTES] = [null, usualBytes];
    }
  }

  /** @param {any} value @returns {Outcome} */
  function resultOutcome(value) {
    if (typeof value === 'string') return [value, STRING];
    if (typeof value === 'number') return [Object.is(value, -0) ? '-0' : String(value), NUMBER];
    if (typeof value === 'boolean') return [String(value), BOOL];
    return [render(value), value === null || value === undefined ? NONE : OTHER];
  }

  /** @param {any} error @returns {Outcome} */
  function errorOutcome(error) {
    if (!(error instanceof Error)) return [`Thrown(${render(error)})`, ERROR];
    return [`${error.constructor.name || error.name}(${error.message})`, ERROR];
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
   * The outcome of one call. It is a promise only if it has to be, since waiting is slow.
   * @param {{target: Function, owner: any}} subject
   * @param {unknown[]} input
   * @returns {Outcome | Promise<Outcome>}
   */
  function outcome({target, owner}, input) {
    try {
      const value = target.apply(owner, input);
      return value && (typeof value.then === 'function' || isAsyncIterator(value))
        ? settled(value).then(resultOutcome).catch(errorOutcome)
        : resultOutcome(value);
    } catch (error) {
      return errorOutcome(error);
    }
  }

  return {load, outcome, STRING, NUMBER, BOOL, NONE, OTHER, ERROR};
}

module.exports = defineCalls(require);
