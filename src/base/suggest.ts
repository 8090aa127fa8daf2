import type * as levenshtein from 'fastest-levenshtein';
import { loadOnNeed } from './load.ts';

/** The valid word that is nearest to a mistyped one. */
export function nearest(word: string, valid: readonly string[]): string | undefined {
  const { distance } = loadOnNeed<typeof levenshtein>('fastest-levenshtein');
  const distances = valid.map((candidate) => distance(word.toLowerCase(), candidate.toLowerCase()));
  return valid[
    distances.indexOf(distances.reduce((least, next) => Math.min(least, next), Infinity))
  ];
}
