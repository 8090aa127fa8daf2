import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../repository.ts';
import { gitActions } from './actions.ts';
import { cleanEnvironment } from './locate.ts';
import { type GitContext, GitFailure, runGit } from './run.ts';

export interface Remote {
  url: string;
  /**
   * Git settings for the connection. They go by environment, where no process list or log shows
   * them.
   */
  settings: [key: string, value: string][];
}

type Files = ReadonlyMap<string, string>;

/** `fetch` and `push` give null, or what git said when it failed. */
export interface Scratch {
  /** Without `depth` it brings all history. */
  fetch(wanted: readonly string[], depth?: number): Promise<string | null>;
  /** What `git apply` takes to give a commit these files. */
  patch(commit: string, files: Files): Promise<string>;
  commit(
    parent: string,
    files: Files,
    message: string,
    author: { name: string; email: string },
  ): Promise<string>;
  /** Never by force, so a branch that has moved on stays as it is. */
  push(commit: string, branch: string): Promise<string | null>;
}

const FIXED_SETTINGS: Remote['settings'] = [
  ['http.lowSpeedLimit', '1000'],
  ['http.lowSpeedTime', '60'],
  ['gc.auto', '0'],
];

/**
 * Makes `folder` a bare repository that borrows a checkout's objects and fetches what they lack, so
 * that the checkout itself stays exactly as it is.
 */
export async function makeScratch(
  folder: string,
  checkout: Repository | null,
  hashAlgorithm: Repository['hashAlgorithm'],
  { url, settings }: Remote,
): Promise<Scratch> {
  // Git's default hash is a setting of the machine, and need not be that of this repository.
  const env = { ...cleanEnvironment(), GIT_DEFAULT_HASH: hashAlgorithm, GIT_DIR: folder };
  const local: GitContext = { cwd: folder, env };
  await runGit(local, ['init', '--quiet', '--bare', '--template=']);
  // A partial clone would pass for having the blobs that it lacks, and the server would not send
  // them.
  if (checkout && !(await checkout.isPartial())) {
    writeFileSync(
      join(folder, 'objects/info/alternates'),
      `${join(checkout.commonDir, 'objects')}\n`,
    );
    if (existsSync(join(checkout.commonDir, 'shallow')))
      copyFileSync(join(checkout.commonDir, 'shallow'), join(folder, 'shallow'));
  }
  const online = {
    cwd: folder,
    env: withSettings(env, [...settings, ...FIXED_SETTINGS]),
    mayUseNetwork: true,
  };

  async function treeWith(commit: string, files: Files): Promise<string> {
    await runGit(local, ['read-tree', commit]);
    await gitActions(local, folder).stage(files);
    return (await runGit(local, ['write-tree', '--missing-ok'])).trim();
  }

  return {
    fetch: (wanted, depth) =>
      attempt(online, [
        'fetch',
        '--quiet',
        '--no-tags',
        ...(depth ? [`--depth=${depth}`] : []),
        '--',
        url,
        ...wanted,
      ]),
    patch: async (commit, files) =>
      runGit(local, ['diff-tree', '--patch', '--text', commit, await treeWith(commit, files)]),
    async commit(parent, files, message, { name, email }) {
      const identity = {
        GIT_AUTHOR_NAME: name,
        GIT_AUTHOR_EMAIL: email,
        GIT_COMMITTER_NAME: name,
        GIT_COMMITTER_EMAIL: email,
      };
      const args = ['commit-tree', '-p', parent, '-m', message, await treeWith(parent, files)];
      return (await runGit({ cwd: folder, env: { ...env, ...identity } }, args)).trim();
    },
    push: (commit, branch) =>
      attempt(online, [
        'push',
        '--quiet',
        '--no-verify',
        '--',
        url,
        `${commit}:refs/heads/${branch}`,
      ]),
  };
}

/**
 * This is the variable through which `git -c` works. Git before 2.31 ignores GIT_CONFIG_COUNT in
 * silence.
 */
function withSettings(env: NodeJS.ProcessEnv, settings: Remote['settings']): NodeJS.ProcessEnv {
  const quoted = settings.map(([key, value]) => `'${`${key}=${value}`.replaceAll("'", "'\\''")}'`);
  return {
    ...env,
    GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS, ...quoted].filter(Boolean).join(' '),
  };
}

async function attempt(context: GitContext, args: readonly string[]): Promise<string | null> {
  try {
    await runGit(context, args);
    return null;
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    // A push first says where it went, and then why it failed.
    return (
      error.stderr
        .split('\n')
        .find((line) => line.trim() !== '' && !line.startsWith('To '))
        ?.trim() ?? ''
    );
  }
}
