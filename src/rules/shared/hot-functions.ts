import { loadFunctionComplexity } from '../../code/complexity.ts';
import { fullName, loadOutlines } from '../../code/outlines.ts';
import { loadBranchLines } from '../../code/symbols.ts';
import { readLines } from '../../code/texts.ts';
import type { HistoryCommit } from '../../history/history.ts';
import { type Project, projectAt } from '../../project/project.ts';

export interface HotFunction {
  name: string;
  line: number;
  /** Of the commits that were looked at, those that changed it. */
  commits: number;
  branches: number;
  /** Before those commits. Null if it was not there. */
  branchesBefore: number | null;
}

export interface FileTrend {
  path: string;
  commits: number;
  /** The hottest first. */
  functions: HotFunction[];
  /** The branches of the file at each of its versions, the oldest first. */
  history: { time: number; branches: number }[];
}

/** Each is a version of the file that has to be parsed. */
const MOST_COMMITS = 20;

type Version = Map<string, { line: number; branches: number; text: string }>;

/** `commits` are the file's own, the newest first. */
export async function trendOf(
  project: Project,
  path: string,
  commits: readonly HistoryCommit[],
): Promise<FileTrend> {
  const steps: { time: number; before: Version; after: Version; branches: number }[] = [];
  for (const { id, time, files } of commits.slice(0, MOST_COMMITS).reverse()) {
    const commit = await project.repository.findCommit(id);
    const parent = commit?.parents[0] && (await project.repository.findCommit(commit.parents[0]));
    if (!commit || !parent) continue;
    const pathThen = files.get(path) ?? path;
    const before = await versionOf(await projectAt(project, parent), pathThen);
    const then = await projectAt(project, commit);
    const after = await versionOf(then, pathThen);
    const branches = (await loadBranchLines(then, [pathThen])).get(pathThen)?.length ?? 0;
    // A file that was added or moved has no change of single functions.
    if (before.size > 0) steps.push({ time, before, after, branches });
  }
  const functions = [...(await versionOf(project, path))].map(([name, { line, branches }]) => ({
    name,
    line,
    branches,
    commits: steps.filter(({ before, after }) => before.get(name)?.text !== after.get(name)?.text)
      .length,
    branchesBefore: steps[0]?.before.get(name)?.branches ?? null,
  }));
  const heat = ({ commits: changes, branches }: HotFunction): number =>
    changes * Math.sqrt(branches);
  return {
    path,
    commits: steps.length,
    functions: functions.filter((each) => heat(each) > 0).sort((a, b) => heat(b) - heat(a)),
    history: steps.map(({ time, branches }) => ({ time, branches })),
  };
}

/** A function's text is its own lines, without those of the functions that are listed inside it. */
async function versionOf(project: Project, path: string): Promise<Version> {
  const outline = (await loadOutlines(project, [path])).get(path) ?? [];
  if (outline.length === 0) return new Map();
  const [lines, complexity] = await Promise.all([
    readLines(project, path).catch(() => []),
    loadFunctionComplexity(project, path),
  ]);
  const owners: string[] = [];
  for (const symbol of outline)
    for (let line = symbol.line; line <= symbol.endLine; line++)
      owners[line - 1] = fullName(symbol);
  return new Map(
    complexity.map(({ name, line, branches }) => {
      const text = lines.filter((_, at) => owners[at] === name).join('');
      return [name, { line, branches, text: text.replace(/\s/g, '') }];
    }),
  );
}
