import { groupBy, type NonEmpty } from '../base/collections.ts';
import { count } from '../base/wording.ts';
import { type Forgotten, findForgotten } from '../change/forgotten.ts';
import type { BreakingKind } from '../history/forgotten/kinds.ts';
import type { Problem, Rule } from './rule.ts';

/** Files that nearly always change with one that changed, and did not. It only ever advises. */
export const rule: Rule = {
  async judge(change) {
    const forgotten = await findForgotten(change);
    const breakingFirst = forgotten.toSorted((a, b) => Number(!a.kind) - Number(!b.kind));
    const byPartner = groupBy(breakingFirst, ({ habit }) => habit.path);
    const oneEach = [...byPartner.values()].map(([strongest]) => strongest);
    // Thirty languages that lack a text are one thing to do.
    const groups = groupBy(oneEach, (item) => (item.kind === 'translation' ? item.file : item));
    return [...groups.values()].map(problemOf);
  },
};

const HINTS: Record<BreakingKind, (changed: string, partner: string) => string> = {
  generated: (_, partner) => `${partner} is generated, and may now be stale. Generate it again.`,
  source: (changed, partner) =>
    `${changed} is generated. If its source is ${partner}, make the edit there, or it will be lost.`,
  schema: (changed, partner) =>
    `${partner} is a schema, a migration or an API description. Check that it still agrees with ${changed}.`,
  translation: (changed) => `Translations may now lack a text that ${changed} adds or changes.`,
};

function problemOf(group: NonEmpty<Forgotten>): Problem {
  const [{ file, edits, habit, kind }, ...others] = group;
  const often = `in ${habit.together} of its last ${habit.outOf} commits`;
  const more =
    others.length > 0 ? ` The same goes for ${count(others.length, 'other translation')}.` : '';
  return {
    identity: [habit.path],
    message: `${habit.path} changed with ${file.path} ${often}, and is not in this change.${more}`,
    evidence: [
      { path: file.path, line: edits?.find(({ isGone }) => !isGone)?.line ?? 1 },
      ...habit.commits.map((commit) => ({ commit })),
    ],
    paths: [file.path, ...group.map((item) => item.habit.path)],
    ...(kind ? { hint: HINTS[kind](file.path, habit.path) } : { minor: true }),
  };
}
