// The chart of a difference: both versions' outcomes along one number.
'use strict';
/* global element, legend, visible, fitted, chart, roomFor, pointerX, CHARACTER_WIDTH */
/* global readNumbers, heightsOf, tickText, PLAIN_NUMBER, wasAndNow, bothOutcomes */
/* exported courseChart */

const VERSION_COLOURS = [
  ['old', 'var(--faint)'],
  ['new', 'var(--accent)'],
];
const MOST_LANES = 6;
const LANE_HEIGHT = 34;
const CURVE_HEIGHT = 170;

/** @typedef {{lane: string | null, height: number, isError: boolean}} Level */

/**
 * A result with a number has a height. Each type of error, and each other text, has a lane of its
 * own above the numbers, so that it cannot be taken for one.
 * @param {Outcome[]} outcomes
 * @returns {Level[]}
 */
function levelsOf(outcomes) {
  const readings = readNumbers(outcomes.map(({text, isError}) => (isError ? '' : text)));
  const heights = heightsOf(readings);
  const varies = new Set(heights.filter(Number.isFinite)).size > 1;
  /** @type {Set<string>} */
  const lanes = new Set();
  return outcomes.map(({text, isError, isString}, i) => {
    if (Number.isFinite(heights[i]) && (varies || readings[i].wording === PLAIN_NUMBER)) {
      return {lane: null, height: heights[i], isError};
    }
    const result = isString ? `"${text}"` : text;
    const name = isError ? `fails with ${text.split('(')[0]}` : result;
    if (lanes.size < MOST_LANES) lanes.add(name);
    const others = isError ? 'other errors' : 'other results';
    return {lane: lanes.has(name) ? name : others, height: NaN, isError};
  });
}

/**
 * A scale for the points' places, which are numbers or else names, with its ticks and their text.
 * @param {CoursePoint[]} course
 */
function courseAxis(course) {
  const numeric = course.filter(({at}) => at !== '' && Math.abs(Number(at)) < 1e300);
  const places = numeric.map(({at}) => Number(at));
  if (new Set(places).size * 2 > course.length) {
    const x = d3.scaleLinear().domain(d3.extent(places));
    const ticks = x.ticks(8).filter(places.every(Number.isInteger) ? Number.isInteger : isFinite);
    return {points: numeric, x, ticks, text: tickText};
  }
  const ticks = course.map(({at}) => at);
  return {points: course, x: d3.scalePoint().domain(ticks).padding(0.5), ticks, text: visible};
}

/** @param {any} plot @param {CoursePoint[]} points @param {any} x @param {any} y */
function drawDisagreements(plot, points, x, y) {
  const [bottom, top] = y.range();
  points.forEach((point, i) => {
    if (!point.differs || (i > 0 && points[i - 1].differs)) return;
    const end = points.findIndex((other, k) => k > i && !other.differs);
    const right = x(points[(end < 0 ? points.length : end) - 1].at);
    plot
      .append('rect')
      .attr('class', 'disagreement')
      .attr('x', x(point.at) - 4)
      .attr('width', right - x(point.at) + 8)
      .attr('y', top)
      .attr('height', bottom - top);
  });
}

/**
 * One version's line. It breaks where it changes lane.
 * @param {any} plot @param {number} side @param {CoursePoint[]} points @param {Level[]} levels
 * @param {any} x @param {(level: Level) => number} heightOf
 */
function drawVersion(plot, side, points, levels, x, heightOf) {
  const [version, colour] = VERSION_COLOURS[side];
  const steps = levels.map((level, i) => {
    const continues = i > 0 && levels[i - 1].lane === level.lane;
    return `${continues ? 'L' : 'M'}${x(points[i].at)},${heightOf(level)}`;
  });
  const group = plot.append('g').attr('class', `version ${version}`);
  group.append('path').attr('class', 'line').style('stroke', colour).attr('d', steps.join(''));
  levels.forEach((level, i) => {
    if (!points[i].differs) return;
    group
      .append('circle')
      .attr('cx', x(points[i].at))
      .attr('cy', heightOf(level))
      .attr('r', side === 0 ? 5 : 3)
      .style('fill', level.isError && side === 1 ? 'var(--error)' : colour);
  });
}

/** @param {string} along The name of the number. @param {CoursePoint[]} course */
function courseChart(along, course) {
  const {points, x, ticks, text} = courseAxis(course);
  const levels = levelsOf(points.flatMap(bothOutcomes));
  const lanes = new Map(levels.filter((l) => l.lane !== null).map((l) => [l.lane, l.isError]));
  const extent = d3.extent(levels.map(({height}) => height));
  const hasCurve = extent[0] !== undefined;
  const curve = d3.scaleLinear().domain(hasCurve ? extent : [0, 1]);
  const yTicks = hasCurve ? curve.ticks(5) : [];
  const lanesEnd = 10 + LANE_HEIGHT * lanes.size;
  const height = lanesEnd + (hasCurve ? CURVE_HEIGHT : 0) + 42;
  curve.range([height - 50, lanesEnd + 14]);
  /** @param {string | null} lane */
  const laneHeight = (lane) => LANE_HEIGHT * ([...lanes.keys()].indexOf(lane) + 1);
  /** @param {Level} level */
  const heightOf = (level) => (level.lane === null ? curve(level.height) : laneHeight(level.lane));

  return fitted((width) => {
    const y = d3.scaleLinear();
    const left = roomFor(yTicks.map(tickText)) - 12;
    const frame = {width, height, x, y, left, xLabel: along, yLabel: ''};
    const {svg, plot, drawXAxis, yAxis} = chart(frame);
    drawDisagreements(plot, points, x, y);
    for (const [lane, isError] of lanes) {
      const group = plot.append('g').attr('class', isError ? 'lane fails' : 'lane');
      const top = laneHeight(lane) - LANE_HEIGHT + 11;
      const size = {width: width - 16 - left, height: LANE_HEIGHT - 2};
      const rect = group.append('rect').attr('x', left).attr('y', top);
      rect.attr('width', size.width).attr('height', size.height);
      const [label, most] = [visible(String(lane)), size.width / CHARACTER_WIDTH - 2];
      const shown = label.length > most ? `${label.slice(0, most)}…` : label;
      group.append('text').attr('x', left + 4).attr('y', top + 13).text(shown);
    }
    for (const side of [0, 1]) {
      const own = levels.filter((_, i) => i % 2 === side);
      drawVersion(plot, side, points, own, x, heightOf);
    }
    drawXAxis(ticks, text);
    if (hasCurve) yAxis.call(d3.axisLeft(curve).tickValues(yTicks).tickFormat(tickText));
    svg.node().onpointermove = svg.node().onpointerdown = (/** @type {PointerEvent} */ event) => {
      const picture = /** @type {SVGSVGElement} */ (event.currentTarget);
      const place = pointerX(picture, event);
      const point = points[d3.scan(points.map(({at}) => Math.abs(x(at) - place)))];
      const reading = picture.parentElement?.querySelector('.hover');
      reading?.replaceChildren(wasAndNow(visible(`${along} = ${point.at}`), point));
    };
    return [
      svg.node(),
      legend([...VERSION_COLOURS, ['they disagree', 'var(--mark)']]),
      element('div.hover', element('span.faint', 'Point at the chart to read both versions.')),
    ];
  });
}
