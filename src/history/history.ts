import { isOwnFile } from '../base/own-files.ts';
import { SECONDS_PER_DAY } from '../base/time.ts';
import { diffSnapshots, oldPaths } from '../git/diff.ts';
import type { Commit, CommitDetails, FileChange } from '../git/repository.ts';
import { readSmallTexts } from '../project/cache/texts.ts';
import { type Project, projectAt } from '../project/project.ts';
import { tableOfDiffs } from '../project/remember.ts';
import type { Ancestry } from './ancestry.ts';
import { ancestryOf } from './ancestry.ts';
import { type Author, authorFinder } from './authors.ts';
import { type Lineage, traceLineages } from './lineage.ts';

export interface HistoryCommit {
  id: string;
  time: number;
  author: Author;
  subject: string;
  /**
   * The files whose content it changed and that still exist: from today's path to the one they had
   * then.
   */
  files: Map<string, string>;
  /** How many files it changed in all. */
  size: number;
}

/** A change to a file, which is known by its lineage whatever it is called. */
export interface Touch extends Pick<FileChange, 'path' | 'status' | 'edited'> {
  file: Lineage;
}

export interface History {
  /** Every commit but the merges, parents first, with the files that are gone by now. */
  log: { id: string; subject: string; author: Author; isRoot: boolean; touches: Touch[] }[];
  /** Today's path of each file that still exists. */
  today: Map<Lineage, string>;
  /** By people, without merges, newest first. */
  commits: HistoryCommit[];
  /** The date of the analysed commit, where every window ends. */
  until: number;
  /** Why commits are missing, when they are. */
  cutOff?: string;
}

export type Span = { days: number } | { commits: number };

/**
 * Dates do not always fall toward the root, so a window ends only after this many commits in a row
 * lie before it.
 */
const CLOCK_SKEW_MARGIN = 100;
const COMMITS_PER_BATCH = 1000;

export async function loadHistory(project: Project, span: Span): Promise<History> {
  const { repository, snapshot, cache, config } = project;
  if (!snapshot.commit) return { log: [], today: new Map(), commits: [], until: 0 };
  const until = snapshot.commit.time;
  const since = 'days' in span ? until - span.days * SECONDS_PER_DAY : -Infinity;
  const listed = await listCommits(
    project,
    snapshot.commit,
    'commits' in span ? span.commits : undefined,
    since,
  );

  // A shallow clone's oldest commit has no parent to diff against, so git shows it as adding every
  // file.
  const boundary = new Set<Commit>();
  for (const commit of repository.shallow
    ? listed.filter(({ parents }) => parents.length === 0)
    : []) {
    if ((await repository.findCommit(commit.id))?.parents.length) boundary.add(commit);
  }
  const wanted = listed.filter((commit) => commit.parents.length < 2 && !boundary.has(commit));
  const mailmapEntry = snapshot.entries.get('.mailmap');
  const [details, mailmap, todaysPaths] = await Promise.all([
    describeCommits(project, wanted),
    readSmallTexts(snapshot, mailmapEntry?.kind === 'file' ? [mailmapEntry] : [], cache),
    pathsAtHead(project),
  ]);

  const ancestry = ancestryOf(listed);
  const lineages = traceLineages(
    ancestry,
    (position) => details.get(ancestry.order[position]?.id ?? '')?.changes ?? [],
  );
  const today = new Map(
    [...todaysPaths].map(([path, atHead]) => [
      lineages.at(atHead, ancestry.order.length - 1),
      path,
    ]),
  );
  const authorOf = authorFinder(mailmap.get('.mailmap') ?? '', config.history.bots);

  const isCopy = copyFinder(ancestry);
  const commits: HistoryCommit[] = [];
  const log: History['log'] = [];
  for (const [position, { id, time, parents }] of ancestry.order.entries()) {
    const commit = details.get(id);
    if (!commit || time < since) continue;
    if (isCopy(commit, position)) continue;
    const { subject, changes } = commit;
    const author = authorOf(commit);
    const touches = changes
      .filter(({ path }) => !isOwnFile(path))
      .map(({ path, status, edited }) => ({
        file: lineages.at(path, position),
        path,
        status,
        edited,
      }));
    log.push({ id, subject, author, isRoot: parents.length === 0, touches });
    if (author.isBot) continue;
    const edits = touches.filter(({ edited }) => edited);
    const files = new Map<string, string>();
    for (const { file, path, status } of edits) {
      const current = status === 'deleted' ? undefined : today.get(file);
      if (current !== undefined) files.set(current, path);
    }
    commits.push({ id, time, author, subject, files, size: edits.length });
  }

  const history: History = {
    log,
    today,
    commits: commits.reverse().sort((a, b) => b.time - a.time),
    until,
  };
  if ([...boundary].some(({ time }) => time >= since))
    history.cutOff = 'this is a shallow clone; `git fetch --unshallow` brings the rest';
  else if (details.size < wanted.length)
    history.cutOff = 'this partial clone lacks the trees of older commits';
  return history;
}

/**
 * A commit that was picked onto another branch has the author, the subject and the files of one
 * that is not behind it. Ask in the order of the ancestry.
 */
function copyFinder({
  isAncestor,
}: Ancestry): (commit: CommitDetails, position: number) => boolean {
  const latest = new Map<string, number>();
  return ({ authorEmail, subject, changes }, position) => {
    // Unrelated commits share a subject such as `wip`.
    if (!subject.includes(' ')) return false;
    const key = [authorEmail, subject, ...changes.map(({ path }) => path)].join('\0');
    const earlier = latest.get(key);
    latest.set(key, position);
    return earlier !== undefined && !isAncestor(earlier, position);
  };
}

async function listCommits(
  { repository }: Project,
  head: Commit,
  limit: number | undefined,
  since: number,
): Promise<Commit[]> {
  if (limit !== undefined) return repository.listCommits(head.id, limit);
  for (let size = 1000; ; size *= 4) {
    const commits = await repository.listCommits(head.id, size);
    const inWindow = commits.findLastIndex(({ time }) => time >= since) + 1;
    if (commits.length < size || commits.length - inWindow >= CLOCK_SKEW_MARGIN)
      return commits.slice(0, inWindow);
  }
}

/** For commits with at most one parent. */
export async function describeCommits(
  project: Project,
  commits: Commit[],
): Promise<Map<string, CommitDetails>> {
  const { repository, onProgress } = project;
  const table = await tableOfDiffs<CommitDetails>(project, 'commits');
  const missing = commits.map(({ id }) => id).filter((id) => table.get(id) === undefined);
  for (let done = 0; done < missing.length; done += COMMITS_PER_BATCH) {
    onProgress({ task: 'Reading history', done, total: missing.length });
    const batch = await repository.describeCommits(missing.slice(done, done + COMMITS_PER_BATCH));
    for (const [id, details] of batch) table.set(id, details);
  }
  const details = new Map<string, CommitDetails>();
  for (const { id } of commits) {
    const known = table.get(id);
    if (known) details.set(id, known);
  }
  return details;
}

/**
 * From each file of the snapshot to its path at HEAD, which differs after a move that is not yet
 * committed.
 */
async function pathsAtHead(project: Project): Promise<Map<string, string>> {
  const { snapshot } = project;
  const head = (await projectAt(project, snapshot.commit)).snapshot;
  const moves = oldPaths(head === snapshot ? [] : await diffSnapshots(head, snapshot));
  const paths = [...snapshot.entries.keys()].map(
    (path) => [path, moves.get(path) ?? path] as const,
  );
  return new Map(paths.filter(([, atHead]) => head.entries.has(atHead)));
}
