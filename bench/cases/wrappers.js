// Library functions that need a line of set-up. Each loads only its own package.
'use strict';

function lazily(name) {
  let loaded;
  return () => (loaded = loaded || require(name));
}

const [written, three, toDuration, numeral, millify, dayjs, duration] = [
  'written-number', 'three', 'date-fns/intervalToDuration', 'numeral', 'millify', 'dayjs',
  'dayjs/plugin/duration',
].map(lazily);

exports.writtenNumber = (n) => written()(n, {lang: 'fr'});
exports.ceilPowerOfTwo = (n) => three().MathUtils.ceilPowerOfTwo(n);
exports.numeral = (x) => numeral()(x).format('0.00');
exports.millify = (n) => millify().default(n);
exports.isoDuration = (ms) => dayjs().extend(duration()).duration(ms).toISOString();
exports.intervalToDuration = (y1, m1, d1, y2, m2, d2) => toDuration()(
    {start: new Date(y1, m1 - 1, d1), end: new Date(y2, m2 - 1, d2)});
