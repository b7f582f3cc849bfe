// The page of a run, or of the diff of one function, in progress.
'use strict';
/* global pageData, element, visible, amount, exactly, duration, tally, figures, kindView */
/* global growthChart, differenceView, resultViews, follow, isRunning, isFinal, timeLeft */

/** @param {LiveStatus} status */
function islandMeters(status) {
  const fastest = Math.max(1, ...status.islands.map((island) => island.pairs_per_second));
  return element(
    'div.islands',
    ...status.islands.map((island, i) => {
      const meter = element('meter');
      meter.setAttribute('value', String(island.pairs_per_second / fastest));
      return element(
        'div',
        element('span.faint', `${i}: `),
        amount(island.pairs_per_second),
        meter,
      );
    }),
  );
}

/** @param {LiveStatus} status @returns {Part[]} */
function liveRunParts(status) {
  const runs = isRunning(status);
  const format = runs ? amount : exactly;
  /** @type {Figure[]} */
  const pace = runs
    ? [['pairs a second', amount(status.pairs_per_second)], ['phase', status.phase]]
    : [['search time', duration(status.search_seconds)]];
  return [
    [element('h1', status.subject)],
    [
      figures([
        tally(status.pairs, 'pair', 'pairs', format),
        tally(status.cells, 'cell', 'cells', format),
        ...pace,
        ...timeLeft(status),
      ]),
    ],
    [
      element('h2', isFinal(status) ? 'Best boundaries' : 'Best boundaries so far'),
      ...status.kinds.map((kind, i) => kindView(status.function, kind, i + 1)),
    ],
    runs ? [element('h2', 'Pairs a second, by island'), islandMeters(status)] : [],
    [element('h2', 'Cells over time'), growthChart(status.curve)],
  ];
}

/** @param {LiveStatus} status @returns {Part[]} */
function liveDiffParts(status) {
  const title = [element('h1', visible(`${status.subject} against ${status.baseline}`))];
  if (status.result && isFinal(status)) return [title, resultViews(status.result), []];
  const seen = status.disagreements || [];
  const news =
    seen.length > 0
      ? element('p.verdict.differs', 'The versions have disagreed.')
      : element('p.verdict', 'No disagreement has been seen so far. The verdict comes at the end.');
  const calls = tally(status.calls, 'call of each version', 'calls of each version');
  const examples = [
    element('h2', 'Disagreements seen so far'),
    element('p.faint', 'At the end they are confirmed, and joined into differences with edges.'),
    ...seen.map((difference, i) => differenceView(difference, i + 1)),
  ];
  return [title, [news, figures([calls, ...timeLeft(status)])], seen.length > 0 ? examples : []];
}

follow(pageData(), (/** @type {LiveStatus} */ status) => {
  if (status.baseline === undefined) {
    document.title = `${status.subject} · setbve`;
    return {work: 'The run', parts: liveRunParts(status)};
  }
  document.title = `setbve diff: ${status.subject}`;
  return {work: 'The diff', parts: liveDiffParts(status)};
});
