import { fieldAt } from '../constants/value.ts';
import type { ExportFact } from '../languages/facts.ts';
import type { FrameworkCode } from './framework.ts';
import type { PlacedRoute } from './shared/found.ts';
import { joinRoute } from './shared/http.ts';
import { exportedMethods, isGroup } from './shared/placed-routes.ts';

const IN_APP = /^(?:src\/)?app\/(?<folders>.*\/)?(?<kind>route|page)\.(?:[jt]sx?|mdx)$/;
const IN_PAGES = /^(?:src\/)?pages\/(?<page>.*)(?<!\.d)\.(?:[jt]sx?|mdx?)$/;

export const next: FrameworkCode = {
  routesByPlace,
  prefixIn: (config) => fieldAt(config, 'basePath'),
  middleware: /^(src\/)?(middleware|proxy)\.[jt]s$/,
};

function routesByPlace(path: string, exports: readonly ExportFact[]): PlacedRoute[] {
  const { folders, kind } = IN_APP.exec(path)?.groups ?? {};
  const page = IN_PAGES.exec(path)?.groups?.page?.replace(/(^|\/)index$/, '');
  if (kind === undefined && page === undefined) return [];
  const parts = (folders ?? page ?? '').split('/');
  // A private folder, a route that intercepts another, and the shells of all pages have no URL.
  const isHidden = kind
    ? parts.some((part) => /^(_|\(\.{1,3}\))/.test(part))
    : /^_(app|document|error|middleware|meta)$/.test(parts.at(-1) ?? '');
  if (isHidden) return [];
  const route = joinRoute(
    ...parts.filter((part) => !kind || !(isGroup(part) || part.startsWith('@'))),
  ).replaceAll('%5F', '_');
  if (kind === 'route') return exportedMethods(route, exports);
  const line = /\.mdx?$/.test(path) ? 1 : exports.find(({ name }) => name === 'default')?.line;
  return line
    ? [{ method: !kind && parts[0] === 'api' ? 'ALL' : 'GET', route, line, handler: 'default' }]
    : [];
}
