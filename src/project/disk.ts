import { closeSync, lstatSync, mkdirSync, openSync, readFileSync, readSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { removeAbandoned, writeAtomically } from '../base/atomic-write.ts';
import { causeOf, errorCode, ToolkitError } from '../base/errors.ts';
import { LARGEST_FILE } from '../base/limits.ts';
import { LOCAL_FOLDER } from '../base/own-files.ts';
import { foldersUpFrom } from '../base/paths.ts';
import { asPlainUtf8, decodeText, withUnixLineEnds } from '../base/text.ts';
import { blobId } from '../git/objects.ts';
import { readFile, tooLarge } from '../git/snapshot.ts';
import type { Project } from './project.ts';

const IGNORE_FILE = `${LOCAL_FOLDER}/.gitignore`;

/**
 * A repository can hold a link in the place of our files, which would lead reads and writes out of
 * it.
 */
export function safeLocation(root: string, path: string): string {
  for (const part of [...foldersUpFrom(path)].reverse().slice(1)) {
    const stats = lstatSync(join(root, part), { throwIfNoEntry: false });
    if (!stats) break;
    if (part === path ? stats.isFile() : stats.isDirectory()) continue;
    const kind = stats.isDirectory() ? 'a folder' : 'a file';
    const found = stats.isSymbolicLink() ? 'a symbolic link' : kind;
    throw new ToolkitError(
      `${part} is ${found}, and the toolkit needs that name for its own use.`,
      'Move it away.',
    );
  }
  return join(root, path);
}

export function readOwnFile(root: string, path: string): Buffer | null {
  const file = safeLocation(root, path);
  if ((lstatSync(file, { throwIfNoEntry: false })?.size ?? 0) > LARGEST_FILE) throw tooLarge(path);
  try {
    return readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return null;
    throw new ToolkitError(
      `${path} cannot be read: ${causeOf(error)}.`,
      'Mend that and run the command again.',
    );
  }
}

/**
 * One of our files as a snapshot has it. The one on disk is nearly always the same, and much
 * quicker to get.
 */
export async function readTrackedFile(
  { repository, snapshot }: Project,
  path: string,
): Promise<Buffer | null> {
  const entry = snapshot.entries.get(path);
  if (entry?.kind === 'file' && repository.root !== null) {
    try {
      const content = readOwnFile(repository.root, path);
      if (content && blobId(content, repository.hashAlgorithm) === entry.id) return content;
    } catch (error) {
      if (!(error instanceof ToolkitError)) throw error;
    }
  }
  return readFile(snapshot, path);
}

export function readOwnText(root: string, path: string): string | null {
  const content = readOwnFile(root, path);
  return content && withUnixLineEnds(decodeText(content));
}

/** Makes the folder that git ignores, and gives its place on disk. */
export function prepareLocalFolder(root: string): string {
  const ignoreFile = safeLocation(root, IGNORE_FILE);
  mkdirSync(dirname(ignoreFile), { recursive: true });
  if (readOwnText(root, IGNORE_FILE) !== '*\n') writeAtomically(ignoreFile, '*\n');
  removeAbandoned(dirname(ignoreFile));
  return dirname(ignoreFile);
}

/**
 * Leaves a file alone that already says this, and keeps its line ends. Returns whether it wrote.
 */
export function writeOwnFile(root: string, path: string, text: string): boolean {
  const content = readOwnFile(root, path);
  const bytes = Buffer.from(text);
  if (content && asPlainUtf8(content).equals(bytes)) return false;
  const usesCrlf = content !== null && /^[^\n]*\r\n/.test(decodeText(content.subarray(0, 1000)));
  replaceOwnFile(root, path, usesCrlf ? text.replaceAll('\n', '\r\n') : bytes);
  return true;
}

/** Given in parts, a large text need never be in memory whole. */
export function replaceOwnFile(
  root: string,
  path: string,
  text: string | Buffer | Iterable<string>,
): void {
  try {
    writeAtomically(safeLocation(root, path), text, { scratchFolder: prepareLocalFolder(root) });
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    throw new ToolkitError(
      `${path} cannot be written: ${causeOf(error)}.`,
      'It is unchanged. Mend that and run the command again.',
    );
  }
}

/** The first and the last bytes of a file, or null if there is none. */
export function readEnds(
  root: string,
  path: string,
  length: number,
): [start: string, end: string] | null {
  const file = safeLocation(root, path);
  const size = lstatSync(file, { throwIfNoEntry: false })?.size;
  if (size === undefined) return null;
  const descriptor = openSync(file, 'r');
  const read = (position: number): string => {
    const bytes = Buffer.alloc(length);
    return bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, length, position));
  };
  try {
    return [read(0), read(Math.max(0, size - length))];
  } finally {
    closeSync(descriptor);
  }
}
