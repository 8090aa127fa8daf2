import { CONFIG_FILE, INDEX_JSON } from '../../base/own-files.ts';
import type { Change } from '../../change/change.ts';
import { loadSources } from '../../code/sources.ts';
import { sameBlock } from '../../index/drift.ts';
import type { Freshness } from '../../index/freshness.ts';
import { assessFreshness } from '../../index/freshness.ts';
import { invocationOf } from '../../index/invocation.ts';
import type { Problem, Rule } from '../rule.ts';
import { everHadIndex, freshnessOf } from '../shared/tracked-index.ts';
import { contentProblems } from './content.ts';
import { pinProblems } from './pin.ts';
import { blamed, rebuildHint } from './wording.ts';

export const rule: Rule = {
  async judge(change, { sparesInherited, sparesAge = false }) {
    const project = change.head;
    if (!project.config.index.track) return [];
    const head = await freshnessOf(project);
    if (head?.tier === 'fresh' && head.stored.pin) return [];
    const toolkit = await invocationOf(project);
    if (!head) return deletedIndex(change, sparesInherited, toolkit);

    const isAmiss =
      head.stored.damage !== undefined || head.drift.length > 0 || head.markdownDriftsAt !== null;
    const base = sparesInherited && isAmiss ? await baseFreshness(change) : null;
    return [
      ...contentProblems({ head, base, sources: await loadSources(project), toolkit }),
      ...pinProblems(project, head, sparesInherited || sparesAge, toolkit),
    ];
  },
};

async function baseFreshness(change: Change): Promise<Freshness | null> {
  const [base, config] = await Promise.all([change.base(), change.baseConfig()]);
  return assessFreshness(sameBlock(config, base.config) ? base : { ...base, config });
}

async function deletedIndex(
  change: Change,
  sparesInherited: boolean,
  toolkit: string,
): Promise<Problem[]> {
  const { commit, entries } = change.head.snapshot;
  if (!commit || entries.has(INDEX_JSON) || !(await everHadIndex(change.head))) return [];
  const isInherited = sparesInherited && !(await change.base()).snapshot.entries.has(INDEX_JSON);
  const hint = `${rebuildHint(toolkit)} To do without one, set index.track to false in ${CONFIG_FILE}.`;
  return [
    blamed(
      { message: `${INDEX_JSON} was deleted.`, evidence: [{ commit: commit.id }], hint },
      isInherited,
    ),
  ];
}
