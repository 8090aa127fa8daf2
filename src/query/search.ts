import { increment, memoize } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { configPathTest } from '../base/globs.ts';
import { flatMapWithinTimeLimit, regularExpression } from '../base/time-limit.ts';
import { someOf } from '../base/wording.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { loadAllOutlines } from '../code/outlines.ts';
import { type CodeSymbol, loadPlacer } from '../code/places.ts';
import { excerpt, loadHandWritten, readTexts, splitLines } from '../code/texts.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import { type Project, perProject } from '../project/project.ts';
import { type Match, type Matcher, patternMatcher, prominence, wordMatcher } from './ranking.ts';
import { termsOf } from './words.ts';

export interface Question {
  /** Words, or a name. Without it, the filters list what they match. */
  query?: string | undefined;
  /** Read the query as a regular expression. */
  regex?: boolean | undefined;
  /** `text` searches the lines of all files. */
  kind?: string | undefined;
  layer?: string | undefined;
  domain?: string | undefined;
  /** A folder, a file or a glob, from the repository's root. */
  path?: string | undefined;
  /** Include tests. */
  tests?: boolean | undefined;
}

export type Hit = CodeSymbol & Match;

const loadSymbolList = perProject(async (project): Promise<CodeSymbol[]> => {
  const [outlines, place] = await Promise.all([loadAllOutlines(project), loadPlacer(project)]);
  return [...outlines].flatMap(([path, outline]) => outline.map((symbol) => place(path, symbol)));
});

/**
 * Every match, the best first. Lines of files without an outline are searched when symbols give
 * fewer than `wanted`.
 */
export async function findSymbols(
  project: Project,
  question: Question,
  wanted: number,
): Promise<Hit[]> {
  const { regex, kind, layer, domain, path, tests } = question;
  const query = question.query?.trim() ?? '';
  if (!query && (kind === 'text' || !(kind || layer || domain || path))) {
    throw new ToolkitError(
      'There is nothing to search for.',
      'Give some words, or a filter such as --layer service.',
    );
  }
  const [symbols, { edges }] = await Promise.all([loadSymbolList(project), loadGraph(project)]);
  const importers = new Map<string, number>();
  for (const { to } of edges) increment(importers, to);
  const inPath = path === undefined ? () => true : configPathTest([path]);
  const withTests = tests || layer === 'test' || isTestCode(`${path}/`) || isTestCode(path ?? '');
  const isWanted = memoize((file: string) => (withTests || !isTestCode(file)) && inPath(file));
  const fits = (symbol: CodeSymbol): boolean =>
    (!kind || symbol.kind === kind) &&
    (!layer || symbol.layer === layer) &&
    (!domain || symbol.domain === domain);
  const pattern = regex && query ? regularExpression(query) : undefined;
  const listed: Matcher = () => ({ score: 0, reason: 'fits the filters' });
  const match = pattern ? patternMatcher(pattern) : query ? wordMatcher(query) : listed;

  const hits = flatMapWithinTimeLimit(symbols, (symbol): Hit[] => {
    const found = fits(symbol) && isWanted(symbol.path) && match(symbol, symbol.path);
    if (!found) return [];
    const bonus = query ? prominence(symbol, importers.get(symbol.path) ?? 0) : 0;
    return [{ ...symbol, ...found, score: Math.round((found.score + bonus) * 100) / 100 }];
  }).sort((a, b) => b.score - a.score);

  if (query && (kind === 'text' || (!kind && hits.length < wanted))) {
    const outlines = await loadAllOutlines(project);
    const files = (await loadHandWritten(project)).filter(
      (file) => kind === 'text' || !outlines.has(file),
    );
    const lines = await findLines(
      project,
      flatMapWithinTimeLimit(files, (file) => (isWanted(file) ? [file] : [])),
      pattern ?? query,
    );
    for (const hit of lines) if (fits(hit)) hits.push(hit);
  }
  if (hits.length === 0) rejectUnknownFilters(symbols, question);
  return hits;
}

async function findLines(
  project: Project,
  paths: string[],
  query: RegExp | string,
): Promise<Hit[]> {
  const [texts, place] = await Promise.all([readTexts(project, paths), loadPlacer(project)]);
  const terms = typeof query === 'string' ? termsOf(query) : [];
  const fits = (line: string): boolean => {
    if (typeof query !== 'string') return query.test(line);
    const lower = line.toLowerCase();
    return terms.length > 0 ? terms.every((term) => lower.includes(term)) : line.includes(query);
  };
  const found = flatMapWithinTimeLimit([...texts], ([path, text]) =>
    splitLines(text).flatMap((content, at) =>
      fits(content) ? [{ path, content, line: at + 1 }] : [],
    ),
  );
  return found.map(({ path, content, line }) => {
    const name = excerpt(content);
    const symbol: OutlineSymbol = {
      name,
      kind: 'text',
      line,
      endLine: line,
      startLine: line,
      signature: name,
    };
    return { ...place(path, symbol), score: 0, reason: 'the line has the text' };
  });
}

/** A mistyped filter would otherwise look like "there is none". */
function rejectUnknownFilters(symbols: readonly CodeSymbol[], question: Question): void {
  for (const filter of ['kind', 'layer', 'domain'] as const) {
    const known = new Set(symbols.flatMap((symbol) => symbol[filter] ?? []));
    if (filter === 'kind') known.add('text');
    const value = question[filter];
    if (!value || known.has(value)) continue;
    const hint =
      known.size > 0 ? `Choose from ${someOf([...known].sort(), 30)}.` : 'Leave the filter out.';
    throw new ToolkitError(`No symbol here has the ${filter} "${value}".`, hint);
  }
}
