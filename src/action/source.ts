import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import { redact } from '../base/redact.ts';
import { openRepository } from '../git/open.ts';
import { makeScratch, type Remote } from '../git/program/scratch.ts';
import type { Commit, Repository } from '../git/repository.ts';
import type { Run } from './event.ts';
import type { Inputs } from './inputs.ts';

/** The git objects that a run reads. No file of a work tree is ever opened. */
export interface Source {
  folder: string;
  /** Finds a commit, by fetching it with its recent history if need be. `ref` is tried where the id fails. */
  obtain(id: string | undefined, ref?: string): Promise<Commit | null>;
  /** Fetches deeper, a bounded number of times, until the two meet. */
  mergeBase(one: string, other: string): Promise<string | null>;
  /** What git said the last time that a fetch failed. */
  problem(): string | undefined;
}

const DEEPER = [4, 16];

export async function openSource(run: Run, inputs: Inputs, temporary: string): Promise<Source> {
  const checkout = await openCheckout(inputs.workingDirectory);
  const canFetch = checkout?.backend !== 'isomorphic-git';
  const folder = canFetch ? join(temporary, 'objects.git') : inputs.workingDirectory;
  mkdirSync(folder, { recursive: true });
  const fetch = canFetch
    ? await makeScratch(folder, checkout, await remoteOf(run, inputs, checkout))
    : async () => 'there is no git program';
  const hasAllHistory = checkout !== null && !checkout.shallow && !(await checkout.isPartial());
  // One more than the history that is read, since the oldest commit of a shallow fetch cannot be compared.
  const depth = hasAllHistory ? undefined : inputs.historyDepth + 1;
  let problem: string | undefined;
  const tryFetch = async (wanted: string[], deep = depth): Promise<boolean> => {
    const failure = await fetch(wanted, deep);
    if (failure !== null) problem = redact(failure);
    return failure === null;
  };
  const open = (): Promise<Repository> => openRepository(folder);

  return {
    folder,
    problem: () => problem,
    async obtain(id, ref) {
      const present = id ? await (await open()).findCommit(id) : null;
      if (present && hasAllHistory) return present;
      if (id && (await tryFetch([id]))) return (await open()).findCommit(id);
      return ref && (await tryFetch([ref])) ? (await open()).findCommit(id ?? 'FETCH_HEAD') : present;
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

/** Null where the workflow has no checkout step: all that is needed can be fetched. */
async function openCheckout(folder: string): Promise<Repository | null> {
  if (!existsSync(folder))
    throw new ToolkitError(`The working directory ${folder} does not exist.`, 'Give the path of the checkout.');
  try {
    return await openRepository(folder);
  } catch (error) {
    if (error instanceof ToolkitError && error.message.includes('not inside a git repository')) return null;
    throw error;
  }
}

async function remoteOf(
  { serverUrl, owner, repo }: Run,
  { token }: Inputs,
  checkout: Repository | null,
): Promise<Remote> {
  const setting = async (key: string): Promise<string | undefined> => (await checkout?.actions?.readConfig(key))?.value;
  const url = (await setting('remote.origin.url')) ?? `${serverUrl}/${owner}/${repo}`;
  const ssh = await setting('core.sshCommand');
  const settings: Remote['settings'] = ssh ? [['core.sshCommand', ssh]] : [];
  // Scoped to the server, so that the token goes nowhere else whatever the checkout's origin is.
  if (token) settings.push([`http.${serverUrl}/.extraheader`, `AUTHORIZATION: basic ${basicCredentials(token)}`]);
  return { url, settings };
}

export function basicCredentials(token: string): string {
  return Buffer.from(`x-access-token:${token}`).toString('base64');
}
