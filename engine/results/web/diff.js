// The report of `setbve diff`.
'use strict';
/* global pageData, element, amount, figures, chart, legend, visible */

const VERSIONS = /** @type {const} */ ([
  ['old', 'var(--faint)'],
  ['new', 'var(--accent)'],
]);

/**
 * A scale for some texts: by their values if most are numbers, and otherwise one step for each.
 * @param {string[]} texts
 */
function scaleFor(texts) {
  const numbers = texts.filter((text) => text !== '' && Number.isFinite(+text)).map(Number);
  if (numbers.length * 2 > texts.length) {
    const scale = d3.scaleLinear().domain(d3.extent(numbers));
    return {scale, at: (/** @type {string} */ text) => (text === '' ? NaN : scale(+text))};
  }
  const scale = d3
    .scalePoint()
    .domain([...new Set(texts)])
    .padding(0.5);
  return {scale, at: (/** @type {string} */ text) => scale(text)};
}

/** @param {any} axis @param {number} most */
function withFewTicks(axis, most) {
  if (axis.scale().ticks) return axis.ticks(most).tickFormat(d3.format(',.7~g'));
  const texts = axis.scale().domain();
  const stride = Math.ceil(texts.length / most);
  return axis
    .tickValues(d3.range(0, texts.length, stride).map((/** @type {number} */ i) => texts[i]))
    .tickFormat((/** @type {string} */ text) => visible(text).slice(0, 10));
}

/**
 * Both versions' outcomes along one argument, on a band where they disagree.
 * @param {Difference} difference
 */
function courseChart({along, course}) {
  const x = scaleFor(course.map((point) => point.at));
  const y = scaleFor(course.flatMap((point) => [point.old, point.new]));
  const frame = {width: 1040, height: 240, xLabel: along, yLabel: ''};
  const {svg, plot, xAxis, yAxis} = chart({...frame, x: x.scale, y: y.scale});
  const points = course.filter((point) => Number.isFinite(x.at(point.at)));
  const [bottom, top] = y.scale.range();
  points.forEach((point, i) => {
    if (!point.differs || (i > 0 && points[i - 1].differs)) return;
    const end = points.findIndex((other, k) => k > i && !other.differs);
    const right = x.at(points[(end < 0 ? points.length : end) - 1].at);
    plot
      .append('rect')
      .attr('class', 'disagreement')
      .attr('x', x.at(point.at) - 2)
      .attr('width', right - x.at(point.at) + 4)
      .attr('y', top)
      .attr('height', bottom - top)
      .style('fill', 'var(--mark)');
  });
  for (const [version, colour] of VERSIONS) {
    const line = d3.line().defined((/** @type {number[]} */ [, height]) => Number.isFinite(height));
    plot
      .append('path')
      .attr('class', 'line')
      .style('stroke', colour)
      .style('stroke-width', version === 'old' ? 5 : 2)
      .style('stroke-opacity', version === 'old' ? 0.45 : 1)
      .attr('d', line(points.map((point) => [x.at(point.at), y.at(point[version])])));
    for (const point of points.filter((each) => each.differs)) {
      const height = y.at(point[version]);
      plot
        .append('circle')
        .attr('cx', x.at(point.at))
        .attr('cy', Number.isFinite(height) ? height : bottom)
        .attr('r', 3)
        .style('fill', Number.isFinite(height) ? colour : 'var(--error)')
        .append('title')
        .text(visible(`${along} = ${point.at}: ${point[version]} (${version})`));
    }
  }
  xAxis.call(withFewTicks(d3.axisBottom(x.scale), 8));
  yAxis.call(withFewTicks(d3.axisLeft(y.scale), 6));
  const bands = [['they disagree', 'var(--mark)'], ['an error, or no number', 'var(--error)']];
  return element('div', svg.node(), legend([...VERSIONS.map((entry) => [...entry]), ...bands]));
}

/** @param {Condition} condition */
const placeOf = ({file, line, text}) => element('pre', visible(`${file}:${line}  ${text}`));

/** @param {Difference} difference @param {number} index */
function differenceView(difference, index) {
  const {heading, where, call, condition, others, course} = difference;
  /** @param {string} label @param {string} text @param {boolean} isError */
  const outcome = (label, text, isError) => [
    element('span', label === 'was' ? call : ''),
    element('span.faint', label),
    element(isError ? 'span.error' : 'span', text === '' ? '(empty)' : visible(text)),
  ];
  return element(
    'section.difference',
    element('h3', `${index + 1}. ${visible(heading)}${where ? ': ' : ''}${where}`),
    element(
      'div.pair',
      ...outcome('was', difference.old, difference.old_error),
      ...outcome('now', difference.new, difference.new_error),
    ),
    condition ? placeOf(condition) : '',
    others.length > 0 ? element('p.faint', `Other inputs like it: ${others.join(', ')}`) : '',
    course.length > 2 ? courseChart(difference) : '',
  );
}

/** @param {Findings} findings */
function showFindings(findings) {
  /** @param {string} heading @param {Node[]} views */
  const section = (heading, views) => (views.length > 0 ? [element('h2', heading), ...views] : []);
  document.title = `setbve diff: ${findings.subject}`;
  d3.select('main')
    .node()
    .append(
      element('h1', visible(`${findings.subject} against ${findings.baseline}`)),
      figures([
        ['differences', String(findings.differences.length)],
        ['calls of each version', amount(findings.calls)],
      ]),
      element('p', findings.differences.length > 0 ? '' : 'None was found. That is no proof.'),
      ...section('Differences', findings.differences.map(differenceView)),
      ...section('Not counted', findings.not_counted.map(differenceView)),
      ...section('Changed conditions that were never reached', findings.unreached.map(placeOf)),
      ...section('Changed conditions that only ever went one way', findings.one_sided.map(placeOf)),
    );
}

showFindings(pageData());
