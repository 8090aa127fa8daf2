import { childOf } from '../../base/paths.ts';
import { fieldAt } from '../constants/value.ts';
import type { ExportFact } from '../languages/facts.ts';
import type { Tree } from '../languages/resolver.ts';
import type { FrameworkCode } from './framework.ts';
import type { PlacedRoute } from './shared/found.ts';
import { joinRoute } from './shared/http.ts';
import { isGroup } from './shared/placed-routes.ts';

const SOURCE_FOLDERS = [
  'assets',
  'components',
  'composables',
  'layouts',
  'middleware',
  'plugins',
  'stores',
  'utils',
];

/** By what the folders hold. Nuxt 3 has an `app` folder too, but for a few special files alone. */
export function nuxtSourceFolder(root: string, tree: Tree): string {
  const candidates = [childOf(root, 'app'), root, childOf(root, 'src')];
  const holdsPages = (folder: string): boolean =>
    tree.find(childOf(folder, 'app.vue')) !== undefined || tree.hasFolder(childOf(folder, 'pages'));
  const holdsParts = (folder: string): boolean =>
    SOURCE_FOLDERS.some((name) => tree.hasFolder(childOf(folder, name)));
  return candidates.find(holdsPages) ?? candidates.find(holdsParts) ?? root;
}

const PAGE = /^(?:app\/|src\/)?pages\/(?<page>.*?)(?:\.(?:client|server))?\.(?:vue|[jt]sx)$/;
const ON_SERVER =
  /^(?:src\/)?server\/(?:routes\/|(?=api\/))(?<handler>.*?)(?:\.(?<method>get|post|put|patch|delete|head|options))?\.[jt]s$/;

function routesByPlace(path: string, exports: readonly ExportFact[]): PlacedRoute[] {
  const inLayer = path.replace(/^layers\/[^/]+\//, '');
  const { page } = PAGE.exec(inLayer)?.groups ?? {};
  const { handler, method = 'all' } = ON_SERVER.exec(inLayer)?.groups ?? {};
  const parts = (page ?? handler ?? '').replace(/(^|\/)index$/, '').split('/');
  const route = joinRoute(
    ...parts.filter((part) => !isGroup(part) && (page === undefined || part !== 'index')),
  );
  if (page !== undefined)
    return parts.some((part) => part.startsWith('-'))
      ? []
      : [{ method: 'GET', route, line: 1, handler: 'default' }];
  const line = exports.find(({ name }) => name === 'default')?.line;
  return handler !== undefined && line
    ? [{ method: method.toUpperCase(), route, line, handler: 'default' }]
    : [];
}

export const nuxt: FrameworkCode = {
  routesByPlace,
  prefixIn: (config) => fieldAt(config, 'app', 'baseURL'),
  middleware: /^(src\/)?server\/middleware\/[^/]+\.[jt]s$/,
  // Nuxt sets these in a tsconfig that it generates, and that no repository holds.
  aliases(folder, tree) {
    const app = nuxtSourceFolder(folder, tree);
    return { '~': app, '@': app, '~~': folder, '@@': folder, '#shared': childOf(folder, 'shared') };
  },
};
