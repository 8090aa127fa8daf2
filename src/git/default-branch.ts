import { ToolkitError } from '../base/errors.ts';
import type { Branches, Repository } from './repository.ts';

export interface DefaultBranch {
  /** As one would type it: `origin/main` where there is a remote, else `main`. */
  name: string;
  localName: string;
  tip: string;
  checkedOut: boolean;
}

const LOCAL = 'refs/heads/';
const REMOTE = 'refs/remotes/';
const USUAL_NAMES = ['main', 'master', 'trunk', 'develop'];

/** The remote's copy is preferred, since only what was pushed is safe from a rebase or a squash. */
export async function findDefaultBranch(
  repository: Repository,
  configured?: string,
): Promise<DefaultBranch | null> {
  const branches = await repository.listBranches();
  for (const name of configured === undefined ? likelyNames(repository, branches) : [configured]) {
    const upstream = branches.all.get(LOCAL + name)?.upstream;
    const refs = [
      upstream,
      `${REMOTE}origin/${name}`,
      `${REMOTE}upstream/${name}`,
      LOCAL + name,
      REMOTE + name,
    ];
    for (const ref of refs) {
      const tip = ref && branches.all.get(ref)?.id;
      if (!ref || !tip) continue;
      return {
        name: ref.replace(/^refs\/\w+\//, ''),
        localName: name,
        tip,
        checkedOut: branches.current === LOCAL + name,
      };
    }
  }
  // A checkout in CI often has no branch but its own, which is no mistake in the config.
  if (configured !== undefined && !repository.shallow && branches.all.size > 1) {
    throw new ToolkitError(
      `The config names "${configured}" as the default branch, and there is no such branch.`,
      'Fetch that branch, or correct defaultBranch in .toolkit/config.yml.',
    );
  }
  return null;
}

function likelyNames(repository: Repository, { current, all }: Branches): string[] {
  const remoteHead = all.get(`${REMOTE}origin/HEAD`)?.pointsTo?.slice(`${REMOTE}origin/`.length);
  const bareHead = repository.root === null ? current?.slice(LOCAL.length) : undefined;
  // With no remote and a single branch, that branch is the default whatever its name.
  const [first] = all.keys();
  const onlyBranch =
    all.size === 1 && first?.startsWith(LOCAL) ? first.slice(LOCAL.length) : undefined;
  return [remoteHead, bareHead, ...USUAL_NAMES, onlyBranch].filter((name) => name !== undefined);
}
