import { groupBy } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import type { FileEdits, Version } from '../../change/edits.ts';
import { reordered } from '../../change/order.ts';
import { loadFunctions } from '../../code/symbols.ts';
import type { FileFunctions, FunctionFacts } from '../../plugins/languages/functions.ts';
import { ownValue } from '../../recording/recording.ts';
import { functionsAt } from './places.ts';

/** A function that a change edits, adds or removes. It lacks the version that does not exist. */
export interface ChangedFunction {
  before?: FunctionFacts | undefined;
  after?: FunctionFacts | undefined;
}

export interface ChangedFunctions {
  before: FileFunctions;
  after: FileFunctions;
  all: ChangedFunction[];
  /** Those of one declaration. Undefined where it also changes code that runs on load. */
  within(declaration: string): ChangedFunction[] | undefined;
}

/** By path, for the files that both sides have and that can be compared name by name. */
export async function findChangedFunctions(
  change: Change,
  files: readonly FileEdits[],
): Promise<Map<string, ChangedFunctions>> {
  const pairs = files.flatMap(({ before, after, edits }) =>
    before && after && edits?.length ? { before, after } : [],
  );
  const [befores, afters] = await Promise.all([
    loadFunctions(
      await change.base(),
      pairs.map(({ before }) => before.path),
    ),
    loadFunctions(
      change.head,
      pairs.map(({ after }) => after.path),
    ),
  ]);
  return new Map(
    pairs.flatMap((versions): [string, ChangedFunctions][] => {
      const before = befores.get(versions.before.path);
      const after = afters.get(versions.after.path);
      return before && after ? [[versions.after.path, compare(versions, before, after)]] : [];
    }),
  );
}

function compare(
  versions: Record<'before' | 'after', Version>,
  before: FileFunctions,
  after: FileFunctions,
): ChangedFunctions {
  const moved = reordered(versions.before.symbols, versions.after.symbols);
  // The text of a function may stay, while an import now gives one of its names another meaning.
  const rerouted = new Set<FunctionFacts>();
  for (const { name, uses } of versions.after.symbols.declarations) {
    const former = new Set(
      declarationsNamed(versions.before, name).flatMap((item) =>
        item.uses.map(versions.before.meaningOf),
      ),
    );
    for (const use of uses.filter(
      (one) => !one.asType && !former.has(versions.after.meaningOf(one)),
    )) {
      const holders = functionsAt(after, use);
      if (!holders) moved.add(name);
      for (const holder of holders ?? []) rerouted.add(holder);
    }
  }
  const all = inPairs(before, after).filter(
    (pair) => pair.before?.hash !== pair.after?.hash || (pair.after && rerouted.has(pair.after)),
  );
  const isIn = (version: Version, name: string, item: FunctionFacts | undefined): boolean =>
    item !== undefined &&
    declarationsNamed(version, name).some(({ ranges }) =>
      ranges.some(([first, last]) => first <= item.lines[0] && item.lines[0] <= last),
    );
  return {
    before,
    after,
    all,
    within: (name) =>
      moved.has(name) || ownValue(before.shells, name) !== ownValue(after.shells, name)
        ? undefined
        : all.filter(
            (pair) =>
              isIn(versions.before, name, pair.before) || isIn(versions.after, name, pair.after),
          ),
  };
}

function declarationsNamed({ symbols }: Version, name: string): Version['symbols']['declarations'] {
  return symbols.declarations.filter((item) => item.name === name);
}

/** Namesakes are paired in order, so that two callbacks which change places have both changed. */
function inPairs(before: FileFunctions, after: FileFunctions): ChangedFunction[] {
  const was = groupBy(before.functions, ({ name }) => name);
  const is = groupBy(after.functions, ({ name }) => name);
  return [...new Set([...is.keys(), ...was.keys()])].flatMap((name) => {
    const [old = [], now = []] = [was.get(name), is.get(name)];
    return Array.from({ length: Math.max(old.length, now.length) }, (_, at) => ({
      before: old[at],
      after: now[at],
    }));
  });
}
