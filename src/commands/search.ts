import { loadOutlines, outlineWarnings } from '../code/outlines.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import { findSymbols, type Hit, type Question } from '../query/search.ts';
import { type Answer, answer, type Options, wholeNumber } from './answer.ts';

export interface SearchOptions extends Options, Question {
  /** The default is 10, and 100 for a list by filters alone. */
  limit?: number | undefined;
  /** Also give the outline of each file that has a hit. */
  fold?: boolean | undefined;
}

export interface SearchResult extends Answer {
  /** The best first. */
  results: Hit[];
  /** How many there are without the limit. */
  total: number;
  /** With `fold`. */
  files?: { path: string; symbols: OutlineSymbol[] }[];
}

/** Finds symbols by their words, their doc comments and their place. */
export async function search(options: SearchOptions): Promise<SearchResult> {
  const limit = wholeNumber('limit', options.limit, options.query ? 10 : 100);
  return answer(options, async (project) => {
    const hits = await findSymbols(project, options, limit);
    const results = hits.slice(0, limit);
    const outlines =
      options.fold && (await loadOutlines(project, new Set(results.map(({ path }) => path))));
    return {
      results,
      ...(outlines && { files: [...outlines].map(([path, symbols]) => ({ path, symbols })) }),
      total: hits.length,
      warnings: await outlineWarnings(project),
    };
  });
}
