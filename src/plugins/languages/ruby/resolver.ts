import { groupBy } from '../../../base/collections.ts';
import { folderOf, isInside, joinPath, nameOf } from '../../../base/paths.ts';
import { EXTERNAL, type Resolution, unresolved } from '../resolution.ts';
import {
  type ImportRequest,
  type LanguageResolver,
  nearestTo,
  type Surroundings,
} from '../resolver.ts';

const SHARED_ROOT = /(^|\/)(lib|app\/\w+(\/concerns)?)$/;
const TEST_ROOTS = ['test', 'tests', 'spec'];

/** Whether Bundler, Rails or a test runner puts a folder on the load path of a file. */
function isOnLoadPath(folder: string, from: string): boolean {
  if (SHARED_ROOT.test(folder)) return true;
  return TEST_ROOTS.includes(nameOf(folder)) && isInside(folder, from);
}

export function rubyResolver({ tree }: Surroundings): LanguageResolver {
  const byName = groupBy(
    tree.filesIn('').filter((path) => path.endsWith('.rb')),
    nameOf,
  );

  function onLoadPath(from: string, path: string): string | undefined {
    const fitting = (byName.get(nameOf(path)) ?? []).filter(
      (file) =>
        file !== from &&
        file.endsWith(`/${path}`) &&
        isOnLoadPath(file.slice(0, -path.length - 1), from),
    );
    return nearestTo(from, fitting) ?? fitting[0];
  }

  function resolve(from: string, { specifier, via }: ImportRequest): Resolution {
    const path = specifier.endsWith('.rb') ? specifier : `${specifier}.rb`;
    // `require './a'` starts at the working folder, which is mostly the root.
    const file =
      via === 'path'
        ? (tree.find(joinPath(folderOf(from), path)) ??
          (path.startsWith('./') ? tree.find(joinPath('', path)) : undefined))
        : onLoadPath(from, path);
    if (file) return { outcome: 'several', files: [file] };
    return via === 'path' ? unresolved('no such file') : EXTERNAL;
  }
  return { resolve };
}
