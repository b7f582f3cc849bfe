// The page for a run file.
'use strict';
/* global pageData, element, amount, duration, figures, kindView, growthChart, chart, choice */
/* global legend, spaceView, drawingsView, sourceView */

const GROUPS = ['both valid', 'valid and error', 'both errors'];
const FIRST_SCREEN = 20;

/** @param {Report} report */
function kindsView(report) {
  const list = element('div.kinds');
  const search = Object.assign(document.createElement('input'), {
    type: 'search',
    placeholder: 'Search',
    oninput: () => show(),
  });
  const group = choice('Outcomes', ['any', ...GROUPS], 0, () => show());
  const moving = choice('Moving', ['any', ...report.names], 0, () => show());

  /** @param {boolean} all */
  function show(all = false) {
    const matching = report.kinds.filter(
      ({pair, more, argument, why, role}) =>
        [0, 1 + Number(pair.error1) + Number(pair.error2)].includes(group.index()) &&
        (moving.index() === 0 || argument === report.names[moving.index() - 1]) &&
        [pair, ...more].some((p) =>
          [p.in1.join(', '), p.in2.join(', '), p.out1, p.out2, why, role]
            .join('\n')
            .toLowerCase()
            .includes(search.value.toLowerCase()),
        ),
    );
    const listed = matching.filter((kind) => kind.role !== 'other').length;
    const limit = all ? Infinity : Math.min(listed, 2 * FIRST_SCREEN) || FIRST_SCREEN;
    list.replaceChildren(
      ...matching
        .slice(0, limit)
        .map((kind) => kindView(report.function, kind, report.kinds.indexOf(kind) + 1)),
    );
    if (matching.length === 0) list.append(element('p.faint', 'None.'));
    if (matching.length > limit) {
      list.append(
        Object.assign(element('button', `Show all ${matching.length}`), {
          onclick: () => show(true),
        }),
      );
    }
  }
  show();
  const thinned =
    report.kinds.length < report.kind_count ? `Thinned to the first ${report.kinds.length}.` : '';
  return element('div', element('div.controls', search, group.node, moving.node, thinned), list);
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
    redraw,
  );
  const panels = element('div.panels.three');
  const lowest = Math.min(-1, d3.min(heat.bins, (/** @type {number[]} */ bin) => bin[5]) || 0);
  const colour = d3.scaleSequential(d3.interpolateViridis).domain([lowest, 0]).clamp(true);

  function redraw() {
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
    panels.replaceChildren(
      ...GROUPS.map((title, group) => {
        const [x, y] = [scale(across, 3), scale(up, 4)];
        const {svg, plot, xAxis, yAxis} = chart({
          width: 360,
          height: 320,
          x,
          y,
          xLabel: across.name,
          yLabel: up.name,
        });
        xAxis.call(d3.axisBottom(x).ticks(5));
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
      }),
    );
  }
  redraw();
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
function settingsView(report) {
  return element(
    'div',
    ...report.legs.flatMap((leg) => [
      element(
        'pre',
        leg.command.includes(' --seed') ? leg.command : `${leg.command} --seed ${leg.seed}`,
      ),
      element(
        'p.faint',
        `${leg.strategy} on ${leg.threads} thread(s): ` +
          `${leg.pairs.toLocaleString('en')} pairs in ${duration(leg.seconds)}.`,
      ),
    ]),
    element(
      'p',
      `Arguments ${report.signature}; descriptors ${report.descriptors}; ` +
        `distance ${report.distance}. A run repeats exactly with --threads 1 and --pairs.`,
    ),
  );
}

/** @param {Report} report */
function showReport(report) {
  /** @param {string} role */
  const count = (role) => amount(report.kinds.filter((kind) => kind.role === role).length);
  const sources = report.sources.map((source) => sourceView(report, source)).filter(Boolean);
  const drawings = report.sweeps.length
    ? [element('h2', 'The function'), drawingsView(report)]
    : [];
  const kinds = [element('h2', 'Boundaries, suspects first'), kindsView(report)];
  document.title = `${report.subject} · setbve`;
  d3.select('main')
    .node()
    .append(
      element('h1', `Boundaries of ${report.subject}`),
      figures([
        ['suspects', count('suspect')],
        ['thresholds', count('threshold')],
        ['kinds of boundary in all', amount(report.kind_count)],
        ['pairs tried', amount(report.pairs)],
        ['search time', duration(report.seconds)],
      ]),
      ...(count('suspect') === '0' ? [...drawings, ...kinds] : [...kinds, ...drawings]),
      ...(sources.length ? [element('h2', 'The source'), ...sources] : []),
      ...(report.has_map ? [element('h2', 'The input space'), spaceView(report)] : []),
      element('h2', 'To repeat this run'),
      settingsView(report),
      element('h2', `The search's archive of ${amount(report.cells)} cells`),
      heatView(report),
      element('h2', 'Growth'),
      growthChart(report.curve),
    );
}

showReport(pageData());
