import { realpathSync, statSync } from 'node:fs';
import { errorCode, ToolkitError } from '../base/errors.ts';
import { openWithProgram } from './program/open.ts';
import type { GitActions, Repository } from './repository.ts';

/**
 * Opens the repository around `folder`, or around the working directory as git itself would find
 * it. Naming `gitDir` vouches for it: git then asks neither who owns it nor whether it may be bare.
 */
export async function openRepository(folder?: string, gitDir?: string): Promise<Repository> {
  const start = existingFolder(folder ?? process.cwd());
  let repository: Repository | null;
  try {
    repository = await openWithProgram(start, folder === undefined, gitDir);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    const { openWithoutProgram } = await import('./isomorphic/open.ts');
    repository = await openWithoutProgram(start);
  }
  if (repository) return repository;
  throw new ToolkitError(
    `${start} is not inside a git repository.`,
    'Run the command in a repository, name one with -C DIR, or make one with `git init`.',
  );
}

function existingFolder(folder: string): string {
  try {
    if (statSync(folder).isDirectory()) return realpathSync.native(folder);
  } catch {
    // Absent and unreachable folders get the same advice.
  }
  throw new ToolkitError(`${folder} is not a folder.`, 'Name a folder inside the repository.');
}

export function workTreeOf({ root }: Repository): string {
  if (root !== null) return root;
  throw new ToolkitError(
    'A bare repository has no work tree to write to.',
    'Run this in a clone or a worktree.',
  );
}

export function actionsOf({ actions }: Repository): GitActions {
  if (actions) return actions;
  throw new ToolkitError(
    'Hooks need the git program, and there is none on PATH.',
    'Install git, or write the index alone with `toolkit index`.',
  );
}
