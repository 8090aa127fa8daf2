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

  constructor(at: Place, origin = '', args: Value[] = []) {
    this.at = at;
    this.origin = origin;
    this.args = args;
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
  /** Where the fields are written. */
  readonly spans = new Map<string, { path: string; span: Span }>();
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

export function optionsOf(value: Value): Value[] {
  return value instanceof Choice ? value.options : [value];
}

export function choiceOf(values: Value[]): Value {
  const options = [...new Set(values.flatMap(optionsOf))];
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
