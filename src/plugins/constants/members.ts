import { type Evaluation, inDoubt, spend } from './evaluation.ts';
import { foreignMember, LIST_SYNONYMS } from './foreign-library.ts';
import { invoke, knownMember } from './library.ts';
import { asAdded, concatenate, isPrimitive } from './operators.ts';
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
    if (!isPrimitive(key))
      return new Unknown(at, '', [], value instanceof Unknown ? value : undefined);
    const text = String(key);
    if (value instanceof Unknown)
      return evaluation.host?.constantAt(`${value.origin}.${text}`) ?? knownMember(value, text, at);
    if (value instanceof Fields) return fieldOf(value, text, at, evaluation);
    if (typeof value === 'function') return functionMember(value, text, at);
    if (typeof value === 'string') return textMember(value, text, at, evaluation);
    if (Array.isArray(value)) return listMember(value, text, at, evaluation);
    // As after `?.`, since without it the real code would have failed.
    return value === undefined || value === null ? undefined : new Unknown(at);
  });
}

function fieldOf(fields: Fields, key: string, at: Place, { host }: Evaluation): Value {
  if (fields.has(key)) return fields.get(key);
  if (!host) return fields.rest;
  const { rest } = fields;
  return (rest && new Unknown(at, `.${key}`, [], fields)) ?? foreignMember(fields, key, at);
}

function functionMember(callable: Callable, key: string, at: Place): Value {
  if (key === 'bind') return () => callable;
  if (key === 'call') return (args, place) => callable(args.slice(1), place);
  return new Unknown(at, `.${key}`, [], callable);
}

/** A URL is held as its text. */
function textMember(text: string, key: string, at: Place, evaluation: Evaluation): Value {
  if (key === 'length') return text.length;
  if (text.startsWith(FILE_URL) && key === 'href') return text;
  if (text.startsWith(FILE_URL) && key === 'pathname') return text.slice(FILE_URL.length);
  if (!TEXT_METHODS.has(key)) return foreignMember(text, key, at) ?? new Unknown(at);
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
  const added = (items: Value[]): Value[] => asAdded(items, evaluation.doubts > 0);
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
    ['push', (items) => list.push(...added(items))],
    ['extend', ([more]) => list.push(...added(spreadItems(more)))],
    ['insert', ([, item]) => list.push(...added([item]))],
    ['sort', () => list],
    ['unshift', (items) => list.unshift(...added(items))],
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
  return methods.get(LIST_SYNONYMS.get(key) ?? key) ?? new Unknown(at);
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
