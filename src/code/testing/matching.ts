import { memoize } from '../../base/collections.ts';
import { globTest, type PathTest } from '../../base/globs.ts';
import { isInside, pathWithin } from '../../base/paths.ts';
import { matcherOf } from '../../plugins/constants/patterns.ts';
import { absolutePath } from '../../plugins/constants/value.ts';
import type { FilePattern, Suite } from '../../plugins/settings/settings.ts';

/** The packages of a workspace mostly have the same few. */
const compileGlob = memoize((glob: string): PathTest => {
  try {
    return globTest(glob);
  } catch {
    return () => false;
  }
});

export function patternsTest(patterns: readonly FilePattern[]): PathTest {
  const tests = patterns.map((pattern): PathTest => {
    if ('source' in pattern) {
      const match = matcherOf(pattern.source, pattern.flags);
      return (path) => match(absolutePath(path)) !== null;
    }
    const { folder, glob } = pattern;
    return (path) => isInside(folder, path) && compileGlob(glob)(pathWithin(folder, path));
  });
  return (path) => tests.some((test) => test(path));
}

/** Those of `paths` that a suite's patterns take, and those that they take and rule out again. */
export function matchSuite(
  { roots, include, exclude }: Suite,
  paths: readonly string[],
): { taken: string[]; excluded: string[] } {
  const isIncluded = patternsTest(include);
  const isExcluded = patternsTest(exclude);
  const included = paths.filter(
    (path) => (roots?.some((root) => isInside(root, path)) ?? true) && isIncluded(path),
  );
  return {
    taken: included.filter((path) => !isExcluded(path)),
    excluded: included.filter(isExcluded),
  };
}
