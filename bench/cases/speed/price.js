// A one-line function for setbve. As a program, it prints fast-check's calls a second of it.
'use strict';

exports.price = (n) => `${n < 1000 ? n : Math.round(n * 0.9)} cents`;

if (require.main === module) {
  const fc = require('fast-check');
  const property = fc.property(fc.integer(), (n) => exports.price(n) !== '');
  const start = Date.now();
  let calls = 0;
  while (Date.now() - start < 1000 * Number(process.argv[2])) {
    calls += fc.check(property, {numRuns: 100000}).numRuns;
  }
  console.log((1000 * calls) / (Date.now() - start));
}
