// Writes the calls that fast-check's default generators make of one function, as JSON lines.
// Usage: node peer.js FUNCTION TYPES SECONDS SEED
'use strict';

const fc = require('fast-check');
const texts = require('./texts.js');

const GENERATORS = {
  'str': fc.string(),
  'i32=-4..8': fc.integer({min: -4, max: 8}),
  'i32=1..80': fc.integer({min: 1, max: 80}),
  'f64=0..1': fc.double({min: 0, max: 1, noNaN: true}),
  'list[i32]': fc.array(fc.integer()),
  'list[f64]': fc.array(fc.double()),
};

const [name, types, seconds, seed] = process.argv.slice(2);
const lines = [];

function call(...input) {
  const written = JSON.stringify(input, (_, x) => (typeof x === 'number' ? String(x) : x));
  let text;
  try {
    text = String(texts[name](...input));
  } catch (error) {
    text = `Error(${error})`;
  }
  lines.push(`[${written}, ${JSON.stringify(text)}]`);
}

fc.check(fc.property(...types.split(',').map((type) => GENERATORS[type]), call),
    {numRuns: Infinity, interruptAfterTimeLimit: 1000 * Number(seconds), seed: Number(seed)});
console.log(lines.join('\n'));
