import { groupBy } from '../base/collections.ts';
import { deriveFromOutlines } from '../code/outlines.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { RouteFact } from '../plugins/frameworks/shared/found.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';

/** Every language's generator has an implementation take the call's context or its stream. */
const TAKES_A_CALL = /\b(ctx|context|call|stream|\w+Observer|\w+_\w+Server)\b/i;
const isOpen = ({ protocol, handler }: RouteFact): boolean => protocol === 'grpc' && !handler.at;

/**
 * A `.proto` file does not say who implements an operation. That is the method of its name, if only
 * one fits.
 */
export async function withImplementations(
  project: Project,
  routes: RouteFact[],
): Promise<RouteFact[]> {
  if (!routes.some(isOpen)) return routes;
  const sources = (await loadHandWritten(project)).filter(
    (path) => isProduct(path) && dialectOf(path),
  );
  const outlines = await deriveFromOutlines(project, sources, 'call-takers', (outline) =>
    outline
      .filter(
        ({ kind, signature }) => /^(method|function)$/.test(kind) && TAKES_A_CALL.test(signature),
      )
      .map(({ name, line, endLine, signature }) => ({ name, line, lastLine: endLine, signature })),
  );
  const byName = groupBy(
    [...outlines].flatMap(([path, methods]) => methods.map((method) => ({ ...method, path }))),
    ({ name }) => name.toLowerCase(),
  );
  const namesakesOf = ({ handler }: RouteFact) =>
    byName.get(handler.name.replace(/.*\./, '').toLowerCase()) ?? [];
  const texts = await readTexts(project, [
    ...new Set(
      routes
        .filter(isOpen)
        .flatMap(namesakesOf)
        .map(({ path }) => path),
    ),
  ]);
  return routes.map((route) => {
    if (!isOpen(route)) return route;
    const [service = '', operation = ''] = route.handler.name.split('.');
    const all = namesakesOf(route);
    // A client and a store often have a method of that name too.
    const serving = new RegExp(`${service}(Server|Servicer|Base|ImplBase|\\.service)\\b`);
    const fitting = [
      all.filter(({ path }) => serving.test(texts.get(path) ?? '')),
      all.filter(({ signature }) => signature.includes(`${operation}Request`)),
      all.filter(({ signature }) => /[(,] ?\w+ \*\w+\.\w+Request\)/.test(signature)),
    ].find(({ length }) => length === 1)?.[0];
    if (!fitting) return route;
    const { path, line, lastLine } = fitting;
    return { ...route, handler: { name: route.handler.name, at: { path, line, lastLine } } };
  });
}
