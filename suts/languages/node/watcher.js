// Hosts a watched copy of a JavaScript function, as suts/isolation/watcher.h describes. It takes
// the arguments of worker.js, and needs sources.js as Node.js's loader.
'use strict';
const fs = require('fs');
const Module = require('module');
const {load, outcome, NUMBER} = require('./calls.js');
const {probes, beginCall, endCall, unlogged} = require('./probes.js');
const {instrumented} = require('./sources.js');
const {host} = require('./worker.js');

/** @type {{file: string, reason: string}[]} The user's files that run as they are. */
const failures = [];

/** @type {typeof load} */
async function loadWatched(form, container, name) {
  const {target, owner} = await load(form, container, name);
  const source = Function.prototype.toString.call(target);
  const isNative = /{ \[native code\] }$/.test(source) && !target.name.startsWith('bound ');
  if (isNative || (form === 'module' && Module.isBuiltin?.(container)))
    throw new Error('it has no source');
  const failure = failures.find(({file}) => fs.readFileSync(file, 'utf8').includes(source));
  if (failure) throw new Error(failure.reason);
  // The text of a result is not wanted, but a promise or an iterator has yet to do its work.
  const call = (/** @type {unknown[]} */ ...input) => {
    const value = target.apply(owner, input);
    return value && (value.then || value.next) ? value : null;
  };
  return {target: call, owner};
}

/** @type {import('./worker.js').Answer} */
function pathOf(subject, input) {
  beginCall();
  const result = outcome(subject, input);
  return Array.isArray(result) ? [endCall(), NUMBER] : result.then(() => [endCall(), NUMBER]);
}

Object.defineProperty(global, '__setbve', {value: {...probes, failures}});
process.execArgv = []; // The subject's own child processes are not watched.
const compile = Module.prototype._compile;
/** @param {string} source @param {string} file @param {unknown[]} rest */
Module.prototype._compile = function (source, file, ...rest) {
  return unlogged(() => compile.call(this, instrumented(source, file), file, ...rest));
};
host(loadWatched, pathOf);
