import type { Symbols } from '../code/symbols.ts';
import type { Declaration } from '../plugins/languages/symbols.ts';

/**
 * The declarations that changed places with one that they depend on as the file loads. Two that
 * call the same function depend on each other, since the call may count or collect.
 */
export function reordered(before: Symbols, after: Symbols): Set<string> {
  const [was, is] = [placesIn(before), placesIn(after)];
  const kept = (places: Map<string, number>, others: Map<string, number>): string =>
    [...places.keys()].filter((name) => others.has(name)).join();
  if (kept(was, is) === kept(is, was)) return new Set();

  const isSwapped = (one: string, other: string): boolean => {
    const order = (places: Map<string, number>): number =>
      Math.sign((places.get(one) ?? Number.NaN) - (places.get(other) ?? Number.NaN));
    return order(was) * order(is) < 0;
  };
  const byName = new Map(after.declarations.map((item) => [item.name, item]));
  const needs = after.declarations
    .map((item) => ({ name: item.name, ...neededOnLoad(item, byName) }))
    .filter(({ read }) => read.size > 0);
  const moved = needs.filter(
    ({ name, read, called }) =>
      [...read].some((other) => isSwapped(name, other)) ||
      needs.some(
        (other) => isSwapped(name, other.name) && called.some((one) => other.called.includes(one)),
      ),
  );
  return new Set(moved.map(({ name }) => name));
}

function placesIn({ declarations }: Symbols): Map<string, number> {
  const lastLine = ({ ranges }: Declaration): number => ranges.at(-1)?.[0] ?? 0;
  const inOrder = declarations
    .filter(({ isHoisted, ranges }) => !isHoisted && ranges.length > 0)
    .sort((a, b) => lastLine(a) - lastLine(b));
  return new Map(inOrder.map(({ name }, place) => [name, place]));
}

/** The file's own names that a declaration reads as it is set, directly or through a call. */
function neededOnLoad(
  { uses }: Declaration,
  byName: ReadonlyMap<string, Declaration>,
): { read: Set<string>; called: string[] } {
  const early = uses.filter(({ onLoad, specifier }) => onLoad && specifier === undefined);
  const called = early.filter(({ onLoad }) => onLoad === 'called').map(({ name }) => name);
  const read = new Set(called);
  for (const name of read)
    for (const use of byName.get(name)?.uses ?? [])
      if (use.specifier === undefined && !use.asType) read.add(use.name);
  for (const { name } of early) read.add(name);
  return { read, called };
}
