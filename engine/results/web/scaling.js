// The page for `setbve bench scaling`.
'use strict';
/* global pageData, element, amount, counted, chart, fitted, legend, tableView */

/** @param {Scaling} scaling @param {number} width */
function scalingChart({cpus, points}, width) {
  const sorted = [...points].sort((a, b) => a.threads - b.threads);
  const most = sorted[sorted.length - 1].threads;
  /** @param {number} threads */
  const ideal = (threads) =>
    (points[0].pairs_per_second * Math.min(threads, cpus)) / points[0].threads;
  const x = d3.scaleLinear().domain([0, most]);
  const y = d3
    .scaleLinear()
    .domain([0, Math.max(ideal(most), ...points.map((point) => point.pairs_per_second))])
    .nice();
  const {svg, plot, drawXAxis, yAxis} = chart({
    width,
    height: 400,
    x,
    y,
    xLabel: 'threads',
    yLabel: 'pairs a second',
  });
  drawXAxis(x.ticks(Math.min(most, 10)), String);
  yAxis.call(d3.axisLeft(y).tickFormat(amount));
  plot
    .append('path')
    .attr('class', 'line')
    .style('stroke', 'var(--rule)')
    .attr('d', d3.line()([0, Math.min(cpus, most), most].map((n) => [x(n), y(ideal(n))])));
  plot
    .append('path')
    .attr('class', 'line')
    .attr('d', d3.line()(sorted.map((point) => [x(point.threads), y(point.pairs_per_second)])));
  for (const point of points) {
    plot
      .append('circle')
      .attr('cx', x(point.threads))
      .attr('cy', y(point.pairs_per_second))
      .attr('r', 5)
      .style('fill', point.exceeds_cpus ? 'var(--error)' : 'var(--accent)');
  }
  return svg.node();
}

/** @param {Scaling} scaling */
function showScaling(scaling) {
  const {subject, strategy, pairs, repeats, cpus, cores, numa_nodes: nodes, points} = scaling;
  d3.select('main')
    .node()
    .append(
      element('h1', `Scaling of ${subject}`),
      element(
        'p',
        `${strategy}, ${amount(pairs)} pairs a run, median of ${repeats}. ` +
          `${counted(cpus, 'usable CPU')} on ${counted(cores, 'core')}; ` +
          `CPUs by NUMA node: ${nodes.join(' + ')}.`,
      ),
      fitted((width) => [scalingChart(scaling, width)]),
      legend([
        ['measured', 'var(--accent)'],
        ['more threads than CPUs', 'var(--error)'],
        ['ideal', 'var(--rule)'],
      ]),
      tableView(
        ['threads', 'pairs/s', 'speed-up', 'efficiency', 'spread', 'lock waits per 1M',
          'likely limit'],
        points.map((point) => [
          String(point.threads),
          amount(point.pairs_per_second),
          `${point.speedup.toFixed(2)}×`,
          d3.format('.0%')(point.efficiency),
          d3.format('.1%')(point.spread),
          point.lock_waits_per_million_pairs.toFixed(1),
          point.likely_limit ?? '',
        ]),
      ),
    );
}

showScaling(pageData());
