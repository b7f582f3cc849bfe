// Compares two releases with fast-check's default generators. Prints whether it told them apart.
// Its arguments are the seconds, the seed, and the generators as an expression.
'use strict';

const {isDeepStrictEqual} = require('node:util');
const fc = require('fast-check');

const [seconds, seed, generators] = process.argv.slice(2);
const [was, now] = ['old', 'new'].map(require('./releases'));

function outcome(call, values) {
  try {
    const result = call(...values);
    return {result: result === 0 ? 0 : result};  // As for setbve, -0 equals 0.
  } catch (error) {
    return {error: error.name};
  }
}

const agree = (...values) => isDeepStrictEqual(outcome(was, values), outcome(now, values));
const {counterexample} = fc.check(fc.property(...eval(`[${generators}]`), agree), {
  seed: +seed, numRuns: Infinity, interruptAfterTimeLimit: 1000 * seconds, endOnFailure: true,
});
console.log(JSON.stringify(counterexample !== null));
