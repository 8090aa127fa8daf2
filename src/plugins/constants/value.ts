import type { Span } from '../languages/constants.ts';

export interface Place {
  path: string;
  line: number;
}

export type Value =
  | string
  | number
  | boolean
  | null
  | undefined
  | RegExp
  | Value[]
  | Fields
  | Callable
  | Choice
  | Unknown;

/** `at` is the place of the call. */
export type Callable = (args: Value[], at: Place) => Value;

/** What only running the code would tell. In a list it stands for any number of items. */
export class Unknown {
  readonly at: Place;
  /** How it is reached from a package or a global, as in `path.join` or `webpack.merge()`. */
  readonly origin: string;
  /** Set for the result of a call. */
  readonly args: Value[];
  /** What it is a member of, or what was called for it. */
  readonly of: Value;
  /** Of the first variable or field that held it. */
  name: string | undefined;
  /** Set for a text of which only some parts are known. */
  parts: Value[] | undefined;

  constructor(at: Place, origin = '', args: Value[] = [], of?: Value) {
    this.at = at;
    this.origin = origin;
    this.args = args;
    this.of = of;
  }
}

/** One of several values, by a condition that is not known. */
export class Choice {
  readonly options: Value[];

  constructor(options: Value[]) {
    this.options = options;
  }
}

/** An object. */
export class Fields extends Map<string, Value> {
  /** Set where it may have more fields than these. */
  rest: Unknown | undefined;
  /** Set where it holds the named arguments of a call. */
  isNamed = false;
  /** Where the fields are written. */
  readonly spans = new Map<string, { path: string; span: Span }>();
}

/** An import is followed only once its name is used. */
export type Binding = { value: Value } | { load: () => Value };

export function boundValue(binding: Binding | undefined): Value {
  return binding && ('load' in binding ? binding.load() : binding.value);
}

/** A binding that is worked out once. While that goes on, it is unknown to itself. */
export function deferred(at: Place, load: () => Value): Binding {
  let known: { value: Value } | undefined;
  return {
    load() {
      if (known) return known.value;
      known = { value: new Unknown(at) };
      known = { value: load() };
      return known.value;
    },
  };
}

/** An object whose fields are looked up when they are asked for, as a module's or a class's are. */
export class Namespace extends Fields {
  find: (name: string) => Binding | undefined = () => undefined;
  /** Those that a loop over it gets. */
  listed: () => Iterable<string> = () => [];

  override has(name: string): boolean {
    return super.has(name) || this.find(name) !== undefined;
  }

  override get(name: string): Value {
    return super.has(name) ? super.get(name) : boundValue(this.find(name));
  }

  override keys(): MapIterator<string> {
    return new Map([...this]).keys();
  }

  override [Symbol.iterator](): MapIterator<[string, Value]> {
    for (const name of this.listed()) this.set(name, this.get(name));
    return super[Symbol.iterator]();
  }
}

/** The named arguments among those of a call. */
export function namedIn(args: readonly Value[]): Fields | undefined {
  return args.find((arg): arg is Fields => arg instanceof Fields && arg.isNamed);
}

export function positionalIn(args: readonly Value[]): Value[] {
  return args.filter((arg) => !(arg instanceof Fields && arg.isNamed));
}

/** Stands for the repository's folder in absolute paths, since its real one must not matter. */
export const ROOT = '/__repository__';

export function absolutePath(path: string): string {
  return path === '' ? ROOT : `${ROOT}/${path}`;
}

/** Undefined for a path that is relative, or outside the repository. */
export function repositoryPath(absolute: string): string | undefined {
  return `${absolute}/`.startsWith(`${ROOT}/`) ? absolute.slice(ROOT.length + 1) : undefined;
}

const MOST_OPTIONS = 32;
/** One more thing that is not known seldom adds anything, and each multiplies the work. */
const MOST_UNKNOWN_OPTIONS = 3;

export function optionsOf(value: Value): Value[] {
  return value instanceof Choice ? value.options : [value];
}

export function choiceOf(values: Value[]): Value {
  let unknowns = 0;
  const options = [...new Set(values.flatMap(optionsOf))].filter(
    (option) => !(option instanceof Unknown) || ++unknowns <= MOST_UNKNOWN_OPTIONS,
  );
  if (options.length > MOST_OPTIONS) throw new RangeError('A value has too many options.');
  return options.length > 1 ? new Choice(options) : options[0];
}

export function mapOptions(value: Value, change: (option: Value) => Value): Value {
  return value instanceof Choice ? choiceOf(value.options.map(change)) : change(value);
}

/** Calls `compute` with each combination of the options of `values`. */
export function combine(values: Value[], compute: (plain: Value[]) => Value): Value {
  const at = values.findIndex((value) => value instanceof Choice);
  if (at === -1) return compute(values);
  const combinations = values.reduce<number>((all, value) => all * optionsOf(value).length, 1);
  if (combinations > MOST_OPTIONS ** 2) throw new RangeError('A value has too many options.');
  return mapOptions(values[at], (option) => combine(values.with(at, option), compute));
}

/** Undefined where it is not known. */
export function truthOf(value: Value): boolean | undefined {
  const truths = new Set(
    optionsOf(value).map((option) => (option instanceof Unknown ? undefined : Boolean(option))),
  );
  return truths.size === 1 ? [...truths][0] : undefined;
}

/** The items that a spread of `value` gives. One that may be absent is a choice with undefined. */
export function spreadItems(value: Value): Value[] {
  if (value instanceof Choice)
    return value.options.flatMap(spreadItems).map((item) => choiceOf([item, undefined]));
  if (value instanceof Unknown) return [value];
  return Array.isArray(value) ? value : [];
}

/** Copies fields as a spread does. With `isSure` false, the old ones stay possible. */
export function copyFields(target: Fields, source: Value, isSure = true): Fields {
  for (const option of optionsOf(source)) {
    if (option instanceof Unknown) target.rest = option;
    if (!(option instanceof Fields)) continue;
    const replaces = isSure && option === source;
    for (const [key, value] of option)
      target.set(key, replaces ? value : choiceOf([target.get(key), value]));
    for (const [key, span] of option.spans) target.spans.set(key, span);
    target.rest ??= option.rest;
  }
  return target;
}

/** What a JSON or YAML file holds, as a value. */
export function fromData(data: unknown): Value {
  if (Array.isArray(data)) return data.map(fromData);
  if (typeof data !== 'object' || data === null) return data as Value;
  return new Fields(Object.entries(data).map(([key, item]) => [key, fromData(item)]));
}

/** The value beneath these keys. Beneath an unknown it is that unknown. */
export function fieldAt(value: Value, ...keys: string[]): Value {
  return keys.reduce<Value>(
    (outer, key) =>
      mapOptions(outer, (option) => {
        if (option instanceof Fields) return option.has(key) ? option.get(key) : option.rest;
        return option instanceof Unknown ? option : undefined;
      }),
    value,
  );
}

/** All that a value or a list may hold, without what is absent or switched off. */
export function itemsOf(value: Value): Value[] {
  return optionsOf(value)
    .flatMap((option) => (Array.isArray(option) ? option.flatMap(optionsOf) : [option]))
    .filter((item) => item !== undefined && item !== null && item !== false);
}

export function textsOf(value: Value): string[] {
  return itemsOf(value).filter((item) => typeof item === 'string');
}
