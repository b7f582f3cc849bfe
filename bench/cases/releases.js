// Two releases each of some packages. diff.py installs them as NAME-old and NAME-new.
'use strict';

const day = (n) => new Date(n * 86400000);

// Each takes a `require` for one release, and gives the function to compare.
const CALLS = {
  filesize: (load) => load(''),
  roundTo: (load) => load(''),
  dateFns: (load) => {
    const months = load('/differenceInMonths');
    return (later, earlier) => months(day(later), day(earlier));
  },
  ms: (load) => load(''),
  semver: (load) => load('/functions/diff'),
  dinero: (load) => {
    const money = load('');
    return (amount, ratios) => money({amount}).allocate(ratios).map((share) => share.getAmount());
  },
  slugify: (load) => load(''),
  escapeHtml: (load) => load(''),
  colorConvert: (load) => load('').rgb.hsv,
};

// The case is named by the environment, so that a worker loads only the package that it needs.
const name = process.env.RELEASES_CASE;
module.exports = (version) => {
  const call = CALLS[name]((path) => require(`${name.toLowerCase()}-${version}${path}`));
  return (...values) => call(...values);
};
