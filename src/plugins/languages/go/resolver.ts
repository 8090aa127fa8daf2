import { folderOf, isInside, joinPath, nameOf } from '../../../base/paths.ts';
import { moduleName } from '../../ecosystems/go.ts';
import type { Resolution } from '../resolution.ts';
import { EXTERNAL, unresolved } from '../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../resolver.ts';

/** An import names a package, so it leads to every file of that. */
export function goResolver({ tree, manifests }: Surroundings): LanguageResolver {
  const modules = [...manifests].flatMap(([path, text]) => {
    const name = nameOf(path) === 'go.mod' ? moduleName(text) : undefined;
    return name === undefined ? [] : [{ folder: folderOf(path), name }];
  });

  function packageIn(folder: string): string[] {
    return tree
      .filesIn(folder)
      .filter((path) => folderOf(path) === folder && path.endsWith('.go') && !isTest(path));
  }

  function resolve(from: string, { specifier }: ImportRequest): Resolution {
    const holdsImporter = ({ folder }: { folder: string }): number =>
      Number(isInside(folder, from));
    // The longest name wins, and among modules of one name the importer's own.
    const [module] = modules
      .filter(({ name }) => specifier === name || specifier.startsWith(`${name}/`))
      .sort((a, b) => b.name.length - a.name.length || holdsImporter(b) - holdsImporter(a));
    if (!module) return EXTERNAL;
    const files = packageIn(joinPath(module.folder, specifier.slice(module.name.length)));
    return files.length > 0 ? { outcome: 'several', files } : unresolved('no such package');
  }

  return { resolve, ownPackage: (path) => (isTest(path) ? packageIn(folderOf(path)) : []) };
}

function isTest(path: string): boolean {
  return path.endsWith('_test.go');
}
