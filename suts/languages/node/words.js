// Strings from the subject's code, which the search puts into its inputs.
'use strict';

const MOST_CHARACTERS = 64;
const MOST_SAMPLES = 12; // Of one regular expression.
const TOKEN = /\\[pPu]\{[^}]*\}|\\u....|\\x..|\\k<\w+>|\\.|\[(?:\\.|[^\]])*\]|\(\?<\w+>|\(\?<?[:=!]|[*+?]\??|\{\d+,?\d*\}\??|[^]/gu; // eslint-disable-line max-len
const COMMON = [...'1aA -_.:/,é\t'];

/** One character that `token` matches, such as `\d`, `[a-f]` or `x`. */
function characterOf(/** @type {string} */ token, /** @type {number} */ turn) {
  if (/^([$^]|\\[bBk1-9].*)$/.test(token)) return '';
  if (!/^[\\[.]/.test(token)) return token;
  const pattern = new RegExp(token, /^\\[pPu]\{|\\p/.test(token) ? 'u' : '');
  const written = /^\[[^^]/.test(token) ? [...token.slice(1, -1).replace(/\\\w/g, '')] : [];
  const fitting = [...written, ...COMMON, ...token.slice(-1), '\n'].filter((c) => pattern.test(c));
  return fitting[token.startsWith('[') ? turn % fitting.length : 0] || '';
}

/**
 * A likely match of the tokens up to the end of their group, which it takes off the list. Each
 * turn picks other alternatives.
 * @param {string[]} tokens @param {number} turn
 * @param {Set<string>} pieces Gets each alternative.
 * @returns {string}
 */
function sample(tokens, turn, pieces) {
  /** @type {string[][]} */
  const alternatives = [[]];
  for (let token; (token = tokens.shift()) && token !== ')'; ) {
    const atoms = alternatives[alternatives.length - 1];
    if (token === '|') {
      alternatives.push([]);
    } else if (token.startsWith('(')) {
      const inner = sample(tokens, turn, pieces);
      atoms.push(/[=!]$/.test(token) ? '' : inner);
    } else if (/^([*+?]|\{\d)/.test(token)) {
      const least = token[0] === '{' ? parseInt(token.slice(1)) : Number(token[0] === '+');
      const count = Math.min(least || Number(turn % 5 !== 1), MOST_CHARACTERS);
      atoms.push((atoms.pop() || '').repeat(count).slice(0, MOST_CHARACTERS + 1));
    } else {
      atoms.push(characterOf(token, turn));
    }
  }
  const texts = alternatives.map((atoms) => atoms.join(''));
  if (turn === 0 && texts.length > 1) for (const text of texts) pieces.add(text);
  return texts[turn % texts.length];
}

/** @param {string} pattern */
exports.wordsOfPattern = (pattern) => {
  const [samples, pieces] = [new Set(), new Set()];
  try {
    for (let turn = 0; turn < MOST_SAMPLES; turn++)
      samples.add(sample(pattern.match(TOKEN) || [], turn, pieces));
  } catch (error) {
    // It has syntax that this Node.js does not know.
  }
  return [...samples, ...pieces];
};

/** @param {unknown} word */
exports.isWord = (word) =>
  typeof word === 'string' && word !== '' && word.length <= MOST_CHARACTERS &&
  !/\p{Surrogate}/u.test(word);
