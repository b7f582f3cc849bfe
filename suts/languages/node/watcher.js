// Hosts a watched copy of a JavaScript function, as suts/isolation/watcher.h describes. It takes
// the arguments of worker.js, and needs sources.js as Node.js's loader.
'use strict';
const fs = require('fs');
const Module = require('module');
const {load, outcome, NUMBER} = require('./calls.js');
const {probes, beginCall, endCall, describeInAdvance, noteWord, unlogged} = require('./probes.js');
const {instrumented} = require('./sources.js');
const {host} = require('./worker.js');

const MOST_WRITTEN_WORDS = 1500; // That leaves room for those seen at run time.

/** @type {{file: string, reason: string}[]} The user's files that run as they are. */
const failures = [];
/** @type {{isOwn: boolean, words: string[], sites: string}[]} Of each file, once it has run. */
const vocabularies = [];

/** @type {typeof load} */
async function loadWatched(form, container, name, loadExports) {
  const {target, owner} = await load(form, container, name, loadExports);
  const source = Function.prototype.toString.call(target);
  const isNative = /{ \[native code\] }$/.test(source) && !target.name.startsWith('bound ');
  if (isNative || (form === 'module' && Module.isBuiltin?.(container)))
    throw new Error('it has no source');
  const failure = failures.find(({file}) => fs.readFileSync(file, 'utf8').includes(source));
  if (failure) throw new Error(failure.reason);
  describeInAdvance(vocabularies.map(({sites}) => sites).join(''));
  // A file ends after those that it imports, so the subject's own comes first here.
  vocabularies.reverse().sort((a, b) => Number(b.isOwn) - Number(a.isOwn));
  for (const word of vocabularies.flatMap(({words}) => words).slice(0, MOST_WRITTEN_WORDS))
    noteWord(word);
  // The text of a result is not wanted, but a promise or an iterator has yet to do its work.
  const call = (/** @type {unknown[]} */ ...input) => {
    const value = target.apply(owner, input);
    return value && (value.then || value.next) ? value : null;
  };
  return {target: call, owner};
}

/** @type {import('./worker.js').Answer} */
function pathOf(subject, input) {
  beginCall(input);
  const result = outcome(subject, input);
  return Array.isArray(result) ? [endCall(), NUMBER] : result.then(() => [endCall(), NUMBER]);
}

Object.defineProperty(global, '__setbve', {value: {...probes, failures, vocabularies}});
process.execArgv = []; // The subject's own child processes are not watched.
const compile = Module.prototype._compile;
/** @param {string} source @param {string} file @param {unknown[]} rest */
Module.prototype._compile = function (source, file, ...rest) {
  return unlogged(() => compile.call(this, instrumented(source, file), file, ...rest));
};
host(loadWatched, pathOf);
