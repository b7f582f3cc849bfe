// The functions that a module exports, and the declared types of their parameters.
'use strict';
const path = require('path');
const {TypeReader} = require('./types.js');
const {isInstalled, isTypeScript, projectOf, withoutAttributes} = require('./typescript.js');

// For a project without the types of Node.js. With them, the two declarations merge.
const BUFFER_FILE = path.join(__dirname, 'buffer.d.ts');
const BUFFER_TEXT = 'interface Buffer extends Uint8Array {}';

exports.Declarations = class {
  /**
   * @param {any} ts @param {any} system Through which files are read, like `ts.sys`.
   * @param {string} from A file of the project, or for a module one in the working folder.
   * @param {string[]} containers Whole paths of files, or names of modules.
   */
  constructor(ts, system, from, containers) {
    const project = projectOf(ts, from, system);
    const options = {
      ...project.options,
      strictNullChecks: true,
      lib: ['lib.es2022.d.ts'],
      types: [],
      maxNodeModuleJsDepth: containers.includes(from) ? 0 : 2,
    };
    /** @param {string} container */
    const entryOf = (container) => (containers.includes(from)
      ? [container.replace(/\.([cm]?)js$/, '.d.$1ts'), container].find(system.fileExists)
      : project.typesOf(container, from));
    const entries = containers.map(entryOf);
    const host = ts.createCompilerHost(options);
    host.getSourceFile = (/** @type {string} */ file, /** @type {unknown} */ version) => {
      const text = file === BUFFER_FILE ? BUFFER_TEXT : system.readFile(file);
      if (text === undefined) return undefined;
      return ts.createSourceFile(file, withoutAttributes(text), version);
    };
    host.resolveModuleNames = (/** @type {string[]} */ names, /** @type {string} */ file) =>
      names.map((imported) => {
        const found = project.typesOf(imported, file) ?? '';
        const extension = /(\.d)?\.([cm]?[jt]s|[jt]sx)$/.exec(found)?.[0];
        if (!extension) return undefined;
        return {resolvedFileName: found, extension, isExternalLibraryImport: isInstalled(found)};
      });
    const program = ts.createProgram([...entries.filter(Boolean), BUFFER_FILE], options, host);
    this.ts = ts;
    this.checker = program.getTypeChecker();
    this.files = new Map(entries.map((entry, i) =>
      [containers[i], entry && program.getSourceFile(entry)]));
  }

  /** The type of an export such as `Money.parse`, or of the default one for an empty name. */
  typeOfExport(/** @type {string} */ container, /** @type {string} */ name) {
    const [checker, file] = [this.checker, this.files.get(container)];
    if (!file?.symbol) return undefined;
    const typeOf = (/** @type {any} */ symbol) =>
      symbol && checker.getTypeOfSymbolAtLocation(symbol, file);
    const member = (/** @type {any} */ type, /** @type {string} */ part) =>
      type && typeOf(type.getProperty(part));
    const whole = typeOf(checker.resolveExternalModuleSymbol(file.symbol));
    return [whole, member(whole, 'default')]
      .map((root) => (/^(default)?$/.test(name) ? root : name.split('.').reduce(member, root)))
      .find((type) => type?.getCallSignatures().length > 0);
  }

  /**
   * A Parameter of suts/languages/language.h for each of a function's, or null for one that has no
   * declared type. Of overloads, the first that has parameters which can all be made is taken.
   * @param {string} container @param {string} name
   */
  parametersOf(container, name) {
    /** @type {any[][]} */
    const overloads = (this.typeOfExport(container, name)?.getCallSignatures() || []).map(
      (/** @type {any} */ signature) => signature.parameters
        .filter((/** @type {any} */ {valueDeclaration: node}) =>
          node && !this.ts.isRestParameter(node))
        .map((/** @type {any} */ symbol) => this.describe(symbol)));
    const isUsable = (/** @type {any} */ facts) => !facts?.unusable || 'default' in facts;
    return overloads.find((list) => list.length > 0 && list.every(isUsable)) || overloads[0] || [];
  }

  /** @param {any} symbol */
  describe(symbol) {
    const {ts, checker} = this;
    const node = symbol.valueDeclaration;
    const isScript = !/\.([cm]?ts|tsx)$/.test(node.getSourceFile().fileName);
    const tag = isScript ? ts.getJSDocParameterTags(node)[0] : undefined;
    if (isScript && !node.type && !ts.getJSDocType(node) && !ts.getJSDocTypeTag(node.parent))
      return null;
    const name = ts.isIdentifier(node.name) ? node.name.text : tag?.name.text;
    const isFractional = (/** @type {string[]} */ fields) =>
      this.fractionalNames(node.parent).has(fields[fields.length - 1] ?? name);
    const type = checker.getTypeOfSymbolAtLocation(symbol, node);
    const facts = new TypeReader(ts, checker, node, isFractional)
      .describe(type, Boolean(node.initializer));
    const isOptional = node.initializer || node.questionToken || tag?.isBracketed ||
      tag?.typeExpression?.type.kind === ts.SyntaxKind.JSDocOptionalType;
    const omitted = 'type' in facts && facts.type?.startsWith('optional[') && !node.initializer;
    return {
      ...facts,
      name: name?.replace(/\$/g, '') || 'options',
      ...(isOptional && {default: omitted ? 'null' : this.constantOf(node.initializer)}),
    };
  }

  /** As JSON, if the checker knows it, as for a constant or an enum's member; or else nothing. */
  constantOf(/** @type {any} */ expression) {
    const {value, symbol} = expression ? this.checker.getTypeAtLocation(expression) : Object();
    if (value?.base10Value) return `"${value.negative ? '-' : ''}${value.base10Value}"`;
    return value === undefined ? '' : JSON.stringify(symbol?.valueDeclaration?.name?.text ?? value);
  }

  /**
   * The names of the variables and fields that a function compares with a fraction, or gives one
   * as a default. JSDoc's numbers go by the defaults alone.
   * @param {any} declaration
   */
  fractionalNames(declaration) {
    const {ts} = this;
    const {FirstBinaryOperator, ExclamationEqualsEqualsToken, QuestionQuestionToken} =
      ts.SyntaxKind;
    const hasComparisons = isTypeScript(declaration.getSourceFile().fileName);
    const names = new Set();
    /** @param {any} node @returns {string} Through brackets, casts and indices. */
    const nameOf = (node) =>
      node.name?.text ?? node.text ?? (node.expression && nameOf(node.expression));
    /** @param {any} node @param {any} other */
    const note = (node, other) => {
      const {value = 0} = this.checker.getTypeAtLocation(other);
      if (typeof value === 'number' && !Number.isInteger(value))
        names.add(nameOf(node));
    };
    /** @param {any} node */
    const visit = (node) => {
      const operator = hasComparisons && node.operatorToken?.kind;
      if ((operator >= FirstBinaryOperator && operator <= ExclamationEqualsEqualsToken) ||
          operator === QuestionQuestionToken) {
        note(node.left, node.right);
        note(node.right, node.left);
      } else if ((ts.isParameter(node) || ts.isBindingElement(node)) && node.initializer) {
        note(node.propertyName || node.name, node.initializer);
      }
      ts.forEachChild(node, visit);
    };
    visit(declaration);
    return names;
  }
};
