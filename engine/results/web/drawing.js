// The report's drawings of the function: its result along one number, with the boundaries marked.
'use strict';
/* global element, legend, chart, choice, visible, folded, fitted, redraw, roomFor, pointerX */
/* global readNumbers, heightsOf, tickText, edgeLabel, placeLink, showsKind */
/* global COLOURS, PLAIN_NUMBER, CHARACTER_WIDTH */
/* exported drawingsView */

const LABEL_ROW = 15; // Its height, in pixels.
const MARK_REACH = 12; // How far beside its line a mark can be clicked.
// The same for a category in every drawing. Red is kept for errors.
const bandColour = d3.scaleOrdinal(COLOURS.filter((colour) => colour !== '#e14b4b'));

/** @param {Sweep} sweep @param {string} text A number, or a date in ISO form. */
function coordinateOf(sweep, text) {
  if (!sweep.is_time) return Number(text);
  return Date.parse(text.includes('T') ? `${text}Z` : text);
}

/** @param {Sweep} sweep @returns {Sample[]} */
function samplesOf(sweep) {
  const readings = readNumbers(sweep.points.map(([, text, isError]) => (isError ? '' : text)));
  return sweep.points.map(([at, text, isError, literal], i) => ({
    at: literal || at,
    x: coordinateOf(sweep, at),
    text,
    isError,
    name: isError ? text.split('(')[0] : readings[i].wording.slice(0, 40),
    numbers: readings[i].numbers,
  }));
}

/**
 * Whether a linear scale would squeeze many of these into a few pixels.
 * @param {number[]} places In order.
 */
function isCrowded(places) {
  const width = places[places.length - 1] - places[0];
  const squeezed = places.filter((place, i) => i > 0 && place - places[i - 1] < width / 100);
  return squeezed.length > places.length / 4;
}

/** @param {boolean} log @param {number[]} domain */
function scaleAndTicks(log, [low, high]) {
  const scale = (log ? d3.scaleSymlog() : d3.scaleLinear()).domain([low, high]);
  const powers = d3.range(1, Math.log10(Math.max(-low, high, 1)));
  const round = powers
    .filter((/** @type {number} */ power) => power % Math.ceil(powers.length / 7) === 0)
    .flatMap((/** @type {number} */ power) => [-(10 ** power), 10 ** power])
    .concat(0)
    .filter((/** @type {number} */ tick) => tick >= low && tick <= high);
  return [scale, log && round.length > 2 ? round : scale.ticks(6)];
}

/**
 * A scale of time, its ticks, and their text.
 * @param {number[]} domain
 */
function calendar(domain) {
  const scale = d3.scaleUtc().domain(domain);
  const ticks = scale.ticks(6);
  const areDays = ticks.every((/** @type {Date} */ tick) => +d3.utcDay(tick) === +tick);
  return [scale, ticks, d3.utcFormat(areDays ? '%Y-%m-%d' : '%Y-%m-%d %H:%M')];
}

/**
 * A band for each run of one category or error. Returns their names and colours.
 * @param {any} plot @param {any} x @param {any} y @param {Sample[]} samples
 */
function drawBands(plot, x, y, samples) {
  /** @type {Map<string, string>} */
  const colours = new Map();
  /** @param {number} i */
  const before = (i) =>
    (x(samples[Math.max(i - 1, 0)].x) + x(samples[Math.min(i, samples.length - 1)].x)) / 2;
  for (let start = 0, end = 0; start < samples.length; start = end) {
    const {name, isError} = samples[start];
    while (end < samples.length && samples[end].name === name) ++end;
    if (name === PLAIN_NUMBER) continue;
    colours.set(name, isError ? 'var(--error)' : bandColour(name));
    const width = Math.max(before(end) - before(start), 2);
    plot
      .append('rect')
      .attr('class', 'band')
      .attr('x', before(start))
      .attr('width', width)
      .attr('y', y.range()[1])
      .attr('height', y.range()[0] - y.range()[1])
      .style('fill', colours.get(name));
    if (width < CHARACTER_WIDTH * visible(name).length + 8) continue;
    plot
      .append('text')
      .attr('x', before(start) + width / 2)
      .attr('y', y.range()[1] + 18)
      .attr('text-anchor', 'middle')
      .text(visible(name));
  }
  return [...colours].slice(0, 12).map(([name, colour]) => [visible(name) || '(empty)', colour]);
}

/**
 * Each mark is a link to its kind in the list. Their labels lie in rows above the plot.
 * @param {any} plot @param {any} x @param {any} y @param {Sweep} sweep @param {Kind[]} kinds
 */
function drawMarks(plot, x, y, sweep, kinds) {
  const [bottom, top] = y.range();
  const marks = sweep.marks
    .filter(({rank}) => rank <= kinds.length)
    .map((mark) => ({
      ...mark,
      place: (x(coordinateOf(sweep, mark.below)) + x(coordinateOf(sweep, mark.above))) / 2,
    }))
    .filter(({rank, place}, i, all) => rank !== all[i - 1]?.rank || place - all[i - 1].place >= 2);
  const ends = Array(Math.floor(top / LABEL_ROW)).fill(-Infinity); // Of each row's last label.
  const labels = new Set();
  marks.forEach(({rank, below, above, place}, i) => {
    const kind = kinds[rank - 1];
    const mark = plot.append('a').attr('class', `mark ${kind.role}`);
    showsKind(mark.attr('href', placeLink('list', rank)).node(), 'picture', rank);
    mark.append('title').text(`${rank}. At ${below} | ${above}: ${visible(kind.why)}`);
    /** @param {{place: number} | undefined} neighbour */
    const reach = (neighbour) =>
      Math.min(MARK_REACH, Math.abs(place - (neighbour?.place ?? Infinity)) / 2);
    mark
      .append('rect')
      .attr('x', place - reach(marks[i - 1]))
      .attr('width', reach(marks[i - 1]) + reach(marks[i + 1]))
      .attr('y', top)
      .attr('height', bottom - top);
    const line = mark.append('line').attr('x1', place).attr('x2', place);
    line.attr('y1', bottom).attr('y2', top - 4);
    const label = sweep.is_time ? above : edgeLabel(below, above, kind.condition?.text || '');
    const half = (CHARACTER_WIDTH * label.length) / 2;
    const centre = Math.max(half, Math.min(place, x.range()[1] + 16 - half));
    const row = ends.findIndex((end) => centre - half >= end);
    if (row < 0 || labels.has(label)) return;
    labels.add(label);
    ends[row] = centre + half + 4;
    mark
      .append('text')
      .attr('x', centre)
      .attr('y', top - 7 - LABEL_ROW * row)
      .attr('text-anchor', 'middle')
      .text(label);
  });
}

/** @param {Report} report @param {Sweep} sweep */
function drawingView(report, sweep) {
  const samples = samplesOf(sweep);
  const heights = heightsOf(samples);
  const [lowest, highest] = d3.extent(heights);
  const hasCurve = samples.some((s) => s.name === PLAIN_NUMBER) || lowest < highest;
  /** @param {string} value */
  const call = (value) =>
    `${report.function}(${sweep.input.map((v, i) => (i === sweep.moving ? value : v)).join(', ')})`;
  const marked = sweep.marks.map(({below}) => coordinateOf(sweep, below));
  const places = [samples[0].x, ...marked, samples[samples.length - 1].x];
  const crowded = !sweep.is_time && isCrowded([...new Set(places)]) && sweep.marks.length > 2;
  const scale = choice('Scale', ['linear', 'logarithmic'], Number(crowded), () => redraw(picture));
  const reading = element('code.faint.reading');

  const picture = fitted((width) => {
    const log = scale.index() === 1;
    const domain = [places[0], places[places.length - 1]];
    const [x, xTicks, xText] = sweep.is_time
      ? calendar(domain)
      : [...scaleAndTicks(log, domain), tickText];
    const [y, yTicks] = scaleAndTicks(log && highest - lowest > 1e4, [lowest || 0, highest || 0]);
    const top = 4 + LABEL_ROW * Math.min(sweep.marks.length || 1, width < 600 ? 4 : 2);
    const {svg, plot, drawXAxis, yAxis} = chart({
      width,
      height: top + (hasCurve ? 256 : 86),
      x,
      y,
      xLabel: sweep.axis,
      yLabel: hasCurve ? 'result' : '',
      left: hasCurve ? roomFor(yTicks.map(tickText)) : 16,
      top,
    });
    const bands = drawBands(plot, x, y, samples);
    drawXAxis(xTicks, xText);
    if (hasCurve) {
      const inset = y.copy().range([y.range()[0] - 6, y.range()[1] + (bands.length ? 26 : 6)]);
      const line = d3.line().defined((/** @type {number[]} */ [, top]) => Number.isFinite(top));
      plot
        .append('path')
        .attr('class', 'line')
        .attr('d', line(samples.map((sample, i) => [x(sample.x), inset(heights[i])])));
      yAxis.call(d3.axisLeft(inset).tickValues(yTicks).tickFormat(tickText));
    }
    drawMarks(svg.append('g'), x, y, sweep, report.kinds);
    svg.node().onpointermove = svg.node().onpointerdown = (/** @type {PointerEvent} */ event) => {
      const left = pointerX(svg.node(), event);
      const {at, text} = samples[d3.scan(samples.map((sample) => Math.abs(x(sample.x) - left)))];
      reading.textContent = `${call(at)} → ${visible(text)}`;
    };
    return [svg.node(), bands.length ? legend(bands) : ''];
  });
  const title = sweep.is_inside
    ? [element('code', call(sweep.input[sweep.moving])), ` as ${sweep.axis} moves`]
    : [element('code', call(sweep.axis))];
  return element(
    'div.drawing',
    element('div.controls', element('h3', ...title), sweep.is_time ? '' : scale.node),
    picture,
    reading,
  );
}

/** @param {Report} report */
function drawingsView(report) {
  /** @param {Sweep} sweep */
  const variety = (sweep) => sweep.marks.length + new Set(samplesOf(sweep).map((s) => s.name)).size;
  const ranked = [...report.sweeps].sort((a, b) => variety(b) - variety(a));
  // Each number's richest drawing comes before any number's second.
  const firsts = ranked.filter((sweep) => sweep === ranked.find((s) => s.axis === sweep.axis));
  const views = [...new Set([...firsts, ...ranked])].map((sweep) => drawingView(report, sweep));
  return element('div', ...folded(views, 2));
}
