import { compareText, groupBy } from '../../base/collections.ts';
import { overlap, wordsOf } from '../../history/likeness.ts';
import type { Step } from '../step.ts';

/**
 * The files of `reached` by distance. Among equally near tests, one named like a changed file is
 * the likelier to run it.
 */
export function nearestFirst(
  reached: readonly Step[],
  changed: readonly string[],
): { path: string; distance: number }[] {
  const changedWords = changed.map(wordsOf);
  const likeness = (path: string): number => {
    const own = wordsOf(path);
    return changedWords.reduce(
      (most, theirs) =>
        Math.max(most, overlap(own.ofName, theirs.ofName) + overlap(own.ofPath, theirs.ofPath)),
      0,
    );
  };
  return [...groupBy(reached, ({ path }) => path)]
    .map(([path, steps]) => {
      const { distance, hops } = steps.find(({ kind }) => kind === 'declaration') ?? steps[0];
      const own = changed.includes(path) ? 0 : Math.max(1, distance);
      return { path, distance: own, hops, likeness: likeness(path) };
    })
    .sort(
      (a, b) =>
        a.distance - b.distance ||
        b.likeness - a.likeness ||
        a.hops - b.hops ||
        compareText(a.path, b.path),
    );
}
