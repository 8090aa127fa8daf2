import { compareText, memoize } from '../base/collections.ts';
import { areManifests, type Basket, companions, type Memory } from './baskets.ts';
import { overlap, type Words, wordsOf } from './likeness.ts';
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
}

/**
 * A file that is asked about. One that is new has no lineage, but its name still says something.
 */
export interface Asked {
  file: Lineage | undefined;
  path: string;
}

const HALF_LIFE_IN_BASKETS = 300;
/** Keeps one shared commit out of one from counting as certainty. */
const DOUBT = 0.3;

/** A recent commit says more than an old one, and a small one more than a large one. */
function weightOf({ position, files }: Basket, { size }: Memory): number {
  return (
    0.5 ** ((size - position) / HALF_LIFE_IN_BASKETS) / Math.sqrt(Math.max(1, files.length - 1))
  );
}

function partner(
  memory: Memory,
  file: Lineage,
  other: Lineage,
  both: Basket[],
  score: number,
): Partner {
  const [of = '', path = ''] = [file, other].map(memory.pathOf);
  const outOf = memory.basketsOf(file).length;
  return {
    path,
    of,
    score: Math.round(score * 10_000) / 10_000,
    together: both.length,
    outOf,
    commits: both.map(({ id }) => id),
  };
}

/**
 * The files most likely to change along with those asked about, best first. The weighted share of
 * shared commits gives the odds, and words in common with the name and the path raise them.
 */
export function partnersOf(
  memory: Memory,
  asked: readonly Asked[],
  words: (path: string) => Words = memoize(wordsOf),
): Partner[] {
  const known = asked.flatMap(({ file }) =>
    file !== undefined && memory.basketsOf(file).length > 0 ? [file] : [],
  );
  const askedFiles = new Set(known);
  const candidates = new Map<
    Lineage,
    { sum: number; best: number; file: Lineage; both: Basket[] }
  >();
  for (const file of known) {
    const own = memory.basketsOf(file);
    const weigh = (baskets: readonly Basket[]): number =>
      baskets.reduce((sum, basket) => sum + weightOf(basket, memory), 0);
    const total = weigh(own) + DOUBT;
    for (const [other, both] of companions(memory, file, own)) {
      if (askedFiles.has(other)) continue;
      const share = weigh(both) / total;
      const earlier = candidates.get(other);
      const strongest = earlier && earlier.best >= share ? earlier : { best: share, file, both };
      candidates.set(other, { ...strongest, sum: (earlier?.sum ?? 0) + share });
    }
  }

  const askedWords = asked.map(({ path }) => words(path));
  return [...candidates]
    .map(([other, { sum, file, both }]) => {
      const own = words(memory.pathOf(other) ?? '');
      const likeness = (part: keyof Words): number =>
        askedWords.reduce((most, theirs) => Math.max(most, overlap(own[part], theirs[part])), 0);
      const odds = (sum / known.length) * Math.exp(likeness('ofName') + 2 * likeness('ofPath'));
      return partner(memory, file, other, both, odds / (1 + odds));
    })
    .sort(byScore);
}

/** Pairs that changed together more than once, each from the side that needs the other more. */
export function strongestPairs(memory: Memory, files: Iterable<Lineage>): Partner[] {
  const pairs = new Map<string, Partner>();
  for (const file of files) {
    const own = memory.basketsOf(file);
    for (const [other, both] of companions(memory, file, own)) {
      if (both.length < 2 || areManifests(memory, file, other)) continue;
      // Both how often and how reliably, in a number between 0 and 1.
      const strength = both.length ** 2 / own.length;
      const pair = partner(memory, file, other, both, strength / (1 + strength));
      const key = [pair.of, pair.path].sort().join('\0');
      const rival = pairs.get(key);
      if (!rival || byScore(pair, rival) < 0) pairs.set(key, pair);
    }
  }
  return [...pairs.values()].sort(byScore);
}

function byScore(a: Partner, b: Partner): number {
  return (
    b.score - a.score ||
    b.together - a.together ||
    compareText(a.of, b.of) ||
    compareText(a.path, b.path)
  );
}
