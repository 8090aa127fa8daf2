import { perObject } from '../../base/collections.ts';
import { EDGE_KINDS, type FileFacts } from '../../plugins/languages/facts.ts';
import { perCode } from '../../project/project.ts';
import { loadSources } from '../sources.ts';
import { type FileEdges, loadEdgeFinder } from './edges.ts';
import { loadErasure } from './erasure.ts';
import { loadLayout } from './layout.ts';
import { successorLists } from './strong-groups.ts';

/** `implicit` marks what the language brings in unasked. Those come after a file's own edges. */
const KINDS = [...EDGE_KINDS, 'implicit'] as const;

const KIND_BITS = 3;
const KIND_MASK = 2 ** KIND_BITS - 1;

export type BoneKind = (typeof KINDS)[number];

/**
 * The graph as numbers, without lines or names. It is small enough to be loaded whole, and says which few files a
 * question needs the edges of.
 */
export interface Skeleton {
  /** Every file of the snapshot. The other fields name a file by its position here. */
  paths: string[];
  /** What the files import, each a target and a kind in one number. */
  bones: Int32Array;
  /** The bones of file `n` are those from `starts[n]` up to `starts[n + 1]`. */
  starts: Int32Array;
  /** The files with an unresolved import or a warning. */
  troubled: number[];
}

/** The skeleton of some snapshot of this layout, and what it takes to bring it to another. */
interface Stored extends Pick<Skeleton, 'troubled'> {
  bones: string;
  starts: string;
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
  { bones, starts }: Skeleton,
  visit: (from: number, to: number, kind: BoneKind, at: number) => void,
  isWanted?: (from: number) => boolean,
): void {
  for (let from = 0; from < starts.length - 1; from++) {
    if (isWanted?.(from) === false) continue;
    const first = starts[from] as number;
    const end = starts[from + 1] as number;
    for (let next = first; next < end; next++) {
      const bone = bones[next] as number;
      visit(from, bone >> KIND_BITS, KINDS[bone & KIND_MASK] as BoneKind, next - first);
    }
  }
}

function pack(numbers: Int32Array): string {
  return Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength).toString('base64');
}

function unpack(text: string): Int32Array {
  return new Int32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);
}

/** The skeleton with the bones of `files`, which are in order, worked out anew. */
function mend(old: Skeleton, files: readonly number[], edgesOf: (path: string) => FileEdges): Skeleton {
  if (files.length === 0) return old;
  const { paths } = old;
  const found = files.map((file) => edgesOf(paths[file] as string));
  const positions = new Map<string, number>();
  let added = 0;
  for (const { edges, implicit } of found) {
    for (const { to } of [...edges, ...implicit]) positions.set(to, -1);
    added += edges.length + implicit.length;
  }
  for (let at = 0; at < paths.length; at++)
    if (positions.has(paths[at] as string)) positions.set(paths[at] as string, at);

  const [bones, starts] = [new Int32Array(old.bones.length + added), new Int32Array(paths.length + 1)];
  const troubled = new Set(old.troubled);
  let length = 0;
  const add = (to: string, kind: BoneKind): void => {
    bones[length++] = ((positions.get(to) as number) << KIND_BITS) | KINDS.indexOf(kind);
  };
  for (let file = 0, next = 0; file < paths.length; starts[++file] = length) {
    if (file !== files[next]) {
      for (let at = old.starts[file] as number; at < (old.starts[file + 1] as number); at++)
        bones[length++] = old.bones[at] as number;
      continue;
    }
    const { edges, implicit, unresolved, warnings } = found[next++] as FileEdges;
    for (const { to, kind } of edges) add(to, kind);
    for (const { to } of implicit) add(to, 'implicit');
    if (unresolved.length + warnings.length > 0) troubled.add(file);
    else troubled.delete(file);
  }
  return { paths, bones: bones.subarray(0, length), starts, troubled: [...troubled] };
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
      return mend(
        { paths, bones: unpack(stored.bones), starts: unpack(stored.starts), troubled: stored.troubled },
        changed,
        edgesOf,
      );
    }
  }
  const read = [...ids.keys()].filter((file) => ids[file] !== '');
  const built = mend(
    { paths, bones: new Int32Array(), starts: new Int32Array(paths.length + 1), troubled: [] },
    read,
    edgesOf,
  );
  const namesFollowed = [...erasure.namesFollowed];
  table.set('all', {
    bones: pack(built.bones),
    starts: pack(built.starts),
    troubled: built.troubled,
    ids,
    constEnums,
    namesFollowed,
  });
  return built;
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
  const importing = new Int32Array(skeleton.bones.length);
  for (let at = 0; at < paths.length; at++) importing.fill(at, skeleton.starts[at], skeleton.starts[at + 1]);
  const { starts, targets } = successorLists(paths.length, {
    froms: skeleton.bones.map((bone) => bone >> KIND_BITS),
    tos: importing,
  });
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
