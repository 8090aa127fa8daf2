import { groupBy, memoize, once } from '../../../base/collections.ts';
import {
  childOf,
  folderOf,
  foldersUpFrom,
  isInside,
  joinPath,
  nameOf,
} from '../../../base/paths.ts';
import { isFixture } from '../../file-roles.ts';
import { readPytestSettings } from '../../runners/pytest.ts';
import type { Resolution } from '../resolution.ts';
import { EXTERNAL, unresolved } from '../resolution.ts';
import type { ImportRequest, LanguageResolver, Surroundings } from '../resolver.ts';
import { nearestTo } from '../resolver.ts';
import { submodule } from '../symbols.ts';
import { isStandardModule } from './standard-modules.ts';

const PROJECT_FILES = ['pyproject.toml', 'setup.py', 'setup.cfg'];

type Found = Extract<Resolution, { outcome: 'found' }> & { file: string };

/** `from specifier import name`. A plain `import` has the name `*`. */
interface Wanted {
  specifier: string;
  /** Of the specifier, without its leading dots. */
  parts: string[];
  name: string;
}

/** No sys.path is known, so the places where one usually points are tried, nearest first. */
export function pythonResolver({ tree, manifests }: Surroundings): LanguageResolver {
  const initOf = (folder: string): string | undefined => tree.find(childOf(folder, '__init__.py'));
  const moduleAt = (path: string): string | undefined => initOf(path) ?? tree.find(`${path}.py`);
  const withSource = (folder: string): string[] => [folder, childOf(folder, 'src')];

  const addedByPytest = [...manifests]
    .filter(([, text]) => text.includes('pythonpath'))
    .flatMap(([path, text]) =>
      (readPytestSettings(path, text)?.listed('pythonpath') ?? []).map((written) => ({
        served: folderOf(path),
        root: joinPath(folderOf(path), written),
      })),
    );

  /** A folder inside a package is never a root: its `types.py` is not what `import types` means. */
  const rootsAround = memoize((folder: string) => {
    const above = [...foldersUpFrom(folder)];
    const outermostPackage = above.findLastIndex((each) => each !== '' && initOf(each));
    const added = addedByPytest.filter(({ served }) => isInside(served, `${folder}/`));
    return [
      ...above.slice(outermostPackage + 1).flatMap(withSource),
      ...added.map(({ root }) => root),
    ];
  });
  const projectRoots = once(() => {
    const manifests = tree
      .filesIn('')
      .filter((path) => PROJECT_FILES.includes(nameOf(path)) && !isFixture(path));
    return [...new Set(manifests.map(folderOf))].flatMap(withSource);
  });

  function findUnder(root: string, { specifier, parts, name }: Wanted): Found | undefined {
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
  }

  function findInOwnProject(from: string, wanted: Wanted): Resolution | undefined {
    const { parts } = wanted;
    for (const root of rootsAround(folderOf(from))) {
      const found = findUnder(root, wanted);
      const startsInPackage = initOf(childOf(root, parts[0] ?? '')) !== undefined;
      // A script named like the package that it imports means the package.
      if (found && (found.file !== from || parts.length > 1 || startsInPackage)) return found;
      if (found || !startsInPackage) continue;
      return tree.hasFolder(joinPath(root, parts.join('/')))
        ? EXTERNAL
        : unresolved('no such module');
    }
    return undefined;
  }

  /** Of another project only its packages are installed, not the loose scripts beside them. */
  function findInOtherProjects(from: string, wanted: Wanted): Found | undefined {
    const candidates = projectRoots()
      .filter(
        (root) => tree.hasFolder(childOf(root, wanted.parts[0] ?? '')) || nameOf(root) === 'src',
      )
      .flatMap((root) => findUnder(root, wanted) ?? []);
    const files = candidates.map(({ file }) => file);
    const nearest = nearestTo(from, files);
    return candidates.find(({ file }) => file === nearest);
  }

  /** The modules and packages that lie in no package, without `.py`. */
  const topsByName = once(() => {
    const tops = tree
      .filesIn('')
      .filter((path) => path.endsWith('.py') && !isFixture(path))
      .map((path) => (nameOf(path) === '__init__.py' ? folderOf(path) : path.slice(0, -3)))
      .filter((module) => !initOf(folderOf(module)));
    return groupBy(tops, nameOf);
  });

  /** Code may put any folder on `sys.path`. */
  function outside(wanted: Wanted): Resolution {
    const [first = ''] = wanted.parts;
    const tops = isStandardModule(first) ? [] : (topsByName().get(first) ?? []);
    const undeclared = tops.flatMap((top) => findUnder(folderOf(top), wanted)?.file ?? []);
    return undeclared.length > 0 ? { outcome: 'external', undeclared } : EXTERNAL;
  }

  function resolve(from: string, { specifier, names = [] }: ImportRequest): Resolution {
    const wanted = {
      specifier,
      parts: specifier.split('.').filter(Boolean),
      name: names[0] ?? '*',
    };
    let dots = 0;
    while (specifier[dots] === '.') dots += 1;
    if (dots === 0)
      return findInOwnProject(from, wanted) ?? findInOtherProjects(from, wanted) ?? outside(wanted);
    const root = joinPath(folderOf(from), '../'.repeat(dots - 1));
    return findUnder(root, wanted) ?? unresolved('no such module');
  }
  return { resolve };
}
