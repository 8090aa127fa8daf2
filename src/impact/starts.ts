import { recordOf, stringsIn } from '../base/collections.ts';
import { folderOf, isInside, joinPath, nameOf, pathWithin } from '../base/paths.ts';
import { declaredEntries } from '../code/declared-entries.ts';
import { loadPackages } from '../code/packages.ts';
import { readTexts } from '../code/texts.ts';
import { loadEntryPoints } from '../map/entry-points.ts';
import { entriesInManifests } from '../map/manifest-entries.ts';
import { loadUnits } from '../map/units.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import type { Project } from '../project/project.ts';

/**
 * Stories have a tool of their own, hosts start some files by name, and declarations do not run.
 */
const STANDS_ALONE = /\.(stories|story|bench)\.\w+$|(^|\/)(Program\.cs|[wa]sgi\.py)$|\.d\.ts$/;

/** These say how the product is built or started, and have no part in its tests. */
const RECIPE =
  /^(Dockerfile|Procfile|(docker-)?compose\.|(angular|project|manifest)\.json|(webpack|rollup|rolldown|tsup|tsdown|wrangler|serverless)\.)/;

/** Whether a file is known to be started or offered, so that it needs no importer. */
export async function loadStartTest(project: Project): Promise<(path: string) => boolean> {
  const [points, offered, packages, declared, { units }] = await Promise.all([
    loadEntryPoints(project),
    entriesInManifests(project),
    loadPackages(project),
    declaredEntries(project),
    loadUnits(project),
  ]);
  const inScripts = packages.all.flatMap(({ folder, manifest }) =>
    stringsIn(
      [manifest.scripts, manifest.prisma].flatMap((table) => Object.values(recordOf(table))),
    )
      .flatMap((command) => command.split(/[\s'"=]+/))
      .map((word) => joinPath(folder, word)),
  );
  const starts = new Set([
    ...[...points, ...offered].map(({ path }) => path),
    ...inScripts,
    ...declared,
  ]);
  const places = units.flatMap(({ folder, dependencies }) =>
    FRAMEWORKS.flatMap(
      ({ enablers, places: { starts: pattern, packages: own = enablers } = {} }) =>
        pattern && dependencies.some(({ name }) => own.includes(name)) ? { folder, pattern } : [],
    ),
  );
  const isStartedByPlace = (path: string): boolean =>
    places.some(
      ({ folder, pattern }) => isInside(folder, path) && pattern.test(pathWithin(folder, path)),
    );
  const recipes = await readTexts(
    project,
    [...project.snapshot.entries.keys()].filter((path) => RECIPE.test(nameOf(path))),
  );
  const isInRecipe = (path: string): boolean =>
    [...recipes].some(
      ([recipe, text]) =>
        isInside(folderOf(recipe), path) && text.includes(pathWithin(folderOf(recipe), path)),
    );
  return (path) =>
    starts.has(path) || isInRecipe(path) || STANDS_ALONE.test(path) || isStartedByPlace(path);
}
