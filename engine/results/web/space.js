// The report's picture of the input space.
'use strict';
/* global element, legend, chart, pairView, choice, fitted, redraw, columnWidth, tickText */
/* global counted, exactly */
/* exported spaceView, COLOURS */

const NARROWEST_PANEL = 420; // As in the style sheet.
const COLOURS = [
  '#2f7ed8',
  '#f28e2b',
  '#e14b4b',
  '#1fa39a',
  '#59a14f',
  '#b07aa1',
  '#d9b310',
  '#ff8fb1',
  '#9c755f',
];
const OTHER_COLOUR = '#8b929b';

/** @typedef {{pair: Pair, at: number[][], classes: string[]}} Dot */

/** @param {PackedPair} packed @returns {Dot} */
function unpack([in1, in2, out1, out2, error1, error2]) {
  const pair = {
    in1: in1.split(','),
    in2: in2.split(','),
    out1,
    out2,
    error1: error1 === 1,
    error2: error2 === 1,
  };
  return {pair, at: [pair.in1.map(Number), pair.in2.map(Number)], classes: [out1, out2]};
}

/**
 * Names each outcome's class, and returns the commonest.
 * @param {Dot[]} dots
 */
function classify(dots) {
  const results = new Set(
    dots.flatMap(({pair}) => [pair.error1 ? '' : pair.out1, pair.error2 ? '' : pair.out2]),
  );
  /** @param {string} text @param {boolean} isError */
  const classOf = (text, isError) =>
    !isError && results.size <= COLOURS.length
      ? text
      : text.replace(/-?\d[\d.,]*(e[+-]?\d+)?/g, '#').slice(0, 36);
  const weights = new Map();
  dots.forEach((dot, i) => {
    dot.classes = [
      classOf(dot.pair.out1, dot.pair.error1),
      classOf(dot.pair.out2, dot.pair.error2),
    ];
    // The simple pairs come first, and count for more.
    for (const name of dot.classes) weights.set(name, (weights.get(name) || 0) + 1 / (i + 100));
  });
  return [...weights]
    .sort((a, b) => b[1] - a[1])
    .slice(0, COLOURS.length)
    .map(([name]) => name);
}

/**
 * The ranges that hold the boundaries nearest to the origin, up to the first wide gap, and not
 * far beyond the thresholds' own examples.
 * @param {Dot[]} dots @param {number[]} axes @param {boolean} everything @param {Kind[]} kinds
 */
function firstView(dots, axes, everything, kinds) {
  const examples = kinds
    .filter((kind) => kind.role === 'threshold')
    .flatMap(({pair}) => axes.map((axis) => Math.abs(Number(pair.in1[axis]))));
  const reach = examples.length > 0 ? Math.max(100, 2 * d3.max(examples)) : Infinity;
  /** @param {Dot} dot */
  const size = (dot) => Math.max(...axes.map((axis) => Math.abs(dot.at[0][axis])));
  const finite = dots.filter((dot) => Number.isFinite(size(dot)));
  const crossing = finite.filter((dot) => dot.classes[0] !== dot.classes[1]);
  const valid = crossing.filter(({pair}) => !pair.error1 && !pair.error2);
  const chosen =
    (everything ? [crossing] : [valid, crossing]).find((some) => some.length >= 30) || finite;
  const sorted = chosen.sort((a, b) => size(a) - size(b));
  const gap = sorted.findIndex(
    (dot, i) =>
      i >= 2000 || (i >= 30 && size(dot) > Math.min(reach, 4 * Math.max(size(sorted[i - 1]), 8))),
  );
  const near = everything || gap < 0 ? sorted : sorted.slice(0, gap);
  return axes.map((axis) => {
    const [low, high] = near.length
      ? d3.extent(near, (/** @type {Dot} */ d) => d.at[0][axis])
      : [0, 1];
    const margin = high / 20 - low / 20;
    if (everything)
      return [Math.min(low * 3, low / 3) - 1, Math.max(high * 3, high / 3) + 1].map((end) =>
        Math.max(-Number.MAX_VALUE, Math.min(end, Number.MAX_VALUE)),
      );
    return [low - margin - 1, high + margin + 1];
  });
}

/**
 * Ticks at zero and at powers of ten.
 * @param {any} scale
 */
function logTicks(scale) {
  const powers = d3.range(0, 309).map((/** @type {number} */ n) => 10 ** n);
  const [low, high] = scale.domain();
  /** @type {number[]} */
  const ticks = [];
  for (const tick of [0, ...powers, ...powers.map((/** @type {number} */ p) => -p)]) {
    const isClear = ticks.every((other) => Math.abs(scale(other) - scale(tick)) > 50);
    if (tick >= low && tick <= high && isClear) ticks.push(tick);
  }
  return ticks.length > 1 ? ticks : scale.ticks(5);
}

/**
 * One zoomable plot. With a single axis, each class has a row of its own.
 * @param {string} title @param {Dot[]} dots
 * @param {{report: Report, axes: number[], view: number[][], log: boolean, classes: string[],
 *     hover: HTMLElement}} options
 */
function spacePanel(title, dots, {report, axes, view, log, classes, hover}) {
  const isLine = axes.length === 1;
  const width = columnWidth(NARROWEST_PANEL, isLine ? 1 : 2);
  const size = {width, height: isLine ? 240 : Math.min(470, width)};
  const scale = () => (log ? d3.scaleSymlog() : d3.scaleLinear());
  const x = scale().domain(view[0]);
  const y = isLine ? d3.scaleLinear().domain([-2, classes.length]) : scale().domain(view[1]);
  const {svg, drawXAxis, yAxis} = chart({
    ...size,
    left: isLine ? 24 : 84,
    x,
    y,
    xLabel: report.names[axes[0]],
    yLabel: isLine ? 'outcome' : report.names[axes[1]],
  });
  const canvas = Object.assign(document.createElement('canvas'), {
    width: 2 * size.width,
    height: 2 * size.height,
  });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  /** @type {[number, number, Dot][]} */
  let drawn = [];

  /** @param {any} zoom */
  function draw(zoom) {
    const [zx, zy] = [zoom.rescaleX(x), isLine ? y : zoom.rescaleY(y)];
    /** @param {any} along */
    const ticks = (along) => (log ? logTicks(along) : along.ticks(6));
    drawXAxis(ticks(zx), tickText, zx);
    if (!isLine) yAxis.call(d3.axisLeft(zy).tickValues(ticks(zy)).tickFormat(tickText));
    pen.clearRect(0, 0, canvas.width, canvas.height);
    drawn = [];
    const radius = isLine ? 7 : 3.5;
    for (const dot of dots) {
      const points = [0, 1].map((side) => [
        zx(dot.at[side][axes[0]]),
        zy(isLine ? classes.indexOf(dot.classes[side]) : dot.at[side][axes[1]]),
      ]);
      points.forEach(([px, py], side) => {
        if (!(px >= x.range()[0] && px <= x.range()[1] && py <= y.range()[0] && py >= y.range()[1]))
          return;
        // The two sides are drawn a little apart, or one would hide the other.
        const [dx, dy] = [px - points[1 - side][0], py - points[1 - side][1]];
        const push = isLine ? 0 : 2 / (Math.hypot(dx, dy) || Infinity);
        pen.fillStyle = COLOURS[classes.indexOf(dot.classes[side])] || OTHER_COLOUR;
        pen.fillRect(
          2 * px + dx * push - radius,
          2 * py + dy * push - radius,
          2 * radius,
          2 * radius,
        );
        drawn.push([px, py, dot]);
      });
    }
  }

  svg.call(
    d3
      .zoom()
      .extent([
        [0, 0],
        [size.width, size.height],
      ])
      .on('zoom', () => draw(d3.event.transform)),
  );
  svg.on('mousemove', () => {
    const [mx, my] = d3.mouse(svg.node());
    /** @param {[number, number, Dot]} point */
    const away = (point) => Math.hypot(point[0] - mx, point[1] - my);
    const nearest = drawn.reduce(
      (best, point) => (away(point) < away(best) ? point : best),
      drawn[0],
    );
    if (nearest && away(nearest) < 40)
      hover.replaceChildren(pairView(report.function, nearest[2].pair));
  });
  draw(d3.zoomIdentity);
  return element('div', element('h3', title), element('div.space', canvas, svg.node()));
}

/** @param {Report} report */
function spaceView(report) {
  const [before, traced] = [report.cell_points.map(unpack), report.traced_points.map(unpack)];
  const after = [...traced, ...before];
  const classes = classify(after);
  const isLine = report.names.length === 1;
  const varying = report.names
    .map((_, i) => i)
    .filter((i) => after.some((dot) => dot.at[0][i] !== after[0].at[0][i]));
  const onChange = () => redraw(panels);
  const hover = element('div.hover', element('span.faint', 'Point at a pair to read it.'));
  const across = choice('Across', report.names, varying[0] || 0, onChange);
  const up = choice(
    'Up',
    report.names,
    varying.length > 1 ? varying[1] : Number(!varying[0]),
    onChange,
  );
  const scale = choice('Scale', ['linear', 'symmetric log'], Number(isLine), onChange);

  function draw() {
    const axes = isLine ? [0] : [across.index(), up.index()];
    const log = scale.index() === 1;
    const options = {
      report,
      axes,
      view: firstView(traced.length < 30 ? after : traced, axes, log, report.kinds),
      log,
      classes,
      hover,
    };
    return [
      spacePanel('Before tracing: the archive', before, options),
      spacePanel('After tracing', after, options),
    ];
  }
  const panels = fitted(draw, isLine ? 'div' : 'div.panels');
  return element(
    'div',
    element(
      'div.controls',
      ...(isLine ? [] : [across.node, up.node]),
      scale.node,
      element('span.faint', 'Scroll to zoom, drag to pan.'),
    ),
    legend(classes.map((name, i) => [name || '(empty)', COLOURS[i]])),
    panels,
    hover,
    element(
      'p.faint',
      `Thinned to the ${exactly(before.length)} best of ${counted(report.cells, 'cell')}, and ` +
        `${exactly(traced.length)} of ${counted(report.traced, 'traced pair')}, simplest first. ` +
        'Texts may be cut.',
    ),
  );
}
