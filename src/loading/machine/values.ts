import type {
  Constant,
  FunctionStep,
  LoadProgram,
  TopLevelName,
} from '../../plugins/languages/load-program.ts';
import type { EarlyRead, Place } from '../early-read.ts';

/** What is known of a value. Most are `unknown`, and nothing is ever concluded from those. */
export type Value =
  /** `origin` is the file that it comes from, where that file was not run. */
  | { kind: 'unknown'; origin?: string }
  | { kind: 'constant'; value: Constant }
  /** What a read gave that came too early. How it is used decides how bad that is. */
  | { kind: 'unset'; read: PendingRead }
  | Thing;

/** An object, a list, a function, a class or a module. */
export interface Thing {
  kind: 'thing';
  members: Map<string, Binding>;
  /** Where other members are looked for. */
  parents: Value[];
  /** Set once it may have members that are not listed. */
  isOpen: boolean;
  region: Region;
  items?: Value[];
  closure?: Closure;
  /** For a JavaScript class: what sets the fields of an instance. */
  fields?: Closure;
  isPythonClass?: true;
  /** The module whose names or exports it holds. */
  module?: Module;
}

export interface Closure {
  code: FunctionStep;
  scope: Scope;
  module: Module;
  defaults?: Map<string, Value>;
}

export interface Binding {
  /** Undefined until it is set. */
  value: Value | undefined;
  /** Where it is set. */
  line: number;
  region: Region;
  /** Set for a name of a JavaScript module's top level. */
  declared?: TopLevelName & { module: Module };
}

export interface Scope {
  bindings: Map<string, Binding>;
  parent?: Scope | undefined;
  /** The functions in a Python class do not see its names. */
  isClassBody?: true;
}

/**
 * Numbers a stretch of code that runs as a whole or not at all. An assignment is trusted only in
 * the region in which its variable was made.
 */
export type Region = number;

/** The region of the code that is sure to run. */
export const CERTAIN: Region = 0;

export const UNKNOWN: Value = { kind: 'unknown' };
export const UNDEFINED: Value = { kind: 'constant', value: undefined };

export interface Module {
  path: string;
  /** Undefined for a file that is not run, and so gives only unknown values. */
  program: LoadProgram | undefined;
  state: 'waiting' | 'loading' | 'loaded';
  scope: Scope;
  /** Its namespace, or in CommonJS the object `module`. */
  self: Thing;
  volatile: Set<string>;
  /** Python: the unfinished modules from which it has imported `*`. */
  starredEarly: Module[];
}

/** A read that found nothing. It turns out to be early only if the name is set later. */
export interface PendingRead extends Omit<EarlyRead, 'setAt'> {
  /** Asked when everything has loaded. */
  findSetter(): Place | undefined;
  /** Set where the code is prepared for it. */
  isHandled: boolean;
  /** Set where the read itself throws, so that no test of its value can help. */
  throwsAtOnce: boolean;
  countsOnlyIfFatal?: boolean;
  isOfClass?: boolean;
  /** Python: it is a plain name, which only its own file can define. */
  isOwnName?: boolean;
}

export function newThing(region: Region, parts: Partial<Thing> = {}): Thing {
  return { kind: 'thing', members: new Map(), parents: [], isOpen: false, region, ...parts };
}

export function newScope(
  parent: Scope | undefined,
  names: readonly string[],
  region: Region,
): Scope {
  return {
    parent,
    bindings: new Map(names.map((name) => [name, { value: undefined, line: 0, region }])),
  };
}

export function findBinding(start: Scope, name: string): Binding | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding) return binding;
  }
  return undefined;
}

/** Undefined where it cannot be told. An empty list or a Python object may be false. */
export function truthOf(value: Value): boolean | undefined {
  if (value.kind === 'constant') return Boolean(value.value);
  return value.kind === 'thing' && (value.closure || value.fields || value.module)
    ? true
    : undefined;
}
