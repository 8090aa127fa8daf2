import { type Dialect, isScriptDialect } from './dialects.ts';
import type { Reader } from './reader.ts';

/** A language's parser is loaded when its first file is not in the cache. */
export async function loadReader(dialect: Dialect): Promise<Reader> {
  if (isScriptDialect(dialect)) {
    // The bundle loads it with `require`, which in Node 20 passes by the loader that opens Yarn's zip files.
    if (process.versions.pnp) await import('oxc-parser');
    return (await import('./javascript/reader.ts')).scriptReader(dialect);
  }
  if (dialect === 'python') return (await import('./python/reader.ts')).pythonReader();
  return (await import('./tree-sitter/languages.ts')).builtInReader(dialect);
}
