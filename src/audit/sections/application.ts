import { groupBy } from '../../base/collections.ts';
import { count, someOf } from '../../base/wording.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { findFeatures } from '../../map/features.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { at, type Statement } from './statement.ts';

const MOST_FEATURES = 12;
const MOST_NAMED = 8;

/** Where an application's features are changed, and what it needs to run. */
export async function application({
  project,
  survey,
  product,
  isAsked,
}: AuditContext): Promise<Statement[]> {
  const asked = <Item extends { path: string }>(items: Item[]): Item[] =>
    items.filter(({ path }) => isAsked(path));
  const models = asked(survey.models);
  const features = findFeatures(asked(survey.routes), models, [...product].filter(isAsked), [
    ...(await loadTests(project)).files,
  ]);
  const listing = (
    lead: string,
    items: { name: string; path: string; line: number }[],
  ): Statement => {
    const distinct = [...groupBy(items, ({ name }) => name).values()].map(([first]) => first);
    return {
      text: `${lead} ${someOf(
        distinct.map(({ name }) => `\`${name}\``),
        MOST_NAMED,
      )}.`,
      proofs: distinct.slice(0, 3).map((item) => at(item, `declares ${item.name}`)),
    };
  };
  return [
    ...features.slice(0, MOST_FEATURES).map(({ name, routes, models: names, folders, tests }) => {
      const [route] = routes;
      const parts = [
        route && `${count(routes.length, 'route')}, such as \`${route.method} ${route.route}\``,
        names.length > 0 && `the ${names.length === 1 ? 'model' : 'models'} ${someOf(names, 3)}`,
      ].filter(Boolean);
      const tested = tests[0] ? `, and tested in ${someOf(tests, 1)}` : '';
      return {
        text: `The feature \`${name}\` has ${parts.join(', and ')}. It is changed in ${someOf(
          folders.map((folder) => folder || '.'),
          3,
        )}${tested}.`,
        proofs: [
          ...(route ? [at(route, 'declares the route')] : []),
          ...models
            .filter((model) => model.name === names[0])
            .slice(0, 1)
            .map((model) => at(model, `declares ${model.name}`)),
        ],
      };
    }),
    ...[
      ...groupBy(
        asked(survey.jobs).filter(({ kind }) => kind !== 'producer'),
        ({ kind }) => kind,
      ),
    ].map(([kind, jobs]) =>
      listing(`Its ${kind === 'scheduled' ? 'scheduled jobs' : `${kind}s`} are`, jobs),
    ),
    listing('It reads the variables', asked(survey.environment)),
  ];
}
