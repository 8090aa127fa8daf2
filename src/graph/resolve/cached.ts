import { digest } from '../../base/hash.ts';
import type { ImportFact } from '../../languages/facts.ts';
import { perProject } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';
import type { Resolution } from './resolution.ts';
import { loadResolver } from './resolver.ts';

/** The resolution of each import of a file, in their order. */
export type ResolveImports = (path: string, imports: readonly ImportFact[]) => Resolution[];

/** Nearly every import leads to one file or to a package, so these two are stored short: as a path, and as 0. */
type Stored = string | 0 | Resolution;

/**
 * Resolution depends on the layout: every path, and the content of the manifests and links. Results are kept for
 * each layout, so an edit resolves one file again, and a new file or a changed manifest resolves them all.
 */
export const loadCachedResolver = perProject(async (project): Promise<ResolveImports> => {
  const { snapshot, cache, config } = project;
  const [resolver, packages] = await Promise.all([loadResolver(project), loadPackages(project)]);
  const contentCounts = new Set([...packages.inputs, ...resolver.inputs]);
  const layout = [
    JSON.stringify([
      config.aliases,
      packages.all.map(({ standsAlone }) => standsAlone),
      packages.warnings,
      resolver.tsconfigs.warnings,
    ]),
  ];
  for (const { path, id, kind } of snapshot.entries.values()) {
    layout.push(kind !== 'file' || contentCounts.has(path) ? `${path}\0${kind}${id}` : path);
  }
  const table = cache.tableAmong<Stored[]>('resolutions', digest(layout.join('\0\0')));

  return (path, imports) => {
    const key = `${snapshot.entries.get(path)?.id} ${path}`;
    let stored = table.get(key);
    // The same blob has no imports where it is left out, and all of them where .gitattributes says otherwise.
    if (stored?.length !== imports.length) {
      stored = imports.map((fact) => shorten(resolver.resolve(path, fact)));
      table.set(key, stored);
    }
    return stored.map((item) =>
      item === 0 ? { outcome: 'external' } : typeof item === 'string' ? { outcome: 'found', file: item } : item,
    );
  };
});

function shorten(resolution: Resolution): Stored {
  if (resolution.outcome === 'external') return 0;
  if (resolution.outcome !== 'found') return resolution;
  const { outcome: _, file, ...rest } = resolution;
  return file && Object.values(rest).every((value) => value === undefined) ? file : resolution;
}
