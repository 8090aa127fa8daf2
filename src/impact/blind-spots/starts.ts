import { recordOf, stringsIn } from '../../base/collections.ts';
import { joinPath } from '../../base/paths.ts';
import { loadPackages } from '../../code/packages.ts';
import { loadEntryPoints } from '../../map/entry-points.ts';
import { findRoutes } from '../../map/routes.ts';
import type { Project } from '../../project/project.ts';

/** Stories are shown by a tool of their own, and a declaration file does not run. */
const STANDS_ALONE = /\.(stories|story|bench)\.\w+$|\.d\.ts$/;

/** Whether a file is known to be started or offered, so that it needs no importer. */
export async function loadStartTest(project: Project): Promise<(path: string) => boolean> {
  const [points, routes, packages] = await Promise.all([
    loadEntryPoints(project),
    findRoutes(project),
    loadPackages(project),
  ]);
  const inScripts = packages.all.flatMap(({ folder, manifest }) =>
    stringsIn(Object.values(recordOf(manifest.scripts)))
      .flatMap((command) => command.split(/[\s'"=]+/))
      .map((word) => joinPath(folder, word)),
  );
  const starts = new Set([...[...points, ...routes].map(({ path }) => path), ...inScripts]);
  return (path) => starts.has(path) || STANDS_ALONE.test(path);
}
