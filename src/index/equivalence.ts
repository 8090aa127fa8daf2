import { isDeepStrictEqual } from 'node:util';

// A team's formatter may lay the index out in its own way. That neither makes it stale nor is
// undone.

export function isSameJson(one: string, other: string): boolean {
  if (one === other) return true;
  // Nearly every change adds or removes a name, and this shows it in a fraction of the time that
  // parsing takes.
  if (countQuotes(one) !== countQuotes(other)) return false;
  try {
    return isDeepStrictEqual(JSON.parse(one), JSON.parse(other));
  } catch {
    return false;
  }
}

function countQuotes(text: string): number {
  let quotes = 0;
  for (let at = text.indexOf('"'); at !== -1; at = text.indexOf('"', at + 1)) quotes += 1;
  return quotes;
}

/**
 * Apart from what Markdown formatters change: wrapping, blank lines, the sign of a list item, and
 * escapes.
 */
export function isSameMarkdown(one: string, other: string): boolean {
  return one === other || wordsOf(one) === wordsOf(other);
}

function wordsOf(markdown: string): string {
  const words = markdown.replaceAll('\\', '').trim().split(/\s+/);
  return words.map((word) => (word === '*' || word === '+' ? '-' : word)).join(' ');
}
