import { once } from '../../base/collections.ts';
import { childOf, folderOf, foldersUpFrom, joinPath } from '../../base/paths.ts';
import type { Tree } from '../../plugins/languages/resolver.ts';
import { readSmallTexts } from '../../project/cache/texts.ts';
import type { Project } from '../../project/project.ts';

const MOST_LINKS = 40;

export async function loadTree({ snapshot, cache }: Project): Promise<Tree> {
  const { entries } = snapshot;
  const special = [...entries.values()].filter((entry) => entry.kind !== 'file');
  const links = await readSmallTexts(
    snapshot,
    special.filter((entry) => entry.kind === 'symlink'),
    cache,
  );
  const linkFolders = new Set([...links.keys()].map(folderOf));
  const files = once(() =>
    [...entries.values()]
      .filter((entry) => entry.kind === 'file')
      .map((entry) => entry.path)
      .sort(),
  );
  const byLowerCase = once(
    () =>
      new Map(
        files()
          .map((path) => [path.toLowerCase(), path] as const)
          .reverse(),
      ),
  );

  const realPath = (path: string): string | undefined => {
    const rest = path.split('/');
    let real = '';
    let followed = 0;
    for (let name = rest.shift(); name !== undefined; name = rest.shift()) {
      const next = childOf(real, name);
      const target = linkFolders.has(real) ? links.get(next) : undefined;
      if (target === undefined) {
        real = next;
        continue;
      }
      followed += 1;
      if (followed > MOST_LINKS || target.startsWith('/')) return undefined;
      // The target may lead through more links, so the walk starts again at the root.
      rest.unshift(...joinPath(real, target).split('/').filter(Boolean));
      real = '';
    }
    return real === '..' || real.startsWith('../') ? undefined : real;
  };
  const fileAt = (path: string | undefined): string | undefined => {
    const entry = path === undefined ? undefined : entries.get(path);
    return entry?.kind === 'file' ? entry.path : undefined;
  };
  const firstFrom = (prefix: string): number => {
    let low = 0;
    let high = files().length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((files()[middle] ?? '') < prefix) low = middle + 1;
      else high = middle;
    }
    return low;
  };

  return {
    find: (path) => fileAt(path) ?? (links.size > 0 ? fileAt(realPath(path)) : undefined),
    findIgnoringCase: (path) => byLowerCase().get(path.toLowerCase()),
    realPath,
    hasFolder: (folder) =>
      folder === '' || (files()[firstFrom(`${folder}/`)]?.startsWith(`${folder}/`) ?? false),
    isInSubmodule: (path) =>
      [...foldersUpFrom(path)].some((folder) => entries.get(folder)?.kind === 'submodule'),
    // `0` is the character after `/`.
    filesIn: (folder) =>
      folder === '' ? files() : files().slice(firstFrom(`${folder}/`), firstFrom(`${folder}0`)),
  };
}
