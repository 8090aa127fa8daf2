import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { repositoryPath } from '../base/disk-paths.ts';
import { causeOf, errorCode, ToolkitError } from '../base/errors.ts';
import { LOCAL_RECORDING } from '../base/own-files.ts';
import { blobId } from '../git/objects.ts';
import { safeLocation } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { parseRecording } from './format.ts';
import { type Recording, shortBlob } from './recording.ts';

export interface StoredRecording {
  /** As the user knows it. */
  name: string;
  recording: Recording;
}

/** One in this many of its files must be unchanged, where its commit is not in the clone. */
const KINSHIP = 4;

/** The file that the user names, or else the local recording if there is one. */
export async function findRecording(
  project: Project,
  named: string | undefined,
  cwd = '.',
): Promise<StoredRecording | undefined> {
  if (named !== undefined) return openRecording(project, resolve(cwd, named), named);
  const { root } = project.repository;
  if (root === null || !existsSync(join(root, LOCAL_RECORDING))) return undefined;
  return openRecording(project, safeLocation(root, LOCAL_RECORDING), LOCAL_RECORDING);
}

export async function openRecording(
  project: Project,
  file: string,
  name: string,
): Promise<StoredRecording> {
  const text = textOf(file, name);
  const recording = parseRecording(text, name);
  await requireUntracked(project, file, name);
  // The review in CI reads commits apart from the checkout, and knows a file only by its content.
  const id = blobId(Buffer.from(text), project.repository.hashAlgorithm);
  if (
    project.snapshot.kind === 'commit' &&
    [...project.snapshot.entries.values()].some((entry) => entry.id === id)
  )
    throw trackedError(name);
  if (!(await isOfRepository(project, recording)))
    throw new ToolkitError(
      `${name} was recorded in another repository: this one lacks its commit and its files.`,
      'Make one here with `toolkit record -- COMMAND`, or give --no-recording.',
    );
  return { name, recording };
}

/** A change could otherwise bring a recording that leaves out the tests which it breaks. */
export async function requireUntracked(
  project: Project,
  file: string,
  name: string,
): Promise<void> {
  const path = pathInRepository(project, file);
  if (path === undefined || !project.snapshot.entries.has(path)) return;
  if ((await project.repository.listStaged()).some((entry) => entry.path === path))
    throw trackedError(name);
}

function trackedError(name: string): ToolkitError {
  return new ToolkitError(
    `${name} is tracked by git, and a recording must not be.`,
    "Take it out with `git rm --cached`, and keep recordings in your CI's cache.",
  );
}

/** The folder of `file` must exist. */
export function pathInRepository(
  { repository: { root } }: Project,
  file: string,
): string | undefined {
  const real = join(realpathSync.native(dirname(file)), basename(file));
  return root === null ? undefined : repositoryPath(root, real);
}

function textOf(file: string, name: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    const causes: Record<string, string> = {
      ENOENT: 'there is no such file',
      EISDIR: 'it is a folder',
    };
    throw new ToolkitError(
      `The recording ${name} cannot be read: ${causes[errorCode(error) ?? ''] ?? causeOf(error)}.`,
      'Name a file that `toolkit record` wrote.',
    );
  }
}

async function isOfRepository(
  { repository, snapshot }: Project,
  { commit, files }: Recording,
): Promise<boolean> {
  const recorded = Object.entries(files);
  const unchanged = recorded.filter(
    ([path, { blob }]) => shortBlob(snapshot.entries.get(path)?.id ?? '') === blob,
  );
  return (
    unchanged.length * KINSHIP >= recorded.length || (await repository.findCommit(commit)) !== null
  );
}
