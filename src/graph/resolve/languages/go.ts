import { folderOf, isInside, joinPath, nameOf } from '../../../base/paths.ts';
import { moduleName } from '../../../plugins/ecosystems/go.ts';
import { EXTERNAL, unresolved } from '../resolution.ts';
import type { Tree } from '../tree.ts';
import type { LanguageResolver } from './context.ts';

/** The files that make up the package in a folder. */
export function goPackage(tree: Tree, folder: string): string[] {
  return tree
    .filesIn(folder)
    .filter((path) => folderOf(path) === folder && path.endsWith('.go') && !path.endsWith('_test.go'));
}

/** An import names a package, so it leads to every file of that. */
export const go: LanguageResolver = ({ tree, manifests }) => {
  const modules = [...manifests]
    .filter(([path]) => nameOf(path) === 'go.mod')
    .map(([path, text]) => ({ folder: folderOf(path), name: moduleName(text) ?? '\0' }));
  return (from, { specifier }) => {
    const [module] = modules
      .filter(({ name }) => specifier === name || specifier.startsWith(`${name}/`))
      .sort(
        (a, b) => b.name.length - a.name.length || Number(isInside(b.folder, from)) - Number(isInside(a.folder, from)),
      );
    if (!module) return EXTERNAL;
    const files = goPackage(tree, joinPath(module.folder, specifier.slice(module.name.length)));
    return files.length > 0 ? { outcome: 'several', files } : unresolved('no such package');
  };
};
