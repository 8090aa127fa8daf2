import semver from 'semver';
import { recordOf, textOf } from '../base/collections.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import type { Rule } from './rule.ts';
import { askNpm } from './shared/ask-npm.ts';
import { risk } from './shared/risk.ts';

export const rule: Rule = {
  async audit({ survey }) {
    const units = survey.units.filter((unit) => unit.ecosystem === npm && unit.isProduct);
    const declared = units.flatMap((unit) =>
      unit.dependencies
        .filter(
          ({ name, constraint }) =>
            semver.validRange(constraint) && !units.some((own) => own.name === name),
        )
        .map((dependency) => ({ ...dependency, unit })),
    );
    // With nothing installed, npm tells only of the root's own `dependencies`. So all go there.
    const dependencies = Object.fromEntries(declared.map(({ name }) => [name, '*']));
    const answer = await askNpm(
      'outdated',
      new Map([['package.json', JSON.stringify({ dependencies })]]),
    );
    return declared.flatMap(({ name, constraint, isDev, unit: { manifest, lineOfDependency } }) => {
      const latest = semver.parse(textOf(recordOf(answer[name]).latest));
      const least = semver.minVersion(constraint);
      if (!latest || !least || latest.major <= least.major || !semver.gtr(latest, constraint))
        return [];
      const evidence = [{ path: manifest, line: lineOfDependency(name, isDev) }];
      return risk([manifest], `${name} is held at ${least}, and ${latest} is out.`, evidence, name);
    });
  },
};
