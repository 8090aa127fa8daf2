import { recordOf } from '../../base/collections.ts';
import { childOf, extensionOf, isInside, nameOf, pathWithin } from '../../base/paths.ts';
import { loadResolver } from '../../code/graph/resolver.ts';
import { loadPackages } from '../../code/packages.ts';
import { finderFor, loadEntryPoints } from '../../map/entry-points.ts';
import { loadUnits, type Unit } from '../../map/units.ts';
import type { Manifest } from '../../plugins/ecosystems/npm/packages.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { Declarations, Export } from './declarations.ts';

/**
 * A manifest with one of these is meant to be imported. `npm init` gives every project a `main`.
 */
const LIBRARY_FIELDS = ['exports', 'types', 'typings', 'module', 'files'];
const EVERY_FILE = /^\.\/((dist|build|lib|src|es|esm|cjs)\/)?\*/;
const APPLICATION_STARTS = ['server', 'browser', 'serverless handler'];

/**
 * The names under which the users of published packages can import an export. `paths` are the files
 * that will be asked about, for the entry points that are patterns.
 */
export async function publicNameFinder(
  project: Project,
  side: Declarations,
  paths: readonly string[],
): Promise<(offered: Export) => Promise<Export[]>> {
  const [{ units }, packages, resolver] = await Promise.all([
    loadUnits(project),
    loadPackages(project),
    loadResolver(project),
  ]);
  const names: { unit: Unit; offered: Export; origin: Export }[] = [];
  for (const unit of units) {
    if (!unit.name || unit.isPrivate || !unit.isProduct) continue;
    const files = finderFor(unit, project, resolver);
    const subpaths = subpathsOf(unit, packages.at(unit.folder)?.manifest, paths);
    const entries = new Set([
      unit.ecosystem.findLibrary?.(unit.name, files),
      ...subpaths.map((subpath) => files.importedBy('index.js', `${unit.name}${subpath.slice(1)}`)),
    ]);
    for (const path of entries) {
      if (path === undefined) continue;
      for (const symbol of side.offerOf(path).names.keys()) {
        if (symbol.startsWith('_')) continue;
        const origin = side.originOf({ path, symbol });
        if (origin.symbol === '*') entries.add(origin.path);
        else names.push({ unit, offered: { path, symbol }, origin });
      }
    }
  }

  // Finding what starts a server reads every file, so it is asked last and only in doubt.
  const isApplication = async ({ folder, manifest }: Unit): Promise<boolean> => {
    const declared = manifest === childOf(folder, 'package.json') && packages.at(folder)?.manifest;
    if (declared && LIBRARY_FIELDS.some((field) => field in declared)) return false;
    return (await loadEntryPoints(project)).some(
      ({ kind, path }) => APPLICATION_STARTS.includes(kind) && isInside(folder, path),
    );
  };
  return async (asked) => {
    const { path, symbol } = side.originOf(asked);
    const found: Export[] = [];
    for (const { unit, offered, origin } of isProduct(path) ? names : []) {
      const isSame = origin.path === path && (origin.symbol === symbol || symbol === '*');
      if (isSame && !(await isApplication(unit))) found.push(offered);
    }
    return found;
  };
}

/** The keys of `exports`, with each pattern filled in with whatever might lead to `paths`. */
function subpathsOf(
  unit: Unit,
  manifest: Manifest | undefined,
  paths: readonly string[],
): string[] {
  const keys = Object.keys(recordOf(manifest?.exports)).filter((key) => key.startsWith('.'));
  const endings = paths
    .filter((path) => isInside(unit.folder, path) && !nameOf(path).startsWith('.'))
    .flatMap((path) => {
      const parts = pathWithin(unit.folder, path.slice(0, -extensionOf(path).length)).split('/');
      return parts.map((_, at) => parts.slice(at).join('/'));
    });
  return keys.flatMap((key) => {
    if (!key.includes('*')) return key === '.' ? [] : [key];
    // Beside a main entry, a pattern for every file is a way round it, and no promise.
    if (EVERY_FILE.test(key) && keys.includes('.')) return [];
    return endings.map((ending) => key.replace('*', ending));
  });
}
