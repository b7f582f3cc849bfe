// Reading the numbers in a subject's results, and writing numbers in pictures.
'use strict';
/* exported PLAIN_NUMBER, readNumbers, heightsOf, tickText, edgeLabel */

const PLAIN_NUMBER = '#'; // The wording of a text that is only a number.

/**
 * @param {string} group A pattern for what parts the thousands.
 * @param {string} point And one for the decimal point.
 */
function numberPattern(group, point) {
  const currency = '[A-Z]{0,3}\\p{Sc}\\s?|[A-Z]{3}\\s';
  // India groups by twos above the first thousand.
  const whole = `[1-9]\\d{0,2}(?:${group}\\d\\d)*(?:${group}\\d{3})+(?!\\d)|\\d+`;
  return new RegExp(
    `(?<![\\w.])(?:([-−])(${currency})?)?(${whole})(?:${point}(\\d+))?([eE][+-]?\\d+)?`,
    'gu',
  );
}

// The ways to write 1234.5, commonest first. In a list such as [1,5], a comma is no point.
const NOTATIONS = [
  ...[',', "['’_]", '\\s'].map((group) => numberPattern(group, '\\.')),
  ...['\\.', '\\s'].map((group) => numberPattern(group, '(?<![[{][^]*),')),
];
// Accountants write a debt in brackets.
const DEBT = /^\(([A-Z]{0,3}\p{Sc}\s?#|#\s?\p{Sc}|#)\)$/u;

/** @param {string} text @param {RegExp} notation @returns {Reading} */
function readIn(text, notation) {
  /** @type {number[]} */
  const numbers = [];
  let decimals = '';
  const wording = text.replace(notation, (all, minus, currency, whole, fraction, power, at) => {
    const number = `${minus ? '-' : ''}${whole.replace(/\D/g, '')}.${fraction || 0}${power || ''}`;
    // The text of a long result is cut, perhaps within a number.
    numbers.push(/^[^\w]?\d*…$/.test(text.slice(at + all.length)) ? NaN : Number(number));
    decimals += `${(fraction || '').length} `;
    return (currency || '') + PLAIN_NUMBER;
  });
  const debt = DEBT.exec(wording);
  if (debt) return {wording: debt[1], numbers: [-numbers[0]], decimals};
  return {wording, numbers, decimals};
}

/**
 * One text cannot tell whether "1.500" is above a thousand, but a function's results together can.
 * The right notation leaves the fewest wordings, then the fewest numbers, and then the most even
 * counts of decimals.
 * @param {string[]} texts
 * @returns {Reading[]}
 */
function readNumbers(texts) {
  const candidates = NOTATIONS.map((notation) => {
    const readings = texts.map((text) => readIn(text, notation));
    return {
      readings,
      wordings: new Set(readings.map(({wording}) => wording)).size,
      numbers: d3.sum(readings.map(({numbers}) => numbers.length)),
      layouts: new Set(readings.map(({wording, decimals}) => wording + decimals)).size,
    };
  });
  candidates.sort(
    (a, b) => a.wordings - b.wordings || a.numbers - b.numbers || a.layouts - b.layouts,
  );
  return candidates[0].readings;
}

/**
 * Of the numbers in a result, a curve follows the one that varies most.
 * @param {{numbers: number[]}[]} readings
 * @returns {number[]} NaN where there is none.
 */
function heightsOf(readings) {
  const columns = [0, 1, 2, 3].map((i) =>
    readings.map(({numbers}) => (Math.abs(numbers[i]) < 1e300 ? numbers[i] : NaN)),
  );
  return columns[d3.scan(columns.map((column) => -new Set(column).size))];
}

/** @param {string} number It stays text, since it may have more digits than a double holds. */
function grouped(number) {
  return number.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** @param {number} tick A round number, which keeps all its digits. */
function tickText(tick) {
  const value = Number(tick.toPrecision(15));
  const [long, short] = [grouped(String(value)), value.toExponential()];
  const size = Math.abs(value);
  const isExtreme = size >= 1e9 || (size > 0 && size < 1e-4);
  return isExtreme && short.length < long.length ? short : long;
}

/**
 * The side that the source names or most likely means, and otherwise both.
 * @param {string} below @param {string} above
 * @param {string} condition The source of the one that turns there, if that is known.
 */
function edgeLabel(below, above, condition) {
  const sides = [below, above];
  if (sides.every((side) => /^-?\d\d?$/.test(side))) return sides.join(' | ');
  const literals = condition.replace(/(?<=\d)[_'](?=\d)/g, '').split(/[^\w.]+/);
  const named = sides.filter((side) => literals.includes(side.replace('-', '')));
  if (named.length === 1) return grouped(named[0]);
  const digits = sides.map((side) => side.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length);
  const rounder = Number(digits[1] < digits[0]);
  const saving = Math.abs(digits[0] - digits[1]);
  const isPlainlyRound = saving >= 5 || (saving >= 2 && digits[rounder] <= 3);
  return isPlainlyRound ? grouped(sides[rounder]) : sides.join(' | ');
}
