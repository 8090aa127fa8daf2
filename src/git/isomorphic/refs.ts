import { join } from 'node:path';
import git from 'isomorphic-git';
import { errorCode, ToolkitError } from '../../base/errors.ts';
import type { Branches, Commit, Location } from '../repository.ts';
import { readIfPresent } from './locate.ts';
import { type ObjectStore, unlessAbsent } from './object-store.ts';

/** Understands a name or an id, followed by any number of `~N` and `^N`. */
export async function findCommit(
  store: ObjectStore,
  location: Location,
  revision: string,
): Promise<Commit | null> {
  const [, name, steps = ''] = /^([^~^:{]+)((?:[~^]\d*)*)$/.exec(revision) ?? [];
  if (name === undefined) {
    throw new ToolkitError(
      `Without the git program, "${revision}" cannot be read as a revision.`,
      'Give a branch, tag or commit id, with ~N or ^N if needed, or install git.',
    );
  }
  let id = await resolveName(store, location, name === '@' ? 'HEAD' : name);
  for (const [, sign, digits] of steps.matchAll(/([~^])(\d*)/g)) {
    const number = digits ? Number(digits) : 1;
    const [times, parent] = sign === '~' ? [number, 0] : [Math.min(number, 1), number - 1];
    for (let step = 0; step < times && id; step++)
      id = (await readCommit(store, id))?.parents[parent] ?? null;
  }
  return id ? readCommit(store, id) : null;
}

async function readCommit(store: ObjectStore, id: string): Promise<Commit | null> {
  try {
    const commit = await unlessAbsent(store.commit(id));
    return (
      commit && {
        id: commit.id,
        parents: commit.parents,
        time: commit.time,
        isReplayed: commit.isReplayed,
      }
    );
  } catch (error) {
    if (errorCode(error) === 'ObjectTypeError') return null;
    throw error;
  }
}

async function resolveName(
  store: ObjectStore,
  { gitDir }: Location,
  name: string,
): Promise<string | null> {
  if (name.includes('..')) return null;
  // HEAD and its kin belong to the worktree; every other ref is shared.
  const own = /^[A-Z_]*HEAD$/.test(name) ? readIfPresent(join(gitDir, name)) : '';
  const ref = /^(?:ref: )?(\S+)/.exec(own)?.[1] ?? name;
  const id = await unlessAbsent(git.resolveRef({ ...store.access, ref }));
  return (
    id ??
    (/^[0-9a-f]{4,}$/.test(ref) ? unlessAbsent(git.expandOid({ ...store.access, oid: ref })) : null)
  );
}

export async function listBranches(
  { access }: ObjectStore,
  { gitDir, commonDir }: Location,
): Promise<Branches> {
  const pointer = (file: string): string | undefined =>
    /^ref: (\S+)/.exec(readIfPresent(file))?.[1];
  const all: Branches['all'] = new Map();
  for (const prefix of ['refs/heads', 'refs/remotes']) {
    for (const short of await git.listRefs({ ...access, filepath: prefix })) {
      const name = `${prefix}/${short}`;
      const id = await unlessAbsent(git.resolveRef({ ...access, ref: name }));
      if (!id) continue;
      const pointsTo = pointer(join(commonDir, name));
      const upstream = prefix === 'refs/heads' ? await upstreamOf(access, short) : undefined;
      all.set(name, { id, ...(pointsTo && { pointsTo }), ...(upstream && { upstream }) });
    }
  }
  return { current: pointer(join(gitDir, 'HEAD')) ?? null, all };
}

async function upstreamOf(
  access: ObjectStore['access'],
  branch: string,
): Promise<string | undefined> {
  const remote: string | undefined = await git.getConfig({
    ...access,
    path: `branch.${branch}.remote`,
  });
  const merge: string | undefined = await git.getConfig({
    ...access,
    path: `branch.${branch}.merge`,
  });
  if (!remote || !merge) return undefined;
  return remote === '.' ? merge : `refs/remotes/${remote}/${merge.replace(/^refs\/heads\//, '')}`;
}
