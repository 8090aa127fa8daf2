import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../repository.ts';
import { cleanEnvironment } from './locate.ts';
import { GitFailure, runGit } from './run.ts';

export interface Remote {
  url: string;
  /** Git settings for the connection. They go by environment, where no process list or log shows them. */
  settings: [key: string, value: string][];
}

/** Gives null, or what git said when it failed. Without `depth` it brings all history. */
export type Fetch = (wanted: readonly string[], depth?: number) => Promise<string | null>;

/**
 * Makes `folder` a bare repository that borrows a checkout's objects and fetches what they lack, so that the
 * checkout itself stays exactly as it is.
 */
export async function makeScratch(
  folder: string,
  checkout: Repository | null,
  { url, settings }: Remote,
): Promise<Fetch> {
  const env = cleanEnvironment();
  const format = checkout?.hashAlgorithm === 'sha256' ? ['--object-format=sha256'] : [];
  await runGit({ cwd: folder, env }, ['init', '--quiet', '--bare', '--template=', ...format]);
  // A partial clone would pass for having the blobs that it lacks, and the server would not send them.
  if (checkout && !(await checkout.isPartial())) {
    writeFileSync(join(folder, 'objects/info/alternates'), `${join(checkout.commonDir, 'objects')}\n`);
    if (existsSync(join(checkout.commonDir, 'shallow')))
      copyFileSync(join(checkout.commonDir, 'shallow'), join(folder, 'shallow'));
  }

  const inherited = Number(env.GIT_CONFIG_COUNT ?? 0);
  const all: Remote['settings'] = [
    ...settings,
    ['http.lowSpeedLimit', '1000'],
    ['http.lowSpeedTime', '60'],
    ['gc.auto', '0'],
  ];
  for (const [position, [key, value]] of all.entries()) {
    Object.assign(env, {
      [`GIT_CONFIG_KEY_${inherited + position}`]: key,
      [`GIT_CONFIG_VALUE_${inherited + position}`]: value,
    });
  }
  const context = {
    cwd: folder,
    env: { ...env, GIT_DIR: folder, GIT_CONFIG_COUNT: String(inherited + all.length) },
    mayUseNetwork: true,
  };
  return async (wanted, depth) => {
    try {
      await runGit(context, [
        'fetch',
        '--quiet',
        '--no-tags',
        ...(depth ? [`--depth=${depth}`] : []),
        '--',
        url,
        ...wanted,
      ]);
      return null;
    } catch (error) {
      if (error instanceof GitFailure) return error.stderr.trim().split('\n')[0] ?? '';
      throw error;
    }
  };
}
