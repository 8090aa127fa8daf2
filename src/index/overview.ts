import {
  append,
  compareText,
  increment,
  ranked,
  recordOf,
  sortedUnique,
  textOf,
} from '../base/collections.ts';
import { isOwnFile } from '../base/own-files.ts';
import { displayFolder, folderOf, isInside } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Graph } from '../code/graph/graph.ts';
import type { Snapshot } from '../git/snapshot.ts';
import { siblingsOf, type Unit } from '../map/units.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import type { Package } from '../plugins/ecosystems/npm/packages.ts';
import { isTestCode, rolesOf } from '../plugins/file-roles.ts';
import { languageNameOf, languageOf } from '../plugins/languages/all.ts';
import type { Pin } from './schema.ts';

// The parts of the pin that come from the graph.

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
 * The files that most of the product's code imports, each with the names that are taken from it
 * most.
 */
export function keyFiles({ edges, sources }: Graph): Pin['keyFiles'] {
  const isProduct = (path: string): boolean =>
    !isTestCode(path) && rolesOf(folderOf(path)).includes('source');
  // An import of a Go package has an edge to each of its files.
  const unitOf = (path: string): string =>
    languageOf(path)?.importsFolders ? `${displayFolder(folderOf(path))}/` : path;
  const incoming = new Map<string, Edge[]>();
  for (const edge of edges)
    if (sources.files.has(edge.to) && isProduct(edge.from) && unitOf(edge.to) !== unitOf(edge.from))
      append(incoming, unitOf(edge.to), edge);
  const importers = new Map(
    [...incoming].map(([path, list]) => [path, new Set(list.map(({ from }) => from)).size]),
  );
  return ranked(importers).map(([path, size]) => {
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
