import type * as levenshtein from 'fastest-levenshtein';
import { loadOnNeed } from './load.ts';

/** Shorter words that differ so little are often two words, as `getSize` and `setSize` are. */
const SHORTEST_MISSPELLED = 9;
const MOST_SLIPS = 2;

function distance(one: string, other: string): number {
  return loadOnNeed<typeof levenshtein>('fastest-levenshtein').distance(one, other);
}

/** The valid word that is nearest to a mistyped one. */
export function nearest(word: string, valid: readonly string[]): string | undefined {
  const distances = valid.map((candidate) => distance(word.toLowerCase(), candidate.toLowerCase()));
  return valid[
    distances.indexOf(distances.reduce((least, next) => Math.min(least, next), Infinity))
  ];
}

/** Whether a long word is another one with letters swapped, or with one left out. */
export function isMisspelling(one: string, other: string): boolean {
  const sorted = (word: string): string => [...word].sort().join('');
  const gap = Math.abs(one.length - other.length);
  if (Math.min(one.length, other.length) < SHORTEST_MISSPELLED || gap > 1) return false;
  if (gap === 1) return distance(one, other) === 1;
  return sorted(one) === sorted(other) && distance(one, other) <= MOST_SLIPS;
}
