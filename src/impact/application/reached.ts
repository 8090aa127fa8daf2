import { groupBy } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import { loadInventory } from '../../map/inventory.ts';
import {
  type Job,
  type Model,
  type Route,
  shownJob,
  shownModel,
  shownRoute,
} from '../../map/shown.ts';
import type { Code } from '../../plugins/frameworks/shared/found.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import type { Reach } from '../reach.ts';
import { FAR, hopsOf, type Touch, touchedLines, WHOLE_FILE } from './touched-lines.ts';

/** `isIndirect` is set where the way is long, or leads through code that everything loads. */
type WithWay<Item> = Item & { isIndirect?: true };

export interface Reached {
  routes: WithWay<Route>[];
  jobs: WithWay<Job>[];
  models: WithWay<Model>[];
}

type Lines = NonNullable<Code['at']>;

/** The routes, jobs and models whose code a change edits or gets to, the nearest first. */
export async function reachedOfApplication(change: Change, reach: Reach): Promise<Reached> {
  if (reach.steps.length === 0) return { routes: [], jobs: [], models: [] };
  const { routes, jobs: all, models } = await loadInventory(change.head);
  const jobs = all.filter(({ kind }) => kind !== 'producer');
  const codes = [
    ...routes.flatMap(({ handler, middleware }) => [handler, ...middleware]),
    ...jobs.flatMap(({ handler }) => handler ?? []),
  ];
  const sites = [...routes, ...jobs].map(({ path, line }) => ({ path, line, lastLine: line }));
  const byFile = groupBy(
    [...codes.flatMap(({ at }) => at ?? []), ...models, ...sites],
    ({ path }) => path,
  );
  if (byFile.size === 0) return { routes: [], jobs: [], models: [] };
  const touches = await touchedLines(change, reach, new Set(byFile.keys()));

  const declaring = new Set(
    routes.flatMap(({ handler: { at }, path }) =>
      at?.path === path && path.includes('routes') ? at : [],
    ),
  );
  const views = reach.steps.filter(({ path }) => !dialectOf(path));
  const hopsToTemplate = (start: string | undefined): number =>
    Math.min(...views.filter(({ path }) => start && path.startsWith(start)).map(hopsOf));
  const holds = ({ line: first, lastLine }: Lines, line: number | undefined): boolean =>
    line !== undefined && first <= line && line <= lastLine;
  /** A line outside every handler, such as one of a helper, concerns all in its declaration. */
  const concerns = (touch: Touch, code: Lines): boolean => {
    if (holds(code, touch.line)) return true;
    // The lines of a file of routes have nothing to do with one another.
    if (touch.around === WHOLE_FILE && touch.isEdit && declaring.has(code)) return false;
    if (byFile.get(code.path)?.some((other) => holds(other, touch.line))) return false;
    return (
      touch.around?.some(([first, last]) => first <= code.line && code.line <= last) ?? touch.isEdit
    );
  };
  const hopsTo = (
    code: Lines | undefined,
    counts: (touch: Touch) => boolean = () => true,
  ): number =>
    (touches.get(code?.path ?? '') ?? []).reduce(
      (least, touch) =>
        code && touch.hops < least && counts(touch) && concerns(touch, code) ? touch.hops : least,
      Infinity,
    );
  /** Where the handler is known, the line that names it says no more than the handler does. */
  const hopsToSite = (
    { path, line }: { path: string; line: number },
    handler: Code | undefined,
  ): number =>
    hopsTo(
      { path, line, lastLine: line },
      (touch) => touch.line === line && (touch.isEdit || !handler?.at),
    );
  const nearestFirst = <Item, Shown>(
    items: readonly Item[],
    show: (item: Item) => Shown,
    distanceOf: (item: Item) => number,
  ): WithWay<Shown>[] =>
    items
      .map((item) => ({ item, hops: distanceOf(item) }))
      .filter(({ hops }) => hops < Infinity)
      .sort((a, b) => a.hops - b.hops)
      .map(({ item, hops }) => ({
        ...show(item),
        ...(hops >= FAR && { isIndirect: true as const }),
      }));

  return {
    routes: nearestFirst(routes, shownRoute, (route) =>
      Math.min(
        hopsTo(route.handler.at),
        hopsToSite(route, route.handler),
        hopsToTemplate(route.template),
        ...route.middleware.map(({ at }) => hopsTo(at) * 2 + 0.5),
      ),
    ),
    jobs: nearestFirst(jobs, shownJob, (job) =>
      Math.min(hopsTo(job.handler?.at), hopsToSite(job, job.handler)),
    ),
    // Through their relations nearly all models use one another, so only a base or a schema counts.
    models: nearestFirst(models, shownModel, (model) =>
      hopsTo(model, ({ isEdit, line, hops }) => isEdit || (hops <= 1 && line === model.line)),
    ),
  };
}
