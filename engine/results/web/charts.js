// Charts are drawn at the size at which they are seen, so their text is the same on any screen.
'use strict';
/* global element, legend, amount, duration */
/* exported CHARACTER_WIDTH, columnWidth, roomFor, pointerX, growthChart */

const CHARACTER_WIDTH = 7.5; // Of a chart's text, in pixels.
const NARROWEST = 280; // Below this, a chart is scaled down.
const PANEL_GAP = 12; // As in the style sheet.

function pageWidth() {
  const main = d3.select('main').node();
  return Math.max(NARROWEST, main.clientWidth - 2 * parseFloat(getComputedStyle(main).paddingLeft));
}

/**
 * Of each panel in a row of up to `most`, which wraps where one would be narrower than `least`.
 * @param {number} least @param {number} most
 */
function columnWidth(least, most) {
  const room = pageWidth() + PANEL_GAP;
  const columns = Math.max(1, Math.min(most, Math.floor(room / (least + PANEL_GAP))));
  return room / columns - PANEL_GAP;
}

/**
 * Holds what `draw` makes for the page's width. Its `resize` event draws that again.
 * @param {(width: number) => (Node|string)[]} draw @param {string} spec
 */
function fitted(draw, spec = 'div') {
  const view = element(`${spec}.fitted`, ...draw(pageWidth()));
  view.onresize = ({target}) =>
    /** @type {Element} */ (target).replaceChildren(...draw(pageWidth()));
  return view;
}

/** @param {Element} view One that `fitted` has made. */
function redraw(view) {
  view.dispatchEvent(new Event('resize'));
}

let fittedWidth = pageWidth();
window.addEventListener('resize', () => {
  if (fittedWidth === pageWidth()) return;
  fittedWidth = pageWidth();
  document.querySelectorAll('.fitted').forEach(redraw);
});

/** @param {string[]} texts The labels of a vertical axis. @returns {number} Its margin. */
function roomFor(texts) {
  return 28 + CHARACTER_WIDTH * Math.max(1, ...texts.map((text) => text.length));
}

/**
 * An SVG with axes. The scales get their ranges here.
 * @param {{width: number, height: number, x: any, y: any, xLabel: string, yLabel: string,
 *     left?: number, top?: number}} options
 */
function chart({width, height, x, y, xLabel, yLabel, left = 70, top = 10}) {
  x.range([left, width - 16]);
  y.range([height - 42, top]);
  const svg = d3
    .create('svg')
    .attr('viewBox', [0, 0, width, height])
    .attr('role', 'group')
    .attr('aria-label', `${yLabel || 'outcome'} against ${xLabel}`);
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
  const xAxis = svg.append('g').attr('transform', `translate(0,${y.range()[0]})`);
  const yAxis = svg.append('g').attr('transform', `translate(${x.range()[0]},0)`);

  /**
   * Draws the horizontal axis, with those of the ticks whose labels have room.
   * @param {any[]} ticks @param {(tick: any) => string} text
   */
  function drawXAxis(ticks, text, scale = x) {
    const room = 10 + CHARACTER_WIDTH * Math.max(...ticks.map((tick) => text(tick).length));
    let last = -Infinity;
    const kept = [...ticks]
      .sort((a, b) => scale(a) - scale(b))
      .filter((tick) => {
        const [place, half] = [scale(tick), (CHARACTER_WIDTH * text(tick).length) / 2];
        if (place - last < room || place < half || place + half > width) return false;
        last = place;
        return true;
      });
    xAxis.call(d3.axisBottom(scale).tickValues(kept).tickFormat(text));
  }
  return {svg, plot, drawXAxis, yAxis};
}

/** @param {SVGSVGElement} svg @param {MouseEvent} event @returns {number} In the chart's units. */
function pointerX(svg, {clientX, clientY}) {
  return new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse()).x;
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
  return fitted((width) => {
    const frame = {width, height: 250, x, y, xLabel: 'search time', yLabel: 'cells'};
    const {svg, plot, drawXAxis, yAxis} = chart(frame);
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
    drawXAxis(x.ticks(6), duration);
    yAxis.call(d3.axisLeft(y).tickValues(y.ticks(5).filter(Number.isInteger)).tickFormat(amount));
    const phases = ['sampler', 'explorer', 'tracer'];
    return [svg.node(), legend(phases.map((phase) => [phase, `var(--${phase})`]))];
  }, 'div.growth');
}
