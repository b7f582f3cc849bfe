// The page for a run file.
'use strict';
/* global pageData, element, amount, counted, duration, tally, figures, legend, choice */
/* global section, indexLink, searchBox, hasText, kindView, chart, growthChart, fitted, redraw */
/* global columnWidth, placeLink, showsKind, followLinks, spaceView, drawingsView, sourceView */
/* global isDrawn */

const GROUPS = ['both valid', 'valid and error', 'both errors'];
const FIRST_SCREEN = 20;

/** @param {Report} report @param {(Element|string)[]} sources Their views. */
function kindsView(report, sources) {
  const list = element('div.kinds');
  const search = searchBox(() => show());
  const group = choice('Outcomes', ['any', ...GROUPS], 0, () => show());
  const moving = choice('Moving', ['any', ...report.names], 0, () => show());
  const entries = report.kinds.map((kind, i) => {
    const rank = i + 1;
    const source = placeLink('source', rank);
    const view = kindView(report.function, kind, rank, {
      picture: isDrawn(report, rank) ? placeLink('picture', rank) : '',
      source: sources.some((file) => file instanceof Element && file.querySelector(source))
        ? source
        : '',
    });
    return {...kind, view: showsKind(view, 'list', rank)};
  });

  /** @param {number} least How many to show, if that is more than a screen. */
  function show(least = 0) {
    const query = search.value.trim();
    const matching = entries.filter(
      ({pair, argument, view}) =>
        [0, 1 + Number(pair.error1) + Number(pair.error2)].includes(group.index()) &&
        (moving.index() === 0 || argument === report.names[moving.index() - 1]) &&
        hasText(view, query),
    );
    for (const {view} of matching) {
      const more = view.querySelector('details');
      const isInSight = [...view.children].some((part) => part !== more && hasText(part, query));
      if (more && !isInSight && hasText(more, query)) more.open = true;
    }
    const listed = matching.filter(({role}) => query || role !== 'other').length;
    const limit = Math.max(least, Math.min(listed, 2 * FIRST_SCREEN) || FIRST_SCREEN);
    list.replaceChildren(...matching.slice(0, limit).map(({view}) => view));
    if (matching.length === 0) list.append(element('p.faint', 'None.'));
    if (matching.length > limit) {
      list.append(
        Object.assign(element('button', `Show all ${matching.length}`), {
          onclick: () => show(Infinity),
        }),
      );
    }
  }

  /** @param {number} rank */
  function reveal(rank) {
    if (entries[rank - 1]?.view.isConnected) return;
    search.value = '';
    group.select.selectedIndex = moving.select.selectedIndex = 0;
    show(rank);
  }
  show();
  const thinned =
    report.kinds.length < report.kind_count ? `Thinned to the first ${report.kinds.length}.` : '';
  const controls = element('div.controls', search, group.node, moving.node, thinned);
  return {view: element('div', controls, list), reveal};
}

/** @param {Report} report */
function heatView({heat}) {
  const planes = d3
    .cross([...heat.axes.keys()], [...heat.axes.keys()])
    .filter((/** @type {number[]} */ [a, b]) => a < b);
  const plane = choice(
    'Descriptors',
    planes.map((/** @type {number[]} */ axes) =>
      axes.map((axis) => heat.axes[axis].name).join(' and '),
    ),
    0,
    () => redraw(panels),
  );
  const lowest = Math.min(-1, d3.min(heat.bins, (/** @type {number[]} */ bin) => bin[5]) || 0);
  const colour = d3.scaleSequential(d3.interpolateViridis).domain([lowest, 0]).clamp(true);

  const panels = fitted(() => {
    const [first, second] = planes[plane.index()];
    const [across, up] = [heat.axes[first], heat.axes[second]];
    const bins = heat.bins.filter((bin) => bin[1] === first && bin[2] === second);
    /** @param {HeatAxis} axis @param {number} column */
    const scale = (axis, column) =>
      d3
        .scaleLinear()
        .domain([
          0,
          axis.width * (1 + (d3.max(bins, (/** @type {number[]} */ b) => b[column]) || 0)),
        ]);
    return GROUPS.map((title, group) => {
      const [x, y] = [scale(across, 3), scale(up, 4)];
      const {svg, plot, drawXAxis, yAxis} = chart({
        width: columnWidth(300, 3),
        height: 320,
        x,
        y,
        xLabel: across.name,
        yLabel: up.name,
      });
      drawXAxis(x.ticks(5), x.tickFormat(5));
      yAxis.call(d3.axisLeft(y).ticks(5));
      const own = bins.filter((bin) => bin[0] === group);
      for (const [, , , column, row, power] of own) {
        plot
          .append('rect')
          .attr('x', x(column * across.width))
          .attr('y', y((row + 1) * up.width))
          .attr('width', x(across.width) - x(0))
          .attr('height', y(0) - y(up.width))
          .attr('shape-rendering', 'crispEdges')
          .style('fill', power === null ? 'var(--rule)' : colour(power))
          .append('title')
          .text(
            `${across.labels[column] || column * across.width}, ` +
              `${up.labels[row] || row * up.width}: PD ` +
              (power === null ? 0 : (10 ** power).toPrecision(1)),
          );
      }
      return element('div', element('h3', own.length ? title : `${title}: none`), svg.node());
    });
  }, 'div.panels.three');
  const powers = [...new Set([0, 0.25, 0.5, 0.75, 1].map((share) => Math.round(share * lowest)))];
  return element(
    'div',
    element('div.controls', plane.node),
    legend([
      ...powers.map((power) => [power < 0 ? `PD 1e${power}` : 'PD 1', colour(power)]),
      ['PD 0', 'var(--rule)'],
    ]),
    panels,
    element('p.faint', 'Each tile shows the highest PD among the cells that it covers.'),
  );
}

/** @param {Report} report */
function settingsView({legs, signature, descriptors, distance}) {
  // A scan gives a function many turns under one command.
  /** @type {Leg[][]} */
  const commands = [];
  legs.forEach((leg, i) => {
    if (!leg.is_scan || leg.command !== legs[i - 1]?.command) commands.push([]);
    commands[commands.length - 1].push(leg);
  });
  const views = commands.flatMap((turns) => {
    const [{command, strategy, threads, has_seed: hasSeed}] = turns;
    const pairs = counted(d3.sum(turns.map((leg) => leg.pairs)), 'pair');
    const time = duration(d3.sum(turns.map((leg) => leg.seconds)));
    const how = turns.length > 1 ? `in ${turns.length} turns` : `on ${counted(threads, 'thread')}`;
    const seed = hasSeed ? '' : " The scan's seed is not on record.";
    return [
      element('pre', command),
      element('p.faint', `${strategy} ${how}: ${pairs} in ${time}.${seed}`),
    ];
  });
  return element(
    'div',
    ...views,
    element(
      'p',
      `Arguments ${signature}; descriptors ${descriptors}; distance ${distance}. ` +
        'A run repeats exactly with --threads 1 and --pairs.',
      legs.some((leg) => leg.is_scan)
        ? ' A scan continues what its folder holds, so name a new folder with --out.'
        : '',
    ),
  );
}

/** @param {Report} report */
function showReport(report) {
  /** @param {string} role */
  const count = (role) => report.kinds.filter((kind) => kind.role === role).length;
  const sources = report.sources.map((source) => sourceView(report, source)).filter(Boolean);
  const drawings = section('The function', report.sweeps.length ? [drawingsView(report)] : []);
  const list = kindsView(report, sources);
  const kinds = section('Boundaries, suspects first', [list.view]);
  document.title = `${report.subject} · setbve`;
  d3.select('main')
    .node()
    .append(
      indexLink(report.index),
      element('h1', `Boundaries of ${report.subject}`),
      figures([
        tally(count('suspect'), 'suspect', 'suspects'),
        tally(count('threshold'), 'threshold', 'thresholds'),
        tally(report.kind_count, 'kind of boundary in all', 'kinds of boundary in all'),
        tally(report.pairs, 'pair tried', 'pairs tried', amount),
        ['search time', duration(report.seconds)],
      ]),
      ...(count('suspect') === 0 ? [...drawings, ...kinds] : [...kinds, ...drawings]),
      ...section('The source', sources),
      ...section('The input space', report.has_map ? [spaceView(report)] : []),
      ...section('To repeat this run', [settingsView(report)]),
      ...section(`The search's archive of ${counted(report.cells, 'cell')}`, [heatView(report)]),
      ...section('Growth', [growthChart(report.curve)]),
    );
  followLinks(list.reveal);
}

showReport(pageData());
