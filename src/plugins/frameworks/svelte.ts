import { childOf } from '../../base/paths.ts';
import { fieldAt } from '../constants/value.ts';
import type { ExportFact } from '../languages/facts.ts';
import type { FrameworkCode } from './framework.ts';
import type { PlacedRoute } from './shared/found.ts';
import { joinRoute } from './shared/http.ts';
import { exportedMethods, isGroup } from './shared/placed-routes.ts';

const ROUTE_FILE =
  /^src\/routes\/(?<folders>.*\/)?\+(?<kind>page(?:@.*)?\.(?:svelte|svx|md)|page\.server\.[jt]s|page\.[jt]s|server\.[jt]s)$/;

function routesByPlace(path: string, exports: readonly ExportFact[]): PlacedRoute[] {
  const { folders = '', kind } = ROUTE_FILE.exec(path)?.groups ?? {};
  if (kind === undefined) return [];
  const route = joinRoute(...folders.split('/').filter((part) => !isGroup(part)));
  if (kind.startsWith('server')) return exportedMethods(route, exports);
  if (!/\.[jt]s$/.test(kind)) return [{ method: 'GET', route, line: 1, handler: 'default' }];
  const methods = new Map([
    ['load', 'GET'],
    ['actions', 'POST'],
  ]);
  return exports.flatMap(({ name, line }) => {
    const method = methods.get(name);
    return method ? { method, route, line, handler: name } : [];
  });
}

export const svelte: FrameworkCode = {
  routesByPlace,
  prefixIn: (config) => fieldAt(config, 'kit', 'paths', 'base'),
  middleware: /^src\/hooks\.server\.[jt]s$/,
  // SvelteKit sets it in a tsconfig that it generates, and that no repository holds.
  aliases: (folder) => ({ $lib: childOf(folder, 'src/lib') }),
};
