// What the page of a project's diff shows.
'use strict';
/* global element, exactly, tally, figures, visible, section, folded, tableView, hasText */
/* global verdictView, changesViews, differenceView, functionLink */
/* global isRunning, isFinal, timeLeft */
/* exported projectDiffParts */

const DIFFERENCES_AT_FIRST = 20;
const VERDICTS = ['differs', 'incomplete', 'same']; // Gravest first.

/** @param {ComparedFunction[]} functions @param {boolean} runs @param {string} query */
function comparedView(functions, runs, query) {
  /** @param {ComparedFunction} entry */
  const gravity = ({verdict}) => (verdict ? VERDICTS.indexOf(verdict) : VERDICTS.length);
  const rows = [...functions]
    .sort((a, b) => gravity(a) - gravity(b))
    .map((entry) => [
      functionLink(entry, entry.subject),
      entry.verdict ? element(`span.role.${entry.verdict}`, entry.verdict) : '',
      entry.status === 'explored' ? exactly(entry.differences?.length || 0) : '',
      entry.status === 'explored' ? exactly(entry.calls || 0) : '',
      ...(runs ? [entry.threads ? exactly(entry.threads) : ''] : []),
    ]);
  const headings = ['Function', 'Verdict', 'Differences', 'Calls'];
  return tableView(runs ? [...headings, 'Threads now'] : headings, rows, query);
}

/**
 * A count for each reason, the commonest first, which unfolds into the names.
 * @param {{subject: string, reason: string | null}[]} skipped @param {string} query
 */
function reasonViews(skipped, query) {
  /** @type {Map<string, HTMLElement[]>} */
  const byReason = new Map();
  for (const {subject, reason} of skipped) {
    const name = element('li', element('code', visible(subject)));
    const why = visible(reason || 'no reason is on record');
    if (!hasText(name, query) && !hasText(element('p', why), query)) continue;
    if (!byReason.has(why)) byReason.set(why, []);
    byReason.get(why)?.push(name);
  }
  return [...byReason]
    .sort((a, b) => b[1].length - a[1].length)
    .map(([why, names]) => {
      const summary = element('summary', element('strong', exactly(names.length)), ` × ${why}`);
      return element('details.reasons', summary, element('ul', ...names));
    });
}

/**
 * @param {ProjectDiff} diff @param {HTMLElement} controls @param {string} query
 * @returns {(Part | HTMLElement)[]}
 */
function projectDiffParts(diff, controls, query) {
  const {functions = [], differences = [], excluded = [], changes = []} = diff;
  const runs = isRunning(diff);
  /** @param {ComparedFunction} entry */
  const isListed = (entry) => entry.status === 'explored' || Boolean(entry.threads);
  const skipped = functions.filter((entry) => !isListed(entry));
  const compared = functions.filter(({status}) => status === 'explored');
  const pages = new Map(functions.map(({subject, page}) => [subject, page]));
  // A function's own page has the chart.
  const found = differences
    .map((each, i) => differenceView({...each, course: []}, i + 1, pages.get(each.subject || '')))
    .filter((view) => hasText(view, query));
  const paths = excluded.map(({path, reason}) => ({subject: path, reason}));
  const title = diff.baseline ? `The project against ${diff.baseline}` : 'Diff of a project';
  return [
    [element('h1', visible(title)), verdictView(diff, isFinal(diff))],
    [
      figures([
        tally(differences.length, 'difference found', 'differences found'),
        tally(compared.length, 'function compared', 'functions compared'),
        [runs ? 'waiting or skipped' : 'skipped', exactly(skipped.length)],
        ['unchanged', exactly(diff.unchanged || 0)],
        tally(diff.calls || 0, 'call of each version', 'calls of each version'),
        ...timeLeft(diff),
      ]),
    ],
    controls,
    changesViews(changes, query),
    section('Differences', folded(found, DIFFERENCES_AT_FIRST)),
    [element('h2', 'Compared functions'), comparedView(functions.filter(isListed), runs, query)],
    [
      ...section(runs ? 'Waiting or skipped' : 'Skipped', reasonViews(skipped, query)),
      ...section('Excluded paths', reasonViews(paths, query)),
    ],
  ];
}
