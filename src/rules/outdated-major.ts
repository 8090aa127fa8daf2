import { recordOf } from '../base/collections.ts';
import type { Rule } from './rule.ts';
import { askNpm } from './shared/ask-npm.ts';
import { risk } from './shared/risk.ts';

const MANIFEST = 'package.json';

export const rule: Rule = {
  async audit({ project, survey }) {
    const root = survey.units.find(({ manifest }) => manifest === MANIFEST);
    return Object.entries(await askNpm(project, 'outdated')).flatMap(([name, entry]) => {
      const { wanted, latest } = recordOf(entry);
      const isBehind = majorOf(latest) > majorOf(wanted);
      if (!isBehind) return [];
      const evidence = [{ path: MANIFEST, line: root?.lineOf(name) ?? 1 }];
      return risk(
        [MANIFEST],
        `${name} is held at ${wanted}, and ${latest} is out.`,
        evidence,
        name,
      );
    });
  },
};

function majorOf(version: unknown): number {
  return Number.parseInt(String(version), 10);
}
