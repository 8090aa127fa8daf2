import { someOf } from '../../base/wording.ts';
import type { EntryPoint } from '../../map/entry-points.ts';
import { type RequestWay, requestWays } from '../../map/request-ways.ts';
import { nearestTo } from '../../plugins/languages/resolver.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { at, type Statement } from './statement.ts';

const MOST_ENTRY_POINTS = 8;
const MOST_WAYS = 3;
const NOUNS: Record<string, string> = {
  exports: 'library',
  bin: 'program',
  browser: 'browser code',
};

/** Where each program starts, and how a few requests get from there to the data. */
export async function startup({
  survey,
  outgoing,
  project,
  isAsked,
}: AuditContext): Promise<Statement[]> {
  const { entryPoints } = survey;
  const programs = new Set(
    entryPoints.filter(({ kind, name }) => kind === 'bin' && name).map(({ path }) => path),
  );
  const isAlias = ({ path, name }: EntryPoint): boolean =>
    !name && (outgoing.get(path) ?? []).some(({ to }) => programs.has(to));
  const starts = entryPoints
    .filter((entry) => !isAlias(entry) && isAsked(entry.path))
    .slice(0, MOST_ENTRY_POINTS)
    .map(({ kind, name, path, declaredAt }) => ({
      text: `${name || kind !== 'bin' ? 'The' : 'A'} ${NOUNS[kind] ?? kind}${name ? ` ${name}` : ''} starts in ${path}.`,
      proofs: [at(declaredAt, `declares a ${kind} entry point`)],
    }));
  const servers = entryPoints.filter(({ kind }) => kind === 'server').map(({ path }) => path);
  return [
    ...starts,
    ...(await requestWays(project, MOST_WAYS, isAsked)).map((way) =>
      describeWay(way, nearestTo(way.route.path, servers)),
    ),
  ];
}

function describeWay(
  { route, through, models }: RequestWay,
  server: string | undefined,
): Statement {
  const { handler, middleware } = route;
  const names = middleware.map(({ name }) => name).filter((name) => /^\w/.test(name));
  const steps = [
    server && `enters at ${server}`,
    names.length > 0 && `passes ${someOf(names, 5)}`,
    `is answered ${handler.name.startsWith('(') || handler.name === 'default' ? `in ${handler.at?.path}` : `by ${handler.name}`}`,
    through.length > 0 && `calls ${through.map(({ name }) => name).join(' → ')}`,
    models.length > 0 &&
      `reaches ${someOf(
        models.map(({ name }) => name),
        4,
      )}`,
  ].filter(Boolean);
  return {
    text: `${route.method} ${route.route} ${steps.join(', ')}.`,
    proofs: [
      at(route, 'declares the route'),
      ...[handler, ...through].flatMap(({ at: place, name }) =>
        place && (place.path !== route.path || place.line !== route.line)
          ? at(place, `defines ${name}`)
          : [],
      ),
      ...models.slice(0, 4).map((model) => at(model, `names ${model.name}`)),
    ],
  };
}
