import { childOf, folderOf, foldersUpFrom, joinPath, nameOf } from '../../../base/paths.ts';
import { crateOf } from '../../ecosystems/cargo.ts';
import type { Resolution } from '../resolution.ts';
import { EXTERNAL, unresolved } from '../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../resolver.ts';
import { nearestTo } from '../resolver.ts';
import { DECLARES_MODULE } from './spelling.ts';

/** The modules of these files lie beside them. Those of `a.rs` lie in the folder `a`. */
const OWN_THEIR_FOLDER = ['mod.rs', 'lib.rs', 'main.rs', 'build.rs'];
const TARGET_FOLDERS = ['bin', 'tests', 'examples', 'benches'];

/** A module is known by the folder in which its children lie. */
export function rustResolver({ tree, manifests }: Surroundings): LanguageResolver {
  const crates = new Map(
    [...manifests]
      .filter(([path]) => nameOf(path) === 'Cargo.toml')
      .map(([path, text]) => [folderOf(path), crateOf(text)]),
  );
  const libraries = [...crates].flatMap(([folder, crate]) =>
    crate ? [{ name: crate.name, root: joinPath(folder, crate.root) }] : [],
  );
  const libraryRoots = new Set(libraries.map(({ root }) => root));
  const libraryIn = new Map(libraries.map(({ root }) => [folderOf(root), tree.find(root)]));
  const crateRootIn = (folder: string): string | undefined =>
    libraryIn.get(folder) ??
    tree.find(childOf(folder, 'lib.rs')) ??
    tree.find(childOf(folder, 'main.rs'));
  const fileOf = (module: string): string | undefined =>
    tree.find(`${module}.rs`) ?? tree.find(childOf(module, 'mod.rs')) ?? crateRootIn(module);

  /** The rest of a path names things inside the last file that exists. */
  function deepestFile(module: string, parts: string[], leastParts = 0): string | undefined {
    for (let length = parts.length; length >= leastParts; length--) {
      const file = fileOf(joinPath(module, parts.slice(0, length).join('/')));
      if (file) return file;
    }
    return undefined;
  }

  /**
   * Each file in a folder such as `tests` is a crate of its own, unless that folder is itself a
   * module.
   */
  function isOwnCrate(file: string): boolean {
    const folder = folderOf(file);
    if (`/${folder}`.endsWith('/src/bin')) return true;
    if (!TARGET_FOLDERS.includes(nameOf(folder))) return false;
    return manifests.has(joinPath(folder, '../Cargo.toml')) || !fileOf(folder);
  }

  function moduleOf(file: string): string {
    const ownsFolder =
      OWN_THEIR_FOLDER.includes(nameOf(file)) || libraryRoots.has(file) || isOwnCrate(file);
    return ownsFolder ? folderOf(file) : file.slice(0, -'.rs'.length);
  }

  /** The folder of the library that a file means by a name. */
  function libraryFolder(from: string, written: string): string | undefined {
    const own = [...foldersUpFrom(folderOf(from))].find((folder) => crates.has(folder));
    const meant = crates.get(own ?? '')?.renamed.get(written) ?? written;
    const roots = libraries.filter(({ name }) => name === meant).map(({ root }) => root);
    const root = nearestTo(from, roots) ?? roots.at(-1);
    return root && folderOf(root);
  }

  function usedFile(from: string, parts: string[]): string | undefined {
    const [first = '', ...rest] = parts;
    const own = moduleOf(from);
    if (first === 'crate') {
      const crate = [...foldersUpFrom(folderOf(from))].find(crateRootIn);
      return deepestFile(crate ?? folderOf(from), rest);
    }
    if (first === 'self') return deepestFile(own, rest, 1);
    const levelsUp = parts.filter((part) => part === 'super').length;
    if (levelsUp > 0)
      return deepestFile(joinPath(own, '../'.repeat(levelsUp)), parts.slice(levelsUp));
    const otherCrate = libraryFolder(from, first);
    return (
      deepestFile(own, parts, 1) ??
      (otherCrate === undefined ? undefined : deepestFile(otherCrate, rest))
    );
  }

  function resolve(from: string, { specifier, via }: ImportRequest): Resolution {
    if (via === 'path')
      return found(tree.find(joinPath(folderOf(from), specifier))) ?? unresolved('no such file');
    if (specifier.startsWith(DECLARES_MODULE)) {
      const child = specifier.slice(DECLARES_MODULE.length).replaceAll('::', '/');
      return found(fileOf(joinPath(moduleOf(from), child))) ?? unresolved('no such module');
    }
    return found(usedFile(from, specifier.split('::').filter(Boolean))) ?? EXTERNAL;
  }
  return { resolve };
}

/** As `several`, since a path that leads back to the importer is no edge. */
function found(file: string | undefined): Resolution | undefined {
  return file ? { outcome: 'several', files: [file] } : undefined;
}
