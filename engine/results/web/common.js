// What the pages share. A subject's text only ever becomes a text node.
'use strict';
/* exported pageData, amount, figures, kindView, growthChart, choice */

/** @returns {any} */
function pageData() {
  return JSON.parse(d3.select('#data').text());
}

/**
 * @param {string} spec A tag and its classes, such as "p.faint".
 * @param {...(Node|string)} children
 */
function element(spec, ...children) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...children);
  return node;
}

/** @param {number} value @returns {string} */
function amount(value) {
  return d3.format(value < 1000 ? '.0f' : '.3~s')(value);
}

/** @param {number} seconds */
function duration(seconds) {
  if (seconds < 59.95) return `${+seconds.toFixed(seconds < 1 ? 3 : 1)} s`;
  const minutes = Math.floor(Math.round(seconds) / 60);
  if (minutes < 60) return `${minutes} min ${Math.round(seconds) % 60} s`;
  const hours = Math.floor(minutes / 60);
  return hours < 24
    ? `${hours} h ${minutes % 60} min`
    : `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

/** @param {[string, string][]} entries Labels and values. */
function figures(entries) {
  return element(
    'div.figures',
    ...entries.map(([label, value]) =>
      element('div', element('strong', value), element('span.faint', label)),
    ),
  );
}

/** @param {string[][]} entries Labels and colours. */
function legend(entries) {
  return element(
    'div.legend',
    ...entries.map(([label, colour]) => {
      const swatch = element('span.swatch');
      swatch.style.background = colour;
      return element('span', swatch, label);
    }),
  );
}

/**
 * A labelled drop-down list.
 * @param {string} label
 * @param {string[]} options
 * @param {number} chosen
 * @param {() => void} onChange
 */
function choice(label, options, chosen, onChange) {
  const select = document.createElement('select');
  select.append(...options.map((text) => element('option', text)));
  select.selectedIndex = chosen;
  select.onchange = onChange;
  return {node: element('label', `${label} `, select), index: () => select.selectedIndex};
}

/**
 * Control characters, and marks that reorder text or take no room, as escapes.
 * @param {string} text
 */
function visible(text) {
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u{${Number(character.codePointAt(0)).toString(16)}}`,
  );
}

/**
 * Two calls and their outcomes, with what differs marked.
 * @param {string} name
 * @param {Pair} pair
 */
function pairView(name, pair) {
  const [first, second] = [pair.args1 || pair.in1, pair.args2 || pair.in2];
  /** @param {string} value @param {string[]} parts Before, in and after an edit inside it. */
  const marked = (value, [before, edit, after] = ['', value, '']) =>
    element('span', before, element('mark', edit), after);
  /**
   * @param {string[]} input @param {string[]|undefined} edit
   * @param {string} text @param {boolean} isError
   */
  const line = (input, edit, text, isError) => [
    element(
      'span.call',
      `${name}(`,
      ...input.flatMap((value, i) => [
        i > 0 ? ', ' : '',
        first[i] === second[i] ? value : marked(value, edit),
      ]),
      ')',
    ),
    element('span.faint', '→'),
    text === ''
      ? element('span.faint', '(empty)')
      : element(isError ? 'span.error' : 'span', visible(text)),
  ];
  return element(
    'div.pair',
    ...line(first, pair.edit1, pair.out1, pair.error1),
    ...line(second, pair.edit2, pair.out2, pair.error2),
  );
}

/** @param {string} name @param {Kind} kind @param {number} rank */
function kindView(name, kind, rank) {
  const view = element(
    'div.kind',
    element('span.faint', `${rank}.`),
    element(
      'div.reason',
      element(`span.role.${kind.role}`, kind.role),
      element('span', visible(kind.why)),
    ),
    element('span.faint', kind.argument ? `${kind.argument} moves` : 'not adjacent'),
    pairView(name, kind.pair),
  );
  if (kind.condition) {
    const {file, line, text} = kind.condition;
    view.append(element('code.faint.place', visible(`${file}:${line}  ${text}`)));
  }
  if (kind.more.length > 0) {
    view.append(
      element(
        'details',
        element('summary', `${kind.more.length} more like it`),
        ...kind.more.map((pair) => pairView(name, pair)),
      ),
    );
  }
  return view;
}

/**
 * An SVG with axes. The scales get their ranges here.
 * @param {{width: number, height: number, x: any, y: any, xLabel: string, yLabel: string}} options
 */
function chart({width, height, x, y, xLabel, yLabel}) {
  x.range([70, width - 24]);
  y.range([height - 42, 10]);
  const svg = d3
    .create('svg')
    .attr('viewBox', [0, 0, width, height])
    .attr('role', 'img')
    .attr('aria-label', `${yLabel} against ${xLabel}`);
  const plot = svg.append('g');
  svg
    .append('text')
    .attr('x', d3.mean(x.range()))
    .attr('y', height - 6)
    .attr('text-anchor', 'middle')
    .text(xLabel);
  svg
    .append('text')
    .attr('transform', `translate(12,${d3.mean(y.range())}) rotate(-90)`)
    .attr('text-anchor', 'middle')
    .text(yLabel);
  return {
    svg,
    plot,
    xAxis: svg.append('g').attr('transform', `translate(0,${y.range()[0]})`),
    yAxis: svg.append('g').attr('transform', `translate(${x.range()[0]},0)`),
  };
}

/**
 * Cells over time, on bands for the phases.
 * @param {CurvePoint[]} curve
 */
function growthChart(curve) {
  const points = [{seconds: 0, cells: 0, phase: ''}, ...curve];
  const last = points[points.length - 1];
  const x = d3.scaleLinear().domain([0, last.seconds || 1]);
  const y = d3
    .scaleLinear()
    .domain([0, last.cells || 1])
    .nice();
  const {svg, plot, xAxis, yAxis} = chart({
    width: 1040,
    height: 250,
    x,
    y,
    xLabel: 'search time',
    yLabel: 'cells',
  });
  curve.forEach((point, i) => {
    plot
      .append('rect')
      .attr('x', x(points[i].seconds))
      .attr('width', Math.max(0, x(point.seconds) - x(points[i].seconds)))
      .attr('y', y.range()[1])
      .attr('height', y.range()[0] - y.range()[1])
      .attr('shape-rendering', 'crispEdges')
      .style('fill', `var(--${point.phase})`);
  });
  plot
    .append('path')
    .attr('class', 'line')
    .attr('d', d3.line()(points.map((point) => [x(point.seconds), y(point.cells)])));
  xAxis.call(d3.axisBottom(x).ticks(6).tickFormat(duration));
  yAxis.call(d3.axisLeft(y).ticks(5).tickFormat(amount));
  return element(
    'div.growth',
    svg.node(),
    legend(['sampler', 'explorer', 'tracer'].map((phase) => [phase, `var(--${phase})`])),
  );
}
