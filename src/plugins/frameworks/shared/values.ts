// What frameworks ask of the values that an application hands them.

import { firstOf } from '../../../base/collections.ts';
import { ClassValue, Instance } from '../../constants/classes.ts';
import { isClosure, type Source } from '../../constants/closures.ts';
import type { Value } from '../../constants/value.ts';
import {
  Fields,
  fieldAt,
  itemsOf,
  Namespace,
  namedIn,
  optionsOf,
  positionalIn,
  Unknown,
} from '../../constants/value.ts';
import { type Code, UNKNOWN_PART } from './found.ts';
import { isMethod } from './http.ts';

const DEEPEST_WRAPPING = 4;
const ANONYMOUS = '(anonymous)';

/**
 * Each text that a value or a list may hold. What is unknown counts only where nothing is known.
 */
export function spellingsOf(value: Value): string[] {
  if (Array.isArray(value)) return value.flatMap(spellingsOf);
  const options = optionsOf(value).filter(
    (option) => option !== undefined && option !== null && option !== false,
  );
  const all = options.flatMap((option) =>
    Array.isArray(option) ? spellingsOf(option) : spelling(option),
  );
  const known = all.filter((text) => !text.includes(UNKNOWN_PART));
  return [...new Set(known.length > 0 ? known : all)];
}

export function spellingOf(value: Value): string | undefined {
  return spellingsOf(value)[0];
}

function spelling(value: Value): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (value instanceof RegExp) return value.source.replaceAll('\\/', '/').replace(/^\^|\$$/g, '');
  const parts = value instanceof Unknown ? value.parts : undefined;
  return (
    parts
      ?.map(spelling)
      .join('')
      .replace(/(\{\?\})+/g, UNKNOWN_PART) ?? UNKNOWN_PART
  );
}

export function isText(value: Value): boolean {
  return itemsOf(value).some(
    (item) =>
      typeof item === 'string' || item instanceof RegExp || (item instanceof Unknown && item.parts),
  );
}

/** An argument by its name, or else by its position. */
export function argument(args: readonly Value[], position: number, ...names: string[]): Value {
  const named = namedIn(args);
  return firstOf(names, (name) => named?.get(name)) ?? positionalIn(args)[position];
}

/** A key of the options among the arguments, whether they are named or an object. */
export function option(args: readonly Value[], ...names: string[]): Value {
  const objects = args
    .flatMap(optionsOf)
    .filter(
      (arg): arg is Fields =>
        arg instanceof ClassValue || (arg instanceof Fields && !(arg instanceof Namespace)),
    );
  return firstOf(objects, (fields) =>
    firstOf(names, (name) => (fields.has(name) ? fields.get(name) : undefined)),
  );
}

/** `Get` for the origin `@nestjs/common.Get()`. */
export function lastName(value: Value): string {
  if (value instanceof ClassValue) return value.source.name;
  const origin = value instanceof Unknown ? value.origin : '';
  return /([\w$]+)[?!]?(\(\))?$/.exec(origin)?.[1] ?? '';
}

/** The decorators, annotations or calls with one of these names. */
export function named(values: readonly Value[], ...names: string[]): Unknown[] {
  return values.filter(
    (value): value is Unknown => value instanceof Unknown && names.includes(lastName(value)),
  );
}

/** The arguments of the first of them. */
export function argumentsOfNamed(
  values: readonly Value[],
  ...names: string[]
): Value[] | undefined {
  return named(values, ...names)[0]?.args;
}

/** A call and those before it in its chain, the last first. */
export function chainOf(value: Value): Unknown[] {
  const chain: Unknown[] = [];
  for (let link = value; link instanceof Unknown; link = link.of) chain.push(link);
  return chain;
}

/** The methods of HTTP that a value names, as text or as constants such as `RequestMethod.GET`. */
export function methodsIn(value: Value): string[] | undefined {
  const words = itemsOf(value).map((item) =>
    typeof item === 'string' ? item : lastName(item).replace(/^Method/, ''),
  );
  const methods = words.filter(isMethod).map((word) => word.toUpperCase());
  return methods.length > 0 ? methods : undefined;
}

export function codeAt({ name = ANONYMOUS, path, line, lastLine }: Source): Code {
  return { name, at: { path, line, lastLine } };
}

/** The function or class behind a handler, through whatever wraps it. */
export function codeOf(value: Value): Code {
  const source = sourceOf(value, 0) ?? makerOf(value);
  if (source) return codeAt(source);
  const text = optionsOf(value).find((item) => typeof item === 'string');
  const origin = optionsOf(value).find((item) => item instanceof Unknown)?.origin ?? '';
  return {
    name:
      text ??
      (origin.replace(/.*\/|\.as_view|\(\)|^\./g, '').replace(/^(\w+\.){3,}/, '') || UNKNOWN_PART),
  };
}

/** A middleware is known by the function that made it, and not by what that was given. */
export function middlewareOf(values: readonly Value[]): Code[] {
  return values
    .flatMap(itemsOf)
    .flat()
    .map((value) => {
      // A wrapper such as `asyncHandler(signedIn)` says less than what it wraps.
      const inner = isClosure(value) && isClosure(value.wraps) ? value.wraps.source : undefined;
      const source =
        (inner?.name ? inner : undefined) ??
        makerOf(value) ??
        (isClosure(value) ? value.source : undefined);
      return source ? codeAt(source) : codeOf(value);
    });
}

export function isCode(value: Value): boolean {
  return sourceOf(value, 0) !== undefined;
}

function sourceOf(value: Value, depth: number): Source | undefined {
  if (depth > DEEPEST_WRAPPING) return undefined;
  return firstOf(optionsOf(value), (item) => {
    if (isClosure(item)) return sourceOf(item.wraps, depth + 1) ?? makerOf(item) ?? item.source;
    if (item instanceof ClassValue) return item.source;
    if (item instanceof Instance) return item.type.source;
    if (item instanceof Fields)
      return item.isNamed ? undefined : sourceOf(fieldAt(item, 'default'), depth + 1);
    if (!(item instanceof Unknown)) return undefined;
    // As in `View.as_view()`.
    const owner = chainOf(item).at(-1)?.of;
    if (owner instanceof ClassValue) return owner.source;
    const sources = item.args.flatMap((arg) => sourceOf(arg, depth + 1) ?? []);
    return sources.findLast(({ name = '' }) => !/middleware|^Dependencies$/i.test(name));
  });
}

function makerOf(value: Value): Source | undefined {
  const maker = value instanceof Unknown ? value.of : isClosure(value) && value.madeBy?.maker;
  return isClosure(maker) ? maker.source : undefined;
}

/** The class behind a handler, as in `View.as_view()`. */
export function classIn(value: Value): ClassValue | undefined {
  return firstOf(optionsOf(value), (item) => {
    const owner = item instanceof Unknown ? chainOf(item).at(-1)?.of : item;
    if (owner instanceof Instance) return owner.type;
    return owner instanceof ClassValue ? owner : undefined;
  });
}

/** The names of all that a class extends or implements, in the repository or not. */
export function ancestryOf(type: ClassValue): string[] {
  return [...type.lineage().slice(1), ...type.foreignBases()].map(lastName);
}

/** What a Python view is decorated or wrapped with, and what its class lists as its guards. */
export function guardsOf(view: Value): Value[] {
  const type = classIn(view);
  if (type) {
    const listed = ['decorators', 'method_decorators', 'permission_classes'].flatMap((name) =>
      itemsOf(type.member(name)?.value()),
    );
    return [
      ...listed,
      ...ancestryOf(type).filter((name) => /Required|Permission|PassesTest/.test(name)),
    ];
  }
  if (view instanceof Unknown) return wrappersOf(view);
  return isClosure(view)
    ? view.decorators().filter((each) => each instanceof Unknown || isClosure(each))
    : [];
}

/** The functions around a handler, as in `logged(guarded(handler))`, the outermost first. */
export function wrappersOf(handler: Value): Value[] {
  if (isClosure(handler))
    return handler.wraps ? [handler.madeBy?.maker, ...wrappersOf(handler.wraps)] : [];
  if (!(handler instanceof Unknown) || !handler.args.some(isCode)) return [];
  return [
    new Unknown(handler.at, handler.origin, [], handler.of),
    ...handler.args.flatMap(wrappersOf),
  ];
}
