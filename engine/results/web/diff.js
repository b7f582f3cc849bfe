// The report of `setbve diff` for one function.
'use strict';
/* global pageData, element, visible, indexLink, resultViews */

/** @param {Findings} findings */
function showFindings(findings) {
  document.title = `setbve diff: ${findings.subject}`;
  d3.select('main')
    .node()
    .append(
      indexLink(findings.index),
      element('h1', visible(`${findings.subject} against ${findings.baseline}`)),
      ...resultViews(findings),
    );
}

showFindings(pageData());
