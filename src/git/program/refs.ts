import { isReplayed, type Signature } from '../replayed.ts';
import type { Branches, Commit } from '../repository.ts';
import { catFile, isMissingFromPartialClone } from './blobs.ts';
import { askGit, type GitContext, GitFailure, records, runGit } from './run.ts';

export async function findCommits(
  context: GitContext,
  revisions: readonly string[],
): Promise<Commit[]> {
  const commits: Commit[] = [];
  // Given on standard input, a revision cannot be mistaken for an option.
  await catFile(
    context,
    revisions.map((revision) => `${revision}^{commit}`),
    (id, content) => {
      const header = content.toString('latin1').split('\n\n', 1)[0] ?? '';
      const parents = [...header.matchAll(/^parent (\w+)$/gm)].map((match) => match[1] as string);
      const committer = signatureIn(header, 'committer');
      commits.push({
        id,
        parents,
        time: committer.time,
        isReplayed: isReplayed(parents, signatureIn(header, 'author'), committer),
      });
    },
  );
  return commits;
}

export async function findCommit(context: GitContext, revision: string): Promise<Commit | null> {
  if (/[\n\0]/.test(revision)) return null;
  try {
    return (await findCommits(context, [revision]))[0] ?? null;
  } catch (error) {
    // Git dies, instead of answering "missing", on `@{upstream}` without one and on a reflog that
    // is too short.
    const unknownSuffix = error instanceof GitFailure && revision.includes('@{');
    if (!unknownSuffix && !isMissingFromPartialClone(error)) throw error;
    return null;
  }
}

export async function readMessages(context: GitContext, ids: readonly string[]): Promise<string[]> {
  const messages: string[] = [];
  await catFile(context, ids, (_, content) => {
    messages.push(content.toString().split('\n\n').slice(1).join('\n\n'));
  });
  return messages;
}

function signatureIn(header: string, role: 'author' | 'committer'): Signature {
  const line = header.split('\n').find((field) => field.startsWith(`${role} `)) ?? '';
  return {
    email: /<(.*)>/.exec(line)?.[1] ?? '',
    time: Number(/ (\d+) [+-]\d+$/.exec(line)?.[1] ?? 0),
  };
}

export async function listBranches(context: GitContext): Promise<Branches> {
  const format = '--format=%(refname) %(objectname) %(symref) %(upstream)';
  const [current, listing] = await Promise.all([
    askGit(context, ['symbolic-ref', '--quiet', 'HEAD']),
    runGit(context, ['for-each-ref', format, 'refs/heads', 'refs/remotes']),
  ]);
  const all: Branches['all'] = new Map();
  for (const line of records(listing, '\n')) {
    const [name = '', id = '', pointsTo, upstream] = line.split(' ');
    all.set(name, { id, ...(pointsTo && { pointsTo }), ...(upstream && { upstream }) });
  }
  return { current, all };
}
