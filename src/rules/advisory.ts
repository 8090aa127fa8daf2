import { isRecord, recordOf, stringsIn, textOf } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { readTexts } from '../code/texts.ts';
import { positionsIn } from '../plugins/ecosystems/positions.ts';
import type { Problem, Rule } from './rule.ts';
import { askNpm } from './shared/ask-npm.ts';
import { risk } from './shared/risk.ts';

const NPM_LOCKFILE = 'package-lock.json';

export const rule: Rule = {
  async audit({ project }) {
    const texts = await readTexts(project, ['package.json', NPM_LOCKFILE]);
    if (texts.size < 2) {
      throw new ToolkitError(
        `--online needs package.json and ${NPM_LOCKFILE} at the root.`,
        "Leave it out, and use your package manager's own audit.",
      );
    }
    const { vulnerabilities } = await askNpm('audit', texts);
    const { lineOf } = positionsIn(NPM_LOCKFILE, texts.get(NPM_LOCKFILE) ?? '');
    return Object.entries(recordOf(vulnerabilities)).flatMap(([name, entry]) => {
      const line = lineOf(stringsIn(recordOf(entry).nodes)[0] ?? name);
      // A mere name in `via` points to the entry of another package.
      const advisories = [recordOf(entry).via].flat().filter(isRecord);
      return advisories.map(({ title, severity, url }): Problem => {
        const evidence = [{ path: NPM_LOCKFILE, line, detail: textOf(url) ?? name }];
        const problem = risk(
          [NPM_LOCKFILE],
          `${name} has a ${severity} advisory: ${title}.`,
          evidence,
          String(url),
        );
        return severity === 'high' || severity === 'critical'
          ? { ...problem, severity: 'error' }
          : problem;
      });
    });
  },
};
