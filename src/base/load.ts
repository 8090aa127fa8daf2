import { createRequire } from 'node:module';

/**
 * Loads a dependency at its first use, from synchronous code. Most runs are served by the cache and need none of
 * them, and together they cost more than such a run.
 */
export const loadOnNeed: <Module>(name: string) => Module = createRequire(import.meta.url);
