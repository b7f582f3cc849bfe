// The report's drawings of the function: its result along one number, with the boundaries marked.
'use strict';
/* global element, legend, chart, choice, visible, COLOURS */
/* exported drawingsView */

const NUMBER = /(?<![\w.])-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?/g;
const PLAIN_NUMBER = '#';
// The same for a category in every drawing. Red is kept for errors.
const bandColour = d3.scaleOrdinal(COLOURS.filter((colour) => colour !== '#e14b4b'));

/** @param {Sweep} sweep @param {string} text A number, or a date in ISO form. */
function coordinateOf(sweep, text) {
  if (!sweep.is_time) return Number(text);
  return Date.parse(text.includes('T') ? `${text}Z` : text);
}

/** @param {Sweep} sweep @returns {Sample[]} */
function samplesOf(sweep) {
  return sweep.points.map(([at, text, isError, literal]) => ({
    at: literal || at,
    x: coordinateOf(sweep, at),
    text,
    isError,
    name: isError ? text.split('(')[0] : text.replace(NUMBER, PLAIN_NUMBER).slice(0, 40),
    numbers: isError ? [] : (text.match(NUMBER) || []).map((n) => Number(n.replace(/,/g, ''))),
  }));
}

/**
 * Of the numbers in a result, the curve follows the one that varies most.
 * @param {Sample[]} samples
 * @returns {number[]} NaN where there is none.
 */
function heightsOf(samples) {
  const columns = [0, 1, 2, 3].map((i) =>
    samples.map(({numbers}) => (Math.abs(numbers[i]) < 1e300 ? numbers[i] : NaN)),
  );
  return columns[d3.scan(columns.map((column) => -new Set(column).size))];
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

/** @param {number} value */
function tickText(value) {
  const size = Math.abs(value);
  return d3.format(size >= 1e9 || (size > 0 && size < 1e-4) ? '.6~e' : ',.8~r')(value);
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
    if (width < 7 * name.length + 8) continue;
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
 * The rounder side, which the source most likely names, unless both are short.
 * @param {...string} sides
 */
function edgeLabel(...sides) {
  const [below, above] = sides.map((side) => side.replace(/0+$/, '').length);
  const areSmall = sides.every((side) => Math.abs(Number(side)) < 100 && side.length < 4);
  if (areSmall || (below === above && below < 7)) return sides.join(' | ');
  return tickText(Number(sides[Number(above < below)]));
}

/** @param {any} plot @param {any} x @param {any} y @param {Sweep} sweep @param {Kind[]} kinds */
function drawMarks(plot, x, y, sweep, kinds) {
  const ends = [-Infinity, -Infinity]; // Of the last label in each row.
  let last = {rank: 0, place: 0};
  for (const {rank, below, above} of sweep.marks) {
    const kind = kinds[rank - 1];
    const place = (x(coordinateOf(sweep, below)) + x(coordinateOf(sweep, above))) / 2;
    if (!kind || (rank === last.rank && place - last.place < 2)) continue;
    last = {rank, place};
    const mark = plot.append('g').attr('class', `mark ${kind.role}`);
    mark.append('title').text(`${rank}. At ${below} | ${above}: ${kind.why}`);
    mark
      .append('line')
      .attr('x1', place)
      .attr('x2', place)
      .attr('y1', y.range()[0])
      .attr('y2', y.range()[1] - 4);
    const label = sweep.is_time ? above : edgeLabel(below, above);
    const row = ends.findIndex((end) => place - 3.5 * label.length >= end);
    if (row < 0) continue;
    ends[row] = place + 3.5 * label.length + 4;
    mark
      .append('text')
      .attr('x', place)
      .attr('y', 25 - 14 * row)
      .attr('text-anchor', 'middle')
      .text(label);
  }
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
  const scale = choice('Scale', ['linear', 'logarithmic'], Number(crowded), redraw);
  const picture = element('div');
  const reading = element('code.faint.reading');

  function redraw() {
    const log = scale.index() === 1;
    const domain = [places[0], places[places.length - 1]];
    const [x, xTicks, xText] = sweep.is_time
      ? calendar(domain)
      : [...scaleAndTicks(log, domain), tickText];
    const [y, yTicks] = scaleAndTicks(log && highest - lowest > 1e4, [lowest || 0, highest || 0]);
    const {svg, plot, xAxis, yAxis} = chart({
      width: 1040,
      height: hasCurve ? 290 : 120,
      x,
      y,
      xLabel: sweep.axis,
      yLabel: hasCurve ? 'result' : '',
    });
    x.range([90, 1000]);
    y.range([y.range()[0], 34]);
    const bands = drawBands(plot, x, y, samples);
    drawMarks(plot, x, y, sweep, report.kinds);
    xAxis.call(d3.axisBottom(x).tickValues(xTicks).tickFormat(xText));
    if (hasCurve) {
      const inset = y.copy().range([y.range()[0] - 6, y.range()[1] + (bands.length ? 26 : 6)]);
      const line = d3.line().defined((/** @type {number[]} */ [, top]) => Number.isFinite(top));
      plot
        .append('path')
        .attr('class', 'line')
        .attr('d', line(samples.map((sample, i) => [x(sample.x), inset(heights[i])])));
      yAxis
        .attr('transform', 'translate(90,0)')
        .call(d3.axisLeft(inset).tickValues(yTicks).tickFormat(tickText));
    }
    svg.node().onpointermove = (/** @type {PointerEvent} */ event) => {
      const left = new DOMPoint(event.clientX, event.clientY).matrixTransform(
        svg.node().getScreenCTM().inverse(),
      ).x;
      const {at, text} = samples[d3.scan(samples.map((sample) => Math.abs(x(sample.x) - left)))];
      reading.textContent = `${call(at)} → ${visible(text)}`;
    };
    picture.replaceChildren(svg.node(), bands.length ? legend(bands) : '');
  }
  redraw();
  const title = sweep.is_inside
    ? [element('code', call(sweep.input[sweep.moving])), ` as ${sweep.axis} moves`]
    : [element('code', call(sweep.axis))];
  return element(
    'div.drawing',
    element('div.controls', element('h3', ...title), reading, sweep.is_time ? '' : scale.node),
    picture,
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
  const rest = views.splice(2);
  if (rest.length > 0) {
    views.push(element('details', element('summary', `${rest.length} more`), ...rest));
  }
  return element('div', ...views);
}
