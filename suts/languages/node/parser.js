// Acorn, taught the syntax that Node.js knows and an older release of it does not.
'use strict';
// @ts-ignore: the build puts it beside this file.
const {Parser, tokTypes} = require('./acorn.js');

const ATTRIBUTES = /with\s*{|assert[ \t]*{/y;

/** @type {any} */
exports.Parser = Parser.extend((/** @type {any} */ Base) => class extends Base {
  validateRegExpFlags() {}
  validateRegExpPattern() {}

  // Skips the attributes that may end an import or an export, as in `with {type: 'json'}`.
  semicolon() {
    ATTRIBUTES.lastIndex = this.start;
    if (/["']/.test(this.input[this.lastTokEnd - 1]) && ATTRIBUTES.test(this.input)) {
      this.next();
      this.parseObj(false);
    }
    super.semicolon();
  }

  /** @param {any} node It may have a second argument, for the attributes. */
  parseDynamicImport(node) {
    this.next();
    [node.source, node.options = null] = this.parseExprList(tokTypes.parenR, true, false);
    return this.finishNode(node, 'ImportExpression');
  }
});
