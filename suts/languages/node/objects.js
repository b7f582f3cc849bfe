// What `inspect` leaves out of the user's objects: private fields, and those that a class's own
// hook does not print. They become a note after the text, as in `$1 ‹with #cents=199›`. Every
// exported test holds a copy of this file.
/** @param {(name: string) => any} require */
function defineObjects(require) {
  const {fileURLToPath} = require('url');
  const {inspect, types} = require('util');

  const MAX_PARTS = 300; // That are looked at in one result, and again in its note.
  const CACHE_NAME = /cache|memo(?!ry|$)|^[#_]+hash/i;
  const HANDOVER = '__setbve_handover__';

  /** Only a debugger can read private fields. This one is inside the process, and has no port. */
  class Debugger {
    constructor() {
      this.session = new (require('inspector').Session)();
      /** @type {Map<string, string>} */
      this.files = new Map();
      /** @type {unknown[]} Values cross between the debugger and this code here. */
      this.handover = [];
      this.session.connect();
      this.session.on('Debugger.scriptParsed', (/** @type {any} */ {params: {scriptId, url}}) =>
        url && this.files.set(scriptId, url.startsWith('file:') ? fileURLToPath(url) : url));
      this.ask('Debugger.enable');
      Object.defineProperty(global, HANDOVER, {value: this.handover});
      this.objectId = this.ask('Runtime.evaluate', {expression: HANDOVER}).result.objectId;
    }

    /** @param {string} method @returns {any} */
    ask(method, params = {}) {
      let answer;
      this.session.post(method, params, (/** @type {any} */ _, /** @type {any} */ result) =>
        (answer = result));
      return answer;
    }

    /** @param {string} code A function, called on the handover. @param {object[]} given */
    run(code, given = []) {
      return this.ask('Runtime.callFunctionOn', {objectId: this.objectId,
        functionDeclaration: code, arguments: given, objectGroup: HANDOVER}).result;
    }

    /** @param {any[]} remotes The debugger's descriptions. @returns {unknown[]} The values. */
    valuesOf(remotes) {
      if (remotes.every((remote) => 'value' in remote)) return remotes.map(({value}) => value);
      this.run('function (...all) { this.push(...all); }', remotes.map(
        ({value, unserializableValue, objectId}) => ({value, unserializableValue, objectId})));
      return this.handover.splice(0);
    }

    /** @template Result @param {unknown} value @param {(facts: any) => Result} read */
    examine(value, read) {
      this.handover.push(value);
      const {objectId} = this.run('function () { return this.pop(); }');
      const result = read(this.ask('Runtime.getProperties', {objectId, ownProperties: true}));
      this.ask('Runtime.releaseObjectGroup', {objectGroup: HANDOVER});
      return result;
    }

    /** @param {string} scriptId @returns {string} Empty unless it is the user's own file. */
    ownFile(scriptId) {
      const file = this.files.get(scriptId) ?? '';
      return /^(?!\/usr\/(share|lib)\/nodejs\/)\/(?!(.*\/)?node_modules\/)/.test(file) ? file : '';
    }
  }

  /** @type {Debugger | undefined} */
  let started;
  const theDebugger = () => started ?? (started = new Debugger());

  /** @type {Map<string, boolean>} By its source, since a class may be made anew in each call. */
  const isOwnSource = new Map();

  /** @param {Function} code */
  function isOwn(code) {
    const source = Function.prototype.toString.call(code);
    if (!isOwnSource.has(source)) {
      const inside = theDebugger();
      isOwnSource.set(source, inside.examine(code, ({internalProperties = []}) =>
        internalProperties.some((/** @type {any} */ {name, value}) =>
          name === '[[FunctionLocation]]' && inside.ownFile(value.value.scriptId))));
    }
    return isOwnSource.get(source);
  }

  /** @type {WeakMap<object, string>} */
  const sources = new WeakMap();

  /** @param {any} prototype @returns {string} Of the user's classes that may hide a field. */
  function hidingSource(prototype) {
    if (!prototype || prototype === Object.prototype || !process.features.inspector) return '';
    if (!sources.has(prototype)) {
      const kind = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
      const source = typeof kind === 'function' ? Function.prototype.toString.call(kind) : '';
      const hasHook = Object.getOwnPropertySymbols(prototype).includes(inspect.custom);
      const mayHide = source && (hasHook || /\.#[\w$]/.test(source)) &&
        /** @type {any} */ (global)[kind.name] !== kind && isOwn(kind);
      const inherited = hidingSource(Object.getPrototypeOf(prototype));
      sources.set(prototype, (mayHide ? source : '') + inherited);
    }
    return sources.get(prototype) ?? '';
  }

  /** @param {any} value @returns {[string, any][]} Private ones too, but no caches or getters. */
  function fieldsOf(value) {
    /** @type {[string, any][]} */
    const fields = [];
    for (const key of Object.keys(value)) {
      const facts = Object.getOwnPropertyDescriptor(value, key);
      if (facts && 'value' in facts) fields.push([key, facts.value]);
    }
    const source = hidingSource(Object.getPrototypeOf(value));
    if (source.includes('.#')) {
      theDebugger().examine(value, ({privateProperties = []}) => {
        const found = privateProperties.filter((/** @type {any} */ facts) => facts.value);
        const values = theDebugger().valuesOf(found.map((/** @type {any} */ {value}) => value));
        values.forEach((field, i) => fields.push([found[i].name, field]));
      });
    }
    const isLazy = (/** @type {string} */ name) => CACHE_NAME.test(name) ||
      ['??=', '||='].some((mark) => source.includes(`.${name} ${mark}`));
    return source ? fields.filter(([name]) => !isLazy(name)) : fields;
  }

  /** @param {any} value */
  const isCompound = (value) => typeof value === 'object' && value !== null &&
    !types.isProxy(value) && !types.isDate(value) && !types.isRegExp(value) &&
    !ArrayBuffer.isView(value);

  /** @param {any} value @returns {any[] | null} Null unless it is a collection. */
  function itemsOf(value) {
    if (Array.isArray(value)) return value.slice(0, MAX_PARTS);
    if (!types.isMap(value) && !types.isSet(value)) return null;
    const items = [];
    for (const item of value) if (items.push(item) === MAX_PARTS) break;
    return items;
  }

  /** Prints values by their fields, and runs none of their code. */
  class FieldPrinter {
    constructor() {
      this.seen = new Set();
      /** @type {string[]} The texts of the numbers and strings that it has printed. */
      this.leaves = [];
    }

    /** @param {any} value @returns {string} */
    text(value) {
      if (typeof value === 'function' || types.isProxy(value)) return typeof value;
      if (!isCompound(value)) {
        const text = inspect(value, {breakLength: Infinity, compact: true, customInspect: false});
        if (value !== null && value !== undefined)
          this.leaves.push(typeof value === 'string' ? text.slice(1, -1) : text.replace(/n$/, ''));
        return text;
      }
      if (this.seen.has(value) || this.seen.size >= MAX_PARTS) return '...';
      this.seen.add(value);
      const items = itemsOf(value);
      if (items) return `[${items.map((item) => this.text(item)).join(', ')}]`;
      const fields = fieldsOf(value).map(([name, field]) => `${name}=${this.text(field)}`);
      return `${classOf(value)}(${fields.join(', ')})`;
    }
  }

  /** @param {object} value @returns {string} */
  const classOf = (value) => Object.getPrototypeOf(value)?.constructor?.name || 'Object';

  /** @typedef {{text: string, leaves: string[]}} Field */

  /**
   * The fields in a result that its text may leave out. Ask before making the text, since a getter
   * may fill a cache.
   * @param {any} result @returns {Field[]}
   */
  function doubtfulFields(result) {
    /** @type {Field[]} */
    const doubtful = [];
    const printer = new FieldPrinter();
    const pending = new Set([result].filter(isCompound));
    for (const value of pending) {
      const visit = (/** @type {unknown} */ part) =>
        pending.size < MAX_PARTS && isCompound(part) && pending.add(part);
      const items = itemsOf(value);
      items?.forEach(visit);
      const mayHide = hidingSource(Object.getPrototypeOf(value)) !== '';
      for (const [name, field] of Array.isArray(value) ? [] : fieldsOf(value)) {
        if (mayHide && (name.startsWith('#') || inspect.custom in value)) {
          printer.seen.add(value);
          doubtful.push({text: `${name}=${printer.text(field)}`, leaves: printer.leaves.splice(0)});
        } else {
          visit(field);
        }
      }
    }
    return doubtful;
  }

  /** @param {string} start @param {string} text */
  const note = (start, text) => ` ‹${start} ${text.replace(/‹/g, '<').replace(/›/g, '>')}›`;

  /**
   * A note of the fields that hold a value which is not in `text`. "$1.99" shows 199.
   * @param {Field[]} fields @param {string} text
   */
  function noteOfHidden(fields, text) {
    if (fields.length === 0) return '';
    const digitsJoined = (/** @type {string} */ each) => each.replace(/(?<=\d)[.,_](?=\d)/g, '');
    let rest = digitsJoined(text);
    const hidden = new Set();
    const leaves = fields.flatMap((field) =>
      field.leaves.map((leaf) => ({field, leaf: digitsJoined(leaf)})));
    // Each part of the text shows one value, and a short one must not take a longer one's part.
    for (const {field, leaf} of leaves.sort((a, b) => b.leaf.length - a.leaf.length)) {
      for (const part of /^-\d/.test(leaf) ? ['-', leaf.slice(1)] : [leaf]) {
        if (!rest.includes(part)) hidden.add(field);
        if (part) rest = rest.replace(part, '\0');
      }
    }
    const texts = fields.filter((field) => hidden.has(field)).map((field) => field.text);
    return texts.length > 0 ? note('with', texts.join(', ')) : '';
  }

  /** @param {any} value */
  const printFields = (value) => new FieldPrinter().text(value);

  return {theDebugger, fieldsOf, classOf, doubtfulFields, noteOfHidden, note, printFields};
}

module.exports = defineObjects(require);
