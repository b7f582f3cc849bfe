// The page of a run in progress.
'use strict';
/* global pageData, element, amount, duration, figures, kindView, growthChart */

const liveParts = {
  notice: element('p.error'),
  state: element('div'),
  kinds: element('div'),
  search: element('div'),
};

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

/** @param {LiveStatus} status */
function showStatus(status) {
  document.title = `${status.subject} · setbve`;
  liveParts.notice.textContent =
    (status.checkpoint_failing ? 'Checkpoints are failing. ' : '') +
    (status.at_memory_cap ? 'The run is at its memory cap.' : '');
  liveParts.state.replaceChildren(
    element('h1', status.subject),
    figures([
      ['phase', status.phase],
      ['time left', status.seconds_left === null ? 'no limit' : duration(status.seconds_left)],
      ['pairs', amount(status.pairs)],
      ['pairs a second', amount(status.pairs_per_second)],
      ['cells', amount(status.cells)],
    ]),
  );
  liveParts.search.replaceChildren(
    element('h2', 'Pairs a second, by island'),
    islandMeters(status),
    element('h2', 'Cells over time'),
    growthChart(status.curve),
  );
  // Redrawing would fold up what the reader has opened.
  if (liveParts.kinds.querySelector('details[open]')) return;
  liveParts.kinds.replaceChildren(
    element('h2', 'Best boundaries so far'),
    ...status.kinds.map((kind, i) => kindView(status.function, kind, i + 1)),
  );
}

async function pollStatus() {
  try {
    showStatus(await (await fetch('status')).json());
  } catch (error) {
    liveParts.notice.textContent =
      'The run has ended or cannot be reached. This is its last known state.';
  }
  setTimeout(pollStatus, 1000);
}

d3.select('main')
  .node()
  .append(...Object.values(liveParts));
showStatus(pageData());
setTimeout(pollStatus, 1000);
