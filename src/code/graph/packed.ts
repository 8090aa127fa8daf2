import { EDGE_KINDS } from '../../plugins/languages/facts.ts';
import type { FileEdges } from './edges.ts';

/** `implicit` marks what the language brings in unasked. Those come after a file's own edges. */
const KINDS = [...EDGE_KINDS, 'implicit'] as const;

const KIND_BITS = 3;
const KIND_MASK = 2 ** KIND_BITS - 1;

export type LinkKind = (typeof KINDS)[number];

/**
 * The import graph as adjacency lists in two flat arrays, without lines or names. It is small
 * enough to be loaded whole, and says which few files a question needs the full edges of.
 */
export interface PackedGraph {
  /** Every file of the snapshot. The other fields name a file by its position here. */
  paths: string[];
  /** One number for each edge: its target, with its kind in the lowest bits. */
  links: Int32Array;
  /** The links of file `n` are those from `starts[n]` up to `starts[n + 1]`. */
  starts: Int32Array;
  /** The files with an unresolved or undeclared import, or a warning. */
  troubled: number[];
}

export function emptyGraph(paths: string[]): PackedGraph {
  return { paths, links: new Int32Array(), starts: new Int32Array(paths.length + 1), troubled: [] };
}

export function pathAt({ paths }: PackedGraph, file: number): string {
  return paths[file] ?? '';
}

export function targetOf(link: number): number {
  return link >> KIND_BITS;
}

/** `at` is the position among the file's edges. */
export function eachLink(
  { links, starts }: PackedGraph,
  visit: (from: number, to: number, kind: LinkKind, at: number) => void,
  isWanted?: (from: number) => boolean,
): void {
  for (let from = 0; from < starts.length - 1; from++) {
    if (isWanted?.(from) === false) continue;
    const first = starts[from] ?? 0;
    const end = starts[from + 1] ?? 0;
    for (let next = first; next < end; next++) {
      const link = links[next] ?? 0;
      visit(from, targetOf(link), KINDS[link & KIND_MASK] ?? 'implicit', next - first);
    }
  }
}

/**
 * A copy in which some files have new edges. `replaced` must be in order of file. The rest is
 * copied in runs.
 */
export function withEdgesReplaced(
  old: PackedGraph,
  replaced: ReadonlyMap<number, FileEdges>,
): PackedGraph {
  if (replaced.size === 0) return old;
  const { paths } = old;
  const positions = positionsOfTargets(paths, replaced.values());
  let added = 0;
  for (const { edges, implicit } of replaced.values()) added += edges.length + implicit.length;

  const links = new Int32Array(old.links.length + added);
  const starts = new Int32Array(paths.length + 1);
  let length = 0;
  const addLink = (to: string, kind: LinkKind): void => {
    links[length] = ((positions.get(to) ?? -1) << KIND_BITS) | KINDS.indexOf(kind);
    length += 1;
  };
  const copyFiles = (first: number, end: number): void => {
    const run = old.links.subarray(old.starts[first], old.starts[end]);
    const shift = length - (old.starts[first] ?? 0);
    for (let file = first; file <= end; file++) starts[file] = (old.starts[file] ?? 0) + shift;
    links.set(run, length);
    length += run.length;
  };

  const troubled = new Set(old.troubled);
  let uncopied = 0;
  for (const [file, { edges, implicit, unresolved, undeclared, warnings }] of replaced) {
    copyFiles(uncopied, file);
    uncopied = file + 1;
    for (const { to, kind } of edges) addLink(to, kind);
    for (const { to } of implicit) addLink(to, 'implicit');
    if (unresolved.length + undeclared.length + warnings.length > 0) troubled.add(file);
    else troubled.delete(file);
  }
  copyFiles(uncopied, paths.length);
  return { paths, links: links.subarray(0, length), starts, troubled: [...troubled] };
}

/** Of the targets alone, since a map of all paths would cost more than a small update does. */
function positionsOfTargets(
  paths: readonly string[],
  files: Iterable<FileEdges>,
): Map<string, number> {
  const targets = new Set<string>();
  for (const { edges, implicit } of files)
    for (const { to } of [...edges, ...implicit]) targets.add(to);
  const positions = new Map<string, number>();
  paths.forEach((path, position) => {
    if (targets.has(path)) positions.set(path, position);
  });
  return positions;
}
