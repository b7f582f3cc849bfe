// Hosts a JavaScript function, and speaks the protocol of suts/isolation/wire.h.
// Arguments: "file" or "module", which one, the function's name if it has one, the file that
// prepare.js wrote for TypeScript, and a file with the forms of the arguments. The last two may be
// empty. Without forms, it only describes the function. Further functions may follow, as wire.h
// says.
'use strict';
const fs = require('fs');
const {load, outcome} = require('./calls.js');
const {redirectImport, redirectRequire} = require('./copy.js');
const {valueOutcome} = require('./trees.js');
const {Inputs} = require('./values.js');

const [WIRE_VERSION, NEXT_FUNCTION] = ['1', '--and'];
const [REQUEST_FILE, REPLY_FILE, SHARED_FILE] = [3, 4, 5];
const [ANSWERS_OFFSET, CONTENTS_OFFSET] = [4096 * 16 * 16, 20 << 20];
const [MAX_TEXT_BYTES, DIGEST_BYTES] = [4096, 8];
const [HELD_BYTES, SHORT_TEXT] = [1 << 16, 48];
const [TYPE_BOOL, TYPE_F32] = [0, 10];

/** @typedef {{target: Function, owner: any}} Subject */
/** @typedef {[text: any, sort: number]} Reply A watcher's text is a Buffer. */
/** @typedef {(...call: Parameters<typeof outcome>) => Reply | Promise<Reply>} Answer */

/**
 * The CRC-32, which Node.js 18 gives only in the trailer of a gzip stream.
 * @param {string} text
 */
function digest(text) {
  const stream = require('zlib').gzipSync(text, {level: 0});
  return stream.subarray(-8, -4).reverse().toString('hex');
}

/** Answers on their way into the shared file, which Node.js cannot map. */
class Answers {
  constructor() {
    this.bytes = Buffer.alloc(HELD_BYTES + MAX_TEXT_BYTES + 16);
    this.held = 0;
    this.position = ANSWERS_OFFSET;
  }

  /** @param {Reply} reply */
  add(reply) {
    const text = reply[0]; // Destructuring would make an iterator.
    const {bytes, held: start} = this;
    const size = this.putText(text, start + 5);
    for (let i = 0; i < 4; i++) bytes[start + i] = size >>> (8 * i);
    bytes[start + 4] = reply[1];
    this.held += 5 + (size > MAX_TEXT_BYTES ? MAX_TEXT_BYTES + DIGEST_BYTES : size);
    bytes[this.held++] = 1;
    if (this.held > HELD_BYTES) this.flush();
  }

  /**
   * Writes one at once, however long.
   * @param {Reply} reply
   */
  putWhole(reply) {
    const [text, sort] = reply;
    const bytes = Buffer.from(`....${String.fromCharCode(sort)}${text}\x01`);
    bytes.writeUInt32LE(bytes.length - 6);
    this.position += fs.writeSync(SHARED_FILE, bytes, 0, bytes.length, this.position);
  }

  /** @param {any} text @param {number} at @returns {number} Its full size. */
  putText(text, at) {
    const {bytes} = this;
    if (typeof text === 'string' && text.length <= SHORT_TEXT) {
      let i = 0; // A loop is quicker than a call into Node.js.
      for (; i < text.length && text.charCodeAt(i) < 128; i++) bytes[at + i] = text.charCodeAt(i);
      if (i === text.length) return i;
    }
    const size = Buffer.byteLength(text);
    if (typeof text === 'string') bytes.write(text, at, MAX_TEXT_BYTES + 4);
    else text.copy(bytes, at, 0, MAX_TEXT_BYTES);
    if (size > MAX_TEXT_BYTES) bytes.write(digest(text), at + MAX_TEXT_BYTES);
    return size;
  }

  flush() {
    if (this.held > 0)
      this.position += fs.writeSync(SHARED_FILE, this.bytes, 0, this.held, this.position);
    this.held = 0;
  }
}

/** @param {{subject: Subject, inputs: Inputs}[]} hosted @param {Answer} answerOf */
async function serve(hosted, answerOf) {
  const request = Buffer.alloc(32);
  const slots = new DataView(new ArrayBuffer(ANSWERS_OFFSET));
  const answers = new Answers();
  let {subject, inputs} = hosted[0];
  /** @param {number} position @param {number} at */
  const argument = (position, at) => {
    const type = request[8 + position];
    if (type >= TYPE_F32) return slots.getFloat64(at, true);
    if (inputs.isBigInt[position])
      return (slots.getBigInt64(at + 8, true) << 64n) + slots.getBigUint64(at, true);
    const number = slots.getInt32(at + 4, true) * 2 ** 32 + slots.getUint32(at, true);
    return type === TYPE_BOOL ? number !== 0 : number;
  };
  /** @param {number} size */
  const readRows = (size) => {
    const json = Buffer.allocUnsafe(size);
    fs.readSync(SHARED_FILE, json, 0, size, CONTENTS_OFFSET);
    return inputs.rowsOf(json.toString());
  };
  while (fs.readSync(REQUEST_FILE, request, 0, request.length, null) === request.length) {
    const [count, arity] = [request.readUInt32LE(0), request.readUInt16LE(4)];
    ({subject, inputs} = hosted[request.readUInt16LE(28)]);
    const {names, canChange, arePlain} = inputs;
    const wantsValue = request.readUInt16LE(30) !== 0;
    const mayHold = request.readUInt16LE(6) !== 0;
    const jsonBytes = request.readUInt32LE(24);
    const rows = jsonBytes > 0 ? readRows(jsonBytes) : null;
    if (!rows) fs.readSync(SHARED_FILE, slots, 0, 16 * count * arity, 0);
    answers.position = ANSWERS_OFFSET;
    for (let i = 0; i < count; i++) {
      const row = rows ? rows[i] : new Array(arity);
      for (let k = 0; !rows && k < arity; k++) row[k] = argument(k, 16 * (i * arity + k));
      const input = arePlain && !rows ? row : inputs.make(row);
      if (wantsValue) {
        answers.putWhole(await valueOutcome(subject, input));
        continue;
      }
      const original = canChange ? {input: inputs.make(row), names} : undefined;
      const result = answerOf(subject, input, original);
      answers.add(Array.isArray(result) ? result : await result);
      if (!mayHold) answers.flush();
    }
    answers.flush();
    fs.writeSync(REPLY_FILE, '!');
    await new Promise(setImmediate); // Streams and timers that the subject used get their turn.
  }
}

/** @param {Record<string, string>} facts */
function greet(facts) {
  const lines = Object.entries({wire: WIRE_VERSION, ...facts}).map(
    ([key, value]) => `${key} ${value.replace(/\n/g, ' ')}\n`,
  );
  fs.writeSync(REPLY_FILE, `${lines.join('')}\0`);
}

/** @param {string} file */
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));

/** @param {typeof load} loadSubject @param {Answer} answerOf */
async function host(loadSubject, answerOf) {
  const commands = process.argv.join('\0').split(`\0${NEXT_FUNCTION}\0`);
  setInterval(() => {}, 1e6); // A promise that never settles is a hang, and no exit.
  redirectRequire();
  redirectImport();
  process.kill(process.pid, 0); // Tells a SyscallMonitor that no more programs may start.
  const hosted = [];
  for (const command of commands) {
    const [form, container, name, prepared, forms] = command.split('\0').slice(2);
    let subject;
    try {
      subject = await loadSubject(form, container, name,
        prepared ? () => require('./typescript.js').run(readJson(prepared).units) : undefined);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      return greet({error: message, ...Object(error).isMissingFunction && {unfit: '1'}});
    }
    if (forms) hosted.push({subject, inputs: new Inputs(readJson(forms))});
    else greet(require('./parameters.js').describe(subject.target));
  }
  if (hosted.length > 0) {
    greet({can_hold: '1'});
    await serve(hosted, answerOf);
  }
  process.exit(0);
}

exports.host = host;
if (require.main === module) host(load, outcome);
