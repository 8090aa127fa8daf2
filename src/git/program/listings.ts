import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { blobId } from '../objects.ts';
import { type Entry, entryKind, type WorkTreeListing } from '../repository.ts';
import { type GitContext, records, runGit } from './run.ts';

const MODE_LENGTH = 6;
/** Few enough for any system's command line. Past that, git looks at every file. */
const MOST_PATHS = 100;

export async function listTree(context: GitContext, commit: string): Promise<Entry[]> {
  const output = await runGit(context, ['ls-tree', '-r', '-z', '--full-tree', commit]);
  // <mode> <type> <id>\t<path>
  return records(output, '\0').map((record) => {
    const tab = record.indexOf('\t');
    const id = record.slice(record.lastIndexOf(' ', tab) + 1, tab);
    return { path: record.slice(tab + 1), id, kind: entryKind(record.slice(0, MODE_LENGTH)) };
  });
}

/** Reads `<mode> <id> <stage>\t<path>`, which starts at `from`. */
function indexEntry(record: string, from: number): Entry {
  const tab = record.indexOf('\t');
  const id = record.slice(from + MODE_LENGTH + 1, tab - 2);
  return {
    path: record.slice(tab + 1),
    id,
    kind: entryKind(record.slice(from, from + MODE_LENGTH)),
  };
}

export async function listStaged(context: GitContext, gitDir: string): Promise<Entry[]> {
  const output = await runGit(context, ['ls-files', '-z', '--stage']);
  // Of a path in conflict, stage 2 is our side.
  const entries = records(output, '\0')
    .filter((record) => '02'.includes(record.charAt(record.indexOf('\t') - 1)))
    .map((record) => indexEntry(record, 0));

  // `git add -N` leaves an empty entry that no commit will hold.
  const emptyId = blobId(Buffer.alloc(0), entries[0]?.id.length === 64 ? 'sha256' : 'sha1');
  const empty = entries.filter((entry) => entry.id === emptyId).map(({ path }) => path);
  if (empty.length === 0 || !mayAnnounce(context, gitDir)) return entries;
  const args = [
    'diff-files',
    '-z',
    '--name-only',
    '--ita-invisible-in-index',
    '--diff-filter=A',
    '--',
    ...(empty.length < MOST_PATHS ? empty : []),
  ];
  const merelyAnnounced = new Set(records(await runGit(context, args), '\0'));
  return entries.filter((entry) => !merelyAnnounced.has(entry.path));
}

/**
 * Version 2 of git's index, which is the usual one, has no room for that flag. A split index has a
 * second file.
 */
function mayAnnounce({ env }: GitContext, gitDir: string): boolean {
  const header = Buffer.alloc(8);
  const descriptor = openSync(env.GIT_INDEX_FILE ?? join(gitDir, 'index'), 'r');
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  return (
    header.readUInt32BE(4) !== 2 ||
    readdirSync(gitDir).some((name) => name.startsWith('sharedindex.'))
  );
}

export async function listWorkTree(context: GitContext): Promise<WorkTreeListing> {
  const [index, others] = await Promise.all([
    runGit(context, ['ls-files', '-z', '-v', '--stage', '--cached', '--modified']),
    runGit(context, [
      'ls-files',
      '-z',
      '--others',
      '--exclude-standard',
      '--exclude=node_modules/',
    ]),
  ]);
  const tracked: Entry[] = [];
  // A nested repository is listed as a folder.
  const dirty = new Set(records(others, '\0').filter((path) => !path.endsWith('/')));
  for (const record of records(index, '\0')) {
    const entry = indexEntry(record, 2);
    const tag = record.charAt(0);
    if (tag.toUpperCase() !== 'C') tracked.push(entry);
    // H is unchanged and S lies outside a sparse checkout. Git does not look at "assume unchanged"
    // files (h).
    if (!'HSs'.includes(tag) && entry.kind !== 'submodule') dirty.add(entry.path);
  }
  return { tracked, dirty: [...dirty] };
}
