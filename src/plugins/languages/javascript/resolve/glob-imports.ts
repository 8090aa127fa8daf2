import { runInNewContext } from 'node:vm';
import { globTest } from '../../../../base/globs.ts';
import { isInside, joinPath, pathWithin } from '../../../../base/paths.ts';
import type { ImportFact } from '../../facts.ts';
import type { Tree } from '../../resolver.ts';

const FILTER_TIME_LIMIT_MS = 2000;

/**
 * `anchor` turns the folder at the start of a pattern, which may be an alias, into one from the
 * root.
 */
export function expandGlob(
  { patterns, filter }: NonNullable<ImportFact['glob']>,
  tree: Tree,
  anchor: (prefix: string) => string | undefined,
): string[] {
  const matches = new Set<string>();
  const exclusions: ((path: string) => boolean)[] = [];
  for (const written of patterns) {
    const pattern = written.replace(/^!/, '');
    // Folder names such as `[id]` in the importer's own path must not be read as a pattern.
    const prefix = /^(?:[^*?[\]{}()!\\]*\/)?/.exec(pattern)?.[0] ?? '';
    const folder = prefix === '' ? '' : anchor(prefix);
    const rest = pattern.slice(prefix.length);
    if (folder === undefined || rest === '') continue;
    const test = globTest(rest, { dot: false });
    const fits = (path: string): boolean =>
      isInside(folder, path) && test(pathWithin(folder, path));
    if (written.startsWith('!')) {
      exclusions.push(fits);
      continue;
    }
    const fitting = tree
      .filesIn(folder)
      .filter((path) => fits(path) && !/(^|\/)node_modules\//.test(pathWithin(folder, path)));
    for (const path of filter ? applyFilter(fitting, folder, filter) : fitting) matches.add(path);
  }
  return [...matches].filter((path) => !exclusions.some((excludes) => excludes(path))).sort();
}

/**
 * The expression comes from the repository, so it runs under a time limit. One that fails rules
 * nothing out.
 */
function applyFilter(
  paths: string[],
  folder: string,
  filter: { source: string; flags: string },
): string[] {
  try {
    const expression = new RegExp(filter.source, filter.flags.replace(/[gy]/g, ''));
    const names = paths.map((path) => `./${pathWithin(folder, path)}`);
    const kept: string[] = runInNewContext(
      'names.filter((name) => expression.test(name))',
      { names, expression },
      { timeout: FILTER_TIME_LIMIT_MS },
    );
    return Array.from(kept, (name) => joinPath(folder, name));
  } catch {
    return paths;
  }
}
