import { perObject } from '../base/collections.ts';
import { EDGE_KINDS, type FileFacts } from '../languages/facts.ts';
import { perCode } from '../project/project.ts';
import { loadEdgeFinder } from './edges.ts';
import { loadErasure } from './erasure.ts';
import { loadLayout } from './resolve/layout.ts';
import { loadSources } from './sources.ts';
import { successorLists } from './strong-groups.ts';

/** `implicit` marks what the language brings in unasked. Those come after a file's own edges. */
const KINDS = [...EDGE_KINDS, 'implicit'] as const;

export type BoneKind = (typeof KINDS)[number];

/** A target and a kind in one number. */
type Bone = number;

/**
 * The graph as numbers, without lines or names. It is small enough to be loaded whole, and says which few files a
 * question needs the edges of.
 */
export interface Skeleton {
  /** Every file of the snapshot. The other fields name a file by its position here. */
  paths: string[];
  /** What each hand-written or generated file imports. */
  bones: Bone[][];
  /** The files with an unresolved import or a warning. */
  troubled: number[];
}

/** The skeleton of some snapshot of this layout, and what it takes to bring it to another. */
interface Stored extends Omit<Skeleton, 'paths'> {
  /** The blob id of each file, or '' where it has no facts. */
  ids: string[];
  constEnums: string;
  namesFollowed: string[];
}

/** Past this share of changed files the stored skeleton is replaced, so that later runs have less to mend. */
const MOST_MENDED_SHARE = 0.02;
const FEW_FILES = 50;

/** `at` is the position among the file's edges. */
export function eachBone(
  { bones }: Skeleton,
  visit: (from: number, to: number, kind: BoneKind, at: number) => void,
): void {
  for (let from = 0; from < bones.length; from++) {
    const own = bones[from] as Bone[];
    for (let at = 0; at < own.length; at++) {
      const bone = own[at] as Bone;
      visit(from, (bone / KINDS.length) | 0, KINDS[bone % KINDS.length] as BoneKind, at);
    }
  }
}

export const loadSkeleton = perCode(async (project): Promise<Skeleton> => {
  const [{ key, paths }, sources, edgesOf, erasure] = await Promise.all([
    loadLayout(project),
    loadSources(project),
    loadEdgeFinder(project),
    loadErasure(project),
  ]);
  const ids = paths.map((path) =>
    sources.files.has(path) || sources.generated.has(path) ? (project.snapshot.entries.get(path)?.id ?? '') : '',
  );
  const mend = (from: Omit<Skeleton, 'paths'>, files: readonly number[]): Omit<Skeleton, 'paths'> => {
    const [bones, troubled] = [from.bones.slice(), new Set(from.troubled)];
    const targets = new Set<string>();
    for (const file of files) {
      const { edges, implicit } = edgesOf(paths[file] as string);
      for (const { to } of [...edges, ...implicit]) targets.add(to);
    }
    const positions = new Map<string, number>();
    paths.forEach((path, at) => {
      if (targets.has(path)) positions.set(path, at);
    });
    const boneTo = (to: string, kind: BoneKind): Bone =>
      (positions.get(to) as number) * KINDS.length + KINDS.indexOf(kind);
    for (const file of files) {
      const { edges, implicit, unresolved, warnings } = edgesOf(paths[file] as string);
      bones[file] = [
        ...edges.map(({ to, kind }) => boneTo(to, kind)),
        ...implicit.map(({ to }) => boneTo(to, 'implicit')),
      ];
      if (unresolved.length + warnings.length > 0) troubled.add(file);
      else troubled.delete(file);
    }
    return { bones, troubled: [...troubled] };
  };

  const table = project.cache.tableAmong<Stored>('skeletons', key);
  const stored = table.get('all');
  const constEnums = [...erasure.constEnums].sort().join();
  if (stored?.constEnums === constEnums) {
    const changed: number[] = [];
    for (let file = 0; file < ids.length; file++) if (ids[file] !== stored.ids[file]) changed.push(file);
    const followed = new Set(stored.namesFollowed);
    const sparesOthers = (file: number): boolean => {
      const [path, formerId] = [paths[file] as string, stored.ids[file] as string];
      const before = formerId === '' ? undefined : sources.formerFacts(path, formerId);
      if (formerId !== '' && !before) return false;
      return decisiveExports(before, followed) === decisiveExports(sources.factsOf(path), followed);
    };
    if (changed.length <= Math.max(FEW_FILES, ids.length * MOST_MENDED_SHARE) && changed.every(sparesOthers)) {
      return { paths, ...mend(stored, changed) };
    }
  }
  const read = [...ids.keys()].filter((file) => ids[file] !== '');
  const built = mend({ bones: ids.map(() => []), troubled: [] }, read);
  table.set('all', { ...built, ids, constEnums, namesFollowed: [...erasure.namesFollowed] });
  return { paths, ...built };
});

/** All of one file that the edges of another depend on: whether a name that it takes is a type or a value. */
function decisiveExports(facts: FileFacts | undefined, followed: ReadonlySet<string>): string {
  const decisive = facts?.exports.filter(({ name }) => (name === '*' ? followed.size > 0 : followed.has(name))) ?? [];
  return JSON.stringify(decisive.map(({ name, kind, from }) => [name, kind, from]));
}

/** The skeleton read backwards. */
export const importerFinder = perObject((skeleton: Skeleton): ((path: string) => string[]) => {
  const { paths } = skeleton;
  const positions = new Map<string, number>();
  for (let at = 0; at < paths.length; at++) positions.set(paths[at] as string, at);
  const { starts, targets } = successorLists(paths.length, (link) => eachBone(skeleton, (from, to) => link(to, from)));
  return (path) => {
    const file = positions.get(path);
    const importers: string[] = [];
    if (file === undefined) return importers;
    for (let at = starts[file] as number; at < (starts[file + 1] as number); at++) {
      if (at === starts[file] || targets[at] !== targets[at - 1])
        importers.push(paths[targets[at] as number] as string);
    }
    return importers;
  };
});

/** The files themselves, and all that import them however indirectly. */
export function reachOf(importersOf: (path: string) => Iterable<string>, start: Iterable<string>): Set<string> {
  const reached = new Set(start);
  for (const path of reached) for (const from of importersOf(path)) reached.add(from);
  return reached;
}
