// The page of a whole project, scanned or compared: in progress, or as the index of a report.
'use strict';
/* global pageData, element, searchBox, follow, scanParts, projectDiffParts */

const projectSearch = searchBox(() => showProject());
const projectControls = element('div.controls', projectSearch);
let showsAllSuspects = false;

const showProject = follow(pageData(), (/** @type {Scan | ProjectDiff} */ project) => {
  const query = projectSearch.value;
  if ('verdict' in project) {
    document.title = 'Diff · setbve';
    return {work: 'The diff', parts: projectDiffParts(project, projectControls, query)};
  }
  const showAll = () => {
    showsAllSuspects = true;
    showProject();
  };
  document.title = 'Scan · setbve';
  const parts = scanParts(project, projectControls, query, showsAllSuspects ? null : showAll);
  return {work: 'The scan', parts};
});
