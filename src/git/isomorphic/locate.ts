import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Location } from '../repository.ts';

/**
 * Walks up from `folder` as git does. isomorphic-git knows neither bare repositories nor linked
 * worktrees.
 */
export function locate(folder: string): Location | null {
  const dotGit = join(folder, '.git');
  const stats = statSync(dotGit, { throwIfNoEntry: false });
  const link = stats?.isFile()
    ? /^gitdir: (.*)$/m.exec(readFileSync(dotGit, 'utf8'))?.[1]
    : undefined;
  const gitDir = link ? resolve(folder, link.trim()) : dotGit;
  if (isGitDir(gitDir)) return { root: folder, gitDir, commonDir: commonDirOf(gitDir) };
  if (isGitDir(folder)) return { root: null, gitDir: folder, commonDir: commonDirOf(folder) };
  return dirname(folder) === folder ? null : locate(dirname(folder));
}

export function readIfPresent(file: string): string {
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'utf8') : '';
}

function commonDirOf(gitDir: string): string {
  return resolve(gitDir, readIfPresent(join(gitDir, 'commondir')).trim());
}

function isGitDir(folder: string): boolean {
  return existsSync(join(folder, 'HEAD')) && existsSync(join(commonDirOf(folder), 'objects'));
}
