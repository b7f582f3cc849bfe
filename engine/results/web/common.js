// The elements that all pages share. A subject's text only ever becomes a text node.
'use strict';
/* exported pageData, amount, exactly, counted, tally, duration, figures, legend, choice */
/* exported visible, link, indexLink, section, folded, tableView, searchBox, hasText */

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

/** @param {number} value @returns {string} Rounded, such as "1.23M". */
function amount(value) {
  return d3.format(value < 1000 ? '.0f' : '.3~s')(value);
}

/** @param {number} count */
function exactly(count) {
  return count.toLocaleString('en');
}

/** @param {number} count @param {string} one @param {string} many */
function counted(count, one, many = `${one}s`) {
  return `${exactly(count)} ${count === 1 ? one : many}`;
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

/**
 * A count as one of the `figures`.
 * @param {number} count @param {string} one @param {string} many
 * @returns {Figure}
 */
function tally(count, one, many, format = exactly) {
  return [count === 1 ? one : many, format(count)];
}

/** @param {Figure[]} entries */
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
  return {node: element('label', `${label} `, select), select, index: () => select.selectedIndex};
}

/** @param {string} character */
function escaped(character) {
  return character === '\n' ? '\\n' : `\\u{${Number(character.codePointAt(0)).toString(16)}}`;
}

/**
 * Control characters, and marks that reorder text or take no room, as escapes.
 * @param {string} text
 */
function visible(text) {
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, escaped);
}

/** @param {string|undefined} href None gives no link. @param {Node|string} content */
function link(href, content) {
  return href ? Object.assign(element('a', content), {href}) : content;
}

/** @param {string|undefined} index The URL of the project's page, if this page belongs to one. */
function indexLink(index) {
  return index ? element('nav', link(index, '← All functions')) : '';
}

/**
 * A heading and what is under it, or nothing if nothing is.
 * @param {string} heading @param {(Node|string)[]} views
 */
function section(heading, views) {
  return views.length > 0 ? [element('h2', heading), ...views] : [];
}

/**
 * The first few views, and the rest behind a click.
 * @param {HTMLElement[]} views @param {number} most
 */
function folded(views, most) {
  const rest = views.slice(most);
  if (rest.length === 0) return views;
  const summary = element('summary', `${exactly(rest.length)} more`);
  return [...views.slice(0, most), element('details', summary, ...rest)];
}

/**
 * A narrow page shows each row as a paragraph, so each cell carries its heading.
 * @param {string[]} headings @param {(Node|string)[][]} rows
 * @param {string} query Only rows that show this text are kept.
 */
function tableView(headings, rows, query = '') {
  /** @param {Node|string} content @param {number} column */
  const cell = (content, column) => {
    const view = element('td', content);
    view.dataset.heading = headings[column];
    return view;
  };
  const views = rows
    .map((cells) => element('tr', ...cells.map(cell)))
    .filter((row) => hasText(row, query));
  if (views.length === 0) return element('p.faint', 'None.');
  const head = element('tr.headings', ...headings.map((heading) => element('th', heading)));
  return element('table', head, ...views);
}

/** @param {() => void} oninput */
function searchBox(oninput) {
  const box = document.createElement('input');
  box.setAttribute('aria-label', 'Search');
  return Object.assign(box, {type: 'search', placeholder: 'Search', oninput});
}

/** @param {Node} node @returns {string} With a blank between parts that are laid out apart. */
function textOf(node) {
  if (!(node instanceof Element) || node.matches('span, code')) return node.textContent || '';
  return [...node.childNodes].map(textOf).join(' ');
}

/**
 * Searches go by what a view shows, so that whatever can be read can be found.
 * @param {Node} view @param {string} query
 */
function hasText(view, query) {
  /** @param {string} text Blanks count only between words, and an arrow can be typed. */
  const plain = (text) =>
    text
      .toLowerCase()
      .replace(/->/g, '→')
      .replace(/\s+/g, ' ')
      .replace(/ \B|\B /g, '');
  return query.trim() === '' || plain(textOf(view)).includes(plain(query));
}
