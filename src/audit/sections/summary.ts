import { groupBy } from '../../base/collections.ts';
import type { LineEvidence } from '../../base/findings.ts';
import { count, someOf } from '../../base/wording.ts';
import { findPurposes } from '../../map/purposes.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';

import { at, type Proof, type Statement } from './statement.ts';

export async function summary({
  project,
  survey,
  folder,
  isAsked,
}: AuditContext): Promise<Statement[]> {
  const { kinds, frameworks, entryPoints, services, units, testRunners } = survey;
  const routes = survey.routes.filter(({ path }) => isAsked(path));
  const purpose = (await findPurposes(project, [folder])).get(folder);
  const manifests = units
    .filter(({ isProduct }) => isProduct)
    .map(({ manifest }) => at({ path: manifest, line: 1 }, 'a manifest'));
  const names = (items: { name: string }[]): string =>
    someOf(
      items.map(({ name }) => name),
      8,
    );
  const declaring = (items: ({ name: string } & LineEvidence)[]): Proof[] =>
    items.slice(0, 8).map((item) => at(item, `declares ${item.name}`));
  const routeFiles = [...groupBy(routes, ({ path }) => path).values()].flatMap((list) =>
    list.slice(0, 1),
  );
  return [
    {
      text: `It describes itself as: ${purpose?.text}`,
      proofs: purpose?.source ? [at(purpose.source, 'its description')] : [],
    },
    {
      text: `Its kind is ${kinds.join(', ')}.`,
      proofs:
        kinds.length === 0
          ? []
          : [
              ...manifests.slice(0, 3),
              ...entryPoints
                .slice(0, 2)
                .map(({ declaredAt, kind }) => at(declaredAt, `declares a ${kind} entry point`)),
            ],
    },
    { text: `It is built with ${names(frameworks)}.`, proofs: declaring(frameworks) },
    { text: `It is tested with ${names(testRunners)}.`, proofs: declaring(testRunners) },
    { text: `Its services are ${names(services)}.`, proofs: declaring(services) },
    {
      text: `It declares ${count(routes.length, 'route')} in ${count(routeFiles.length, 'file')}.`,
      proofs: routeFiles.slice(0, 5).map((route) => at(route, `${route.method} ${route.route}`)),
    },
    ...commands({ survey }),
  ];
}

export function commands({ survey }: Pick<AuditContext, 'survey'>): Statement[] {
  return [...groupBy(survey.commands, ({ folder }) => folder)]
    .slice(0, 6)
    .map(([folder, list]) => ({
      text: `${folder ? `In ${folder}` : 'At the root'}, run ${list.map(({ command }) => `\`${command}\``).join(', ')}.`,
      proofs: list.map((item) => at(item, `the ${item.job} command`)),
    }));
}
