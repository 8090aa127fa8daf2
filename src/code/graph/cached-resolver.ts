import type { ImportFact } from '../../plugins/languages/facts.ts';
import type { Resolution } from '../../plugins/languages/resolution.ts';
import { EXTERNAL } from '../../plugins/languages/resolution.ts';
import { perProject } from '../../project/project.ts';
import { loadLayout } from './layout.ts';
import { loadResolver } from './resolver.ts';

/** The resolution of each import of a file, in their order. */
export type ResolveImports = (path: string, imports: readonly ImportFact[]) => Resolution[];

/**
 * Nearly every import leads to one file or to a package, so these two are stored short: as a path,
 * and as 0.
 */
type Stored = string | 0 | Resolution;

/** Resolving this share of the files takes less time than loading the table. */
const SHARE_WITHOUT_CACHE = 0.01;

/**
 * Results are kept for each layout, so an edit resolves one file again, and a new file or a changed
 * manifest all.
 */
export const loadCachedResolver = perProject(async (project): Promise<ResolveImports> => {
  const { snapshot, cache } = project;
  const [resolver, layout] = await Promise.all([loadResolver(project), loadLayout(project)]);
  let asked = 0;

  return (path, imports) => {
    if (++asked <= snapshot.entries.size * SHARE_WITHOUT_CACHE)
      return imports.map((fact) => resolver.resolve(path, fact));
    const table = cache.tableAmong<Stored[]>('resolutions', layout.key);
    const key = `${snapshot.entries.get(path)?.id} ${path}`;
    let stored = table.get(key);
    if (stored?.length !== imports.length) {
      stored = imports.map((fact) => shorten(resolver.resolve(path, fact)));
      table.set(key, stored);
    }
    return stored.map(expand);
  };
});

function shorten(resolution: Resolution): Stored {
  if (resolution.outcome === 'external' && !resolution.undeclared) return 0;
  if (resolution.outcome !== 'found') return resolution;
  const { outcome: _, file, ...rest } = resolution;
  return file && Object.values(rest).every((value) => value === undefined) ? file : resolution;
}

function expand(stored: Stored): Resolution {
  if (stored === 0) return EXTERNAL;
  return typeof stored === 'string' ? { outcome: 'found', file: stored } : stored;
}
