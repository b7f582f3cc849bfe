// setbve run suts/examples/fmt.js:format --args i32
'use strict';

/** A count of views. Shows 999950 as 1000.0k. @param {number} views */
exports.format = (views) => {
  if (views < 1e3) return String(views);
  return views < 1e6 ? `${(views / 1e3).toFixed(1)}k` : `${(views / 1e6).toFixed(1)}M`;
};
