import { recordOf, stringsIn } from '../../base/collections.ts';
import { isInside, joinPath, pathWithin } from '../../base/paths.ts';
import { declaredEntries } from '../../code/declared-entries.ts';
import { loadPackages } from '../../code/packages.ts';
import { loadEntryPoints } from '../../map/entry-points.ts';
import { findRoutes } from '../../map/routes.ts';
import { loadUnits } from '../../map/units.ts';
import { FRAMEWORKS } from '../../plugins/frameworks/all.ts';
import type { Project } from '../../project/project.ts';

/** Stories are shown by a tool of their own, and a declaration file does not run. */
const STANDS_ALONE = /\.(stories|story|bench)\.\w+$|\.d\.ts$/;

/** Whether a file is known to be started or offered, so that it needs no importer. */
export async function loadStartTest(project: Project): Promise<(path: string) => boolean> {
  const [points, routes, packages, declared, { units }] = await Promise.all([
    loadEntryPoints(project),
    findRoutes(project),
    loadPackages(project),
    declaredEntries(project),
    loadUnits(project),
  ]);
  const inScripts = packages.all.flatMap(({ folder, manifest }) =>
    stringsIn(Object.values(recordOf(manifest.scripts)))
      .flatMap((command) => command.split(/[\s'"=]+/))
      .map((word) => joinPath(folder, word)),
  );
  const starts = new Set([
    ...[...points, ...routes].map(({ path }) => path),
    ...inScripts,
    ...declared,
  ]);
  const places = units.flatMap(({ folder, dependencies }) =>
    FRAMEWORKS.filter(({ enablers }) =>
      dependencies.some(({ name }) => enablers.includes(name)),
    ).flatMap(({ startsByPlace }) => (startsByPlace ? { folder, startsByPlace } : [])),
  );
  const isStartedByPlace = (path: string): boolean =>
    places.some(
      ({ folder, startsByPlace }) =>
        isInside(folder, path) && startsByPlace.test(pathWithin(folder, path)),
    );
  return (path) => starts.has(path) || STANDS_ALONE.test(path) || isStartedByPlace(path);
}
