// Hosts a JavaScript function, and speaks the protocol of suts/isolation/wire.h.
// Arguments: "file" or "module", which one, and the function's name if it has one.
'use strict';
const fs = require('fs');
const {load, outcome} = require('./calls.js');

const [REQUEST_FILE, REPLY_FILE, SHARED_FILE] = [3, 4, 5];
const ANSWERS_OFFSET = 4096 * 16 * 16;
const [MAX_TEXT_BYTES, DIGEST_BYTES] = [4096, 8];
const [TYPE_BOOL, TYPE_F32] = [0, 10];

/** @typedef {{target: Function, owner: any}} Subject */
/** @typedef {[text: any, sort: number]} Reply A watcher's text is a Buffer. */
/** @typedef {(subject: Subject, input: unknown[]) => Reply | Promise<Reply>} Answer */

/** @param {Function} target */
function describe(target) {
  // Without comments and strings, and then without the brackets nested in the parameter list.
  const source = String(target).replace(
    /\/\*[^]*?\*\/|\/\/.*|(["'`])(\\[^]|[^])*?\1/g,
    (_, quote) => (quote ? '?' : ' '),
  );
  let list = (/^(?:async\s+)?([^\s(]+)\s*=>/.exec(source) || ['', ''])[1];
  for (let i = list ? source.length : source.indexOf('(') + 1, depth = 0; i < source.length; i++) {
    if (')]}'.includes(source[i]) && depth-- === 0) break;
    if ('([{'.includes(source[i])) depth++;
    list += depth === 0 ? source[i] : '';
  }
  const parameters = list
    .replace(/\s/g, '')
    .split(',')
    .filter((text) => text && !text.startsWith('...'))
    .map((text) => text.split(/=(.*)/));
  /** @param {string | undefined} text */
  const literal = (text = '') => {
    const number = Number(text.replace(/(?<=\d)_/g, ''));
    return /^(true|false|)$/.test(text) ? text : !Number.isFinite(number) ? '' : String(number);
  };
  return {
    name: target.name.replace(/^(default|exports)$|\W/g, '') || 'f',
    parameters: JSON.stringify(
      Array.from({length: Math.max(parameters.length, target.length)}, (_, i) => {
        const [name = '', text] = parameters[i] || [];
        const known = i < target.length ? {type: 'i64'} : {default: literal(text)};
        return {name: name.replace(/[$\]}]/g, ''), certainty: 'guessed', ...known};
      }),
    ),
  };
}

/**
 * The CRC-32, which Node.js 18 gives only in the trailer of a gzip stream.
 * @param {string} text
 */
function digest(text) {
  const stream = require('zlib').gzipSync(text, {level: 0});
  return stream.subarray(-8, -4).reverse().toString('hex');
}

/** @param {Subject} subject @param {Answer} answerOf */
async function serve(subject, answerOf) {
  const request = Buffer.alloc(28);
  const slots = Buffer.alloc(ANSWERS_OFFSET);
  const answer = Buffer.alloc(MAX_TEXT_BYTES + 16);
  /** @param {number} type @param {number} at */
  const argument = (type, at) => {
    if (type >= TYPE_F32) return slots.readDoubleLE(at);
    const number = slots.readInt32LE(at + 4) * 2 ** 32 + slots.readUInt32LE(at);
    return type === TYPE_BOOL ? number !== 0 : number;
  };
  while (fs.readSync(REQUEST_FILE, request, 0, request.length, null) === request.length) {
    const [count, arity] = [request.readUInt32LE(0), request.readUInt32LE(4)];
    fs.readSync(SHARED_FILE, slots, 0, 16 * count * arity, 0);
    for (let i = 0, position = ANSWERS_OFFSET; i < count; i++) {
      const input = [];
      for (let k = 0; k < arity; k++) input.push(argument(request[8 + k], 16 * (i * arity + k)));
      const result = answerOf(subject, input);
      const [text, sort] = Array.isArray(result) ? result : await result;
      const size = Buffer.byteLength(text);
      const end = 5 + (size > MAX_TEXT_BYTES ? MAX_TEXT_BYTES + DIGEST_BYTES : size);
      answer.writeUInt32LE(size, 0);
      answer[4] = sort;
      if (typeof text === 'string') answer.write(text, 5);
      else text.copy(answer, 5);
      if (size > MAX_TEXT_BYTES) answer.write(digest(text), 5 + MAX_TEXT_BYTES);
      answer[end] = 1;
      position += fs.writeSync(SHARED_FILE, answer, 0, end + 1, position);
    }
    fs.writeSync(REPLY_FILE, '!');
    await new Promise(setImmediate); // Streams and timers that the subject used get their turn.
  }
}

/** @param {Record<string, string>} facts */
function greet(facts) {
  const lines = Object.entries(facts).map(
    ([key, value]) => `${key} ${value.replace(/\n/g, ' ')}\n`,
  );
  fs.writeSync(REPLY_FILE, `${lines.join('')}\0`);
}

/** @param {typeof load} loadSubject @param {Answer} answerOf */
async function host(loadSubject, answerOf) {
  const [form, container, name] = process.argv.slice(2);
  setInterval(() => {}, 1e6); // A promise that never settles is a hang, and no exit.
  process.kill(process.pid, 0); // Tells a Warden that no more programs may start.
  let subject;
  try {
    subject = await loadSubject(form, container, name);
  } catch (error) {
    return greet({error: error instanceof Error ? error.message : String(error)});
  }
  greet(describe(subject.target));
  await serve(subject, answerOf);
  process.exit(0);
}

exports.host = host;
if (require.main === module) host(load, outcome);
