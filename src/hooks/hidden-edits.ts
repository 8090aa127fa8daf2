import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from '../base/errors.ts';
import type { Commit, Entry } from '../git/repository.ts';
import { type Project, projectAt } from '../project/project.ts';

// A hook manager puts unstaged edits aside while its hooks run, and applies them again afterwards.
// If a hook has changed such a file meanwhile, the patch lands twice, or is rejected whole with the
// edits to every other file in it.

type Files = ReadonlyMap<string, Entry>;

/**
 * pre-commit and prek keep their patches for ever, and end each name with the id of the process
 * that made it.
 */
const PATCH_OF_A_PROCESS = /-(\d+)(\.patch)?$/;

/**
 * Whether unstaged edits to any of `paths` are put aside at this moment. `project` is the staged
 * tree.
 */
export async function hasHiddenEdits(project: Project, paths: readonly string[]): Promise<boolean> {
  const patches = [...patchesInGitFolder(project), ...patchesOfPreCommit()];
  return patches.some((file) => patchTouches(file, paths)) || isInFreshStash(project, paths);
}

/** lefthook, lint-staged and their like delete theirs when they are done. */
function patchesInGitFolder({ repository }: Project): string[] {
  const { gitDir, commonDir } = repository;
  const runsOfLintStaged = entriesIn(join(gitDir, 'lint-staged')).filter((entry) =>
    entry.isDirectory(),
  );
  const folders = [
    gitDir,
    join(gitDir, 'info'),
    join(commonDir, 'info'),
    ...runsOfLintStaged.map(({ name }) => join(gitDir, 'lint-staged', name)),
  ];
  return folders.flatMap(filesIn).filter((file) => file.endsWith('.patch'));
}

function patchesOfPreCommit(): string[] {
  const { PRE_COMMIT, PRE_COMMIT_HOME, PREK_HOME, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (!PRE_COMMIT) return [];
  const caches = XDG_CACHE_HOME || join(homedir(), '.cache');
  const folders = [
    PRE_COMMIT_HOME || join(caches, 'pre-commit'),
    join(PREK_HOME || join(LOCALAPPDATA || caches, 'prek'), 'patches'),
  ];
  return folders.flatMap(filesIn).filter((file) => {
    const processId = PATCH_OF_A_PROCESS.exec(file)?.[1];
    return processId !== undefined && isRunning(Number(processId));
  });
}

function patchTouches(file: string, paths: readonly string[]): boolean {
  const headers = readFileSync(file, 'latin1')
    .split('\n')
    .filter((line) => line.startsWith('diff --git '));
  return headers.some((header) => paths.some((path) => header.endsWith(path)));
}

/**
 * A stash is a commit of the work tree, whose parents are HEAD and a commit of what was staged. A
 * manager leaves the staged changes in place for the commit, and a stash that a person made earlier
 * took them along.
 */
async function isInFreshStash(project: Project, paths: readonly string[]): Promise<boolean> {
  const { repository, snapshot } = project;
  const stash = await repository.findCommit('refs/stash');
  const [headId, stagedId] = stash?.parents ?? [];
  if (!stash || !stagedId || headId !== snapshot.commit?.id) return false;
  const filesOf = async (commit: Commit | null): Promise<Files> =>
    (await projectAt(project, commit)).snapshot.entries;
  const head = await filesOf(snapshot.commit);
  const stagedThen = await filesOf(await repository.findCommit(stagedId));
  const workTreeThen = await filesOf(stash);

  const changedThen = [...head.keys(), ...stagedThen.keys()].filter((path) =>
    differs(path, head, stagedThen),
  );
  const isStillStaged = changedThen.some((path) => differs(path, head, snapshot.entries));
  return isStillStaged && paths.some((path) => differs(path, stagedThen, workTreeThen));
}

function differs(path: string, one: Files, other: Files): boolean {
  return one.get(path)?.id !== other.get(path)?.id;
}

function filesIn(folder: string): string[] {
  return entriesIn(folder).flatMap((entry) => (entry.isFile() ? [join(folder, entry.name)] : []));
}

function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw error;
  }
}

function isRunning(processId: number): boolean {
  try {
    // Signal 0 is not sent: it only asks whether the process exists.
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
