import type { ExportFact } from '../languages/facts.ts';
import type { FrameworkCode, RouteFact } from './framework.ts';
import { isMethod, joinRoute } from './shared/http.ts';

const IN_APP = /^(?:src\/)?app\/(?<folders>.*\/)?(?<kind>route|page)\.[jt]sx?$/;
const IN_PAGES = /^(?:src\/)?pages\/(?<page>.*?)(?:\/?index)?\.[jt]sx?$/;

export const next: FrameworkCode = { routesByPlace };

function routesByPlace(path: string, exports: readonly ExportFact[]): RouteFact[] {
  const { folders, kind } = IN_APP.exec(path)?.groups ?? {};
  const { page } = IN_PAGES.exec(path)?.groups ?? {};
  if (kind === undefined && page === undefined) return [];
  const route = joinRoute(...(folders ?? page ?? '').split('/').filter(showsInUrl));
  // An underscore marks a private folder, or a file such as `_app`.
  if (route.includes('/_')) return [];

  if (kind === 'route') {
    const handlers = exports.filter(({ name }) => isMethod(name) && name === name.toUpperCase());
    return handlers.map(({ name, line }) => ({ method: name, route, line }));
  }
  const method = page?.startsWith('api') ? 'ALL' : 'GET';
  return exports
    .filter(({ name }) => name === 'default')
    .map(({ line }) => ({ method, route, line }));
}

/** A `(group)` and a `@slot` only arrange the files. */
function showsInUrl(folder: string): boolean {
  return !folder.startsWith('@') && !(folder.startsWith('(') && folder.endsWith(')'));
}
