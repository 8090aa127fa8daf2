import { groupBy } from '../../base/collections.ts';
import { code } from '../../base/markdown.ts';
import { count, formatNumber, someOf } from '../../base/wording.ts';
import type { ApplicationNews } from '../../impact/application/news.ts';
import type { Reached } from '../../impact/application/reached.ts';
import type { Route } from '../../map/shown.ts';
import type { Citer } from './parts.ts';

const NAMES_SHOWN = 5;
const label = ({ method, route }: Route): string => code(`${method} ${route}`);

/** One row for each kind, for the top of a review. */
export function reachedSummary({ routes, jobs, models }: Reached, cite: Citer): string[] {
  const row = <Item extends { path: string; line: number; isIndirect?: true }>(
    items: Item[],
    noun: string,
    nameOf: (item: Item) => string,
  ): string[] => {
    const near = items.filter(({ isIndirect }) => !isIndirect);
    const names = [...new Set(near.map(nameOf))];
    const far = new Set(items.map(nameOf)).size - names.length;
    const [first] = near;
    if (!first)
      return far > 0 ? [`${count(far, noun)}, only by a long way or through shared code`] : [];
    const rest = far > 0 ? `. ${formatNumber(far)} more by a long way or through shared code` : '';
    return [
      `${count(names.length, noun)}: ${someOf(names, NAMES_SHOWN)} (${cite.file(first.path, first.line)})${rest}`,
    ];
  };
  return [
    ...row(routes, 'route', label),
    ...row(jobs, 'job', ({ name }) => code(name)),
    ...row(models, 'model', ({ name }) => code(name)),
  ];
}

export function reachedLists(
  { routes, jobs, models }: Reached,
  cite: Citer,
): { title: string; rows: string[] }[] {
  return [
    {
      title: 'Routes reached, nearest first',
      rows: routes.map(
        (route) =>
          `${cite.file(route.path, route.line)}: ${label(route)}${route.isIndirect ? ', indirectly' : ''}`,
      ),
    },
    {
      title: 'Jobs reached',
      rows: jobs.map(
        ({ path, line, name, kind }) => `${cite.file(path, line)}: ${code(name)}, ${kind}`,
      ),
    },
    {
      title: 'Models reached',
      rows: models.map(({ path, line, name }) => `${cite.file(path, line)}: ${code(name)}`),
    },
  ];
}

export function newsItems(
  { addedRoutes, removedRoutes, unmigrated, unlisted }: ApplicationNews,
  cite: Citer,
  citeBase: Citer,
): string[] {
  const columns = (verb: string, names: string[]): string[] =>
    names.length > 0 ? [`${verb} ${someOf(names.map(code), 3)}`] : [];
  const ofRoutes = (routes: Route[], verb: string, citer: Citer): string[] =>
    [...groupBy(routes, ({ path }) => path).values()].map(
      (own) =>
        `${citer.file(own[0].path, own[0].line)}: ${verb} ${someOf(own.map(label), NAMES_SHOWN)}`,
    );
  return [
    ...unmigrated.map(
      ({ name, path, line, added, removed }) =>
        `${cite.file(path, line)}: ${code(name)} ${[...columns('gains', added), ...columns('loses', removed)].join(' and ')}, and the change has no migration`,
    ),
    ...ofRoutes(removedRoutes, 'removes', citeBase),
    ...unlisted.map(
      ({ name, path, line, missingFrom: [example = ''] }) =>
        `${cite.file(path, line)}: ${code(name)} is new, and ${code(example)} does not list it`,
    ),
    ...ofRoutes(addedRoutes, 'adds', cite),
  ];
}

export function newsTasks({ removedRoutes, unmigrated, unlisted }: ApplicationNews): string[] {
  return [
    ...(unmigrated.length > 0 ? ['add the migration'] : []),
    ...(unlisted.length > 0
      ? [`list the new ${unlisted.length === 1 ? 'variable' : 'variables'} in the example file`]
      : []),
    ...(removedRoutes.length > 0
      ? [
          `make sure that no client needs the removed ${removedRoutes.length === 1 ? 'route' : 'routes'}`,
        ]
      : []),
  ];
}
