import { outlineWarnings } from '../code/outlines.ts';
import { findSymbols, type Hit, type Question } from '../query/search.ts';
import { type Answer, answer, type Options, wholeNumber } from './answer.ts';

export interface SearchOptions extends Options, Question {
  /** The default is 10, and 100 for a list by filters alone. */
  limit?: number | undefined;
}

export interface SearchResult extends Answer {
  /** The best first. */
  results: Hit[];
  /** How many there are without the limit. */
  total: number;
}

/** Finds symbols by their words, their doc comments and their place. */
export async function search(options: SearchOptions): Promise<SearchResult> {
  const limit = wholeNumber('limit', options.limit, options.query ? 10 : 100);
  return answer(options, async (project) => {
    const hits = await findSymbols(project, options, limit);
    return {
      results: hits.slice(0, limit),
      total: hits.length,
      warnings: await outlineWarnings(project),
    };
  });
}
