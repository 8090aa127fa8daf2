// The functions of JavaScript, Node and the usual tools that the evaluator can follow.

import { type Evaluation, spend } from './evaluation.ts';
import { FOREIGN_FUNCTIONS } from './foreign-library.ts';
import { NODE_FUNCTIONS } from './node-library.ts';
import { compilePattern } from './patterns.ts';
import { TOOL_CONSTANTS, toolFunction } from './tool-library.ts';
import type { Place, Value } from './value.ts';
import {
  Choice,
  combine,
  copyFields,
  Fields,
  fromData,
  itemsOf,
  mapOptions,
  repositoryPath,
  spreadItems,
  truthOf,
  Unknown,
} from './value.ts';

/** Gives undefined where it cannot follow the call. No argument is a choice. */
export type Known = (args: Value[], evaluation: Evaluation, at: Place) => Value;

const LONGEST_ORIGIN = 500;

const listing =
  (itemOf: (key: string, value: Value) => Value): Known =>
  ([fields]) => {
    if (Array.isArray(fields))
      return fields.map((item, at) => (item instanceof Unknown ? item : itemOf(String(at), item)));
    if (!(fields instanceof Fields)) return undefined;
    const items = [...fields].map(([key, value]) => itemOf(key, value));
    return fields.rest ? [...items, fields.rest] : items;
  };

const LANGUAGE_FUNCTIONS: Record<string, Known> = {
  'Object.keys': listing((key) => key),
  'Object.values': listing((_, value) => value),
  'Object.entries': listing((key, value) => [key, value]),
  'Promise.all': ([values]) => values,
  'Object.freeze': ([value]) => value,
  'Promise.resolve': ([value]) => value,
  'Object.assign'([target, ...sources], { doubts }) {
    if (!(target instanceof Fields)) return undefined;
    for (const source of sources) copyFields(target, source, doubts === 0);
    return target;
  },
  'Object.fromEntries'([entries], _, at) {
    const fields = new Fields();
    for (const entry of itemsOf(spreadItems(entries))) {
      if (Array.isArray(entry) && typeof entry[0] === 'string') fields.set(entry[0], entry[1]);
      else fields.rest = new Unknown(at);
    }
    return fields;
  },
  'Array.isArray': ([value]) => (value instanceof Unknown ? undefined : Array.isArray(value)),
  Boolean: ([value]) => truthOf(value) ?? new Choice([true, false]),
  String: ([value]) => (typeof value === 'string' ? value : undefined),
  RegExp: ([source, flags = '']) =>
    typeof source === 'string' && typeof flags === 'string'
      ? compilePattern(source, flags)
      : undefined,
  'JSON.parse'([text], { files, cwd }) {
    const isRead = text instanceof Unknown && text.origin === 'fs.readFileSync()';
    const absolute = isRead && NODE_FUNCTIONS['path.resolve']?.(text.args.slice(0, 1), { cwd });
    const path = typeof absolute === 'string' ? repositoryPath(absolute) : undefined;
    const content = path === undefined ? undefined : files.read(path);
    return content && 'data' in content ? fromData(content.data) : undefined;
  },
};

const FUNCTIONS = new Map<string, Known>([
  ...Object.entries(LANGUAGE_FUNCTIONS),
  ...Object.entries(NODE_FUNCTIONS).map(([name, work]): [string, Known] => [
    name,
    (args, { cwd, files }) => work(args, { cwd, tree: files.tree }),
  ]),
]);

export function knownMember(owner: Unknown, key: string, at: Place): Value {
  // A package is its own default export, and on every system its paths are those of POSIX here.
  if (key === 'default' || (owner.origin === 'path' && key === 'posix')) return owner;
  const origin = `${owner.origin}.${key}`.slice(-LONGEST_ORIGIN);
  if (origin === 'path.sep') return '/';
  return TOOL_CONSTANTS.has(origin)
    ? fromData(TOOL_CONSTANTS.get(origin))
    : new Unknown(at, origin, [], owner);
}

export function invoke(callee: Value, args: Value[], at: Place, evaluation: Evaluation): Value {
  spend(evaluation);
  const { host } = evaluation;
  return mapOptions(callee, (target) => {
    const option = target instanceof Fields ? target.get('()') : target;
    // A branch in which it is absent would have failed.
    if (host && (option ?? null) === null && callee instanceof Choice) return undefined;
    if (typeof option === 'function') return option(args, at);
    const origin = option instanceof Unknown ? option.origin : '';
    const standIn = host && (host.functionAt(origin) ?? FOREIGN_FUNCTIONS.get(origin));
    if (standIn) return standIn(args, at);
    const known = FUNCTIONS.get(origin) ?? toolFunction(origin);
    const unknown = new Unknown(at, `${origin}()`, args, option);
    if (known) return combine(args, (plain) => known(plain, evaluation, at) ?? unknown);
    if (host) host.onUnknownCall(unknown);
    else evaluation.unknownCalls.push(unknown);
    return unknown;
  });
}
