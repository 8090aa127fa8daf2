import { childOf } from '../../base/paths.ts';
import { diffSnapshots } from '../diff.ts';
import { collectBlobs } from '../objects.ts';
import type { Commit, CommitDetails, Entry, LineCounts } from '../repository.ts';
import { entryOf, type ObjectStore, type TreeItem, unlessAbsent } from './object-store.ts';

type Sides = [before: Map<string, Entry>, after: Map<string, Entry>];

async function storedCommit(store: ObjectStore, id: string): Promise<Commit> {
  const { parents, time } = await store.commit(id);
  return { id, parents: store.boundary.has(id) ? [] : parents, time };
}

/**
 * In git's order: always the newest commit that a listed one leads to, and of equals the first
 * found.
 */
export async function listCommits(
  store: ObjectStore,
  head: string,
  limit = Infinity,
): Promise<Commit[]> {
  const commits: Commit[] = [];
  const reached = new Set([head]);
  const waiting = [await storedCommit(store, head)];
  for (let commit = waiting.shift(); commit && commits.length < limit; commit = waiting.shift()) {
    commits.push(commit);
    for (const id of commit.parents) {
      if (reached.has(id)) continue;
      reached.add(id);
      const parent = await storedCommit(store, id);
      waiting.splice(waiting.findLastIndex(({ time }) => time >= parent.time) + 1, 0, parent);
    }
  }
  return commits;
}

async function ancestorsOf(store: ObjectStore, head: string): Promise<Set<string>> {
  return new Set((await listCommits(store, head)).map((commit) => commit.id));
}

export async function commitsSince(
  store: ObjectStore,
  since: string,
  head: string,
): Promise<Commit[]> {
  const earlier = await ancestorsOf(store, since);
  return (await listCommits(store, head)).filter((commit) => !earlier.has(commit.id));
}

/**
 * isomorphic-git's own search can stop at an ancestor that is not the newest, and fails in a
 * shallow clone.
 */
export async function mergeBase(
  store: ObjectStore,
  one: string,
  other: string,
): Promise<string | null> {
  if (one === other) return one;
  const ancestors = await ancestorsOf(store, one);
  const shared = (await listCommits(store, other)).filter((commit) => ancestors.has(commit.id));
  const outdone = new Set(shared.flatMap((commit) => commit.parents));
  return (
    shared.filter((commit) => !outdone.has(commit.id)).sort((a, b) => b.time - a.time)[0]?.id ??
    null
  );
}

export async function everHad(store: ObjectStore, head: string, name: string): Promise<boolean> {
  for (let id: string | undefined = head; id; id = (await storedCommit(store, id)).parents[0]) {
    const items = await unlessAbsent(store.tree((await store.commit(id)).tree));
    if (items?.some((item) => item.path === name)) return true;
  }
  return false;
}

export async function describeCommits(
  store: ObjectStore,
  ids: readonly string[],
): Promise<Map<string, CommitDetails>> {
  const commits = new Map<string, CommitDetails>();
  for (const id of ids) {
    const sides = await unlessAbsent(differingEntries(store, id));
    if (!sides) continue;
    const { authorName, authorEmail, message } = await store.commit(id);
    const subject = (message.trim().split(/\n\s*\n/, 1)[0] ?? '').replace(/\s*\n/g, ' ');
    commits.set(id, {
      authorName,
      authorEmail,
      subject,
      changes: await changesBetween(store, sides),
    });
  }
  return commits;
}

export async function countLines(
  store: ObjectStore,
  ids: readonly string[],
): Promise<Map<string, LineCounts>> {
  const { diffLines } = await import('diff');
  const commits = new Map<string, LineCounts>();
  for (const id of ids) {
    const sides = await unlessAbsent(differingEntries(store, id));
    if (!sides) continue;
    const files = sides
      .flatMap((side) => [...side.values()])
      .filter((entry) => entry.kind !== 'submodule');
    const blobs = await collectBlobs(
      store,
      files.map((entry) => entry.id),
    );
    if (files.some((entry) => !blobs.has(entry.id))) continue;
    const counts: LineCounts = [];
    for (const { path, oldPath } of await changesBetween(store, sides)) {
      const [before = '', after = ''] = [sides[0].get(oldPath ?? path), sides[1].get(path)].map(
        (entry) => entry && blobs.get(entry.id)?.toString('latin1'),
      );
      if (before.includes('\0') || after.includes('\0')) continue;
      const parts = diffLines(before, after);
      const total = (side: 'added' | 'removed'): number =>
        parts.reduce((sum, part) => sum + (part[side] ? part.count : 0), 0);
      counts.push([path, total('added'), total('removed')]);
    }
    commits.set(id, counts);
  }
  return commits;
}

function changesBetween(
  { readBlobs }: ObjectStore,
  [before, after]: Sides,
): ReturnType<typeof diffSnapshots> {
  return diffSnapshots({ entries: before, readBlobs }, { entries: after, readBlobs });
}

/** Descends only into trees that differ from the first parent's. */
async function differingEntries(store: ObjectStore, id: string): Promise<Sides> {
  const sides: Sides = [new Map(), new Map()];
  const compare = async (folder: string, trees: (string | undefined)[]): Promise<void> => {
    const listings = await Promise.all(trees.map((tree) => (tree ? store.tree(tree) : [])));
    const byName = listings.map(
      (items) => new Map<string, TreeItem>(items.map((item) => [item.path, item])),
    );
    for (const name of new Set(listings.flat().map((item) => item.path))) {
      const items = byName.map((listing) => listing.get(name));
      if (items[0]?.oid === items[1]?.oid) continue;
      const subtrees = items.map((item) => (item?.type === 'tree' ? item.oid : undefined));
      if (subtrees.some(Boolean)) await compare(childOf(folder, name), subtrees);
      for (const [side, item] of items.entries()) {
        if (item && item.type !== 'tree')
          sides[side]?.set(childOf(folder, name), entryOf(folder, item));
      }
    }
  };
  const [parent] = (await storedCommit(store, id)).parents;
  await compare('', [parent && (await store.commit(parent)).tree, (await store.commit(id)).tree]);
  return sides;
}
