import { once, recordOf } from '../../base/collections.ts';
import { childOf, extensionOf, isInside, nameOf, pathWithin } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { loadResolver } from '../../code/graph/resolver.ts';
import { loadPackages } from '../../code/packages.ts';
import { finderFor } from '../../map/entry-points.ts';
import type { Unit } from '../../map/units.ts';
import type { Manifest } from '../../plugins/ecosystems/npm/packages.ts';
import type { Project } from '../../project/project.ts';
import type { Declarations } from './declarations.ts';
import { readPages } from './manual.ts';
import { isServed, type Surface } from './surface.ts';

/**
 * A manifest with one of these is meant to be imported. `npm init` gives every project a `main`.
 */
const LIBRARY_FIELDS = ['exports', 'types', 'typings', 'module', 'files'];
const EVERY_FILE = /^\.\/((dist|build|lib|src|es|esm|cjs)\/)?\*/;

/**
 * For a package whose manifest names its entry points. `paths` are the files that will be asked
 * about, for the entry points that are patterns.
 */
export async function manifestSurface(
  unit: Unit,
  project: Project,
  side: Declarations,
  paths: readonly string[],
): Promise<Surface> {
  const [packages, resolver] = await Promise.all([loadPackages(project), loadResolver(project)]);
  const isNpm = unit.manifest === childOf(unit.folder, 'package.json');
  const manifest = (isNpm && packages.at(unit.folder)?.manifest) || {};
  const files = finderFor(unit, project, resolver);
  const found = [
    unit.ecosystem.findLibrary?.(unit.name ?? '', files),
    ...subpathsOf(unit, manifest, paths).map((subpath) =>
      files.importedBy('index.js', `${unit.name}${subpath.slice(1)}`),
    ),
    ...(isNpm && !manifest.exports ? await documentedImports(unit, project) : []).map((specifier) =>
      files.importedBy('index.js', specifier),
    ),
  ];
  const entries = new Set(found.filter((path) => path !== undefined));
  // A module that is exported as one name offers all of its own.
  for (const path of entries) {
    for (const symbol of side.offerOf(path).names.keys()) {
      const origin = side.originOf({ path, symbol });
      if (origin.symbol === '*' && !symbol.startsWith('_')) entries.add(origin.path);
    }
  }
  return {
    folder: unit.folder,
    fronts: [...entries].slice(0, 1),
    entries: [...entries],
    isChosen: async () => true,
    offers: once(
      async () =>
        LIBRARY_FIELDS.some((field) => field in manifest) || !(await isServed(unit, project)),
    ),
  };
}

/** Without `exports` any file can be imported, and those that the manual shows are meant to be. */
async function documentedImports({ folder, name }: Unit, project: Project): Promise<string[]> {
  const specifier = new RegExp(
    `(?<=(?:from|require\\(|import\\(?) ?['"])${escapeRegExp(name ?? '')}/[\\w./-]+`,
    'g',
  );
  const pages = [...(await readPages(project, folder)).values()];
  return [...new Set(pages.flatMap((text) => text.match(specifier) ?? []))];
}

/** The keys of `exports`. Beside a main entry, a pattern for every file is a way round it. */
export function promisedSubpaths({ exports }: Manifest): string[] {
  const keys = Object.keys(recordOf(exports)).filter((key) => key.startsWith('.'));
  if (keys.length === 0) return exports ? ['.'] : [];
  return keys.filter((key) => !(EVERY_FILE.test(key) && keys.includes('.')));
}

/** Each pattern is filled in with whatever might lead to `paths`. */
function subpathsOf(unit: Unit, manifest: Manifest, paths: readonly string[]): string[] {
  const endings = paths
    .filter((path) => isInside(unit.folder, path) && !nameOf(path).startsWith('.'))
    .flatMap((path) => {
      const parts = pathWithin(unit.folder, path.slice(0, -extensionOf(path).length)).split('/');
      return parts.map((_, at) => parts.slice(at).join('/'));
    });
  return promisedSubpaths(manifest).flatMap((key) => {
    if (!key.includes('*')) return key === '.' ? [] : [key];
    return endings.map((ending) => key.replace('*', ending));
  });
}
