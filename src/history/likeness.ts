import { folderOf, nameOf } from '../base/paths.ts';

/**
 * Words that tell a file's role and not its subject: `cart.test.ts` is about what `cart.ts` is
 * about.
 */
const ROLE_WORDS = new Set(['test', 'spec', 'e2e', 'd', 'index']);

export interface Words {
  ofName: Set<string>;
  ofPath: Set<string>;
}

export function wordsIn(text: string): Set<string> {
  const words = text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
  return new Set(
    words
      .map((word) => word.replace(/s$/, ''))
      .filter((word) => word !== '' && !ROLE_WORDS.has(word)),
  );
}

export function wordsOf(path: string): Words {
  const stem = path.replace(/\.[^./]*$/, '');
  const ofName = wordsIn(nameOf(stem));
  return {
    ofName: ofName.size > 0 ? ofName : wordsIn(nameOf(folderOf(path))),
    ofPath: wordsIn(stem),
  };
}

/** The share of their words that two sets have in common, from 0 to 1. */
export function overlap(one: ReadonlySet<string>, other: ReadonlySet<string>): number {
  let shared = 0;
  for (const word of one) if (other.has(word)) shared += 1;
  return shared / (one.size + other.size - shared || 1);
}
