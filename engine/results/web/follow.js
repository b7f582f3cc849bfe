// Keeps a live page in step with the program, without disturbing its reader.
'use strict';
/* global element, duration */
/* exported follow, isFinal, timeLeft */

const POLL_EVERY = 1000; // In milliseconds.
/** @type {Record<string, string>} */
const ENDINGS = {
  finished: 'has finished. These are its final results.',
  stopped: 'was stopped, and has saved its work. These are its final results.',
  failed: 'has failed; its terminal or log says why. This is how far it got.',
  lost: 'cannot be reached, and may have crashed or been killed. This is its last known state.',
};

/** @param {Live} status */
function isRunning({state, seconds_left: left}) {
  return state ? state === 'running' : left !== undefined;
}

/** @param {Live} status What a program has left by failing is no more final than a running one. */
function isFinal(status) {
  return !isRunning(status) && status.state !== 'failed' && status.state !== 'lost';
}

/** @param {Live} status @returns {Figure[]} */
function timeLeft(status) {
  if (!isRunning(status)) return [];
  const left = status.seconds_left;
  return [['time left', typeof left === 'number' ? duration(left) : 'no limit']];
}

/**
 * Whether two nodes are equal apart from their children, and from being folded.
 * @param {Node} old @param {Node} fresh
 */
function isAlike(old, fresh) {
  const [first, second] = [old.cloneNode(), fresh.cloneNode()];
  if (first instanceof HTMLDetailsElement) first.open = false;
  return first.isEqualNode(second);
}

/**
 * Makes `old` show what `fresh` does. Nodes that are right stay, with their selection and focus.
 * @param {Element} old @param {Element} fresh
 */
function patch(old, fresh) {
  const [kept, wanted] = [[...old.childNodes], [...fresh.childNodes]];
  kept.slice(wanted.length).forEach((node) => node.remove());
  wanted.forEach((node, i) => {
    if (!kept[i]) old.append(node);
    else if (!isAlike(kept[i], node)) kept[i].replaceWith(node);
    else if (node instanceof Element) patch(/** @type {Element} */ (kept[i]), node);
  });
  for (const name of ['onclick', 'onresize', 'onpointermove', 'onpointerdown']) {
    Reflect.set(old, name, Reflect.get(fresh, name));
  }
}

/**
 * Whether `patch` would replace what is selected or has the focus.
 * @param {Node} old @param {Node | undefined} fresh
 * @returns {boolean}
 */
function wouldDisturb(old, fresh) {
  const selection = getSelection();
  const isSelected = selection && !selection.isCollapsed && selection.containsNode(old, true);
  if (!isSelected && !old.contains(document.activeElement)) return false;
  if (!fresh || !isAlike(old, fresh)) return true;
  return [...old.childNodes].some((child, i) => wouldDisturb(child, fresh.childNodes[i]));
}

/** @param {Live} status @param {string} work Such as "The run". */
function stateView(status, work) {
  const state = status.state || 'running';
  if (state in ENDINGS) return element(`p.state.${state}`, `${work} ${ENDINGS[state]}`);
  const warnings = [
    status.checkpoint_failing ? 'Checkpoints are failing. ' : '',
    status.at_memory_cap ? 'The memory cap has been reached.' : '',
  ].join('');
  return warnings ? element('p.error', warnings) : '';
}

/** @param {string} route @returns {Promise<any>} Null if there is no answer. */
async function ask(route) {
  try {
    return await (await fetch(route)).json();
  } catch (error) {
    return null;
  }
}

/**
 * Shows a status, and later ones for as long as the program runs.
 * @template {Live} Status
 * @param {Status} status
 * @param {(status: Status) => {work: string, parts: (Part | HTMLElement)[]}} layout A part is
 *     redrawn as a whole, or waits while the reader uses it. A bare element is never redrawn.
 * @returns {() => void} Redraws at once.
 */
function follow(status, layout) {
  const main = d3.select('main').node();
  let hasEnded = !isRunning(status);

  function show(mayWait = false) {
    const {work, parts} = layout(status);
    [[stateView(status, work)], ...parts].forEach((part, i) => {
      const fresh = Array.isArray(part) ? element('div.part', ...part) : part;
      const old = main.children[i];
      if (!old) main.append(fresh);
      if (!old || old === fresh) return;
      old.classList.remove('paused');
      if (mayWait && wouldDisturb(old, fresh)) old.classList.add('paused');
      else patch(old, fresh);
    });
  }

  /** @param {Status | null} news */
  function hear(news) {
    if (hasEnded) return;
    status = news || {...status, state: 'lost'};
    hasEnded = news !== null && !isRunning(news);
    show(!hasEnded);
  }

  const pause = () => new Promise((resume) => setTimeout(resume, POLL_EVERY));
  // The program answers this as it ends. So it need not wait for the next poll, which a browser
  // puts off for minutes in a hidden tab.
  async function awaitEnd() {
    while (!hasEnded) {
      const last = await ask('end');
      if (last) hear(last);
      await pause();
    }
  }
  async function poll() {
    for (await pause(); !hasEnded; await pause()) hear(await ask('status'));
  }

  if (!hasEnded) {
    awaitEnd();
    poll();
  }
  show();
  return () => show();
}
