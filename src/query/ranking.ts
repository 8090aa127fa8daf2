import { wordsOf } from '../base/words.ts';
import { fullName } from '../code/outlines.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import { stemFinder, termsOf } from './words.ts';

export interface Match {
  score: number;
  /** Why it matches. */
  reason: string;
}

export type Matcher = (symbol: OutlineSymbol, path: string) => Match | undefined;

const FIELD_WEIGHTS = { name: 1, parent: 0.6, summary: 0.5, path: 0.35, signature: 0.3 };
const PREFIX_WEIGHT = 0.7;
const MINOR_KINDS = new Set(['heading', 'key', 'property', 'field', 'member', 'variant', 'impl']);

/** Among equal matches: what is exported, declared at the top, and in a file that many import. */
export function prominence({ exported, parent, kind }: OutlineSymbol, importers: number): number {
  return (
    (exported ? 3 : 0) +
    (parent ? 0 : 2) -
    (MINOR_KINDS.has(kind) ? 3 : 0) +
    importers / (importers + 5)
  );
}

export function patternMatcher(pattern: RegExp): Matcher {
  return (symbol) => {
    if (pattern.test(symbol.name) || pattern.test(fullName(symbol)))
      return { score: 60, reason: 'name fits the pattern' };
    return pattern.test(symbol.signature)
      ? { score: 30, reason: 'signature fits the pattern' }
      : undefined;
  };
}

export function wordMatcher(query: string): Matcher {
  const stemsOf = stemFinder();
  const letters = wordsOf(query).join('');
  const allStems = stemsOf(query).join(' ');
  const terms = termsOf(query).map((word) => ({ word, stem: stemsOf(word)[0] ?? word }));
  const lettersOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

  // Stemming is slow, and leaves the start of a word alone.
  const beginnings = new RegExp(
    wordsOf(query)
      .map((word) => word.slice(0, word.length > 5 ? 3 : 2))
      .join('|'),
    'iu',
  );

  return (symbol, path) => {
    const { name, parent = '', summary = '', signature, kind } = symbol;
    if (kind !== 'heading' && (name === query || fullName(symbol) === query))
      return { score: 100, reason: 'exact name' };
    if (terms.length === 0 || !(beginnings.test(name) || beginnings.test(summary)))
      return undefined;
    if (lettersOf(name) === letters)
      return { score: kind === 'heading' ? 80 : 95, reason: 'name has the same words' };
    if (parent && lettersOf(parent + name) === letters)
      return { score: 85, reason: 'parent and name have the same words' };
    if (stemsOf(name).join(' ') === allStems)
      return { score: 75, reason: 'name has the same word stems' };

    const fields = Object.entries({ name, parent, summary, path, signature }) as [
      keyof typeof FIELD_WEIGHTS,
      string,
    ][];
    const found = new Map<string, string[]>();
    let weight = 0;
    for (const { word, stem } of terms) {
      const [field] = fields.find(([, text]) => stemsOf(text).includes(stem)) ?? [];
      const isPrefix =
        field !== 'name' && word.length > 2 && wordsOf(name).some((own) => own.startsWith(word));
      const place = isPrefix ? 'name' : field;
      if (!place) continue;
      weight += isPrefix ? PREFIX_WEIGHT : FIELD_WEIGHTS[place];
      found.set(place, [...(found.get(place) ?? []), word]);
    }
    const matched = [...found.values()].flat().length;
    // A path alone would match every symbol of a file.
    if (matched * 2 < terms.length || !(found.has('name') || found.has('summary')))
      return undefined;
    const shareOfName = (found.get('name')?.length ?? 0) / Math.max(1, stemsOf(name).length);
    return {
      score:
        ((50 * weight) / terms.length + 12 * Math.min(1, shareOfName)) * (matched / terms.length),
      reason: [...found].map(([place, words]) => `${place} has ${words.join(', ')}`).join('; '),
    };
  };
}
