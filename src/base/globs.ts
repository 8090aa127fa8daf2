import type picomatch from 'picomatch';
import { loadOnNeed } from './load.ts';

export type PathTest = (path: string) => boolean;

export function globTest(pattern: string, options: picomatch.PicomatchOptions = {}): PathTest {
  const expression = loadOnNeed<typeof picomatch>('picomatch').makeRe(pattern, {
    dot: true,
    windows: false,
    ...options,
  });
  return (path) => expression.test(path);
}

/** Matches a path that fits some pattern and none of those that start with `!`. */
export function globListTest(
  patterns: readonly string[],
  compile: (pattern: string) => PathTest = globTest,
): PathTest {
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'));
  const unwanted = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => pattern.slice(1));
  const includes = wanted.filter(Boolean).map((pattern) => compile(pattern));
  const excludes = unwanted.filter(Boolean).map((pattern) => compile(pattern));
  return (path) => includes.some((test) => test(path)) && !excludes.some((test) => test(path));
}

/**
 * For a pattern that was typed on Windows. Before a bracket, a backslash still takes away its
 * meaning.
 */
export function withForwardSlashes(pattern: string): string {
  return pattern.replace(/\\(?![[\](){}])/g, '/');
}

/** For the patterns of our config, where a folder stands for everything in it. */
export function configPathTest(patterns: readonly string[]): PathTest {
  return globListTest(patterns, (written) => {
    const pattern = withForwardSlashes(written)
      .replace(/^\.?\//, '')
      .replace(/\/$/, '');
    if (pattern === '' || pattern === '.') return () => true;
    const itself = globTest(pattern);
    // `src/*` must not reach into subfolders, so only a pattern that ends in a plain name can be a
    // folder.
    const contents = pattern.endsWith('*') ? itself : globTest(`${pattern}/**`);
    return (path) => path === pattern || itself(path) || contents(path);
  });
}
