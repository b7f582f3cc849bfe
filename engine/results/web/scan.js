// What the page of a scan shows.
'use strict';
/* global element, amount, exactly, counted, duration, tally, figures, visible, link */
/* global tableView, hasText, isRunning, isFinal, timeLeft */
/* exported scanParts */

const SUSPECTS_AT_FIRST = 20;

/** @param {{page?: string} | undefined} entry @param {string} text */
function functionLink(entry, text) {
  return link(entry?.page, element('code', visible(text)));
}

/** @param {Scan} scan @param {ScanSuspect} suspect @param {number} rank */
function suspectView(scan, {subject, source, line, why, calls, outcomes}, rank) {
  const entry = scan.functions.find((each) => each.subject === subject);
  return element(
    'div.kind',
    element('span.faint', `${rank}.`),
    element('div.reason', element('code', visible(`${source}:${line}: `)), visible(why)),
    element('span.aside', functionLink(entry, subject.slice(subject.indexOf(':') + 1))),
    element(
      'div.pair',
      ...calls.flatMap((call, side) => [
        element('span.call', visible(call)),
        element('span.faint', '→'),
        element('span', visible(outcomes[side])),
      ]),
    ),
  );
}

/**
 * Accounts for each suspect in the total. A scan's own list has each fault once, and only the
 * first few of each function, so the others are shown by their function.
 * @param {Scan} scan
 */
function suspectViews(scan) {
  const views = scan.suspects.map((suspect, i) => suspectView(scan, suspect, i + 1));
  let rank = views.length;
  for (const entry of scan.functions) {
    const listed = scan.suspects.filter(({subject}) => subject === entry.subject).length;
    const rest = (entry.suspects || 0) - listed;
    if (rest <= 0) continue;
    const reason = element(
      'div.reason',
      `${counted(rest, 'more suspect')} in `,
      functionLink(entry, entry.subject),
      element('span.faint', ': lesser, or the same fault as one above.'),
    );
    const ranks = rest === 1 ? `${rank + 1}.` : `${rank + 1}–${rank + rest}.`;
    views.push(element('div.kind', element('span.faint', ranks), reason));
    rank += rest;
  }
  return views;
}

/** @param {Scan} scan @param {string} query @returns {Part} */
function functionsPart(scan, query) {
  const runs = isRunning(scan);
  /** @param {ScanFunction} entry */
  const isListed = (entry) => entry.status === 'explored' || Boolean(entry.threads);
  const explored = scan.functions
    .filter(isListed)
    .sort((a, b) => (b.suspects || 0) - (a.suspects || 0))
    .map((entry) => [
      functionLink(entry, entry.subject),
      entry.suspects ? element('strong.error', exactly(entry.suspects)) : '0',
      exactly(entry.thresholds || 0),
      amount(entry.pairs || 0),
      duration(entry.search_seconds || 0),
      ...(runs ? [entry.threads ? exactly(entry.threads) : ''] : []),
    ]);
  const skipped = [
    ...scan.functions.filter((entry) => !isListed(entry)),
    ...scan.excluded.map(({path, reason}) => ({subject: path, reason})),
  ].map(({subject, reason}) => [element('code', visible(subject)), visible(reason || '')]);
  const headings = ['Function', 'Suspects', 'Thresholds', 'Pairs', 'Search time'];
  return [
    element('h2', 'Functions'),
    tableView(runs ? [...headings, 'Threads now'] : headings, explored, query),
    element('h2', runs ? 'Waiting or skipped' : 'Skipped'),
    element('div.skipped', tableView(['Function or path', 'Reason'], skipped, query)),
  ];
}

/** @param {Scan} scan */
function incompleteView(scan) {
  if (scan.complete !== false) return '';
  return element(
    'p.verdict.incomplete',
    element('strong', isFinal(scan) ? 'incomplete' : 'incomplete so far'),
    scan.functions.some(({status}) => status === 'explored')
      ? ' Some functions got no turn, or failed to load. They are listed at the end.'
      : ' No function has been explored.',
  );
}

/**
 * @param {Scan} scan @param {HTMLElement} controls @param {string} query
 * @param {(() => void) | null} showAll Null once the reader has asked for all suspects.
 * @returns {(Part | HTMLElement)[]}
 */
function scanParts(scan, controls, query, showAll) {
  /** @param {'suspects' | 'thresholds' | 'pairs'} field @returns {number} */
  const total = (field) => d3.sum(scan.functions.map((entry) => entry[field]));
  const explored = scan.functions.filter((entry) => entry.status === 'explored').length;
  const all = scan.functions.length;
  const suspects = suspectViews(scan).filter((view) => hasText(view, query));
  const shown = showAll && !query ? suspects.slice(0, SUSPECTS_AT_FIRST) : suspects;
  const button = element('button', `Show all ${exactly(total('suspects'))}`);
  button.onclick = showAll;
  return [
    [element('h1', 'Boundaries of a project'), incompleteView(scan)],
    [
      figures([
        tally(total('suspects'), 'suspect', 'suspects'),
        tally(total('thresholds'), 'threshold', 'thresholds'),
        tally(all, 'function explored', 'functions explored', () => `${explored} of ${all}`),
        tally(total('pairs'), 'pair tried', 'pairs tried', isRunning(scan) ? amount : exactly),
        ...timeLeft(scan),
      ]),
    ],
    controls,
    [
      element('h2', 'Best suspects'),
      ...shown,
      shown.length === 0 ? element('p.faint', 'None.') : '',
      shown.length < suspects.length ? button : '',
    ],
    functionsPart(scan, query),
  ];
}
