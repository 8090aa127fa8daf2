import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/**
 * Loads a dependency at its first use, from synchronous code. Most runs are served by the cache and
 * need none of them, and together they cost more than such a run.
 */
export const loadOnNeed: <Module>(name: string) => Module = createRequire(import.meta.url);

/** A file of the toolkit's own package, whether it runs from source or from the bundle. */
export function packageFile(path: string): string {
  return join(
    dirname(createRequire(import.meta.url).resolve('freshness-toolkit/package.json')),
    path,
  );
}
