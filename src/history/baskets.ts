import { append } from '../base/collections.ts';
import { nameOf } from '../base/paths.ts';
import { isReleaseChore } from '../plugins/file-roles.ts';
import { loadMarkings } from '../project/markings.ts';
import type { Project } from '../project/project.ts';
import { isRelease } from './commit-kinds.ts';
import type { History, Touch } from './history.ts';
import type { Lineage } from './lineage.ts';

/** A commit that says something about which files belong together. */
export interface Basket {
  id: string;
  /** Its place among the baskets, from the oldest. */
  position: number;
  files: Lineage[];
  /** The key of its author. */
  author: string;
  /** A first commit adds everything at once, which is no pair by itself. */
  isRoot: boolean;
  addsFile: boolean;
}

/**
 * What was known at one point of history. It only ever moves forward, so nothing later can leak in.
 */
export interface Memory {
  /** Oldest first. */
  baskets: readonly Basket[];
  /**
   * Names a file when it is first edited, and again when it is moved or deleted, so that an
   * index of paths can catch up without looking at every file.
   */
  journal: readonly Lineage[];
  /** Oldest first. */
  basketsOf(file: Lineage): Basket[];
  /** How many baskets have come since its last edit, which may be in a sweeping commit. */
  ageOf(file: Lineage): number;
  /** Undefined for a file that is gone. */
  pathOf(file: Lineage): string | undefined;
}

/** A count, not a time, so that a quiet repository has as much to learn from as a busy one. */
export const COCHANGE_COMMITS = 2000;
/** A larger commit imports or reformats a whole tree, and does not show where people work. */
const MOST_EDITS_NOTED = 1000;

/** Replays history. `onBasket` sees each basket together with what was known just before it. */
export async function replay(
  project: Project,
  { log }: History,
  onBasket?: (id: string, touches: Touch[], before: Memory) => void,
): Promise<Memory> {
  const markingOf = await loadMarkings(project);
  const counts = ({ path, status }: Touch): boolean =>
    status !== 'deleted' &&
    !isReleaseChore(path) &&
    !['excluded', 'vendored'].includes(markingOf(path) ?? '');
  const baskets: Basket[] = [];
  const journal: Lineage[] = [];
  const byFile = new Map<Lineage, Basket[]>();
  const lastEdits = new Map<Lineage, number>();
  const paths = new Map<Lineage, string>();
  const memory: Memory = {
    baskets,
    journal,
    basketsOf: (file) => byFile.get(file) ?? [],
    ageOf: (file) => baskets.length - (lastEdits.get(file) ?? 0),
    pathOf: (file) => paths.get(file),
  };

  for (const { id, subject, author, isRoot, touches } of log) {
    const edits = touches.filter(({ edited }) => edited);
    const isSweeping = edits.length > project.config.history.sweepingCommitFiles;
    const isIgnored =
      author.isBot || isRelease(subject) || (isSweeping && edits.length > MOST_EDITS_NOTED);
    const members = isIgnored ? [] : edits.filter(counts);
    if (members.length > 0 && !isSweeping) {
      onBasket?.(id, members, memory);
      const basket = {
        id,
        position: baskets.length,
        files: members.map(({ file }) => file),
        author: author.key,
        isRoot,
        addsFile: members.some(({ status }) => status === 'added'),
      };
      baskets.push(basket);
      for (const file of basket.files) append(byFile, file, basket);
    }
    for (const { file } of members) {
      if (!lastEdits.has(file)) journal.push(file);
      lastEdits.set(file, baskets.length);
    }
    for (const { file, path, status } of touches) {
      const leavesItsPath = status === 'deleted' || paths.get(file) !== path;
      if (leavesItsPath && lastEdits.has(file)) journal.push(file);
      if (status === 'deleted') paths.delete(file);
      else paths.set(file, path);
    }
  }
  return memory;
}

/** The same memory under the snapshot's own paths. */
export function asOfToday(memory: Memory, { today }: History): Memory {
  return { ...memory, pathOf: (file) => today.get(file) };
}

/** For each other file that still exists, the baskets among these that hold it, newest first. */
export function companions(
  memory: Memory,
  file: Lineage,
  baskets: readonly Basket[],
): Map<Lineage, Basket[]> {
  const shared = new Map<Lineage, Basket[]>();
  for (const basket of baskets.toReversed()) {
    for (const other of basket.files) if (other !== file) append(shared, other, basket);
  }
  for (const [other, both] of shared) {
    if (memory.pathOf(other) === undefined || both.every(({ isRoot }) => isRoot))
      shared.delete(other);
  }
  return shared;
}

/** The manifests of a workspace move together at every release, whatever the commit is called. */
export function areManifests(memory: Memory, ...files: Lineage[]): boolean {
  return files.every((file) => nameOf(memory.pathOf(file) ?? '') === 'package.json');
}
