import { stemmer } from 'stemmer';
import { memoize } from '../base/collections.ts';

const WORD = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\p{N}+/gu;
const FILLERS = new Set('a an and are do does for how in is of or the to what where which with'.split(' '));

/** `parseHTTPHeader2` and `parse_http_header_2` give the same four, in lower case. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) => word.toLowerCase());
}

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
