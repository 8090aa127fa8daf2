import { memoize } from '../base/collections.ts';
import { type Dialect, isScriptDialect } from './dialects.ts';
import type { Reader } from './reader.ts';

/** A language's parser is loaded when its first file is not in the cache. */
const loadReader = memoize(async (dialect: Dialect): Promise<Reader> => {
  if (isScriptDialect(dialect)) return (await import('./javascript/reader.ts')).scriptReader(dialect);
  if (dialect === 'python') return (await import('./python/reader.ts')).pythonReader();
  return (await import('./tree-sitter/languages.ts')).builtInReader(dialect);
});

export async function loadReaders(dialects: Iterable<Dialect>): Promise<(dialect: Dialect) => Reader> {
  const readers = new Map<Dialect, Reader>();
  for (const dialect of new Set(dialects)) readers.set(dialect, await loadReader(dialect));
  return (dialect) => readers.get(dialect) as Reader;
}
