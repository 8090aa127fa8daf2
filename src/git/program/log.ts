import { join } from 'node:path';
import type { Commit, CommitDetails, FileChange, LineCounts } from '../repository.ts';
import { isMissingFromPartialClone } from './blobs.ts';
import { type GitContext, GitFailure, records, runGit } from './run.ts';

// Plumbing with every choice spelled out, so that no personal diff or log setting changes the
// answer.
const DIFF_TREE = [
  'diff-tree',
  '--stdin',
  '-r',
  '-z',
  '--root',
  '--always',
  '-l2000',
  '--encoding=UTF-8',
];

/**
 * Git diffs old commits under today's .gitattributes, from the work tree or else the index, and
 * these decide which files count as text. With neither in its sight, a commit's diff depends on
 * that commit alone.
 */
export function withoutAttributes({ env }: GitContext, gitDir: string): GitContext {
  const blind = {
    GIT_WORK_TREE: gitDir,
    GIT_INDEX_FILE: join(gitDir, 'no-such-index'),
    GIT_ATTR_NOSYSTEM: '1',
  };
  return { cwd: gitDir, env: { ...env, ...blind, GIT_ATTR_SOURCE: undefined } };
}

export async function listCommits(
  context: GitContext,
  head: string,
  limit: number,
  since?: string,
): Promise<Commit[]> {
  const bounds = [
    ...(Number.isFinite(limit) ? [`--max-count=${limit}`] : []),
    since ? `${since}..${head}` : head,
  ];
  const output = await runGit(context, ['rev-list', '--timestamp', '--parents', ...bounds, '--']);
  return records(output, '\n').map((line) => {
    const [time, id = '', ...parents] = line.split(' ');
    return { id, parents, time: Number(time) };
  });
}

export async function countCommits(
  context: GitContext,
  since: string,
  head: string,
): Promise<number> {
  return Number(await runGit(context, ['rev-list', '--count', `${since}..${head}`, '--']));
}

/**
 * Finding a file that was moved and edited takes its blobs. Without them, only exact moves are
 * found.
 */
export async function describeCommits(
  context: GitContext,
  ids: readonly string[],
  partial: boolean,
): Promise<Map<string, CommitDetails>> {
  const describe =
    (renames: string) =>
    (batch: readonly string[]): Promise<string> =>
      runGit(
        context,
        [...DIFF_TREE, '--raw', '--no-abbrev', renames, '--format=%H%x00%an%x00%ae%x00%s'],
        batch,
      );
  const exactly = (batch: readonly string[]): Promise<string> =>
    aroundAbsent(batch, describe('-M100%'));
  return parseRawLog(await (partial ? exactly(ids) : aroundAbsent(ids, describe('-M'), exactly)));
}

export async function countLines(
  context: GitContext,
  ids: readonly string[],
): Promise<Map<string, LineCounts>> {
  const args = [
    ...DIFF_TREE,
    '--numstat',
    '-M',
    '--diff-algorithm=myers',
    '--no-textconv',
    '--format=%H',
  ];
  return parseLineCounts(await aroundAbsent(ids, (batch) => runGit(context, args, batch)));
}

export async function everHad(context: GitContext, head: string, name: string): Promise<boolean> {
  return (
    (await aroundAbsent([head], () =>
      runGit(context, ['rev-list', '-1', '--first-parent', head, '--', name]),
    )) !== ''
  );
}

type Batch = (ids: readonly string[]) => Promise<string>;

/**
 * Git dies at the first object that is absent. A partial clone lacks them wholesale, so there the
 * batch is given up. A mirror without its large files lacks a few, and halving the batch finds the
 * commits that need them.
 */
async function aroundAbsent(
  ids: readonly string[],
  run: Batch,
  otherwise: Batch = async () => '',
): Promise<string> {
  try {
    return await run(ids);
  } catch (error) {
    if (isMissingFromPartialClone(error)) return '';
    if (!(error instanceof GitFailure && /unable to read [0-9a-f]{40}/.test(error.stderr)))
      throw error;
    if (ids.length === 1) return otherwise(ids);
    const half = ids.length >> 1;
    return (
      (await aroundAbsent(ids.slice(0, half), run, otherwise)) +
      (await aroundAbsent(ids.slice(half), run, otherwise))
    );
  }
}

/**
 * Each field ends in NUL, and a path may look like anything, so fields are told apart by their
 * position.
 */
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
    if (letter.startsWith('R'))
      changes.push({ status: 'renamed', oldPath: next(), path: next(), edited });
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
