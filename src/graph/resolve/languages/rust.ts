import { childOf, folderOf, foldersUpFrom, joinPath, nameOf } from '../../../base/paths.ts';
import { crateName } from '../../../plugins/ecosystems/cargo.ts';
import { EXTERNAL, type Resolution, unresolved } from '../resolution.ts';
import type { LanguageResolver } from './context.ts';

const OWNS_FOLDER = /(^|\/)(mod|lib|main|build|src\/bin\/[^/]+)\.rs$/;
const TARGET_FOLDER = /^(bin|tests|examples|benches)$/;

export const rust: LanguageResolver = ({ tree, manifests }) => {
  const crates = new Map(
    [...manifests]
      .filter(([path]) => nameOf(path) === 'Cargo.toml')
      .map(([path, text]) => [crateName(text), childOf(folderOf(path), 'src')]),
  );
  const rootIn = (folder: string): string | undefined =>
    tree.find(childOf(folder, 'lib.rs')) ?? tree.find(childOf(folder, 'main.rs'));
  /** A module is known by the folder in which its children lie. */
  const fileOf = (folder: string): string | undefined =>
    tree.find(`${folder}.rs`) ?? tree.find(childOf(folder, 'mod.rs')) ?? rootIn(folder);
  /** The rest of a path names things inside the last file that exists. */
  const deepest = (folder: string, parts: string[], least = 0): string | undefined => {
    for (let length = parts.length; length >= least; length--) {
      const file = fileOf(joinPath(folder, parts.slice(0, length).join('/')));
      if (file) return file;
    }
    return undefined;
  };

  /** Each file in these folders is a crate of its own, unless the folder is itself a module. */
  const isCrateRoot = (file: string): boolean =>
    TARGET_FOLDER.test(nameOf(folderOf(file))) &&
    (manifests.has(joinPath(file, '../../Cargo.toml')) || !fileOf(folderOf(file)));

  return (from, { specifier, via }) => {
    const found = (file: string | undefined, otherwise: Resolution): Resolution =>
      file ? { outcome: 'several', files: [file] } : otherwise;
    const own =
      OWNS_FOLDER.test(from) || isCrateRoot(from)
        ? folderOf(from)
        : childOf(folderOf(from), nameOf(from).slice(0, -'.rs'.length));
    if (via === 'path') return found(tree.find(joinPath(folderOf(from), specifier)), unresolved('no such file'));
    if (specifier.startsWith('mod '))
      return found(fileOf(joinPath(own, specifier.slice(4).replaceAll('::', '/'))), unresolved('no such module'));

    const parts = specifier.split('::').filter(Boolean);
    const [first = '', ...rest] = parts;
    if (first === 'crate')
      return found(deepest([...foldersUpFrom(folderOf(from))].find(rootIn) ?? folderOf(from), rest), EXTERNAL);
    if (first === 'self') return found(deepest(own, rest, 1), EXTERNAL);
    const ups = parts.filter((part) => part === 'super').length;
    if (ups > 0) return found(deepest(joinPath(own, '../'.repeat(ups)), parts.slice(ups)), EXTERNAL);
    const crate = crates.get(first);
    return found(deepest(own, parts, 1) ?? (crate === undefined ? undefined : deepest(crate, rest)), EXTERNAL);
  };
};
