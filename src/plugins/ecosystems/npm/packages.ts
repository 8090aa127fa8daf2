import { memoize, recordOf, stringsIn, textOf } from '../../../base/collections.ts';
import type { PathTest } from '../../../base/globs.ts';
import { globListTest, globTest, withForwardSlashes } from '../../../base/globs.ts';
import { displayFolder, folderOf, foldersUpFrom, nameOf, pathWithin } from '../../../base/paths.ts';
import { isTestCode } from '../../file-roles.ts';

/** What a JSON or YAML file of settings holds. */
export type Manifest = Record<string, unknown>;

export interface Package {
  folder: string;
  name: string | undefined;
  manifest: Manifest;
  /** The folder of the workspace that lists it, or that it declares itself. */
  workspace: string | undefined;
  /** False for fixtures, templates and a package.json that only sets the module type. */
  standsAlone: boolean;
  /** Its name, or its folder where the name is absent or not unique. */
  label: string;
}

export interface Packages {
  /** Every package.json, in order of folder. */
  all: Package[];
  at(folder: string): Package | undefined;
  /** The packages around a folder, nearest first. */
  around(folder: string): Package[];
  /** The package that a person would say a file belongs to. */
  ownerOf(path: string): Package | undefined;
}

/** The files that declare packages and workspaces. */
export const WORKSPACE_FILES = new Set(['package.json', 'pnpm-workspace.yaml', 'lerna.json']);

const DEPENDENCY_FIELDS = [
  'dependencies',
  'devDependencies',
  'optionalDependencies',
  'peerDependencies',
];

/**
 * `manifests` are the workspace files by path, in order of folder. `isOurs` is false for those that
 * are left out.
 */
export function packagesFrom(
  manifests: Map<string, Manifest>,
  isOurs: (path: string) => boolean,
): Packages {
  const workspaces = workspaceTests(manifests);
  const all: Package[] = [];
  for (const [path, manifest] of manifests) {
    if (nameOf(path) !== 'package.json') continue;
    const folder = folderOf(path);
    const name = textOf(manifest.name);
    const enclosing = [...foldersUpFrom(folder)].filter(
      (root) => root !== folder && workspaces.has(root),
    );
    const listedBy = enclosing.find((root) => workspaces.get(root)?.(pathWithin(root, folder)));
    const workspace = listedBy ?? (workspaces.has(folder) ? folder : undefined);
    const isProject =
      enclosing.length === 0 &&
      (name !== undefined || workspace !== undefined) &&
      !isTestCode(path);
    const standsAlone = isOurs(path) && (folder === '' || listedBy !== undefined || isProject);
    all.push({ folder, name, manifest, workspace, standsAlone, label: '' });
  }
  assignLabels(all);

  const byFolder = new Map(all.map((item) => [item.folder, item]));
  const around = memoize((folder: string) =>
    [...foldersUpFrom(folder)].flatMap((above) => byFolder.get(above) ?? []),
  );
  return {
    all,
    at: (folder) => byFolder.get(folder),
    around,
    ownerOf: (path) => around(folderOf(path)).find((item) => item.standsAlone),
  };
}

/** For each workspace root, a test of whether it lists a folder. */
function workspaceTests(manifests: Map<string, Manifest>): Map<string, PathTest> {
  const patterns = new Map<string, string[]>();
  for (const [path, manifest] of manifests) {
    const declared = nameOf(path) === 'package.json' ? manifest.workspaces : manifest.packages;
    const listed = stringsIn(recordOf(declared).packages ?? declared);
    if (listed.length > 0)
      patterns.set(folderOf(path), [...(patterns.get(folderOf(path)) ?? []), ...listed]);
  }
  const compile = (pattern: string): PathTest =>
    globTest(
      withForwardSlashes(pattern)
        .replace(/^\.\/(?=.)/, '')
        .replace(/(?<=.)\/$/, ''),
    );
  return new Map([...patterns].map(([root, listed]) => [root, globListTest(listed, compile)]));
}

function assignLabels(all: Package[]): void {
  const seen = new Map<string | undefined, number>();
  for (const { name, standsAlone } of all)
    if (standsAlone) seen.set(name, (seen.get(name) ?? 0) + 1);
  for (const item of all)
    item.label = item.name && seen.get(item.name) === 1 ? item.name : displayFolder(item.folder);
}

/** The version or location that a package asks for under this name. */
export function declaredDependency({ manifest }: Package, name: string): string | undefined {
  for (const field of DEPENDENCY_FIELDS) {
    const declared = textOf(recordOf(manifest[field])[name]);
    if (declared !== undefined) return declared;
  }
  return undefined;
}
