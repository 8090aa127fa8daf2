import { diffArrays } from 'diff';
import { readTexts, splitLines } from '../code/texts.ts';
import { diffSnapshots } from '../git/diff.ts';
import { type Project, perProject } from '../project/project.ts';

export interface Passage {
  path: string;
  lines: [number, number];
}

/**
 * Shorter text, such as a lone `return null;`, is too common to be recognised out of its context.
 */
const DISTINCTIVE_LENGTH = 24;
const MOST_EDITS = 5000;

const loadLines = perProject((project) => {
  const known = new Map<string, string[] | undefined>();
  return async (path: string): Promise<string[] | undefined> => {
    if (!known.has(path)) {
      const text = (await readTexts(project, [path])).get(path);
      known.set(
        path,
        text === undefined ? undefined : splitLines(text).map((line) => line.trimEnd()),
      );
    }
    return known.get(path);
  };
});

/** Undefined for a file that is not text, or may not be shown. */
export function linesOf(project: Project, path: string): Promise<string[] | undefined> {
  return loadLines(project)(path);
}

/**
 * Finds lines of `then` in `now`: where the diff takes them, else in the one place that newly has
 * them.
 */
export async function follower(
  then: Project,
  now: Project,
): Promise<(passage: Passage) => Promise<Passage | undefined>> {
  const changes = await diffSnapshots(then.snapshot, now.snapshot);
  return async ({ path, lines: [first, last] }) => {
    const change = changes.find((item) => (item.oldPath ?? item.path) === path);
    if (!change?.edited && change?.status !== 'deleted')
      return { path: change?.path ?? path, lines: [first, last] };
    const before = (await linesOf(then, path)) ?? [];
    const after = (await linesOf(now, change.path)) ?? [];
    const cited = before.slice(first - 1, last);
    const startsIn = (lines: readonly string[]): number[] =>
      lines.flatMap((_, at) =>
        cited.every((line, step) => lines[at + step] === line) ? [at + 1] : [],
      );
    const at = (file: string, start: number): Passage => ({
      path: file,
      lines: [start, start + last - first],
    });

    const kept = lineAfter(before, after, first);
    if (kept !== undefined && startsIn(after).includes(kept)) return at(change.path, kept);
    if (cited.join('').replace(/\s/g, '').length < DISTINCTIVE_LENGTH) return undefined;
    const places: Passage[] = [];
    for (const other of changes.filter(({ status }) => status !== 'deleted')) {
      const starts = startsIn((await linesOf(now, other.path)) ?? []);
      if (starts.length === 0) continue;
      // A copy that was there before is not the cited one.
      const copies =
        startsIn((await linesOf(then, other.oldPath ?? other.path)) ?? []).length -
        Number(other === change);
      if (starts.length > copies) places.push(...starts.map((start) => at(other.path, start)));
    }
    return places.length === 1 ? places[0] : undefined;
  };
}

function lineAfter(before: string[], after: string[], line: number): number | undefined {
  let old = 1;
  let current = 1;
  for (const { added, removed, count } of diffArrays(before, after, {
    maxEditLength: MOST_EDITS,
  }) ?? []) {
    if (!added && line < old + count) return removed ? undefined : current + line - old;
    if (!added) old += count;
    if (!removed) current += count;
  }
  return undefined;
}
