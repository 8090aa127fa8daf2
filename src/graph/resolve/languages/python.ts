import { memoize, once } from '../../../base/collections.ts';
import { isFixture } from '../../../base/file-roles.ts';
import { childOf, folderOf, foldersUpFrom, joinPath, nameOf } from '../../../base/paths.ts';
import { submodule } from '../../../languages/symbols.ts';
import { EXTERNAL, type Resolution, unresolved } from '../resolution.ts';
import { type LanguageResolver, nearestTo } from './context.ts';

const PROJECT_FILE = /^(pyproject\.toml|setup\.py|setup\.cfg)$/;

/** No sys.path is known, so the places where one usually points are tried, nearest first. */
export const python: LanguageResolver = ({ tree }) => {
  const initOf = (folder: string): string | undefined => tree.find(childOf(folder, '__init__.py'));
  const moduleAt = (path: string): string | undefined => initOf(path) ?? tree.find(`${path}.py`);
  const withSource = (folder: string): string[] => [folder, childOf(folder, 'src')];

  /** A folder inside a package is never a root: its `types.py` is not what `import types` means. */
  const rootsAround = memoize((folder: string) => {
    const above = [...foldersUpFrom(folder)];
    return above.slice(above.findLastIndex((each) => each !== '' && initOf(each)) + 1).flatMap(withSource);
  });
  const projectRoots = once(() =>
    [
      ...new Set(
        tree
          .filesIn('')
          .filter((path) => PROJECT_FILE.test(nameOf(path)) && !isFixture(path))
          .map(folderOf),
      ),
    ].flatMap(withSource),
  );

  const at = (root: string, parts: string[], specifier: string, name = '*'): Resolution | undefined => {
    const path = joinPath(root, parts.join('/'));
    const inner = name === '*' ? undefined : moduleAt(childOf(path, name));
    const file = inner ?? (parts.length === 0 ? initOf(path) : moduleAt(path));
    if (!file) return undefined;
    const parents = [...foldersUpFrom(folderOf(file))]
      .filter((folder) => folder.length > root.length)
      .flatMap((folder) => initOf(folder) ?? []);
    return {
      outcome: 'found',
      file,
      parents: parents.filter((parent) => parent !== file),
      ...(inner && { module: submodule(specifier, name) }),
    };
  };

  return (from, { specifier, names: [name] = [] }) => {
    const dots = specifier.length - specifier.replace(/^\.+/, '').length;
    const parts = specifier.slice(dots).split('.').filter(Boolean);
    if (dots > 0)
      return (
        at(joinPath(folderOf(from), '../'.repeat(dots - 1)), parts, specifier, name) ?? unresolved('no such module')
      );

    const [top = ''] = parts;
    for (const root of rootsAround(folderOf(from))) {
      const found = at(root, parts, specifier, name);
      // A script named like the package that it imports means the package.
      if (found?.outcome === 'found' && (found.file !== from || parts.length > 1 || initOf(childOf(root, top))))
        return found;
      if (!found && initOf(childOf(root, top)))
        return tree.hasFolder(joinPath(root, parts.join('/'))) ? EXTERNAL : unresolved('no such module');
    }
    // Of another project only its packages are installed, not the loose scripts beside them.
    const elsewhere = projectRoots()
      .filter((root) => tree.hasFolder(childOf(root, top)) || nameOf(root) === 'src')
      .flatMap((root) => at(root, parts, specifier, name) ?? []);
    const file = nearestTo(
      from,
      elsewhere.map((found) => (found.outcome === 'found' && found.file) || ''),
    );
    return elsewhere.find((found) => found.outcome === 'found' && found.file === file) ?? EXTERNAL;
  };
};
