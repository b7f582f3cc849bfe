// A report shows a kind in up to three places: a picture, the list and the source. The URL's
// fragment names one, as in #source-3, and all three are then highlighted.
'use strict';
/* exported placeLink, showsKind, followLinks */

/** @typedef {'picture' | 'list' | 'source'} Place */

/** @param {Place} place @param {number} rank */
function placeLink(place, rank) {
  return `#${place}-${rank}`;
}

/**
 * Declares that an element shows a kind.
 * @template {Element} View
 * @param {View} view @param {Place} place @param {number} rank
 */
function showsKind(view, place, rank) {
  view.setAttribute('data-place', place);
  view.setAttribute('data-rank', String(rank));
  view.classList.toggle('chosen', rank === chosenKind().rank);
  if (place === 'picture') return view; // A kind may have several marks, and they are links.
  view.id = `${place}-${rank}`;
  view.setAttribute('tabindex', '-1');
  return view;
}

function chosenKind() {
  const [, place, rank] = /^#(picture|list|source)-(\d+)$/.exec(location.hash) || [];
  return {place, rank: Number(rank)};
}

/** @param {(rank: number) => void} list Puts a kind in the list, if the list has left it out. */
function followLinks(list) {
  function go() {
    const {place, rank} = chosenKind();
    if (place === 'list') list(rank);
    for (const view of document.querySelectorAll('[data-rank]')) {
      view.classList.toggle('chosen', view.getAttribute('data-rank') === String(rank));
    }
    /** @type {HTMLElement | null} */
    const target = document.querySelector(`.chosen[data-place="${place}"]`);
    if (!target) return;
    target.closest('details')?.setAttribute('open', '');
    target.scrollIntoView({block: 'center'});
    target.focus({preventScroll: true});
  }
  window.addEventListener('hashchange', go);
  // A link to the fragment that the URL already has changes nothing.
  document.addEventListener('click', (event) => {
    const anchor = /** @type {Element} */ (event.target).closest('a');
    if (anchor?.getAttribute('href') !== location.hash) return;
    event.preventDefault();
    go();
  });
  go();
}
