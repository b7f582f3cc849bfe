// A one-line function for setbve. As a program, it prints fast-check's calls a second of it.
'use strict';

exports.size = (n) => (n < 1000 ? 'small' : n < 50000 ? 'medium' : 'large');

if (require.main === module) {
  const fc = require('fast-check');
  const property = fc.property(fc.integer(), (n) => exports.size(n) !== '');
  const start = Date.now();
  let calls = 0;
  while (Date.now() - start < 1000 * Number(process.argv[2])) {
    calls += fc.check(property, {numRuns: 100000}).numRuns;
  }
  console.log((1000 * calls) / (Date.now() - start));
}
