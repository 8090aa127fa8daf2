import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode, ToolkitError } from '../base/errors.ts';
import { redact } from '../base/redact.ts';
import { openRepository } from '../git/open.ts';
import { makeScratch, type Remote, type Scratch } from '../git/program/scratch.ts';
import type { Commit, Repository } from '../git/repository.ts';
import type { Settings } from './settings.ts';
import type { Trigger } from './trigger.ts';

/** How to reach the repository on its host. */
export interface Host {
  /** In place of the checkout's origin. */
  url?: string | undefined;
  /** Where there is no checkout. */
  fallbackUrl?: string;
  /** It goes to that server alone, whatever the checkout's origin is. */
  header?: { forUrl: string; text: string } | undefined;
}

/** The git objects that a run reads. No file of a work tree is ever opened. */
export interface Source {
  place: { cwd: string; gitDir: string | undefined };
  open(): Promise<Repository>;
  /** Null where there is no git program. */
  scratch: Scratch | null;
  /**
   * Finds a commit, by fetching it with its recent history if need be. `ref` is tried where the id
   * fails.
   */
  obtain(id: string | undefined, ref?: string): Promise<Commit | null>;
  /** Fetches deeper, a bounded number of times, until the two meet. */
  mergeBase(one: string, other: string): Promise<string | null>;
  /** What git said the last time that a fetch failed. */
  problem(): string | undefined;
}

const DEEPER = [4, 16];
const SHA256_LENGTH = 64;

/** `folder` is for the scratch repository. */
export async function openSource(
  { sha }: Trigger,
  settings: Settings,
  host: Host,
  folder: string,
): Promise<Source> {
  const checkout = await openCheckout(settings.workingDirectory);
  const hashAlgorithm = sha.length === SHA256_LENGTH ? 'sha256' : 'sha1';
  mkdirSync(folder, { recursive: true });
  const scratch =
    checkout?.backend === 'isomorphic-git'
      ? null
      : await makeScratch(folder, checkout, hashAlgorithm, await remoteOf(host, checkout)).catch(
          explainMissingGit,
        );
  const place = scratch
    ? { cwd: folder, gitDir: folder }
    : { cwd: settings.workingDirectory, gitDir: undefined };
  const hasAllHistory = checkout !== null && !checkout.shallow && !(await checkout.isPartial());
  // One more than the history that is read, since the oldest commit of a shallow fetch cannot be
  // compared.
  const depth = hasAllHistory ? undefined : settings.historyDepth + 1;
  let problem: string | undefined;
  const tryFetch = async (wanted: string[], deep = depth): Promise<boolean> => {
    const failure = scratch ? await scratch.fetch(wanted, deep) : 'there is no git program';
    if (failure !== null) problem = redact(failure);
    return failure === null;
  };
  const open = (): Promise<Repository> => openRepository(place.cwd, place.gitDir);

  return {
    place,
    open,
    scratch,
    problem: () => problem,
    async obtain(id, ref) {
      const present = id ? await (await open()).findCommit(id) : null;
      if (present && hasAllHistory) return present;
      if (id && (await tryFetch([id]))) return (await open()).findCommit(id);
      return ref && (await tryFetch([ref]))
        ? (await open()).findCommit(id ?? 'FETCH_HEAD')
        : present;
    },
    async mergeBase(one, other) {
      let shared = await (await open()).mergeBase(one, other);
      for (const factor of DEEPER) {
        if (shared || !depth || !(await tryFetch([one, other], depth * factor))) break;
        shared = await (await open()).mergeBase(one, other);
      }
      return shared;
    },
  };
}

function explainMissingGit(error: unknown): never {
  if (errorCode(error) !== 'ENOENT') throw error;
  throw new ToolkitError(
    'This job has no git program, so its checkout has no history.',
    "Install git in the job's image, or in a step before the checkout.",
  );
}

/**
 * Null where the workflow has no checkout step: all that is needed can be fetched. In a container
 * job the checkout belongs to the runner's user outside, and git opens it only when its folder is
 * named.
 */
async function openCheckout(folder: string): Promise<Repository | null> {
  if (!existsSync(folder))
    throw new ToolkitError(
      `The working directory ${folder} does not exist.`,
      'Give the path of the checkout.',
    );
  let root = folder;
  while (!existsSync(join(root, '.git')) && dirname(root) !== root) root = dirname(root);
  try {
    return await (existsSync(join(root, '.git'))
      ? openRepository(root, join(root, '.git'))
      : openRepository(folder));
  } catch (error) {
    if (error instanceof ToolkitError && error.message.includes('not inside a git repository'))
      return null;
    throw error;
  }
}

async function remoteOf(
  { url, fallbackUrl = '', header }: Host,
  checkout: Repository | null,
): Promise<Remote> {
  const setting = async (key: string): Promise<string | undefined> =>
    (await checkout?.actions?.readConfig(key))?.value;
  const ssh = await setting('core.sshCommand');
  const settings: Remote['settings'] = ssh ? [['core.sshCommand', ssh]] : [];
  if (header) settings.push([`http.${header.forUrl}/.extraheader`, header.text]);
  return { url: url || ((await setting('remote.origin.url')) ?? fallbackUrl), settings };
}
