import { groupBy, memoize } from '../../../base/collections.ts';
import { folderOf, foldersUpFrom, joinPath } from '../../../base/paths.ts';
import { readProjectFile } from '../../ecosystems/msbuild.ts';
import type { Opening } from '../name-facts.ts';

/** A project is known by its folder. */
export interface Projects {
  /** Undefined for a file outside every project. */
  ownerOf(path: string): string | undefined;
  /** Whether the compiler has `to` at hand when it compiles `from`. */
  sees(from: string, to: string): boolean;
  /** The global usings that a project's files declare. */
  usingsOf(project: string): Opening[];
}

export function projectsIn(texts: ReadonlyMap<string, string>): Projects {
  const byFolder = groupBy(texts.keys(), folderOf);
  const isProject = (path: string): boolean => path.endsWith('.csproj');
  const ownerOfFolder = memoize((folder: string) =>
    [...foldersUpFrom(folder)].find((above) => byFolder.get(above)?.some(isProject)),
  );
  const ownerOf = (path: string): string | undefined => ownerOfFolder(folderOf(path));
  const read = memoize((path: string) => readProjectFile(texts.get(path) ?? '', folderOf(path)));
  /** Its own file, and the Directory.Build files at and above it. */
  const filesOf = (project: string): ReturnType<typeof read>[] =>
    [...foldersUpFrom(project)]
      .flatMap((folder) =>
        (byFolder.get(folder) ?? []).filter((path) => folder === project || !isProject(path)),
      )
      .map(read);

  /** Undefined where a reference cannot be told, so that any project may be meant. */
  const reachOf = memoize((start: string): Set<string> | undefined => {
    const reach = new Set([start]);
    for (const project of reach) {
      for (const { references, isOpen } of filesOf(project)) {
        if (isOpen) return undefined;
        for (const path of references) {
          const target = path.startsWith('/') ? joinPath('', path) : joinPath(project, path);
          if (!texts.has(target)) return undefined;
          reach.add(folderOf(target));
        }
      }
    }
    return reach;
  });

  return {
    ownerOf,
    sees(from, to) {
      const user = ownerOf(from);
      const owner = ownerOf(to);
      return user === undefined || owner === undefined || (reachOf(user)?.has(owner) ?? true);
    },
    usingsOf: (project) => filesOf(project).flatMap(({ usings }) => usings),
  };
}
