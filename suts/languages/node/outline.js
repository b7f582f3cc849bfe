// What a module defines and exports. The statements that would run as it loads are followed on
// paper: names are bound, both arms of a condition are taken, and wrappers are entered.
'use strict';

const MOST_WRAPPERS = 6;
// The helpers through which compilers pass an imported module, or an object of exports.
const PASSES_ON = /^(_*(import(Default|Star)|interop\w+|toESM|toCommonJS)\d*|freeze|seal)$/;
const COPIES = /^(assign|__export|_export|__exportStar)$/;

/** @param {any} node */
const isFunction = (node) => /Function(Declaration|Expression)$/.test(node?.type);

/**
 * The name of a property or a member, unless it is computed.
 * @param {any} node
 */
function keyOf(node) {
  const key = node.key || node.property;
  if (key?.type === 'PrivateIdentifier') return `#${key.name}`;
  return node.computed ? key.value?.toString() : key?.name ?? key?.value?.toString();
}

/**
 * The parts of a name such as `a.b.c`, or none.
 * @param {any} node @returns {string[]}
 */
function pathOf(node) {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'ThisExpression') return ['this'];
  if (node.type === 'SequenceExpression' && node.expressions[0].type === 'Literal')
    return pathOf(node.expressions[1]);
  const owner = node.type === 'MemberExpression' && keyOf(node) ? pathOf(node.object) : [];
  return owner.length > 0 ? [...owner, keyOf(node)] : [];
}

/**
 * Syntax without the functions in it, which are things of their own.
 * @param {any} node @returns {any}
 */
function skeletonOf(node) {
  if (Array.isArray(node)) return node.map(skeletonOf);
  if (isFunction(node) || node?.type === 'ClassBody') return {type: node.type};
  // A bare name would count as a use.
  if (node?.type === 'Identifier') return {type: 'Name', text: node.name};
  if (!node?.type || node.type === 'Literal') return node;
  return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, skeletonOf(part)]));
}

/** A value, as far as the source shows it. */
class Thing {
  /** @param {Scope} scope @param {any} [node] The expression or declaration that makes it. */
  constructor(scope, node) {
    this.scope = scope;
    this.node = node;
    /** @type {any[]} The syntax that decides it, apart from that of its members. */
    this.code = node ? [node] : [];
    /** @type {Map<string, Thing>} */
    this.members = new Map();
    /** @type {Thing[]} What it may be instead. */
    this.rivals = [];
    /** @type {Thing | undefined} The first object that held it. */
    this.owner = undefined;
    this.label = ''; // The first name that it had.
    this.isObject = isFunction(node);
    if (!scope.outline.isComplete) scope.outline.things.push(this);
  }

  /** @param {string} key @returns {Thing | undefined} */
  member(key) {
    if (key === 'prototype' && !this.members.has(key)) this.set(key, this.scope.object());
    return this.members.get(key) ?? (key === 'default' ? this : undefined);
  }

  /** @param {string} key @param {Thing} thing */
  set(key, thing) {
    const old = this.members.get(key);
    if (old && old !== thing && old.node?.operator !== 'void') thing.rivals.push(old);
    if (!thing.label) Object.assign(thing, {label: key, owner: this});
    this.members.set(key, thing);
  }
}

class Scope {
  /** @param {Outline} outline @param {Scope} [outer] */
  constructor(outline, outer) {
    this.outline = outline;
    this.outer = outer;
    /** @type {Map<string, Thing>} */
    this.names = new Map();
    /** @type {Thing | undefined} */
    this.returned = undefined;
  }

  inner() {
    return new Scope(this.outline, this);
  }

  /** @param {any} [node] @param {any[]} code */
  object(node, code = []) {
    return Object.assign(new Thing(this, node), {isObject: true, code});
  }

  /** @param {string} name @returns {Scope | undefined} */
  home(name) {
    return this.names.has(name) ? this : this.outer?.home(name);
  }

  /** The last thing that is known along a path, and whether that is its end. */
  follow(/** @type {string[]} */ [first, ...keys]) {
    let thing = this.home(first)?.names.get(first);
    for (const key of keys) {
      const next = thing?.member(key);
      if (!next) return {thing, isWhole: false};
      thing = next;
    }
    return {thing, isWhole: true};
  }

  /** @param {any} target A pattern, or a member. @param {Thing} thing */
  bind(target, thing, isNew = true) {
    if (target.type === 'Identifier') {
      const {names} = (!isNew && this.home(target.name)) || this;
      const old = names.get(target.name);
      // What other files and examples call a thing leaves it as it is.
      const isOwn = thing.scope.outline === this.outline && !this.outline.isComplete;
      if (old && old !== thing && !this.outline.isComplete) thing.rivals.push(old);
      if (isOwn && (!thing.label || thing.owner?.label === 'exports'))
        Object.assign(thing, {label: target.name, owner: undefined});
      names.set(target.name, thing);
    } else if (target.type === 'MemberExpression') {
      const owner = this.evaluate(target.object);
      owner.set(keyOf(target) ?? `[${owner.members.size}]`, thing);
      if (!keyOf(target) || !this.follow(pathOf(target.object)).isWhole) this.leave(target, thing);
    } else {
      for (const part of target.properties || target.elements || [target.left || target.argument]) {
        const member = part?.key && thing.member(keyOf(part));
        const unknown = () => Object.assign(new Thing(this), {rivals: [thing], code: [target]});
        if (part) this.bind(part.key ? part.value : part, member || unknown(), isNew);
      }
    }
  }

  /** Notes code whose effect is not followed, and so may bear on the whole module. */
  leave(/** @type {any} */ node, thing = new Thing(this)) {
    if (this.outline.isComplete) return;
    this.outline.loose.rivals.push(Object.assign(new Thing(this, node), {rivals: [thing]}));
  }

  /** @param {any} node @returns {Thing} */
  evaluate(node) {
    const {thing, isWhole} = this.follow(pathOf(node));
    if (thing && isWhole) return thing;
    switch (node.type) {
      case 'ObjectExpression':
        return this.evaluateObject(node);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.evaluateClass(node);
      case 'AwaitExpression':
        return this.evaluate(node.argument);
      case 'SequenceExpression':
        return node.expressions.map(this.evaluate, this).pop();
      case 'ImportExpression':
        return this.outline.imported(node.source.value);
      case 'MemberExpression': {
        const owner = this.evaluate(node.object);
        return owner.member(keyOf(node)) || Object.assign(new Thing(this, node), {rivals: [owner]});
      }
      case 'CallExpression':
        return this.evaluateCall(node) || new Thing(this, node);
      case 'AssignmentExpression': {
        const value = node.operator === '=' ? this.evaluate(node.right) : new Thing(this, node);
        this.bind(node.left, value, false);
        return value;
      }
      case 'LogicalExpression':
      case 'ConditionalExpression': {
        const arms = [node.left || node.consequent, node.right || node.alternate];
        const things = arms.map(this.evaluate, this);
        const likely = things.find((arm) => arm.isObject);
        likely?.rivals.push(...things, new Thing(this, node.test),
          new Thing(this, skeletonOf(node)));
        return likely || new Thing(this, node);
      }
      default:
        return new Thing(this, node);
    }
  }

  /** @param {any} node */
  evaluateObject(node) {
    const object = this.object(node);
    const inside = this.inner();
    inside.names.set('this', object);
    for (const property of node.properties) {
      if (property.argument) {
        const source = this.evaluate(property.argument);
        source.members.forEach((member, key) => object.set(key, member));
        object.rivals.push(source);
      } else if (property.kind === 'init' && keyOf(property) !== undefined) {
        const scope = isFunction(property.value) ? inside : this;
        object.set(keyOf(property), scope.evaluate(property.value));
      } else {
        object.code.push(property);
      }
    }
    return object;
  }

  /** @param {any} node */
  evaluateClass(node) {
    const type = this.object(node, [node.superClass]);
    const inside = this.inner();
    inside.names.set('this', type);
    if (node.id) inside.names.set(node.id.name, type);
    for (const item of node.body.body) {
      const isPlain = item.kind === 'method' || (item.static && !item.kind && item.value);
      const holder = item.static ? type : type.member('prototype');
      if (isPlain && keyOf(item)) holder?.set(keyOf(item), inside.evaluate(item.value));
      else type.code.push(item);
    }
    return type;
  }

  /** @param {any} node @returns {Thing | undefined} Nothing unless the call is understood. */
  evaluateCall({callee, arguments: given}) {
    const path = pathOf(callee);
    const name = path[path.length - 1];
    if (path.join() === 'require') return this.outline.imported(given[0]?.value, true);
    if (PASSES_ON.test(name) && given.length > 0) {
      const thing = this.evaluate(given[0]);
      if (/^(freeze|seal)$/.test(name)) thing.rivals.push(new Thing(this, callee));
      return thing;
    }
    if (COPIES.test(name) && given.length > 1) {
      const things = given.map(this.evaluate, this);
      const [target, ...sources] = name === '__exportStar' ? things.reverse() : things;
      for (const source of sources) {
        source.members.forEach((/** @type {Thing} */ member, /** @type {string} */ key) =>
          target.set(key, (name.endsWith('export') && this.enter(member, [])) || member));
        if (!source.isObject) target.rivals.push(source);
      }
      return target;
    }
    if (name === 'defineProperty' && typeof given[1]?.value === 'string' && given[2]) {
      const [target, , facts] = given.map(this.evaluate, this);
      const value = facts.member('value') || this.enter(facts.member('get'), []);
      if (value) target.set(given[1].value, value);
      return value && target;
    }
    if (isFunction(callee.object) && keyOf(callee) === 'call')
      return this.enter(this.evaluate(callee.object), given.slice(1));
    // A wrapper is written where it is called, or is passed to one that is.
    const isPassed = path.length === 1 && this.follow(path).thing?.node?.isArgument;
    return isFunction(callee) || isPassed ? this.enter(this.evaluate(callee), given) : undefined;
  }

  /**
   * What a function returns.
   * @param {Thing | undefined} wrapper @param {any[]} given
   */
  enter(wrapper, given) {
    if (!wrapper || !isFunction(wrapper.node) || this.outline.wrappers > MOST_WRAPPERS)
      return undefined;
    const {params, body, expression} = wrapper.node;
    const inside = wrapper.scope.inner();
    wrapper.node.isWrapper = true;
    given.slice(0, params.length).forEach((node, i) =>
      inside.bind(params[i], this.evaluate(Object.assign(node, {isArgument: true}))));
    this.outline.wrappers++;
    inside.run(expression ? [{type: 'ReturnStatement', argument: body}] : body.body);
    this.outline.wrappers--;
    return inside.returned || new Thing(this);
  }

  /** @param {any[]} statements */
  run(statements) {
    for (const statement of statements) {
      const node = statement.declaration || statement;
      if (node.type === 'FunctionDeclaration' && node.id) this.bind(node.id, new Thing(this, node));
    }
    // A compiler's table of getters stands before what they read.
    const isTable = (/** @type {any} */ {expression: call}) =>
      /^_+export$/.test(call?.callee?.name) && call.arguments.length > 1;
    for (const statement of statements) if (!isTable(statement)) this.step(statement);
    for (const statement of statements.filter(isTable)) this.step(statement);
  }

  /** @param {any} node */
  step(node) {
    switch (node.type) {
      case 'VariableDeclaration':
        for (const {id, init} of node.declarations) {
          const thing = init ? this.evaluate(init) : new Thing(this);
          if (thing.node === init) thing.code.push(node.kind);
          this.bind(id, thing);
        }
        break;
      case 'ClassDeclaration':
        this.bind(node.id, this.evaluate(node));
        break;
      case 'ExpressionStatement': {
        const {expression} = node;
        const thing = this.evaluate(expression.operator === '!' ? expression.argument : expression);
        if (thing.node === expression && !this.outline.isComplete)
          this.outline.loose.rivals.push(thing);
        break;
      }
      case 'IfStatement':
        if (pathOf(node.test.left || node.test).join('.') === 'require.main') break;
        this.leave(node.test);
        this.leave(skeletonOf(node));
        this.run([node.consequent, node.alternate].filter(Boolean));
        break;
      case 'BlockStatement':
        this.run(node.body);
        break;
      case 'TryStatement':
        this.leave(skeletonOf(node));
        this.run([node.handler?.body, node.block, node.finalizer].filter(Boolean));
        break;
      case 'ReturnStatement':
        if (node.argument) this.returned = this.evaluate(node.argument);
        break;
      case 'ImportDeclaration':
        for (const {type, imported, local} of node.specifiers) {
          const source = this.outline.imported(node.source.value);
          const key = type === 'ImportDefaultSpecifier' ? 'default' : imported?.name;
          const other = () => Object.assign(new Thing(this, imported), {rivals: [source]});
          this.bind(local, key ? source.member(key) || other() : source);
        }
        break;
      default:
        if (node.type.startsWith('Export')) this.export(node);
        else if (!/^(FunctionDeclaration|EmptyStatement)$/.test(node.type)) this.leave(node);
    }
  }

  /** @param {any} node */
  export({type, declaration, specifiers, source, exported}) {
    const {exports} = this.outline;
    const from = source && this.outline.imported(source.value);
    const isDeclared = declaration?.declarations || /Declaration$/.test(declaration?.type) &&
      declaration.id;
    if (isDeclared) this.step(declaration);
    if (type === 'ExportDefaultDeclaration') {
      exports.set('default', this.evaluate(isDeclared ? declaration.id : declaration));
    } else if (exported) {
      exports.set(exported.name, from);
    } else if (!specifiers) {
      for (const [key, member] of from.members) if (key !== 'default') exports.set(key, member);
    } else if (declaration) {
      for (const {id} of declaration.declarations || [declaration]) {
        for (const name of id.properties?.map((/** @type {any} */ p) => p.value) || [id])
          if (name?.name) exports.set(name.name, this.evaluate(name));
      }
    }
    for (const {local, exported: {name, value}} of specifiers || []) {
      const thing = from ? from.member(local.name) : this.evaluate(local);
      if (thing) exports.set(name ?? value, thing);
    }
  }
}

class Outline {
  /**
   * @param {string} file
   * @param {(name: string, isRequired: boolean) => Outline | undefined} find That of a module
   *     which this one imports.
   */
  constructor(file, find) {
    this.file = file;
    this.find = find;
    /** @type {Thing[]} */
    this.things = [];
    this.isComplete = false; // Code that is followed later, such as an example, is not the file's.
    this.wrappers = 0; // How many are being entered.
    this.scope = new Scope(this);
    this.loose = new Thing(this.scope);
    this.module = this.scope.object();
    this.module.set('exports', this.scope.object());
    this.scope.names.set('module', this.module).set('exports', this.exports);
  }

  /** @returns {Thing} */
  get exports() {
    return /** @type {Thing} */ (this.module.member('exports'));
  }

  /** @param {unknown} name @returns {Thing} */
  imported(name, isRequired = false) {
    const outline = typeof name === 'string' ? this.find(name, isRequired) : undefined;
    return outline?.exports || new Thing(this.scope, {type: 'Literal', raw: name});
  }
}

module.exports = {Outline, Scope, Thing, isFunction, keyOf, pathOf};
