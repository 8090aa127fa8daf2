import { append, groupBy, memoize } from '../../base/collections.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Declaration, Tie } from '../../plugins/languages/names.ts';
import type { LinkedProgram } from '../graph/programs.ts';

/**
 * Code that holds an interface may be handed any implementation of it. To implement an interface is
 * not to hold one, so siblings are spared, and so is a test that names the one that it is about.
 */
export function injectedTies(program: LinkedProgram): Tie[] {
  const implementations = implementationsIn(program);
  if (implementations.size === 0) return [];
  const { resolve, dispatches = () => true, isWiredByHand } = program.resolver();
  const kind = isWiredByHand ? 'type' : 'load';
  return [...program.files].flatMap(([from, { uses }]) => {
    const mentions = uses
      .filter(({ isUnused }) => !isUnused)
      .flatMap((use) => resolve(from, use).map((type) => ({ type, line: use.line })));
    const named = new Set(mentions.map(({ type }) => type.path));
    const isTest = isTestCode(from);
    return [...groupBy(mentions, ({ type }) => type)].flatMap(([type, [{ line }]]): Tie[] => {
      const all = implementations.get(type) ?? [];
      if (all.length === 0 || !dispatches(from, type)) return [];
      const isAboutOne =
        isTest &&
        all.some(({ path, role }) => role !== 'abstract' && path !== type.path && named.has(path));
      return isAboutOne
        ? []
        : all.map(({ path }) => ({ from, to: path, line, name: type.name, kind }));
    });
  });
}

/** By abstract type, however far below it they stand. A test's stand-ins run only in that test. */
function implementationsIn({
  declarations,
  resolver,
}: LinkedProgram): Map<Declaration, Declaration[]> {
  const { resolve, interfacesOf } = resolver();
  const basesOf = memoize((type: Declaration) => {
    if (interfacesOf) return type.role === 'abstract' ? [] : interfacesOf(type);
    return (type.bases ?? []).flatMap((base) => resolve(type.path, base));
  });
  const implementations = new Map<Declaration, Declaration[]>();
  for (const type of [...declarations.values()].flat()) {
    const above = new Set(basesOf(type));
    if (above.size === 0 || isTestCode(type.path)) continue;
    for (const base of above) {
      if (base.role === 'abstract') append(implementations, base, type);
      for (const next of basesOf(base)) above.add(next);
    }
  }
  return implementations;
}
