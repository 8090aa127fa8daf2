import type { Commit, CommitDetails, FileChange, LineCounts } from '../repository.ts';
import { isMissingFromPartialClone } from './blobs.ts';
import { type GitContext, records, runGit } from './run.ts';

// Plumbing with every choice spelled out, so that no personal diff or log setting changes the answer.
const DIFF_TREE = ['diff-tree', '--stdin', '-r', '-z', '--root', '--always', '-l2000', '--encoding=UTF-8'];

export async function listCommits(context: GitContext, head: string, limit: number): Promise<Commit[]> {
  const output = await runGit(context, ['rev-list', '--timestamp', '--parents', `--max-count=${limit}`, head, '--']);
  return records(output, '\n').map((line) => {
    const [time, id = '', ...parents] = line.split(' ');
    return { id, parents, time: Number(time) };
  });
}

export async function countCommits(context: GitContext, since: string, head: string): Promise<number> {
  return Number(await runGit(context, ['rev-list', '--count', `${since}..${head}`, '--']));
}

/** Where blobs are absent only exact moves can be found, and where trees are absent nothing can. */
export async function describeCommits(
  context: GitContext,
  ids: readonly string[],
  partial: boolean,
): Promise<Map<string, CommitDetails>> {
  const args = [...DIFF_TREE, '--raw', '--no-abbrev', partial ? '-M100%' : '-M', '--format=%H%x00%an%x00%ae%x00%s'];
  return parseRawLog(await unlessAbsent(runGit(context, args, ids)));
}

export async function countLines(context: GitContext, ids: readonly string[]): Promise<Map<string, LineCounts>> {
  const args = [...DIFF_TREE, '--numstat', '-M', '--diff-algorithm=myers', '--no-textconv', '--format=%H'];
  return parseLineCounts(await unlessAbsent(runGit(context, args, ids)));
}

export async function everHad(context: GitContext, head: string, name: string): Promise<boolean> {
  return (await unlessAbsent(runGit(context, ['rev-list', '-1', '--first-parent', head, '--', name]))) !== '';
}

async function unlessAbsent(output: Promise<string>): Promise<string> {
  try {
    return await output;
  } catch (error) {
    if (isMissingFromPartialClone(error)) return '';
    throw error;
  }
}

/** Each field ends in NUL, and a path may look like anything, so fields are told apart by their position. */
function fieldReader(output: string): { more: () => boolean; next: () => string } {
  const fields = records(output, '\0');
  let position = 0;
  return { more: () => position < fields.length, next: () => fields[position++] ?? '' };
}

export function parseRawLog(output: string): Map<string, CommitDetails> {
  const commits = new Map<string, CommitDetails>();
  const { more, next } = fieldReader(output);
  let changes: FileChange[] = [];
  while (more()) {
    const field = next().trimStart();
    if (!field.startsWith(':')) {
      changes = [];
      commits.set(field, { authorName: next(), authorEmail: next(), subject: next(), changes });
      continue;
    }
    const [, , oldId, newId, letter = ''] = field.split(' ');
    const edited = oldId !== newId;
    if (letter.startsWith('R')) changes.push({ status: 'renamed', oldPath: next(), path: next(), edited });
    else
      changes.push({
        status: letter === 'A' ? 'added' : letter === 'D' ? 'deleted' : 'modified',
        path: next(),
        edited,
      });
  }
  return commits;
}

export function parseLineCounts(output: string): Map<string, LineCounts> {
  const commits = new Map<string, LineCounts>();
  const { more, next } = fieldReader(output);
  let counts: LineCounts = [];
  while (more()) {
    const field = next();
    const [, added, deleted, inlinePath] = /^\n?(\d+|-)\t(\d+|-)\t(.*)$/s.exec(field) ?? [];
    if (added === undefined) {
      counts = [];
      commits.set(field.trim(), counts);
      continue;
    }
    // A rename has its old and its new path in fields of their own.
    const path = inlinePath || [next(), next()][1];
    if (path && added !== '-') counts.push([path, Number(added), Number(deleted)]);
  }
  return commits;
}
