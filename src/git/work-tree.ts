import { existsSync, lstatSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy, memoize, once } from '../base/collections.ts';
import { errorCode, ToolkitError } from '../base/errors.ts';
import { LARGEST_FILE } from '../base/limits.ts';
import { folderOf } from '../base/paths.ts';
import { blobId, oversizedBlob } from './objects.ts';
import type { Entry, Repository, WorkTreeListing } from './repository.ts';

const FEW_BLOBS = 20;

type DiskFile = { kind: Entry['kind']; content: Buffer | null };

/**
 * Lays what is on disk over the index. Files that git knows to be unchanged are read from its
 * object store, so that no line-ending conversion or concurrent save can put other content under
 * their id.
 */
export function readWorkTree(
  repository: Repository,
  root: string,
  { tracked, dirty }: WorkTreeListing,
): { entries: Map<string, Entry>; readBlobs: Repository['readBlobs'] } {
  const entries = new Map<string, Entry>();
  for (const entry of tracked) entries.set(entry.path, entry);
  const idOf = (content: Buffer): string =>
    content.length > LARGEST_FILE ? 'oversized' : blobId(content, repository.hashAlgorithm);
  const readFromDisk = diskReader(root);
  const pathOnDisk = new Map<string, string>();
  const isShadowed = shadowTest(root, tracked);

  for (const path of dirty) {
    const file = readFromDisk(path);
    // A name that is not UTF-8 cannot be given back to the system, so the file counts as unread,
    // not as gone.
    if (!file && path.includes('\ufffd'))
      entries.set(path, { path, id: `unread:${path}`, kind: 'file' });
    else if (!file) entries.delete(path);
    if (!file) continue;
    const id = file.content ? idOf(file.content) : `unread:${path}`;
    const stagedId = entries.get(path)?.id;
    if (
      id === stagedId ||
      (id !== 'oversized' &&
        file.content?.includes('\r\n') &&
        idOf(withoutCarriageReturns(file.content)) === stagedId)
    ) {
      continue;
    }
    if (stagedId !== undefined && isShadowed(path, id)) continue;
    entries.set(path, { path, id, kind: file.kind });
    pathOnDisk.set(id, path);
  }

  const readBlobs: Repository['readBlobs'] = async (ids, receive) => {
    for (const id of ids) {
      const path = pathOnDisk.get(id);
      if (path === undefined || id.startsWith('unread:')) continue;
      const content = readFromDisk(path)?.content;
      if (!content || idOf(content) !== id) {
        throw new ToolkitError(
          `${path} changed while it was being read.`,
          'Run the command again.',
        );
      }
      await receive(id, content);
    }
    return repository.readBlobs(
      ids.filter((id) => !pathOnDisk.has(id) && !id.startsWith('unread:')),
      receive,
    );
  };
  return { entries, readBlobs };
}

/**
 * Reads a few staged blobs from the work tree where it has the very same content, which saves a git
 * process.
 */
export function preferringDisk(
  repository: Repository,
  root: string,
  entries: readonly Entry[],
): Repository['readBlobs'] {
  const readFromDisk = diskReader(root);
  return async (ids, receive) => {
    if (ids.length > FEW_BLOBS) return repository.readBlobs(ids, receive);
    const others: string[] = [];
    for (const id of ids) {
      const entry = entries.find((candidate) => candidate.id === id);
      const content = entry && readFromDisk(entry.path)?.content;
      if (
        content &&
        content.length <= LARGEST_FILE &&
        blobId(content, repository.hashAlgorithm) === id
      )
        await receive(id, content);
      else others.push(id);
    }
    return repository.readBlobs(others, receive);
  };
}

/**
 * A disk that ignores letter case has room for only one of `a.ts` and `A.ts`, and git then calls
 * the other modified. The test tells whether a path shows nothing but such a namesake's content.
 */
function shadowTest(
  root: string,
  tracked: readonly Entry[],
): (path: string, id: string) => boolean {
  const namesakes = once(() =>
    groupBy(existsSync(join(root, '.GIT')) ? tracked : [], ({ path }) => path.toLowerCase()),
  );
  return (path, id) =>
    namesakes()
      .get(path.toLowerCase())
      ?.some((other) => other.path !== path && other.id === id) ?? false;
}

function withoutCarriageReturns(content: Buffer): Buffer {
  return Buffer.from(content.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
}

/**
 * The reader gives null for a path that is gone. It follows no link, neither at the file nor in a
 * folder above.
 */
function diskReader(root: string): (path: string) => DiskFile | null {
  const isRealFolder: (folder: string) => boolean = memoize(
    (folder) =>
      folder === '' ||
      (isRealFolder(folderOf(folder)) && lstatSync(join(root, folder)).isDirectory()),
  );
  return (path) => {
    const file = join(root, path);
    try {
      if (!isRealFolder(folderOf(path))) return null;
      const stats = lstatSync(file);
      if (stats.isSymbolicLink()) return { kind: 'symlink', content: readlinkSync(file, 'buffer') };
      if (!stats.isFile()) return null;
      return {
        kind: 'file',
        content: stats.size > LARGEST_FILE ? oversizedBlob() : readFileSync(file),
      };
    } catch (error) {
      return errorCode(error) === 'ENOENT' ? null : { kind: 'file', content: null };
    }
  };
}
