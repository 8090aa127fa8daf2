import type { Step } from '../step.ts';
import type { Drift } from './drift.ts';
import type { Gate } from './frontier.ts';

const K = JSON.parse(process.env.KNOBS ?? '{}');

/** The drift by which a test may now get to the change, although it did not then. */
export function newWays(
  drift: readonly Drift[],
  steps: readonly Step[],
  gates: readonly Gate[],
): Drift[] {
  const hopsTo = new Map<string, number>();
  for (const { name } of gates) hopsTo.set(name.slice(name.lastIndexOf('.') + 1), 0);
  for (const { wave, name, method, hops } of steps) {
    const word = method ?? name;
    if (wave === 'runtime') hopsTo.set(word, Math.min(hops, hopsTo.get(word) ?? hops));
  }
  const isWithin =
    (most: number) =>
    (word: string): boolean =>
      (hopsTo.get(word) ?? Number.POSITIVE_INFINITY) <= most;
  return drift.filter(({ mentions, name }) =>
    !mentions
      ? !K.noTests
      : mentions.added.some(isWithin(K.added ?? 1)) ||
        (name !== undefined && mentions.all.some(isWithin(K.all ?? -1))),
  );
}
