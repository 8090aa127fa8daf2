import type { Member, Named, Shape } from '../../plugins/languages/shapes.ts';
import { expand } from './declarations.ts';
import { baseName } from './inheritance.ts';

const UTILITIES = ['Partial', 'Required', 'Readonly', 'Pick', 'Omit'];
/** Deeper chains are loops. */
const MOST_HOPS = 8;

/**
 * The members that a type lost because its `Partial`, `Omit` or the like now takes other arguments.
 * With the same arguments, a loss is theirs to report.
 */
export function lostThroughUtilities(old: Shape, now: Shape): Member[] {
  const kept = utilitiesIn(now).map(spelling);
  const replaced = utilitiesIn(old).filter((part) => !kept.includes(spelling(part)));
  const left = replaced.length > 0 ? membersOf(now) : undefined;
  if (!left) return [];
  const had = new Map(
    replaced.flatMap((part) => membersOf(part) ?? []).map((member) => [member.name, member]),
  );
  for (const { name } of left) had.delete(name);
  return [...had.values()];
}

function isUtility(shape: Shape): shape is Named {
  return shape.kind === 'named' && UTILITIES.includes(shape.name);
}

function utilitiesIn(shape: Shape): Shape[] {
  return (shape.kind === 'object' ? shape.bases : [shape]).filter(isUtility);
}

function spelling(shape: Shape): string {
  if (isUtility(shape)) return `${shape.name}<${shape.args.map(spelling)}>`;
  if (shape.kind === 'object') return `{${shape.members.map(({ name }) => name)}}`;
  return keysIn(shape)?.join('|') ?? baseName(shape) ?? '';
}

/** Undefined where they cannot all be listed. */
function membersOf(written: Shape, hops = 0): Member[] | undefined {
  if (hops === MOST_HOPS) return undefined;
  const shape = expand(written);
  if (shape.kind === 'object') {
    const inherited = shape.bases.map((base) => membersOf(base, hops + 1));
    if (shape.isOpen || inherited.includes(undefined)) return undefined;
    return [...inherited.flatMap((members) => members ?? []), ...shape.members];
  }
  if (!isUtility(shape)) return undefined;
  const [source, selection] = shape.args;
  const members = source && membersOf(source, hops + 1);
  if (!selection) return members;
  const keys = keysIn(expand(selection));
  return keys && members?.filter(({ name }) => keys.includes(name) === (shape.name === 'Pick'));
}

function keysIn(shape: Shape): string[] | undefined {
  const options = shape.kind === 'union' ? shape.options : [shape];
  const keys = options.flatMap((option) =>
    option.kind === 'built-in' ? (option.value ?? []) : [],
  );
  return keys.length === options.length ? keys : undefined;
}
