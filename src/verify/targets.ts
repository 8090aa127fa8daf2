import { groupBy } from '../base/collections.ts';
import { folderOf, foldersUpFrom, joinPath, nameOf } from '../base/paths.ts';
import { loadIgnoreTest } from '../code/texts.ts';
import { perProject } from '../project/project.ts';
import type { Mention } from './mentions.ts';

/** `unclear` is what may be no path of this repository, and so is not judged. */
export type Target =
  { kind: 'file' | 'folder'; path: string } | { kind: 'missing' | 'ambiguous' | 'unclear' };

/** `home` is the folder of the document, where it lies in the repository. */
export const loadTargetFinder = perProject(
  async (project): Promise<(mention: Mention, home?: string) => Target> => {
    const { entries } = project.snapshot;
    const paths = [...entries.keys()];
    const folders = new Set(paths.flatMap((path) => [...foldersUpFrom(folderOf(path))]));
    const byName = groupBy([...paths, ...folders], nameOf);
    const isIgnored = await loadIgnoreTest(project);
    const existing = (path: string): Target => ({
      kind: entries.has(path) ? 'file' : 'folder',
      path,
    });

    return ({ path: written, form }, home) => {
      const isFromHome =
        (form === 'link' || (written.startsWith('.') && /^\.\.?\//.test(written))) &&
        !written.startsWith('/');
      const starts = isFromHome ? [home ?? '', ...(form === 'link' ? [] : [''])] : ['', home ?? ''];
      const candidates = starts.map((start) => joinPath(start, written));
      const found = candidates.find((path) => entries.has(path) || folders.has(path));
      if (found !== undefined) return existing(found);

      const isOutOfSight = (path: string): boolean =>
        path.startsWith('..') ||
        isIgnored(path) ||
        isIgnored(`${path}/`) ||
        path.startsWith('.toolkit/local') ||
        [...foldersUpFrom(folderOf(path))].some((folder) => entries.has(folder));
      if (form !== 'citation' && candidates.some(isOutOfSight)) return { kind: 'unclear' };
      // A site's pages link to one another by address, not by file.
      if (form === 'link')
        return { kind: /^[^/].*\.(?!html?$)\w+$/.test(written) ? 'missing' : 'unclear' };

      // Writers leave out the folders that a path starts with.
      const ending = `/${joinPath('', written)}`;
      const [only, ...others] = (byName.get(nameOf(ending)) ?? []).filter((path) =>
        path.endsWith(ending),
      );
      if (only !== undefined && others.length === 0) return existing(only);
      if (only !== undefined) return { kind: form === 'citation' ? 'ambiguous' : 'unclear' };
      const [top = '', ...rest] = ending.slice(1).split('/');
      const startsHere =
        rest.length > 0 &&
        !/^[./]*\//.test(written) &&
        starts.some((start) => folders.has(joinPath(start, top)));
      return { kind: form === 'citation' || startsHere ? 'missing' : 'unclear' };
    };
  },
);
