// The reader's side of DiscoverWith, in suts/languages/definition.h.
'use strict';
const fs = require('fs');

/** @param {object} fields */
const tell = (fields) => fs.writeFileSync(1, `${JSON.stringify(fields)}\n`);

class Progress {
  /** @param {{skipped: string[], seconds: number}} request */
  constructor({skipped, seconds}) {
    this.skipped = new Set(skipped);
    this.seconds = seconds;
    this.path = '';
  }

  /** Whether that share of the time has passed. */
  isPast(/** @type {number} */ share) {
    return process.uptime() > share * this.seconds;
  }

  /**
   * The first of the items, until that share of the time has passed.
   * @template Item
   * @param {number} share @param {Iterable<Item>} items @returns {Iterable<Item>}
   */
  * until(share, items) {
    for (const item of items) {
      yield item;
      if (this.isPast(share)) return;
    }
  }

  /** @param {string} path Empty for work that is no one file's. */
  turnTo(path) {
    if (path !== this.path) tell({reading: (this.path = path)});
  }

  /**
   * After an error, `path` is still the one to blame.
   * @template Result
   * @param {string} path @param {() => Result} work
   */
  reading(path, work) {
    const outer = this.path;
    this.turnTo(path);
    const result = work();
    this.turnTo(outer);
    return result;
  }
}

module.exports = {Progress, tell};
