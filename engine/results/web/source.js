// The user's source, with each boundary beside its line.
'use strict';
/* global element, visible, link, placeLink, showsKind */
/* exported sourceView, isDrawn */

const CONTEXT_LINES = 6;

/** @param {Report} report @param {number} rank */
function isDrawn(report, rank) {
  return report.sweeps.some(({marks}) => marks.some((mark) => mark.rank === rank));
}

/** @param {Report} report @param {Kind} kind */
function lineNote(report, kind) {
  const {in1, in2, args1 = in1, args2 = in2, edit1, edit2} = kind.pair;
  const moving = report.names.indexOf(kind.argument || '');
  const whole = [args1[moving], args2[moving]];
  const isLong = whole.join('').length > 48;
  const sides = isLong && edit1 && edit2 ? [`…${edit1[1]}…`, `…${edit2[1]}…`] : whole;
  const rank = report.kinds.indexOf(kind) + 1;
  const note = element(
    `div.${kind.role}`,
    link(placeLink('list', rank), element('strong', `${rank}. ${kind.argument}`)),
    ' ',
    element('code', sides.join(' | ')),
    element('span.faint', ` ${visible(kind.why)} `),
    isDrawn(report, rank) ? link(placeLink('picture', rank), 'picture') : '',
  );
  return showsKind(note, 'source', rank);
}

/** @param {Report} report @param {Source} source */
function sourceView(report, {file, text}) {
  /** @type {Map<number, HTMLElement[]>} */
  const notes = new Map();
  /** @param {Condition} condition @param {() => HTMLElement} note */
  const add = ({file: name, line}, note) => {
    if (name === file) notes.set(line, [...(notes.get(line) || []), note()]);
  };
  for (const kind of report.kinds) {
    if (kind.condition) add(kind.condition, () => lineNote(report, kind));
  }
  for (const condition of report.one_sided) {
    add(condition, () =>
      element('div.faint', element('code', visible(condition.text)), ' only ever went one way'),
    );
  }
  if (notes.size === 0) return '';

  const lines = text
    .replace(/^\ufeff/, '')
    .trimEnd()
    .split(/\r\n?|\n/);
  const shown = new Set(
    [...notes.keys()].flatMap((line) => d3.range(line - CONTEXT_LINES, line + CONTEXT_LINES + 1)),
  );
  const listing = element('div.listing');
  /** @param {boolean} whole */
  function show(whole) {
    listing.replaceChildren();
    lines.forEach((code, i) => {
      if (whole || shown.has(i + 1)) {
        listing.append(
          element(
            notes.has(i + 1) ? 'div.row.noted' : 'div.row',
            element('code.faint', String(i + 1)),
            element('code', visible(code.replace(/\t/g, '    '))),
            element('div', ...(notes.get(i + 1) || [])),
          ),
        );
      } else if (i === 0 || shown.has(i)) {
        listing.append(
          Object.assign(element('button', '… show the whole file'), {onclick: () => show(true)}),
        );
      }
    });
  }
  show(false);
  return element('div.source', element('h3', visible(file)), listing);
}
