// Which files are watched, and their instrumented text. This is also the loader of ES modules,
// which Node.js may run in another thread; so SETBVE_WATCHED holds the subject's path.
'use strict';
const crypto = require('crypto');
const fs = require('fs');
const path = require('path');
const {fileURLToPath} = require('url');

const MOST_LIBRARY_FILE = 1e6; // In characters. A larger one would take seconds to parse.
let libraryRoom = 3e6;

/**
 * The installed package that a file is in, if any.
 * @param {string} file
 */
const packageOf = (file) =>
  /^(?:.*\/node_modules|\/usr\/(?:share|lib.*)\/nodejs)\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];

const HOME = path.join(process.cwd(), path.sep);
const OWN_PACKAGE = packageOf(path.resolve(process.env.SETBVE_WATCHED));

/**
 * A watcher restarts after each crash, and there is one for each thread.
 * @param {string} source @param {string} file @param {boolean} isOwn
 */
function cachedRewrite(source, file, isOwn) {
  /** @param {string} text */
  const digest = (text) => crypto.createHash('sha256').update(text).digest('hex');
  const [cache, stamp] = [path.join(__dirname, digest(isOwn + file) + '.watched'), digest(source)];
  const old = fs.existsSync(cache) ? fs.readFileSync(cache, 'utf8') : '';
  if (old.startsWith(stamp)) return old.slice(stamp.length);
  const text = require('./rewrite.js').rewrite(source, file, isOwn);
  try {
    fs.writeFileSync(`${cache}.${process.pid}`, stamp + text);
    fs.renameSync(`${cache}.${process.pid}`, cache);
  } catch (error) {
    // It is only a cache.
  }
  return text;
}

/**
 * The text to run for a file. One that fails is left as it is, and says so when it runs.
 * @param {string} source @param {string} file
 */
function instrumented(source, file) {
  if (path.dirname(file) === __dirname || !fs.existsSync(file)) return source;
  const isOwn = [undefined, OWN_PACKAGE].includes(packageOf(file));
  if (!isOwn && source.length > Math.min(libraryRoom, MOST_LIBRARY_FILE)) return source;
  if (!isOwn) libraryRoom -= source.length;
  const shown = (file.startsWith(HOME) ? file.slice(HOME.length) : file).replace(/[\t\n]/g, ' ');
  try {
    if (source.length > 3 * MOST_LIBRARY_FILE) throw new RangeError('it is too large');
    return cachedRewrite(source, shown, isOwn);
  } catch (error) {
    const failure = {file, reason: `${shown} cannot be instrumented: ${error}`};
    return isOwn ? `${source}\n;__setbve.failures.push(${JSON.stringify(failure)});` : source;
  }
}

/** @param {string} url @param {object} context @param {Function} nextLoad */
async function load(url, context, nextLoad) {
  const loaded = await nextLoad(url, context);
  if (loaded.format !== 'module' || !url.startsWith('file:')) return loaded;
  const source = Buffer.from(loaded.source).toString().replace(/^\ufeff/, '');
  return {...loaded, source: instrumented(source, fileURLToPath(url))};
}

module.exports = {instrumented, load};
