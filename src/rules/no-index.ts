import { INDEX_JSON } from '../base/own-files.ts';
import { invocationOf } from '../index/invocation.ts';
import type { Rule } from './rule.ts';
import { everHadIndex, freshnessOf } from './shared/tracked-index.ts';

/** An index that was there and is gone is a matter for `stale-index`. */
export const rule: Rule = {
  async judge({ head }) {
    if (!head.config.index.track || (await freshnessOf(head))) return [];
    const { commit, entries } = head.snapshot;
    const index = `\`${await invocationOf(head)} index\``;
    if (entries.has(INDEX_JSON)) {
      const message = `${INDEX_JSON} was written by another program, so there is no index to check.`;
      const evidence = [{ path: INDEX_JSON, line: 1 }];
      return [{ message, evidence, hint: `Move it away, then run ${index}.`, inherited: true }];
    }
    if (!commit || (await everHadIndex(head))) return [];
    const message = 'This repository has no index yet.';
    return [
      {
        message,
        evidence: [{ commit: commit.id }],
        hint: `Write one with ${index}.`,
        inherited: true,
      },
    ];
  },
};
