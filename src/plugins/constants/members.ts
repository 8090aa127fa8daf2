import { type Evaluation, inDoubt, spend } from './evaluation.ts';
import { invoke, knownMember } from './library.ts';
import { concatenate, isPrimitive } from './operators.ts';
import { mayRunAway } from './patterns.ts';
import type { Callable, Place, Value } from './value.ts';
import {
  Choice,
  choiceOf,
  combine,
  Fields,
  mapOptions,
  optionsOf,
  spreadItems,
  truthOf,
  Unknown,
} from './value.ts';

const FILE_URL = 'file://';
const TEXT_METHODS = new Set([
  ...['replace', 'replaceAll', 'split', 'slice', 'substring', 'trim', 'concat', 'toString'],
  ...['startsWith', 'endsWith', 'includes', 'toLowerCase', 'toUpperCase'],
]);

export function memberOf(owner: Value, name: Value, at: Place, evaluation: Evaluation): Value {
  return combine([owner, name], ([value, key]) => {
    if (!isPrimitive(key)) return new Unknown(at);
    const text = String(key);
    if (value instanceof Unknown) return knownMember(value, text, at);
    if (value instanceof Fields) return value.has(text) ? value.get(text) : value.rest;
    if (typeof value === 'string') return textMember(value, text, at, evaluation);
    if (Array.isArray(value)) return listMember(value, text, at, evaluation);
    // As after `?.`, since without it the real code would have failed.
    return value === undefined || value === null ? undefined : new Unknown(at);
  });
}

/** A URL is held as its text. */
function textMember(text: string, key: string, at: Place, evaluation: Evaluation): Value {
  if (key === 'length') return text.length;
  if (text.startsWith(FILE_URL) && key === 'href') return text;
  if (text.startsWith(FILE_URL) && key === 'pathname') return text.slice(FILE_URL.length);
  if (!TEXT_METHODS.has(key)) return new Unknown(at);
  const isHarmless = (arg: Value): boolean =>
    isPrimitive(arg) ||
    (arg instanceof RegExp && !mayRunAway(arg) && /^(replace|split)$/.test(key));
  return (args) =>
    combine(args, (plain) => {
      if (!plain.every(isHarmless)) return new Unknown(at);
      spend(evaluation, text.length);
      const result: Value = Reflect.apply(Reflect.get(String.prototype, key), text, plain);
      return typeof result === 'string' ? concatenate([result], at) : result;
    });
}

function listMember(list: Value[], key: string, at: Place, evaluation: Evaluation): Value {
  const isExact = !list.some((item) => item instanceof Unknown || isOptional(item));
  const asAdded = (items: Value[]): Value[] =>
    evaluation.doubts > 0 ? items.map((item) => choiceOf([item, undefined])) : items;
  const visit = (callback: Value, item: Value, index: number, ...before: Value[]): Value => {
    const call = (option: Value): Value =>
      invoke(callback, [...before, option, index], at, evaluation);
    if (!isOptional(item)) return call(item);
    return inDoubt(evaluation, () =>
      mapOptions(item, (option) => (option === undefined ? before[0] : call(option))),
    );
  };
  const map = (callback: Value): Value[] => list.map((item, index) => visit(callback, item, index));
  const filter: Callable = ([callback]) =>
    map(callback).flatMap((verdict, index) => {
      const truth = truthOf(verdict);
      if (truth === undefined) return [choiceOf([list[index], undefined])];
      return truth ? [list[index]] : [];
    });
  const methods = new Map<string, Callable>([
    ['push', (items) => list.push(...asAdded(items))],
    ['unshift', (items) => list.unshift(...asAdded(items))],
    ['concat', (more) => flatten([list, ...more], evaluation)],
    ['flat', () => flatten(list, evaluation)],
    ['map', ([callback]) => map(callback)],
    ['forEach', ([callback]) => void map(callback)],
    ['flatMap', ([callback]) => flatten(map(callback), evaluation)],
    ['filter', filter],
    [
      'reduce',
      ([callback, start]) =>
        list.reduce<Value>((sum, item, index) => visit(callback, item, index, sum), start),
    ],
  ]);
  if (isExact && list.every(isPrimitive)) {
    methods.set('includes', ([item]) =>
      isPrimitive(item) ? list.includes(item) : new Unknown(at),
    );
    methods.set('join', ([glue = ',']) =>
      concatenate(list.flatMap((item) => [glue, item]).slice(1), at),
    );
  }
  spend(evaluation, list.length);
  if (key === 'length' && isExact) return list.length;
  if (Number.isInteger(Number(key)))
    return list[Number(key)] ?? (isExact ? undefined : new Unknown(at));
  return methods.get(key) ?? new Unknown(at);
}

function isOptional(item: Value): boolean {
  return item instanceof Choice && item.options.includes(undefined);
}

function flatten(items: Value[], evaluation: Evaluation): Value[] {
  const flat = items.flatMap((item) =>
    optionsOf(item).some(Array.isArray) ? spreadItems(item) : [item],
  );
  spend(evaluation, flat.length);
  return flat;
}
