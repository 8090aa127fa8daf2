import { firstOf, once } from '../../base/collections.ts';
import type { ClassCode, MemberCode } from '../languages/constants.ts';
import { BLANK, blankOf, closureOf, type Interpreter, isClosure, type Source } from './closures.ts';
import { innerScope, type Scope } from './evaluation.ts';
import { invoke } from './library.ts';
import { memberOf } from './members.ts';
import { isPrimitive } from './operators.ts';
import type { Binding, Callable, Place, Value } from './value.ts';
import {
  boundValue,
  choiceOf,
  copyFields,
  deferred,
  type Fields,
  Namespace,
  namedIn,
  positionalIn,
  Unknown,
} from './value.ts';

export interface Member extends Pick<MemberCode, 'name' | 'line' | 'type' | 'isPrivate'> {
  isMethod: boolean;
  owner: ClassValue;
  value(): Value;
  decorators(): Value[];
}

/** A class of the repository. Nothing of it is evaluated until it is asked for. */
export class ClassValue extends Namespace {
  readonly code: ClassCode;
  readonly source: Source & { name: string };
  readonly members: Member[];
  readonly bases: () => Value[];
  readonly decorators: () => Value[];
  /** The last that was built. */
  instance: Instance | undefined;
  #lineage: ClassValue[] | undefined;
  readonly scope: Scope;
  readonly interpreter: Interpreter;

  constructor(code: ClassCode & { line: number }, outer: Scope, interpreter: Interpreter) {
    super();
    const { name, line, lastLine } = code;
    const at = { path: outer.path, line };
    const scope = innerScope(outer);
    scope.names.set('this', { value: this });
    if (code.isScope) scope.opened = [{ value: this }];
    const all = (nodes: ClassCode['bases'], within: Scope): (() => Value[]) => {
      const list = deferred(at, () => nodes.map((node) => interpreter.evaluate(node, within)));
      return () => [boundValue(list)].flat();
    };
    this.code = code;
    this.source = { ...at, name, lastLine };
    this.scope = scope;
    this.interpreter = interpreter;
    this.bases = all(code.bases, outer);
    const decorators = all(code.decorators, scope);
    this.decorators = once(() => {
      // One that is followed may register the class.
      for (const decorator of decorators())
        if (typeof decorator === 'function' && !isClosure(decorator)) decorator([this], at);
      return decorators();
    });
    this.members = code.members.map((member): Member => {
      const { value: node } = member;
      const binding = deferred(at, () =>
        node?.is === 'function'
          ? closureOf(node, scope, interpreter, `${name}.${member.name}`)
          : node && interpreter.evaluate(node, scope),
      );
      const value = (): Value => boundValue(binding);
      const ofField = all(member.decorators ?? [], scope);
      const decorators = (): Value[] => {
        const method = node?.is === 'function' && value();
        return isClosure(method) ? [...ofField(), ...method.decorators()] : ofField();
      };
      return { ...member, isMethod: node?.is === 'function', owner: this, value, decorators };
    });
    this.set('()', (args, place) => this.construct(args, place));
    this.set(
      BLANK,
      once(() => new Instance(this)),
    );
    this.find = (key) => {
      const member = this.member(key);
      return member && { load: member.value };
    };
    this.rest = new Unknown(at, '', [], this);
  }

  /** Itself and the repository's classes above it, nearest first. */
  lineage(): ClassValue[] {
    if (this.#lineage) return this.#lineage;
    const lineage = new Set<ClassValue>([this]);
    for (const each of lineage)
      for (const base of each.bases()) if (base instanceof ClassValue) lineage.add(base);
    this.#lineage = [...lineage];
    return this.#lineage;
  }

  /** The origins of the installed classes above it. */
  foreignBases(): Unknown[] {
    return this.lineage().flatMap((each) => each.bases().filter((base) => base instanceof Unknown));
  }

  /** Its own or an inherited one. */
  member(name: string): Member | undefined {
    const ownOf = ({ members }: ClassValue): Member | undefined =>
      members.findLast((member) => member.name === name);
    return ownOf(this) ?? firstOf(this.lineage(), ownOf);
  }

  /** Without those that a nearer class overrides. */
  allMembers(): Member[] {
    return this.lineage().flatMap(({ members }) =>
      members.filter((member) => this.member(member.name)?.owner === member.owner),
    );
  }

  construct(args: Value[], at: Place): Instance {
    const instance = new Instance(this);
    this.instance = instance;
    if (this.member('constructor')) {
      instance.initialize(this, args, at);
      return instance;
    }
    // A struct or a record takes its fields by name or in order.
    const fields = this.members.filter(({ isMethod }) => !isMethod);
    for (const [position, value] of positionalIn(args).entries())
      instance.set(fields[position]?.name ?? '', value);
    copyFields(instance, namedIn(args));
    instance.baseArguments = args;
    return instance;
  }
}

export function classOf(...parts: ConstructorParameters<typeof ClassValue>): ClassValue {
  const made = new ClassValue(...parts);
  made.scope.evaluation.host?.onMade(made);
  return made;
}

export class Instance extends Namespace {
  readonly type: ClassValue;
  /** What its installed base class is built with. */
  baseArguments: Value[] = [];
  readonly #made = new Map<string, Binding | undefined>();
  #foreign: Binding | undefined;

  constructor(type: ClassValue) {
    super();
    this.type = type;
    this.find = (name) => {
      if (!this.#made.has(name)) this.#made.set(name, this.#bindingFor(name));
      return this.#made.get(name);
    };
    this.rest = new Unknown(type.source);
  }

  /** The part of it that an installed base class makes, such as a router. */
  foreignPart(): Value {
    const { source, scope } = this.type;
    this.#foreign ??= deferred(source, () => {
      const [base] = this.type.foreignBases();
      if (!base) return undefined;
      // Go names an embedded field after its type.
      const embedded = Map.prototype.get.call(this, base.origin.split('.').at(-1));
      return (
        embedded ??
        scope.evaluation.host?.functionAt(base.origin)?.(this.baseArguments, source) ??
        new Unknown(source, `${base.origin}()`)
      );
    });
    return boundValue(this.#foreign);
  }

  /** Runs the constructor that `type` has or inherits. */
  initialize(type: ClassValue | undefined, args: Value[], at: Place): void {
    const member = type?.member('constructor');
    if (member) invoke(this.#bound(member), args, at, this.type.scope.evaluation);
    else this.baseArguments = args;
  }

  #bound(member: Member): Value {
    const method = member.value();
    return isClosure(method) ? method.boundTo(this, this.#parentOf(member.owner)) : method;
  }

  /** What `super` means in a class. Python calls it first, and then its `__init__`. */
  #parentOf(owner: ClassValue): Fields {
    const [, base] = owner.lineage();
    const parent = new Namespace();
    const initialize: Callable = (args, at) => {
      this.initialize(base, args, at);
      return parent;
    };
    parent.set('()', initialize).set('__init__', initialize);
    parent.find = (name) => {
      const member = base?.member(name);
      return { load: () => (member ? this.#bound(member) : this.#inherited(name)) };
    };
    return parent;
  }

  #inherited(name: string): Value {
    const { source, scope } = this.type;
    return memberOf(this.foreignPart() ?? this.rest, name, source, scope.evaluation);
  }

  #bindingFor(name: string): Binding | undefined {
    const { type } = this;
    const member = type.member(name);
    if (member) return deferred(type.source, () => this.#valueOf(member));
    const outside = firstOf(type.lineage(), ({ source, scope }) =>
      scope.evaluation.host?.declared(`${source.name}.${name}`, source.path),
    );
    if (outside)
      return deferred(type.source, () => {
        const method = boundValue(outside);
        return isClosure(method) ? method.boundTo(this) : method;
      });
    return name !== '()' && type.foreignBases().length > 0
      ? { load: () => this.#inherited(name) }
      : undefined;
  }

  #valueOf(member: Member): Value {
    if (member.isMethod) return this.#bound(member);
    const { code, scope, interpreter, source, members } = member.owner;
    const node = code.members[members.indexOf(member)]?.value;
    if (!node) return blankOf(member.type, scope, { path: source.path, line: member.line });
    const own = innerScope(scope);
    own.names.set('this', { value: this });
    const value = interpreter.evaluate(node, own);
    // An installed base may fill a field in, as those that read settings do.
    return isPrimitive(value) && this.type.foreignBases().length > 0
      ? choiceOf([this.rest, value])
      : value;
  }
}
