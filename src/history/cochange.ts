import { compareText } from '../base/collections.ts';
import { areManifests, companions, type Memory } from './baskets.ts';
import type { Lineage } from './lineage.ts';

export interface Partner {
  path: string;
  /** The file that it changes with. */
  of: string;
  /** From 0 to 1. It ranks, and `together` and `outOf` are the facts. */
  score: number;
  together: number;
  /** How many commits changed that file. */
  outOf: number;
  /** The ids of the shared commits, newest first. */
  commits: string[];
  /** Why it is suggested all the same, where `together` is 0. */
  reason?: Reason;
}

/** What ties a file to one that it never changed with. */
export type Reason =
  /** Their names have words in common. */
  | { kind: 'name' }
  /** It changed with other files of that one's folder in these commits, newest first. */
  | { kind: 'folder'; commits: string[] }
  /** They lie in one folder. */
  | { kind: 'neighbour' };

/** Pairs that changed together more than once, each from the side that needs the other more. */
export function strongestPairs(memory: Memory, files: Iterable<Lineage>): Partner[] {
  const pairs = new Map<string, Partner>();
  for (const file of files) {
    const own = memory.basketsOf(file);
    for (const [other, both] of companions(memory, file, own)) {
      if (both.length < 2 || areManifests(memory, file, other)) continue;
      // Both how often and how reliably, in a number between 0 and 1.
      const strength = both.length ** 2 / own.length;
      const pair: Partner = {
        path: memory.pathOf(other) ?? '',
        of: memory.pathOf(file) ?? '',
        score: roundScore(strength / (1 + strength)),
        together: both.length,
        outOf: own.length,
        commits: both.map(({ id }) => id),
      };
      const key = [pair.of, pair.path].sort().join('\0');
      const rival = pairs.get(key);
      if (!rival || byScore(pair, rival) < 0) pairs.set(key, pair);
    }
  }
  return [...pairs.values()].sort(byScore);
}

export function roundScore(score: number): number {
  return Math.round(score * 10_000) / 10_000;
}

export function byScore(a: Partner, b: Partner): number {
  return (
    b.score - a.score ||
    b.together - a.together ||
    compareText(a.of, b.of) ||
    compareText(a.path, b.path)
  );
}
