import { groupBy } from '../base/collections.ts';
import { loadBackground } from '../change/background.ts';
import type { Change } from '../change/change.ts';
import { findEdits } from '../change/edits.ts';
import type { Problem, Rule } from './rule.ts';

/** Files that nearly always change with one that changed, and did not. It only ever advises. */
export const rule: Rule = { judge: forgottenPartners };

async function forgottenPartners(change: Change): Promise<Problem[]> {
  const files = await change.files();
  const edited = files.filter(
    ({ status, edited }) => edited && (status === 'modified' || status === 'renamed'),
  );
  // What a sweeping change leaves out says as little as what it includes.
  if (edited.length === 0 || files.length > change.head.config.history.sweepingCommitFiles)
    return [];
  const habits = new Map((await loadBackground(await change.base())).habits);
  const touched = new Set(files.flatMap(({ path, oldPath }) => [path, oldPath]));
  const broken = edited.flatMap((file) =>
    (habits.get(file.oldPath ?? file.path) ?? [])
      .filter(({ path }) => !touched.has(path))
      .map((habit) => ({ file, habit })),
  );
  if (broken.length === 0) return [];

  const compared = await findEdits(change, [...new Set(broken.map(({ file }) => file))]);
  const editsOf = new Map(compared.map(({ path, edits }) => [path, edits]));
  const strongestFirst = broken
    .filter(({ file }) => editsOf.get(file.path)?.length !== 0)
    .sort((a, b) => b.habit.strength - a.habit.strength);
  return [...groupBy(strongestFirst, ({ habit }) => habit.path).values()].map(
    ([{ file, habit }]) => {
      const often = `in ${habit.together} of its last ${habit.outOf} commits`;
      return {
        identity: [habit.path],
        message: `${habit.path} changed with ${file.path} ${often}, and is not in this change.`,
        evidence: [
          {
            path: file.path,
            line: editsOf.get(file.path)?.find(({ isGone }) => !isGone)?.line ?? 1,
          },
          ...habit.commits.map((commit) => ({ commit })),
        ],
        paths: [file.path, habit.path],
      };
    },
  );
}
