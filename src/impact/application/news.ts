import type { Change } from '../../change/change.ts';
import { isMigration } from '../../map/catalogue.ts';
import { isExample } from '../../map/env-files.ts';
import { loadInventory } from '../../map/inventory.ts';
import type { StoredModel } from '../../map/models.ts';
import { type Route, shownRoute } from '../../map/shown.ts';
import { loadVariables, type Variable } from '../../map/variables.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { type RouteFact, UNKNOWN_PART } from '../../plugins/frameworks/shared/found.ts';

/** What a change does to the map of an application. */
export interface ApplicationNews {
  addedRoutes: Route[];
  /** With the lines of the base. */
  removedRoutes: Route[];
  /** Those that are new or have other columns, in a change without a migration. */
  unmigrated: { name: string; path: string; line: number; added: string[]; removed: string[] }[];
  /** New variables, each with the example file that lacks it. */
  unlisted: Variable[];
}

export async function applicationNews(change: Change): Promise<ApplicationNews> {
  const paths = (await change.files()).map(({ path }) => path);
  if (!paths.some(isProduct))
    return { addedRoutes: [], removedRoutes: [], unmigrated: [], unlisted: [] };
  const base = await change.base();
  const [before, after] = await Promise.all([loadInventory(base), loadInventory(change.head)]);
  // A route that could no longer be followed has not gone.
  const isLessKnown = after.gaps.length > before.gaps.length;
  return {
    addedRoutes: onlyIn(after.routes, before.routes),
    removedRoutes: isLessKnown ? [] : onlyIn(before.routes, after.routes),
    unmigrated: paths.some((path) => isMigration(path) || path.endsWith('.sql'))
      ? []
      : unmigrated(before.models, after.models),
    unlisted: await unlisted(change, paths),
  };
}

/** A parameter under another name is the same route, and so is one whose prefix became unknown. */
function onlyIn(own: readonly RouteFact[], others: readonly RouteFact[]): Route[] {
  const shapeOf = ({ route }: RouteFact): string =>
    route.replace(/:\w+|\{[\w:*.]+\}|<[\w:]+>|\[[\w.]+\]/g, ':').replace(/\/$/, '');
  const keys = new Set(others.map((route) => `${route.method} ${shapeOf(route)}`));
  const endOf = (route: RouteFact): string => shapeOf(route).split(UNKNOWN_PART).at(-1) ?? '';
  const mayBeSame = (one: RouteFact, other: RouteFact): boolean =>
    one.method === other.method &&
    one.route.includes(UNKNOWN_PART) &&
    shapeOf(other).startsWith(shapeOf(one).split(UNKNOWN_PART)[0] ?? '') &&
    shapeOf(other).endsWith(endOf(one)) &&
    one.handler.name === other.handler.name;
  const fresh = own.filter(
    (route) =>
      !keys.has(`${route.method} ${shapeOf(route)}`) &&
      !others.some((other) => mayBeSame(route, other) || mayBeSame(other, route)),
  );
  return [
    ...new Map(
      fresh.map((route) => [`${route.method} ${route.route}`, shownRoute(route)]),
    ).values(),
  ];
}

function unmigrated(
  before: readonly StoredModel[],
  after: readonly StoredModel[],
): ApplicationNews['unmigrated'] {
  const isMigrated = ({ source }: StoredModel): boolean => {
    const alike = before.filter((model) => model.source === source);
    return (
      source !== 'Mongoose' &&
      source !== 'SQL' &&
      alike.filter(({ migrations }) => migrations.length > 0).length * 2 > alike.length
    );
  };
  return after
    .filter(isMigrated)
    .flatMap(({ name, table, path, line, fields, source, migrations }) => {
      const old =
        before.find(
          (model) => model.name === name && model.source === source && model.path === path,
        ) ?? before.find((model) => model.table === table);
      const added = fields.filter((field) => !old?.fields.includes(field));
      const removed = old?.fields.filter((field) => !fields.includes(field)) ?? [];
      // The table of a new model may have been there before it.
      return added.length + removed.length > 0 &&
        (old ? old.migrations.length > 0 : migrations.length === 0)
        ? { name, path, line, added, removed }
        : [];
    });
}

async function unlisted(change: Change, paths: readonly string[]): Promise<Variable[]> {
  const lacking = (await loadVariables(change.head)).filter(
    ({ path, missingFrom }) => paths.includes(path) && missingFrom.some(isExample),
  );
  if (lacking.length === 0) return [];
  const known = new Set((await loadVariables(await change.base())).map(({ name }) => name));
  return lacking
    .filter(({ name }) => !known.has(name))
    .map((variable) => ({ ...variable, missingFrom: variable.missingFrom.filter(isExample) }));
}
