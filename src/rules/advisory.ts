import { isRecord, recordOf, textOf } from '../base/collections.ts';
import { lineFinder } from '../base/text.ts';
import { readTexts } from '../code/texts.ts';
import type { Problem, Rule } from './rule.ts';
import { askNpm, NPM_LOCKFILE } from './shared/ask-npm.ts';
import { risk } from './shared/risk.ts';

export const rule: Rule = {
  async audit({ project }) {
    const { vulnerabilities } = await askNpm(project, 'audit');
    const lockfile = (await readTexts(project, [NPM_LOCKFILE])).get(NPM_LOCKFILE) ?? '';
    const lineAt = lineFinder(lockfile);
    return Object.entries(recordOf(vulnerabilities)).flatMap(([name, entry]) => {
      const line = lineAt(Math.max(0, lockfile.indexOf(`node_modules/${name}":`)));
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
