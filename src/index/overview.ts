import { append, compareText, increment, ranked, recordOf, sortedUnique, textOf } from '../base/collections.ts';
import { isTestCode } from '../base/file-roles.ts';
import { isOwnFile } from '../base/own-files.ts';
import { displayFolder, folderOf, foldersUpFrom } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import type { Snapshot } from '../git/snapshot.ts';
import type { Edge } from '../graph/edges.ts';
import type { Graph } from '../graph/graph.ts';
import type { Package } from '../graph/packages.ts';
import { languageOf } from '../languages/dialects.ts';
import type { Pin } from './schema.ts';
import { rolesOf } from './structure.ts';

// The parts of the pin that come from the graph.

const FOLDERS_LISTED = 24;
const KEY_FILES_LISTED = 12;
const NAMES_PER_KEY_FILE = 3;

export function countFiles({ entries }: Snapshot, { sources }: Graph): { files: number; languages: Pin['languages'] } {
  const paths = [...entries.values()]
    .filter(({ path, kind }) => kind === 'file' && !isOwnFile(path))
    .map(({ path }) => path);
  const counts = new Map<string, number>();
  for (const path of paths) {
    const language = languageOf(path);
    if (language && !sources.skipReason(path)) increment(counts, language);
  }
  return { files: paths.length, languages: ranked(counts).map(([name, files]) => ({ name, files })) };
}

/** The product's packages first, then examples and the like; larger ones first. */
export function describePackages({ packages, sources, edges }: Graph): Pin['packages'] {
  const sizes = new Map<Package | undefined, number>();
  for (const path of sources.files.keys()) increment(sizes, packages.ownerOf(path));
  const imported = new Map<Package | undefined, string[]>();
  for (const { from, to } of edges) {
    const [importer, target] = [packages.ownerOf(from), packages.ownerOf(to)];
    if (target && importer !== target && !isTestCode(from)) append(imported, importer, target.label);
  }
  const isProduct = ({ path }: { path: string }): number => Number(path === '.' || rolesOf(path).includes('source'));
  return packages.all
    .filter(({ standsAlone }) => standsAlone)
    .map((item) => {
      const version = textOf(item.manifest.version);
      const dependencies = Object.entries(recordOf(item.manifest.dependencies)).sort(([a], [b]) => compareText(a, b));
      return {
        path: displayFolder(item.folder),
        name: item.label,
        ...(version !== undefined && { version }),
        files: sizes.get(item) ?? 0,
        dependsOn: sortedUnique(imported.get(item) ?? []),
        dependencies: Object.fromEntries(dependencies.map(([name, range]) => [name, redact(String(range))])),
      };
    })
    .sort((a, b) => isProduct(b) - isProduct(a) || b.files - a.files || compareText(a.path, b.path));
}

/** The largest folders, without those that only hold one other folder or that the list of packages covers. */
export function largestFolders({ sources, packages }: Graph): Pin['folders'] {
  const sizes = new Map<string, number>();
  for (const path of sources.files.keys()) for (const folder of foldersUpFrom(folderOf(path))) increment(sizes, folder);
  const mereParents = new Set(
    [...sizes]
      .filter(([folder, size]) => folder !== '' && sizes.get(folderOf(folder)) === size)
      .map(([folder]) => folderOf(folder)),
  );
  const isInsideSideline = (folder: string): boolean =>
    !rolesOf(folderOf(folder)).includes('source') && !mereParents.has(folderOf(folder));
  return ranked(sizes)
    .filter(
      ([folder]) =>
        folder !== '' && !mereParents.has(folder) && !packages.at(folder)?.standsAlone && !isInsideSideline(folder),
    )
    .slice(0, FOLDERS_LISTED)
    .map(([path, files]) => ({ path, files }));
}

/** The files that most of the product's code imports, each with the names that are taken from it most. */
export function keyFiles({ edges, sources }: Graph): Pin['keyFiles'] {
  const isProduct = (path: string): boolean => !isTestCode(path) && rolesOf(folderOf(path)).includes('source');
  const incoming = new Map<string, Edge[]>();
  for (const edge of edges) if (sources.files.has(edge.to) && isProduct(edge.from)) append(incoming, edge.to, edge);
  const importers = new Map([...incoming].map(([path, list]) => [path, new Set(list.map(({ from }) => from)).size]));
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
