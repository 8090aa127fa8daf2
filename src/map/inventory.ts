import { compareText, groupBy } from '../base/collections.ts';
import { readTexts } from '../code/texts.ts';
import type { Place } from '../plugins/constants/value.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import {
  type Found,
  type JobFact,
  joinFound,
  type RouteFact,
  UNKNOWN_PART,
} from '../plugins/frameworks/shared/found.ts';
import { rooted } from '../plugins/frameworks/shared/http.ts';
import { type Project, perProject } from '../project/project.ts';
import { withImplementations } from './implementations.ts';
import { completeModels, type StoredModel } from './models.ts';
import { placedRoutes } from './placed-routes.ts';
import { followWiring } from './wiring.ts';

/** What an application offers, stores and runs, with the lines of the code behind each. */
export interface Inventory extends Found {
  models: StoredModel[];
  /** Where code could not be followed. */
  gaps: Place[];
}

export const loadInventory = perProject(async (project): Promise<Inventory> => {
  const [wired, placed, ofFiles] = await Promise.all([
    followWiring(project),
    placedRoutes(project),
    foundInFiles(project),
  ]);
  const found = joinFound([wired, { routes: placed }, ...ofFiles]);
  return {
    routes: inOrder(
      await withImplementations(project, distinctRoutes(withoutEchoes(found.routes))),
    ),
    models: inOrder(await completeModels(project, found.models)),
    jobs: inOrder(distinctJobs(found.jobs)),
    variables: found.variables,
    blindSpots: found.blindSpots,
    gaps: wired.gaps,
  };
});

async function foundInFiles(project: Project): Promise<Partial<Found>[]> {
  const paths = [...project.snapshot.entries.keys()];
  const found: Partial<Found>[] = [];
  for (const { files, load } of FRAMEWORKS) {
    const own = files ? paths.filter((path) => files.test(path) && isProduct(path)) : [];
    const code = own.length > 0 ? await load?.() : undefined;
    for (const [path, text] of await readTexts(project, own))
      found.push((await code?.readFile?.(path, text)) ?? {});
  }
  return found;
}

const isPage = (path: string): boolean => path.includes('/+') || path.endsWith('.vue');

function inOrder<Item extends Place>(items: Item[]): Item[] {
  return items.sort((a, b) => compareText(a.path, b.path) || a.line - b.line);
}

/**
 * Several ways through the code may lead to one route. A page may have two files, and an operation
 * may stand in a resolver and in the schema that is generated from it.
 */
function distinctRoutes(routes: readonly RouteFact[]): RouteFact[] {
  const keyOf = ({ method, route, path, line, protocol }: RouteFact): string =>
    [
      method,
      route,
      ...(protocol
        ? []
        : isPage(path)
          ? [path.replace(/(\/\+[^/]*|(\/index)?\.vue)$/, '')]
          : [path, line]),
    ].join('\0');
  return [...groupBy(routes, keyOf).values()].map(([first, ...others]) =>
    first.handler.at ? first : (others.find(({ handler }) => handler.at) ?? first),
  );
}

/**
 * Leaves out a reading that only adds an optional, unknown prefix to another, and one of which
 * neither the path nor the handler is known.
 */
function withoutEchoes(routes: readonly RouteFact[]): RouteFact[] {
  const keyOf = ({ method, route, path, line }: RouteFact): string =>
    [method, rooted(route.replaceAll(UNKNOWN_PART, '')), path, line].join('\0');
  const known = new Set(routes.filter(({ route }) => !route.includes(UNKNOWN_PART)).map(keyOf));
  return routes.filter(
    (item) =>
      !item.route.includes(UNKNOWN_PART) ||
      (!known.has(keyOf(item)) && (/\w/.test(item.route) || item.handler.at)),
  );
}

function distinctJobs(jobs: readonly JobFact[]): JobFact[] {
  return [
    ...groupBy(jobs, ({ kind, path, line }) => [kind, path, line].join('\0')).values(),
  ].flatMap((alike) => {
    const known = alike.filter(({ name }) => !name.includes(UNKNOWN_PART));
    return [...new Map((known.length > 0 ? known : alike).map((job) => [job.name, job])).values()];
  });
}
