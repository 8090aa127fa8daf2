import { stemmer } from 'stemmer';
import { memoize } from '../base/collections.ts';
import { wordsOf } from '../base/words.ts';

const FILLERS = new Set(
  'a an and are do does for how in is of or the to what where which with'.split(' '),
);

/** The words of a question that carry its meaning. */
export function termsOf(query: string): string[] {
  const words = wordsOf(query);
  const terms = words.filter((word) => !FILLERS.has(word));
  return terms.length > 0 ? terms : words;
}

/** Remembers what it has seen, so make one for each search. */
export function stemFinder(): (text: string) => string[] {
  const stemOf = memoize((word: string) => stemmer(word));
  return memoize((text: string) => wordsOf(text).map(stemOf));
}
