import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import { redact } from '../base/redact.ts';
import { GitFailure, runGit } from './program/run.ts';

/** Fetches one commit into a bare repository that lasts for `work`. Nothing is checked out. */
export async function withRemote<Result>(
  address: string,
  { cwd = '.', ref = 'HEAD' }: { cwd?: string | undefined; ref?: string | undefined },
  work: (copy: { cwd: string; ref: string }) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'toolkit-remote-'));
  // Within a hook, these would turn git to the user's own repository.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name)),
  );
  const context = { cwd: folder, env, mayUseNetwork: true };
  const source = existsSync(resolve(cwd, address)) ? resolve(cwd, address) : address;
  try {
    await runGit(context, ['init', '--quiet', '--bare']);
    await runGit(context, ['fetch', '--quiet', '--depth=1', '--no-tags', '--', source, ref]).catch(
      (error) => {
        if (!(error instanceof GitFailure)) throw error;
        throw new ToolkitError(
          redact(
            `${ref} of ${address} could not be fetched: ${error.stderr.trim().split('\n')[0]}`,
          ),
          'Check the address and the ref. For a private repository, let git keep your credentials.',
        );
      },
    );
    await runGit(context, ['update-ref', '--no-deref', 'HEAD', 'FETCH_HEAD^{commit}']);
    return await work({ cwd: folder, ref: 'HEAD' });
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
