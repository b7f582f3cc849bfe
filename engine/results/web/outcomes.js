// Calls and their outcomes, side by side.
'use strict';
/* global element, escaped, visible, link */
/* exported isAbridged, kindView */

const LONGEST_WHOLE = 160; // In characters.
const CONTEXT = 40;
const LONGEST_WORD = 24;

/** @param {Outcome[]} outcomes */
function isAbridged(outcomes) {
  return outcomes.some(({text}) => [...text].length > LONGEST_WHOLE);
}

/**
 * How many characters two texts share at their starts. A short word is not parted.
 * @param {string[]} first @param {string[]} second
 */
function sharedLength(first, second) {
  /** @param {string|undefined} character */
  const isInWord = (character) => /[\p{L}\p{M}\p{N}]/u.test(character || '');
  let length = 0;
  while (length < first.length && first[length] === second[length]) ++length;
  if (!isInWord(first[length]) && !isInWord(second[length])) return length;
  let start = length;
  while (start > 0 && isInWord(first[start - 1])) --start;
  return length - start <= LONGEST_WORD ? start : length;
}

/**
 * Each of two texts, cut into what comes before, in and after their difference.
 * @param {string[]} texts
 */
function splitAtDifference(texts) {
  const [first, second] = texts.map((text) => [...text]);
  const head = sharedLength(first, second);
  const tail = sharedLength(first.slice(head).reverse(), second.slice(head).reverse());
  return [first, second].map((all) => [
    all.slice(0, head),
    all.slice(head, all.length - tail),
    all.slice(all.length - tail),
  ]);
}

/** @param {string[][]} parts Before, in and after a difference, which stays in view. */
function abridged([before, edit, after]) {
  const room = LONGEST_WHOLE - 2 * CONTEXT;
  return [
    before.length > CONTEXT ? ['…', ...before.slice(-CONTEXT)] : before,
    edit.length > room ? [...edit.slice(0, room - CONTEXT), '…', ...edit.slice(-CONTEXT)] : edit,
    after.length > CONTEXT ? [...after.slice(0, CONTEXT), '…'] : after,
  ];
}

/**
 * Two outcomes, shown so that what tells them apart can be seen.
 * @param {Outcome[]} outcomes
 * @param {{quotesStrings?: boolean, isWhole?: boolean}} options
 */
function contrasted(outcomes, {quotesStrings = false, isWhole = false} = {}) {
  const texts = outcomes.map(({text}) => text);
  const [first, second] = texts.map((text) => visible(text).normalize('NFKC'));
  const lookAlike = first === second;
  const isLong = isAbridged(outcomes);
  const parts = splitAtDifference(texts);
  const shareSomething = parts[0][0].length + parts[0][2].length > 0;
  const marks =
    texts[0] !== texts[1] &&
    (lookAlike || isLong || (quotesStrings && shareSomething && !outcomes.some((o) => o.isError)));
  /** @param {string} text */
  const hidesItsEnds = (text) => /^\s|\s$|^$/.test(text);
  const hides = texts.some(hidesItsEnds);
  return outcomes.map(({text, isError, isString}, side) => {
    const [before, edit, after] = (isLong && !isWhole ? abridged(parts[side]) : parts[side]).map(
      (characters) => characters.join(''),
    );
    const shown = visible(lookAlike ? edit.replace(/[^ -[\]-~…]/gu, escaped) : edit);
    const isQuoted =
      hidesItsEnds(text) ||
      (hides && (isString ?? !isError)) ||
      (isString && (quotesStrings || lookAlike));
    const quote = isQuoted ? '"' : '';
    return element(
      isError ? 'span.error' : 'span',
      quote + visible(before),
      marks ? element('mark', shown) : shown,
      visible(after) + quote,
    );
  });
}

/**
 * Two calls and their outcomes, with what differs marked.
 * @param {string} name
 * @param {Pair} pair
 */
function pairView(name, pair) {
  const [first, second] = [pair.args1 || pair.in1, pair.args2 || pair.in2];
  const outcomes = contrasted([
    {text: pair.out1, isError: pair.error1, isString: pair.string1},
    {text: pair.out2, isError: pair.error2, isString: pair.string2},
  ]);
  /** @param {string} value @param {string[]} parts Before, in and after an edit inside it. */
  const marked = (value, [before, edit, after] = ['', value, '']) =>
    element('span', before, element('mark', edit), after);
  /** @param {string[]} input @param {string[]|undefined} edit @param {Node} outcome */
  const line = (input, edit, outcome) => [
    element(
      'span.call',
      `${name}(`,
      ...input.flatMap((value, i) => [
        i > 0 ? ', ' : '',
        first[i] === second[i] ? value : marked(value, edit),
      ]),
      ')',
    ),
    element('span.faint', '→'),
    outcome,
  ];
  return element(
    'div.pair',
    ...line(first, pair.edit1, outcomes[0]),
    ...line(second, pair.edit2, outcomes[1]),
  );
}

/**
 * @param {string} name @param {Kind} kind @param {number} rank
 * @param {{picture?: string, source?: string}} links To where else the page shows it.
 */
function kindView(name, kind, rank, links = {}) {
  const view = element(
    'div.kind',
    element('span.faint', `${rank}.`),
    element(
      'div.reason',
      element(`span.role.${kind.role}`, kind.role),
      ' ',
      element('span', visible(kind.why)),
    ),
    element(
      'span.aside.faint',
      kind.argument ? `${kind.argument} moves` : 'not adjacent',
      ...(links.picture ? [' · ', link(links.picture, 'picture')] : []),
    ),
    pairView(name, kind.pair),
  );
  if (kind.condition) {
    const {file, line, text} = kind.condition;
    const place = link(links.source, visible(`${file}:${line}`));
    view.append(element('code.faint.place', place, visible(`  ${text}`)));
  }
  if (kind.more.length > 0) {
    view.append(
      element(
        'details',
        element('summary', `${kind.more.length} more like it`),
        ...kind.more.map((pair) => pairView(name, pair)),
      ),
    );
  }
  return view;
}
