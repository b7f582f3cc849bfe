// What the pages of a diff share: the verdict, the changed lines and the differences.
'use strict';
/* global element, visible, link, section, folded, counted, tally, figures, hasText */
/* global contrasted, isAbridged, courseChart */
/* exported resultViews */

/** @type {Record<string, string>} */
const CHANGE_HEADINGS = {
  now_fails: 'The new version fails where the old one worked',
  other_result: 'The results differ',
  other_error: 'The errors differ',
  now_works: 'The new version works where the old one failed',
};
// In the order in which the lines are listed.
const LINE_STATUSES = {differs: 'differs', not_run: 'never ran', same: 'agreed'};
const LINES_AT_FIRST = 20;

/** @param {BothOutcomes} both @returns {Outcome[]} */
function bothOutcomes(both) {
  return [
    {text: both.old ?? '', isError: Boolean(both.old_error), isString: both.old_string},
    {text: both.new ?? '', isError: Boolean(both.new_error), isString: both.new_string},
  ];
}

/** @param {string} call @param {BothOutcomes} both */
function wasAndNow(call, both, isWhole = false) {
  const [was, now] = contrasted(bothOutcomes(both), {quotesStrings: true, isWhole});
  return element(
    'div.pair',
    element('span.call', call),
    element('span.faint', 'was'),
    was,
    element('span'),
    element('span.faint', 'now'),
    now,
  );
}

/** @param {Difference} difference */
function outcomesViews(difference) {
  const call = visible(difference.call || '');
  if (difference.input === null) {
    return [element('p', call), element('pre.error', linesOf(difference.new))];
  }
  const views = [wasAndNow(call, difference)];
  const [was, now] = bothOutcomes(difference);
  if (isAbridged([was, now])) {
    const whole = wasAndNow('', difference, true);
    views.push(element('details', element('summary', 'More of both'), whole));
  }
  if (was.text === now.text && was.isError === now.isError && was.isString === now.isString) {
    views.push(element('p.faint', 'They differ in type, or beyond the part that is shown.'));
  }
  return views;
}

/** @param {string} text */
function linesOf(text) {
  return text.split('\n').map(visible).join('\n');
}

/** @param {Condition} condition */
function conditionView({file, line, text, version}) {
  const note = version === 'old' ? element('em', '  (in the old version)') : '';
  return element('pre', visible(`${file}:${line}  ${text}`), note);
}

/**
 * @param {Difference} difference @param {number} rank
 * @param {string} [page] The URL of its function's page.
 */
function differenceView(difference, rank, page) {
  const {subject, source, line, where, condition, others, along, course} = difference;
  const heading = difference.heading || CHANGE_HEADINGS[difference.change || 'other_result'];
  const owner = subject && link(page, element('code', visible(subject)));
  const place = source && line ? element('code.faint', visible(` ${source}:${line}`)) : '';
  return element(
    'section.difference',
    element('h3', visible(`${rank}. ${heading}${where ? `: ${where}` : ''}`)),
    owner ? element('p', owner, place) : '',
    ...outcomesViews(difference),
    condition ? conditionView(condition) : '',
    others?.length ? element('p.faint', `Other inputs like it: ${others.join(', ')}`) : '',
    course && course.length > 2 ? courseChart(along || '', course) : '',
  );
}

/**
 * The program alone decides the verdict, and words it.
 * @param {{verdict?: string, headline?: string}} result
 */
function verdictView({verdict, headline}, isFinal = true) {
  if (!verdict) return '';
  const word = element('strong', isFinal ? verdict : `${verdict} so far`);
  return element(`p.verdict.${verdict}`, word, ' ', visible(headline || ''));
}

/** @param {Change} change */
function changeView({file, line, last_line: last, status, calls, reason, version}) {
  const lines = last > line ? `${line}–${last}` : line;
  const notes = [
    version === 'old' ? 'deleted, and numbered as in the old version' : '',
    calls > 0 ? `in ${counted(calls, 'call')}` : '',
    reason || '',
  ];
  return element(
    'div.change',
    element(`span.role.${status}`, LINE_STATUSES[status]),
    element('code', visible(line > 0 ? `${file}:${lines}` : file)),
    element('span.faint', visible(notes.filter(Boolean).join('; '))),
  );
}

/** @param {Change[]} changes @param {string} query */
function changesViews(changes = [], query = '') {
  const views = Object.keys(LINE_STATUSES).flatMap((status) =>
    changes.filter((change) => change.status === status).map(changeView),
  );
  const matching = views.filter((view) => hasText(view, query));
  return section('Changed lines', folded(matching, LINES_AT_FIRST));
}

/**
 * All that the diff of one function has found.
 * @param {Findings} findings
 */
function resultViews(findings) {
  /** @param {Difference[]} list */
  const numbered = (list) => list.map((difference, i) => differenceView(difference, i + 1));
  const {verdict, differences} = findings;
  const isClear = differences.length === 0 && verdict !== 'incomplete';
  return [
    verdictView(findings),
    figures([
      tally(differences.length, 'difference found', 'differences found'),
      tally(findings.calls, 'call of each version', 'calls of each version'),
    ]),
    isClear ? element('p.faint', 'Finding none is no proof.') : '',
    ...changesViews(findings.changes),
    ...section('Differences', numbered(differences)),
    ...section('Not counted', numbered(findings.not_counted)),
    ...section('Changed conditions that were never reached', findings.unreached.map(conditionView)),
    ...section(
      'Changed conditions that only ever went one way',
      findings.one_sided.map(conditionView),
    ),
  ];
}
