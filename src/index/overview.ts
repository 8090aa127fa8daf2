import {
  append,
  compareText,
  increment,
  ranked,
  recordOf,
  sortedUnique,
  textOf,
} from '../base/collections.ts';
import type { PathTest } from '../base/globs.ts';
import { isOwnFile } from '../base/own-files.ts';
import { displayFolder, folderOf, foldersUpFrom, isInside } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Graph } from '../code/graph/graph.ts';
import { inferredLayer } from '../code/places.ts';
import type { Snapshot } from '../git/snapshot.ts';
import { siblingsOf, type Unit } from '../map/units.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import type { Package } from '../plugins/ecosystems/npm/packages.ts';
import { isTestCode, rolesOf } from '../plugins/file-roles.ts';
import { languageNameOf } from '../plugins/languages/all.ts';
import type { Pin } from './schema.ts';

// The parts of the pin that come from the graph.

const FOLDERS_LISTED = 24;
const KEY_FILES_LISTED = 12;
const NAMES_PER_KEY_FILE = 3;

export function countFiles(
  { entries }: Snapshot,
  { sources }: Graph,
): { files: number; languages: Pin['languages'] } {
  const paths = [...entries.values()]
    .filter(({ path, kind }) => kind === 'file' && !isOwnFile(path))
    .map(({ path }) => path);
  const counts = new Map<string, number>();
  for (const path of paths) {
    const language = languageNameOf(path);
    if (language && !sources.skipReason(path)) increment(counts, language);
  }
  return {
    files: paths.length,
    languages: ranked(counts).map(([name, files]) => ({ name, files })),
  };
}

/** The product's packages first, then examples and the like; larger ones first. */
export function describePackages(
  { packages, sources, edges }: Graph,
  units: readonly Unit[],
): Pin['packages'] {
  const sizes = new Map<Package | undefined, number>();
  for (const path of sources.files.keys()) increment(sizes, packages.ownerOf(path));
  const imported = new Map<Package | undefined, string[]>();
  for (const { from, to } of edges) {
    const importer = packages.ownerOf(from);
    const target = packages.ownerOf(to);
    if (target && importer !== target && !isTestCode(from))
      append(imported, importer, target.label);
  }
  const isProduct = ({ path }: { path: string }): number =>
    Number(path === '.' || rolesOf(path).includes('source'));
  const ofNpm = packages.all
    .filter(({ standsAlone }) => standsAlone)
    .map((item) => {
      const version = textOf(item.manifest.version);
      const dependencies = Object.entries(recordOf(item.manifest.dependencies)).sort(([a], [b]) =>
        compareText(a, b),
      );
      return {
        path: displayFolder(item.folder),
        name: item.label,
        ...(version !== undefined && { version }),
        files: sizes.get(item) ?? 0,
        dependsOn: sortedUnique(imported.get(item) ?? []),
        dependencies: Object.fromEntries(
          dependencies.map(([name, range]) => [name, redact(String(range))]),
        ),
      };
    });
  const others = units
    .filter(
      ({ ecosystem, name, folder }) =>
        ecosystem !== npm && name && !packages.at(folder)?.standsAlone,
    )
    .map((unit) => ({
      path: displayFolder(unit.folder),
      name: unit.name ?? '',
      files: [...sources.files.keys()].filter((path) => isInside(unit.folder, path)).length,
      dependsOn: siblingsOf(unit, units).map(({ name = '' }) => name),
      dependencies: Object.fromEntries(
        unit.dependencies
          .filter(({ isDev }) => !isDev)
          .map(({ name, constraint }) => [name, redact(constraint)]),
      ),
    }));
  return [...ofNpm, ...others].sort(
    (a, b) => isProduct(b) - isProduct(a) || b.files - a.files || compareText(a.path, b.path),
  );
}

/**
 * A small repository shows every folder, and a larger one only those that hold a fair part of it.
 */
function leastFilesForRow(sourceFiles: number): number {
  if (sourceFiles < 50) return 1;
  return sourceFiles <= 200 ? 3 : 8;
}

/**
 * The largest folders, without those that only hold one other folder or that the list of packages
 * covers.
 */
export function largestFolders(
  { sources, packages }: Graph,
  units: readonly Unit[],
  hasPriority: PathTest,
): Pin['folders'] {
  const sizes = new Map<string, number>();
  for (const path of sources.files.keys()) {
    // Tests count for their own folders only.
    const counted = [...foldersUpFrom(folderOf(path))].filter(
      (folder) => !isTestCode(path) || isTestCode(`${folder}/`),
    );
    for (const folder of counted) increment(sizes, folder);
  }
  const mereParents = new Set(
    [...sizes]
      .filter(([folder, size]) => folder !== '' && sizes.get(folderOf(folder)) === size)
      .map(([folder]) => folderOf(folder)),
  );
  const isInsideSideline = (folder: string): boolean =>
    !rolesOf(folderOf(folder)).includes('source') && !mereParents.has(folderOf(folder));
  const isPackage = (folder: string): boolean =>
    packages.at(folder)?.standsAlone || units.some((unit) => unit.folder === folder && unit.name);
  const smallest = leastFilesForRow(sources.files.size);
  const isWorthARow = (folder: string, size: number): boolean =>
    size >= smallest && !mereParents.has(folder) && !isInsideSideline(folder);
  const weight = (folder: string): number =>
    hasPriority(folder) ? 2 : Number(rolesOf(folder).includes('source') || !folder.includes('/'));
  return ranked(sizes)
    .filter(
      ([folder, size]) =>
        folder !== '' && !isPackage(folder) && (hasPriority(folder) || isWorthARow(folder, size)),
    )
    .sort(([a], [b]) => weight(b) - weight(a))
    .slice(0, FOLDERS_LISTED)
    .map(([path, files]) => {
      const role = rolesOf(path).find((each) => each !== 'source') ?? inferredLayer(`${path}/`, 1);
      return { path, files, ...(role && { role }) };
    });
}

/**
 * The files that most of the product's code imports, each with the names that are taken from it
 * most.
 */
export function keyFiles({ edges, sources }: Graph): Pin['keyFiles'] {
  const isProduct = (path: string): boolean =>
    !isTestCode(path) && rolesOf(folderOf(path)).includes('source');
  const incoming = new Map<string, Edge[]>();
  for (const edge of edges)
    if (sources.files.has(edge.to) && isProduct(edge.from)) append(incoming, edge.to, edge);
  const importers = new Map(
    [...incoming].map(([path, list]) => [path, new Set(list.map(({ from }) => from)).size]),
  );
  return ranked(importers)
    .slice(0, KEY_FILES_LISTED)
    .map(([path, size]) => {
      const own = new Set(sources.files.get(path)?.exports.map(({ name }) => name));
      const uses = new Map<string, number>();
      for (const name of (incoming.get(path) ?? []).flatMap(({ names }) => names))
        if (name !== '*' && own.has(name)) increment(uses, name);
      return {
        path,
        importers: size,
        exports: ranked(uses)
          .slice(0, NAMES_PER_KEY_FILE)
          .map(([name]) => name),
      };
    });
}
