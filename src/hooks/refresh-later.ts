import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../base/load.ts';
import { workTreeOf } from '../git/open.ts';
import type { Repository } from '../git/repository.ts';

/**
 * For hook managers that call the command directly. Our own scripts do this without starting Node.
 */
export function refreshLater(repository: Repository, hook: string): void {
  const isRebasing = ['rebase-merge', 'rebase-apply'].some((folder) =>
    existsSync(join(repository.gitDir, folder)),
  );
  if (isRebasing && hook !== 'post-rewrite') return;
  const args = [
    packageFile('dist/toolkit.cjs'),
    'hooks',
    'run',
    'refresh',
    '-C',
    workTreeOf(repository),
  ];
  spawn(process.execPath, args, { detached: true, stdio: 'ignore', windowsHide: true }).unref();
}
