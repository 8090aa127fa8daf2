// What the libraries of Python, Go, Ruby and PHP have, where applications build routes with it.

import { concatenate, fillIn, joinLists, PERCENT_HOLE } from './operators.ts';
import type { Callable, Place, Value } from './value.ts';
import { choiceOf, Fields, fieldAt, itemsOf, optionsOf, spreadItems, Unknown } from './value.ts';

export const LIST_SYNONYMS = new Map([
  ['append', 'push'],
  ['each', 'forEach'],
  ['freeze', 'sort'],
  ['toSorted', 'sort'],
  ['select', 'filter'],
]);

const BRACE_HOLE = /\{(\w*)\}/;

export function foreignMember(
  owner: string | Fields,
  key: string,
  at: Place,
): Callable | undefined {
  if (key === 'freeze' || key === 'to_s' || key === 'to_sym') return () => owner;
  if (owner instanceof Fields) {
    if (key === 'items') return () => [...owner];
    if (key === 'values') return () => [...owner].map(([, value]) => value);
    if (key !== 'get') return undefined;
    return ([name, fallback]) =>
      typeof name === 'string' ? (owner.get(name) ?? fallback) : new Unknown(at);
  }
  if (key === 'format') return (args) => fillIn(owner, BRACE_HOLE, args, at);
  if (key === 'lower') return () => owner.toLowerCase();
  if (key === 'join')
    return ([items]) =>
      concatenate(
        spreadItems(items)
          .flatMap((item) => [owner, item])
          .slice(1),
        at,
      );
  const side = /^([lr]?)strip$/.exec(key)?.[1];
  if (side === undefined) return undefined;
  return ([signs = ' ']) => {
    if (typeof signs !== 'string') return new Unknown(at);
    const kept = [...owner].map((sign) => !signs.includes(sign));
    return owner.slice(
      side === 'r' ? 0 : Math.max(0, kept.indexOf(true)),
      side === 'l' ? undefined : kept.lastIndexOf(true) + 1,
    );
  };
}

const formatted: Callable = ([format, ...args], at) =>
  typeof format === 'string'
    ? fillIn(format, PERCENT_HOLE, args, at)
    : new Unknown(at, '', [format, ...args]);
/** A setting is taken to have its default. */
const withDefault: Callable = ([name, fallback], at) =>
  choiceOf([
    new Unknown(at, 'setting()', [name]),
    ...itemsOf(fallback).filter((item) => typeof item === 'string'),
  ]);
const joined: Callable = (parts, at) =>
  concatenate(parts.flatMap((part) => ['/', part]).slice(1), at);
const same: Callable = ([value]) => value;

/** A list that grows under conditions has all that it may have in its longest form. */
function longestOf(list: Value): Value {
  const lists = optionsOf(list).filter((option) => Array.isArray(option));
  return lists.sort((a, b) => b.length - a.length)[0] ?? list;
}

export const FOREIGN_FUNCTIONS = new Map<string, Callable>([
  ['fmt.Sprintf', formatted],
  ['sprintf', formatted],
  ['path.Join', joined],
  ['append', ([list, ...more], at) => joinLists([longestOf(list), more], at)],
  ['os.getenv', withDefault],
  ['os.environ.get', withDefault],
  ['ENV.fetch', withDefault],
  ['env', withDefault],
  [
    'decouple.config',
    ([name, options], at) => withDefault([name, fieldAt(options, 'default')], at),
  ],
  ['list', same],
  ['tuple', same],
  ['str', same],
  ['string', same],
]);
