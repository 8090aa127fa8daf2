import { append, memoize, once } from '../base/collections.ts';
import { childOf, folderOf, foldersUpFrom, nameOf } from '../base/paths.ts';
import { isLoad, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { eachLink, pathAt } from '../code/graph/packed.ts';
import { strongGroups } from '../code/graph/strong-groups.ts';
import { languageOf } from '../plugins/languages/all.ts';
import { perCode } from '../project/project.ts';

/**
 * A tangle is a set of files that can all load one another. It is wider than a cycle: it also has
 * the packages that Python loads unasked, and the imports in functions, which a module may call as
 * it loads. Only a member of a tangle can read another file's name too early.
 */
export interface Tangles {
  all: string[][];
  /** The same list for every member. A file that is in none is alone in its own. */
  around(path: string): string[];
  /** The Python packages around a file, which load before it. The nearest comes first. */
  packagesOf(path: string): string[];
  /** The files that loading this one may load. */
  mayLoad(path: string): string[];
  mayBeLoadedBy(path: string): string[];
  /** Those that it always imports, in order. */
  loads(path: string): string[];
}

export function hasKnownLoadOrder(path: string): boolean {
  return languageOf(path)?.loading !== undefined;
}

export const loadTangles = perCode(async (project): Promise<Tangles> => {
  const [{ packed, sources }, edgesOf] = await Promise.all([
    loadGraph(project),
    loadEdgeFinder(project),
  ]);
  // `import()` waits for the load to end. `require` and Python's `import` do not.
  const runsAtOnce = (path: string, at: number): boolean => {
    const edge = edgesOf(path).edges[at];
    return (sources.factsOf(path)?.imports ?? []).some(
      ({ line, via }) => line === edge?.line && via === 'require',
    );
  };
  const isFollowed = packed.paths.map(hasKnownLoadOrder);
  const froms: number[] = [];
  const tos: number[] = [];
  eachLink(packed, (from, to, kind, at) => {
    if (!isFollowed[from] || !isFollowed[to] || kind === 'type' || kind === 'asset') return;
    const path = pathAt(packed, from);
    if (kind === 'deferred' && languageOf(path)?.loading?.hasAsyncImports && !runsAtOnce(path, at))
      return;
    froms.push(from);
    tos.push(to);
  });
  const packageFiles = new Map(
    packed.paths.flatMap((path, file) => (isPackageFile(path) ? [[path, file]] : [])),
  );
  const packagesOf = (path: string): string[] =>
    packageFilesAbove(path).filter((file) => packageFiles.has(file));
  for (const [from, path] of packageFiles.size > 0 ? packed.paths.entries() : []) {
    const to = packageFiles.get(packagesOf(path)[0] ?? '');
    if (to === undefined) continue;
    froms.push(from);
    tos.push(to);
  }

  const groupOf = strongGroups(packed.paths.length, {
    froms: Int32Array.from(froms),
    tos: Int32Array.from(tos),
  });
  const members = new Map<number | undefined, string[]>();
  for (const file of new Set(
    froms.filter((from, link) => groupOf[from] === groupOf[tos[link] ?? -1]),
  ))
    append(members, groupOf[file], pathAt(packed, file));
  const all = [...members.values()].map((tangle) => tangle.sort());
  const byMember = new Map(all.flatMap((tangle) => tangle.map((path) => [path, tangle])));

  const neighbours = (starts: number[], ends: number[]): ((path: string) => string[]) => {
    const lists = once(() => {
      const byPath = new Map<string, string[]>();
      for (const [link, file] of starts.entries())
        append(byPath, pathAt(packed, file), pathAt(packed, ends[link] ?? -1));
      return byPath;
    });
    return (path) => lists().get(path) ?? [];
  };
  return {
    all,
    around: memoize((path: string) => byMember.get(path) ?? [path]),
    packagesOf,
    mayLoad: neighbours(froms, tos),
    mayBeLoadedBy: neighbours(tos, froms),
    loads: memoize((path: string) =>
      edgesOf(path)
        .edges.filter(isLoad)
        .map(({ to }) => to),
    ),
  };
});

export function isPackageFile(path: string): boolean {
  return languageOf(path)?.importsAreExports?.packageFile === nameOf(path);
}

/** Whether they exist or not. The repository's root is never imported as a package. */
function packageFilesAbove(path: string): string[] {
  const name = languageOf(path)?.importsAreExports?.packageFile;
  if (name === undefined) return [];
  const folders = [...foldersUpFrom(folderOf(path))].filter((folder) => folder !== '');
  return folders.map((folder) => childOf(folder, name)).filter((file) => file !== path);
}
