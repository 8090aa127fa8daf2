import { memoize } from '../base/collections.ts';
import { pathWithin } from '../base/paths.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import type { RouteFact } from '../plugins/frameworks/framework.ts';
import type { Project } from '../project/project.ts';
import { loadSignals } from './signals.ts';
import { loadUnits } from './units.ts';

export interface Route extends RouteFact {
  path: string;
}

/** The product's routes, in order of file and line. */
export async function findRoutes(project: Project): Promise<Route[]> {
  const [signals, { units }, { packages, sources }] = await Promise.all([
    loadSignals(project),
    loadUnits(project),
    loadGraph(project),
  ]);
  const frameworksIn = memoize((folder: string) => {
    const dependencies = units.flatMap((unit) =>
      unit.isProduct && unit.folder === folder ? unit.dependencies : [],
    );
    const used = FRAMEWORKS.filter(({ enablers }) =>
      dependencies.some(({ name }) => enablers.includes(name)),
    );
    return Promise.all(used.flatMap(({ load }) => load?.() ?? []));
  });

  const routes: Route[] = [];
  for (const [path, { routes: declared }] of signals) {
    if (!isProduct(path)) continue;
    const folder = packages.ownerOf(path)?.folder;
    const frameworks = folder === undefined ? [] : await frameworksIn(folder);
    const byPlace = frameworks.flatMap(
      ({ routesByPlace }) =>
        routesByPlace?.(pathWithin(folder ?? '', path), sources.files.get(path)?.exports ?? []) ??
        [],
    );
    for (const route of [...declared, ...byPlace].sort((a, b) => a.line - b.line))
      routes.push({ ...route, path });
  }
  return routes;
}
