import { childOf } from '../../base/paths.ts';
import type { Tree } from '../languages/resolver.ts';
import type { FrameworkCode } from './framework.ts';

const SOURCE_FOLDERS = [
  'assets',
  'components',
  'composables',
  'layouts',
  'middleware',
  'pages',
  'plugins',
  'stores',
  'utils',
];

/** Nuxt 3 has an `app` folder too, but for a few special files alone. */
export function nuxtSourceFolder(root: string, tree: Tree): string {
  const app = childOf(root, 'app');
  const holdsSources =
    tree.find(childOf(app, 'app.vue')) ||
    SOURCE_FOLDERS.some((name) => tree.hasFolder(childOf(app, name)));
  return holdsSources ? app : root;
}

export const nuxt: FrameworkCode = {
  // Nuxt sets these in a tsconfig that it generates, and that no repository holds.
  aliases(folder, tree) {
    const app = nuxtSourceFolder(folder, tree);
    return { '~': app, '@': app, '~~': folder, '@@': folder, '#shared': childOf(folder, 'shared') };
  },
};
