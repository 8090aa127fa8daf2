import { globTest } from '../../base/globs.ts';
import { pathWithin } from '../../base/paths.ts';
import type { Tree } from '../languages/resolver.ts';

const GLOB_SIGN = /[*?{[]|[@+!]\(/;

/** The folder above a pattern's first glob, or all of a pattern that has none. */
export function fixedPart(pattern: string): string {
  const parts = pattern.split('/');
  const first = parts.findIndex((part) => GLOB_SIGN.test(part));
  return first === -1 ? pattern : parts.slice(0, first).join('/');
}

/**
 * Each pattern starts at the repository's root, and one with a leading `!` takes files out. Of a
 * folder that it names, those files count that fit one of `within`.
 */
export function filesMatching(
  patterns: readonly string[],
  within: readonly string[],
  tree: Tree,
): string[] {
  const matches = (pattern: string): string[] => {
    if (tree.find(pattern)) return [pattern];
    const folder = fixedPart(pattern);
    const files = tree.filesIn(folder);
    if (files.length === 0) return [];
    const rest = folder === pattern ? '' : `${pathWithin(folder, pattern)}/`;
    const globs = [rest.slice(0, -1), ...within.map((glob) => rest + glob)];
    const tests = globs.filter(Boolean).map((glob) => globTest(glob));
    return files.filter((file) => tests.some((test) => test(pathWithin(folder, file))));
  };
  const unwanted = new Set(
    patterns.flatMap((pattern) => (pattern.startsWith('!') ? matches(pattern.slice(1)) : [])),
  );
  const wanted = patterns.flatMap((pattern) => (pattern.startsWith('!') ? [] : matches(pattern)));
  return [...new Set(wanted)].filter((file) => !unwanted.has(file));
}
