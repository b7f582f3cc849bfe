// The JavaScript function, which here also logs one input in 64.
'use strict';
const fs = require('fs');
const {price} = require('./price.js');

const log = fs.openSync('sample.log', 'a');

exports.price = (n) => {
  if (Math.imul(n ^ 0x5bd1e995, 0x9e3779b1) >>> 26 === 0) fs.writeSync(log, `${n}\n`);
  return price(n);
};
