import { compareText, groupBy } from '../base/collections.ts';
import { folderOf, joinPath, nameOf } from '../base/paths.ts';
import type { FileEdits } from '../change/edits.ts';
import { reachOf } from '../code/graph/importers.ts';
import type { Incoming } from '../code/links.ts';
import { overlap, wordsOf } from '../history/likeness.ts';
import { EFFECTS } from '../plugins/languages/symbols.ts';
import type { Setting } from './settings.ts';
import type { Step } from './spread.ts';

export interface SelectedTest {
  path: string;
  /**
   * As for a dependent; 0 for a changed test. Those that use nothing of the change come after all
   * that do.
   */
  distance: number;
  /**
   * `changed`: the test or its snapshot. `uses`: it reaches the change by name. `loads`: it loads a
   * file whose top level changed. `settings`: a config, manifest or set-up file that applies to it
   * changed.
   */
  reason: 'changed' | 'uses' | 'loads' | 'settings';
}

interface Evidence {
  files: readonly FileEdits[];
  steps: readonly Step[];
  settings: readonly Setting[];
  incoming: Incoming;
}

/**
 * Nearest first. Among equally near tests, one named like a changed file or symbol is the likelier
 * to run it.
 */
export function selectTests(
  tests: ReadonlySet<string>,
  { files, steps, settings, incoming }: Evidence,
): SelectedTest[] {
  const running = steps.filter(({ wave }) => wave === 'runtime');
  const changedWords = [
    ...new Set(running.filter(({ hops }) => hops === 0).map(({ path }) => path)),
  ].map(wordsOf);
  const likeness = (path: string): number => {
    const own = wordsOf(path);
    return changedWords.reduce(
      (most, theirs) =>
        Math.max(most, overlap(own.ofName, theirs.ofName) + overlap(own.ofPath, theirs.ofPath)),
      0,
    );
  };
  const reached = [
    ...groupBy(
      running.filter(({ path }) => tests.has(path)),
      ({ path }) => path,
    ),
  ]
    .map(([path, [first]]) => ({
      path,
      distance: first?.distance ?? 0,
      hops: first?.hops ?? 0,
      likeness: likeness(path),
    }))
    .sort(
      (a, b) =>
        a.distance - b.distance ||
        b.likeness - a.likeness ||
        a.hops - b.hops ||
        compareText(a.path, b.path),
    );

  const selected = new Map<string, SelectedTest>();
  const select = (
    paths: Iterable<string>,
    distance: number,
    reason: SelectedTest['reason'],
  ): void => {
    for (const path of paths)
      if (tests.has(path) && !selected.has(path)) selected.set(path, { path, distance, reason });
  };
  select(
    files.filter(({ path }) => path.endsWith('.snap')).map(({ path }) => testOfSnapshot(path)),
    0,
    'changed',
  );
  for (const { path, distance } of reached)
    select([path], distance, distance === 0 ? 'changed' : 'uses');

  const beyond = (reached.at(-1)?.distance ?? 0) + 1;
  const loading = (path: string): string[] =>
    incoming.edgesInto(path).flatMap(({ from, kind }) => (kind === 'type' ? [] : from));
  const changedOnLoad = running.filter(
    ({ name, hops, previous, kind }) =>
      hops === 0 && !previous && (name === EFFECTS || (kind === 'export' && name === '*')),
  );
  select(
    [
      ...reachOf(
        loading,
        changedOnLoad.map(({ path }) => path),
      ),
    ].sort(),
    beyond,
    'loads',
  );
  for (const { covers } of settings) select([...tests].filter(covers).sort(), beyond, 'settings');
  return [...selected.values()];
}

function testOfSnapshot(path: string): string {
  return joinPath(folderOf(path), `../${nameOf(path).slice(0, -'.snap'.length)}`);
}
