import { groupBy } from '../../../base/collections.ts';
import { stemOf } from '../../../base/paths.ts';
import type { Value } from '../../constants/value.ts';
import type { Application } from './application.ts';
import { type RouteFact, UNKNOWN_PART } from './found.ts';
import { joinRoute } from './http.ts';
import type { Entry, RouteEntry, Router } from './router.ts';
import { codeOf, middlewareOf, spellingsOf } from './values.ts';

/** One way from a router that nothing mounts down to a route. */
interface Reading {
  entry: RouteEntry;
  router: Router;
  parts: string[];
  guards: Guard[];
}

interface Guard {
  /** It serves the routes that start so. */
  starts: string[];
  middleware: Value[];
}

const RANKS = { application: 2, either: 1, part: 0 };
/** Routers that mount one another several times can multiply without end. */
const MOST_READINGS = 50_000;

/** The routes of all routers, each with the prefixes of every place where it is mounted. */
export function routeTable(application: Application): RouteFact[] {
  const entriesOf = ({ additions }: Router): Entry[] =>
    additions.filter(({ trial }) => application.isLive(trial));
  const mounted = new Set(
    application.routers
      .flatMap(entriesOf)
      .flatMap((entry) => (entry.is === 'mount' ? entry.router : [])),
  );
  let left = MOST_READINGS;

  function* walk(
    router: Router,
    above: string[],
    outer: Guard[],
    way: Router[],
    skipsPrefix = false,
  ): Generator<Reading> {
    if (way.includes(router) || left-- < 0) return;
    const entries = entriesOf(router);
    for (const prefix of pathsOf(skipsPrefix ? undefined : router.prefix)) {
      const base = [...above, prefix];
      const guardOf = (path: Value, middleware: Value[]): Guard => ({
        starts: pathsOf(path).map((own) => joinRoute(...base, own.replace(/\*.*/, ''))),
        middleware,
      });
      const used = (before: Entry[]): Guard[] =>
        before.flatMap((entry) =>
          entry.is === 'middleware' ? guardOf(entry.path, entry.middleware) : [],
        );
      const guards = [...outer, ...(router.kind.isInOrder ? [] : used(entries))];
      for (const entry of entries) {
        if (entry.is === 'middleware') {
          if (router.kind.isInOrder) guards.push(...used([entry]));
          continue;
        }
        const all = [...guards, { starts: [], middleware: entry.middleware }];
        for (const path of pathsOf(entry.path)) {
          if (entry.is === 'route') yield { entry, router, parts: [...base, path], guards: all };
          else
            yield* walk(entry.router, [...base, path], all, [...way, router], entry.replacesPrefix);
        }
      }
    }
  }

  const tops = application.routers.filter((router) => !mounted.has(router));
  // Where nothing is served at all, the repository only offers routers to others.
  const isServed = tops.some(({ role }) => role !== 'part');
  const all = tops.flatMap((top) => {
    const readings = [...walk(top, top.role === 'part' && isServed ? [UNKNOWN_PART] : [], [], [])];
    const rank =
      RANKS[top.role] + (top.role === 'application' ? 0 : readings.length / MOST_READINGS);
    return readings.map((reading) => ({ ...reading, rank, isPartial: top.role === 'part' }));
  });
  // A function that builds a router may also run where nothing mounts the result.
  const bySite = groupBy(all, ({ entry, parts }) =>
    [entry.at.path, entry.at.line, entry.methods, parts.at(-1)].join('\0'),
  );
  return [...bySite.values()].flatMap((readings) => {
    const best = Math.max(...readings.map(({ rank }) => rank));
    return readings
      .filter(({ rank }) => rank === best)
      .flatMap((reading) => routesOf(reading, reading.isPartial, application));
  });
}

function pathsOf(value: Value): string[] {
  const paths = spellingsOf(value);
  return paths.length > 0 ? paths : [''];
}

function routesOf(
  { entry, router, parts, guards }: Reading,
  isPartial: boolean,
  application: Application,
): RouteFact[] {
  const route = (router.kind.join ?? joinRoute)(...parts);
  const serves = ({ starts }: Guard): boolean =>
    starts.length === 0 ||
    starts.some((start) => start === '/' || `${route}/`.startsWith(`${start}/`));
  const middleware = middlewareOf(guards.filter(serves).flatMap((guard) => guard.middleware)).map(
    // One that is all that its file exports has no name but the file's.
    ({ name, at }) =>
      at &&
      name.startsWith('(') &&
      at.path !== entry.at.path &&
      !application.program.wired.has(at.path)
        ? { name: stemOf(at.path), at }
        : { name, ...(at && { at }) },
  );
  const handler = codeOf(entry.handler);
  return entry.methods.map((method) => ({
    method,
    route,
    ...entry.at,
    handler,
    middleware,
    ...(isPartial && { isPartial }),
  }));
}
