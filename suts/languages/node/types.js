// Turns what TypeScript's checker knows of a parameter into a type as `--args` has it, with the
// labels that forms.h describes. The checker reads JSDoc and .d.ts files as well.
'use strict';

const MOST_NESTING = 14;
const MOST_PARTS = 2000;

/**
 * A type, with a label for itself and for each part, beside the name of that one's type.
 * @typedef {{text: string, labels: [type: string, label: string][]}} Spec
 */

class Unmakeable extends Error {}
class Endless extends Error {}

/** @param {string} text @param {object} [label] @returns {Spec} */
const leaf = (text, label) =>
  ({text, labels: [[text.split('[')[0], label ? JSON.stringify(label) : '']]});

/** @param {string} name @param {Spec[]} parts @param {object} [label] @returns {Spec} */
const holder = (name, parts, label) => ({
  text: `${name}[${parts.map(({text}) => text)}]`,
  labels: [...leaf(name, label).labels, ...parts.flatMap(({labels}) => labels)],
});

/** @param {Spec} key @param {Spec} value @param {string} as @returns {Spec} */
function map(key, value, as) {
  const {text, labels} = holder('map', [key, value], {as});
  return {text, labels: [labels[0], ['tuple', ''], ...labels.slice(1)]}; // Its items are tuples.
}

/** In the order that Argument::Label takes. */
function labelsOf(/** @type {Spec} */ {labels}) {
  const group = (/** @type {string} */ type) =>
    [/^(record|choice)$/, /^(list|set|map)$/, /^/].findIndex((members) => members.test(type));
  return [...labels].sort(([a], [b]) => group(a) - group(b)).map(([, label]) => label);
}

/** Reads the type of one parameter. */
exports.TypeReader = class {
  /**
   * @param {any} ts @param {any} checker @param {any} place A node where the type is in scope.
   * @param {(names: string[]) => boolean} isFractional For a number, by its field's names.
   */
  constructor(ts, checker, place, isFractional) {
    this.ts = ts;
    this.checker = checker;
    this.place = place;
    this.isFractional = isFractional;
    this.certainty = 'declared';
    this.parts = 0;
    /** @type {any[]} The objects being read, from the outermost. */
    this.open = [];
    /** @type {string[]} */
    this.fields = [];
  }

  /** The fields of a Parameter that tell its type. */
  describe(/** @type {any} */ type, /** @type {boolean} */ hasDefault) {
    try {
      const spec = this.read(type, hasDefault ? 'default' : 'undefined');
      return {type: spec.text, labels: labelsOf(spec), certainty: this.certainty};
    } catch (error) {
      if (!(error instanceof Unmakeable || error instanceof Endless)) throw error;
      const name = this.checker.typeToString(this.checker.getNonNullableType(type));
      return {unusable: `${name} (${error.message})`};
    }
  }

  /** @param {any} type @param {string} flag */
  is(type, flag) {
    return (type.flags & this.ts.TypeFlags[flag]) !== 0;
  }

  /**
   * @param {any} type
   * @param {string} missing What `undefined` is here: "undefined", an "absent" field, or just the
   *     way to a "default".
   * @returns {Spec}
   */
  read(type, missing = 'undefined') {
    if (++this.parts > MOST_PARTS) throw new Endless('too large a type');
    const members = type.isUnion() ? type.types : [type];
    const present = members.filter((/** @type {any} */ member) =>
      !['Null', 'Undefined', 'Void'].some((flag) => this.is(member, flag)));
    const spec = this.readAlternatives(present);
    if (members.some((/** @type {any} */ member) => this.is(member, 'Null')))
      return holder('optional', [spec]);
    return present.length === members.length || missing === 'default'
      ? spec
      : holder('optional', [spec], {as: missing});
  }

  /** Those that cannot be made are left out, if any other can. */
  readAlternatives(/** @type {any[]} */ types) {
    const literals = types.filter((type) => type.isStringLiteral() || type.isNumberLiteral());
    const truths = types.filter((type) => this.is(type, 'BooleanLiteral'));
    /** @type {Spec[]} */
    const specs = literals.length > 0 ? [this.readChoice(literals)] : [];
    if (truths.length > 0)
      specs.push(leaf(truths.length > 1 ? 'bool' : `bool=${truths[0].intrinsicName}`));
    // A function that takes either is explored with numbers, which is much faster.
    const hasNumber = types.some((type) => this.is(type, 'Number'));
    const others = types.filter((type) => !literals.includes(type) && !truths.includes(type) &&
      !(hasNumber && this.is(type, 'BigInt')));
    let failure = new Unmakeable('it has no values');
    for (const type of others) {
      try {
        const spec = this.readOne(type);
        if (!specs.some(({text}) => text === spec.text)) specs.push(spec);
      } catch (error) {
        if (!(error instanceof Unmakeable)) throw error;
        failure = error;
      }
    }
    if (specs.length === 0) throw failure;
    return specs.length === 1 ? specs[0] : holder('either', specs);
  }

  /** @param {any[]} literals */
  readChoice(literals) {
    const owners = literals.map(({symbol}) => symbol?.valueDeclaration?.parent?.name?.text);
    const isEnum = owners.every((owner) => owner && owner === owners[0]);
    const members = new Map(literals.map(({symbol, value}) =>
      [isEnum ? symbol.valueDeclaration.name?.text ?? symbol.name : String(value), value]));
    const values = Object.fromEntries([...members].filter(([name, value]) => name !== value));
    const text = `choice[${[...members.keys()].map((name) => JSON.stringify(name))}]`;
    if (isEnum) return leaf(text, {enum: owners[0], values});
    return leaf(text, Object.keys(values).length > 0 ? {values} : undefined);
  }

  /** @param {any} type @returns {Spec} */
  readOne(type) {
    if (this.is(type, 'StringLike')) return leaf('str');
    if (this.is(type, 'BigIntLike')) return leaf('i128', {as: 'bigint'});
    if (this.is(type, 'NumberLike')) return this.readNumber('any number');
    if (this.is(type, 'Any') || this.is(type, 'Unknown')) return this.readNumber('guessed');
    if (this.is(type, 'Instantiable')) {
      const bound = this.checker.getBaseConstraintOfType(type);
      return bound && bound !== type ? this.read(bound) : this.readNumber('guessed');
    }
    // A brand, as in `string & {kind: 'id'}`, exists only for the checker.
    const branded = type.isIntersection() &&
      type.types.find((/** @type {any} */ part) => !this.is(part, 'Object'));
    if (branded) return this.read(branded);
    if (!this.is(type, 'Object') && !type.isIntersection())
      throw new Unmakeable('nothing says what it holds');
    if (this.open.includes(type) || this.open.length > MOST_NESTING)
      throw new Endless('a recursive type');
    this.open.push(type);
    try {
      return this.readBuiltIn(type) || this.readObject(type);
    } finally {
      this.open.pop();
    }
  }

  /** @param {string} certainty */
  readNumber(certainty) {
    if (this.certainty !== 'guessed') this.certainty = certainty;
    return leaf(certainty !== 'guessed' && this.isFractional(this.fields) ? 'f64' : 'i64');
  }

  /** @param {any} type @returns {Spec | null} */
  readBuiltIn(type) {
    const operands = type.target ? this.checker.getTypeArguments(type) : [];
    const part = (/** @type {number} */ i) => this.read(operands[i]);
    if (type.target?.elementFlags) {
      /** @type {number[]} */
      const flags = type.target.elementFlags;
      if (flags.length === 0) throw new Unmakeable('an empty tuple');
      const rest = flags.findIndex((flag) => flag & this.ts.ElementFlags.Variable);
      if (rest < 0) return holder('tuple', flags.map((_, i) => part(i)));
      if (!flags.every((_, i) => operands[i] === operands[rest]))
        return holder('tuple', flags.map((_, i) => part(i)));
      const {text, labels} = holder('list', [part(rest)]);
      return {text: `${text}=${flags.length - 1}..1024`, labels};
    }
    const isGlobal = type.symbol?.declarations?.some((/** @type {any} */ declaration) =>
      /(\blib\.[\w.]+|\/buffer[\w.]*)\.d\.ts$/.test(declaration.getSourceFile().fileName));
    switch (isGlobal && type.symbol.name.replace(/^Readonly/, '')) {
      case 'Array':
      case 'ArrayLike':
      case 'Iterable':
        return holder('list', [part(0)]);
      case 'Set':
        return holder('set', [part(0)]);
      case 'Map':
        return map(part(0), part(1), 'Map');
      case 'Date':
        return leaf('datetime');
      case 'Buffer':
      case 'Uint8Array':
        return leaf('bytes', {as: type.symbol.name});
      case 'String':
        return leaf('str');
      case 'Number':
        return this.readNumber('any number');
      case 'Boolean':
        return leaf('bool');
      case 'Function':
        throw new Unmakeable('a function');
      default:
        return null;
    }
  }

  /** @param {any} type */
  readObject(type) {
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0)
      throw new Unmakeable('a function');
    const properties = type.getProperties();
    const [byText, byNumber] = [type.getStringIndexType(), type.getNumberIndexType()];
    if (properties.length === 0 && (byText || byNumber))
      return map(leaf(byText ? 'str' : 'i64'), this.read(byText || byNumber), 'object');
    const fields = properties.flatMap((/** @type {any} */ field) => this.readField(field));
    if (fields.length === 0) throw new Unmakeable('nothing says what it holds');
    return holder('record', fields);
  }

  /** @param {any} field @returns {Spec[]} Nothing for one that cannot be made, and is optional. */
  readField(field) {
    const {Optional, Method, Accessor} = this.ts.SymbolFlags;
    const type = this.checker.getTypeOfSymbolAtLocation(field, this.place);
    const isOptional = (field.flags & Optional) !== 0;
    this.fields.push(field.name);
    try {
      if (field.flags & (Method | Accessor) || /^(#|__@)/.test(field.name))
        throw new Unmakeable('an object with methods');
      const known = this.read(type, isOptional ? 'absent' : 'undefined');
      const {text, labels} = isOptional && !known.text.startsWith('optional[')
        ? holder('optional', [known], {as: 'absent'})
        : known;
      return [{text: `${JSON.stringify(field.name)}:${text}`, labels}];
    } catch (error) {
      if (!(error instanceof Unmakeable)) throw error;
      if (isOptional) return [];
      throw field.flags & (Method | Accessor)
        ? error
        : new Unmakeable(`${field.name}: ${error.message}`);
    } finally {
      this.fields.pop();
    }
  }
};
