import { shortId } from '../../base/wording.ts';
import type { Freshness } from '../../index/freshness.ts';
import type { Project } from '../../project/project.ts';
import type { Problem } from '../rule.ts';
import { BLAMELESS, citeIndex, rebuildHint } from './wording.ts';

export function pinProblems(
  { snapshot }: Project,
  { stored, age, texts }: Freshness,
  sparesAge: boolean,
  toolkit: string,
): Problem[] {
  const place = citeIndex(texts.json, '"pin"');
  if (!stored.pin || !age) {
    if (snapshot.commit === null || stored.damage) return [];
    const message = 'The index was written before the first commit, so it has no pin yet.';
    return [
      { ...BLAMELESS, severity: 'note', message, evidence: [place], hint: rebuildHint(toolkit) },
    ];
  }
  // A pin falls due in the ordinary course, and the next branch renews it. That is nothing to tell
  // a reviewer.
  if (age.verdict === 'fresh' || (age.verdict === 'aging' && sparesAge)) return [];

  const mend =
    age.verdict === 'aging'
      ? `The next commit with the hooks renews it, and so does \`${toolkit} index\`.`
      : `Run \`${toolkit} index --repin\` and commit the result.`;
  const problem = {
    message: `The pin ${shortId(stored.pin.commit)} ${age.reason}.`,
    evidence: [{ ...place, detail: `pinned to ${stored.pin.date.slice(0, 10)}` }],
    hint: `${mend} On a branch, merge the default branch first.`,
  };
  // No change is to blame for an old pin, and neither is the merge of one that passed.
  const fails = age.verdict === 'stale' && !sparesAge && !age.isBlameless;
  return [fails ? problem : { ...problem, ...BLAMELESS }];
}
