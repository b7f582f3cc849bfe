// The page of a whole project: a scan in progress, or the index of its report.
'use strict';
/* global pageData, element, amount, duration, figures, visible */

const SUSPECTS_AT_FIRST = 20;
const scanParts = {
  notice: element('p.error'),
  state: element('div'),
  suspects: element('div'),
  functions: element('div'),
};
const scanSearch = Object.assign(document.createElement('input'), {
  type: 'search',
  placeholder: 'Search the functions',
  oninput: () => showScan(),
});
/** @type {Scan} */
let scan = pageData();
let showsAllSuspects = false;

/** @param {ScanFunction | undefined} entry @param {string} text */
function linkTo(entry, text) {
  if (!entry?.page) return element('code', visible(text));
  return Object.assign(element('a', element('code', visible(text))), {href: entry.page});
}

/** @param {ScanSuspect} suspect @param {number} rank */
function suspectView({subject, source, line, why, calls, outcomes}, rank) {
  return element(
    'div.kind',
    element('span.faint', `${rank}.`),
    element('div.reason', element('code', visible(`${source}:${line}: `)), visible(why)),
    linkTo(
      scan.functions.find((entry) => entry.subject === subject),
      subject.slice(subject.indexOf(':') + 1),
    ),
    element(
      'div.pair',
      ...calls.flatMap((call, side) => [
        element('span', visible(call)),
        element('span.faint', '→'),
        element('span', visible(outcomes[side])),
      ]),
    ),
  );
}

/** @param {string[]} headings @param {(Node|string)[][]} rows @param {string} kind */
function tableView(headings, rows, kind) {
  if (rows.length === 0) return element('p.faint', 'None.');
  return element(
    `table.functions.${kind}`,
    element('tr', ...headings.map((heading) => element('th', heading))),
    ...rows.map((cells) => element('tr', ...cells.map((cell) => element('td', cell)))),
  );
}

/** @param {boolean} isLive */
function functionsView(isLive) {
  const matching = scan.functions.filter(({subject, reason}) =>
    `${subject} ${reason || ''}`.toLowerCase().includes(scanSearch.value.toLowerCase()),
  );
  /** @param {ScanFunction} entry */
  const isListed = (entry) => entry.status === 'explored' || Boolean(entry.threads);
  const explored = d3
    .sort(matching.filter(isListed), (/** @type {ScanFunction} */ entry) => -(entry.suspects || 0))
    .map((/** @type {ScanFunction} */ entry) => [
      linkTo(entry, entry.subject),
      entry.suspects ? element('strong.error', amount(entry.suspects)) : '0',
      amount(entry.thresholds || 0),
      amount(entry.pairs || 0),
      duration(entry.search_seconds || 0),
      ...(isLive ? [entry.threads ? amount(entry.threads) : ''] : []),
    ]);
  const skipped = matching
    .filter((entry) => !isListed(entry))
    .map((entry) => [linkTo(entry, entry.subject), visible(entry.reason || '')]);
  const excluded = scan.excluded.map(({path, reason}) => [linkTo(undefined, path), reason]);
  const headings = ['Function', 'Suspects', 'Thresholds', 'Pairs', 'Search time'];
  return [
    tableView(isLive ? [...headings, 'Threads now'] : headings, explored, 'explored'),
    element('h2', isLive ? 'Waiting or skipped' : 'Skipped'),
    tableView(['Function or path', 'Reason'], [...skipped, ...excluded], 'skipped'),
  ];
}

function showScan() {
  const isLive = scan.seconds_left !== undefined;
  /** @param {'suspects' | 'thresholds' | 'pairs'} field */
  const total = (field) => amount(d3.sum(scan.functions.map((entry) => entry[field])));
  const explored = scan.functions.filter((entry) => entry.status === 'explored').length;
  /** @type {[string, string][]} */
  const facts = [
    ['suspects', total('suspects')],
    ['thresholds', total('thresholds')],
    ['functions explored', `${explored} of ${scan.functions.length}`],
    ['pairs tried', total('pairs')],
  ];
  const left = scan.seconds_left;
  if (left !== undefined) facts.push(['time left', left === null ? 'no limit' : duration(left)]);
  scanParts.notice.textContent =
    (scan.checkpoint_failing ? 'Checkpoints are failing. ' : '') +
    (scan.at_memory_cap ? 'A function is at its memory cap.' : '');
  scanParts.state.replaceChildren(element('h1', 'Boundaries of a project'), figures(facts));
  const shown = scan.suspects.slice(0, showsAllSuspects ? Infinity : SUSPECTS_AT_FIRST);
  scanParts.suspects.replaceChildren(
    element('h2', 'Best suspects'),
    ...shown.map((suspect, i) => suspectView(suspect, i + 1)),
    shown.length === 0 ? element('p.faint', 'None.') : '',
    shown.length < scan.suspects.length
      ? Object.assign(element('button', `Show all ${scan.suspects.length}`), {
          onclick: () => {
            showsAllSuspects = true;
            showScan();
          },
        })
      : '',
  );
  scanParts.functions.replaceChildren(...functionsView(isLive));
}

async function pollScan() {
  try {
    scan = await (await fetch('status')).json();
    showScan();
  } catch (error) {
    scanParts.notice.textContent =
      'The scan has ended or cannot be reached. This is its last known state.';
  }
  setTimeout(pollScan, 2000);
}

document.title = 'Scan · setbve';
d3.select('main')
  .node()
  .append(
    scanParts.notice,
    scanParts.state,
    scanParts.suspects,
    element('h2', 'Functions'),
    element('div.controls', scanSearch),
    scanParts.functions,
  );
showScan();
if (scan.seconds_left !== undefined) setTimeout(pollScan, 2000);
